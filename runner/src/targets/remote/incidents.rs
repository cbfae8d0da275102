//! Counts the crashes and hangs that belong to no case, so that none goes unreported.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard};

use crate::replay::Breakdown;
use crate::targets::connection::Incident;

/// What a target's process was doing, outside any case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Moment {
    Start,
    Trial,
    NextContext,
    Reload,
    Exit,
}

#[derive(Default)]
pub(super) struct Incidents(Mutex<BTreeMap<Moment, Tally>>);

#[derive(Default)]
struct Tally {
    /// How often a process came to that moment.
    chances: usize,
    /// Each breakdown there, with how it ended and what it printed.
    breakdowns: Vec<(Breakdown, String)>,
}

impl Incidents {
    fn tallies(&self) -> MutexGuard<'_, BTreeMap<Moment, Tally>> {
        self.0.lock().expect("no job panics")
    }

    /// Counts one process at one moment, and its breakdown there if it had one.
    pub(super) fn count(&self, moment: Moment, breakdown: Option<(Breakdown, String)>) {
        let mut tallies = self.tallies();
        let tally = tallies.entry(moment).or_default();
        tally.chances += 1;
        tally.breakdowns.extend(breakdown);
    }

    /// The first crash and the first hang at each moment, with their counts.
    pub(super) fn list(&self) -> Vec<Incident> {
        let mut incidents = Vec::new();
        for (moment, Tally { chances, breakdowns }) in &*self.tallies() {
            let moment = match moment {
                Moment::Start => "as its process started",
                Moment::Trial => "as its queries were tried before the cases",
                Moment::NextContext => "between one context and the next",
                Moment::Reload => "as it was unloaded and loaded again",
                Moment::Exit => "as its process ended, which unloads its libraries",
            };
            for breakdown in [Breakdown::Crash, Breakdown::Timeout] {
                let mut alike = breakdowns.iter().filter(|(other, _)| *other == breakdown);
                if let Some((_, detail)) = alike.next() {
                    let (detail, times) = (detail.clone(), 1 + alike.count());
                    incidents.push(Incident { breakdown, moment, detail, times, of: *chances });
                }
            }
        }
        incidents
    }
}
