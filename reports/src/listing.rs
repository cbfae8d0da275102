//! A run's faults as every form shows them: numbered, and each with the findings that it explains.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Finding, Results};
use crate::stored::{Harm, StoredFault};
use crate::text::counted;

/// Goes with the faults of results that store none.
const NOT_DIAGNOSED: &str =
    "Not diagnosed: failures are grouped by rule, which can join two faults or split one.";

/// Marks such a fault among diagnosed ones.
pub(crate) const BY_RULE: &str = "grouped by rule";

/// More of a fault's calls than this are left to its case file.
const MOST_STEPS: usize = 40;

/// The faults and the warnings of one run.
pub(crate) struct Listing<'a> {
    pub(crate) faults: Vec<Listed<'a>>,
    pub(crate) warnings: Vec<Listed<'a>>,
    is_stored: bool,
}

/// A fault or a warning in its place.
pub(crate) struct Listed<'a> {
    /// From 1. Faults and warnings are numbered apart.
    pub(crate) number: usize,
    pub(crate) fault: Cow<'a, StoredFault>,
    /// Those of its cases' findings that no other fault fits better.
    pub(crate) findings: Vec<&'a Finding>,
    /// Whether to say that it is [`BY_RULE`].
    pub(crate) is_marked: bool,
}

impl Results {
    pub(crate) fn listing(&self) -> Listing<'_> {
        Listing::of(self)
    }
}

impl<'a> Listing<'a> {
    fn of(results: &'a Results) -> Listing<'a> {
        let stored = results.faults.as_deref();
        let all: Vec<Cow<'a, StoredFault>> = match stored {
            Some(stored) => stored.iter().map(Cow::Borrowed).collect(),
            None => results.with_the_rest(Vec::new()).into_iter().map(Cow::Owned).collect(),
        };
        let (warnings, faults) = all.into_iter().partition(|fault| fault.harm == Harm::Warning);
        let numbered = |group: Vec<Cow<'a, StoredFault>>, are_failures: bool| {
            let listed = |(fault, number): (Cow<'a, StoredFault>, usize)| Listed {
                number,
                is_marked: are_failures && stored.is_some() && !fault.shrunk,
                fault,
                findings: Vec::new(),
            };
            let mut group: Vec<_> = group.into_iter().zip(1..).map(listed).collect();
            share_out_findings(&mut group, results, are_failures);
            group
        };
        Listing {
            faults: numbered(faults, true),
            warnings: numbered(warnings, false),
            is_stored: stored.is_some(),
        }
    }

    /// What a reader must know of the way in which the faults were told apart.
    pub(crate) fn caveat(&self) -> Option<&'static str> {
        (!self.is_stored && !self.faults.is_empty()).then_some(NOT_DIAGNOSED)
    }
}

/// A fault lists only its cases, so where a case has several, the likest takes each finding.
fn share_out_findings<'a>(group: &mut [Listed<'a>], results: &'a Results, are_failures: bool) {
    let mut by_case: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (at, listed) in group.iter().enumerate() {
        listed.fault.cases.iter().for_each(|id| by_case.entry(id.clone()).or_default().push(at));
    }
    for case in &results.cases {
        let Some(candidates) = by_case.get(&case.id) else { continue };
        let is_failure = |it: &Finding| case.status.is_failure() && it.status.is_failure();
        for finding in case.findings.iter().filter(|it| is_failure(it) == are_failures) {
            let unlikeness = |&&at: &&usize| {
                let example = &group[at].fault.finding;
                [
                    example.status != finding.status,
                    example.rule != finding.rule,
                    !finding.related.contains(&example.rule),
                    example.entry_point() != finding.entry_point(),
                    example.cause != finding.cause,
                ]
            };
            if let Some(&at) = candidates.iter().min_by_key(unlikeness) {
                group[at].findings.push(finding);
            }
        }
    }
}

impl Listed<'_> {
    /// "12 cases".
    pub(crate) fn case_count(&self) -> String {
        counted(self.fault.cases.len(), "case")
    }

    /// The functions after which its cases go wrong, sorted.
    pub(crate) fn entry_points(&self) -> Vec<&str> {
        let names = self.findings.iter().map(|finding| finding.entry_point());
        names.filter(|name| !name.is_empty()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Whether it breaks the rule, in its example or in one of its cases.
    pub(crate) fn breaks(&self, rule: &str) -> bool {
        self.fault.rule == rule || self.findings.iter().any(|finding| finding.rule == rule)
    }
}

/// Some calls to show, after so many that are not shown.
pub(crate) struct Steps {
    pub(crate) omitted: usize,
    pub(crate) calls: Vec<String>,
}

impl Finding {
    /// The recorded calls, up to its own.
    pub(crate) fn steps(&self) -> Steps {
        let earlier = match self.calls.split_last() {
            Some((last, earlier)) if *last == self.call => earlier,
            _ => &self.calls,
        };
        Steps {
            omitted: self.position.saturating_sub(self.calls.len().max(1)),
            calls: earlier.iter().chain([&self.call]).cloned().collect(),
        }
    }
}

impl StoredFault {
    /// Its calls, with each long run of one call as "glPushMatrix() ×32".
    pub(crate) fn steps(&self) -> Steps {
        if !self.shrunk {
            return self.finding.steps();
        }
        let mut runs: Vec<&[String]> = Vec::new();
        for run in self.calls.chunk_by(String::eq) {
            runs.extend(run.chunks(if run.len() > 2 { run.len() } else { 1 }));
        }
        let (omitted, shown) = runs.split_at(runs.len().saturating_sub(MOST_STEPS));
        let text = |run: &&[String]| match run.len() {
            1 => run[0].clone(),
            count => format!("{} ×{count}", run[0]),
        };
        Steps {
            omitted: omitted.iter().map(|run| run.len()).sum(),
            calls: shown.iter().map(text).collect(),
        }
    }

    /// The call that its finding is about, unless that is simply the last.
    pub(crate) fn earlier_site(&self) -> Option<&str> {
        let call = &self.finding.call;
        (self.shrunk && self.calls.last().is_some_and(|last| last != call)).then_some(call)
    }
}

impl Harm {
    /// The heading of the faults that do it.
    pub(crate) fn heading(self) -> &'static str {
        match self {
            Harm::WrongResult => "Legal calls that go wrong",
            Harm::WrongAnswer => "Wrong answers to queries",
            Harm::IllegalCall => "Illegal calls that are mishandled",
            Harm::Glu => "GLU, which has no part in the verdict",
            Harm::Warning => "Doubtful, and not settled by the specification",
        }
    }
}

/// The faults in runs of one harm, each with its heading.
pub(crate) fn by_harm<'l, 'a>(
    faults: &'l [Listed<'a>],
) -> impl Iterator<Item = (&'static str, &'l [Listed<'a>])> {
    faults
        .chunk_by(|a, b| a.fault.harm == b.fault.harm)
        .map(|run| (run[0].fault.harm.heading(), run))
}
