//! What every kind of target does.

use orthodox_cases::Call;
use orthodox_reports::Finding;

use super::description::Description;
use crate::replay::{Breakdown, Op, Tape, Transcript};

/// A target that cannot start, or can no longer be reached. The text says what to do about it.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct TargetError(pub(crate) String);

/// An implementation under test.
pub(crate) trait Target: Sync {
    /// Opens a line to it. Each job has its own.
    fn connect(&self) -> Result<Box<dyn Connection + '_>, TargetError>;

    /// Has tapes packed from now on. It is for an agent that has said that it can unpack them.
    fn pack(&self) {}

    /// Its crashes and hangs so far that belong to no case.
    fn incidents(&self) -> Vec<Incident> {
        Vec::new()
    }

    /// What went wrong only because its library was loaded again, if anything has.
    fn harm_of_reloading(&self) -> Option<String> {
        None
    }
}

/// The crashes, or the hangs, of a target at one moment outside the cases.
pub(crate) struct Incident {
    pub(crate) breakdown: Breakdown,
    /// Such as "as its process started".
    pub(crate) moment: &'static str,
    /// How the first of them ended, and what it printed.
    pub(crate) detail: String,
    pub(crate) times: usize,
    /// How often the target came to that moment.
    pub(crate) of: usize,
}

/// How a replay gets to the initial state. A target with no cheaper way does as for `Strict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// Each tape finds the target as a user's program would.
    Strict,
    /// As that, for tapes that no case answers for. One that crashes is replayed once more, and if it
    /// then does not, the crash is an [`Incident`].
    Trial,
    /// A library may be loaded again, where it would get a new process for each tape. What then
    /// fails must be confirmed by a strict replay before it is reported.
    Cheap,
    /// As that, with all the tapes in one context, which is kept until another is needed. If it is
    /// lost, a fresh one takes its place unannounced.
    In(Kept),
}

/// A context that outlives its tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kept {
    Fresh,
    /// The one that the last tape left.
    Used,
}

/// The findings of a cheap replay that a strict one did not show.
pub(crate) struct Doubt<'a> {
    pub(crate) case: &'a str,
    pub(crate) tapes: &'a [&'a Tape],
    pub(crate) vanished: Vec<Finding>,
    /// What the strict replay did show.
    pub(crate) strict: Vec<Finding>,
    pub(crate) judge: &'a dyn Fn(&[Transcript]) -> Vec<Finding>,
}

/// One job's line to a target. Dropping it ends every process that it started.
pub(crate) trait Connection {
    fn describe(&mut self) -> Result<Description, TargetError>;

    /// Gives one transcript for each tape. After a tape that is interrupted, the later ones are left
    /// out, and the next call starts anew. A transcript file fails for a tape that it lacks.
    fn replay(&mut self, tapes: &[&Tape], start: Start) -> Result<Vec<Transcript>, TargetError>;

    /// Retries the last cheap replay, and gives the findings that its savings did not cause.
    fn settle(&mut self, doubt: Doubt) -> Result<Vec<Finding>, TargetError> {
        Ok(doubt.vanished)
    }
}

/// A tape of these calls alone.
pub(crate) fn tape_of(calls: &[Call]) -> Tape {
    Tape { ops: calls.iter().cloned().map(Op::Call).collect(), ..Tape::default() }
}

/// A connection on which a strict replay is a [cheap](Start::Cheap) one.
pub(crate) struct Cheaply<'a>(pub(crate) &'a mut dyn Connection);

impl Connection for Cheaply<'_> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        self.0.describe()
    }

    fn replay(&mut self, tapes: &[&Tape], start: Start) -> Result<Vec<Transcript>, TargetError> {
        self.0.replay(tapes, if start == Start::Strict { Start::Cheap } else { start })
    }
}
