//! Cuts a failing case down to the calls that matter, and makes those as plain as they can be.

mod bystanders;
mod coarse;
mod cut;
mod earlier;
mod ending;
mod family;
mod frames;
mod hopeless;
mod initial;
mod lists;
mod numbers;
mod plain;
mod rehearsal;
mod stacks;
mod thin;
mod undo;

use std::collections::{HashMap, HashSet};
use std::time::Instant;

use orthodox_cases::{Call, Case, Feature};
use orthodox_oracle::Script;
use orthodox_reports::{Pass, Status};

use super::failure::{CaseRun, Failure, calls_of, find_failures};
use super::likeness::Change;
use super::steps::{Step, steps};
use crate::plan::{IDENTITY, Plan, Profile, call_with_reals, reals_of};
use crate::replay::Reply;
use crate::targets::{Connection, Start, interrupt};

pub(super) use earlier::has_list;
pub(super) use plain::entries;
#[cfg(test)]
pub(crate) use rehearsal::Rehearsal;
pub(crate) use thin::{thin, without};

/// What one search has spent. It is counted and not timed, so that the result can be repeated.
#[derive(Default)]
struct Budget {
    replays: usize,
    /// In all the replays of this stage of the search. A long one must leave time for the next.
    calls: usize,
    hangs: usize,
}

impl Budget {
    fn spend(&mut self, calls: usize, hung: bool) {
        self.replays += 1;
        self.calls += calls;
        self.hangs += usize::from(hung);
    }

    fn is_spent(&self) -> bool {
        self.replays >= 3000 || self.calls >= 400_000 || self.hangs >= 4
    }
}

/// Whether the clock or the user says to stop.
pub(super) fn is_past(deadline: Option<Instant>) -> bool {
    interrupt::requested() || deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// Tries smaller failures on the target. Whenever it stops, the best so far did fail there.
pub(crate) struct Shrinker<'a> {
    connection: &'a mut dyn Connection,
    pub(super) profile: &'a Profile,
    best: Failure,
    /// What some calls gave, up to a pass. Long ones are not kept, as they are seldom tried twice.
    tried: HashMap<(Vec<Call>, Pass), Vec<Failure>>,
    endings: HashMap<Vec<Call>, Vec<Reply>>,
    /// The calls that have been the best. Two rewrites could otherwise undo each other for ever.
    left: HashSet<Vec<Call>>,
    budget: Budget,
    deadline: Option<Instant>,
    is_lost: bool,
}

/// The most calls whose result is remembered.
const REMEMBERED_LENGTH: usize = 64;
/// A failure that needs more calls than this is one of counts.
pub(super) const LONG: usize = 128;
/// In such a failure, a call that is made more often than this is only there to be counted.
const MOST_REPEATS: usize = 16;

impl<'a> Shrinker<'a> {
    pub(crate) fn new(
        connection: &'a mut dyn Connection,
        profile: &'a Profile,
        best: Failure,
    ) -> Shrinker<'a> {
        let (tried, endings, left, budget) = Default::default();
        Shrinker {
            connection,
            profile,
            best,
            tried,
            endings,
            left,
            budget,
            deadline: None,
            is_lost: false,
        }
    }

    pub(super) fn until(self, deadline: Option<Instant>) -> Shrinker<'a> {
        Shrinker { deadline, ..self }
    }

    pub(crate) fn best(&self) -> &Failure {
        &self.best
    }

    pub(super) fn steps(&self) -> Vec<Step> {
        steps(&self.best.calls, &self.profile.capabilities, &self.best.absent)
    }

    /// Whether the user, the clock or the loss of the target has ended the search.
    pub(crate) fn was_stopped(&self) -> bool {
        self.is_lost || is_past(self.deadline)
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

    pub(super) fn start_stage(&mut self) {
        self.budget.calls = 0;
    }

    /// The places of the calls that are worth a try each: all, unless most are repeats.
    fn rare_places(&self) -> Vec<usize> {
        let mut counts = foldhash::HashMap::<&Call, usize>::default();
        self.best.calls.iter().for_each(|call| *counts.entry(call).or_default() += 1);
        let is_rare = |&at: &usize| {
            self.best.calls.len() <= LONG || counts[&self.best.calls[at]] <= MOST_REPEATS
        };
        (0..self.best.calls.len()).filter(is_rare).collect()
    }

    fn is_done(&self) -> bool {
        self.budget.is_spent() || self.was_stopped()
    }

    /// Takes `calls` as the best if they still show the fault.
    fn attempt(&mut self, calls: Vec<Call>, change: Change) -> bool {
        self.attempt_up_to(self.best.finding.pass, calls, change)
    }

    fn attempt_up_to(&mut self, last: Pass, calls: Vec<Call>, change: Change) -> bool {
        let failure = self.alike(last, calls, change).filter(|it| it.calls != self.best.calls);
        failure.is_some_and(|failure| self.advance_to(failure))
    }

    /// Takes a failure as the best, unless it has been that.
    fn advance_to(&mut self, failure: Failure) -> bool {
        let is_new = !self.left.contains(&failure.calls);
        if is_new {
            self.left.insert(std::mem::replace(&mut self.best, failure).calls);
        }
        is_new
    }

    /// Tries other calls in the place of one.
    fn attempt_at(&mut self, at: usize, others: &[Call], change: Change) -> bool {
        self.attempt(self.replacing(at, others), change)
    }

    pub(super) fn replacing(&self, at: usize, others: &[Call]) -> Vec<Call> {
        let others =
            Vec::from_iter(others.iter().map(|it| it.clone().beside(&self.best.calls[at])));
        [&self.best.calls[..at], &others, &self.best.calls[at + 1..]].concat()
    }

    /// The failure of `calls` that is like the best one.
    pub(super) fn alike(
        &mut self,
        last: Pass,
        calls: Vec<Call>,
        change: Change,
    ) -> Option<Failure> {
        if !change.may_keep(&self.best, &calls) || self.is_hopeless(&calls, change) {
            return None;
        }
        let failures = self.replay(calls, last)?;
        let failure = failures.into_iter().find(|it| change.keeps(&self.best, it))?;
        // A call that becomes illegal, or a value that is no longer set, may meet another fault.
        let illegal = |it: &Failure| {
            let steps = steps(&it.calls, &self.profile.capabilities, &it.absent);
            steps.iter().filter(|step| step.error.is_some()).count()
        };
        let is_as_legal = change == Change::Respelt || illegal(&failure) <= illegal(&self.best);
        if self.reads_more_unmodelled(&failure.calls) {
            return None;
        }
        let was_set =
            |shrinker: &mut Self| shrinker.ignores_initial_values(&shrinker.best.calls.clone());
        let is_as_set = |shrinker: &mut Self| {
            failure.calls.len() > LONG
                || initial::set_alike(&failure.calls, &shrinker.best.calls)
                || shrinker.ignores_initial_values(&failure.calls)
                || !was_set(shrinker)
        };
        (is_as_legal && is_as_set(self)).then_some(failure)
    }

    /// All that the target gives back for some calls, when its state is read only at their end.
    pub(super) fn ending(&mut self, calls: Vec<Call>) -> Option<Vec<Reply>> {
        if let Some(replies) = self.endings.get(&calls) {
            return Some(replies.clone());
        }
        let case = Case::of_calls(String::new(), calls.clone(), &self.best.absent);
        let plan = Plan::new(&case, self.profile).ok().filter(|_| !self.is_done())?;
        let transcripts = self.connection.replay(&[&plan.blind], Start::Strict);
        self.is_lost |= transcripts.is_err();
        let transcript = transcripts.ok()?.pop()?;
        self.budget.spend(
            plan.script.lines.len(),
            transcript
                .interruption
                .as_ref()
                .is_some_and(|it| it.breakdown == crate::replay::Breakdown::Timeout),
        );
        if calls.len() <= REMEMBERED_LENGTH {
            self.endings.insert(calls, transcript.replies.clone());
        }
        Some(transcript.replies)
    }

    fn end_alike(&mut self, first: Vec<Call>, second: Vec<Call>) -> bool {
        self.ending(first).is_some_and(|first| Some(first) == self.ending(second))
    }

    pub(super) fn adopt(&mut self, failure: Failure) {
        self.left.clear();
        self.best = failure;
    }

    /// The failures of some calls. `None` if they cannot be run, or the search is over.
    pub(super) fn replay(&mut self, calls: Vec<Call>, last: Pass) -> Option<Vec<Failure>> {
        if self.is_done() && calls.len() > LONG {
            return None;
        }
        let key = (self.completed(calls, &self.best.absent)?, last);
        if key.0 == self.best.calls && self.best.finding.status == Status::Timeout {
            return Some(vec![self.best.clone()]);
        }
        if let Some(failures) = self.tried.get(&key) {
            return Some(failures.clone());
        }
        let failures = self.replay_with(self.profile, key.0.clone(), last)?.failures;
        if key.0.len() <= REMEMBERED_LENGTH {
            self.tried.insert(key, failures.clone());
        }
        Some(failures)
    }

    /// As that, with another way of observing the target.
    pub(super) fn replay_with(
        &mut self,
        profile: &Profile,
        calls: Vec<Call>,
        last: Pass,
    ) -> Option<CaseRun> {
        if self.is_done() {
            return None;
        }
        let length = calls.len();
        let case = Case::of_calls(String::new(), calls, &self.best.absent);
        let run = find_failures(self.connection, profile, &case, last);
        self.is_lost |= run.is_err();
        let run = run.ok()?;
        self.budget
            .spend(length, run.failures.iter().any(|it| it.finding.status == Status::Timeout));
        (run.skip.is_none() || !run.failures.is_empty()).then_some(run)
    }
}
