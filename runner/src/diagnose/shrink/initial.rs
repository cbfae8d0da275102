//! A value that is no longer set is the initial one, which may have a fault of its own.

use orthodox_cases::enums::TEXTURE0;
use orthodox_cases::{Call, Command};

use super::{Shrinker, call_with_reals, entries};
use crate::diagnose::steps::draws;

impl Shrinker<'_> {
    /// Whether the target gives the same for `calls` if the current values are first set to what
    /// they are in a new context.
    pub(in crate::diagnose) fn ignores_initial_values(&mut self, calls: &[Call]) -> bool {
        let target = &self.profile.capabilities;
        let has = |command| calls.iter().any(|call| call.command() == command);
        let set = |command, values: &[f64]| {
            let takes_all =
                |entry: &orthodox_cases::Entry| entry.value_types().count() == values.len();
            let entry = entries(command, target).into_iter().find(takes_all)?;
            Some(call_with_reals(entry, values.iter().copied()))
        };
        let mut first = Vec::new();
        if has(Command::SetTexels) {
            let of_unit = |unit| {
                set(Command::SetUnitTexCoord, &[f64::from(TEXTURE0 + unit), 0.0, 0.0, 0.0, 1.0])
            };
            first.extend((0..target.coordinate_sets()).filter_map(of_unit));
            first.extend(set(Command::SetTexCoord, &[0.0, 0.0, 0.0, 1.0]));
        }
        let is_lit = calls.iter().any(|it| {
            it.command() == Command::Switch { on: true }
                && it.word(0) == orthodox_cases::enums::LIGHTING
        });
        if is_lit && !has(Command::SetNormal) {
            first.extend(set(Command::SetNormal, &[0.0, 0.0, 1.0]));
        }
        first.is_empty()
            || !calls.iter().any(draws)
            || self.end_alike([&first, calls].concat(), calls.into())
    }
}

/// Whether both set the same current values and switches, and so use the same initial ones.
pub(super) fn set_alike(first: &[Call], second: &[Call]) -> bool {
    use Command::*;
    let sets = |it: &Command| {
        matches!(it, SetNormal | SetTexCoord | SetUnitTexCoord | SelectUnit | Switch { .. })
    };
    let [first, second] = [first, second].map(|calls| calls.iter().map(Call::command).filter(sets));
    first.eq(second)
}
