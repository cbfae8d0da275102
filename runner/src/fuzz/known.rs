//! The faults that the user has set aside.

use glob::Pattern;
use orthodox_cases::{Case, Entry, Rule};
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
    /// Sets aside the findings of an earlier run.
    pub(crate) fn add_results(&mut self, results: &Results) {
        let findings = results.cases.iter().flat_map(|case| &case.findings);
        self.findings.extend(findings.map(StoredFinding::parse));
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
