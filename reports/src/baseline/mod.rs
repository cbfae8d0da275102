//! Baselines: the failures that a CI job already knows, as `id,Status` lines.

mod record;
mod write;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::error::{Error, Problem};
use crate::model::{CaseResult, Outcome, Status};
use crate::text::clipped;
use record::{Record, is_record};

/// The size limit of a baseline, a skip list or a flake list.
const MOST_BYTES: u64 = 16 << 20;

/// The statuses that some cases are known to have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Baseline {
    pub(crate) path: PathBuf,
    listed: BTreeMap<String, Expected>,
    record: Record,
}

/// The second column of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Status(Status),
    /// `ExpectedFail`, from the `results.csv` of a run with a baseline.
    AnyFailure,
    /// `Missing`: deqp-runner got no result for it.
    Missing,
    /// `KnownFlake` and the like, which promise nothing.
    Nothing,
}

impl Baseline {
    /// Reads a baseline, a `failures.csv` or a `results.csv`.
    pub fn read(path: &Path) -> Result<Baseline, Error> {
        Baseline::parse(&read_list(path)?, path)
    }

    /// Parses the text of a baseline. `path` names it in errors and reports.
    pub fn parse(text: &str, path: &Path) -> Result<Baseline, Error> {
        let mut listed = BTreeMap::new();
        let mut first_lines = BTreeMap::new();
        let mut record = Record::default();
        parse_lines(text, path, is_record, |number, line| {
            if is_record(line) {
                return record.read_line(line);
            }
            let (id, status) = parse_line(line)?;
            let first = *first_lines.entry(id.clone()).or_insert(number);
            if first != number {
                return Err(format!("duplicate id `{id}`, first listed on line {first}"));
            }
            listed.insert(id, status);
            Ok(())
        })?;
        Ok(Baseline { path: path.to_owned(), listed, record })
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = &str> {
        self.listed.keys().map(String::as_str)
    }

    /// How a case compares with the baseline, and why it is a regression if its status does not say.
    pub(crate) fn compare(&self, case: &CaseResult) -> (Option<Outcome>, Option<String>) {
        let outcome = self.outcome(&case.id, case.status);
        let may_hide_more = outcome == Some(Outcome::ExpectedFail) || case.status == Status::Skip;
        match self.record.departure(case) {
            Some(departure) if may_hide_more => (Some(Outcome::Regression), Some(departure)),
            _ => (outcome, None),
        }
    }

    /// How a case's status compares with its line, if either is a failure.
    fn outcome(&self, id: &str, status: Status) -> Option<Outcome> {
        let expected = match self.listed.get(id) {
            Some(&Expected::Status(listed)) if listed.is_failure() => listed,
            Some(Expected::AnyFailure) if status.is_failure() => status,
            Some(Expected::AnyFailure) => Status::Fail,
            Some(Expected::Missing) if !status.is_failure() => Status::Fail,
            _ => return status.is_failure().then_some(Outcome::Regression),
        };
        Some(match status {
            _ if status == expected => Outcome::ExpectedFail,
            Status::Crash | Status::Timeout => Outcome::Regression,
            _ => Outcome::UnexpectedImprovement,
        })
    }
}

pub(crate) fn read_list(path: &Path) -> Result<String, Error> {
    orthodox_cases::text::read(path, MOST_BYTES).map_err(Error::reading(path))
}

/// Hands each line to `parse`, and gathers its complaints. It gets no blank line, and only the
/// comments that it `wants`.
pub(crate) fn parse_lines<'a>(
    text: &'a str,
    path: &Path,
    wants: impl Fn(&str) -> bool,
    mut parse: impl FnMut(usize, &'a str) -> Result<(), String>,
) -> Result<(), Error> {
    let mut problems = Vec::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty() || line.starts_with('#') && !wants(line) {
            continue;
        }
        let parsed = match uncommented(line).contains(char::REPLACEMENT_CHARACTER) {
            true => Err("the line is not valid text; save the file as UTF-8".to_owned()),
            false => parse(number, line),
        };
        if let Err(message) = parsed {
            problems.push(Problem { path: path.to_owned(), line: number, message });
        }
    }
    if problems.is_empty() { Ok(()) } else { Err(Error::Lines(problems)) }
}

fn uncommented(line: &str) -> &str {
    line.split_once('#').map_or(line, |(entry, _reason)| entry)
}

fn parse_line(line: &str) -> Result<(String, Expected), String> {
    let fields = first_two_fields(line).unwrap_or_default();
    // As deqp-runner does, it passes over further fields, such as a time or a remark.
    let [id, status] = &fields[..] else {
        return Err(format!("expected `id,Status`, found `{}`", clipped(line, 80)));
    };
    if id.is_empty() {
        return Err("`` is not a case id".into());
    }
    Ok((id.clone(), parse_status(status)?))
}

/// Those of a CSV line, up to a comment. piglit's ids hold spaces, quotes and `#`, so a quote
/// counts only at the start of a field, and a comment starts only after the id.
fn first_two_fields(line: &str) -> Option<Vec<String>> {
    let (mut fields, mut rest) = (Vec::new(), line);
    loop {
        rest = rest.trim_start();
        let mut quoted = String::new();
        while let Some(inside) = rest.strip_prefix('"') {
            let (text, after) = inside.split_once('"')?;
            quoted += text;
            quoted.extend(after.starts_with('"').then_some('"'));
            rest = after;
        }
        let ends: &[char] = if fields.is_empty() { &[','] } else { &[',', '#'] };
        let (bare, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        fields.push(quoted + bare.trim_end());
        match after.strip_prefix(',') {
            Some(after) if fields.len() < 2 => rest = after,
            _ => return Some(fields),
        }
    }
}

pub(crate) fn parse_status(word: &str) -> Result<Expected, String> {
    let improved = word.strip_prefix("UnexpectedImprovement(").and_then(|w| w.strip_suffix(')'));
    let plain = improved.unwrap_or(word);
    match Status::ALL.into_iter().find(|status| status.to_string().eq_ignore_ascii_case(plain)) {
        Some(status) => Ok(Expected::Status(status)),
        None if word == "Missing" => Ok(Expected::Missing),
        None if word == "ExpectedFail" => Ok(Expected::AnyFailure),
        None if matches!(word, "KnownFlake" | "Flake" | "UnexpectedImprovement") => {
            Ok(Expected::Nothing)
        }
        None => {
            Err(format!("unknown status `{}`; write Fail, Crash or Timeout", clipped(word, 40)))
        }
    }
}
