//! What a campaign has found, and so what is worth shrinking and what programs should leave out.

use std::collections::{HashMap, HashSet};

use orthodox_reports::{Cause, Status};

use super::triggers::has_listed_primitive;
use crate::diagnose::{Cure, Fault, Look};
use crate::generate::{Trigger, Triggers};

/// What can be told of a finding without shrinking it.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub(super) look: Look,
    pub(super) cause: Option<Cause>,
    pub(super) trigger: Option<Trigger>,
    /// Whether its program left out every known trigger.
    pub(super) avoids_known_faults: bool,
}

/// A finding with its calls cut down, and in its plainest form.
pub(super) struct Reduced {
    pub(super) fault: Fault,
    /// Whether the user has set it aside, as it was before it was made plain or as it is now.
    pub(super) is_covered: bool,
    pub(super) triggers: Vec<Trigger>,
}

/// What earlier rounds have shown.
#[derive(Default)]
pub(super) struct History {
    pub(super) triggers: Triggers,
    counts: HashMap<Signature, u64>,
    kinds: HashSet<Look>,
    /// The faults that the user's known cases show.
    known_faults: Vec<Fault>,
    met_faults: Vec<Fault>,
    /// How many of those the user had set aside.
    pub(super) set_aside: usize,
}

impl History {
    /// Whether to shrink a finding. Two faults can have the same signature, so its 1st, 8th, 64th
    /// finding and so on are all shrunk.
    pub(super) fn should_shrink(&mut self, signature: Signature, status: Status) -> bool {
        // In a program that sets off known faults, only a new kind of finding is worth shrinking.
        if !self.kinds.insert(signature.look.in_any_function()) && !signature.avoids_known_faults {
            return false;
        }
        let count = self.counts.entry(signature).or_default();
        *count += 1;
        *count == 1 || status != Status::Timeout && 8u64.pow(count.ilog(8)) == *count
    }

    /// Those of the faults that have been met.
    pub(super) fn cures(&self) -> Vec<Cure> {
        self.met_faults.iter().filter_map(Fault::cure).collect()
    }

    /// Takes in what one of the user's known cases shows.
    pub(super) fn add_known(&mut self, reduced: Reduced) {
        self.learn(&reduced);
        self.known_faults.push(reduced.fault);
    }

    /// Takes in a finding, and gives its fault unless that is a repeat or is set aside.
    pub(super) fn add(&mut self, reduced: Reduced) -> Option<Fault> {
        self.learn(&reduced);
        let Reduced { fault, is_covered, .. } = reduced;
        if self.met_faults.iter().any(|met| met.explains(&fault)) {
            return None;
        }
        self.met_faults.push(fault.clone());
        let is_known = is_covered || self.known_faults.iter().any(|known| known.explains(&fault));
        self.set_aside += usize::from(is_known);
        Some(fault).filter(|_| !is_known)
    }

    fn learn(&mut self, reduced: &Reduced) {
        let finding = &reduced.fault.failure.finding;
        self.kinds.insert(Look::of(finding).in_any_function());
        self.triggers.has_listed_primitive |= has_listed_primitive(&reduced.fault.failure.calls);
        let hangs = finding.status == Status::Timeout;
        reduced.triggers.iter().for_each(|&trigger| self.triggers.learn(trigger, hangs));
    }
}
