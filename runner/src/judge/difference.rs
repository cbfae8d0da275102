//! A difference from the oracle, as a comparison reports it.

use orthodox_cases::{Call, Rule};
use orthodox_oracle::{Bound, Fit};
use orthodox_reports::{Cause, Number, Numbers, Status, Symptom};

use crate::plan::Item;

/// A finding, less what follows from its place in the case.
#[derive(Clone, Debug)]
pub(super) struct Difference {
    pub(super) status: Status,
    pub(super) rule: Rule,
    pub(super) related: Vec<Rule>,
    pub(super) symptom: Symptom,
    pub(super) message: String,
    pub(super) cause: Option<Cause>,
    pub(super) numbers: Option<Numbers>,
    pub(super) raised: Option<u32>,
    pub(super) item: Option<Item>,
    /// The query of a view that showed it, if that is how it was found.
    pub(super) seen_by: Option<Call>,
    /// Whether a wrong top is the one from before the call, or nearly right. So it is not one from
    /// another level of its stack.
    pub(super) is_unmoved_or_near: bool,
    /// The line to name, if not the last one made.
    pub(super) line: Option<usize>,
}

impl Difference {
    pub(super) fn new(rule: Rule, symptom: Symptom, message: String) -> Difference {
        Difference {
            status: Status::Fail,
            rule,
            related: Vec::new(),
            symptom,
            message,
            cause: None,
            numbers: None,
            raised: None,
            item: None,
            seen_by: None,
            is_unmoved_or_near: false,
            line: None,
        }
    }

    pub(super) fn inconclusive(why: impl std::fmt::Display) -> Difference {
        Difference::new(Rule::FpAccumulated, Symptom::Inconclusive, format!("inconclusive: {why}"))
            .warning()
    }

    pub(super) fn warning(self) -> Difference {
        Difference { status: Status::Warn, ..self }
    }

    /// Reports it under `rule`, and keeps the old rule as a related one.
    pub(super) fn under(mut self, rule: Rule) -> Difference {
        if rule != self.rule {
            self.related.retain(|&other| other != rule);
            self.related.insert(0, std::mem::replace(&mut self.rule, rule));
        }
        self
    }

    /// A difference in numbers. The elements whose fit is `fit` or worse are marked as wrong.
    pub(super) fn numeric(
        rule: Rule,
        symptom: Symptom,
        subject: String,
        fit: Fit,
        bounds: &[Bound],
        observed: &[f64],
    ) -> Difference {
        let misfits = |at: &usize| bounds[*at].fit(observed[*at]) >= fit;
        let wrong: Vec<usize> = (0..bounds.len()).filter(misfits).collect();
        let message = match (bounds, observed, wrong.len()) {
            ([bound], [observed], _) => format!("the {subject} is {observed}, not {}", bound.value),
            (.., 1) => format!("1 element of the {subject} is beyond its allowance"),
            (.., count) => format!("{count} elements of the {subject} are beyond their allowances"),
        };
        let numbers = Numbers {
            subject,
            expected: bounds.iter().map(|bound| Number(bound.value)).collect(),
            observed: observed.iter().copied().map(Number).collect(),
            allowance: bounds.iter().map(|bound| Number(bound.allowance())).collect(),
            wrong,
        };
        let status = if fit == Fit::Wrong { Status::Fail } else { Status::Warn };
        Difference { status, numbers: Some(numbers), ..Difference::new(rule, symptom, message) }
    }
}

/// The worst fit of any element.
pub(super) fn worst_fit(bounds: &[Bound], observed: &[f64]) -> Fit {
    let fits = || bounds.iter().zip(observed).map(|(bound, &value)| bound.fit(value));
    match fits().all(|fit| fit == Fit::Allowed) {
        true => Fit::Allowed,
        false => fits().fold(Fit::Allowed, Fit::max),
    }
}
