//! What every kind of target does.

use orthodox_cases::Call;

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

/// One job's line to a target. Dropping it ends every process that it started.
pub(crate) trait Connection {
    fn describe(&mut self) -> Result<Description, TargetError>;

    /// What the user should know of how the target was reached, once it has been described.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether its contexts, or those beneath it, come from GLX, once it has been described.
    fn is_on_glx(&self) -> bool {
        false
    }

    /// Whether it is a library whose contexts come from its OSMesa functions.
    fn is_osmesa(&self) -> bool {
        false
    }

    /// Whether it replays any tape, and does not only answer those that were written earlier.
    fn is_live(&self) -> bool {
        true
    }

    /// Whether it takes [`Op::Glance`], which the agents' protocol lacks.
    fn can_glance(&self) -> bool {
        false
    }

    /// Whether it has no answer to this tape.
    fn lacks(&self, _tape: &Tape) -> bool {
        false
    }

    /// Replays each tape on a fresh context, and gives one transcript for each. After a tape that
    /// is interrupted, the later ones are left out, and the next call starts anew.
    fn replay(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError>;

    /// As that, but a library may be loaded again where it would get a new process for each tape.
    /// What then fails must be confirmed by [`Connection::replay`] before it is reported.
    fn replay_hastily(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        self.replay(tapes)
    }

    /// Repeats the last hasty replay in a new process, after the tapes that came before it in its
    /// own. It gives no transcripts if that replay used no reload, or if it does not get that far.
    fn replay_as_before(&mut self, _tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        Ok(Vec::new())
    }

    /// Whether to replay a tape that crashes once more. If it then does not, the crash is an
    /// [`Incident`]. This is for tapes that no case will answer for.
    fn retry_crashes(&mut self, _is_on: bool) {}

    /// Gives each later tape a new process, on every connection, since reloading has done this harm.
    fn stop_reloading(&mut self, _harm: String) {}

    /// Whether the two ways of replaying differ, once one has been used.
    fn reloads(&self) -> bool {
        false
    }

    /// Whether [`Connection::replay_in`] can keep a context from one tape to the next.
    fn can_keep_context(&self) -> bool {
        false
    }

    /// As [`Connection::replay_hastily`], with all the tapes in one context, which is then kept
    /// until another is needed. If it is lost, a fresh one takes its place unannounced.
    fn replay_in(&mut self, _: Kept, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        self.replay_hastily(tapes)
    }

    /// The release whose tapes it answers.
    fn release(&self) -> Release {
        Release::This
    }

    /// Whether it has no answer to this tape only because another release wrote its tapes.
    fn was_never_sent(&self, _tape: &Tape) -> bool {
        false
    }
}

/// A context that outlives its tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kept {
    Fresh,
    /// The one that the last tape left.
    Used,
}

/// A release of Orthodox, as the writer of the tapes that a transcript answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Release {
    /// This one. A live target is sent no other's tapes.
    This,
    /// Another one that stamps its tapes.
    Other,
    /// The first, whose tapes have no stamp.
    BeforeStamp,
}

/// A tape of these calls alone.
pub(crate) fn tape_of(calls: &[Call]) -> Tape {
    Tape { ops: calls.iter().cloned().map(Op::Call).collect(), ..Tape::default() }
}

/// A connection that replays every tape [hastily](Connection::replay_hastily).
pub(crate) struct Hasty<'a>(pub(crate) &'a mut dyn Connection);

impl Connection for Hasty<'_> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        self.0.describe()
    }

    fn replay(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        self.0.replay_hastily(tapes)
    }

    fn can_keep_context(&self) -> bool {
        self.0.can_keep_context()
    }

    fn replay_in(&mut self, kept: Kept, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        self.0.replay_in(kept, tapes)
    }
}
