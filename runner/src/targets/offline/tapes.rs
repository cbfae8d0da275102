//! A file of requests for an agent.

use std::collections::HashSet;

use orthodox_cases::Call;

use super::stamp;
use super::transcript::TranscriptFile;
use crate::replay::Tape;
use crate::targets::connection::tape_of;
use crate::targets::protocol::{RequestWriter, TapeId};

/// It starts with the stamp and the survey, so that the transcript of any one file says which release
/// wrote that, and what the target is.
pub(crate) struct TapesFile {
    bytes: Vec<u8>,
    requests: RequestWriter,
    left_out: HashSet<TapeId>,
    tapes: usize,
    /// Whether the cases' tapes are packed.
    pub(crate) packs: bool,
}

impl TapesFile {
    /// A file that will leave out the tapes which `earlier` has begun.
    pub(crate) fn new(
        survey: impl Iterator<Item = (String, Vec<Call>)>,
        earlier: Option<&TranscriptFile>,
    ) -> TapesFile {
        let mut bytes = Vec::new();
        let requests = RequestWriter::start(&mut bytes);
        requests.describe(&mut bytes);
        let left_out = earlier.into_iter().flat_map(TranscriptFile::tapes).collect();
        let mut file = TapesFile { bytes, requests, left_out, tapes: 0, packs: false };
        for tape in stamp::tapes() {
            file.write(None, &tape, false);
        }
        for (condition, calls) in survey {
            file.write(Some(&condition), &tape_of(&calls), false);
        }
        file
    }

    /// Adds a tape, unless the same one is there already.
    pub(crate) fn add(&mut self, tape: &Tape) {
        self.tapes += usize::from(self.write(None, tape, self.packs));
    }

    /// Adds a tape that belongs to no case.
    pub(crate) fn add_trial(&mut self, tape: &Tape) {
        self.write(None, tape, false);
    }

    /// How many of the cases' tapes there are.
    pub(crate) fn tapes(&self) -> usize {
        self.tapes
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Says whether the tape is new.
    fn write(&mut self, condition: Option<&str>, tape: &Tape, packs: bool) -> bool {
        let is_new = self.left_out.insert(TapeId::of(tape));
        if is_new {
            condition.iter().for_each(|it| self.requests.condition(&mut self.bytes, it));
            let write = if packs { RequestWriter::packed_tape } else { RequestWriter::tape };
            write(&mut self.requests, &mut self.bytes, tape);
        }
        is_new
    }
}
