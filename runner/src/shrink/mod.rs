//! Cuts a failing case down to the calls that matter, and makes those as plain as they can be.

mod cut;
mod numbers;
mod plain;

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use orthodox_cases::{Call, Case, Entry, FIXED_ONE, Feature, Rule, Scalar};
use orthodox_oracle::Script;
use orthodox_reports::{Finding, Number, Pass, Status, Symptom};

use crate::judge::{Found, judge, judge_stepwise};
use crate::plan::Plan;
use crate::targets::{Connection, Profile, TargetError, interrupt};

pub(crate) use cut::{thin, without};

pub(crate) const IDENTITY: [f64; 16] =
    [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

/// What one search has spent. It is counted and not timed, so that the result can be repeated.
#[derive(Default)]
pub(crate) struct Budget {
    replays: usize,
    hangs: usize,
}

impl Budget {
    pub(crate) fn spend(&mut self, hung: bool) {
        self.replays += 1;
        self.hangs += usize::from(hung);
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.replays >= 3000 || self.hangs >= 4
    }
}

/// Rules that say where a command acted or how it was called, and so may have another's fault
/// behind them without naming it as related.
const MANNERS: [Rule; 9] = [
    Rule::ListLateState,
    Rule::ListErrors,
    Rule::DsaModes,
    Rule::DsaErrors,
    Rule::DsaGet,
    Rule::TexActive,
    Rule::TexQuery,
    Rule::ProgramCurrent,
    Rule::GetTranspose,
];

/// Some calls, and a failure that they give on a fresh context.
#[derive(Clone, Debug)]
pub(crate) struct Specimen {
    /// As the target spells them, with no Begin or list left open.
    pub(crate) calls: Vec<Call>,
    /// The features whose enums the calls take to be invalid.
    pub(crate) absent: Vec<Feature>,
    pub(crate) found: Found,
}

/// What one case came to.
#[derive(Default)]
pub(crate) struct Examined {
    /// One for each failure, earliest first. Of one call's, an error comes first.
    pub(crate) specimens: Vec<Specimen>,
    pub(crate) judged: usize,
    /// Why it could not be run.
    pub(crate) skip: Option<String>,
}

/// Runs a case up to its `last` pass, for its failures.
pub(crate) fn examine(
    connection: &mut dyn Connection,
    profile: &Profile,
    case: &Case,
    last: Pass,
) -> Result<Examined, TargetError> {
    let plan = match Plan::new(case, profile) {
        Ok(plan) => plan,
        Err(skip) => return Ok(Examined { skip: Some(skip.reason), ..Examined::default() }),
    };
    let mut judgement = match last {
        Pass::Stepwise => judge_stepwise(&plan, &connection.replay(&[&plan.stepwise])?),
        Pass::Blind => judge(&plan, &connection.replay(&plan.tapes())?),
    };
    judgement.findings.sort_by_key(|it| (it.line.unwrap_or(usize::MAX), it.finding.symptom));
    let specimen = |found| Specimen {
        calls: calls_of(&plan.script),
        absent: plan.script.absent.clone(),
        found,
    };
    let failures = judgement.findings.into_iter().filter(|it| it.finding.status.is_failure());
    Ok(Examined {
        specimens: failures.map(specimen).collect(),
        judged: judgement.judged,
        skip: judgement.skip.map(|skip| skip.reason),
    })
}

fn calls_of(script: &Script) -> Vec<Call> {
    script.lines.iter().map(|line| line.call.clone()).collect()
}

/// The name of the function that a finding follows.
pub(crate) fn function_of(finding: &Finding) -> &str {
    match finding.call.split_once('(') {
        Some(("", _)) | None => "a new context",
        Some((name, _)) => name,
    }
}

/// A call with the first of these values, where a `GLfixed` is given as the number that it means.
pub(crate) fn call_with_reals(entry: Entry, values: impl IntoIterator<Item = f64>) -> Call {
    let raw = |(scalar, value)| if scalar == Scalar::Fixed { value * FIXED_ONE } else { value };
    Call::new(entry, &entry.value_types().zip(values).map(raw).collect::<Vec<f64>>())
}

/// The inverse of [`call_with_reals`].
fn reals_of(call: &Call) -> Vec<f64> {
    let real = |(scalar, raw)| if scalar == Scalar::Fixed { raw / FIXED_ONE } else { raw };
    call.entry().value_types().zip(call.values().iter().copied()).map(real).collect()
}

/// How like the old finding a new one must be, to count as the same fault.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Likeness {
    /// The same rule and symptom.
    Same,
    /// That, and in the same function.
    SameFunction,
    /// The same, or under a more basic rule that would explain the old one.
    Underlying,
    /// Any with the same status. If part of a cut specimen fails by itself, the rest is its echo.
    Any,
}

impl Likeness {
    fn holds(self, old: &Found, new: &Found) -> bool {
        let same_function = function_of(&old.finding) == function_of(&new.finding);
        let is_placed = old.line.is_some();
        let (old, new) = (&old.finding, &new.finding);
        let same_symptom = old.symptom == new.symptom;
        let same = same_symptom && old.rule == new.rule;
        // What is wrong before any call would seem to lie behind every other finding.
        old.status == new.status
            && (old.position == 0) == (new.position == 0)
            && match self {
                Likeness::Any => true,
                Likeness::Underlying if old.symptom == Symptom::Breakdown => true,
                _ if old.symptom == Symptom::Breakdown => same_function,
                Likeness::Same => same,
                Likeness::SameFunction => same && (same_function || !is_placed),
                Likeness::Underlying if go_different_ways(old, new) => false,
                Likeness::Underlying => {
                    same || old.related.contains(&new.rule)
                        || same_symptom && MANNERS.iter().any(|rule| rule.id() == old.rule)
                }
            }
    }
}

/// Whether one matrix was due in both findings, and they have two different ones in its place.
fn go_different_ways(old: &Finding, new: &Finding) -> bool {
    let differ = |old: &[Number], new: &[Number]| {
        let scale = old.iter().fold(0.0, |largest, it| it.0.abs().max(largest));
        old.iter().zip(new).any(|(old, new)| (old.0 - new.0).abs() > 1e-3 * scale)
    };
    let numbers = old.numbers.as_ref().zip(new.numbers.as_ref());
    [old.symptom, new.symptom] == [Symptom::Matrix; 2]
        && numbers.is_some_and(|(old, new)| {
            !differ(&old.expected, &new.expected) && differ(&old.observed, &new.observed)
        })
}

/// Tries smaller specimens on the target. Whenever it stops, the best so far did fail there.
pub(crate) struct Shrinker<'a> {
    connection: &'a mut dyn Connection,
    profile: &'a Profile,
    best: Specimen,
    /// By the hash of their calls.
    tried: HashSet<((u64, Pass), Likeness)>,
    /// Those that gave no failure of any kind.
    harmless: HashSet<(u64, Pass)>,
    budget: Budget,
    is_lost: bool,
}

impl<'a> Shrinker<'a> {
    pub(crate) fn new(
        connection: &'a mut dyn Connection,
        profile: &'a Profile,
        best: Specimen,
    ) -> Shrinker<'a> {
        Shrinker {
            connection,
            profile,
            best,
            tried: HashSet::new(),
            harmless: HashSet::new(),
            budget: Budget::default(),
            is_lost: false,
        }
    }

    pub(crate) fn best(&self) -> &Specimen {
        &self.best
    }

    /// Whether the user or the loss of the target has ended the search.
    pub(crate) fn was_stopped(&self) -> bool {
        self.is_lost || interrupt::requested()
    }

    /// The best specimen, with only the absent features that its calls depend on.
    pub(crate) fn finish(mut self) -> Specimen {
        for feature in self.best.absent.clone() {
            let mut fewer = self.best.absent.clone();
            fewer.retain(|&other| other != feature);
            if self.completed(self.best.calls.clone(), &fewer).is_some() {
                self.best.absent = fewer;
            }
        }
        self.best
    }

    /// The calls as the target would get them, if it can.
    fn completed(&self, calls: Vec<Call>, absent: &[Feature]) -> Option<Vec<Call>> {
        let case = Case::of_calls(String::new(), calls, absent);
        Script::new(&case, &self.profile.capabilities).ok().as_ref().map(calls_of)
    }

    fn is_done(&self) -> bool {
        self.budget.is_spent() || self.was_stopped()
    }

    /// Takes `calls` as the best if they still show the fault.
    fn attempt(&mut self, calls: Vec<Call>, likeness: Likeness) -> bool {
        self.attempt_up_to(self.best.found.finding.pass, calls, likeness)
    }

    fn attempt_up_to(&mut self, last: Pass, calls: Vec<Call>, likeness: Likeness) -> bool {
        if self.is_done() {
            return false;
        }
        let Some(calls) = self.completed(calls, &self.best.absent) else { return false };
        let mut hasher = DefaultHasher::new();
        calls.hash(&mut hasher);
        let key = (hasher.finish(), last);
        if calls == self.best.calls
            || self.harmless.contains(&key)
            || !self.tried.insert((key, likeness))
        {
            return false;
        }
        let specimens = self.replay(calls, last);
        self.harmless.extend(specimens.is_empty().then_some(key));
        let alike = specimens.into_iter().find(|it| likeness.holds(&self.best.found, &it.found));
        alike.map(|specimen| self.best = specimen).is_some()
    }

    fn replay(&mut self, calls: Vec<Call>, last: Pass) -> Vec<Specimen> {
        let case = Case::of_calls(String::new(), calls, &self.best.absent);
        let examined = examine(self.connection, self.profile, &case, last);
        self.is_lost |= examined.is_err();
        let specimens = examined.unwrap_or_default().specimens;
        self.budget.spend(specimens.iter().any(|it| it.found.finding.status == Status::Timeout));
        specimens
    }

    /// Tries other calls in the place of one.
    fn attempt_at(&mut self, at: usize, others: &[Call], likeness: Likeness) -> bool {
        let calls = &self.best.calls;
        self.attempt([&calls[..at], others, &calls[at + 1..]].concat(), likeness)
    }
}
