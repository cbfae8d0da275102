//! Tells quickly that nothing in a program fails. It can pass a target, and never accuse one.

use orthodox_cases::{CONTEXTS, Command, MatrixOp, Stack, enums};
use orthodox_oracle::ErrorFlags;

use super::checkpoint::matrix;
use super::commands::{Legality, only_reads};
use super::compare::has_extent;
use super::repeat::{MatrixResult, Place};
use super::walk::{Seen, Walk};
use super::{Changes, Judgement, Replies};
use crate::plan::{Item, Plan, matrix_scalar};
use crate::replay::{DRAIN_LIMIT, Transcript};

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
    /// Takes the usual glance while screening: no error is due, no selector or depth moves, and at
    /// most one top changes, to what it plainly should. `None`, with nothing done, for any other.
    pub(super) fn screens_glance(&mut self, changes: Changes<'a>) -> Option<()> {
        let call = self.line(self.position - 1);
        let op = call.command().matrix_op();
        let is_usual = self.judgement.is_screening
            && self.recent.calls == 1
            && !self.recent.has_finding
            && self.seen.legality.last() == Some(&Legality::Legal)
            && self.last_wrong_integers.is_empty()
            && op.map_or(only_reads(call), |op| !matches!(op, MatrixOp::Push | MatrixOp::Pop));
        is_usual.then_some(())?;

        let changed = self.oracle.changes().next().map(|(stack, change)| (stack, change.listed));
        match changed {
            Some((stack, listed)) => self.screens_top(stack, listed, changes)?,
            None => changes.is_empty().then_some(())?,
        }
        (self.flags, self.recent) = Default::default();
        self.seen.judged += 1;
        Some(())
    }

    fn screens_top(&mut self, stack: Stack, listed: bool, changes: Changes<'a>) -> Option<()> {
        let probe = &self.plan.profile.probe;
        let at = probe.index_of(Item::Top(stack))?;
        let now = match changes {
            [] => self.seen.snapshot[at],
            [(only, now)] if *only == at => now,
            _ => return None,
        };
        let scalar = matrix_scalar(&probe.calls[at]);
        let values = matrix(now, scalar).filter(|_| has_extent(now, &(16..=16)))?;
        let lineage = self.oracle.plainly_allows(stack, &values)?;
        let machine = self.oracle.machine();
        let place = Place { stack, depth: machine.depth(stack), mode: machine.mode() };
        let result = MatrixResult { values, place, listed, position: self.position };
        self.seen.first_results.compare(lineage, result).is_none().then_some(())?;
        self.seen.snapshot[at] = now;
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
