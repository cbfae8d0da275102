//! The calls that read a target's whole state, using only the queries that it has and that work.

use std::sync::Arc;

use orthodox_cases::{Call, Capabilities, Entry, Feature, Limit, Scalar, Stack, enums};

use super::observers::Observers;

/// One piece of state that the probe reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Mode,
    Unit,
    Top(Stack),
    Depth(Stack),
}

impl Item {
    /// A small number of its own.
    fn number(self) -> usize {
        let of = |stack| match stack {
            Stack::Modelview => 1,
            Stack::Projection => 2,
            Stack::Color => 3,
            Stack::Texture(unit) => 4 + 2 * unit as usize,
            Stack::Program(index) => 5 + 2 * index as usize,
        };
        match self {
            Item::Mode => 0,
            Item::Unit => 1,
            Item::Top(stack) => 2 * of(stack),
            Item::Depth(stack) => 2 * of(stack) + 1,
        }
    }
}

/// The probe for one target.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Probe {
    pub(crate) calls: Arc<[Call]>,
    /// What each call reads; `None` for those that only select a stack.
    pub(crate) items: Vec<Option<Item>>,
    /// The index of the call that reads each item, by [`Item::number`].
    places: Vec<Option<usize>>,
    /// The entry point that puts the mode back, if the probe changes it.
    mode_setter: Option<Entry>,
    unit_setter: Option<Entry>,
}

/// The target's queries that read a whole number, best first.
pub(crate) fn count_queries(target: &Capabilities, name: u32) -> Vec<Call> {
    let getters = [Entry::GetIntegerv, Entry::GetFloatv, Entry::GetDoublev].into_iter();
    getters.filter(|&entry| target.has(entry)).map(|entry| Call::new(entry, &[name])).collect()
}

/// The target's queries that read the top of `stack` once it is selected, best first.
pub(crate) fn matrix_queries(target: &Capabilities, stack: Stack) -> Vec<Call> {
    let name = Some(stack.matrix_name());
    let by_bits = stack.bits_name().filter(|_| target.offers(Feature::MatrixGet));
    let ways = [
        (Entry::GetFloatv, name),
        (Entry::GetDoublev, name),
        (Entry::GetIntegerv, by_bits),
        (Entry::MatrixHook, name),
    ];
    let ways = ways.into_iter().filter(|&(entry, _)| target.has(entry));
    ways.filter_map(|(entry, name)| Some(Call::new(entry, &[name?]))).collect()
}

/// The function that selects a unit. A target may claim one spelling and export the other.
pub(crate) fn unit_setter(target: &Capabilities) -> Option<Entry> {
    [Entry::ActiveTexture, Entry::ActiveTextureARB].into_iter().find(|&entry| target.has(entry))
}

/// The type that the cells of one of the [`matrix_queries`] hold.
pub(crate) fn matrix_scalar(query: &Call) -> Scalar {
    if query.entry() == Entry::GetDoublev { Scalar::Double } else { Scalar::Float }
}

impl Probe {
    /// `is_trusted` has the last word on each query.
    pub(crate) fn new(
        target: &Capabilities,
        observers: &Observers,
        is_trusted: impl Fn(&Call) -> bool,
    ) -> Probe {
        let best = |queries: Vec<Call>| {
            queries.into_iter().find(|query| observers.trusts(query) && is_trusted(query))
        };
        let has_counts = target.offers(Feature::DesktopOrEs11);
        let count = |name| if has_counts { best(count_queries(target, name)) } else { None };
        let top = |stack| best(matrix_queries(target, stack));
        let is_readable = |stack: &Stack| !observers.unreadable.contains(stack);

        let has_units = target.coordinate_sets() > 1 && is_readable(&Stack::Texture(1));
        let unit_setter = unit_setter(target).filter(|_| has_units);
        let reads_programs = target.at_least(Limit::ProgramMatrices) > 0
            && is_readable(&Stack::Program(0))
            && !target.unanswered.contains(&enums::CURRENT_MATRIX)
            && !observers.unanswered.contains(&enums::CURRENT_MATRIX);
        let mode_setter = target.callable(Entry::MatrixMode).filter(|_| reads_programs);

        let mut steps = vec![(count(enums::MATRIX_MODE), Some(Item::Mode))];
        if target.offers(Feature::Multitexture) {
            steps.push((count(enums::ACTIVE_TEXTURE), Some(Item::Unit)));
        }
        for stack in Stack::all(target).filter(is_readable) {
            let selector = match (stack, unit_setter, mode_setter) {
                (Stack::Texture(unit), Some(set), _) => {
                    Some(Call::new(set, &[enums::TEXTURE0 + unit]))
                }
                (Stack::Program(_), _, Some(set)) => Some(Call::new(set, &[stack.mode()])),
                (Stack::Texture(1..) | Stack::Program(_), ..) => continue,
                _ => None,
            };
            steps.push((selector, None));
            steps.push((top(stack), Some(Item::Top(stack))));
            steps.push((count(stack.depth_name()), Some(Item::Depth(stack))));
        }
        let (calls, items): (Vec<_>, Vec<_>) =
            steps.into_iter().filter_map(|(call, item)| Some((call?, item))).unzip();
        let mut places = Vec::new();
        for (at, item) in items.iter().enumerate() {
            let Some(number) = item.map(Item::number) else { continue };
            places.resize(places.len().max(number + 1), None);
            places[number] = Some(at);
        }
        Probe { calls: calls.into(), items, places, mode_setter, unit_setter }
    }

    /// The query that reads `item`, if any does.
    pub(crate) fn query(&self, item: Item) -> Option<&Call> {
        Some(&self.calls[self.index_of(item)?])
    }

    pub(crate) fn index_of(&self, item: Item) -> Option<usize> {
        *self.places.get(item.number())?
    }

    /// The index of the call that selects `stack` for its queries, if they need one.
    pub(super) fn selector_of(&self, stack: Stack) -> Option<usize> {
        self.index_of(Item::Top(stack))?.checked_sub(1).filter(|&at| self.items[at].is_none())
    }

    pub(crate) fn reads(&self, stack: Stack) -> bool {
        self.query(Item::Top(stack)).is_some()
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
