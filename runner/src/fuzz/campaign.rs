//! Runs programs in rounds.
//!
//! A round's programs depend only on the seed and on what earlier rounds found, and its results
//! are taken in order. So the number of jobs changes nothing.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use orthodox_reports::Status;

use super::findings::Findings;
use super::history::Signature;
use super::known::Known;
use super::schedule::Schedule;
use super::{trial, triggers};
use crate::diagnose::{CaseRun, Cure, Failure, Look};
use crate::generate::{EARLY_CALLS, Part, Program, Repertoire, Triggers};
use crate::plan::{Plan, Profile};
use crate::pool::Pool;
use crate::targets::{Connection, Remembering, Target, TargetError, interrupt};

/// After this many programs in a row have hung, the rest would only cost a time-out each.
const MOST_HANGS: u64 = 8;

/// What to fuzz, and for how long.
pub(crate) struct Campaign<'a> {
    pub(crate) target: &'a dyn Target,
    pub(crate) profile: &'a Profile,
    pub(crate) known: &'a Known,
    pub(crate) seed: u64,
    pub(crate) calls: u64,
    pub(crate) deadline: Option<Instant>,
    pub(crate) jobs: usize,
    /// Hears the number of calls in each program that has been tried.
    pub(crate) progress: &'a (dyn Fn(u64) + Sync),
}

/// How much a campaign has done.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) calls: u64,
    pub(crate) judged: u64,
    /// The time that a job spent on findings, on average, and not on new programs.
    pub(crate) shrinking: Duration,
    /// How many distinct faults were met that the user had set aside.
    pub(crate) set_aside: usize,
    /// How many programs in a row have hung.
    hangs: u64,
    /// How the target was lost on the way.
    pub(crate) lost: Option<TargetError>,
}

impl Tally {
    pub(crate) fn always_hangs(&self) -> bool {
        self.hangs >= MOST_HANGS
    }
}

/// What one program showed.
struct Tried {
    calls: u64,
    judged: u64,
    candidates: Vec<(Signature, Failure)>,
}

impl Campaign<'_> {
    /// Tells `report` of each new fault, with its title, soon after it is shrunk.
    pub(crate) fn run(&self, report: &mut dyn FnMut(Failure, String)) -> Tally {
        let (repertoire, target) = (Repertoire::new(self.profile), Remembering::new(self.target));
        let (mut tally, shrinking) = (Tally::default(), Mutex::default());
        let ended = std::thread::scope(|scope| {
            let pool = Pool::new(scope, &target, self.jobs);
            let mut findings = Findings::new(self, &pool, &shrinking, report);
            let ended = self.rounds(&pool, &repertoire, &mut findings, &mut tally);
            let finished = findings.finish();
            tally.set_aside = findings.history.set_aside;
            ended.and(finished)
        });
        let shrinking = shrinking.into_inner().expect("no job panics") / self.jobs as u32;
        Tally { shrinking, lost: ended.err().filter(|_| !interrupt::requested()), ..tally }
    }

    fn is_over(&self) -> bool {
        interrupt::requested() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn rounds<'s>(
        &'s self,
        pool: &Pool<'s>,
        repertoire: &'s Repertoire,
        findings: &mut Findings,
        tally: &mut Tally,
    ) -> Result<(), TargetError> {
        if repertoire.stacks.is_empty() {
            return Err(TargetError("the target cannot report any of its matrices".into()));
        }
        findings.run_known_cases()?;
        findings.add_observer_faults()?;

        let glances = self.profile.description.access.can_glance && self.profile.can_glance();
        let (mut schedule, mut drawing) = (Schedule::new(self.calls, glances), Vec::new());
        loop {
            let mut round = schedule.next_round().filter(|_| !self.is_over()).unwrap_or_default();
            if round.is_empty() && drawing.is_empty() {
                return Ok(());
            }
            findings.catch_up(round.iter().any(Part::draws))?;
            let before = (tally.calls, tally.judged);
            let known = Arc::new((findings.history.triggers.clone(), findings.history.cures()));
            // Short programs come last, so that the jobs end together. Scenes have a round longer.
            round.sort_by_key(|part| Reverse(part.slowness()));
            let mut due = std::mem::take(&mut drawing);
            for part in round {
                let known = known.clone();
                let tried = pool.start(move |connection| match self.is_over() {
                    true => Ok(None),
                    false => self.try_program(connection, repertoire, &known, part).map(Some),
                });
                if part.has_scenes { &mut drawing } else { &mut due }.push((part.index, tried));
            }
            due.sort_by_key(|it| it.0);
            let results = due.into_iter().map(|it| it.1.wait()).collect::<Result<Vec<_>, _>>()?;

            let (mut candidates, mut lost) = (Vec::new(), Ok(()));
            for result in results.into_iter().filter_map(Result::transpose) {
                let Ok(tried) = result.map_err(|error| lost = Err(error)) else { continue };
                tally.calls += tried.calls;
                tally.judged += tried.judged;
                let hung = |(_, it): &(Signature, Failure)| it.finding.status == Status::Timeout;
                tally.hangs = if tried.candidates.iter().any(hung) { tally.hangs + 1 } else { 0 };
                candidates.extend(tried.candidates);
            }
            schedule.hear(tally.calls - before.0, tally.judged - before.1);
            // After the first programs, most findings are of faults that are known.
            findings.add_round(candidates, tally.calls >= EARLY_CALLS);
            lost?;
            if tally.always_hangs() {
                return Ok(());
            }
        }
    }

    fn try_program(
        &self,
        connection: &mut dyn Connection,
        repertoire: &Repertoire,
        (triggers, cures): &(Triggers, Vec<Cure>),
        part: Part,
    ) -> Result<Tried, TargetError> {
        let Program { script, avoids_known_faults } =
            Program::new(repertoire, triggers, self.seed, part);
        let length =
            script.as_ref().map_or(part.length, |it| part.length.min(it.lines.len())) as u64;
        let mut run = match script.ok().and_then(|it| Plan::of_program(it, self.profile).ok()) {
            Some(plan) => trial::run(connection, &plan, part)?,
            None => CaseRun::default(),
        };
        run.failures
            .retain(|it| !cures.iter().any(|cure| cure.works_on(it, connection, self.profile)));
        (self.progress)(length);
        let kinds = triggers::of_program(&run.failures, repertoire.target);
        let candidate = |failure: Failure| {
            let (cause, line) = (failure.finding.cause, failure.finding.line);
            let trigger = line.map(|line| kinds[line]);
            (
                Signature { look: Look::of(&failure.finding), cause, trigger, avoids_known_faults },
                failure,
            )
        };
        Ok(Tried {
            calls: length,
            judged: length.min(run.judged as u64),
            candidates: run.failures.into_iter().map(candidate).collect(),
        })
    }
}
