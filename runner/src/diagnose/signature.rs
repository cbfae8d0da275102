//! All that can be told of a failure without a replay.

use std::collections::BTreeSet;

use orthodox_cases::{Call, Command, Stack};
use orthodox_reports::{Cause, Pass};

use super::Failure;
use super::avoid::Trigger;
use super::key::{Look, first_of_kind};
use super::shader::Shown;
use super::steps::{Step, reads_pipeline, stands_for_list, steps, switches};
use crate::plan::Profile;

/// Failures with the same signature are likely to have the same fault.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub(super) look: Look,
    cause: Option<Cause>,
    raised: Option<u32>,
    trigger: Option<Trigger>,
    pub(super) in_primitive: bool,
    /// If the finding does not follow the call at fault at once: the kinds of call that may be.
    earlier: BTreeSet<String>,
    shown: Option<Shown>,
    switches: bool,
}

impl Signature {
    /// With the kind of stack that the failing call is on.
    pub(super) fn of(failure: &Failure, profile: &Profile) -> (Signature, Option<Stack>) {
        let Failure { calls, finding, absent } = failure;
        let steps = steps(calls, &profile.capabilities, absent);
        let blamed = finding.line.and_then(|line| calls.get(line).zip(steps.get(line)));
        let is_at_once = blamed.is_some_and(|(call, step)| {
            finding.pass == Pass::Stepwise
                && !stands_for_list(call)
                && !step.in_list
                && !reads_pipeline(call)
        });
        let is_in_use = blamed.is_some_and(|(call, _)| reads_pipeline(call));
        let kind = |(call, step): (&Call, &Step)| match call.command() {
            Command::Switch { on: true } => Some(call.to_string()),
            Command::Matrix(_) | Command::NamedMatrix(_) if is_in_use => {
                step.stack.map(|stack| first_of_kind(stack).to_string())
            }
            _ => Some(call.entry().name().into()),
        };
        let made = calls.iter().zip(&steps).take(if is_at_once { 0 } else { finding.position });
        let signature = Signature {
            look: Look::of(finding),
            cause: finding.cause,
            raised: finding.raised,
            trigger: blamed.map(|(call, step)| Trigger::new(call, step)),
            in_primitive: blamed.is_some_and(|(_, step)| step.in_primitive),
            earlier: made.filter_map(kind).collect(),
            shown: Shown::by(failure).map(|it| it.0),
            switches: calls.iter().any(switches),
        };
        (signature, blamed.and_then(|(_, step)| step.stack).map(first_of_kind))
    }

    /// Whether an earlier call than the failing one may be at fault.
    pub(super) fn may_be_late(&self) -> bool {
        !self.earlier.is_empty()
    }
}
