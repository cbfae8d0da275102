//! Runs one program, which is long and likely to pass, at the least cost that says for sure.

use orthodox_cases::enums::NO_ERROR;
use orthodox_reports::Pass;

use crate::diagnose::{CaseRun, Failure};
use crate::generate::Part;
use crate::judge::{Finding, judge, judge_stepwise, screen};
use crate::plan::Plan;
use crate::replay::Transcript;
use crate::targets::{Connection, Start, TargetError};

/// In a long one, the whole state is read after each call only if some of it goes wrong.
pub(super) fn run(
    connection: &mut dyn Connection,
    plan: &Plan,
    part: Part,
) -> Result<CaseRun, TargetError> {
    let sparse = if part.is_long { run_sparsely(connection, plan)? } else { None };
    let mut run = match sparse {
        Some(run) => run,
        None if part.draws() => run_pass_by_pass(connection, plan)?,
        None => verdict(plan, &connection.replay(&plan.tapes(), Start::Strict)?),
    };
    // Those that one reading shows are as a rule one fault's. Another will come again by itself.
    run.failures.dedup_by(|Failure { finding: a, .. }, Failure { finding: b, .. }| {
        let is_one_reading = a.pass == b.pass && next_reading(plan, a) == next_reading(plan, b);
        a.status == b.status && (a.line == b.line || is_one_reading)
    });
    // A round holds all its failures at once.
    for Failure { calls, finding, .. } in run.failures.iter_mut().filter(|_| part.is_long) {
        calls.truncate(next_reading(plan, finding).unwrap_or(calls.len()));
        calls.shrink_to_fit();
    }
    Ok(run)
}

/// A pass that draws is slow, so the second is left to later programs if the first fails.
fn run_pass_by_pass(connection: &mut dyn Connection, plan: &Plan) -> Result<CaseRun, TargetError> {
    let mut transcripts = connection.replay(&[plan.stepwise()], Start::Strict)?;
    let first = CaseRun::of(plan, judge_stepwise(plan, &transcripts));
    if !first.failures.is_empty() {
        return Ok(first);
    }
    transcripts.extend(connection.replay(&[&plan.blind], Start::Strict)?);
    Ok(verdict(plan, &transcripts))
}

/// `None` unless the sparse pass finds what the full one would.
fn run_sparsely(
    connection: &mut dyn Connection,
    plan: &Plan,
) -> Result<Option<CaseRun>, TargetError> {
    let Some(tape) =
        plan.profile.description.access.can_glance.then(|| plan.sparse_tape()).flatten()
    else {
        return Ok(None);
    };
    let transcripts = connection.replay(&[&tape, &plan.blind], Start::Strict)?;
    // These are told by their place in the tape.
    let is_whole = |it: &&Transcript| it.interruption.is_none() && it.input_writers().is_empty();
    // An earlier call may have spoilt the state, and a glance's query may have raised the error.
    let is_in_doubt = |Failure { finding, .. }: &Failure| {
        let is_raised = finding.raised.is_some_and(|code| code != NO_ERROR);
        finding.pass == Pass::Stepwise && (finding.item.is_some() || is_raised)
    };
    let run = transcripts.first().filter(is_whole).map(|_| verdict(plan, &transcripts));
    Ok(run.filter(|run| !run.failures.iter().any(is_in_doubt)))
}

/// Exact numbers judge only what doubles cannot pass.
fn verdict(plan: &Plan, transcripts: &[Transcript]) -> CaseRun {
    match screen(plan, transcripts) {
        Some(judged) => CaseRun { judged, ..CaseRun::default() },
        None => CaseRun::of(plan, judge(plan, transcripts)),
    }
}

/// How many calls have been made when the state can first be read after a finding.
fn next_reading(plan: &Plan, finding: &Finding) -> Option<usize> {
    let lines = &plan.script.lines[finding.position.checked_sub(1)?..];
    Some(finding.position + lines.iter().position(|line| line.rest.is_some())?)
}
