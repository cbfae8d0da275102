//! Groups findings by what caused them, so that five faults read as five.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use orthodox_cases::Rule;

use crate::model::{CaseResult, Cause, Finding, Pass, Results, SURVIVES, Status, Symptom};

/// The findings that one mistake in a target would explain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault<'a> {
    /// The id of the rule that it breaks.
    pub rule: &'a str,
    /// `Warn`, `Fail`, `Crash` or `Timeout`.
    pub status: Status,
    /// The usual mistake that fits it, if one does.
    pub cause: Option<Cause>,
    /// The ids of the cases that show it, sorted.
    pub cases: Vec<&'a str>,
    /// The functions that show it, sorted.
    pub entry_points: Vec<&'a str>,
    /// The rules of all its findings, `rule` among them, sorted.
    pub rules: Vec<&'a str>,
    /// The finding that takes the fewest calls.
    pub example: &'a Finding,
    /// The case of that finding.
    pub example_case: &'a CaseResult,
}

impl Results {
    /// The distinct faults behind the cases that failed, crashed or timed out, gravest first.
    pub fn faults(&self) -> Vec<Fault<'_>> {
        self.faults_of(|_, _| true)
    }

    pub(crate) fn faults_of(
        &self,
        is_wanted: impl Fn(&CaseResult, &Finding) -> bool,
    ) -> Vec<Fault<'_>> {
        let failures = self.findings().filter(|found| found.status().is_failure());
        group(failures.filter(|found| is_wanted(found.case, found.finding)).collect())
    }

    /// The warnings, grouped as faults are.
    pub fn warnings(&self) -> Vec<Fault<'_>> {
        group(self.findings().filter(|found| !found.status().is_failure()).collect())
    }

    fn findings(&self) -> impl Iterator<Item = CaseFinding<'_>> {
        self.cases
            .iter()
            .flat_map(|case| case.findings.iter().map(move |finding| CaseFinding { case, finding }))
    }
}

impl Fault<'_> {
    /// Its rule, or where the target breaks down.
    pub(crate) fn title(&self) -> String {
        let breakdown = match self.status {
            Status::Crash => "crash",
            Status::Timeout => "hang",
            _ => return self.rule.to_owned(),
        };
        match self.entry_points[..] {
            _ if self.rule == SURVIVES => format!("{breakdown} between cases"),
            [only] if !is_one_cause(self.rule) => format!("{breakdown} in {only}"),
            _ => format!("{breakdown} under {}", self.rule),
        }
    }
}

impl Cause {
    /// The mistake in a few words, as said of a command.
    pub fn phrase(self) -> &'static str {
        match self {
            Cause::Transposed => "transposes the matrix",
            Cause::MultipliedOnTheLeft => "multiplies on the left",
            Cause::Replaced => "replaces the current matrix",
            Cause::Ignored => "does nothing",
            Cause::Radians => "reads the angle as radians",
            Cause::ReversedRotation => "turns the wrong way",
            Cause::AxisNotNormalized => "does not normalize the axis",
            Cause::OtherStack => "reaches the wrong stack",
            Cause::ZeroToOneDepth => "maps depth to [0, 1]",
            Cause::RunDespiteError => "runs in spite of an error",
            Cause::TooFewBits => "works with too few bits",
        }
    }

    /// The mistake in a sentence.
    pub fn sentence(self) -> &'static str {
        match self {
            Cause::Transposed => "The matrix is transposed: rows and columns are swapped.",
            Cause::MultipliedOnTheLeft => {
                "The new matrix is multiplied on the left, giving M·C where C·M is due."
            }
            Cause::Replaced => "The new matrix replaces the current one and is not multiplied in.",
            Cause::Ignored => "The call is ignored: nothing changed.",
            Cause::Radians => "The angle is read as radians, not as degrees.",
            Cause::ReversedRotation => "The rotation goes the wrong way round its axis.",
            Cause::AxisNotNormalized => "The axis is not normalized before it is used.",
            Cause::OtherStack => "The call reaches the wrong stack or texture unit.",
            Cause::ZeroToOneDepth => "Depth is mapped to [0, 1] where OpenGL has [−1, 1].",
            Cause::RunDespiteError => "The command runs in spite of the error.",
            Cause::TooFewBits => "The formula is right, but it is worked with too few bits.",
        }
    }
}

/// A finding in its case.
#[derive(Clone, Copy)]
struct CaseFinding<'a> {
    case: &'a CaseResult,
    finding: &'a Finding,
}

impl<'a> CaseFinding<'a> {
    /// A file with only the contract's fields gives its findings no status of their own.
    fn status(self) -> Status {
        if self.case.status.is_failure() { self.finding.status } else { Status::Warn }
    }

    /// The rules whose faults would explain it: those that it names, and that of a wrong error at
    /// the same call. A call that misses its error also goes on to do what it should not.
    fn related(self) -> impl Iterator<Item = &'a str> {
        let CaseFinding { case, finding } = self;
        let wrong_error = case.findings.iter().filter(move |other| {
            (other.symptom, other.pass, other.position)
                == (Symptom::Error, finding.pass, finding.position)
                && finding.symptom != Symptom::Error
        });
        let of_error = wrong_error.flat_map(|other| other.related.iter().chain([&other.rule]));
        finding
            .related
            .iter()
            .chain(of_error)
            .filter(|rule| **rule != finding.rule)
            .map(String::as_str)
    }
}

/// Findings by rule, or by entry point.
type Groups<'a> = BTreeMap<&'a str, Vec<CaseFinding<'a>>>;

fn group(findings: Vec<CaseFinding<'_>>) -> Vec<Fault<'_>> {
    let (breakdowns, findings): (Vec<_>, Vec<_>) = findings
        .into_iter()
        .partition(|found| matches!(found.status(), Status::Crash | Status::Timeout));
    let mut faults: Vec<_> =
        group_breakdowns(&breakdowns).filter_map(|same| fault(&same, &[])).collect();

    let (direct, mut folded) = fold(&findings);
    for (rule, findings) in direct {
        // Nothing tells which of a rule's causes is behind a folded finding: take the commonest.
        let mut folded = folded.remove(rule);
        for same in split_by_cause(&findings) {
            faults.extend(fault(&same, &folded.take().unwrap_or_default()));
        }
    }
    faults.sort_by_key(|fault| (fault.status == Status::Fail, Reverse(fault.cases.len())));
    faults
}

/// Whether all that is under the rule is one fault, as for an observer's, which one trial found.
fn is_one_cause(rule: &str) -> bool {
    use Rule::*;
    rule == SURVIVES
        || matches!(
            Rule::with_id(rule),
            Some(QueryMode | QueryUnit | QueryDepth | QueryLimit | QueryMatrix | ErrorReported)
        )
}

/// A function that breaks down is one fault, whatever rule its case was testing. Functions that all
/// break down under the same single rule share a fault: it is the situation that they cannot bear.
fn group_breakdowns<'a>(
    findings: &[CaseFinding<'a>],
) -> impl Iterator<Item = Vec<CaseFinding<'a>>> {
    let mut groups: BTreeMap<(Status, &str), Vec<CaseFinding<'a>>> = BTreeMap::new();
    let (known, others): (Vec<CaseFinding<'a>>, Vec<_>) =
        findings.iter().partition(|it| is_one_cause(&it.finding.rule));
    for it in known {
        groups.entry((it.status(), &it.finding.rule)).or_default().push(it);
    }
    for (entry_point, same) in by_entry_point(&others) {
        let (status, rule) = (same[0].status(), &*same[0].finding.rule);
        let one_rule = same.iter().all(|found| found.finding.rule == rule);
        groups.entry((status, if one_rule { rule } else { entry_point })).or_default().extend(same);
    }
    groups.into_values()
}

/// Sorts findings under rules: those that stand alone, and those that the rule's fault explains.
fn fold<'a>(findings: &[CaseFinding<'a>]) -> (Groups<'a>, Groups<'a>) {
    let broken: BTreeSet<&str> = findings.iter().map(|seen| &*seen.finding.rule).collect();
    let (mut direct, mut folded) = (Groups::new(), Groups::new());
    let mut waiting = Vec::new();
    for &found in findings {
        match found.related().any(|rule| broken.contains(rule)) {
            true => waiting.push(found),
            false => direct.entry(&found.finding.rule).or_default().push(found),
        }
    }
    let explaining: BTreeSet<&str> = direct.keys().copied().collect();
    for found in waiting {
        match found.related().find(|rule| explaining.contains(rule)) {
            Some(rule) => folded.entry(rule).or_default().push(found),
            None => direct.entry(&found.finding.rule).or_default().push(found),
        }
    }
    (direct, folded)
}

fn by_entry_point<'a>(findings: &[CaseFinding<'a>]) -> Groups<'a> {
    let mut groups = Groups::new();
    for &found in findings {
        groups.entry(found.finding.entry_point()).or_default().push(found);
    }
    groups
}

/// Splits one rule's findings, largest group first. One mistake in one function can look like
/// several, depending on the arguments, so only functions with different causes are kept apart.
fn split_by_cause<'a>(findings: &[CaseFinding<'a>]) -> Vec<Vec<CaseFinding<'a>>> {
    let mut by_cause: BTreeMap<Option<Cause>, Vec<CaseFinding<'a>>> = BTreeMap::new();
    for same in by_entry_point(findings).into_values() {
        by_cause.entry(likely_cause(&same)).or_default().extend(same);
    }
    let unexplained = by_cause.remove(&None).unwrap_or_default();
    let mut groups: Vec<_> = by_cause.into_values().collect();
    groups.sort_by_key(|group| Reverse(group.len()));
    match groups.first_mut() {
        Some(largest) => largest.extend(unexplained),
        None => groups.push(unexplained),
    }
    groups
}

/// The commonest cause, unless it fits under a third of the cases and so may be chance.
fn likely_cause(findings: &[CaseFinding<'_>]) -> Option<Cause> {
    let mut all = BTreeSet::new();
    let mut fitted: BTreeMap<Cause, BTreeSet<&str>> = BTreeMap::new();
    for CaseFinding { case, finding } in findings {
        all.insert(&case.id);
        if let Some(cause) = finding.cause {
            fitted.entry(cause).or_default().insert(&case.id);
        }
    }
    let (cause, cases) = fitted.into_iter().max_by_key(|(_, cases)| cases.len())?;
    (cases.len() * 3 >= all.len()).then_some(cause)
}

fn fault<'a>(direct: &[CaseFinding<'a>], folded: &[CaseFinding<'a>]) -> Option<Fault<'a>> {
    let cause = likely_cause(direct);
    let example = direct.iter().min_by_key(|CaseFinding { finding, .. }| {
        (finding.cause != cause, finding.pass == Pass::Blind, finding.position, finding.call.len())
    })?;
    let distinct = |part: fn(&CaseFinding<'a>) -> &'a str| {
        direct.iter().chain(folded).map(part).collect::<BTreeSet<_>>().into_iter().collect()
    };
    Some(Fault {
        rule: &example.finding.rule,
        status: example.status(),
        cause,
        cases: distinct(|found| &found.case.id),
        entry_points: distinct(|found| found.finding.entry_point()),
        rules: distinct(|found| &found.finding.rule),
        example: example.finding,
        example_case: example.case,
    })
}
