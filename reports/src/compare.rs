//! Sets several runs side by side.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::compare_faults::{self, FaultAcrossRuns};
use crate::listing::{Listed, Listing};
use crate::model::{Results, Status};
use crate::publish::AGENT;
use crate::rules::{RuleCounts, RuleStatus, RuleText, all_rules};
use crate::table::{Grades, NO_TABLE, Row, fold};

/// Several runs, rule by rule. Of two runs of one target, the first is taken as the earlier.
pub struct Comparison<'a> {
    pub(crate) runs: Vec<&'a Results>,
    /// The commands that differ between the runs' tables, or are wrong in one.
    pub(crate) commands: Vec<Row<'a, Vec<Option<Grades>>>>,
    /// The faults that some run diagnosed.
    pub(crate) faults: Vec<FaultAcrossRuns>,
    /// Each run's error and notes.
    pub(crate) notes: Vec<Vec<String>>,
    /// The rules that differ between the runs, or that one of them breaks or warns of.
    pub(crate) notable_rows: Vec<RuleAcrossRuns<'a>>,
    pub(crate) other_rows: Vec<RuleAcrossRuns<'a>>,
    /// Present for two runs of one target, and empty if no case changed.
    pub(crate) changes: Option<Vec<Change<'a>>>,
}

/// One rule in every run.
pub(crate) struct RuleAcrossRuns<'a> {
    pub(crate) rule: RuleText<'a>,
    pub(crate) cells: Vec<RuleInRun>,
}

/// One rule in one run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct RuleInRun {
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
    pub fn new(reports: &'a [Results]) -> Comparison<'a> {
        let tables = || reports.iter().map(|results| results.commands.as_ref());
        let names: BTreeSet<_> = tables().flatten().flat_map(BTreeMap::keys).collect();
        let across_runs = |name: &'a String| {
            (&**name, Vec::from_iter(tables().map(|table| table?.get(name).map(Grades::from))))
        };
        let is_notable = |(_, grades): &(&str, Vec<Option<Grades>>)| {
            let distinct: BTreeSet<_> = grades.iter().flatten().collect();
            distinct.len() > 1 || distinct.iter().any(|grades| grades.any_wrong())
        };
        let listings: Vec<_> = reports.iter().map(Results::listing).collect();
        let notes = |(results, listing): (&Results, &Listing<'_>)| {
            let error = results.error.iter().map(|error| format!("Error: {error}"));
            let no_table = results.commands.is_none().then(|| NO_TABLE.to_owned());
            let caveat = listing.caveat().map(String::from);
            error.chain(results.notes.iter().cloned()).chain(no_table).chain(caveat).collect()
        };
        let commands = fold(names.into_iter().map(across_runs).filter(is_notable));
        let notes = reports.iter().zip(&listings).map(notes).collect();

        let runs = Vec::from_iter(reports);
        let counts: Vec<_> = runs.iter().copied().map(RuleCounts::of).collect();
        let row = |rule: RuleText<'a>| {
            let cell = |counts: &RuleCounts<'_>| RuleInRun {
                status: counts.status(rule.id),
                failed: counts.count(rule.id).failed,
            };
            RuleAcrossRuns { rule, cells: counts.iter().map(cell).collect() }
        };
        let faults = compare_faults::across(&runs, &listings);
        let changes = match runs[..] {
            [before, after] if same_target(before, after) => {
                Some(changes([before, after], &listings, &faults))
            }
            _ => None,
        };
        let (notable_rows, other_rows) =
            all_rules(&runs).into_iter().map(row).partition(RuleAcrossRuns::is_notable);
        Comparison { runs, commands, faults, notes, notable_rows, other_rows, changes }
    }

    /// A caution, if the runs had different cases to choose from.
    pub(crate) fn caveat(&self) -> Option<&'static str> {
        let hashes: BTreeSet<_> = self.runs.iter().map(|results| &results.suite.hash).collect();
        (hashes.len() > 1)
            .then_some("The runs used different suites, which may explain a difference.")
    }
}

impl RuleAcrossRuns<'_> {
    fn is_notable(&self) -> bool {
        let faulty = |cell: &RuleInRun| matches!(cell.status, RuleStatus::Fail | RuleStatus::Warn);
        self.cells.iter().any(faulty) || self.cells.array_windows().any(|[a, b]| a != b)
    }
}

impl fmt::Display for RuleInRun {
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
    // Agents all have one name, since their commands are not stored.
    let is_same_name = a.name == b.name && (a.name != AGENT || a.renderer == b.renderer);
    is_same_name || (a.renderer == b.renderer && a.version == b.version)
}

/// A way in which a case can change between two runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ChangeKind {
    Broke,
    Fixed,
    FailsOtherwise,
    FailsNewly,
    NoLongerRuns,
}

impl ChangeKind {
    /// A status is `None` where the case did not run.
    fn between(before: Option<Status>, after: Option<Status>) -> Option<ChangeKind> {
        match (before.map(Status::is_failure), after.map(Status::is_failure)) {
            (Some(false), Some(true)) => Some(ChangeKind::Broke),
            (Some(true), Some(false)) => Some(ChangeKind::Fixed),
            (Some(true), Some(true)) if before != after => Some(ChangeKind::FailsOtherwise),
            (None, Some(true)) => Some(ChangeKind::FailsNewly),
            (Some(true), None) => Some(ChangeKind::NoLongerRuns),
            _ => None,
        }
    }
}

fn changes<'a>(
    runs: [&'a Results; 2],
    listings: &[Listing<'_>],
    faults: &[FaultAcrossRuns],
) -> Vec<Change<'a>> {
    let [earlier, later]: [BTreeMap<&str, Status>; 2] = runs.map(|run| {
        let ran = run.cases.iter().filter(|case| case.status != Status::Skip);
        ran.map(|case| (&*case.id, case.status)).collect()
    });
    let has_other_faults = |id: &str| {
        let [before, after] =
            [0, 1].map(|run| Vec::from_iter(faults.iter().map(|row| row.cells[run].lists(id))));
        before.contains(&true) && after.contains(&true) && before != after
    };
    let mut by_kind: BTreeMap<ChangeKind, BTreeSet<&str>> = BTreeMap::new();
    for id in earlier.keys().chain(later.keys()) {
        let kind = ChangeKind::between(earlier.get(id).copied(), later.get(id).copied());
        if let Some(kind) = kind.or(has_other_faults(id).then_some(ChangeKind::FailsOtherwise)) {
            by_kind.entry(kind).or_default().insert(id);
        }
    }
    let (before, after) = (&listings[0], &listings[1]);
    let change = |(kind, ids): (ChangeKind, BTreeSet<&'a str>)| {
        let (heading, failing) = match kind {
            ChangeKind::Broke => ("Broke", after),
            ChangeKind::Fixed => ("Fixed", before),
            ChangeKind::FailsOtherwise => ("Fails in another way", after),
            ChangeKind::FailsNewly => ("Fails, and did not run before", after),
            ChangeKind::NoLongerRuns => ("Failed, and no longer runs", before),
        };
        Change { heading, count: ids.len(), groups: by_fault(ids, failing) }
    };
    by_kind.into_iter().map(change).collect()
}

/// Puts each of the cases under the first fault that it shows in the run.
fn by_fault<'a>(mut ids: BTreeSet<&'a str>, run: &Listing<'_>) -> Vec<(String, Vec<&'a str>)> {
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for Listed { fault, .. } in &run.faults {
        let title = match fault.shrunk {
            true => fault.title.clone(),
            false => format!("{} ({})", fault.title, fault.rule),
        };
        groups.push((title, fault.cases.iter().filter_map(|id| ids.take(&**id)).collect()));
    }
    groups.push(("no finding".to_owned(), ids.into_iter().collect()));
    groups.retain(|(_, ids)| !ids.is_empty());
    groups
}
