//! Which findings are one fault, and which faults are set aside.

use glob::Pattern;
use orthodox_cases::Case;
use orthodox_reports::{Finding, Pass, Status, Symptom};

use crate::shrink::{Specimen, function_of};

/// Two findings are one fault if this is the same once each is in its plainest form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    status: Status,
    /// A crash or a hang has none of its own.
    rule: Option<String>,
    symptom: Symptom,
    /// The function at fault, where that can be told.
    function: Option<String>,
}

impl Identity {
    pub(super) fn of(specimen: &Specimen) -> Identity {
        let finding = &specimen.found.finding;
        let broke_down = finding.symptom == Symptom::Breakdown;
        let is_placed = broke_down || specimen.found.line.is_some();
        Identity {
            status: finding.status,
            rule: (!broke_down).then(|| finding.rule.clone()),
            symptom: finding.symptom,
            function: is_placed.then(|| function_of(finding).into()),
        }
    }

    /// Whether a finding from stored results is of this fault.
    fn covers(&self, finding: &Finding) -> bool {
        self.status == finding.status
            && self.rule.as_ref().is_none_or(|rule| *rule == finding.rule)
            && match &self.function {
                Some(function) => function == function_of(finding),
                None => finding.pass == Pass::Blind,
            }
    }

    /// Whether this fault could be behind a finding that has not been shrunk.
    pub(super) fn may_explain(&self, finding: &Finding) -> bool {
        let is_involved = |rule: &String| *rule == finding.rule || finding.related.contains(rule);
        self.status == finding.status && self.rule.as_ref().is_none_or(is_involved)
    }
}

/// The faults that the user has set aside.
#[derive(Default)]
pub(crate) struct Known {
    /// Whatever these show on the target.
    pub(crate) cases: Vec<Case>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) rules: Vec<Pattern>,
}

impl Known {
    /// Whether the findings or the rules cover a fault.
    pub(super) fn covers(&self, fault: &Identity) -> bool {
        let is_ignored = |rule: &String| self.rules.iter().any(|pattern| pattern.matches(rule));
        fault.rule.as_ref().is_some_and(is_ignored)
            || self.findings.iter().any(|finding| fault.covers(finding))
    }
}
