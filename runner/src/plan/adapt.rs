//! Rewrites a case for a target that lacks some of what it uses.
//!
//! The oracle judges whichever calls are made, so no rewriting can accuse a lawful target.

use std::collections::BTreeSet;

use orthodox_cases::{
    Act, Call, Capabilities, Case, Command, Entry, Feature, Limit, MatrixOp, Rule, Stack, enums,
};
use orthodox_oracle::{Line, Obstacle, Refusal};
use orthodox_reports::{Skip, Status};

use super::observers::{Observer, ObserverFault, is_about_queries};
use super::profile::Profile;
use super::quiet::skip_probes_in_long_runs;
use super::reals::call_with_reals;
use crate::replay::Op;

/// The calls of a case, as one target gets them.
pub(crate) struct Script {
    pub(crate) lines: Vec<Line>,
    /// The features whose enums the case tests as invalid.
    pub(crate) absent: Vec<Feature>,
    /// The stacks that it changes.
    pub(crate) stacks: BTreeSet<Stack>,
    /// As [`orthodox_oracle::Script::stacks_meant`].
    pub(super) meant: Vec<(usize, Stack)>,
    /// Whether any call must raise an error.
    pub(crate) raises: bool,
    /// As [`orthodox_oracle::Script::may_exceed`].
    pub(crate) may_exceed: Option<&'static str>,
    /// The call that leaves feedback or selection mode, if the case ends in one.
    pub(super) ending: Option<Op>,
    /// Why it cannot pass, though it may fail: it does without a query that the case only used.
    pub(super) shortfall: Option<Skip>,
}

pub(super) fn gap(reason: String) -> Skip {
    Skip { reason, gap: true }
}

impl Script {
    pub(crate) fn new(case: &Case, profile: &Profile) -> Result<Script, Skip> {
        let (target, observers) = (&profile.capabilities, &profile.observers);
        let mut script = Script::as_written(case, target).or_else(|obstacle| {
            let is_gap = matches!(obstacle.refusal, Refusal::Gap(_));
            match is_gap.then(|| with_stand_ins(case, target)).flatten() {
                // What stands in the way even then is the reason to give.
                Some(adapted) => adapted.map_err(|other| skip(&other)),
                None if is_gap => Err(skip(&obstacle)),
                None => match without_queries(case, target) {
                    Some(script) => Ok(Script { shortfall: Some(skip(&obstacle)), ..script }),
                    None => Err(skip(&obstacle)),
                },
            }
        })?;
        if observers.faults.is_empty() {
            return Ok(script);
        }

        let commands: Vec<Command> = script.lines.iter().map(|line| line.call.command()).collect();
        let (mut left_out, mut kept) = (None, Vec::new());
        for Line { call, .. } in &script.lines {
            let Some(fault) = observers.spoiling(call, |command| commands.contains(&command))
            else {
                kept.push(call.clone());
                continue;
            };
            // A hang is known from the trial, and each repeat would cost a time-out.
            let is_tested = fault.status != Status::Timeout
                && fault.observer != Observer::GetError
                && fault.observer.is_tested_by(case, &script.lines);
            if is_tested {
                kept.push(call.clone());
            } else if matches!(fault.observer, Observer::Query(_)) {
                left_out = Some(fault);
            } else {
                return Err(fault.as_skip());
            }
        }
        if left_out.is_some() {
            let case = Case::of_calls(String::new(), kept, &script.absent);
            let shortfall = script.shortfall.or(left_out.map(ObserverFault::as_skip));
            script = Script::as_written(&case, target).map_err(|obstacle| skip(&obstacle))?;
            script.shortfall = shortfall;
        }
        Ok(script)
    }

    fn as_written(case: &Case, target: &Capabilities) -> Result<Script, Obstacle> {
        orthodox_oracle::Script::new(case, target).map(Script::of)
    }

    pub(super) fn of(script: orthodox_oracle::Script) -> Script {
        let meant = script.stacks_meant().into();
        let may_exceed = script.may_exceed();
        let leave = script.lines.last().filter(|_| !script.ends_rendering()).map(|last| {
            Op::Call(Call::new(Entry::RenderMode, &[enums::RENDER]).beside(&last.call))
        });
        let orthodox_oracle::Script { mut lines, absent, stacks, raises, .. } = script;
        skip_probes_in_long_runs(&mut lines);
        Script { lines, absent, stacks, meant, raises, may_exceed, ending: leave, shortfall: None }
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = &Call> {
        self.lines.iter().map(|line| &line.call)
    }
}

impl ObserverFault {
    pub(super) fn as_skip(&self) -> Skip {
        gap(match self.observer {
            Observer::Query(_) => format!("it uses a query that breaks {}", self.observer.rule()),
            _ => format!("it needs {}, which is faulty", self.observer),
        })
    }
}

fn skip(obstacle: &Obstacle) -> Skip {
    Skip {
        reason: obstacle.refusal.to_string(),
        gap: !matches!(obstacle.refusal, Refusal::Needs(_)),
    }
}

/// The case with the least lawful depths and units where their limits are not reported, and with other
/// commands for the loads that only set a start matrix.
fn with_stand_ins(case: &Case, target: &Capabilities) -> Option<Result<Script, Obstacle>> {
    let mut least = target.clone();
    for limit in Stack::all(target).map(Stack::capacity).collect::<BTreeSet<Limit>>() {
        least.set_limit(limit, target.at_least(limit).cast_signed());
    }
    for limit in [Limit::TextureUnits, Limit::TextureCoords] {
        if target.offers(limit.feature()) && target.limit(limit).is_none() {
            least.set_limit(limit, target.coordinate_sets().cast_signed());
        }
    }
    // With no word of these, a case asks for all that it can use.
    for &limit in Limit::ALL.iter().filter(|it| !it.is_tested() && target.limit(**it).is_none()) {
        least.set_limit(limit, i32::MAX);
    }
    let tests_loads = case.rules.contains(&Rule::LoadReplace);
    let mut calls = Vec::new();
    for (_, act) in case.unroll(&least).ok()? {
        let Act::Call(call) = act else { continue };
        let is_lacking = call.command() == Command::Matrix(MatrixOp::Load)
            && target.spelling(call.entry()).is_some()
            && target.callable(call.entry()).is_none();
        match is_lacking && !tests_loads {
            true => calls.extend(start_at(call.reals(0), target)?),
            false => calls.push(call),
        }
    }
    let absent: Vec<Feature> = case.absent_features().collect();
    Some(Script::as_written(&Case::of_calls(String::new(), calls, &absent), target))
}

/// A shipped case with no `glGet`, for ES 1.0, unless that is what the case is about.
fn without_queries(case: &Case, target: &Capabilities) -> Option<Script> {
    if !target.offers(Feature::Es10) || case.rules.is_empty() || is_about_queries(case) {
        return None;
    }
    let calls = case.unroll(target).ok()?.into_iter().filter_map(|(_, act)| match act {
        Act::Call(call) if call.command() != Command::Get => Some(call),
        _ => None,
    });
    let absent: Vec<Feature> = case.absent_features().collect();
    Script::as_written(&Case::of_calls(String::new(), calls.collect(), &absent), target).ok()
}

/// A call of the target's first function for `op`, with the numbers that `values` mean.
pub(crate) fn matrix_call(op: MatrixOp, values: &[f64], target: &Capabilities) -> Option<Call> {
    let does_it = |&&entry: &&Entry| entry.command() == Command::Matrix(op) && target.has(entry);
    Entry::ALL.iter().find(does_it).map(|&entry| call_with_reals(entry, values.iter().copied()))
}

/// Calls that put `matrix` on the current stack. A target that takes no array gets another matrix,
/// which follows from this one and is as good a start: no two elements alike, and no symmetry.
pub(crate) fn start_at(matrix: [f64; 16], target: &Capabilities) -> Option<Vec<Call>> {
    let call = |op, values: &[f64]| matrix_call(op, values, target);
    if let Some(load) = call(MatrixOp::Load, &matrix) {
        return Some(vec![load]);
    }
    let identity = call(MatrixOp::Identity, &[])?;
    if let Some(product) = call(MatrixOp::Mult, &matrix) {
        return Some(vec![identity, product]);
    }
    let mild = |at: usize| if matrix[at].abs() < 64.0 { matrix[at] } else { 1.0 };
    let factor = |at: usize| 0.75 + mild(at).abs().min(4.0) / 4.0;
    let steps = [
        call(MatrixOp::Translate, &[12, 13, 14].map(mild)),
        call(MatrixOp::Rotate, &[25.0 + 10.0 * mild(1), 0.0, 0.0, 1.0]),
        call(MatrixOp::Rotate, &[35.0 + 10.0 * mild(2), 1.0, 0.0, 0.0]),
        call(MatrixOp::Scale, &[0, 5, 10].map(factor)),
    ];
    Some([Some(identity)].into_iter().chain(steps).flatten().collect())
}
