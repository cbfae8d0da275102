//! What goes to a target, and what comes back. Neither holds a right answer.

use std::sync::Arc;

use orthodox_cases::Call;
use smallvec::SmallVec;

/// The most `glGetError` calls that one [`Op::Drain`] makes.
pub(crate) const DRAIN_LIMIT: usize = 16;

/// One instruction of a tape. A drain or a probe is for the context of the call before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// Makes the call.
    Call(Call),
    /// Calls `glGetError` until it gives `GL_NO_ERROR`, at most [`DRAIN_LIMIT`] times.
    Drain,
    /// Makes all the calls of the tape's probe.
    Probe,
    /// A drain, and then some calls of the probe. Only [some targets](crate::targets::Connection::can_glance) take it.
    Glance(Places),
}

/// The indices of a few of the probe's calls, in ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Places(pub(crate) [u8; 12]);

impl Places {
    /// Fills what is left over.
    const UNUSED: u8 = u8::MAX;

    /// `None` if it has no room for them.
    pub(crate) fn of(indices: &[usize]) -> Option<Places> {
        let mut bytes = [Places::UNUSED; 12];
        for (at, &index) in indices.iter().enumerate() {
            *bytes.get_mut(at)? = u8::try_from(index).ok().filter(|&it| it != Places::UNUSED)?;
        }
        Some(Places(bytes))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().take_while(|&&it| it != Places::UNUSED).map(|&it| it.into())
    }
}

impl Op {
    /// Whether it has a [`Reply`].
    pub(crate) fn answers(&self) -> bool {
        !matches!(self, Op::Call(call) if !call.entry().answers())
    }
}

/// The calls among some ops.
pub(crate) fn calls_among(ops: &[Op]) -> impl Iterator<Item = &Call> {
    ops.iter().filter_map(|op| if let Op::Call(call) = op { Some(call) } else { None })
}

/// A tape's ops, of which each need last only until the next is asked for.
pub(crate) trait Ops {
    fn next_op(&mut self) -> Option<&Op>;
}

impl Ops for std::slice::Iter<'_, Op> {
    fn next_op(&mut self) -> Option<&Op> {
        self.next()
    }
}

/// Everything to do on one fresh context.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tape {
    /// The calls that read the whole state, each through a pointer, and that select it. All tapes for one target share them.
    pub(crate) probe: Arc<[Call]>,
    pub(crate) ops: Vec<Op>,
}

/// What one call gave back.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Observation {
    /// The return value, or 0 for `void`.
    pub(crate) result: u32,
    /// Whether the guard values before the output changed.
    pub(crate) underrun: bool,
    /// The output's bit patterns, up to the last one that differs from the guard value.
    pub(crate) cells: Vec<u64>,
}

/// The answer to one op. A call whose entry point gives nothing back has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Call(Observation),
    /// The codes read, without the closing `GL_NO_ERROR`.
    Drain(Vec<u32>),
    /// Each answering probe call, by ascending index, whose observation is not the one that it
    /// gave last time. Before a tape's first probe, last time counts as the default observation.
    Probe(Vec<(usize, Observation)>),
    /// As a drain and a probe, where "last time" may have been in a probe or in a glance.
    Glance(Box<[u32]>, SmallVec<[(usize, Observation); 1]>),
    /// The call at this op changed an array that it was to read. These come after all other replies.
    WroteInput(usize),
}

/// How a replay broke off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breakdown {
    /// The target died, left early, or answered nonsense.
    Crash,
    Timeout,
}

/// Where and why a replay broke off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Interruption {
    pub(crate) breakdown: Breakdown,
    /// The op that was running. `None` while the context was being made or destroyed.
    pub(crate) op: Option<usize>,
    /// False if the target does not tell which op it is running, so that `op` says nothing.
    pub(crate) is_placed: bool,
    /// Within an [`Op::Probe`], the call that was running, where the target can tell.
    pub(crate) probe_call: Option<usize>,
    /// What happened, such as "killed by SIGSEGV", with the last of what the target printed.
    pub(crate) detail: String,
}

/// The outcome of replaying one tape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Transcript {
    /// One for each op that answers, in order. After an interruption, any number may be missing
    /// from the end.
    pub(crate) replies: Vec<Reply>,
    pub(crate) interruption: Option<Interruption>,
}

impl Transcript {
    /// The ops whose calls changed an array that they were to read, in order.
    pub(crate) fn input_writers(&self) -> Vec<usize> {
        let op = |reply: &Reply| if let Reply::WroteInput(op) = *reply { Some(op) } else { None };
        let mut ops: Vec<usize> = self.replies.iter().rev().map_while(op).collect();
        ops.reverse();
        ops
    }
}
