//! Spares a target the tapes that it has already replayed. Many failures shrink by way of the same ones.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard};

use super::connection::{Connection, Start, Target, TargetError};
use super::description::Description;
use crate::replay::{Tape, Transcript};

/// A longer tape is seldom tried twice.
const MOST_OPS: usize = 256;
/// At this many, all are forgotten.
const MOST_TAPES: usize = 1024;

/// A live target whose cheap replays are remembered, for all its connections.
pub(crate) struct Remembering<'a> {
    target: &'a dyn Target,
    transcripts: Mutex<HashMap<Tape, Transcript>>,
}

impl<'a> Remembering<'a> {
    pub(crate) fn new(target: &'a dyn Target) -> Remembering<'a> {
        Remembering { target, transcripts: Mutex::default() }
    }

    fn transcripts(&self) -> MutexGuard<'_, HashMap<Tape, Transcript>> {
        self.transcripts.lock().expect("no job panics")
    }

    fn remember(&self, tape: &Tape, transcript: &Transcript) {
        let mut transcripts = self.transcripts();
        if transcripts.len() == MOST_TAPES {
            transcripts.clear();
        }
        transcripts.insert(tape.clone(), transcript.clone());
    }
}

impl Target for Remembering<'_> {
    fn connect(&self) -> Result<Box<dyn Connection + '_>, TargetError> {
        Ok(Box::new(Line { memory: self, connection: self.target.connect()? }))
    }
}

struct Line<'a> {
    memory: &'a Remembering<'a>,
    connection: Box<dyn Connection + 'a>,
}

impl Connection for Line<'_> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        self.connection.describe()
    }

    fn replay(&mut self, tapes: &[&Tape], start: Start) -> Result<Vec<Transcript>, TargetError> {
        if start != Start::Cheap {
            return self.connection.replay(tapes, start);
        }
        let mut transcripts = Vec::with_capacity(tapes.len());
        for &tape in tapes {
            let is_short = tape.ops.len() <= MOST_OPS;
            let known = is_short.then(|| self.memory.transcripts().get(tape).cloned()).flatten();
            let is_new = known.is_none();
            let transcript = match known {
                Some(known) => known,
                None => self.connection.replay(&[tape], Start::Cheap)?.pop().unwrap_or_default(),
            };
            if is_new && is_short {
                self.memory.remember(tape, &transcript);
            }
            if transcripts.push_mut(transcript).interruption.is_some() {
                break;
            }
        }
        Ok(transcripts)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use orthodox_cases::{Call, Entry, enums};

    use super::*;
    use crate::Builtin;
    use crate::targets::{Local, tape_of};

    #[test]
    fn only_a_cheap_replay_of_the_same_tape_is_spared() {
        let contexts = AtomicUsize::new(0);
        let target = Local(|| {
            contexts.fetch_add(1, Ordering::Relaxed);
            Builtin::desktop()
        });
        let target = Remembering::new(&target);
        let [mode, depth] = [enums::MATRIX_MODE, enums::MODELVIEW_STACK_DEPTH]
            .map(|name| tape_of(&[Call::new(Entry::GetIntegerv, &[name])]));
        let [mut first, mut second] = [(); 2].map(|()| target.connect().unwrap());

        first.replay(&[&mode], Start::Cheap).unwrap();
        let cheap = second.replay(&[&depth, &mode], Start::Cheap).unwrap();
        assert_eq!(contexts.load(Ordering::Relaxed), 2);
        assert_eq!(cheap, second.replay(&[&depth, &mode], Start::Strict).unwrap());
        assert_eq!(contexts.load(Ordering::Relaxed), 4);
    }
}
