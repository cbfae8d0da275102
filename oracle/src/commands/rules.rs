//! Which rule a difference breaks, given the command that came before it.

use orthodox_cases::Rule;

use super::{Decision, Route};

/// The rules that a command breaks if it goes wrong in each way. `None` where it has no bearing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RulesAtStake {
    /// If it raises an error that it should not.
    pub error: Option<Rule>,
    /// If a stack that it should leave alone changes.
    pub stacks: Option<Rule>,
    /// If the matrix mode is wrong afterwards.
    pub mode: Option<Rule>,
    /// If the active unit is wrong afterwards.
    pub unit: Option<Rule>,
}

impl RulesAtStake {
    pub(super) const NONE: Self = Self { error: None, stacks: None, mode: None, unit: None };

    /// One rule for all of the state.
    pub(super) fn state(rule: Rule) -> Self {
        Self { error: None, stacks: Some(rule), mode: Some(rule), unit: Some(rule) }
    }

    /// With the rule that makes the command legal, where there is one beyond `error.only-listed`.
    pub(super) fn legal_by(self, rule: impl Into<Option<Rule>>) -> Self {
        Self { error: rule.into(), ..self }
    }

    /// Each of these rules, or else the earlier command's.
    pub fn over(self, earlier: Self) -> Self {
        Self {
            error: self.error.or(earlier.error),
            stacks: self.stacks.or(earlier.stacks),
            mode: self.mode.or(earlier.mode),
            unit: self.unit.or(earlier.unit),
        }
    }

    /// A command's own rules give way to those of errors and of display lists.
    pub(crate) fn of(decision: &Decision, route: Route) -> Self {
        let own = decision.rules;
        match (route, decision.error.filter(|error| !error.optional)) {
            (Route::Recorded, _) => Self::state(Rule::ListCompile),
            (_, Some(error)) => Self::state(match error.rule {
                Rule::FrustumErrors | Rule::OrthoErrors | Rule::DsaErrors => Rule::ErrorNoEffect,
                rule => rule,
            }),
            (Route::Listed(_), None) if own.stacks.is_some() => {
                Self::state(Rule::ListLateState).legal_by(own.error)
            }
            (_, None) => own,
        }
    }
}
