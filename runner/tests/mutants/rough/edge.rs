//! The means to describe a rough edge.

use std::ops::RangeInclusive;

use orthodox::{Config, Entry};

use crate::rig::Hook;

/// What an edge changes or takes away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    DepthQueries,
    ModeQuery,
    UnitQuery,
    LimitQueries,
    MatrixQueries,
    Errors,
    Pixels,
    /// Which API it is, and how it draws.
    Api,
    Loads,
    Start,
    Version,
    Extensions,
    Capacities,
}

pub(super) struct Edge {
    pub(super) name: &'static str,
    pub(super) parts: &'static [Part],
    /// How many faults it must read as.
    pub(super) faults: RangeInclusive<usize>,
    pub(super) configure: fn(Config) -> Config,
    /// Whether an entry point is there, given whether the configuration beneath offers it.
    pub(super) exports: fn(Entry, bool) -> bool,
    /// What becomes of the string of this name.
    pub(super) string: fn(u32, String) -> Option<String>,
    /// Comes before a context's first call.
    pub(super) start: Hook,
    /// Gets each call before the variant does.
    pub(super) before: Hook,
    /// Follows each call, whoever dealt with it.
    pub(super) after: Hook,
}

impl Edge {
    /// An edge that breaks no rule. To lack an entry point only leaves a run incomplete.
    pub(super) const fn lawful(name: &'static str, parts: &'static [Part]) -> Edge {
        Edge {
            name,
            parts,
            faults: 0..=0,
            configure: |config| config,
            exports: |_, offered| offered,
            string: |_, text| Some(text),
            start: |_| None,
            before: |_| None,
            after: |_| None,
        }
    }

    pub(super) const fn fault(name: &'static str, parts: &'static [Part], before: Hook) -> Edge {
        Edge { faults: 1..=1, before, ..Edge::lawful(name, parts) }
    }
}
