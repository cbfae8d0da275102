//! `inv.repeat`: the same commands on the same matrix must give the same bits.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashMapExt};
use orthodox_cases::Stack;

/// Where commands ran. `inv.suggested` leaves open whether results agree from one place to another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) stack: Stack,
    pub(super) depth: u32,
    pub(super) mode: u32,
}

/// A matrix that some commands made, as it was read back.
#[derive(Clone, Copy)]
pub(super) struct MatrixResult {
    pub(super) values: [f64; 16],
    pub(super) place: Place,
    /// Whether the last command ran from a display list.
    pub(super) listed: bool,
    /// Where among the calls it was read.
    pub(super) position: usize,
}

/// How a result differs from the first one.
pub(super) enum Unrepeated {
    /// The commands ran in another place, so it may.
    Lawfully,
    Unlawfully {
        first: MatrixResult,
        element: usize,
    },
}

/// The first result of each run of commands on each starting matrix, by the oracle's lineage.
#[derive(Default)]
pub(super) struct FirstResults {
    /// Indices of `results`. They are kept apart so that the table stays in the cache.
    by_lineage: HashMap<u64, u32>,
    results: Vec<MatrixResult>,
}

impl FirstResults {
    pub(super) fn for_calls(calls: usize) -> FirstResults {
        let by_lineage = HashMap::with_capacity(calls / 2);
        FirstResults { by_lineage, results: Vec::with_capacity(calls / 2) }
    }

    /// Compares a result with the first of its lineage, or keeps it if it is the first.
    #[inline]
    pub(super) fn compare(&mut self, lineage: u64, result: MatrixResult) -> Option<Unrepeated> {
        let first = match self.by_lineage.entry(lineage) {
            Entry::Occupied(index) => &self.results[*index.get() as usize],
            Entry::Vacant(room) => {
                room.insert(self.results.len() as u32);
                self.results.push(result);
                return None;
            }
        };
        let element = (0..16).find(|&at| first.values[at] != result.values[at])?;
        Some(match first.place == result.place {
            true => Unrepeated::Unlawfully { first: *first, element },
            false => Unrepeated::Lawfully,
        })
    }

    /// Whether any of them is this matrix, at this depth of this stack.
    pub(super) fn contains(&self, stack: Stack, depth: u32, values: &[f64; 16]) -> bool {
        let mut results = self.results.iter();
        results.any(|it| (it.place.stack, it.place.depth) == (stack, depth) && it.values == *values)
    }
}
