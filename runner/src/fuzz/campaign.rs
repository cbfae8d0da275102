//! Runs programs in rounds, and between rounds shrinks what they found.
//!
//! A round's programs depend only on the seed and on what earlier rounds found, and its results
//! are taken in order. So the number of jobs changes nothing.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::time::{Duration, Instant};

use orthodox_cases::Case;
use orthodox_reports::{Cause, Pass, Status};

use super::known::{Identity, Known};
use super::pool::Pool;
use super::program::{Program, Repertoire};
use super::trigger::{Trigger, Triggers};
use crate::shrink::{Shrinker, Specimen, examine};
use crate::targets::{Connection, Profile, Target, TargetError, interrupt};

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
struct Look {
    identity: Identity,
    cause: Option<Cause>,
    trigger: Option<Trigger>,
    /// Whether its program left out every known trigger.
    is_clear: bool,
}

/// What one program came to.
struct Tried {
    calls: u64,
    judged: u64,
    suspects: Vec<(Look, Specimen)>,
}

/// A finding with its calls cut down, and in its plainest form.
struct Reduced {
    specimen: Specimen,
    /// Whether the user has set it aside, as it was before it was made plain or as it is now.
    is_covered: bool,
    triggers: Vec<Trigger>,
    is_finished: bool,
}

/// What earlier rounds have shown.
#[derive(Default)]
struct Memory {
    triggers: Triggers,
    looks: HashMap<Look, u64>,
    kinds: HashSet<Identity>,
    /// The faults that the user's known cases show.
    shown: HashSet<Identity>,
    met: HashSet<Identity>,
}

impl Memory {
    /// One fault may hide behind another's look, so a look is shrunk again, ever more seldom.
    fn wants(&mut self, look: Look, status: Status) -> bool {
        // A program that sets off known faults is there to find new kinds of finding only.
        if !self.kinds.insert(look.identity.in_any_function()) && !look.is_clear {
            return false;
        }
        let count = self.looks.entry(look).or_default();
        *count += 1;
        *count == 1 || status != Status::Timeout && 8u64.pow(count.ilog(8)) == *count
    }

    fn learn(&mut self, reduced: &Reduced) {
        self.kinds.insert(Identity::of(&reduced.specimen).in_any_function());
        let hangs = reduced.specimen.found.finding.status == Status::Timeout;
        reduced.triggers.iter().for_each(|&trigger| self.triggers.learn(trigger, hangs));
    }
}

impl Campaign<'_> {
    /// Tells `report` of each new fault as soon as it is shrunk.
    pub(crate) fn run(&self, report: &mut dyn FnMut(Specimen)) -> Tally {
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
        report: &mut dyn FnMut(Specimen),
    ) -> Result<(), TargetError> {
        if repertoire.stacks.is_empty() {
            return Err(TargetError("the target cannot report any of its matrices".into()));
        }
        let start = Instant::now();
        let mut memory = self.recall(pool)?;
        tally.shrinking = start.elapsed();
        for round in rounds(programs_for(self.calls)).take_while(|_| !self.is_over()) {
            let triggers = memory.triggers.clone();
            let results = pool.map(round, move |connection, index| match self.is_over() {
                true => Ok(None),
                false => self.try_program(connection, repertoire, &triggers, index).map(Some),
            })?;
            let (mut suspects, mut lost) = (Vec::new(), Ok(()));
            for result in results.into_iter().filter_map(Result::transpose) {
                let Ok(tried) = result.map_err(|error| lost = Err(error)) else { continue };
                tally.calls += tried.calls;
                tally.judged += tried.judged;
                let hung = |(_, it): &(Look, Specimen)| it.found.finding.status == Status::Timeout;
                tally.hangs = if tried.suspects.iter().any(hung) { tally.hangs + 1 } else { 0 };
                suspects.extend(tried.suspects.into_iter().filter_map(|(look, specimen)| {
                    memory.wants(look, specimen.found.finding.status).then_some(specimen)
                }));
            }
            let start = Instant::now();
            let reduced = pool.map(suspects, |connection, it| self.reduce(connection, it))?;
            let new = self.sift(reduced, &mut memory, tally);
            let polish = |connection: &mut dyn Connection, specimen| {
                let mut shrinker = Shrinker::new(connection, self.profile, specimen);
                shrinker.simplify_numbers();
                shrinker.finish()
            };
            pool.map(new, polish)?.into_iter().for_each(&mut *report);
            tally.shrinking += start.elapsed();
            lost?;
            if tally.always_hangs() {
                break;
            }
        }
        Ok(())
    }

    /// Finds out what the user's known cases show on this target.
    fn recall<'s>(&'s self, pool: &Pool<'s>) -> Result<Memory, TargetError> {
        let examined = pool.map(&self.known.cases, |connection, case| {
            examine(connection, self.profile, case, Pass::Blind).map(|examined| examined.specimens)
        })?;
        let mut specimens = examined.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        let mut memory = Memory::default();
        specimens.retain(|specimen| memory.shown.insert(Identity::of(specimen)));
        for reduced in pool.map(specimens, |connection, it| self.reduce(connection, it))? {
            memory.learn(&reduced);
            memory.shown.insert(Identity::of(&reduced.specimen));
        }
        Ok(memory)
    }

    fn try_program(
        &self,
        connection: &mut dyn Connection,
        repertoire: &Repertoire,
        triggers: &Triggers,
        index: u64,
    ) -> Result<Tried, TargetError> {
        let length = (calls_before(index + 1).min(self.calls) - calls_before(index)) as usize;
        let Program { calls, is_clear } =
            Program::new(repertoire, triggers, (self.seed, index), length);
        let length = calls.len() as u64;
        let case = Case::of_calls(format!("program {index}"), calls, &repertoire.absent);
        let mut examined = examine(connection, self.profile, &case, Pass::Blind)?;
        examined.specimens.dedup_by(|a, b| {
            a.found.line == b.found.line && a.found.finding.status == b.found.finding.status
        });
        (self.progress)(length);
        let suspect = |specimen: Specimen| {
            let kinds = Trigger::of_each(&specimen, repertoire.target);
            let (cause, line) = (specimen.found.finding.cause, specimen.found.line);
            let trigger = line.map(|line| kinds[line]);
            (
                Look {
                    identity: Identity::at_first_sight(&specimen.found),
                    cause,
                    trigger,
                    is_clear,
                },
                specimen,
            )
        };
        Ok(Tried {
            calls: length,
            judged: length.min(examined.judged as u64),
            suspects: examined.specimens.into_iter().map(suspect).collect(),
        })
    }

    fn reduce(&self, connection: &mut dyn Connection, specimen: Specimen) -> Reduced {
        let target = &self.profile.capabilities;
        let mut shrinker = Shrinker::new(connection, self.profile, specimen);
        shrinker.cut();
        let was_covered = self.known.covers(&shrinker.best().found.finding);
        let mut triggers = Trigger::of_each(shrinker.best(), target);
        shrinker.make_plain();
        let is_finished = !shrinker.was_stopped();
        let specimen = shrinker.finish();

        let rarest = Trigger::rarest(&specimen, target);
        triggers.retain(|trigger| rarest.is_some_and(|rarest| trigger.is_akin(rarest)));
        triggers.extend(rarest);
        let is_covered = was_covered || self.known.covers(&specimen.found.finding);
        Reduced { specimen, is_covered, triggers, is_finished }
    }

    /// Those of the findings that are neither repeats nor set aside.
    fn sift(&self, reduced: Vec<Reduced>, memory: &mut Memory, tally: &mut Tally) -> Vec<Specimen> {
        let mut new = Vec::new();
        for reduced in reduced {
            memory.learn(&reduced);
            let Reduced { specimen, is_covered, is_finished, .. } = reduced;
            let identity = Identity::of(&specimen);
            let mut faults = memory.met.iter().chain(&memory.shown);
            if !is_finished && faults.any(|fault| fault.may_explain(&specimen.found.finding)) {
                continue;
            }
            let is_set_aside = is_covered || memory.shown.contains(&identity);
            match memory.met.insert(identity) {
                true if is_set_aside => tally.set_aside += 1,
                true => new.push(specimen),
                false => {}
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
