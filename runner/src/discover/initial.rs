//! Tries the whole probe on a new context, and finds the calls that put a wrong initial state right.

use orthodox_cases::{Call, Stack, enums};

use super::matrices::{is_close, reset};
use super::state::{Discovery, can_select};
use super::trial::selecting;
use crate::plan::{IDENTITY, Item, Probe, matrix_scalar};
use crate::replay::Op;
use crate::targets::TargetError;

/// What a probe found wrong in a new context.
#[derive(Default)]
struct Flaws {
    /// Stacks that cannot be selected or queried, or whose depth is wrong.
    unreadable: Vec<Stack>,
    not_identity: Vec<Stack>,
    has_wrong_selector: bool,
}

impl Discovery<'_> {
    pub(super) fn try_initial_state(&mut self) -> Result<(), TargetError> {
        let target = self.target();
        let mut flaws = self.try_probe()?;
        while !flaws.unreadable.is_empty() {
            self.leave_out(&flaws.unreadable);
            flaws = self.try_probe()?;
        }
        self.starts_wrong |= flaws.has_wrong_selector || !flaws.not_identity.is_empty();
        for &stack in &flaws.not_identity {
            self.reset_at_start(stack);
        }

        let probe = &self.profile.probe;
        let is_unread = |item| probe.query(item).is_none();
        let hides_selector =
            is_unread(Item::Mode) || target.coordinate_sets() > 1 && is_unread(Item::Unit);
        if self.starts_wrong || hides_selector {
            self.end_setup();
        }
        if !flaws.not_identity.is_empty() {
            let still_wrong = self.try_probe()?.not_identity;
            self.leave_out(&still_wrong);
        }
        Ok(())
    }

    pub(super) fn reset_at_start(&mut self, stack: Stack) {
        let target = &self.profile.capabilities;
        if let Some(reset) = reset(target).filter(|_| can_select(stack, target)) {
            let calls = selecting(stack, target).into_iter().chain([reset]);
            self.profile.observers.setup.extend(calls.map(Op::Call));
        }
    }

    /// Closes the set-up with the initial mode and unit, and with no error waiting.
    pub(super) fn end_setup(&mut self) {
        let target = &self.profile.capabilities;
        let unit = selecting(Stack::Texture(0), target)
            .into_iter()
            .filter(|call| call.word(0) == enums::TEXTURE0);
        let calls: Vec<Call> = unit.chain(selecting(Stack::Modelview, target)).collect();
        let drain = self.profile.reads_errors().then_some(Op::Drain);
        self.profile.observers.setup.extend(calls.into_iter().map(Op::Call).chain(drain));
    }

    /// A unit or a program matrix that cannot be read stands for all the later ones.
    fn leave_out(&mut self, stacks: &[Stack]) {
        let follows = |other: &Stack| {
            stacks.iter().any(|stack| match (stack, other) {
                (Stack::Texture(first), Stack::Texture(it))
                | (Stack::Program(first), Stack::Program(it)) => it >= first,
                _ => stack == other,
            })
        };
        self.profile
            .observers
            .unreadable
            .extend(Stack::all(&self.profile.capabilities).filter(follows));
        self.rebuild_probe();
    }

    pub(super) fn rebuild_probe(&mut self) {
        self.profile.probe =
            Probe::new(&self.profile.capabilities, &self.profile.observers, |_| true);
    }

    fn try_probe(&mut self) -> Result<Flaws, TargetError> {
        self.rebuild_probe();
        let (target, probe) = (self.target(), self.profile.probe.clone());
        let mut trial = self.trial(&target);
        trial.add(&self.profile.observers.setup);
        let steps: Vec<_> = probe.calls.iter().map(|call| trial.step(call)).collect();
        let answers = self.bench.run(trial)?;

        let mut flaws = Flaws::default();
        for ((call, item), step) in probe.calls.iter().zip(&probe.items).zip(steps) {
            let differs = |due: u32| {
                answers
                    .count(step)
                    .map_or(true, |seen| seen.is_some_and(|seen| seen != f64::from(due)))
            };
            match *item {
                Some(Item::Mode) => flaws.has_wrong_selector |= differs(enums::MODELVIEW),
                Some(Item::Unit) => flaws.has_wrong_selector |= differs(enums::TEXTURE0),
                Some(Item::Depth(stack)) => flaws.unreadable.extend(differs(1).then_some(stack)),
                Some(Item::Top(stack)) => match answers.numbers(step, matrix_scalar(call)) {
                    Ok(seen) => flaws
                        .not_identity
                        .extend(seen.filter(|seen| !is_close(seen, &IDENTITY)).map(|_| stack)),
                    Err(_) => flaws.unreadable.push(stack),
                },
                None if answers.raised(step) || answers.breakdown(step).is_some() => {
                    flaws.unreadable.push(match call.word(0) {
                        mode @ enums::MATRIX0.. => Stack::Program(mode - enums::MATRIX0),
                        // The first unit's stack can still be read, without choosing it.
                        unit => Stack::Texture((unit - enums::TEXTURE0).max(1)),
                    });
                }
                None => {}
            }
        }
        Ok(flaws)
    }
}
