//! Which findings are one fault, and which faults are set aside.

use glob::Pattern;
use orthodox_cases::{Call, Case, Command};
use orthodox_reports::{Finding, Pass, Status, Symptom};

use crate::judge::Found;
use crate::shrink::{Specimen, function_of};

/// Two findings are one fault if this is the same once each is in its plainest form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    status: Status,
    /// A crash or a hang has none of its own, and the blind pass gives that of a later call.
    rule: Option<String>,
    symptom: Option<Symptom>,
    /// The function at fault, where that can be told.
    function: Option<String>,
}

/// The call at fault. The blind pass sees only a later effect, so there it is the last call that
/// goes beyond selecting, changing and reading a matrix, if there is one.
pub(super) fn culprit(specimen: &Specimen) -> Option<usize> {
    use Command::*;
    let is_ordinary = |call: &Call| {
        matches!(call.command(), Matrix(_) | SelectMode | SelectUnit | Get | GetIndexed | ReadError)
    };
    let Found { finding, line, .. } = &specimen.found;
    if finding.pass == Pass::Stepwise || finding.symptom == Symptom::Breakdown {
        return *line;
    }
    let made = &specimen.calls[..finding.position];
    made.iter().rposition(|call| !is_ordinary(call))
}

impl Identity {
    /// For a specimen that has been cut.
    pub(super) fn of(specimen: &Specimen) -> Identity {
        let mut identity = Identity::at_first_sight(&specimen.found);
        if identity.function.is_none()
            && let Some(line) = culprit(specimen)
        {
            identity.function = Some(specimen.calls[line].entry().name().into());
            // Hidden state that has gone wrong can show in any way.
            identity.symptom = None;
        }
        identity
    }

    /// As far as the finding alone tells.
    pub(super) fn at_first_sight(Found { finding, .. }: &Found) -> Identity {
        let broke_down = finding.symptom == Symptom::Breakdown;
        let is_stepwise = finding.pass == Pass::Stepwise;
        let about_flags = finding.symptom == Symptom::Error;
        Identity {
            status: finding.status,
            rule: (is_stepwise && !broke_down).then(|| finding.rule.clone()),
            symptom: (is_stepwise || about_flags).then_some(finding.symptom),
            function: (is_stepwise || broke_down).then(|| function_of(finding).into()),
        }
    }

    pub(super) fn in_any_function(&self) -> Identity {
        Identity { function: None, ..self.clone() }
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
    /// Whether the stored findings or the rules cover a finding.
    pub(super) fn covers(&self, new: &Finding) -> bool {
        let broke_down = new.symptom == Symptom::Breakdown;
        let is_same = |old: &Finding| {
            let both_blind = [old.pass, new.pass] == [Pass::Blind; 2] && !broke_down;
            old.status == new.status
                && (broke_down || old.rule == new.rule)
                && (both_blind || function_of(old) == function_of(new))
        };
        self.findings.iter().any(is_same)
            || !broke_down && self.rules.iter().any(|pattern| pattern.matches(&new.rule))
    }
}
