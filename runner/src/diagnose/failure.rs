//! Runs a case for its failures, each with the calls that give it.

use orthodox_cases::{Call, Case, Command, Feature};
use orthodox_oracle::Script;
use orthodox_reports::{Pass, Skip, Symptom};

use crate::judge::{Finding, Judgement, judge, judge_stepwise};
use crate::plan::{Plan, Profile};
use crate::targets::{Connection, Start, TargetError};

/// Some calls, and the failing finding that they give on a fresh context.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    /// As the target spells them, with no Begin or list left open.
    pub(crate) calls: Vec<Call>,
    /// The features whose enums the calls take to be invalid.
    pub(crate) absent: Vec<Feature>,
    pub(crate) finding: Finding,
}

impl Failure {
    /// Whether it sends primitives or pixels, so that its replays are slow.
    pub(crate) fn draws(&self) -> bool {
        let mut commands = self.calls.iter().take(self.finding.position).map(Call::command);
        commands.any(|it| it == Command::Vertex || it.sends_primitives() || it.draws_pixels())
    }

    /// Failures sort by this, earliest first. Of one call's, an error comes first.
    pub(super) fn order(&self) -> (usize, Symptom) {
        (self.finding.line.unwrap_or(self.finding.position.saturating_sub(1)), self.finding.symptom)
    }

    /// The failing ones of a plan's `findings`, earliest first.
    pub(super) fn all(plan: &Plan, findings: Vec<Finding>) -> Vec<Failure> {
        let with_calls = |finding| Failure {
            calls: plan.script.calls().cloned().collect(),
            absent: plan.script.absent.clone(),
            finding,
        };
        let failing = findings.into_iter().filter(|it| it.status.is_failure());
        let mut failures: Vec<Failure> = failing.map(with_calls).collect();
        failures.sort_by_key(|it| (it.finding.position > 0, it.order()));
        failures
    }
}

/// What one run of a case showed.
#[derive(Default)]
pub(crate) struct CaseRun {
    /// Earliest first.
    pub(crate) failures: Vec<Failure>,
    pub(crate) judged: usize,
    /// Why it could not be run.
    pub(crate) skip: Option<String>,
}

impl CaseRun {
    pub(crate) fn skipped(skip: Skip) -> CaseRun {
        CaseRun { skip: Some(skip.reason), ..CaseRun::default() }
    }

    pub(crate) fn of(plan: &Plan, judgement: Judgement) -> CaseRun {
        CaseRun {
            failures: Failure::all(plan, judgement.findings),
            judged: judgement.judged,
            skip: judgement.skip.map(|skip| skip.reason),
        }
    }
}

/// Runs a case up to its `last` pass, for its failures.
pub(crate) fn find_failures(
    connection: &mut dyn Connection,
    profile: &Profile,
    case: &Case,
    last: Pass,
) -> Result<CaseRun, TargetError> {
    let plan = match Plan::new(case, profile) {
        Ok(plan) => plan,
        Err(skip) => return Ok(CaseRun::skipped(skip)),
    };
    let judgement = match last {
        Pass::Stepwise => {
            judge_stepwise(&plan, &connection.replay(&[plan.stepwise()], Start::Strict)?)
        }
        Pass::Blind => judge(&plan, &connection.replay(&plan.tapes(), Start::Strict)?),
    };
    Ok(CaseRun::of(&plan, judgement))
}

pub(super) fn calls_of(script: &Script) -> Vec<Call> {
    script.lines.iter().map(|line| line.call.clone()).collect()
}
