//! How each rule fared in a run.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use orthodox_cases::{Rule, Standing};

use crate::model::{CaseResult, EXPORTS, Results, SURVIVES, Status};

/// A rule's wording. A stored file may name rules that this release does not know.
#[derive(Clone, Copy)]
pub(crate) struct RuleText<'a> {
    pub(crate) id: &'a str,
    pub(crate) sentence: &'static str,
    pub(crate) section: &'static str,
}

impl<'a> RuleText<'a> {
    pub(crate) fn of(id: &'a str) -> RuleText<'a> {
        let (sentence, section) = match (Rule::with_id(id), id) {
            (Some(rule), _) => (rule.sentence(), rule.section()),
            (None, EXPORTS) => ("A target has each matrix command of its version.", ""),
            (None, SURVIVES) => {
                ("A target starts, makes contexts and ends without a crash or a hang.", "")
            }
            (None, _) => ("This release has no such rule.", ""),
        };
        RuleText { id, sentence, section }
    }

    /// The sentence, then the section in brackets.
    pub(crate) fn cited(self) -> String {
        match self.section {
            "" => self.sentence.to_owned(),
            section => format!("{} ({section})", self.sentence),
        }
    }
}

/// The catalogue, then any other rule that these runs name.
pub(crate) fn all_rules<'a>(runs: &[&'a Results]) -> Vec<RuleText<'a>> {
    let cases = runs.iter().flat_map(|results| &results.cases);
    let named: BTreeSet<&str> = cases.flat_map(CaseResult::all_rules).collect();
    let unknown = named.into_iter().filter(|id| Rule::with_id(id).is_none());
    Rule::ALL.iter().map(|rule| rule.id()).chain(unknown).map(RuleText::of).collect()
}

/// What a run shows about one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleStatus {
    /// A finding breaks it.
    Fail,
    /// A finding warns of it.
    Warn,
    /// A case for it passes, and no finding is against it.
    Pass,
    /// Its cases ran, but the specification leaves it open.
    Open,
    /// Each of its cases that ran fails under some other rule.
    Masked,
    /// All its cases were skipped.
    Skip,
    /// The run had no case for it.
    Untested,
}

impl RuleStatus {
    /// Each status and its meaning, for a legend.
    pub(crate) const MEANINGS: [(RuleStatus, &str); 7] = [
        (RuleStatus::Fail, "a finding breaks it"),
        (RuleStatus::Warn, "a finding warns of it"),
        (RuleStatus::Masked, "its cases fail under other rules"),
        (RuleStatus::Pass, "cases pass, and no finding is against it"),
        (RuleStatus::Open, "the specification leaves it open"),
        (RuleStatus::Skip, "all its cases were skipped"),
        (RuleStatus::Untested, "no case in this run"),
    ];
}

impl fmt::Display for RuleStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

/// The cases of one rule.
#[derive(Clone, Copy, Default)]
pub(crate) struct RuleCount {
    /// Those that list it, reach it as an open point, or have a finding under it.
    pub(crate) cases: usize,
    /// Those with a finding that breaks it.
    pub(crate) failed: usize,
    warned: usize,
    passed: usize,
    skipped: usize,
}

/// The cases of each rule in one run.
pub(crate) struct RuleCounts<'a>(BTreeMap<&'a str, RuleCount>);

impl<'a> RuleCounts<'a> {
    pub(crate) fn of(results: &'a Results) -> RuleCounts<'a> {
        let mut counts: BTreeMap<&str, RuleCount> = BTreeMap::new();
        for case in &results.cases {
            for rule in case.all_rules() {
                let mut findings =
                    case.findings.iter().filter(|found| found.rule == rule).peekable();
                let found = findings.peek().is_some();
                let broken = findings.any(|found| found.status.is_failure());
                let count = counts.entry(rule).or_default();
                count.cases += 1;
                match case.status {
                    status if status.is_failure() && broken => count.failed += 1,
                    _ if found => count.warned += 1,
                    Status::Pass | Status::Warn => count.passed += 1,
                    Status::Skip => count.skipped += 1,
                    Status::Fail | Status::Crash | Status::Timeout => {}
                }
            }
        }
        RuleCounts(counts)
    }

    pub(crate) fn count(&self, id: &str) -> RuleCount {
        self.0.get(id).copied().unwrap_or_default()
    }

    pub(crate) fn status(&self, id: &str) -> RuleStatus {
        let open = Rule::with_id(id).is_some_and(|rule| rule.standing() != Standing::Required);
        match self.count(id) {
            RuleCount { cases: 0, .. } => RuleStatus::Untested,
            RuleCount { failed: 1.., .. } => RuleStatus::Fail,
            RuleCount { warned: 1.., .. } => RuleStatus::Warn,
            RuleCount { passed: 1.., .. } if open => RuleStatus::Open,
            RuleCount { passed: 1.., .. } => RuleStatus::Pass,
            RuleCount { cases, skipped, .. } if skipped == cases => RuleStatus::Skip,
            RuleCount { .. } => RuleStatus::Masked,
        }
    }
}

impl CaseResult {
    /// The rules that it lists, and those of its findings and open points.
    pub(crate) fn all_rules(&self) -> BTreeSet<&str> {
        let found = self.findings.iter().map(|finding| &finding.rule);
        let open = self.open.iter().map(|point| &point.rule);
        self.rules.iter().chain(found).chain(open).map(String::as_str).collect()
    }
}
