//! Runs programs in rounds, and between rounds shrinks what they found.
//!
//! A round's programs depend only on the seed and on what earlier rounds found, and its results
//! are taken in order. So the number of jobs changes nothing.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;
use std::time::{Duration, Instant};

use orthodox_cases::{Call, Case};
use orthodox_reports::{Cause, Pass, Status};

use super::known::Known;
use super::triggers;
use crate::diagnose::{Failure, Fault, Look, find_failures, find_failures_sparsely};
use crate::generate::{Program, Repertoire, Trigger, Triggers};
use crate::plan::{ObserverFault, Observers, Profile};
use crate::pool::Pool;
use crate::targets::{Connection, Target, TargetError, interrupt};

/// Calls in each of the first programs, which are short since a fault may end their judging.
const FIRST_LENGTH: u64 = 2000;
const FIRST_PROGRAMS: u64 = 128;
/// Calls in a later program: enough that making its two contexts is a small part of the cost.
const LENGTH: u64 = 8000;
/// Rounds start small, so that common faults are known early, and grow to this many programs.
const LARGEST_ROUND: u64 = 64;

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
    /// The time spent on findings, and not on new programs.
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

/// What can be told of a finding without shrinking it.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    look: Look,
    cause: Option<Cause>,
    trigger: Option<Trigger>,
    /// Whether its program left out every known trigger.
    avoids_known_faults: bool,
}

/// What one program showed.
struct Tried {
    calls: u64,
    judged: u64,
    candidates: Vec<(Signature, Failure)>,
}

/// A finding with its calls cut down, and in its plainest form.
struct Reduced {
    fault: Fault,
    /// Whether the user has set it aside, as it was before it was made plain or as it is now.
    is_covered: bool,
    triggers: Vec<Trigger>,
}

/// What earlier rounds have shown.
#[derive(Default)]
struct History {
    triggers: Triggers,
    counts: HashMap<Signature, u64>,
    kinds: HashSet<Look>,
    /// The faults that the user's known cases show.
    known_faults: Vec<Fault>,
    met_faults: Vec<Fault>,
}

impl History {
    /// Whether to shrink a finding. Two faults can have the same signature, so its 1st, 8th, 64th
    /// finding and so on are all shrunk.
    fn should_shrink(&mut self, signature: Signature, status: Status) -> bool {
        // In a program that sets off known faults, only a new kind of finding is worth shrinking.
        if !self.kinds.insert(signature.look.in_any_function()) && !signature.avoids_known_faults {
            return false;
        }
        let count = self.counts.entry(signature).or_default();
        *count += 1;
        *count == 1 || status != Status::Timeout && 8u64.pow(count.ilog(8)) == *count
    }

    fn learn(&mut self, reduced: &Reduced) {
        let finding = &reduced.fault.failure.finding;
        self.kinds.insert(Look::of(finding).in_any_function());
        let hangs = finding.status == Status::Timeout;
        reduced.triggers.iter().for_each(|&trigger| self.triggers.learn(trigger, hangs));
    }
}

impl Campaign<'_> {
    /// Tells `report` of each new fault, with its title, as soon as it is shrunk.
    pub(crate) fn run(&self, report: &mut dyn FnMut(Failure, String)) -> Tally {
        let repertoire = Repertoire::new(self.profile);
        let mut tally = Tally::default();
        let ended = std::thread::scope(|scope| {
            let pool = Pool::new(scope, self.target, self.jobs);
            self.rounds(&pool, &repertoire, &mut tally, report)
        });
        Tally { lost: ended.err().filter(|_| !interrupt::requested()), ..tally }
    }

    fn is_over(&self) -> bool {
        interrupt::requested() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn rounds<'s>(
        &'s self,
        pool: &Pool<'s>,
        repertoire: &'s Repertoire,
        tally: &mut Tally,
        report: &mut dyn FnMut(Failure, String),
    ) -> Result<(), TargetError> {
        if repertoire.stacks.is_empty() {
            return Err(TargetError("the target cannot report any of its matrices".into()));
        }
        let start = Instant::now();
        let mut history = self.run_known_cases(pool)?;
        let of_observers =
            pool.map(self.observer_faults(), |connection, fault| self.confirm(connection, fault))?;
        let of_observers = of_observers
            .into_iter()
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .flatten()
            .collect();
        self.report(pool, self.keep_new(of_observers, &mut history, tally), report)?;
        tally.shrinking = start.elapsed();
        for round in rounds(programs_for(self.calls)).take_while(|_| !self.is_over()) {
            let triggers = history.triggers.clone();
            let results = pool.map(round, move |connection, index| match self.is_over() {
                true => Ok(None),
                false => self.try_program(connection, repertoire, &triggers, index).map(Some),
            })?;
            let (mut candidates, mut lost) = (Vec::new(), Ok(()));
            for result in results.into_iter().filter_map(Result::transpose) {
                let Ok(tried) = result.map_err(|error| lost = Err(error)) else { continue };
                tally.calls += tried.calls;
                tally.judged += tried.judged;
                let hung = |(_, it): &(Signature, Failure)| it.finding.status == Status::Timeout;
                tally.hangs = if tried.candidates.iter().any(hung) { tally.hangs + 1 } else { 0 };
                candidates.extend(tried.candidates.into_iter().filter_map(
                    |(signature, failure)| {
                        history.should_shrink(signature, failure.finding.status).then_some(failure)
                    },
                ));
            }
            let start = Instant::now();
            let reduced = pool.map(candidates, |connection, it| self.reduce(connection, it))?;
            let new = self.keep_new(reduced, &mut history, tally);
            self.report(pool, new, report)?;
            tally.shrinking += start.elapsed();
            lost?;
            if tally.always_hangs() {
                break;
            }
        }
        Ok(())
    }

    fn report<'s>(
        &'s self,
        pool: &Pool<'s>,
        faults: Vec<Fault>,
        report: &mut dyn FnMut(Failure, String),
    ) -> Result<(), TargetError> {
        let finish = |connection: &mut dyn Connection, mut fault: Fault| {
            let title = fault.finish(connection, self.profile, None).title;
            (fault.failure, title)
        };
        pool.map(faults, finish)?.into_iter().for_each(|(failure, title)| report(failure, title));
        Ok(())
    }

    /// The faults that programs keep away from: one for each rule, and `None` for the initial state.
    fn observer_faults(&self) -> Vec<Option<&ObserverFault>> {
        let Observers { faults, setup, .. } = &self.profile.observers;
        let mut rules = HashSet::new();
        let is_gl = |fault: &&ObserverFault| fault.calls.iter().all(|call| !call.entry().is_hook());
        let faults =
            faults.iter().filter(is_gl).filter(|fault| rules.insert(fault.observer.rule()));
        faults.map(Some).chain((!setup.is_empty()).then_some(None)).collect()
    }

    /// The fault that a trial found, or else that of the initial state.
    fn confirm(
        &self,
        connection: &mut dyn Connection,
        fault: Option<&ObserverFault>,
    ) -> Result<Option<Reduced>, TargetError> {
        let empty = Case::of_calls(String::new(), Vec::new(), &[]);
        let failure = match fault {
            Some(fault) => Some(fault.into()),
            None => {
                let run = find_failures(connection, self.profile, &empty, Pass::Stepwise)?;
                run.failures.into_iter().next()
            }
        };
        Ok(failure.map(|it| Reduced { triggers: Vec::new(), ..self.reduce(connection, it) }))
    }

    /// Finds out what the user's known cases show on this target.
    fn run_known_cases<'s>(&'s self, pool: &Pool<'s>) -> Result<History, TargetError> {
        let run = pool.map(&self.known.cases, |connection, case| {
            find_failures(connection, self.profile, case, Pass::Blind).map(|run| run.failures)
        })?;
        let mut failures = run.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        let mut history = History::default();
        let mut seen = HashSet::new();
        failures.retain(|failure| {
            let entries: BTreeSet<_> = failure.calls.iter().map(Call::entry).collect();
            seen.insert((Look::of(&failure.finding), entries))
        });
        for reduced in pool.map(failures, |connection, it| self.reduce(connection, it))? {
            history.learn(&reduced);
            history.known_faults.push(reduced.fault);
        }
        Ok(history)
    }

    fn try_program(
        &self,
        connection: &mut dyn Connection,
        repertoire: &Repertoire,
        triggers: &Triggers,
        index: u64,
    ) -> Result<Tried, TargetError> {
        let length = (calls_before(index + 1).min(self.calls) - calls_before(index)) as usize;
        let Program { calls, avoids_known_faults } =
            Program::new(repertoire, triggers, (self.seed, index), length);
        let length = calls.len() as u64;
        let case = Case::of_calls(format!("program {index}"), calls, &repertoire.absent);
        let mut run = match index < FIRST_PROGRAMS {
            true => find_failures(connection, self.profile, &case, Pass::Blind)?,
            false => find_failures_sparsely(connection, self.profile, &case)?,
        };
        run.failures.dedup_by(|a, b| {
            a.finding.line == b.finding.line && a.finding.status == b.finding.status
        });
        (self.progress)(length);
        let candidate = |failure: Failure| {
            let kinds = triggers::of_each_call(&failure, repertoire.target);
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

    fn reduce(&self, connection: &mut dyn Connection, failure: Failure) -> Reduced {
        let target = &self.profile.capabilities;
        if let Some(fault) = Fault::of_observer(&failure.finding, self.profile) {
            let is_covered = self.known.covers(&fault.failure.finding);
            return Reduced { fault, is_covered, triggers: Vec::new() };
        }
        let (fault, cut) = Fault::find(connection, self.profile, failure, None);
        let was_covered = self.known.covers(&cut.finding);
        let mut triggers = triggers::of_each_call(&cut, target);
        let rarest = triggers::rarest(&fault, target);
        triggers.retain(|trigger| rarest.is_some_and(|rarest| trigger.is_same_command(rarest)));
        triggers.extend(rarest);
        let is_covered = was_covered || self.known.covers(&fault.failure.finding);
        Reduced { fault, is_covered, triggers }
    }

    /// Those of the findings that are neither repeats nor set aside.
    fn keep_new(
        &self,
        reduced: Vec<Reduced>,
        history: &mut History,
        tally: &mut Tally,
    ) -> Vec<Fault> {
        let mut new = Vec::new();
        for reduced in reduced {
            history.learn(&reduced);
            let Reduced { fault, is_covered, .. } = reduced;
            if history.met_faults.iter().any(|met| met.explains(&fault)) {
                continue;
            }
            history.met_faults.push(fault.clone());
            match is_covered || history.known_faults.iter().any(|known| known.explains(&fault)) {
                true => tally.set_aside += 1,
                false => new.push(fault),
            }
        }
        new
    }
}

fn calls_before(program: u64) -> u64 {
    let first = program.min(FIRST_PROGRAMS);
    first * FIRST_LENGTH + (program - first) * LENGTH
}

fn programs_for(calls: u64) -> u64 {
    let first = calls.min(calls_before(FIRST_PROGRAMS));
    first.div_ceil(FIRST_LENGTH) + (calls - first).div_ceil(LENGTH)
}

/// The indices of the programs in each round.
fn rounds(programs: u64) -> impl Iterator<Item = Range<u64>> {
    let after = move |start: u64| {
        (start < programs).then(|| start..programs.min(start + (start / 2).clamp(2, LARGEST_ROUND)))
    };
    std::iter::successors(after(0), move |round| after(round.end))
}
