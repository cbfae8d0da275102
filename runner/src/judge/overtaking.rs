//! Grades a command that goes wrong only when no query parts it from the one before.
//!
//! The blind pass reads the state at the end, so as a rule any call may be at fault. But a call that
//! follows a query is made just as in the stepwise pass. If only one more comes after it, that one
//! found a state that reads rightly, and left one that does not.

use orthodox_cases::{Call, Entry, MatrixOp};
use orthodox_reports::{CommandResult, Grade, Symptom};

use super::commands::{Legality, has_row, only_reads};
use super::walk::Seen;
use crate::plan::Plan;

/// The rows that the `blind` pass shows to be wrong.
pub(super) fn grade(plan: &Plan, stepwise: &Seen, blind: &Seen) -> Vec<(Entry, CommandResult)> {
    let is_wrong = blind.failures.first().is_some_and(|it| it.symptom == Symptom::Matrix);
    let is_legal = stepwise.legality.iter().all(|&legality| legality == Legality::Legal);
    if !is_wrong || !is_legal || !stepwise.failures.is_empty() {
        return Vec::new();
    }
    let calls: Vec<&Call> = plan.script.calls().collect();
    let start = calls.iter().rposition(|call| only_reads(call)).map_or(0, |query| query + 1);
    let op = |call: &Call| call.command().matrix_op();
    // An earlier push could have gone wrong where no query sees it.
    let only_selects =
        |call: &&Call| only_reads(call) || has_row(call.entry()) && op(call).is_none();
    let was_seen_right = |line: usize| op(calls[line]).is_none() || stepwise.is_confirmed[line];
    if !calls[..start].iter().all(only_selects) || !(start..calls.len()).all(was_seen_right) {
        return Vec::new();
    }
    let Some((waiting, rest)) = calls[start..].split_first() else { return Vec::new() };
    let is_one_command = match rest {
        [next] => has_row(next.entry()),
        // What a push saved shows only after a pop, so they cannot be told apart.
        [push, pop] => [op(push), op(pop)] == [Some(MatrixOp::Push), Some(MatrixOp::Pop)],
        _ => false,
    };
    if !is_one_command || matches!(op(waiting), None | Some(MatrixOp::Push)) {
        return Vec::new();
    }
    let mut row = CommandResult::new(Grade::Wrong, Grade::Untested);
    row.note =
        Some(format!("wrong straight after {}, unless a query comes between", waiting.entry()));
    rest.iter().map(|call| (call.entry(), row.clone())).collect()
}
