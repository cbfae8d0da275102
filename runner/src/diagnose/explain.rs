//! Explains each failing case by a fault.
//!
//! A case's first failure is shrunk, unless one just like it has been. Then the case is run again
//! with that fault avoided, and what still fails is explained in the same way. The work goes in
//! batches of a fixed size, so that the result does not depend on the number of jobs.

use std::collections::HashSet;
use std::hash::Hash;
use std::time::Instant;

use orthodox_cases::{Call, Case, Stack};
use orthodox_reports::{Pass, Status};

use super::avoid::Trigger;
use super::catalogue::Catalogue;
use super::examine::Blame;
use super::failure::{Failure, find_failures};
use super::fault::Fault;
use super::foresee::apparent_key;
use super::shrink::{Shrinker, is_past};
use super::signature::Signature;
use crate::judge::{Finding, trial_result};
use crate::plan::{Plan, Profile};
use crate::pool::Pool;
use crate::targets::{Cheaply, Connection, TargetError};

/// A case is run again with at most this many faults avoided.
const MOST_AVOIDED: usize = 8;
/// What one batch finds may spare the next some work.
const SHRUNK_AT_ONCE: usize = 8;
const RERUN_AT_ONCE: usize = 128;

/// A case that failed in a run.
pub(crate) struct FailedCase<'a> {
    pub(crate) case: &'a Case,
    pub(crate) findings: Vec<Finding>,
}

/// A failure that is not yet fully explained.
struct Open<'a> {
    case: &'a Case,
    failure: Failure,
    signature: Signature,
    stack: Option<Stack>,
    /// How many more times its case may be run again. With none, a precedent is explanation enough.
    reruns: usize,
    /// The fault that it was shrunk to. What is left to learn is whether that hides another.
    fault: Option<usize>,
    /// The faults whose avoidance did not cure it, each with the number of triggers known then.
    tried: HashSet<(usize, usize)>,
    is_settled: bool,
}

struct Explainer<'p, 's> {
    pool: &'p Pool<'s>,
    profile: &'s Profile,
    deadline: Option<Instant>,
    catalogue: Catalogue,
    found: &'p mut dyn FnMut(&Fault),
    open: Vec<Open<'s>>,
}

/// The faults behind `failed`. Cases that the time did not suffice for are in none of them.
/// `progress` hears how many failures are explained, and of how many. `found` hears of each fault
/// as it is first shown, though a better showing may follow.
pub(crate) fn explain<'s>(
    pool: &Pool<'s>,
    profile: &'s Profile,
    failed: Vec<FailedCase<'s>>,
    deadline: Option<Instant>,
    progress: &dyn Fn(usize, usize),
    found: &mut dyn FnMut(&Fault),
) -> Result<Vec<Fault>, TargetError> {
    let (catalogue, open) = Default::default();
    let mut explainer = Explainer { pool, profile, deadline, catalogue, found, open };
    for FailedCase { case, findings } in failed {
        // Avoiding the first fault may take out a call that a later one needs, so those count too.
        for (at, failure) in failures_of(case, findings, profile).into_iter().enumerate() {
            explainer.add(case, failure, if at == 0 { MOST_AVOIDED } else { 0 });
        }
    }
    // Short cases are soon shrunk, and each step with a hang costs a time-out.
    explainer.open.sort_by_key(|it| {
        (it.failure.finding.status == Status::Timeout, it.reruns == 0, it.failure.calls.len())
    });
    let (mut looks, mut done) = (HashSet::new(), 0);
    while !explainer.open.is_empty() && !is_past(deadline) {
        // What looks new goes first, so that a short budget finds the most faults.
        let unknown = explainer.unshrunk(|it| !explainer.has_candidates(it));
        let mut batch =
            explainer.one_of_each(&unknown, &mut looks, |it| it.signature.look.in_any_function());
        if batch.is_empty() {
            batch = explainer
                .one_of_each(&unknown, &mut HashSet::new(), |it| (it.signature.clone(), it.stack));
        }
        if batch.is_empty() && !explainer.run_again()? {
            let all = explainer.unshrunk(|_| true);
            batch = explainer.one_of_each(&all, &mut HashSet::new(), |it| it.signature.clone());
        }
        explainer.identify(batch)?;
        explainer.settle_by_precedent(|it| it.reruns == 0);
        done += explainer.open.extract_if(.., |it| it.is_settled).count();
        progress(done, done + explainer.open.len());
    }
    // With no time left: the same call went wrong in the same way as one that was shrunk.
    explainer.settle_by_precedent(|it| !it.signature.may_be_late());
    Ok(explainer.catalogue.into_faults())
}

fn failures_of(case: &Case, findings: Vec<Finding>, profile: &Profile) -> Vec<Failure> {
    let mut failures =
        Plan::new(case, profile).map_or(Vec::new(), |plan| Failure::all(&plan, findings));
    if failures.is_empty() {
        failures.extend(trial_result(case, profile).map(Failure::from));
    }
    failures
}

/// A cheap replay is enough to tell that there are none.
fn confirmed_failures(
    connection: &mut dyn Connection,
    profile: &Profile,
    case: &Case,
) -> Option<Vec<Failure>> {
    let cheap = find_failures(&mut Cheaply(connection), profile, case, Pass::Blind).ok()?.failures;
    match cheap.is_empty() || !profile.description.access.reloads {
        true => Some(cheap),
        false => Some(find_failures(connection, profile, case, Pass::Blind).ok()?.failures),
    }
}

/// A failure's fault, and the calls that set it off there. `None` if the search was cut short.
fn examine(
    connection: &mut dyn Connection,
    profile: &Profile,
    failure: Failure,
    deadline: Option<Instant>,
) -> Option<(Fault, Vec<Trigger>)> {
    if let Some(fault) = Fault::of_observer(&failure.finding, profile) {
        return Some((fault, Vec::new()));
    }
    let (fault, cut) =
        Some(Fault::find(connection, profile, failure, deadline)).filter(|it| it.0.is_finished)?;
    let triggers = fault.triggers_in(&cut, profile);
    Some((fault, triggers))
}

impl<'s> Explainer<'_, 's> {
    fn add(&mut self, case: &'s Case, failure: Failure, reruns: usize) {
        let (signature, stack) = Signature::of(&failure, self.profile);
        // The trials before the cases have isolated these, and no call sets them off.
        let is_isolated = failure.finding.position == 0
            || Blame::of_observer(&failure.finding, self.profile).is_some();
        let reruns = if is_isolated { 0 } else { reruns };
        let (fault, tried, is_settled) = Default::default();
        self.open.push(Open { case, failure, signature, stack, reruns, fault, tried, is_settled });
    }

    /// The faults that may be behind a failure, likeliest first.
    fn candidates(&self, open: &Open) -> Vec<usize> {
        if let Some(fault) = open.fault {
            return vec![fault];
        }
        let may_be_late = open.signature.may_be_late() && open.reruns > 0;
        let harmless = self.catalogue.harmless_to_avoid().filter(|_| may_be_late);
        self.catalogue.precedents(&open.signature, open.stack).chain(harmless).collect()
    }

    fn has_candidates(&self, open: &Open) -> bool {
        !self.candidates(open).is_empty()
    }

    fn unshrunk(&self, is_wanted: impl Fn(&Open) -> bool) -> Vec<usize> {
        let fits = |open: &Open| !open.is_settled && open.fault.is_none() && is_wanted(open);
        (0..self.open.len()).filter(|&at| fits(&self.open[at])).collect()
    }

    fn one_of_each<K: Eq + Hash>(
        &self,
        among: &[usize],
        seen: &mut HashSet<K>,
        kind: impl Fn(&Open) -> K,
    ) -> Vec<usize> {
        let first = among.iter().copied().filter(|&at| seen.insert(kind(&self.open[at])));
        first.take(SHRUNK_AT_ONCE).collect()
    }

    fn settle_by_precedent(&mut self, is_enough: impl Fn(&Open) -> bool) {
        for open in self.open.iter_mut().filter(|open| !open.is_settled && is_enough(open)) {
            let precedent = self.catalogue.precedents(&open.signature, open.stack).next();
            if let Some(fault) = open.fault.or(precedent) {
                self.catalogue.count_case(fault, &open.case.id);
                open.is_settled = true;
            }
        }
    }

    /// Finds the fault of each failure: by its key where that can be foreseen and is known, and
    /// else by shrinking. Of those with one key, the first is shrunk before the others are looked up.
    fn identify(&mut self, batch: Vec<usize>) -> Result<(), TargetError> {
        let (profile, deadline) = (self.profile, self.deadline);
        let failure = |&at: &usize| {
            let failure = &self.open[at].failure;
            apparent_key(failure).map(|_| failure.clone())
        };
        let keys = self.pool.map(batch.iter().map(failure), move |connection, failure| {
            let mut shrinker = Shrinker::new(connection, profile, failure?).until(deadline);
            Some((shrinker.foresee()?, shrinker.finish()))
        })?;
        let (mut seen, mut first, mut later) = (HashSet::new(), Vec::new(), Vec::new());
        for (at, foreseen) in batch.into_iter().zip(keys) {
            match foreseen {
                Some((key, cut)) if self.catalogue.with_key(key).is_some() || !seen.insert(key) => {
                    later.push((at, key, cut))
                }
                _ => first.push(at),
            }
        }
        self.shrink(first)?;
        let mut unknown = Vec::new();
        for (at, key, cut) in later {
            match self.catalogue.with_key(key) {
                Some(known) => self.tie(at, (known.clone(), known.triggers_in(&cut, profile))),
                None => unknown.push(at),
            }
        }
        self.shrink(unknown)
    }

    fn tie(&mut self, at: usize, found: (Fault, Vec<Trigger>)) {
        let open = &mut self.open[at];
        let fault = self.catalogue.add(found, open.signature.clone(), open.stack);
        self.catalogue.count_case(fault, &open.case.id);
        (open.fault, open.tried) = (Some(fault), HashSet::new());
    }

    fn shrink(&mut self, batch: Vec<usize>) -> Result<(), TargetError> {
        let (profile, deadline) = (self.profile, self.deadline);
        let failures = batch.iter().map(|&at| self.open[at].failure.clone());
        let found = self.pool.map_slow_first(failures, Failure::draws, move |connection, it| {
            examine(connection, profile, it, deadline)
        })?;
        for (at, found) in batch.into_iter().zip(found) {
            let open = &mut self.open[at];
            let Some((mut fault, triggers)) = found else {
                open.is_settled = !is_past(deadline);
                continue;
            };
            fault.example.clone_from(&open.case.id);
            if !self.catalogue.has(&fault) {
                (self.found)(&fault);
            }
            self.tie(at, (fault, triggers));
        }
        Ok(())
    }

    /// The next fault to avoid in a failure's case, and the calls that do so.
    fn next_trial(&mut self, at: usize) -> Option<(usize, Vec<Call>)> {
        let candidates = self.candidates(&self.open[at]);
        let open = &mut self.open[at];
        let trial = candidates.into_iter().find_map(|fault| {
            let workaround = self.catalogue.workaround(fault);
            let is_new = open.tried.insert((fault, workaround.triggers.len()));
            let calls = is_new.then(|| workaround.apply(&open.failure, self.profile))?;
            (calls != open.failure.calls).then_some((fault, calls))
        });
        open.is_settled |= open.fault.is_some() && trial.is_none();
        trial
    }

    /// Runs some cases again, each with a fault avoided. False if there was none to run.
    fn run_again(&mut self) -> Result<bool, TargetError> {
        let trials = (0..self.open.len()).filter_map(|at| Some((at, self.next_trial(at)?)));
        let trials: Vec<_> = trials.take(RERUN_AT_ONCE).collect();
        let (profile, deadline) = (self.profile, self.deadline);
        let case = |(at, (_, calls)): &(usize, (usize, Vec<Call>))| {
            (!calls.is_empty()).then(|| {
                Case::of_calls(String::new(), calls.clone(), &self.open[*at].failure.absent)
            })
        };
        let rests = self.pool.map(trials.iter().map(case), move |connection, case| match case {
            _ if is_past(deadline) => None,
            Some(case) => confirmed_failures(connection, profile, &case),
            None => Some(Vec::new()),
        })?;
        for (&(at, (fault, _)), rest) in trials.iter().zip(rests) {
            rest.into_iter().for_each(|rest| self.weigh(at, fault, rest));
        }
        Ok(!trials.is_empty())
    }

    /// Settles a failure if avoiding `fault` cured it. `rest` is what its case then still showed.
    fn weigh(&mut self, at: usize, fault: usize, mut rest: Vec<Failure>) {
        let (open, count) = (&mut self.open[at], rest.len());
        // Other special arguments of the same command may fail too, and get their own turn.
        let is_special = self.catalogue.workaround(fault).is_special;
        rest.retain(|it| {
            is_special && it.finding.call != open.failure.finding.call
                || Signature::of(it, self.profile).0 != open.signature
        });
        let is_cured = match self.catalogue.workaround(fault).keeps_meaning() {
            true => count == 0,
            false => rest.len() == count,
        };
        // Shrinking ties a failure to its fault, also where the workaround does not cure it.
        if is_cured || open.fault.is_some() {
            open.is_settled = true;
            let (case, reruns) = (open.case, open.reruns.saturating_sub(1));
            self.catalogue.count_case(fault, &case.id);
            rest.into_iter().take(1).for_each(|next| self.add(case, next, reruns));
        }
    }
}
