//! What a baseline that Orthodox wrote holds beyond its lines: which cases ran, and how each failed.
//!
//! It is kept in comments, so that deqp-runner passes over it. They have no quotes, which a
//! spreadsheet would change, and each names its case, so that the file may be sorted.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::Serialize;

use crate::model::{CaseResult, Finding, Status, Symptom};
use crate::text::{clipped, printable};

const RAN: &str = "#= ran,";
const FAILS: &str = "#= fails,";
const COMMENTS: &str = "#= comments,";
/// The word before the number of calls after which a case was no longer judged.
const STOPS: &str = "stops";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Record {
    ran: BTreeSet<String>,
    failures: BTreeMap<String, Failure>,
    /// The checksums of the comments that Orthodox wrote. An edit makes a comment the user's.
    pub(super) comments: BTreeSet<String>,
}

/// How one case failed. It has no observed values, since garbage differs from build to build.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Failure {
    ways: Vec<Way>,
    /// Where a crash, a hang or a NaN ended the judging. Nothing is known of the calls from there on.
    stops: Option<usize>,
}

/// One finding.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Way {
    rule: String,
    symptom: String,
    function: String,
    cause: Option<String>,
    wrong: Vec<usize>,
}

pub(super) fn is_record(line: &str) -> bool {
    [RAN, FAILS, COMMENTS].iter().any(|start| line.starts_with(start))
}

/// 32-bit FNV-1a.
pub(super) fn checksum(comment: &str) -> String {
    let step = |sum: u32, byte: u8| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{:08x}", comment.trim().bytes().fold(0x811c_9dc5, step))
}

impl Record {
    /// Takes in a line that [`is_record`].
    pub(super) fn read_line(&mut self, line: &str) -> Result<(), String> {
        let damaged = || {
            format!("`{}` is damaged; remove it, and write the baseline again", clipped(line, 60))
        };
        let mut fields = line.trim_end_matches(',').split(',').skip(1);
        if line.starts_with(COMMENTS) {
            self.comments.extend(fields.map(String::from));
            return Ok(());
        }
        let first = fields.next().ok_or_else(damaged)?;
        if line.starts_with(RAN) {
            self.ran.extend(fields.map(|last_part| format!("{first}{last_part}")));
            return Ok(());
        }
        let failure = self.failures.entry(first.into()).or_default();
        for field in fields {
            match field.split(' ').collect::<Vec<_>>()[..] {
                [STOPS, calls] => failure.stops = Some(calls.parse().map_err(|_| damaged())?),
                [rule, symptom, function, ref rest @ ..] => failure.ways.push(Way {
                    rule: rule.into(),
                    symptom: symptom.into(),
                    function: function.into(),
                    cause: rest
                        .iter()
                        .find(|word| word.parse::<usize>().is_err())
                        .map(|it| word(it)),
                    wrong: rest.iter().filter_map(|word| word.parse().ok()).collect(),
                }),
                _ => return Err(damaged()),
            }
        }
        Ok(())
    }

    /// Replaces what it holds of this case.
    pub(super) fn update(&mut self, case: &CaseResult) {
        self.ran.remove(&case.id);
        self.failures.remove(&case.id);
        if case.status != Status::Skip {
            self.ran.insert(case.id.clone());
        }
        if case.status.is_failure() && !case.findings.is_empty() {
            self.failures.insert(case.id.clone(), Failure::of(case));
        }
    }

    /// How a case is worse than recorded, where its status does not show that.
    pub(super) fn departure(&self, case: &CaseResult) -> Option<String> {
        if case.status == Status::Skip && self.ran.contains(&case.id) {
            let reason = case.skip.as_ref().map_or("", |skip| &skip.reason);
            return Some(format!(
                "it ran when the baseline was written, and is now skipped: {reason}"
            ));
        }
        let finding = self.failures.get(&case.id)?.further_finding(case)?;
        Some(format!("it fails in a further way, at {}: {}", finding.call, finding.message))
    }
}

fn failing_findings(case: &CaseResult) -> Vec<&Finding> {
    let mut findings = Vec::from_iter(case.findings.iter().filter(|it| it.status.is_failure()));
    findings.sort_by_key(|finding| finding.position);
    findings
}

impl Failure {
    fn of(case: &CaseResult) -> Failure {
        let mut failure = Failure::default();
        for finding in failing_findings(case) {
            if finding.symptom == Symptom::Breakdown {
                failure.stops.get_or_insert(finding.position);
                continue;
            }
            failure.ways.push(Way::of(finding));
            let mut observed = finding.numbers.iter().flat_map(|numbers| &numbers.observed);
            if observed.any(|number| !number.0.is_finite()) {
                failure.stops.get_or_insert(finding.position + 1);
            }
        }
        failure
    }

    /// The first finding that is new, and that came back alike in each retry.
    fn further_finding<'c>(&self, case: &'c CaseResult) -> Option<&'c Finding> {
        for finding in failing_findings(case) {
            let is_past_the_record = self.stops.is_some_and(|stop| finding.position >= stop);
            if is_past_the_record || finding.is_sporadic() || finding.symptom == Symptom::Breakdown
            {
                return None;
            }
            let garbage = finding.seen.as_ref().map_or(&[][..], |seen| &seen.varying);
            let now = Way::of(finding);
            if !self.ways.iter().any(|known| known.covers(&now, garbage)) {
                return Some(finding);
            }
            // Later findings may follow from the garbage.
            if !garbage.is_empty() {
                return None;
            }
        }
        None
    }
}

impl Way {
    fn of(finding: &Finding) -> Way {
        Way {
            rule: word(&finding.rule),
            symptom: stored_name(finding.symptom),
            function: word(finding.entry_point()),
            cause: finding.cause.map(stored_name),
            wrong: finding.numbers.as_ref().map_or(Vec::new(), |numbers| numbers.wrong.clone()),
        }
    }

    /// Whether `now` is no worse than this, but for the elements that hold `garbage`.
    fn covers(&self, now: &Way, garbage: &[usize]) -> bool {
        // A usual mistake fits exactly, so a second mistake on top of it ends the fit.
        let is_same_mistake =
            self.function == now.function && (self.cause.is_none() || self.cause == now.cause);
        (&self.rule, &self.symptom) == (&now.rule, &now.symptom)
            && now.wrong.iter().all(|at| self.wrong.contains(at) || garbage.contains(at))
            && (is_same_mistake || !garbage.is_empty())
    }
}

/// As `results.json` spells it.
fn stored_name(value: impl Serialize) -> String {
    word(serde_json::json!(value).as_str().unwrap_or_default())
}

/// Text from a results file, as one word of a field.
fn word(text: &str) -> String {
    let word = printable(text).replace(|c: char| c.is_whitespace() || c == ',' || c == '"', "_");
    if word.is_empty() { "-".into() } else { word }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (id, Failure { ways, stops }) in &self.failures {
            write!(f, "{FAILS}{id}")?;
            for Way { rule, symptom, function, cause, wrong } in ways {
                write!(f, ",{rule} {symptom} {function}")?;
                cause.iter().try_for_each(|cause| write!(f, " {cause}"))?;
                wrong.iter().try_for_each(|at| write!(f, " {at}"))?;
            }
            stops.iter().try_for_each(|calls| write!(f, ",{STOPS} {calls}"))?;
            writeln!(f)?;
        }
        let mut groups: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for id in &self.ran {
            let last_dot = id.trim_end_matches('.').rfind('.');
            let (group, last_part) = id.split_at(last_dot.map_or(0, |dot| dot + 1));
            groups.entry(group).or_default().push(last_part);
        }
        for (group, last_parts) in groups {
            writeln!(f, "{RAN}{group},{}", last_parts.join(","))?;
        }
        writeln!(
            f,
            "{COMMENTS}{}",
            Vec::from_iter(self.comments.iter().map(String::as_str)).join(",")
        )
    }
}
