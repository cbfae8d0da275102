//! Tells quickly that nothing in a program fails. It can pass a target, and never accuse one.

use orthodox_cases::{CONTEXTS, Call, Command, MatrixOp, Stack, enums};
use orthodox_oracle::ErrorFlags;

use super::checkpoint::{integer, matrix};
use super::commands::Legality;
use super::compare::has_extent;
use super::repeat::{MatrixResult, Place};
use super::walk::{Seen, Walk};
use super::{Changes, Judgement, Replies};
use crate::plan::{Item, Plan, matrix_scalar};
use crate::replay::{DRAIN_LIMIT, Observation, Transcript};

/// How many calls were judged, if an oracle in doubles finds that nothing in either pass fails.
/// Otherwise it takes [`judge`](super::judge) to say whether anything does.
pub(crate) fn screen(plan: &Plan, transcripts: &[Transcript]) -> Option<usize> {
    let [stepwise, blind] = transcripts else { return None };
    if transcripts.iter().any(|it| it.interruption.is_some() || !it.input_writers().is_empty()) {
        return None;
    }
    let mut judgement = Judgement { is_screening: true, ..Judgement::default() };
    let first = Walk::stepwise(plan, stepwise, &mut judgement).run();
    let is_right = |seen: &Seen| !seen.cut_short && seen.failures.is_empty();
    let passes = is_right(&first)
        && (!first.state_was_right
            || first.agrees_with(plan, blind) && has_lawful_errors(plan, &first, blind).is_some()
            || is_right(&Walk::blind(plan, blind, &first, &mut judgement).run()));
    passes.then_some(first.judged)
}

impl<'a> Walk<'a, '_> {
    /// Takes the usual glance while screening: no error is due, and at most one stack changes, to
    /// what it plainly should. `None`, with nothing done, for any other.
    pub(super) fn screens_glance(&mut self, changes: Changes<'a>) -> Option<()> {
        let recent = &self.seen.legality[self.position - self.recent.calls..];
        let is_usual = self.judgement.is_screening
            && !self.recent.has_finding
            && self.last_wrong_integers.is_empty()
            && recent.iter().all(|&it| it == Legality::Legal)
            && self.oracle.changes().nth(1).is_none();
        is_usual.then_some(())?;

        let (probe, machine) = (&self.plan.profile.probe, self.oracle.machine());
        let changed = self.oracle.changes().next().map(|(stack, change)| (stack, change.listed));
        let stack = changed.map(|it| it.0);
        let mut taken = 0;
        let mut read = |item| {
            let at = probe.index_of(item)?;
            let new = changes.iter().find(|it| it.0 == at).inspect(|_| taken += 1);
            Some((&probe.calls[at], new.map_or(self.seen.snapshot[at], |it| &it.1)))
        };
        let top = stack.map(|stack| read(Item::Top(stack)));
        let op = self.plan.script.lines[self.position - 1].call.command().matrix_op();
        let only_computes = op.is_some_and(|op| !matches!(op, MatrixOp::Push | MatrixOp::Pop));
        if recent.len() > 1 || !only_computes {
            let depth = stack.map(|stack| (Item::Depth(stack), machine.depth(stack)));
            let unit = enums::TEXTURE0 + machine.unit();
            for (item, due) in
                [(Item::Mode, machine.mode()), (Item::Unit, unit)].into_iter().chain(depth)
            {
                let is_due = |(query, now)| {
                    has_extent(now, &(1..=1)) && integer(query, now) == f64::from(due)
                };
                read(item).is_none_or(is_due).then_some(())?;
            }
        }
        (taken == changes.len()).then_some(())?;
        if let Some(((stack, listed), top)) = changed.zip(top) {
            self.screens_top(stack, listed, top?)?;
        }
        changes.iter().for_each(|(at, now)| self.seen.snapshot[*at] = now);
        self.seen.judged += self.recent.calls;
        (self.flags, self.recent) = Default::default();
        Some(())
    }

    fn screens_top(
        &mut self,
        stack: Stack,
        listed: bool,
        (query, now): (&Call, &Observation),
    ) -> Option<()> {
        let scalar = matrix_scalar(query);
        let values = matrix(now, scalar).filter(|_| has_extent(now, &(16..=16)))?;
        let lineage = self.oracle.plainly_allows(stack, &values)?;
        let machine = self.oracle.machine();
        let place = Place { stack, depth: machine.depth(stack), mode: machine.mode() };
        let result = MatrixResult { values, place, listed, position: self.position };
        self.seen.first_results.compare(lineage, result).is_none().then_some(())?;
        self.oracle.observe(stack, values, scalar);
        Some(())
    }
}

/// Whether the blind pass reports the errors that the `stepwise` one was to raise, which takes no oracle.
fn has_lawful_errors(plan: &Plan, stepwise: &Seen, blind: &Transcript) -> Option<()> {
    (plan.setup.is_empty() && plan.views.is_empty() && plan.drains()).then_some(())?;
    let (mut replies, mut errors) =
        (Replies(blind.replies.iter()), stepwise.errors.iter().peekable());
    let mut flags: [ErrorFlags; CONTEXTS] = Default::default();
    for (line, call) in plan.script.calls().enumerate() {
        let (flags, mut fails) = (&mut flags[call.context()], false);
        while let Some(&(_, error)) = errors.next_if(|it| it.0 == line) {
            flags.raise(error, line);
            fails = true;
        }
        if call.entry().answers() {
            let code = replies.call()?.result;
            let is_lawful = match call.command() {
                Command::ReadError if fails => code == enums::NO_ERROR,
                Command::ReadError => flags.read(code).is_none(),
                _ => true,
            };
            is_lawful.then_some(())?;
        }
    }
    let (codes, _, probe_codes) = (replies.drain()?, replies.probe()?, replies.drain()?);
    let flags = &mut flags[plan.script.lines.last()?.call.context()];
    (codes.len() < DRAIN_LIMIT && flags.drain(codes).is_none() && probe_codes.is_empty())
        .then_some(())
}
