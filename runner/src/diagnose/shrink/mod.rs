//! Cuts a failing case down to the calls that matter, and makes those as plain as they can be.

mod cut;
mod numbers;
mod plain;

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use orthodox_cases::{Call, Case, Feature};
use orthodox_oracle::Script;
use orthodox_reports::{Pass, Status};

use super::failure::{Failure, calls_of, find_failures};
use super::same_fault::Likeness;
use crate::plan::Profile;
use crate::plan::{IDENTITY, call_with_reals, reals_of};
use crate::targets::{Connection, interrupt};

pub(crate) use cut::{thin, without};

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

/// Tries smaller failures on the target. Whenever it stops, the best so far did fail there.
pub(crate) struct Shrinker<'a> {
    connection: &'a mut dyn Connection,
    profile: &'a Profile,
    best: Failure,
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
        best: Failure,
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

    pub(crate) fn best(&self) -> &Failure {
        &self.best
    }

    /// Whether the user or the loss of the target has ended the search.
    pub(crate) fn was_stopped(&self) -> bool {
        self.is_lost || interrupt::requested()
    }

    /// The best failure, with only the absent features that its calls depend on.
    pub(crate) fn finish(mut self) -> Failure {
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
        self.attempt_up_to(self.best.finding.pass, calls, likeness)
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
        let failures = self.replay(calls, last);
        self.harmless.extend(failures.is_empty().then_some(key));
        let alike = failures.into_iter().find(|it| likeness.holds(&self.best.finding, &it.finding));
        alike.map(|failure| self.best = failure).is_some()
    }

    fn replay(&mut self, calls: Vec<Call>, last: Pass) -> Vec<Failure> {
        let case = Case::of_calls(String::new(), calls, &self.best.absent);
        let run = find_failures(self.connection, self.profile, &case, last);
        self.is_lost |= run.is_err();
        let failures = run.unwrap_or_default().failures;
        self.budget.spend(failures.iter().any(|it| it.finding.status == Status::Timeout));
        failures
    }

    /// Tries other calls in the place of one.
    fn attempt_at(&mut self, at: usize, others: &[Call], likeness: Likeness) -> bool {
        let calls = &self.best.calls;
        self.attempt([&calls[..at], others, &calls[at + 1..]].concat(), likeness)
    }
}
