//! Moves a failure to the plainest stack that shows it.

use orthodox_cases::enums::TEXTURE0;
use orthodox_cases::{Call, Command, Stack};

use super::{Change, Shrinker, entries};
use crate::diagnose::steps::{Reading, Step};

const PLAINEST_FIRST: [Stack; 4] =
    [Stack::Modelview, Stack::Projection, Stack::Texture(0), Stack::Texture(1)];

impl Shrinker<'_> {
    pub(super) fn move_to_plainer_stack(&mut self) -> bool {
        let Some(own) = self.only_stack() else { return false };
        let mut plainer = PLAINEST_FIRST.into_iter().take_while(|&stack| stack != own);
        plainer.any(|stack| self.on_stack(stack).is_some_and(|it| self.attempt(it, Change::Fewer)))
    }

    /// Whether the failure is on the modelview stack, and shows on the projection stack as well.
    pub(in crate::diagnose) fn shows_on_other_stacks(&mut self) -> bool {
        let moved = self.only_stack().filter(|&it| it == Stack::Modelview);
        let moved = moved.and_then(|_| self.on_stack(Stack::Projection));
        moved.and_then(|calls| self.alike(self.best.finding.pass, calls, Change::Fewer)).is_some()
    }

    /// The one stack that the calls use, if they do nothing else with the mode and the unit.
    fn only_stack(&self) -> Option<Stack> {
        if self.best.calls.iter().any(|call| call.context() > 0 || call.source().is_some()) {
            return None;
        }
        let steps = self.steps();
        let is_idle_selector =
            |(call, step): (&Call, &Step)| selects(call) && (step.error.is_some() || step.in_list);
        let last_use = steps.iter().rposition(|step| step.stack.is_some())?;
        let stack = steps[last_use].stack?;
        let is_alone = steps.iter().all(|step| step.stack.is_none_or(|other| other == stack))
            && !self.best.calls.iter().zip(&steps).any(is_idle_selector)
            && !self.best.calls[last_use..].iter().any(selects);
        is_alone.then_some(stack)
    }

    fn on_stack(&self, stack: Stack) -> Option<Vec<Call>> {
        let select = |command, name: u32| {
            Some(Call::new(*entries(command, &self.profile.capabilities).first()?, &[name]))
        };
        let mut calls = Vec::new();
        if stack != Stack::Modelview {
            calls.push(select(Command::SelectMode, stack.mode())?);
        }
        if let Stack::Texture(unit @ 1..) = stack {
            calls.push(select(Command::SelectUnit, TEXTURE0 + unit)?);
        }
        for call in self.best.calls.iter().filter(|call| !selects(call)) {
            let mut values = call.values().to_vec();
            match call.command() {
                Command::NamedMatrix(_) => values[0] = stack.mode().into(),
                Command::Get => match Reading::of(call.word(0)) {
                    // These read whichever stack is selected.
                    Some((_, Stack::Program(_))) | None => {}
                    Some((reading, _)) => values[0] = reading.name(stack)?.into(),
                },
                Command::GetIndexed => return None,
                _ => {}
            }
            calls.push(if values == call.values() {
                call.clone()
            } else {
                Call::new(call.entry(), &values)
            });
        }
        Some(calls)
    }
}

fn selects(call: &Call) -> bool {
    matches!(call.command(), Command::SelectMode | Command::SelectUnit)
}
