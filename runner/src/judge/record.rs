//! Writes differences down as findings.

use orthodox_cases::Rule;
use orthodox_oracle::{Bound, Fit};
use orthodox_reports::{Cause, Finding, Number, Numbers, Pass, Status, Symptom};

use super::{Found, Judgement};
use crate::plan::Plan;
use crate::probe::Item;

/// How many of the calls before a finding are stored with it.
const CALLS_SHOWN: usize = 12;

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
    pub(super) item: Option<Item>,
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
            item: None,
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

    /// Puts it under `rule`, which the rule that it was under may still explain.
    pub(super) fn under(mut self, rule: Rule) -> Difference {
        if rule != self.rule {
            self.related.retain(|&other| other != rule);
            self.related.insert(0, std::mem::replace(&mut self.rule, rule));
        }
        self
    }

    /// The difference between numbers of which some fit no better than `fit`.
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
    bounds
        .iter()
        .zip(observed)
        .map(|(bound, &value)| bound.fit(value))
        .max()
        .unwrap_or(Fit::Allowed)
}

impl Judgement {
    /// Adds a finding made after `position` calls, unless the case has one like it already.
    pub(super) fn add(
        &mut self,
        plan: &Plan,
        pass: Pass,
        position: usize,
        difference: Difference,
    ) -> Option<&mut Finding> {
        let Difference { status, rule, related, symptom, message, cause, numbers, item, line } =
            difference;
        let alike = |Found { finding, .. }: &&mut Found| {
            (finding.status, &*finding.rule, finding.symptom) == (status, rule.id(), symptom)
        };
        if let Some(Found { finding, .. }) = self.findings.iter_mut().find(alike) {
            // If the same function later goes wrong and does change the matrix, it was not ignored.
            let function = line.map(|line| plan.script.lines[line].call.entry());
            if cause.is_none() && function.is_some_and(|it| finding.call.starts_with(it.name())) {
                finding.cause.take_if(|cause| *cause == Cause::Ignored);
            }
            return None;
        }
        let text = |index: usize| plan.script.lines[index].call.to_string();
        let finding = Finding {
            rule: rule.id().into(),
            call: line.or(position.checked_sub(1)).map_or("(no call)".into(), text),
            status,
            related: related
                .iter()
                .filter(|&&other| other != rule)
                .map(|other| other.id().into())
                .collect(),
            pass,
            symptom,
            message,
            cause,
            position,
            calls: (position.saturating_sub(CALLS_SHOWN)..position).map(text).collect(),
            numbers,
        };
        let at_once = pass == Pass::Stepwise
            || item.is_none() && !matches!(symptom, Symptom::Error | Symptom::Matrix);
        let line = line.or(position.checked_sub(1).filter(|_| at_once));
        self.findings.push(Found { finding, item, line });
        self.findings.last_mut().map(|found| &mut found.finding)
    }
}
