//! The ways to make a failure's calls with no probe, plainest first.

use orthodox_cases::{Call, Case, Command, Rule};
use orthodox_oracle::Machine;
use orthodox_reports::{Pass, Status, Symptom};

use crate::diagnose::Failure;
use crate::judge::Finding;
use crate::plan::{Plan, Profile, Stretch};
use crate::replay::{Breakdown, Op};

/// An op, and its part in showing a failure.
#[derive(Clone)]
pub(super) struct Step {
    pub(super) op: Op,
    /// How many of the failure's calls have been made with it.
    pub(super) made: usize,
    /// Whether it may be left out. The failure's own calls may not: each is there because the
    /// shrinker could not do without it, and the rest could well fail by another fault.
    pub(super) is_spare: bool,
}

impl Step {
    /// Whether the call at fault has been made. What goes wrong before that is another fault.
    pub(super) fn is_at(&self, finding: &Finding) -> bool {
        self.made >= finding.line.map_or(finding.position, |line| line + 1)
    }
}

pub(super) fn ops(steps: &[Step]) -> Vec<Op> {
    steps.iter().map(|step| step.op.clone()).collect()
}

/// Where the finding has to show.
pub(super) enum Goal {
    Breakdown(Breakdown),
    Errors,
    Query(Call),
    WrittenInput,
}

impl Goal {
    pub(super) fn of(failure: &Failure, profile: &Profile) -> Option<Goal> {
        let finding = &failure.finding;
        let query = match (finding.status, finding.symptom, finding.item) {
            (Status::Crash, ..) => return Some(Goal::Breakdown(Breakdown::Crash)),
            (Status::Timeout, ..) => return Some(Goal::Breakdown(Breakdown::Timeout)),
            _ if finding.rule == Rule::InputUnchanged => return Some(Goal::WrittenInput),
            (_, Symptom::Error, _) => return Some(Goal::Errors),
            (.., None) => finding.seen_by.as_ref().or_else(|| failure.calls.get(finding.line?))?,
            (.., Some(item)) => {
                let last = failure.calls.get(..finding.position).and_then(<[Call]>::last);
                let query =
                    profile.probe.query(item)?.clone().on_context(last.map_or(0, Call::context));
                return query.map(Goal::Query);
            }
        };
        Some(Goal::Query(query.clone()))
    }

    pub(super) fn is_met_at(&self, op: &Op) -> bool {
        match (self, op) {
            (Goal::Errors, Op::Call(call)) => call.command() == Command::ReadError,
            (Goal::Errors, Op::Drain) => true,
            (Goal::Query(query), Op::Call(call)) => call == query,
            _ => false,
        }
    }
}

/// The calls and then just the look that shows the finding; then each pass, with its probe spelt out.
pub(super) fn forms(failure: &Failure, profile: &Profile, goal: &Goal) -> Vec<Vec<Step>> {
    let case = Case::of_calls(String::new(), failure.calls.clone(), &failure.absent);
    // The calls of a faulty observer's trial may have no plan.
    let plan = Plan::new(&case, profile).ok();
    let passes = [Pass::Blind, Pass::Stepwise].into_iter();
    let passes = passes.filter_map(|pass| Some(spelt_out(plan.as_ref()?, pass, failure)));
    [direct(failure, profile, plan.as_ref(), goal)].into_iter().chain(passes).collect()
}

fn direct(failure: &Failure, profile: &Profile, plan: Option<&Plan>, goal: &Goal) -> Vec<Step> {
    let finding = &failure.finding;
    let needed = |made| move |op| Step { op, made, is_spare: false };
    // Without the set-up, the program would fail for a wrong initial state and not for this fault.
    let setup = plan.map_or(&[][..], |plan| plan.setup);
    let mut steps: Vec<Step> = setup.iter().cloned().map(needed(0)).collect();
    let end = match goal {
        Goal::Breakdown(_) => failure.calls.len(),
        _ => finding.position.min(failure.calls.len()),
    };
    let fresh_start = matches!(goal, Goal::Errors).then(|| fresh_start(failure, profile)).flatten();
    for (call, made) in failure.calls[..end].iter().zip(1..) {
        steps.push(needed(made)(Op::Call(call.clone())));
        steps.extend((fresh_start == Some(made)).then(|| needed(made)(Op::Drain)));
    }
    let view = plan.and_then(|plan| plan.views.get(end)).filter(|_| finding.seen_by.is_some());
    let look = match (goal, view) {
        (Goal::Query(_), Some(view)) => {
            let calls = view.calls.iter().filter(|call| profile.capabilities.has(call.entry()));
            calls.cloned().map(Op::Call).collect()
        }
        (Goal::Query(query), None) if finding.item.is_some() => vec![Op::Call(query.clone())],
        (Goal::Errors, _) => vec![Op::Drain],
        _ => Vec::new(),
    };
    steps.extend(look.into_iter().map(needed(end)));
    steps
}

/// After how many calls to clear the error flags, so that the errors of those are not checked too.
fn fresh_start(failure: &Failure, profile: &Profile) -> Option<usize> {
    let line = failure.finding.line.filter(|_| failure.finding.pass == Pass::Stepwise)?;
    let mut machine = Machine::new(&profile.capabilities, &failure.absent);
    let (mut start, mut has_raised) = (None, false);
    for (call, made) in failure.calls.get(..line)?.iter().zip(1..) {
        has_raised |= machine.advance(call).ok()?.may_raise;
        if has_raised && !machine.in_primitive() && !machine.in_list() {
            (start, has_raised) = (Some(made), false);
        }
    }
    start.filter(|_| {
        failure.calls[line..].first().is_some_and(|it| it.command() != Command::ReadError)
    })
}

fn spelt_out(plan: &Plan, pass: Pass, failure: &Failure) -> Vec<Step> {
    let (mut steps, mut made) = (Vec::new(), 0);
    for stretch in plan.stretches(pass) {
        let is_spare = match stretch {
            Stretch::Setup(_) => false,
            Stretch::Call(index, _) => {
                made = index + 1;
                false
            }
            // A view's vertices are aimed for just these calls, and a part could fail for another reason.
            Stretch::Checkpoint { .. } => failure.finding.seen_by.is_none(),
        };
        let mut ops = Vec::new();
        plan.add_ops(stretch, &mut ops);
        let context = made.checked_sub(1).map_or(0, |last| plan.script.lines[last].call.context());
        let probe =
            || plan.profile.probe.calls.iter().filter_map(|it| it.clone().on_context(context));
        let spell = |op| match op {
            Op::Probe => probe().map(Op::Call).collect(),
            other => vec![other],
        };
        steps.extend(ops.into_iter().flat_map(spell).map(|op| Step { op, made, is_spare }));
    }
    steps
}
