//! Findings as the runner holds them, and the one place where they become text.

use std::fmt;

use orthodox_cases::{Call, Entry, Rule};
use orthodox_oracle::Line;
use orthodox_reports::{Cause, Numbers, Pass, Status, Symptom};

use super::Judgement;
use super::difference::Difference;
use crate::plan::Item;

/// How many of the calls before a finding are stored with it.
const CALLS_SHOWN: usize = 12;

/// One difference from the oracle, at its place in a case.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) status: Status,
    pub(crate) rule: Rule,
    /// The other rules whose faults would give this finding too.
    pub(crate) related: Vec<Rule>,
    pub(crate) symptom: Symptom,
    /// For people only: nothing is decided by it.
    pub(crate) message: String,
    pub(crate) cause: Option<Cause>,
    pub(crate) numbers: Option<Numbers>,
    /// The code that `glGetError` gave, if that is what is wrong.
    pub(crate) raised: Option<u32>,
    /// The state that the probe found wrong, if that is how it was found.
    pub(crate) item: Option<Item>,
    /// The query of a view that showed it, if that is how it was found.
    pub(crate) seen_by: Option<Call>,
    pub(crate) pass: Pass,
    /// The call that it follows. In a new context that is `None`, or the query that crashed.
    pub(crate) call: Option<Call>,
    /// The script's line that is at fault. The blind pass cannot always tell.
    pub(crate) line: Option<usize>,
    /// How many of the case's calls had been made.
    pub(crate) position: usize,
    /// The last few of those calls, up to the one at fault.
    pub(crate) last_calls: Vec<Call>,
}

/// Where a finding shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    /// Before any call.
    NewContext,
    Function(Entry),
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Site::NewContext => f.write_str("a new context"),
            Site::Function(entry) => f.write_str(entry.name()),
        }
    }
}

impl Finding {
    pub(crate) fn site(&self) -> Site {
        self.call.as_ref().map_or(Site::NewContext, |call| Site::Function(call.entry()))
    }

    /// Its call as in C.
    pub(crate) fn call_text(&self) -> String {
        self.call.as_ref().map_or("(no call)".into(), Call::to_string)
    }
}

impl From<Finding> for orthodox_reports::Finding {
    fn from(finding: Finding) -> Self {
        orthodox_reports::Finding {
            rule: finding.rule.id().into(),
            call: finding.call_text(),
            status: finding.status,
            related: finding.related.iter().map(|rule| rule.id().into()).collect(),
            pass: finding.pass,
            symptom: finding.symptom,
            message: finding.message,
            cause: finding.cause,
            position: finding.line.map_or(finding.position, |line| line + 1),
            calls: finding.last_calls.iter().map(Call::to_string).collect(),
            numbers: finding.numbers,
            seen: None,
        }
    }
}

impl Judgement {
    /// Adds a finding made after `position` of the `lines`, unless the case has one like it already.
    pub(super) fn add(
        &mut self,
        lines: &[Line],
        pass: Pass,
        position: usize,
        difference: Difference,
    ) -> Option<&mut Finding> {
        let Difference {
            status,
            rule,
            mut related,
            symptom,
            message,
            cause,
            numbers,
            raised,
            item,
            seen_by,
            line,
            is_unmoved_or_near: _,
        } = difference;
        let alike = |it: &&mut Finding| (it.status, it.rule, it.symptom) == (status, rule, symptom);
        if let Some(first) = self.findings.iter_mut().find(alike) {
            // If the same function later goes wrong and does change the matrix, it was not ignored.
            let site = line.map(|line| Site::Function(lines[line].call.entry()));
            if cause.is_none() && site == Some(first.site()) {
                first.cause.take_if(|cause| *cause == Cause::Ignored);
            }
            return None;
        }
        related.retain(|&other| other != rule);
        let call_at = |line: usize| lines[line].call.clone();
        let last_line = position.checked_sub(1);
        // The blind pass reads the errors and the state only at the end, long after the fault.
        let shows_at_once = pass == Pass::Stepwise
            || item.is_none() && !matches!(symptom, Symptom::Error | Symptom::Matrix);
        let end = line.map_or(position, |line| line + 1);
        self.findings.push(Finding {
            status,
            rule,
            related,
            symptom,
            message,
            cause,
            numbers,
            raised,
            item,
            seen_by,
            pass,
            call: line.or(last_line).map(call_at),
            line: line.or(last_line.filter(|_| shows_at_once)),
            position,
            last_calls: (end.saturating_sub(CALLS_SHOWN)..end).map(call_at).collect(),
        });
        self.findings.last_mut()
    }
}

#[cfg(test)]
mod tests {
    use orthodox_cases::Case;
    use orthodox_oracle::{Script, reference_targets};
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::the_same_function(Entry::Orthof, None)]
    #[case::one_whose_name_is_a_prefix(Entry::Ortho, Some(Cause::Ignored))]
    fn only_the_same_function_shows_that_a_call_was_not_ignored(
        #[case] later: Entry,
        #[case] cause: Option<Cause>,
    ) {
        // No reference target has both functions, so the lines are renamed afterwards.
        let ortho = |entry| Call::new(entry, &[0, 1, 0, 1, 0, 1]);
        let case = Case::of_calls(String::new(), vec![ortho(Entry::Ortho); 2], &[]);
        let mut lines = Script::new(&case, &reference_targets()[0]).ok().unwrap().lines;
        (lines[0].call, lines[1].call) = (ortho(Entry::Orthof), ortho(later));

        let mut judgement = Judgement::default();
        for (line, cause) in [(0, Some(Cause::Ignored)), (1, None)] {
            let wrong = Difference::new(Rule::OrthoMatrix, Symptom::Matrix, String::new());
            let wrong = Difference { cause, line: Some(line), ..wrong };
            judgement.add(&lines, Pass::Stepwise, line + 1, wrong);
        }
        let causes: Vec<_> = judgement.findings.iter().map(|finding| finding.cause).collect();
        assert_eq!(causes, [cause]);
    }
}
