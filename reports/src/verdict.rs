//! Whether a target conforms, and whether a run fails.

use std::fmt;

use crate::model::{CaseResult, Results, Symptom};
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

    /// Whether the exit status is 1: a case departs from the baseline, or the run stopped early.
    pub fn fails(&self) -> bool {
        self.run.partial.is_some() || self.cases.iter().any(CaseResult::fails)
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
