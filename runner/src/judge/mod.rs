//! Compares what a target gave back with what the oracle allows.

mod answer;
mod bare;
mod cause;
mod checkpoint;
mod commands;
mod compare;
mod difference;
mod errors;
mod finding;
mod follow_on;
mod inputs;
mod observers;
mod open;
mod overtaking;
mod repeat;
mod screen;
mod top;
mod view;
mod walk;

use std::collections::BTreeMap;

use orthodox_cases::{Call, Entry, Rule};
use orthodox_reports::{Accuracy, CommandResult, Pass, Skip, Status, Symptom};

use crate::plan::Plan;
use crate::replay::{Breakdown, Interruption, Op, Reply, Transcript};
pub(crate) use answer::extent_message;
pub(crate) use bare::{BareJudge, Check, bare_oracle, takes_array};
pub(crate) use cause::fitting_causes;
use commands::Failure;
pub(crate) use commands::has_row;
pub(crate) use compare::{AnswerCheck, mantissa_slack};
use difference::Difference;
pub(crate) use finding::{Finding, Site};
pub(crate) use observers::trial_result;
use open::OpenPoint;
pub(crate) use screen::screen;
use walk::Walk;

/// What both passes of one case showed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Judgement {
    pub(crate) findings: Vec<Finding>,
    /// Findings that no replay can be counted on to show: a missing command, or what only some showed.
    pub(crate) unshrinkable: Vec<orthodox_reports::Finding>,
    pub(crate) open: Vec<OpenPoint>,
    pub(crate) accuracy: BTreeMap<Entry, Accuracy>,
    /// What the case shows of each entry point, for the table of commands.
    pub(crate) commands: BTreeMap<Entry, CommandResult>,
    /// Set if the replay showed that the case cannot be run on this target.
    pub(crate) skip: Option<Skip>,
    /// How many calls the stepwise pass judged, not counting those that leave a matrix unspecified.
    pub(crate) judged: usize,
    /// Whether it is only to tell that nothing fails, so that doubles will do and nothing need be measured.
    is_screening: bool,
}

impl Judgement {
    pub(crate) fn skipped(skip: Skip) -> Judgement {
        Judgement { skip: Some(skip), ..Judgement::default() }
    }

    pub(crate) fn reported_findings(&self) -> Vec<orthodox_reports::Finding> {
        self.findings.iter().cloned().map(Into::into).chain(self.unshrinkable.clone()).collect()
    }

    pub(crate) fn status(&self) -> Status {
        let worst = self.findings.iter().map(|finding| finding.status).max();
        worst.or(self.skip.as_ref().map(|_| Status::Skip)).unwrap_or(Status::Pass)
    }
}

/// `transcripts` are those of [`Plan::tapes`]. The second is missing if the first broke off.
pub(crate) fn judge(plan: &Plan, transcripts: &[Transcript]) -> Judgement {
    judge_up_to(Pass::Blind, plan, transcripts)
}

/// Half the cost, for a caller that looks for a finding of the stepwise pass.
pub(crate) fn judge_stepwise(plan: &Plan, transcripts: &[Transcript]) -> Judgement {
    judge_up_to(Pass::Stepwise, plan, transcripts)
}

/// Whether the blind pass shows nothing wrong, so that no finding can be one of that pass.
pub(crate) fn is_right_blind(plan: &Plan, blind: &Transcript) -> bool {
    let mut judgement = Judgement::default();
    let mut walk = Walk::stepwise(plan, blind, &mut judgement);
    walk.pass = Pass::Blind;
    let seen = walk.run();
    blind.interruption.is_none() && !seen.cut_short && seen.failures.is_empty()
}

fn judge_up_to(last: Pass, plan: &Plan, transcripts: &[Transcript]) -> Judgement {
    let mut judgement = Judgement::default();
    let nothing = Transcript::default();
    let [stepwise, blind] = [0, 1].map(|pass| transcripts.get(pass).unwrap_or(&nothing));

    let mut first = Walk::stepwise(plan, stepwise, &mut judgement).run();
    judgement.judged = first.judged;
    let mut broke_off = (Pass::Stepwise, stepwise, first.cut_short);
    let mut overtakers = Vec::new();
    if last == Pass::Blind && stepwise.interruption.is_none() && !first.cut_short {
        // Once the state has gone wrong, the blind pass would only repeat that less precisely.
        let second =
            first.state_was_right.then(|| Walk::blind(plan, blind, &first, &mut judgement).run());
        overtakers.extend(second.iter().flat_map(|second| overtaking::grade(plan, &first, second)));
        broke_off = (Pass::Blind, blind, second.is_some_and(|second| second.cut_short));
    }
    match broke_off {
        (pass, Transcript { interruption: Some(stop), .. }, _) => {
            judgement.add_breakdown(plan, pass, stop)
        }
        (pass, _, true) => {
            let detail = "ended its replies early".into();
            let stop = Interruption {
                breakdown: Breakdown::Crash,
                op: None,
                is_placed: true,
                probe_call: None,
                detail,
            };
            judgement.add_breakdown(plan, pass, &stop);
        }
        _ => judgement.note_usual_behaviour(plan),
    }
    let breakdowns = judgement
        .findings
        .iter()
        .filter(|it| it.symptom == Symptom::Breakdown && it.pass == Pass::Stepwise);
    first.failures.extend(breakdowns.map(
        |&Finding { position, line, status, symptom, .. }| Failure {
            position,
            line,
            status,
            symptom,
            item: None,
            is_unmoved_or_near: false,
        },
    ));
    judgement.commands = commands::grade(plan, &first);
    for (entry, row) in overtakers {
        judgement.commands.entry(entry).or_default().absorb(row);
    }
    judgement.attribute_to_observers(plan, &first.legality);
    judgement.add_input_writers(plan, stepwise);
    let is_unseen = !plan.views.is_empty() && !plan.script.stacks.is_empty() && !first.was_viewed;
    let unseen = is_unseen
        .then(|| Skip { reason: "no vertex can be aimed through its matrices".into(), gap: true });
    judgement.skip = judgement.skip.or_else(|| plan.shortfall.clone()).or(unseen);
    match plan.script.may_exceed {
        Some(what) if judgement.fails_first_at_a_shader() => {
            let reason =
                format!("its shader did not build, and may need more {what} than the target has");
            Judgement::skipped(Skip { reason, gap: true })
        }
        _ => judgement,
    }
}

impl Judgement {
    fn fails_first_at_a_shader(&self) -> bool {
        let first = self.findings.iter().find(|finding| finding.status.is_failure());
        first.is_some_and(|finding| {
            let is_refusal = matches!(finding.symptom, Symptom::Error | Symptom::Answer);
            is_refusal
                && finding.call.as_ref().is_some_and(|call| call.command().is_about_shaders())
        })
    }

    fn add_breakdown(&mut self, plan: &Plan, pass: Pass, stop: &Interruption) {
        let tape = if pass == Pass::Stepwise { plan.stepwise() } else { &plan.blind };
        // The trials have made and destroyed contexts, so it is these calls that spoilt this one.
        let outside = if plan.profile.has_tried_observers && stop.is_placed {
            plan.script.lines.len()
        } else {
            0
        };
        let (position, in_call) = stop.op.map_or((outside, false), |op| plan.position_of(pass, op));
        let running = match stop.op.and_then(|op| tape.ops.get(op)) {
            Some(Op::Call(call)) => Some(call.clone()),
            Some(Op::Drain | Op::Glance(_)) => Some(Call::bare(Entry::GetError)),
            Some(Op::Probe) => stop.probe_call.and_then(|at| tape.probe.get(at)).cloned(),
            None => None,
        };
        let (status, verb) = status_and_verb(stop.breakdown);
        let last = position.checked_sub(1).map(|index| &plan.script.lines[index].call);
        let place = match (stop.op, last) {
            _ if !stop.is_placed => {
                "in a call that its replies do not name, as with --quick".into()
            }
            (None, _) => "while a context was made or destroyed".into(),
            _ if in_call => "in this call".into(),
            (_, Some(last)) => {
                let reader = running.as_ref().map_or(String::new(), |call| format!(" by {call}"));
                format!("while its state was read{reader} after {last}")
            }
            (_, None) => "while its initial state was read".into(),
        };
        let non_finite =
            last.is_some_and(|call| call.values().iter().any(|value| !value.is_finite()));
        let rule = match plan.rules.first() {
            _ if non_finite => Rule::FpNonfinite,
            first => first.copied().unwrap_or(Rule::ErrorOnlyListed),
        };
        let message = format!("the target {verb} {place}; it {}", stop.detail);
        let difference =
            Difference { status, ..Difference::new(rule, Symptom::Breakdown, message) };
        if let Some(finding) = self.add(&plan.script.lines, pass, position, difference)
            && position == 0
        {
            finding.call = running;
        }
    }
}

pub(crate) fn status_and_verb(breakdown: Breakdown) -> (Status, &'static str) {
    match breakdown {
        Breakdown::Crash => (Status::Crash, "crashed"),
        Breakdown::Timeout => (Status::Timeout, "hung"),
    }
}

type Changes<'a> = &'a [(usize, crate::replay::Observation)];

/// The replies of a transcript, taken in the order that the tape asked for them.
struct Replies<'a>(std::slice::Iter<'a, Reply>);

impl<'a> Replies<'a> {
    fn call(&mut self) -> Option<&'a crate::replay::Observation> {
        if let Reply::Call(observation) = self.0.next()? { Some(observation) } else { None }
    }

    fn drain(&mut self) -> Option<&'a [u32]> {
        if let Reply::Drain(codes) = self.0.next()? { Some(codes) } else { None }
    }

    fn probe(&mut self) -> Option<Changes<'a>> {
        if let Reply::Probe(changes) = self.0.next()? { Some(changes) } else { None }
    }

    /// The next reply, if it is to a glance.
    fn glance(&mut self) -> Option<(&'a [u32], Changes<'a>)> {
        let Reply::Glance(codes, changes) = self.0.as_slice().first()? else { return None };
        self.0.next();
        Some((codes, changes))
    }
}
