//! What the trials have found so far.

use std::collections::BTreeMap;

use orthodox_cases::{Call, Capabilities, Entry, Limit, Stack};
use orthodox_reports::Status;

use super::trial::{Bench, Trial};
use crate::plan::{ObserverFault, Profile, unit_setter};
use crate::targets::TargetError;

pub(super) struct Discovery<'a> {
    pub(super) bench: Bench<'a>,
    pub(super) profile: Profile,
    /// For each stack whose query works, whether a pop brought back the matrix from before the push.
    pub(super) pop_restores: BTreeMap<Stack, bool>,
    /// Whether any call has given back anything at all.
    pub(super) has_answered: bool,
    pub(super) starts_wrong: bool,
}

impl Discovery<'_> {
    pub(super) fn target(&self) -> Capabilities {
        self.profile.capabilities.clone()
    }

    pub(super) fn trial<'t>(&self, target: &'t Capabilities) -> Trial<'t> {
        Trial::new(target, self.profile.reads_errors())
    }

    /// Tries each of the `queries` for one piece of state, until `try_one` finds no fault.
    pub(super) fn first_that_works(
        &mut self,
        queries: Vec<Call>,
        mut try_one: impl FnMut(&mut Self, &Call) -> Result<Option<ObserverFault>, TargetError>,
    ) -> Result<Option<Call>, TargetError> {
        let mut hung = None;
        for query in queries {
            // The other glGet functions would most likely hang on this name too.
            let fault = match hung.clone().filter(|_| query.entry() != Entry::MatrixHook) {
                Some(fault) => Some(ObserverFault {
                    observer: crate::plan::Observer::Query(query.clone()),
                    ..fault
                }),
                None => try_one(self, &query)?,
            };
            let Some(fault) = fault else { return Ok(Some(query)) };
            hung = hung.or((fault.status == Status::Timeout).then(|| fault.clone()));
            self.profile.observers.faults.push(fault);
        }
        Ok(None)
    }
}

/// One stack of each kind, and a second unit's. Those that one name queries stand together.
pub(super) fn tried_stacks(target: &Capabilities) -> Vec<Vec<Stack>> {
    let has_second_unit = target.coordinate_sets() > 1 && unit_setter(target).is_some();
    let units = (0..=u32::from(has_second_unit)).map(Stack::Texture).collect();
    let mut stacks = vec![vec![Stack::Modelview], vec![Stack::Projection], units];
    stacks.extend(target.offers(Limit::ColorDepth.feature()).then(|| vec![Stack::Color]));
    stacks.extend((target.at_least(Limit::ProgramMatrices) > 0).then(|| vec![Stack::Program(0)]));
    stacks
}

/// Whether the target has the calls that make `stack` current.
pub(super) fn can_select(stack: Stack, target: &Capabilities) -> bool {
    stack == Stack::Modelview || target.has(Entry::MatrixMode)
}

/// Whether a push and a pop of `stack` can be tried without an error.
pub(super) fn can_push(stack: Stack, target: &Capabilities) -> bool {
    can_select(stack, target)
        && target.has(Entry::PushMatrix)
        && target.has(Entry::PopMatrix)
        && target.at_least(stack.capacity()) > 1
}

/// A mode from which the query of `stack` must still report it. Program matrices have no such query.
pub(super) fn elsewhere(stack: Stack, target: &Capabilities) -> Option<Call> {
    let other = match stack {
        Stack::Program(_) => return None,
        Stack::Modelview => Stack::Projection,
        _ => Stack::Modelview,
    };
    target.has(Entry::MatrixMode).then(|| Call::new(Entry::MatrixMode, &[other.mode()]))
}
