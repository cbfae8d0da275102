//! Does without display lists, where they play no part in a failure.

use orthodox_cases::{Call, Command, Entry};
use orthodox_oracle::{Executed, Machine, Shared};
use orthodox_reports::{Pass, Symptom};

use super::{Change, Failure, Shrinker, has_list};
use crate::diagnose::Cure;

/// Lists that come to more calls than this stay lists.
const MOST_INLINED: usize = 4096;

impl Shrinker<'_> {
    pub(super) fn inline_lists(&mut self) -> bool {
        let calls = self.best.calls.clone();
        let Some(inlined) = self.without_lists(&calls).filter(|it| *it != calls) else {
            return false;
        };
        // No probe comes between the commands of a list, as none does in the blind pass.
        if self.attempt_up_to(Pass::Blind, inlined.clone(), Change::Respelt) {
            return true;
        }
        // Read after each command, a fault shows sooner and so with other values.
        let is_wrong_state = matches!(self.best.finding.symptom, Symptom::Matrix | Symptom::State);
        let failures = self.replay(inlined.clone(), Pass::Blind).unwrap_or_default();
        let first = failures.into_iter().find(|it| it.finding.position > 0);
        first
            .filter(|_| is_wrong_state && has_list(&calls) && self.end_alike(calls, inlined))
            .is_some_and(|it| self.advance_to(it))
    }

    /// Whether the best failure goes away with one of these. Nothing can be read in a list, so it
    /// must show as well without its lists.
    pub(in crate::diagnose) fn is_cured_by(&mut self, cures: &[Cure]) -> bool {
        let can_work = cures.iter().any(|cure| cure.concerns(&self.best));
        let mut failure = can_work.then(|| self.best.clone());
        if let Some(Failure { calls, .. }) = failure.take_if(|it| has_list(&it.calls)) {
            let inlined = self.without_lists(&calls);
            failure = inlined.and_then(|it| self.alike(Pass::Blind, it, Change::Respelt));
        }
        failure.is_some_and(|failure| {
            cures.iter().any(|cure| cure.works_on(&failure, self.connection, self.profile))
        })
    }

    /// Puts a `glCallList` for each name in the place of a `glCallLists`.
    pub(super) fn call_lists_singly(&mut self) -> bool {
        let mut machine = Machine::new(&self.profile.capabilities, &self.best.absent);
        let (mut lists, mut calls) = (Shared::default(), Vec::new());
        for call in &self.best.calls {
            let mut singly = Vec::new();
            let keep = |executed: Executed| {
                if let Executed::ListCalled(name, _) = executed {
                    singly.push(Call::new(Entry::CallList, &[name]).beside(call));
                }
            };
            let is_run = machine.execute(call, &mut lists, keep).is_ok() && !singly.is_empty();
            calls.extend(if is_run && call.command() == Command::RunLists {
                singly
            } else {
                vec![call.clone()]
            });
        }
        calls != self.best.calls && self.attempt(calls, Change::Respelt)
    }

    /// The calls with each list's commands in the place of its `glCallList`.
    pub(super) fn without_lists(&self, calls: &[Call]) -> Option<Vec<Call>> {
        let mut machine = Machine::new(&self.profile.capabilities, &self.best.absent);
        let (mut lists, mut inlined) = (Shared::default(), Vec::new());
        for call in calls {
            let keep = |executed: Executed| match executed {
                Executed::Command(inner) if inlined.len() <= MOST_INLINED => {
                    inlined.push(inner.clone().beside(call))
                }
                _ => {}
            };
            machine.execute(call, &mut lists, keep).ok()?;
        }
        (inlined.len() <= MOST_INLINED).then_some(inlined)
    }
}
