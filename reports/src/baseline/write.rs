//! Writes a run's baseline, into a file that may also hold other suites' lines and people's comments.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::record::{Record, checksum, is_record};
use super::{Baseline, Expected, parse_line, read_list};
use crate::error::{Error, Problem};
use crate::model::{Results, Status};
use crate::replacement::write_atomically;
use crate::rules::RuleText;
use crate::text::printable;

const TITLE: &str = "# Known failures of";
const RECORD_TITLE: &str =
    "# Which cases ran, and how each failed. --write-baseline keeps this up to date.";

impl Results {
    /// The baseline that this run meets, with each fault's reason above its lines. A case with
    /// several faults is listed under the first.
    pub fn to_baseline(&self) -> String {
        self.for_publishing().baseline_from("", Record::default())
    }

    /// Writes that baseline. Of one that is there already, only the lines of this run's cases
    /// change, with the reasons that Orthodox gave them.
    pub fn write_baseline(&self, path: &Path) -> Result<(), Error> {
        let old = if path.is_file() { read_list(path)? } else { String::new() };
        let record = Baseline::parse(&old, path)?.record;
        let spoilt = old.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER));
        if let Some(at) = spoilt
            && fs::read_to_string(path).is_err()
        {
            let message = "the comment would be spoilt; save the file as UTF-8".into();
            return Err(Error::Lines(vec![Problem { path: path.into(), line: at + 1, message }]));
        }
        write_atomically(path, self.for_publishing().baseline_from(&old, record))
    }

    fn baseline_from(&self, old: &str, mut record: Record) -> String {
        let mut writer = Writer {
            unlisted: self.cases.iter().map(|case| (&*case.id, case.status)).collect(),
            old_comments: std::mem::take(&mut record.comments),
            ..Writer::default()
        };
        // A stored title may hold an agent's whole command line.
        let title = old.lines().next().filter(|first| first.starts_with(&format!("{TITLE} exec:")));
        writer.old_comments.extend(title.map(checksum));
        if old.lines().next().is_none_or(|first| first.starts_with(TITLE) && writer.wrote(first)) {
            writer.comment(&format!("{TITLE} {}", self.target.title()));
            writer.end_paragraph();
        }
        let lines = Vec::from_iter(old.lines().filter(|line| !is_record(line.trim())));
        // A group is some comments and the lines below them, up to a blank line or the next comment.
        let goes_on = |above: &&str, below: &&str| {
            !above.trim().is_empty() && (is_comment(above) || !is_comment(below))
        };
        lines.chunk_by(goes_on).for_each(|group| writer.keep(group));

        for fault in self.faults() {
            let rule = RuleText::of(fault.rule);
            let mut reasons = vec![format!("{}: {}", fault.title(), rule.cited())];
            reasons.push(format!("{}: {}", fault.example.call, fault.example.message));
            reasons.extend(fault.cause.map(|cause| format!("Likely cause: {}", cause.sentence())));
            writer.list(&reasons, &fault.cases);
        }
        let rest = Vec::from_iter(writer.unlisted.keys().copied());
        writer.list(&["No finding was recorded.".into()], &rest);

        writer.end_paragraph();
        writer.comment(RECORD_TITLE);
        self.cases.iter().for_each(|case| record.update(case));
        record.comments = writer.comments;
        format!("{}{record}", writer.text)
    }
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

#[derive(Default)]
struct Writer<'a> {
    text: String,
    /// The run's cases that have no line yet.
    unlisted: BTreeMap<&'a str, Status>,
    /// The checksums of Orthodox's own comments, in the old file and in the new.
    old_comments: BTreeSet<String>,
    comments: BTreeSet<String>,
}

impl<'a> Writer<'a> {
    fn wrote(&self, comment: &str) -> bool {
        self.old_comments.contains(&checksum(comment))
    }

    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn comment(&mut self, comment: &str) {
        let comment = printable(comment.trim_end());
        self.comments.insert(checksum(&comment));
        self.line(&comment);
    }

    fn end_paragraph(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Copies what still holds of an old group. A failure under Orthodox's reasons alone is left to
    /// be listed anew, and any other stays in its place.
    fn keep(&mut self, group: &[&str]) {
        let (comments, rest) = group.split_at(group.iter().take_while(|it| is_comment(it)).count());
        let is_ours = !comments.is_empty() && comments.iter().all(|comment| self.wrote(comment));
        let entries = Vec::from_iter(rest.iter().filter_map(|line| self.updated(line, is_ours)));
        let length = self.text.len();
        for comment in comments {
            if !self.wrote(comment) {
                self.line(comment);
            } else if !entries.is_empty() {
                self.comment(comment);
            }
        }
        entries.iter().for_each(|entry| self.line(entry));
        if self.text.len() > length && rest.last().is_some_and(|line| line.trim().is_empty()) {
            self.end_paragraph();
        }
    }

    /// What becomes of an old `id,Status` line.
    fn updated(&mut self, line: &str, is_under_our_reason: bool) -> Option<String> {
        let (id, listed) = parse_line(line.trim()).ok()?;
        let Some(&status) = self.unlisted.get(&*id) else { return Some(line.into()) };
        let remark = line.split_once(',').and_then(|(_, rest)| rest.split_once('#'));
        if !status.is_failure() || is_under_our_reason && remark.is_none() {
            return None;
        }
        self.unlisted.remove(&*id);
        Some(match remark {
            _ if listed == Expected::Status(status) => line.into(),
            Some((_, remark)) => format!("{id},{status} #{remark}"),
            None => format!("{id},{status}"),
        })
    }

    /// Adds a group of those of `ids` that fail and have no line yet.
    fn list(&mut self, reasons: &[String], ids: &[&'a str]) {
        let unlisted = ids.iter().filter_map(|id| self.unlisted.remove_entry(id));
        let failures = Vec::from_iter(unlisted.filter(|(_, status)| status.is_failure()));
        if failures.is_empty() {
            return;
        }
        self.end_paragraph();
        reasons.iter().for_each(|reason| self.comment(&format!("# {reason}")));
        failures.iter().for_each(|(id, status)| self.line(&format!("{id},{status}")));
    }
}
