//! Short tapes that try an observer, and what each of their queries gave.

use std::collections::HashSet;

use orthodox_cases::{Call, Capabilities, Command, Entry, Scalar, Stack, enums};
use orthodox_reports::Status;

use crate::judge::extent_message;
use crate::plan::{Observer, ObserverFault, unit_setter};
use crate::replay::{Breakdown, Interruption, Observation, Op, Reply, Tape, Transcript};
use crate::targets::{Connection, Description, Start, TargetError};

/// A function that has hung this often, and never returned, is taken to hang on every name.
const MOST_HANGS: usize = 2;

/// The target, for the length of the trials.
pub(super) struct Bench<'a> {
    connection: &'a mut dyn Connection,
    is_recorded: bool,
    /// Every tape that was asked for, so that a file of tapes can hold them.
    pub(super) asked: Vec<Tape>,
    /// Whether a transcript had no answer to one of them.
    pub(super) is_incomplete: bool,
    /// Whether such a tape counts as one that gave nothing, so that the next observer is tried too.
    pub(super) fears_the_worst: bool,
    hangs: Vec<(Entry, Interruption)>,
    returning: HashSet<Entry>,
}

impl<'a> Bench<'a> {
    pub(super) fn new(connection: &'a mut dyn Connection, description: &Description) -> Bench<'a> {
        let (asked, hangs, returning) = Default::default();
        Bench {
            connection,
            is_recorded: description.access.recording.is_some(),
            asked,
            is_incomplete: false,
            fears_the_worst: false,
            hangs,
            returning,
        }
    }

    /// Whether the target is a transcript with no answer to `tape`.
    pub(super) fn lacks(&mut self, tape: &Tape) -> bool {
        self.is_recorded && self.connection.replay(&[tape], Start::Trial).is_err()
    }

    /// `None` if the target is a transcript that lacks the tape.
    pub(super) fn replay(&mut self, tape: &Tape) -> Result<Option<Transcript>, TargetError> {
        if self.is_recorded {
            self.asked.push(tape.clone());
        }
        if self.lacks(tape) {
            self.is_incomplete = true;
            return Ok(None);
        }
        let entry_at = |op: usize| match tape.ops.get(op)? {
            Op::Call(call) => Some(call.entry()),
            _ => None,
        };
        let foregone = (0..tape.ops.len()).find_map(|op| {
            let entry = entry_at(op).filter(|entry| !self.returning.contains(entry))?;
            let mut hangs = self.hangs.iter().filter(|(other, _)| *other == entry);
            hangs.nth(MOST_HANGS - 1).map(|(_, stop)| Interruption { op: Some(op), ..stop.clone() })
        });
        if foregone.is_some() {
            return Ok(Some(Transcript { replies: Vec::new(), interruption: foregone }));
        }
        let transcript = self.connection.replay(&[tape], Start::Trial)?.pop().unwrap_or_default();
        let stop = transcript.interruption.as_ref();
        let end = stop.map_or(Some(tape.ops.len()), |stop| stop.op).unwrap_or(0);
        self.returning.extend((0..end).filter_map(entry_at));
        let hang = stop.filter(|stop| stop.breakdown == Breakdown::Timeout);
        self.hangs.extend(entry_at(end).zip(hang.cloned()));
        Ok(Some(transcript))
    }

    pub(super) fn run(&mut self, trial: Trial) -> Result<Answers, TargetError> {
        let tape = Tape { ops: trial.ops, ..Tape::default() };
        let transcript = self.replay(&tape)?;
        let is_mute = transcript.is_none() && self.fears_the_worst;
        let Transcript { replies, interruption } = transcript.unwrap_or_default();
        let mut replies = replies.into_iter();
        let reply_to = |op: &Op| match op {
            Op::Call(call) if !call.entry().answers() => None,
            Op::Call(_) if is_mute => Some(Reply::Call(Observation::default())),
            _ => replies.next(),
        };
        Ok(Answers {
            replies: tape.ops.iter().map(reply_to).collect(),
            ops: tape.ops,
            interruption,
        })
    }
}

/// A tape in the making.
pub(super) struct Trial<'a> {
    target: &'a Capabilities,
    drains: bool,
    ops: Vec<Op>,
}

/// One call of a trial, by its op.
#[derive(Clone, Copy)]
pub(super) struct Step(usize);

impl<'a> Trial<'a> {
    /// With `drains`, the errors are read round each step.
    pub(super) fn new(target: &'a Capabilities, drains: bool) -> Trial<'a> {
        Trial { target, drains, ops: Vec::new() }
    }

    pub(super) fn make(&mut self, calls: impl IntoIterator<Item = Call>) {
        self.ops.extend(calls.into_iter().map(Op::Call));
    }

    pub(super) fn add(&mut self, ops: &[Op]) {
        self.ops.extend_from_slice(ops);
    }

    pub(super) fn select(&mut self, stack: Stack) {
        self.make(selecting(stack, self.target));
    }

    pub(super) fn drain(&mut self) -> Step {
        self.ops.push(Op::Drain);
        Step(self.ops.len() - 1)
    }

    /// A call whose answer and errors are to be looked at.
    pub(super) fn step(&mut self, call: &Call) -> Step {
        if self.drains && self.ops.last() != Some(&Op::Drain) {
            self.drain();
        }
        let step = Step(self.ops.len());
        self.ops.push(Op::Call(call.clone()));
        self.ops.extend(self.drains.then_some(Op::Drain));
        step
    }
}

/// The calls that make `stack` current, as far as the target has them.
pub(super) fn selecting(stack: Stack, target: &Capabilities) -> Vec<Call> {
    let unit = match stack {
        Stack::Texture(unit) if target.coordinate_sets() > 1 => Some(enums::TEXTURE0 + unit),
        _ => None,
    };
    let unit = unit_setter(target).zip(unit);
    let mode = target.callable(Entry::MatrixMode).zip(Some(stack.mode()));
    unit.into_iter().chain(mode).map(|(entry, name)| Call::new(entry, &[name])).collect()
}

/// What a trial came to.
pub(super) struct Answers {
    ops: Vec<Op>,
    /// By op.
    replies: Vec<Option<Reply>>,
    pub(super) interruption: Option<Interruption>,
}

impl Answers {
    /// The errors that a step raised, or that a drain found. `None` if they were not read.
    pub(super) fn errors(&self, Step(op): Step) -> Option<&[u32]> {
        let drain = if self.ops[op] == Op::Drain { op } else { op + 1 };
        match self.replies.get(drain)? {
            Some(Reply::Drain(codes)) => Some(codes),
            _ => None,
        }
    }

    pub(super) fn reply(&self, Step(op): Step) -> Option<&Reply> {
        self.replies[op].as_ref()
    }

    pub(super) fn raised(&self, step: Step) -> bool {
        self.errors(step).is_some_and(|codes| !codes.is_empty())
    }

    /// How the target broke down in a step, if it did.
    pub(super) fn breakdown(&self, Step(op): Step) -> Option<(Status, String)> {
        let stop = self.interruption.as_ref().filter(|stop| stop.op == Some(op))?;
        Some(match stop.breakdown {
            Breakdown::Crash => {
                (Status::Crash, format!("the target crashed in this call; it {}", stop.detail))
            }
            Breakdown::Timeout => {
                (Status::Timeout, format!("the target hung in this call; it {}", stop.detail))
            }
        })
    }

    /// The `N` numbers that a query wrote, or `None` if the trial did not get that far. It is a fault
    /// if the query broke down, raised an error, or wrote more or less.
    pub(super) fn numbers<const N: usize>(
        &self,
        step: Step,
        scalar: Scalar,
    ) -> Result<Option<[f64; N]>, ObserverFault> {
        if let Some((status, message)) = self.breakdown(step) {
            return Err(ObserverFault { status, ..self.query_fault(step, message) });
        }
        let Some(Reply::Call(observation)) = &self.replies[step.0] else { return Ok(None) };
        let cells =
            <[u64; N]>::try_from(&observation.cells[..]).ok().filter(|_| !observation.underrun);
        let error = self
            .errors(step)
            .and_then(<[u32]>::first)
            .filter(|&&code| code != enums::OUT_OF_MEMORY);
        let error = error.map(|&code| format!("raised {}", enums::text(code)));
        let problem = match (cells, error) {
            (Some(cells), None) => return Ok(Some(cells.map(|bits| scalar.value_of(bits)))),
            (Some(_), Some(error)) => error,
            (None, error) => {
                let extent = extent_message(observation, &(N..=N));
                error.map_or(extent.clone(), |error| format!("{error}, {extent}"))
            }
        };
        Err(self.query_fault(step, format!("it {problem}")))
    }

    /// The whole number that a query wrote, as [`Answers::numbers`] gives it.
    pub(super) fn count(&self, step: Step) -> Result<Option<f64>, ObserverFault> {
        let scalar = self.call(step).entry().output().unwrap_or(Scalar::Int);
        Ok(self.numbers(step, scalar)?.map(|[count]| count))
    }

    pub(super) fn query_fault(&self, step: Step, message: String) -> ObserverFault {
        self.fault(Observer::Query(self.call(step)), step, message)
    }

    pub(super) fn fault(&self, observer: Observer, step: Step, message: String) -> ObserverFault {
        let made = |op: &Op| match op {
            Op::Call(call) if call.command() != Command::Get => Some(call.clone()),
            _ => None,
        };
        let calls = self.ops[..step.0].iter().filter_map(made).chain([self.call(step)]).collect();
        ObserverFault { observer, status: Status::Fail, message, calls }
    }

    fn call(&self, Step(op): Step) -> Call {
        match &self.ops[op] {
            Op::Call(call) => call.clone(),
            _ => Call::bare(Entry::GetError),
        }
    }
}
