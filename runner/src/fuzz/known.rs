//! The faults that the user has set aside.

use std::collections::HashSet;
use std::path::Path;

use glob::Pattern;
use orthodox_cases::{Case, Entry, Rule, Suite};
use orthodox_reports::{Pass, Results, Status, Symptom};

use crate::judge::{Finding, Site};

/// What `--known` and `--ignore-rule` name.
#[derive(Default)]
pub(crate) struct Known {
    /// Whatever these show on the target.
    pub(crate) cases: Vec<Case>,
    pub(crate) rules: Vec<Pattern>,
    findings: Vec<StoredFinding>,
}

/// A finding from a `results.json`. A rule or a function that this release lacks is `None`.
struct StoredFinding {
    status: Status,
    pass: Pass,
    rule: Option<Rule>,
    site: Option<Site>,
}

impl StoredFinding {
    fn parse(finding: &orthodox_reports::Finding) -> StoredFinding {
        let site = match finding.call.split_once('(') {
            Some(("", _)) | None => Some(Site::NewContext),
            Some((name, _)) => Entry::named(name).map(Site::Function),
        };
        let rule = Rule::with_id(&finding.rule);
        StoredFinding { status: finding.status, pass: finding.pass, rule, site }
    }
}

impl Known {
    /// Sets aside the faults of an earlier run, which `path` holds. Its shrunk cases are run like the
    /// user's. Failures that it did not diagnose can only be told by rule and function.
    pub(crate) fn add_report(&mut self, path: &Path, report: &Results) {
        let mut diagnosed = HashSet::new();
        for fault in report.faults.iter().flatten() {
            let cases = fault.case_file.as_ref().map(|text| Suite::parse(path, text).cases);
            if let Some(cases) = cases.filter(|cases| !cases.is_empty()) {
                self.cases.extend(cases);
                diagnosed.extend(&fault.cases);
            }
        }
        let others = report.cases.iter().filter(|case| !diagnosed.contains(&case.id));
        self.findings.extend(others.flat_map(|case| &case.findings).map(StoredFinding::parse));
    }

    /// Whether the stored findings or the rules cover a finding.
    pub(super) fn covers(&self, new: &Finding) -> bool {
        let broke_down = new.symptom == Symptom::Breakdown;
        let is_same = |old: &StoredFinding| {
            let both_blind = [old.pass, new.pass] == [Pass::Blind; 2] && !broke_down;
            old.status == new.status
                && (broke_down || old.rule == Some(new.rule))
                && (both_blind || old.site == Some(new.site()))
        };
        self.findings.iter().any(is_same)
            || !broke_down && self.rules.iter().any(|pattern| pattern.matches(new.rule.id()))
    }
}
