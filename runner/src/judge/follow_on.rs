//! Chooses the rule for a finding that may only follow from another fault: one after an earlier
//! wrong matrix, in a list, after a failed command, or at the end of the blind pass.

use orthodox_cases::{MatrixOp, Rule, Stack};
use orthodox_oracle::{Change, Fit};
use orthodox_reports::Cause;

use super::cause;
use super::difference::Difference;
use super::top::Reading;
use super::walk::Walk;
use crate::plan::Item;

/// The last matrix that was found wrong: its rule, and what it should have been.
pub(super) struct WrongMatrix {
    rule: Rule,
    stack: Stack,
    expected: [f64; 16],
}

impl WrongMatrix {
    pub(super) fn of(difference: &Difference, reading: &Reading) -> WrongMatrix {
        let expected = reading.top.bounds.map(|bound| bound.value);
        WrongMatrix { rule: difference.rule, stack: reading.stack, expected }
    }
}

impl Walk<'_, '_> {
    /// The rule of an earlier finding, if that explains what `change` made of a top.
    pub(super) fn rule_of_earlier_finding(
        &self,
        reading: &Reading,
        change: &Change,
    ) -> Option<Rule> {
        let earlier =
            self.last_wrong_matrix.as_ref().filter(|earlier| !change.involves(earlier.rule))?;
        // Loading the same wrong matrix again changes nothing, and so looks like an ignored call.
        let is_repeated = reading.was_ignored();
        // The target went on from the right matrix, so only its report of that one was wrong.
        let was_misreported = earlier.stack == reading.stack
            && !cause::loads(&change.call)
            && match change.call.command().matrix_op() {
                Some(MatrixOp::Push) => cause::is_near(&reading.values, earlier.expected),
                _ => cause::is_result_of(&change.call, earlier.expected, &reading.values),
            };
        (is_repeated || was_misreported).then_some(earlier.rule)
    }

    /// Adds the rules whose faults would give this finding in a list, or after a failed command.
    pub(super) fn with_related_rules(
        &self,
        mut difference: Difference,
        tops: &[Reading],
    ) -> Difference {
        if difference.rule == Rule::ListLateState {
            let is_selector = matches!(difference.item, Some(Item::Mode | Item::Unit));
            // A matrix is wrong too, so the list never changed the mode or unit. If it had, and
            // had only put it back at its end, the matrices would be right.
            if is_selector && !tops.iter().all(Reading::fits) {
                difference.rule = Rule::ListCompiled;
            } else {
                let direct =
                    [Rule::ModeSelect, Rule::TexActive, Rule::DsaModes, Rule::DsaSelectors];
                difference.related.extend(direct);
            }
        }
        difference.related.extend(self.recent.has_failure.then_some(Rule::ErrorNoEffect));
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
        let depth = self.oracle.machine().depth(reading.stack);
        self.earlier
            .is_some_and(|seen| seen.first_results.contains(reading.stack, depth, &reading.values))
    }
}
