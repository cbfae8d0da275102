//! Finds the fewest bare ops at whose end the target fails a check.

use orthodox_cases::{Call, Capabilities, Case, Command, Entry, Feature, Limit, Scalar};
use orthodox_oracle::Machine;
use orthodox_reports::{Pass, Status, Symptom};

use crate::diagnose::{Budget, Failure, thin, without};
use crate::judge::{BareJudge, Check, takes_array};
use crate::plan::{IDENTITY, Means};
use crate::plan::{Plan, Profile};
use crate::replay::{Breakdown, Op, Reply, Tape, Transcript, guard_bits};
use crate::targets::{Connection, TargetError};

/// All that a program needs to say.
pub(super) struct Demonstration {
    /// The check is about the last of them. None is a probe.
    pub(super) ops: Vec<Op>,
    pub(super) check: Check,
    /// Whether it may matter where arrays lie, or that they are overwritten after each call.
    pub(super) minds_memory: bool,
    /// The target's limits that the check rests on.
    pub(super) limits: Vec<(Limit, i32)>,
    /// The features whose absence it rests on.
    pub(super) absent: Vec<Feature>,
}

/// Where the finding has to show.
enum Goal {
    Breakdown(Breakdown),
    Errors,
    Query(Call),
}

/// Ops that were seen to fail.
struct Shown {
    ops: Vec<Op>,
    check: Check,
    transcript: Transcript,
}

struct Search<'a> {
    connection: &'a mut dyn Connection,
    target: &'a Capabilities,
    absent: &'a [Feature],
    goal: Goal,
    budget: Budget,
}

pub(super) fn demonstrate(
    connection: &mut dyn Connection,
    profile: &Profile,
    failure: &Failure,
) -> Result<Option<Demonstration>, TargetError> {
    let (target, absent) = (&profile.capabilities, &failure.absent);
    let case = Case::of_calls(String::new(), failure.calls.clone(), absent);
    let (Ok(plan), Some(goal)) = (Plan::new(&case, profile), Goal::of(failure, profile)) else {
        return Ok(None);
    };
    let mut search = Search { connection, target, absent, goal, budget: Budget::default() };
    let bare =
        plan.setup.iter().cloned().chain(failure.calls.iter().cloned().map(Op::Call)).collect();
    let mut forms = [bare, spelt_out(&plan.blind), spelt_out(&plan.stepwise)].into_iter();
    let first = forms.find_map(|ops| search.show(ops).transpose());
    let Some(mut best) = first.transpose()? else { return Ok(None) };

    let mut lost = None;
    // Without the set-up, the program would fail for a wrong initial state and not for this fault.
    let setup = &plan.setup[..plan.setup.len().min(best.ops.len())];
    // A view's vertices are aimed for just these calls, and a part of either could fail for another reason.
    let spare = if failure.finding.seen_by.is_some() { 0 } else { best.ops.len() - setup.len() };
    thin(spare, &mut |gone| {
        if search.budget.is_spent() || lost.is_some() {
            return None;
        }
        best = search
            .show([setup, &without(best.ops.get(setup.len()..)?, gone)].concat())
            .map_err(|error| lost = Some(error))
            .ok()??;
        Some(best.ops.len().saturating_sub(setup.len()))
    });
    lost.map_or(Ok(()), Err)?;
    let minds_memory = failure.finding.pass == Pass::Blind && has_arrays(&best.ops)
        || search.minds_memory(&best)?;
    let limits = Limit::ALL.iter().filter_map(|&limit| Some((limit, target.limit(limit)?)));
    let limits = limits.filter(|&(limit, value)| search.rests_on(&best, limit, value)).collect();
    Ok(Some(Demonstration {
        ops: best.ops,
        check: best.check,
        minds_memory,
        limits,
        absent: absent.clone(),
    }))
}

fn spelt_out(tape: &Tape) -> Vec<Op> {
    let spell = |op: &Op| match op {
        Op::Probe => tape.probe.iter().cloned().map(Op::Call).collect(),
        other => vec![other.clone()],
    };
    tape.ops.iter().flat_map(spell).collect()
}

pub(super) fn calls(ops: &[Op]) -> impl Iterator<Item = &Call> {
    ops.iter().filter_map(|op| if let Op::Call(call) = op { Some(call) } else { None })
}

fn has_arrays(ops: &[Op]) -> bool {
    calls(ops).any(takes_array)
}

impl Goal {
    fn of(failure: &Failure, profile: &Profile) -> Option<Goal> {
        let (finding, probe) = (&failure.finding, &profile.probe);
        let means = profile.observers.viewer.map(|viewer| viewer.means);
        let is_upside_down = matches!(means, Some(Means::Triangles { is_upside_down: true, .. }));
        let query = match (finding.status, finding.symptom, finding.item) {
            (Status::Crash, ..) => return Some(Goal::Breakdown(Breakdown::Crash)),
            (Status::Timeout, ..) => return Some(Goal::Breakdown(Breakdown::Timeout)),
            (_, Symptom::Error, _) => return Some(Goal::Errors),
            // A program reads rows in the specification's order, and would fail for that alone.
            _ if finding.seen_by.is_some() && is_upside_down => return None,
            (.., None) => finding.seen_by.as_ref().or_else(|| failure.calls.get(finding.line?))?,
            (.., Some(item)) => probe.query(item)?,
        };
        Some(Goal::Query(query.clone()))
    }

    fn is_met_at(&self, op: &Op) -> bool {
        match (self, op) {
            (Goal::Errors, Op::Call(call)) => call.command() == Command::ReadError,
            (Goal::Errors, Op::Drain) => true,
            (Goal::Query(query), Op::Call(call)) => call == query,
            _ => false,
        }
    }
}

impl Search<'_> {
    /// Replays the ops, and gives them up to the first that fails as the finding did.
    fn show(&mut self, mut ops: Vec<Op>) -> Result<Option<Shown>, TargetError> {
        let mut machine = Machine::new(self.target, self.absent);
        if calls(&ops).any(|call| machine.advance(call).is_err()) {
            return Ok(None);
        }
        let tape = Tape { ops: ops.clone(), ..Tape::default() };
        let transcript = self.connection.replay(&[&tape])?.pop().unwrap_or_default();
        let stop = transcript.interruption.as_ref();
        self.budget.spend(stop.is_some_and(|stop| stop.breakdown == Breakdown::Timeout));
        let failure = match self.goal {
            Goal::Breakdown(breakdown) => stop
                .filter(|stop| stop.breakdown == breakdown)
                .map(|stop| (stop.op.unwrap_or(ops.len()), Check::Survives)),
            _ => self.first_failure(self.target, &ops, &transcript),
        };
        Ok(failure.map(|(at, check)| {
            ops.truncate(at + 1);
            Shown { ops, check, transcript }
        }))
    }

    fn first_failure(
        &self,
        target: &Capabilities,
        ops: &[Op],
        transcript: &Transcript,
    ) -> Option<(usize, Check)> {
        let mut judge = BareJudge::new(target, self.absent);
        let mut replies = transcript.replies.iter();
        for (at, op) in ops.iter().enumerate() {
            let failed = judge.failed((at, op), &mut replies).ok()?;
            if let Some(check) = failed.filter(|_| self.goal.is_met_at(op)) {
                return Some((at, check));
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
        shown.check != Check::Survives
            && others.into_iter().any(|other| {
                let mut target = self.target.clone();
                target.set_limit(limit, other);
                let failure = self.first_failure(&target, &shown.ops, &shown.transcript);
                failure.is_none_or(|(_, check)| check != shown.check)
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
        let has_list = calls(&shown.ops).any(|call| call.command() == Command::OpenList);
        if shown.check == Check::Survives {
            return Ok(true);
        }
        if has_arrays(&shown.ops) && (has_list || shown.transcript.replies.iter().any(is_wild)) {
            return Ok(true);
        }
        // Each of these loads changes nothing, and moves every later array on by one place.
        let Some(load) = self.target.callable(Entry::LoadMatrixf) else { return Ok(true) };
        for shift in 1..4 {
            let loads = vec![Op::Call(Call::new(load, &IDENTITY)); shift];
            let again = self.show([&loads, &shown.ops[..]].concat())?;
            if again.is_none_or(|again| again.ops.len() != shift + shown.ops.len()) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
