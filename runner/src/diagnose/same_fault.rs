//! When two findings are the same fault: while one is shrunk, and once both have been.

use orthodox_cases::{Call, Command, Rule};
use orthodox_reports::{Number, Pass, Status, Symptom};

use super::Failure;
use crate::judge::{Finding, Site};

/// Rules about where a command acts or how it is called. A fault in the command itself breaks these
/// too, though their findings do not list its rule as related.
const INDIRECT_RULES: [Rule; 9] = [
    Rule::ListLateState,
    Rule::ListErrors,
    Rule::DsaModes,
    Rule::DsaErrors,
    Rule::DsaGet,
    Rule::TexActive,
    Rule::TexQuery,
    Rule::ProgramCurrent,
    Rule::GetTranspose,
];

/// How like the old finding a new one must be, to count as the same fault.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Likeness {
    /// The same rule and symptom.
    Same,
    /// That, and in the same function.
    SameFunction,
    /// The same, or under a more basic rule that would explain the old one.
    Underlying,
    /// Any with the same status. If some of the shrunk calls fail by themselves, they are the cause.
    Any,
}

impl Likeness {
    pub(super) fn holds(self, old: &Finding, new: &Finding) -> bool {
        let same_function = old.site() == new.site();
        let same_symptom = old.symptom == new.symptom;
        let same = same_symptom && old.rule == new.rule;
        // A wrong initial state shows whatever the calls are, so it must not stand in for another fault.
        old.status == new.status
            && (old.position == 0) == (new.position == 0)
            && match self {
                Likeness::Any => true,
                Likeness::Underlying if old.symptom == Symptom::Breakdown => true,
                _ if old.symptom == Symptom::Breakdown => same_function,
                Likeness::Same => same,
                Likeness::SameFunction => same && (same_function || old.line.is_none()),
                Likeness::Underlying if are_wrong_differently(old, new) => false,
                Likeness::Underlying => {
                    same || old.related.contains(&new.rule)
                        || same_symptom && INDIRECT_RULES.contains(&old.rule)
                }
            }
    }
}

/// Whether both findings expected the same matrix, and got different ones.
fn are_wrong_differently(old: &Finding, new: &Finding) -> bool {
    let differ = |old: &[Number], new: &[Number]| {
        let scale = old.iter().fold(0.0, |largest, it| it.0.abs().max(largest));
        old.iter().zip(new).any(|(old, new)| (old.0 - new.0).abs() > 1e-3 * scale)
    };
    let numbers = old.numbers.as_ref().zip(new.numbers.as_ref());
    [old.symptom, new.symptom] == [Symptom::Matrix; 2]
        && numbers.is_some_and(|(old, new)| {
            !differ(&old.expected, &new.expected) && differ(&old.observed, &new.observed)
        })
}

/// Two findings are one fault if this is the same once each is shrunk to its plainest form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FaultKey {
    status: Status,
    /// A crash or a hang has none of its own, and the blind pass gives that of a later call.
    rule: Option<Rule>,
    symptom: Option<Symptom>,
    /// The function at fault, where that can be told.
    site: Option<Site>,
}

impl FaultKey {
    /// For a failure that has been shrunk.
    pub(crate) fn of(failure: &Failure) -> FaultKey {
        let mut key = FaultKey::before_shrinking(&failure.finding);
        if key.site.is_none()
            && let Some(line) = failure.line_at_fault()
        {
            key.site = Some(Site::Function(failure.calls[line].entry()));
            // Hidden state that has gone wrong can show in any way.
            key.symptom = None;
        }
        key
    }

    /// As far as the finding alone tells.
    pub(crate) fn before_shrinking(finding: &Finding) -> FaultKey {
        let broke_down = finding.symptom == Symptom::Breakdown;
        let is_stepwise = finding.pass == Pass::Stepwise;
        let about_flags = finding.symptom == Symptom::Error;
        FaultKey {
            status: finding.status,
            rule: (is_stepwise && !broke_down).then_some(finding.rule),
            symptom: (is_stepwise || about_flags).then_some(finding.symptom),
            site: (is_stepwise || broke_down).then(|| finding.site()),
        }
    }

    pub(crate) fn in_any_function(self) -> FaultKey {
        FaultKey { site: None, ..self }
    }

    /// Whether this fault could be behind a finding that has not been shrunk.
    pub(crate) fn may_explain(self, finding: &Finding) -> bool {
        let is_involved = |rule| rule == finding.rule || finding.related.contains(&rule);
        self.status == finding.status && self.rule.is_none_or(is_involved)
    }
}

impl Failure {
    /// The index of the call at fault. The blind pass sees only a later effect, so there it is the
    /// last call that does more than select, change or read a matrix, if there is one.
    pub(crate) fn line_at_fault(&self) -> Option<usize> {
        use Command::*;
        let is_ordinary = |call: &Call| {
            matches!(
                call.command(),
                Matrix(_) | SelectMode | SelectUnit | Get | GetIndexed | ReadError
            )
        };
        let Failure { calls, finding, .. } = self;
        if finding.pass == Pass::Stepwise || finding.symptom == Symptom::Breakdown {
            return finding.line;
        }
        calls[..finding.position].iter().rposition(|call| !is_ordinary(call))
    }
}
