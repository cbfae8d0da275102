//! Whether a target conforms, and whether a run fails.

use std::fmt;

use crate::model::{CaseResult, Results, Status, Symptom};
use crate::text::{counted, listed, printable};

/// Goes with every verdict.
pub(crate) const DISCLAIMER: &str =
    "This is an independent test of the matrix commands. It is no Khronos certification.";

/// What a run shows about its target. A baseline has no say in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The whole shipped suite ran, and nothing failed.
    Conformant,
    /// A case failed, crashed or timed out.
    NotConformant,
    /// Nothing failed, but the run proves too little, for these reasons.
    Incomplete(Vec<String>),
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Conformant => "conformant",
            Verdict::NotConformant => "not conformant",
            Verdict::Incomplete(_) => "incomplete",
        })
    }
}

impl Results {
    /// What the run shows about its target.
    pub fn verdict(&self) -> Verdict {
        if self.gl_cases().any(|case| case.status.is_failure()) {
            return Verdict::NotConformant;
        }
        match self.gaps() {
            gaps if gaps.is_empty() => Verdict::Conformant,
            gaps => Verdict::Incomplete(gaps),
        }
    }

    /// Whether the run must not pass: a case departs from the baseline, or it stopped early or has an `error`.
    pub fn fails(&self) -> bool {
        self.error.is_some()
            || self.run.partial.is_some()
            || self.cases.iter().any(CaseResult::fails)
    }

    /// Sets `error` if the run came to its end and judged no case. `suspicion` is what is probably
    /// wrong with the target. Without one, the error gives the commonest reason for the skips.
    pub fn require_a_judged_case(&mut self, suspicion: Option<&str>) {
        if self.run.partial.is_some() || self.judged_a_case() {
            return;
        }
        // The groups start with the gaps, which say more than features that were never claimed.
        let commonest = self.skips().first().map(|group| {
            let (count, all) = (group.cases.len(), self.cases.len());
            format!("{count} of {all} were skipped for this reason: {}", group.reason)
        });
        let why = suspicion.map(String::from).or(commonest).unwrap_or("there were none".into());
        self.error = Some(format!("no case was judged: {why}"));
    }

    pub(crate) fn judged_a_case(&self) -> bool {
        self.cases.iter().any(|case| case.status != Status::Skip)
    }

    /// Each way in which the run falls short of the whole suite, as a sentence.
    pub(crate) fn gaps(&self) -> Vec<String> {
        let Results { target, suite, run, cases, .. } = self;
        let count =
            |test: fn(&CaseResult) -> bool| self.gl_cases().filter(|case| test(case)).count();
        let mut gaps = Vec::new();
        if let Some(why) = &run.partial {
            gaps.push(format!("The run is partial: {}.", printable(why).trim_end_matches('.')));
        }
        if !suite.shipped {
            gaps.push("The cases are not the shipped suite.".into());
        }
        if run.selected < suite.cases {
            gaps.push(format!("The run is filtered to {} of {} cases.", run.selected, suite.cases));
        }
        if let Some(shard) = run.shard {
            gaps.push(format!("The run is shard {} of {}.", shard.index, shard.count));
        } else if run.partial.is_none() && cases.len() < run.selected {
            gaps.push(format!("Only {} of {} cases have a result.", cases.len(), run.selected));
        }
        if !target.missing.is_empty() {
            gaps.push(format!("The target lacks {}.", listed(&target.missing, 6)));
        }
        let skipped = count(|case| case.skip.as_ref().is_some_and(|skip| skip.gap));
        if skipped > 0 {
            gaps.push(format!(
                "The run skipped {} that the target should pass.",
                counted(skipped, "case")
            ));
        }
        let inconclusive = count(|case| {
            case.findings.iter().any(|finding| finding.symptom == Symptom::Inconclusive)
        });
        if inconclusive > 0 {
            gaps.push(format!("The run is inconclusive in {}.", counted(inconclusive, "case")));
        }
        if !self.judged_a_case() {
            gaps.push("No case ran.".into());
        }
        gaps
    }
}
