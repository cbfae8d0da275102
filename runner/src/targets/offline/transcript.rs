//! A transcript file as a target: it answers each tape with the replies that were stored for it.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use orthodox_cases::text;
use orthodox_reports::printable;

use super::stamp;
use crate::replay::{Breakdown, Interruption, Tape, Transcript};
use crate::targets::connection::{Connection, Start, Target, TargetError};
use crate::targets::description::{Description, Recording};
use crate::targets::protocol::{
    BUILT, DescriptionReader, Lines, Log, Opening, PackedReplies, ReplyError, TapeId, TapeReader,
    read_greeting,
};

/// A few times what the whole suite takes on Mesa.
const MOST_BYTES: u64 = 256 << 20;

/// The replies of one or more runs of an agent.
pub(crate) struct TranscriptFile {
    path: PathBuf,
    text: String,
    description: Description,
    /// Where the lines of each tape are. Of two replays of one tape, the later counts.
    tapes: HashMap<TapeId, Range<usize>>,
    /// Why the last run of the agent gave up, if it did.
    refusal: Option<String>,
}

/// A line that opens a block, with all the lines up to the next such.
struct Block {
    opening: Opening,
    line: usize,
    bytes: Range<usize>,
}

impl TranscriptFile {
    pub(crate) fn open(path: &Path) -> Result<TranscriptFile, TargetError> {
        let text = text::read(path, MOST_BYTES)
            .map_err(|error| TargetError(format!("cannot read {}: {error}", path.display())))?;
        TranscriptFile::parse(path, text)
    }

    fn parse(path: &Path, text: String) -> Result<TranscriptFile, TargetError> {
        let text = unpacked(text).ok_or_else(|| {
            TargetError(format!("{} unpacks to more than {MOST_BYTES} bytes", path.display()))
        })?;
        let mut builds = (1..).zip(text.lines()).filter(|(_, line)| line.starts_with(BUILT));
        let first_build = builds.next().map(|(_, build)| build);
        if let Some((line, _)) = builds.find(|(_, build)| Some(*build) != first_build) {
            let problem = "from here on, the transcript is of another build of the agent";
            return Err(TargetError(format!("{}:{line}: {problem}", path.display())));
        }
        let (mut description, mut tapes, mut refusal) = (None, HashMap::new(), None);
        for Block { opening, line, bytes } in blocks(&text) {
            let problem =
                |what: &str| TargetError(format!("{}:{line}: {}", path.display(), printable(what)));
            let faulty = |error: ReplyError| problem(&format!("the agent {error}"));
            let mut replies = replies(&text[bytes.clone()]);
            match opening {
                Opening::Greeting => {
                    replies.next().map(read_greeting).transpose().map_err(faulty)?;
                }
                Opening::Description => {
                    let mut reader = DescriptionReader::default();
                    let read = replies.find_map(|reply| reader.take(reply).transpose());
                    let read = read.ok_or_else(|| problem("the description is cut short"))?;
                    let read = read.map_err(faulty)?;
                    if *description.get_or_insert_with(|| read.clone()) != read {
                        return Err(problem("from here on, the transcript is of another target"));
                    }
                }
                Opening::Tape(id) => drop(tapes.insert(id, bytes.clone())),
            }
            refusal = replies.last().and_then(|reply| match ReplyError::of(reply) {
                ReplyError::Refused(why) => Some(printable(&why).into_owned()),
                _ => None,
            });
        }
        let mut description = description.ok_or_else(|| {
            TargetError(match &refusal {
                Some(why) => format!("{}: the agent gave up: {why}", path.display()),
                None => format!("{} is no transcript: it describes no target", path.display()),
            })
        })?;
        let ends_cleanly = replies(&text).next_back().is_some_and(|last| last.starts_with(b"end "));
        let release = stamp::release(|id| tapes.contains_key(&id));
        description.access.recording = Some(Recording { release, ends_cleanly });
        Ok(TranscriptFile { path: path.into(), text, description, tapes, refusal })
    }

    /// The tapes that the agent has begun.
    pub(super) fn tapes(&self) -> impl Iterator<Item = TapeId> {
        self.tapes.keys().copied()
    }

    fn transcript(&self, tape: &Tape) -> Result<Transcript, TargetError> {
        let id = TapeId::of(tape);
        let bytes = self.tapes.get(&id).ok_or_else(|| self.missing(id))?;
        let mut reader = TapeReader::new(tape, id);
        let (mut log, mut fault) = (Log::default(), None);
        for line in self.text[bytes.clone()].split_inclusive('\n') {
            let (stray, reply) = Lines::split(line.as_bytes());
            log.push(stray);
            match reply.map_or(Ok(None), |reply| reader.take(reply)) {
                Ok(None) => continue,
                Ok(Some(replies)) => return Ok(Transcript { replies, interruption: None }),
                Err(found) => fault = Some(found.to_string()),
            }
            break;
        }
        let interruption = Some(Interruption {
            breakdown: Breakdown::Crash,
            op: reader.running(),
            is_placed: reader.has_announced(),
            probe_call: None,
            detail: log
                .explain(fault.as_deref().unwrap_or("stopped: its transcript breaks off"), ""),
        });
        let replies = if fault.is_some() { Vec::new() } else { reader.into_replies() };
        Ok(Transcript { replies, interruption })
    }

    fn missing(&self, id: TapeId) -> TargetError {
        let cause = match &self.refusal {
            Some(why) => format!("The agent gave up: {why}"),
            None => "It is cut short, or answers the tapes of other cases, another target or \
                     another release"
                .into(),
        };
        TargetError(format!(
            "{} has no replies to tape {id}. {cause}.\nIf the agent stopped early, run it again \
             with --resume. Otherwise write new tapes with `orthodox tapes`, and replay those.",
            self.path.display()
        ))
    }
}

/// The text with its packed lines written out. Each run of the agent packs by itself.
fn unpacked(text: String) -> Option<String> {
    let (mut packed, mut plain) = (PackedReplies::default(), Vec::with_capacity(text.len()));
    for line in text.split_inclusive('\n').map(str::as_bytes) {
        let (stray, reply) = Lines::split(line);
        if matches!(reply.and_then(Opening::of), Some(Opening::Greeting)) {
            packed = PackedReplies::default();
        }
        match reply.and_then(|reply| packed.unpack(reply)) {
            Some(lines) => plain.extend(stray.iter().chain(&lines)),
            None => plain.extend(line),
        }
        if plain.len() as u64 > MOST_BYTES {
            return None;
        }
    }
    Some(String::from_utf8_lossy(&plain).into_owned())
}

fn blocks(text: &str) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut start = 0;
    for (index, line) in text.split_inclusive('\n').enumerate() {
        if let Some(opening) = Lines::split(line.as_bytes()).1.and_then(Opening::of) {
            blocks.push(Block { opening, line: index + 1, bytes: start..start });
        }
        start += line.len();
        if let Some(block) = blocks.last_mut() {
            block.bytes.end = start;
        }
    }
    blocks
}

fn replies(text: &str) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.lines().filter_map(|line| Lines::split(line.as_bytes()).1)
}

impl Target for TranscriptFile {
    fn connect(&self) -> Result<Box<dyn Connection + '_>, TargetError> {
        Ok(Box::new(self))
    }
}

impl Connection for &TranscriptFile {
    fn describe(&mut self) -> Result<Description, TargetError> {
        Ok(self.description.clone())
    }

    fn replay(&mut self, tapes: &[&Tape], _: Start) -> Result<Vec<Transcript>, TargetError> {
        let mut transcripts: Vec<Transcript> = Vec::new();
        for tape in tapes {
            if transcripts.push_mut(self.transcript(tape)?).interruption.is_some() {
                break;
            }
        }
        Ok(transcripts)
    }
}

#[cfg(test)]
mod tests {
    use orthodox_cases::{Entry, enums};

    use super::*;
    use crate::replay::{Observation, Reply};
    use crate::targets::protocol::{AgentRequest, RequestReader};

    /// People keep transcripts, so these two files are never written again.
    const TAPES: &str = include_str!("version1.tapes");
    const TRANSCRIPT: &str = include_str!("version1.txt");

    #[test]
    fn a_version_1_transcript_is_still_read() {
        let mut requests = RequestReader::new(TAPES.as_bytes());
        let mut tapes = Vec::new();
        while let Some(request) = requests.next_request().unwrap() {
            if let AgentRequest::Replay(_, tape) = request {
                tapes.push(tape);
            }
        }
        let file = TranscriptFile::parse("version1.txt".as_ref(), TRANSCRIPT.into()).unwrap();
        assert_eq!(file.description.renderer.as_deref(), Some("tiny + 100% @o> \x1b[0m"));
        assert_eq!(file.description.extensions.as_deref(), Some(""));
        assert!(file.description.entries.contains(&Entry::Rotatef));

        let whole = file.transcript(&tapes[0]).unwrap();
        let cells = |cells: &[u64]| Observation { cells: cells.into(), ..Observation::default() };
        let diagonal = [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1_u8];
        let replies = vec![
            Reply::Probe(vec![(1, cells(&[1]))]),
            Reply::Call(cells(&diagonal.map(|value| f32::from(value).to_bits().into()))),
            Reply::Drain(vec![enums::STACK_UNDERFLOW]),
            Reply::Probe(vec![]),
        ];
        assert_eq!(whole, Transcript { replies, interruption: None });

        let crash = file.transcript(&tapes[1]).unwrap().interruption.unwrap();
        assert_eq!((crash.breakdown, crash.op), (Breakdown::Crash, Some(1)));
    }
}
