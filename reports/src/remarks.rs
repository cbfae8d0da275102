//! The few words that say why a row of the table of commands is wrong.

use std::collections::BTreeMap;

use orthodox_cases::Rule;

use crate::commands::{CommandResult, Grade};
use crate::fault::Fault;
use crate::model::{Cause, Finding, Pass, Results, Status, Symptom};
use crate::table::Remark;

/// More wrong elements than this are not named one by one.
const MOST_ELEMENTS: usize = 4;

/// Why the result is wrong, then the row's own note, then why the errors are wrong.
pub(crate) fn remarks(
    name: &str,
    command: &CommandResult,
    results: &Results,
    faults: &[Fault<'_>],
) -> Vec<Remark> {
    let is_about_errors = |fault: &Fault<'_>| {
        fault.example.symptom == Symptom::Error || fault.cause == Some(Cause::RunDespiteError)
    };
    let own = || faults.iter().zip(1..).filter(|(fault, _)| fault.entry_points.contains(&name));
    // A fault may gather several commands' findings, so the words come from this command's own.
    let usual = usual_failure(name, results).filter(|_| command.result == Grade::Wrong);
    let of_result = usual.map(|UsualFailure { rule, cause, elements }| {
        let under_rule = own().filter(|(fault, _)| fault.rules.contains(&rule));
        let closest =
            under_rule.min_by_key(|(fault, _)| (fault.rule != rule, fault.cause != cause));
        Remark {
            text: (cause.map(|cause| cause.phrase().into()))
                .or(elements.map(|elements| format!("gets {elements} wrong")))
                .unwrap_or_else(|| breaks(rule)),
            fault: closest.map(|(_, number)| number),
        }
    });
    // An illegal call may also crash, which is then the only fault to point at.
    let of_errors = own()
        .filter(|(fault, _)| is_about_errors(fault) || fault.example.symptom == Symptom::Breakdown)
        .filter(|_| command.errors == Grade::Wrong)
        .min_by_key(|(fault, _)| !is_about_errors(fault));
    let remark = |(fault, number): (&Fault<'_>, usize)| Remark {
        text: match fault.cause {
            Some(cause) => cause.phrase().into(),
            None if fault.example.symptom == Symptom::Breakdown => fault.title(),
            None => breaks(fault.rule),
        },
        fault: Some(number),
    };
    let mut remarks: Vec<_> = of_result.into_iter().collect();
    let note = command.note.clone().filter(|note| remarks.iter().all(|it| it.text != *note));
    remarks.extend(note.map(|text| Remark { text, fault: None }));
    remarks.extend(of_errors.map(remark));
    remarks
}

fn breaks(rule: &str) -> String {
    let words = match Rule::with_id(rule) {
        Some(Rule::BeginCommands) => "mishandled between Begin and End",
        Some(Rule::ErrorReported) => "no error is ever raised",
        Some(Rule::ModeInvalid) => "mishandles an invalid mode",
        Some(Rule::TexSelectRange) => "mishandles an invalid unit",
        Some(Rule::StackOverflow) => "mishandles overflow",
        Some(Rule::StackUnderflow) => "mishandles underflow",
        Some(Rule::FrustumErrors | Rule::OrthoErrors) => "mishandles invalid planes",
        _ => return format!("breaks {rule}"),
    };
    words.into()
}

/// What a command's wrong matrices have in common.
struct UsualFailure<'a> {
    /// The one that they most often break.
    rule: &'a str,
    /// One that fits a third of them.
    cause: Option<Cause>,
    /// Such as "m[8], m[12]", if just these are wrong in a third of them.
    elements: Option<String>,
}

fn usual_failure<'a>(name: &str, results: &'a Results) -> Option<UsualFailure<'a>> {
    let is_own = |finding: &&Finding| {
        finding.status == Status::Fail
            && finding.pass == Pass::Stepwise
            && !matches!(finding.symptom, Symptom::Error | Symptom::Breakdown)
            && finding.entry_point() == name
    };
    let findings: Vec<&Finding> =
        results.cases.iter().flat_map(|case| &case.findings).filter(is_own).collect();
    let (rule, _) = commonest(findings.iter().map(|finding| &*finding.rule))?;
    let is_usual = |count: usize| 3 * count >= findings.len();
    let cause = commonest(findings.iter().filter_map(|finding| finding.cause));
    let numbers = findings.iter().filter_map(|finding| finding.numbers.as_ref());
    let of_tops = numbers.filter(|it| it.expected.len() == 16 && it.subject.ends_with(" matrix"));
    // A push or a pop computes no element, so which ones differ says nothing of it.
    let computes = !matches!(Rule::with_id(rule), Some(Rule::StackPush | Rule::StackPop));
    let elements = commonest(of_tops.filter(|_| computes).map(|it| &it.wrong))
        .filter(|&(wrong, count)| is_usual(count) && (1..=MOST_ELEMENTS).contains(&wrong.len()))
        .map(|(wrong, _)| wrong.iter().map(|at| format!("m[{at}]")).collect::<Vec<_>>().join(", "));
    let cause = cause.filter(|&(_, count)| is_usual(count)).map(|(cause, _)| cause);
    Some(UsualFailure { rule, cause, elements })
}

fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    counts.into_iter().max_by_key(|(_, count)| *count)
}
