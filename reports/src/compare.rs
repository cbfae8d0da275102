//! Sets several runs side by side.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::model::{Results, Status};
use crate::rules::{RuleCounts, RuleStatus, RuleText, all_rules};

/// Several runs, rule by rule. Of two runs of one target, the first is taken as the earlier.
pub struct Comparison<'a> {
    pub(crate) runs: &'a [Results],
    /// The rules that differ between the runs, or that one of them breaks or warns of.
    pub(crate) notable_rows: Vec<Row<'a>>,
    pub(crate) other_rows: Vec<Row<'a>>,
    /// Present for two runs of one target, and empty if no case changed.
    pub(crate) changes: Option<Vec<Change<'a>>>,
}

/// One rule in every run.
pub(crate) struct Row<'a> {
    pub(crate) rule: RuleText<'a>,
    pub(crate) cells: Vec<Cell>,
}

/// One rule in one run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) status: RuleStatus,
    /// How many cases break it.
    pub(crate) failed: usize,
}

/// The cases that changed in one way, by the fault that they gained or lost.
pub(crate) struct Change<'a> {
    pub(crate) heading: &'static str,
    pub(crate) count: usize,
    pub(crate) groups: Vec<(String, Vec<&'a str>)>,
}

impl<'a> Comparison<'a> {
    /// Compares the runs in the order given.
    pub fn new(runs: &'a [Results]) -> Comparison<'a> {
        let counts: Vec<_> = runs.iter().map(RuleCounts::of).collect();
        let row = |rule: RuleText<'a>| {
            let cell = |counts: &RuleCounts<'_>| Cell {
                status: counts.status(rule.id),
                failed: counts.count(rule.id).failed,
            };
            Row { rule, cells: counts.iter().map(cell).collect() }
        };
        let changes = match runs {
            [before, after] if same_target(before, after) => Some(changes(before, after)),
            _ => None,
        };
        let (notable_rows, other_rows) =
            all_rules(runs).into_iter().map(row).partition(Row::is_notable);
        Comparison { runs, notable_rows, other_rows, changes }
    }

    /// A caution, if the runs had different cases to choose from.
    pub(crate) fn caveat(&self) -> Option<&'static str> {
        let hashes: BTreeSet<_> = self.runs.iter().map(|results| &results.suite.hash).collect();
        (hashes.len() > 1)
            .then_some("The runs used different suites, which may explain a difference.")
    }
}

impl Row<'_> {
    fn is_notable(&self) -> bool {
        let faulty = |cell: &Cell| matches!(cell.status, RuleStatus::Fail | RuleStatus::Warn);
        self.cells.iter().any(faulty) || self.cells.array_windows().any(|[a, b]| a != b)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.failed {
            0 => self.status.fmt(f),
            failed => f.pad(&format!("{} ({failed})", self.status)),
        }
    }
}

/// A driver keeps its target's name through an update, and a library its strings through a move.
fn same_target(before: &Results, after: &Results) -> bool {
    let (a, b) = (&before.target, &after.target);
    a.name == b.name || (a.renderer == b.renderer && a.version == b.version)
}

/// A way in which a case can change between two runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shift {
    Broke,
    Fixed,
    FailsOtherwise,
    FailsNewly,
    NoLongerRuns,
}

impl Shift {
    /// A status is `None` where the case did not run.
    fn between(before: Option<Status>, after: Option<Status>) -> Option<Shift> {
        match (before.map(Status::is_failure), after.map(Status::is_failure)) {
            (Some(false), Some(true)) => Some(Shift::Broke),
            (Some(true), Some(false)) => Some(Shift::Fixed),
            (Some(true), Some(true)) if before != after => Some(Shift::FailsOtherwise),
            (None, Some(true)) => Some(Shift::FailsNewly),
            (Some(true), None) => Some(Shift::NoLongerRuns),
            _ => None,
        }
    }
}

fn changes<'a>(before: &'a Results, after: &'a Results) -> Vec<Change<'a>> {
    let [earlier, later]: [BTreeMap<&str, Status>; 2] = [before, after].map(|run| {
        let ran = run.cases.iter().filter(|case| case.status != Status::Skip);
        ran.map(|case| (&*case.id, case.status)).collect()
    });
    let mut shifted: BTreeMap<Shift, BTreeSet<&str>> = BTreeMap::new();
    for id in earlier.keys().chain(later.keys()) {
        if let Some(shift) = Shift::between(earlier.get(id).copied(), later.get(id).copied()) {
            shifted.entry(shift).or_default().insert(id);
        }
    }
    let change = |(shift, ids): (Shift, BTreeSet<&'a str>)| {
        let (heading, failing) = match shift {
            Shift::Broke => ("Broke", after),
            Shift::Fixed => ("Fixed", before),
            Shift::FailsOtherwise => ("Fails in another way", after),
            Shift::FailsNewly => ("Fails, and did not run before", after),
            Shift::NoLongerRuns => ("Failed, and no longer runs", before),
        };
        Change { heading, count: ids.len(), groups: by_fault(ids, failing) }
    };
    shifted.into_iter().map(change).collect()
}

/// Puts each of the cases under the first fault that it shows in the run.
fn by_fault<'a>(mut ids: BTreeSet<&'a str>, run: &'a Results) -> Vec<(String, Vec<&'a str>)> {
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for fault in run.faults() {
        groups.push((fault.title(), fault.cases.into_iter().filter(|id| ids.remove(id)).collect()));
    }
    groups.push(("no finding".to_owned(), ids.into_iter().collect()));
    groups.retain(|(_, ids)| !ids.is_empty());
    groups
}
