//! Rewrites a case so that it does not set off a fault.

use std::collections::HashSet;

use orthodox_cases::{Call, Command, Entry, MatrixOp};

use super::Failure;
use super::experiments::barrier;
use super::key::Kind;
use super::shrink::entries;
use super::steps::{Step, draws, steps};
use crate::plan::{Profile, call_with_reals};

/// A kind of call that was seen to set a fault off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Trigger {
    entry: Entry,
    /// The name that a query or a switch takes.
    name: Option<u32>,
    is_illegal: bool,
}

impl Trigger {
    pub(super) fn new(call: &Call, step: &Step) -> Trigger {
        use Command::*;
        let is_named = matches!(call.command(), Get | GetIndexed | Switch { .. });
        let name = is_named.then(|| call.word(0));
        Trigger { entry: call.entry(), name, is_illegal: step.error.is_some() }
    }
}

/// How to keep clear of one fault.
#[derive(Clone, Debug)]
pub(super) struct Workaround {
    pub(super) kind: Kind,
    /// Whether a fault of order needs the state read after its trigger, and not before it.
    pub(super) is_pending: bool,
    /// Whether ordinary arguments are right, so that only the call that failed is to be left out.
    pub(super) is_special: bool,
    /// The plainest function that sets it off, if other functions do not.
    pub(super) command: Option<Command>,
    pub(super) triggers: HashSet<Trigger>,
}

impl Workaround {
    /// Whether the calls still do all that they did, so that passing is proof by itself.
    pub(super) fn keeps_meaning(&self) -> bool {
        matches!(self.kind, Kind::Stale | Kind::Unordered)
    }

    pub(super) fn apply(&self, failure: &Failure, profile: &Profile) -> Vec<Call> {
        let steps = steps(&failure.calls, &profile.capabilities, &failure.absent);
        let failed = failure.finding.line.filter(|&line| {
            self.is_special && self.is_set_off_by(&failure.calls[line], &steps[line])
        });
        if let Some(line) = failed {
            return failure
                .calls
                .iter()
                .filter(|&call| *call != failure.calls[line])
                .cloned()
                .collect();
        }
        let mut calls = Vec::new();
        for (at, (call, step)) in failure.calls.iter().zip(&steps).enumerate() {
            let own = vec![call.clone()];
            let others = match self.kind {
                Kind::Contexts if call.context() > 0 => Vec::new(),
                Kind::Thread if call.command() == Command::ChangeThread => Vec::new(),
                Kind::Contexts | Kind::Thread => own,
                _ if !self.is_set_off_by(call, step) => own,
                Kind::Stale => [own, refresh(call, profile)].concat(),
                Kind::Unordered if self.is_pending => {
                    [own, steps.get(at + 1).map_or(Vec::new(), |next| barrier(next, profile))]
                        .concat()
                }
                Kind::Unordered => [barrier(step, profile), own].concat(),
                _ => Vec::new(),
            };
            calls.extend(others.into_iter().map(|it| it.beside(call)));
        }
        calls
    }

    fn is_set_off_by(&self, call: &Call, step: &Step) -> bool {
        let trigger = Trigger::new(call, step);
        let is_any_form = self.keeps_meaning()
            && self.command.is_some_and(|command| match command.matrix_op() {
                Some(op) => call.command().matrix_op() == Some(op),
                None => call.command() == command,
            });
        // Whether a recorded call is legal is settled only when its list runs.
        let is_recorded =
            |it: &Trigger| step.in_list && (it.entry, it.name) == (trigger.entry, trigger.name);
        let is_same_primitive = |it: &Trigger| {
            use Command::*;
            let is_part = |command| matches!(command, BeginPrimitive | Vertex | EndPrimitive);
            !self.keeps_meaning()
                && draws(call)
                && is_part(call.command())
                && is_part(it.entry.command())
        };
        is_any_form
            || self
                .triggers
                .iter()
                .any(|it| *it == trigger || is_recorded(it) || is_same_primitive(it))
    }
}

/// Products that change nothing, and tell the target that the stack of `call` has changed.
fn refresh(call: &Call, profile: &Profile) -> Vec<Call> {
    let (form, name): (fn(MatrixOp) -> Command, _) = match call.command() {
        Command::NamedMatrix(_) => (Command::NamedMatrix, Some(call.values()[0])),
        _ => (Command::Matrix, None),
    };
    let op = match call.command().matrix_op() {
        Some(MatrixOp::Scale) => (MatrixOp::Translate, 0.0),
        _ => (MatrixOp::Scale, 1.0),
    };
    let entry = entries(form(op.0), &profile.capabilities).into_iter().next();
    entry.map(|it| call_with_reals(it, name.into_iter().chain([op.1; 3]))).into_iter().collect()
}
