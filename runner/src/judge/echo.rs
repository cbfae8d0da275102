//! Tells a fault from its echoes: the later findings of a case that an earlier one explains, and
//! the findings of the blind pass, which has many commands to choose from.

use orthodox_cases::{MatrixOp, Rule, Stack};
use orthodox_oracle::{Change, Fit};
use orthodox_reports::Cause;

use super::cause;
use super::record::Difference;
use super::top::Reading;
use super::walk::Walk;
use crate::probe::Item;

/// The last finding about a top, with the matrix that should have been there.
pub(super) struct Mistake {
    rule: Rule,
    stack: Stack,
    expected: [f64; 16],
}

impl Mistake {
    pub(super) fn of(difference: &Difference, reading: &Reading) -> Mistake {
        let expected = reading.top.bounds.map(|bound| bound.value);
        Mistake { rule: difference.rule, stack: reading.stack, expected }
    }
}

impl Walk<'_, '_> {
    /// The rule of an earlier finding, if that explains what `change` made of a top.
    pub(super) fn echoed_rule(&self, reading: &Reading, change: &Change) -> Option<Rule> {
        let earlier = self.mistake.as_ref().filter(|earlier| !change.involves(earlier.rule))?;
        // A mistake that is made again may change nothing, and so look like a call that is ignored.
        let is_repeated = reading.was_ignored();
        // The target went on from the right matrix, so only its report of that one was wrong.
        let was_misreported = earlier.stack == reading.stack
            && !cause::loads(&change.call)
            && match change.call.command().matrix_op() {
                Some(MatrixOp::Push) => cause::is_near(&reading.values, earlier.expected),
                _ => cause::is_outcome(&change.call, earlier.expected, &reading.values),
            };
        (is_repeated || was_misreported).then_some(earlier.rule)
    }

    /// Adds the rules whose faults would give this finding in a list, or after a failed command.
    pub(super) fn in_context(&self, mut difference: Difference, tops: &[Reading]) -> Difference {
        if difference.rule == Rule::ListLateState {
            let is_selector = matches!(difference.item, Some(Item::Mode | Item::Unit));
            // The commands after a selection missed it too, so it was not merely undone at the end.
            if is_selector && !tops.iter().all(Reading::fits) {
                difference.rule = Rule::ListCompiled;
            } else {
                let direct =
                    [Rule::ModeSelect, Rule::TexActive, Rule::DsaModes, Rule::DsaSelectors];
                difference.related.extend(direct);
            }
        }
        difference.related.extend(self.window.has_failure.then_some(Rule::ErrorNoEffect));
        difference
    }

    /// Each command was right when a query followed it, so what is wrong now is their order.
    pub(super) fn out_of_order(&self, reading: &Reading, change: &Change) -> Difference {
        let rule = match change.call.command().matrix_op() {
            Some(MatrixOp::Pop) if self.was_top_before(reading) => Rule::StackPush,
            Some(MatrixOp::Push) => Rule::StackPush,
            Some(MatrixOp::Pop) => Rule::StackPop,
            _ if cause::loads(&change.call) || change.related.is_empty() => change.rule,
            _ => Rule::MultOrder,
        };
        let mut related = vec![Rule::ModeSelect, Rule::TexActive];
        if rule != Rule::StackPush {
            related.extend(change.related.iter().chain([&change.rule]));
        }
        let cause = (change.commands == 1).then(|| cause::of_top(&change.call, reading)).flatten();
        let cause = cause.filter(|&cause| cause != Cause::Ignored);
        Difference { related, cause, ..reading.difference(rule, Fit::Wrong) }
    }

    /// Whether the stepwise pass saw this matrix at this depth: then a push saved it too early.
    fn was_top_before(&self, reading: &Reading) -> bool {
        let place = (reading.stack, self.oracle.machine().depth(reading.stack));
        let mut sightings = self.earlier.into_iter().flat_map(|seen| seen.sightings.values());
        sightings.any(|seen| (seen.place.0, seen.place.1) == place && seen.values == reading.values)
    }
}
