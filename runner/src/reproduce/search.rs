//! Finds the fewest bare ops at whose end the target fails a check.

use orthodox_cases::{Call, Capabilities, Command, Entry, Feature, Limit, Scalar};
use orthodox_oracle::Machine;
use orthodox_reports::Pass;

use super::NoProgram;
use super::focus::Focus;
use super::forms::{Goal, Step, forms, ops};
use crate::diagnose::{Failure, thin, without};
use crate::judge::{BareJudge, Check, takes_array};
use crate::plan::{IDENTITY, Profile};
use crate::replay::{Breakdown, Op, Reply, Tape, Transcript, calls_among, guard_bits};
use crate::targets::{Connection, Start, TargetError, interrupt};

/// All that a program needs to say.
pub(super) struct Demonstration {
    /// The check is about the last of them. None is a probe.
    pub(super) ops: Vec<Op>,
    pub(super) check: Check,
    pub(super) focus: Focus,
    /// Whether it may matter where arrays lie, or that they are overwritten after each call.
    pub(super) minds_memory: bool,
    /// The target's limits that the check rests on.
    pub(super) limits: Vec<(Limit, i32)>,
    /// The features whose absence it rests on.
    pub(super) absent: Vec<Feature>,
    /// Whether it rests on matrices that are not held in 16.16.
    pub(super) needs_floats: bool,
}

/// What a search may still spend. It is counted and not timed, so that the result can be repeated.
pub(super) struct Allowance {
    replays: usize,
    hangs: usize,
}

impl Allowance {
    /// For one of a run's many faults.
    pub(super) const BRIEF: Allowance = Allowance { replays: 200, hangs: 1 };
    pub(super) const AMPLE: Allowance = Allowance { replays: 3000, hangs: 4 };
}

/// A replay counts once more for each so many steps.
const LONG_REPLAY: usize = 1000;

/// Steps that were seen to fail.
struct Shown {
    steps: Vec<Step>,
    check: Check,
    focus: Focus,
    transcript: Transcript,
}

struct Search<'a> {
    connection: &'a mut dyn Connection,
    target: &'a Capabilities,
    failure: &'a Failure,
    goal: Goal,
    left: Allowance,
    needs_floats: bool,
}

pub(super) fn demonstrate(
    connection: &mut dyn Connection,
    profile: &Profile,
    failure: &Failure,
    allowance: Allowance,
) -> Result<Result<Demonstration, NoProgram>, TargetError> {
    let Some(goal) = Goal::of(failure, profile) else { return Ok(Err(NoProgram::NotShown)) };
    // A program reads rows in the specification's order, and would fail for that alone.
    if matches!(goal, Goal::Query(_)) && super::is_upside_down(failure, profile) {
        return Ok(Err(NoProgram::UpsideDown));
    }

    let (target, forms) = (&profile.capabilities, forms(failure, profile, &goal));
    let mut search =
        Search { connection, target, failure, goal, left: allowance, needs_floats: false };
    let mut first = search.first_shown(&forms)?;
    // OES_fixed_point excuses much, until a matrix is seen that 16.16 cannot hold.
    if first.is_none() && target.offers(Feature::OesFixedPoint) && target.has(Entry::GetFloatv) {
        search.needs_floats = true;
        first = search.first_shown(&forms)?;
    }
    let Some(first) = first else { return Ok(Err(NoProgram::NotShown)) };
    let best = search.thinned(first)?;
    let ops = ops(&best.steps);
    let minds_memory =
        failure.finding.pass == Pass::Blind && has_arrays(&ops) || search.minds_memory(&best)?;
    let limits = Limit::ALL.iter().filter_map(|&limit| Some((limit, target.limit(limit)?)));
    let limits = limits.filter(|&(limit, value)| search.rests_on(&best, limit, value)).collect();
    let (Shown { check, focus, .. }, absent) = (best, failure.absent.clone());
    Ok(Ok(Demonstration {
        ops,
        check,
        focus,
        minds_memory,
        limits,
        absent,
        needs_floats: search.needs_floats,
    }))
}

fn has_arrays(ops: &[Op]) -> bool {
    calls_among(ops).any(takes_array)
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.left.replays == 0 || self.left.hangs == 0 || interrupt::requested()
    }

    fn first_shown(&mut self, forms: &[Vec<Step>]) -> Result<Option<Shown>, TargetError> {
        forms.iter().find_map(|steps| self.show(steps.clone()).transpose()).transpose()
    }

    /// Leaves out the spare steps that the failure does not need.
    fn thinned(&mut self, mut best: Shown) -> Result<Shown, TargetError> {
        let spare = |shown: &Shown| -> Vec<usize> {
            (0..shown.steps.len()).filter(|&at| shown.steps[at].is_spare).collect()
        };
        let mut lost = None;
        thin(spare(&best).len(), &mut |gone| {
            if self.is_spent() || lost.is_some() {
                return None;
            }
            let places = spare(&best);
            let fewer = without(&best.steps, &|at| places.binary_search(&at).is_ok_and(gone));
            let shown = self.show(fewer).map_err(|error| lost = Some(error)).ok()??;
            // Without the calls that select a unit, the same query asks about another stack.
            if (&shown.check, &shown.focus) != (&best.check, &best.focus)
                && !matches!(shown.check, Check::Repeats(_))
            {
                return None;
            }
            best = shown;
            Some(spare(&best).len())
        });
        lost.map_or(Ok(best), Err)
    }

    /// Replays the steps, and gives them up to the first that fails as the finding did.
    fn show(&mut self, mut steps: Vec<Step>) -> Result<Option<Shown>, TargetError> {
        let tape = Tape { ops: ops(&steps), ..Tape::default() };
        let mut machine = Machine::new(self.target, &self.failure.absent);
        if self.is_spent() || calls_among(&tape.ops).any(|call| machine.advance(call).is_err()) {
            return Ok(None);
        }
        let transcript = self.connection.replay(&[&tape], Start::Strict)?.pop().unwrap_or_default();
        let stop = transcript.interruption.as_ref();
        self.left.replays = self.left.replays.saturating_sub(1 + steps.len() / LONG_REPLAY);
        self.left.hangs -= usize::from(stop.is_some_and(|it| it.breakdown == Breakdown::Timeout));
        let failure = match self.goal {
            Goal::Breakdown(breakdown) => stop
                .filter(|stop| stop.breakdown == breakdown)
                .map(|stop| (stop.op.unwrap_or(steps.len()), Check::Survives, Focus::Whole)),
            Goal::WrittenInput => {
                let own = transcript
                    .input_writers()
                    .into_iter()
                    .find(|&at| steps[at].is_at(&self.failure.finding));
                own.map(|at| (at, Check::KeepsInput, Focus::Whole))
            }
            _ => self.first_failure(self.target, &steps, &transcript),
        };
        Ok(failure.map(|(at, check, focus)| {
            steps.truncate(at + 1);
            Shown { steps, check, focus, transcript }
        }))
    }

    fn first_failure(
        &self,
        target: &Capabilities,
        steps: &[Step],
        transcript: &Transcript,
    ) -> Option<(usize, Check, Focus)> {
        let finding = &self.failure.finding;
        let mut judge = BareJudge::new(target, &self.failure.absent, self.needs_floats);
        let mut replies = transcript.replies.iter();
        for (at, step) in steps.iter().enumerate() {
            let reply = replies.clone().next();
            let failed = judge.failed((at, &step.op), &mut replies).ok()?;
            if let Some(check) = failed
                && self.goal.is_met_at(&step.op)
                && step.is_at(finding)
                && let Some(focus) = Focus::of(&check, reply?, finding)
            {
                return Some((at, check, focus));
            }
        }
        None
    }

    /// Whether an implementation with another value of `limit` could lawfully fail the check.
    fn rests_on(&self, shown: &Shown, limit: Limit, value: i32) -> bool {
        let least = *limit.permitted(self.target.claims()).start();
        let is_frame = matches!(limit, Limit::GreenBits | Limit::DepthBits);
        let others = if is_frame {
            [value / 2, value]
        } else {
            [least.min(value), value.saturating_add(32)]
        };
        !matches!(shown.check, Check::Survives | Check::KeepsInput)
            && others.into_iter().any(|other| {
                let mut target = self.target.clone();
                target.set_limit(limit, other);
                let failure = self.first_failure(&target, &shown.steps, &shown.transcript);
                failure.is_none_or(|(_, check, _)| !shown.focus.agree(&check, &shown.check))
            })
    }

    /// A replay passes arrays at each alignment in turn, and overwrites them after the call.
    fn minds_memory(&mut self, shown: &Shown) -> Result<bool, TargetError> {
        let is_wild = |reply: &Reply| match reply {
            Reply::Call(observation) => {
                observation.cells.len() < 16
                    || observation.cells.iter().any(|&bits| {
                        let as_float = Scalar::Float.value_of(bits).abs();
                        bits == guard_bits(Scalar::Double) || as_float > 1e30 || as_float.is_nan()
                    })
            }
            _ => false,
        };
        let ops = ops(&shown.steps);
        let has_list = calls_among(&ops).any(|call| call.command() == Command::OpenList);
        if matches!(shown.check, Check::Survives | Check::KeepsInput) {
            return Ok(true);
        }
        if has_arrays(&ops) && (has_list || shown.transcript.replies.iter().any(is_wild)) {
            return Ok(true);
        }
        // Each of these loads changes nothing, and moves every later array on by one place.
        let Some(load) = self.target.callable(Entry::LoadMatrixf) else { return Ok(true) };
        for shift in 1..4 {
            let loads =
                vec![
                    Step { op: Op::Call(Call::new(load, &IDENTITY)), made: 0, is_spare: false };
                    shift
                ];
            let again = self.show([&loads, &shown.steps[..]].concat())?;
            if again.is_none_or(|again| again.steps.len() != shift + shown.steps.len()) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
