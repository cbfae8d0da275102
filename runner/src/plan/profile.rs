//! All that is known of a target before any case runs.

use orthodox_cases::{Capabilities, Claims, Entry, Limit, Stack, enums};
use orthodox_reports::TargetInfo;

use super::observers::{Observer, Observers};
use super::probe::Probe;
use crate::targets::Description;

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub(crate) description: Description,
    pub(crate) capabilities: Capabilities,
    pub(crate) probe: Probe,
    pub(crate) observers: Observers,
    /// False for a transcript that lacks the trials, whose queries are then taken at their word.
    pub(crate) has_tried_observers: bool,
    /// Whether no call may be made that could raise an error.
    pub(crate) spares_errors: bool,
    /// The query names that its claims promise, and that it has no right answer to.
    pub(crate) missing_queries: Vec<u32>,
    /// The matrix commands that it exports and does not claim, each with the `--assume` that tests it.
    pub(crate) unclaimed: Vec<(Entry, String)>,
    /// What a reader of the results should know of how the target was tested.
    pub(crate) notes: Vec<String>,
}

impl Profile {
    /// A target of which nothing is read but its errors.
    pub(crate) fn blank(description: Description, capabilities: Capabilities) -> Profile {
        Profile {
            description,
            capabilities,
            probe: Probe::default(),
            observers: Observers::default(),
            has_tried_observers: true,
            spares_errors: false,
            missing_queries: Vec::new(),
            unclaimed: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub(crate) fn reads_errors(&self) -> bool {
        self.capabilities.has(Entry::GetError)
            && self.observers.fault_of(&Observer::GetError).is_none()
    }

    /// Whether illegal calls can be made freely, and judged.
    pub(crate) fn handles_errors(&self) -> bool {
        self.reads_errors()
            && !self.spares_errors
            && self.observers.fault_of(&Observer::ErrorFlags).is_none()
    }

    /// The stacks that are queried or viewed.
    pub(crate) fn seen_stacks(&self) -> impl Iterator<Item = Stack> {
        let is_viewed = |stack| self.observers.viewer.is_some_and(|viewer| viewer.shows(stack));
        Stack::all(&self.capabilities)
            .filter(move |&stack| self.probe.reads(stack) || is_viewed(stack))
    }

    /// Whether no matrix can be seen. With queries that are taken at their word, any one will do.
    pub(super) fn is_blind(&self) -> bool {
        match self.has_tried_observers {
            true => self.seen_stacks().next().is_none(),
            false => self.probe.items.iter().all(Option::is_none),
        }
    }

    /// The target as reports show it. `name` is the value of `--target`.
    pub(crate) fn info(&self, name: &str) -> TargetInfo {
        let Description { vendor, renderer, version, extensions, .. } = &self.description;
        let target = &self.capabilities;
        let stated = version.as_deref().and_then(|text| Claims::parse(text, ""));
        let strings = [
            (enums::VENDOR, vendor.is_some()),
            (enums::RENDERER, renderer.is_some()),
            (enums::VERSION, stated.is_some()),
            (enums::EXTENSIONS, extensions.is_some()),
        ];
        let strings = strings.into_iter().filter(|(_, given)| !given);
        let strings = strings.map(|(name, _)| format!("glGetString({})", enums::text(name)));
        let queries =
            self.missing_queries.iter().map(|&name| format!("glGet({})", enums::text(name)));
        let entries = target
            .missing_entries()
            .filter(|&entry| self.description.knows(entry))
            .map(|entry| entry.to_string());
        let limit = |&limit: &Limit| Some((enums::text(limit.name()).into(), target.limit(limit)?));
        TargetInfo {
            name: name.into(),
            vendor: vendor.clone().unwrap_or_default(),
            renderer: renderer.clone().unwrap_or_default(),
            version: version.clone().unwrap_or_default(),
            extensions: target.claims().extensions.iter().cloned().collect(),
            limits: Limit::ALL.iter().filter_map(limit).collect(),
            missing: strings.chain(entries).chain(queries).collect(),
        }
    }
}
