//! Tells a known fault of order in a few replays, where shrinking would take a hundred.

use std::collections::HashSet;

use orthodox_cases::{Case, Command};
use orthodox_reports::{Pass, Status, Symptom};

use super::avoid::Workaround;
use super::key::Kind;
use super::{Failure, Fault, find_failures};
use crate::plan::Profile;
use crate::targets::Connection;

/// Reading the state on both sides of a command. That takes nothing from what the calls do.
#[derive(Clone, Copy)]
pub(crate) struct Cure(Command);

impl Fault {
    /// How to keep clear of it, if it is a fault of order.
    pub(crate) fn cure(&self) -> Option<Cure> {
        let command = self.failure.calls[self.blame.line?].command();
        (self.blame.key.kind == Kind::Unordered).then_some(Cure(command))
    }
}

impl Cure {
    pub(super) fn concerns(self, failure: &Failure) -> bool {
        let op = |command: Command| command.matrix_op().ok_or(command);
        failure.finding.status == Status::Fail
            && failure.calls.iter().any(|call| op(call.command()) == op(self.0))
    }

    /// Whether a failure of the blind pass goes away with it.
    pub(crate) fn works_on(
        self,
        failure: &Failure,
        connection: &mut dyn Connection,
        profile: &Profile,
    ) -> bool {
        if failure.finding.pass != Pass::Blind {
            return false;
        }
        let mut cured = failure.clone();
        for is_pending in [false, true] {
            let (kind, command, triggers) = (Kind::Unordered, Some(self.0), HashSet::new());
            let workaround = Workaround { kind, is_pending, is_special: false, command, triggers };
            cured.calls = workaround.apply(&cured, profile);
        }
        // A query that is wrong by itself does not keep the blind pass from being judged.
        let is_apart = |it: &Failure| {
            it.finding.pass == Pass::Stepwise
                && matches!(it.finding.symptom, Symptom::Answer | Symptom::Extent)
        };
        let is_changed = cured.calls.len() > failure.calls.len();
        let case = Case::of_calls(String::new(), cured.calls, &failure.absent);
        is_changed
            && find_failures(connection, profile, &case, Pass::Blind)
                .is_ok_and(|run| run.skip.is_none() && run.failures.iter().all(is_apart))
    }
}
