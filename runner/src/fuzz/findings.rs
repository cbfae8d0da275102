//! Shrinks and titles what a campaign's programs find, while later programs run.
//!
//! Each result is taken in at a round that is fixed beforehand, so timing changes nothing.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use orthodox_cases::{Call, Case};
use orthodox_reports::{Pass, Status};

use super::campaign::Campaign;
use super::history::{History, Reduced, Signature};
use super::triggers;
use crate::diagnose::{Cure, Failure, Fault, Look, find_failures};
use crate::plan::{ObserverFault, Observers};
use crate::pool::{Pending, Pool};
use crate::targets::{Connection, TargetError};

/// A failure that need not be learnt from at once has this many rounds to be shrunk in.
const ROUNDS_TO_SHRINK: usize = 2;

/// A failure that is being shrunk.
struct Shrinking {
    rounds_left: usize,
    /// Then only programs that draw have much to learn from it.
    draws: bool,
    result: Pending<Option<Reduced>>,
}

pub(super) struct Findings<'a, 's> {
    campaign: &'s Campaign<'s>,
    pool: &'a Pool<'s>,
    /// The time that all the jobs have spent on this.
    spent: &'s Mutex<Duration>,
    report: &'a mut dyn FnMut(Failure, String),
    pub(super) history: History,
    shrinking: Vec<Shrinking>,
    titling: VecDeque<Pending<(Failure, String)>>,
}

impl<'a, 's> Findings<'a, 's> {
    pub(super) fn new(
        campaign: &'s Campaign<'s>,
        pool: &'a Pool<'s>,
        spent: &'s Mutex<Duration>,
        report: &'a mut dyn FnMut(Failure, String),
    ) -> Self {
        let (history, shrinking, titling) = Default::default();
        Findings { campaign, pool, spent, report, history, shrinking, titling }
    }

    /// Finds out what the user's known cases show on this target.
    pub(super) fn run_known_cases(&mut self) -> Result<(), TargetError> {
        let Campaign { known, profile, .. } = *self.campaign;
        let run = |case| self.start(move |it| find_failures(it, profile, case, Pass::Blind));
        let mut failures = Vec::new();
        for run in Vec::from_iter(known.cases.iter().map(run)) {
            failures.extend(run.wait()??.failures);
        }
        let mut seen = HashSet::new();
        failures.retain(|failure| {
            let entries: BTreeSet<_> = failure.calls.iter().map(Call::entry).collect();
            seen.insert((Look::of(&failure.finding), entries))
        });
        for reduced in self.shrink_all(failures) {
            reduced.wait()?.into_iter().for_each(|it| self.history.add_known(it));
        }
        Ok(())
    }

    /// Adds the faults that programs keep away from: one for each rule, and that of the initial state.
    pub(super) fn add_observer_faults(&mut self) -> Result<(), TargetError> {
        let profile = self.campaign.profile;
        let Observers { faults, setup, .. } = &profile.observers;
        let mut rules = HashSet::new();
        let is_gl = |fault: &&ObserverFault| fault.calls.iter().all(|call| !call.entry().is_hook());
        let faults =
            faults.iter().filter(is_gl).filter(|fault| rules.insert(fault.observer.rule()));
        let mut failures: Vec<Failure> = faults.map(Into::into).collect();
        if !setup.is_empty() {
            let empty = Case::of_calls(String::new(), Vec::new(), &[]);
            let run = self.start(move |it| find_failures(it, profile, &empty, Pass::Stepwise));
            failures.extend(run.wait()??.failures.into_iter().next());
        }
        for reduced in self.shrink_all(failures) {
            self.add(reduced.wait()?.map(|it| Reduced { triggers: Vec::new(), ..it }));
        }
        Ok(())
    }

    /// Takes what one round's programs found. If it `is_late`, the next round does not wait for
    /// that to be shrunk: little would be learnt, and the other jobs would stand idle.
    pub(super) fn add_round(&mut self, found: Vec<(Signature, Failure)>, is_late: bool) {
        let worth = |(signature, failure): (Signature, Failure)| {
            self.history.should_shrink(signature, failure.finding.status).then_some(failure)
        };
        // Until a hang is known, it costs each program a time-out.
        let is_slow =
            |it: &Failure| (is_late || it.draws()) && it.finding.status != Status::Timeout;
        let mut failures = Vec::from_iter(found.into_iter().filter_map(worth));
        failures.sort_by_cached_key(is_slow);
        for failure in failures {
            let rounds_left = if is_slow(&failure) { ROUNDS_TO_SHRINK } else { 0 };
            let draws = rounds_left > 0 && failure.draws();
            self.shrinking.push(Shrinking { rounds_left, draws, result: self.shrink(failure) });
        }
    }

    /// Takes in what is due before a round, and reports what has its title.
    pub(super) fn catch_up(&mut self, round_draws: bool) -> Result<(), TargetError> {
        let is_due = |it: &mut Shrinking| it.rounds_left == 0 && (round_draws || !it.draws);
        for due in Vec::from_iter(self.shrinking.extract_if(.., is_due)) {
            self.add(due.result.wait()?);
        }
        self.shrinking.iter_mut().for_each(|it| it.rounds_left = it.rounds_left.saturating_sub(1));

        while let Some(titled) = self.titling.front().and_then(Pending::poll) {
            self.titling.pop_front();
            titled.map(|(failure, title)| (self.report)(failure, title))?;
        }
        Ok(())
    }

    /// Waits for all that is left.
    pub(super) fn finish(&mut self) -> Result<(), TargetError> {
        for shrinking in std::mem::take(&mut self.shrinking) {
            self.add(shrinking.result.wait()?);
        }
        for titled in std::mem::take(&mut self.titling) {
            titled.wait().map(|(failure, title)| (self.report)(failure, title))?;
        }
        Ok(())
    }

    fn add(&mut self, reduced: Option<Reduced>) {
        let Some(mut fault) = reduced.and_then(|it| self.history.add(it)) else { return };
        let profile = self.campaign.profile;
        self.titling.push_back(self.pool.start_when_idle(self.timed(move |connection| {
            let title = fault.finish(fault.polish(connection, profile, None), profile).title;
            (fault.failure, title)
        })));
    }

    fn shrink(&self, failure: Failure) -> Pending<Option<Reduced>> {
        let (campaign, cures) = (self.campaign, self.history.cures());
        self.start(move |connection| reduce(campaign, connection, failure, &cures))
    }

    fn shrink_all(&self, failures: Vec<Failure>) -> Vec<Pending<Option<Reduced>>> {
        failures.into_iter().map(|it| self.shrink(it)).collect()
    }

    fn start<R: Send + 's>(
        &self,
        work: impl FnOnce(&mut dyn Connection) -> R + Send + 's,
    ) -> Pending<R> {
        self.pool.start(self.timed(work))
    }

    fn timed<R, W: FnOnce(&mut dyn Connection) -> R + Send + 's>(
        &self,
        work: W,
    ) -> impl FnOnce(&mut dyn Connection) -> R + Send + use<'s, R, W> {
        let spent = self.spent;
        move |connection| {
            let start = Instant::now();
            let result = work(connection);
            *spent.lock().expect("no job panics") += start.elapsed();
            result
        }
    }
}

/// `None` if one of the cures works on it.
fn reduce(
    campaign: &Campaign,
    connection: &mut dyn Connection,
    failure: Failure,
    cures: &[Cure],
) -> Option<Reduced> {
    let Campaign { known, profile, .. } = *campaign;
    if let Some(fault) = Fault::of_observer(&failure.finding, profile) {
        let is_covered = known.covers(&fault.failure.finding);
        return Some(Reduced { fault, is_covered, triggers: Vec::new() });
    }
    let (fault, cut) = Fault::find_uncured(connection, profile, failure, None, cures)?;
    let triggers = triggers::to_avoid(&fault, &cut, &profile.capabilities);
    let is_covered = known.covers(&cut.finding) || known.covers(&fault.failure.finding);
    Some(Reduced { fault, is_covered, triggers })
}
