//! The calls that read a target's whole state, using only what it has.

use std::sync::Arc;

use orthodox_cases::{Call, Capabilities, Entry, Feature, Limit, Scalar, Stack, enums};

/// One piece of state that the probe reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Mode,
    Unit,
    Top(Stack),
    Depth(Stack),
}

/// The probe for one target.
#[derive(Clone, Debug)]
pub(crate) struct Probe {
    pub(crate) calls: Arc<[Call]>,
    /// What each call reads; `None` for those that only select a stack.
    pub(crate) items: Vec<Option<Item>>,
    /// The entry point that puts the mode back, if the probe changes it.
    mode_setter: Option<Entry>,
    unit_setter: Option<Entry>,
}

/// The query that reads a whole number, by the best entry point that the target has.
pub(crate) fn count_query(target: &Capabilities, name: u32) -> Option<Call> {
    let getters = [Entry::GetIntegerv, Entry::GetFloatv, Entry::GetDoublev];
    getters.into_iter().find(|&entry| target.has(entry)).map(|entry| Call::new(entry, &[name]))
}

/// The query that reads the top of `stack` once it is selected.
pub(crate) fn matrix_query(target: &Capabilities, stack: Stack) -> Option<Call> {
    if let Some(entry) = [Entry::GetFloatv, Entry::GetDoublev].into_iter().find(|&e| target.has(e))
    {
        return Some(Call::new(entry, &[stack.matrix_name()]));
    }
    let by_bits = target.offers(Feature::MatrixGet) && target.has(Entry::GetIntegerv);
    stack.bits_name().filter(|_| by_bits).map(|name| Call::new(Entry::GetIntegerv, &[name]))
}

/// The type that the cells of a [`matrix_query`] hold.
pub(crate) fn matrix_scalar(query: &Call) -> Scalar {
    if query.entry() == Entry::GetDoublev { Scalar::Double } else { Scalar::Float }
}

impl Probe {
    pub(crate) fn new(target: &Capabilities) -> Probe {
        let units = target.coordinate_sets();
        let unit_setter = target.callable(Entry::ActiveTexture).filter(|_| units > 1);
        let reads_programs = target.at_least(Limit::ProgramMatrices) > 0
            && !target.unanswered.contains(&enums::CURRENT_MATRIX);
        let mode_setter = target.callable(Entry::MatrixMode).filter(|_| reads_programs);

        let mut steps = vec![(count_query(target, enums::MATRIX_MODE), Some(Item::Mode))];
        if target.offers(Feature::Multitexture) {
            steps.push((count_query(target, enums::ACTIVE_TEXTURE), Some(Item::Unit)));
        }
        for stack in Stack::all(target) {
            let selector = match (stack, unit_setter, mode_setter) {
                (Stack::Texture(unit), Some(set), _) => {
                    Some(Call::new(set, &[enums::TEXTURE0 + unit]))
                }
                (Stack::Program(_), _, Some(set)) => Some(Call::new(set, &[stack.mode()])),
                (Stack::Texture(1..) | Stack::Program(_), ..) => continue,
                _ => None,
            };
            steps.push((selector, None));
            steps.push((matrix_query(target, stack), Some(Item::Top(stack))));
            steps.push((count_query(target, stack.depth_name()), Some(Item::Depth(stack))));
        }
        let (calls, items): (Vec<_>, _) = steps
            .into_iter()
            .filter_map(|(call, item)| Some((call?, item)))
            .filter(|(call, item)| item.is_none() || !target.unanswered.contains(&call.word(0)))
            .unzip();
        Probe { calls: calls.into(), items, mode_setter, unit_setter }
    }

    /// The calls that undo the probe's own changes. The mode comes first, while the active unit is
    /// one that has a stack (`tex.beyond-mode`).
    pub(crate) fn restore(&self, mode: u32, unit: u32) -> impl Iterator<Item = Call> + use<> {
        let mode = self.mode_setter.map(|entry| Call::new(entry, &[mode]));
        let unit = self.unit_setter.map(|entry| Call::new(entry, &[enums::TEXTURE0 + unit]));
        mode.into_iter().chain(unit)
    }

    /// Whether [`Probe::restore`] puts this selector back.
    pub(crate) fn restores(&self, item: Item) -> bool {
        match item {
            Item::Mode => self.mode_setter.is_some(),
            Item::Unit => self.unit_setter.is_some(),
            Item::Top(_) | Item::Depth(_) => false,
        }
    }
}
