//! The counts and groups that every form of report shows.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::model::{CaseResult, Outcome, Results, Status, TargetInfo};
use crate::text::counted;

/// The cases that were skipped for one reason.
pub(crate) struct SkipGroup<'a> {
    pub(crate) reason: &'a str,
    pub(crate) gap: bool,
    pub(crate) cases: Vec<&'a str>,
}

/// One thing that a target did at an open point.
pub(crate) struct Behaviour<'a> {
    pub(crate) phrase: &'a str,
    /// The shortest call that showed it.
    pub(crate) call: &'a str,
    pub(crate) cases: BTreeSet<&'a str>,
}

/// The ids that depart from the baseline in one way.
pub(crate) struct BaselineChange {
    /// "2 regressions".
    pub(crate) heading: String,
    /// Their outcome, unless the ids name no case.
    pub(crate) outcome: Option<Outcome>,
    /// Each id, with the reason if its status does not show that.
    pub(crate) lines: Vec<String>,
}

impl TargetInfo {
    /// "gl: llvmpipe, 4.5 Mesa 22.3.6", with whichever parts are known.
    pub(crate) fn title(&self) -> String {
        let joined = |parts: [&str; 2], between| {
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(between)
        };
        joined([&self.name, &joined([&self.renderer, &self.version], ", ")], ": ")
    }
}

impl Results {
    /// The number of cases with each status that occurs.
    pub(crate) fn counts(&self) -> Vec<(Status, usize)> {
        let count = |status| self.cases.iter().filter(|case| case.status == status).count();
        Status::ALL.into_iter().map(|status| (status, count(status))).filter(|c| c.1 > 0).collect()
    }

    /// "12 cases: 10 Pass, 2 Fail".
    pub(crate) fn count_line(&self) -> String {
        let counts: Vec<_> = self.counts().iter().map(|(kind, n)| format!("{n} {kind}")).collect();
        let colon = if counts.is_empty() { "" } else { ": " };
        format!("{}{colon}{}", counted(self.cases.len(), "case"), counts.join(", "))
    }

    /// The cases that failed with no finding to say why, and so are in no fault.
    pub(crate) fn unexplained(&self) -> Vec<&str> {
        self.ids(|case| {
            case.status.is_failure() && !case.findings.iter().any(|f| f.status.is_failure())
        })
    }

    /// The skips by reason: gaps first, then the commonest.
    pub(crate) fn skips(&self) -> Vec<SkipGroup<'_>> {
        let mut groups: BTreeMap<(&str, bool), Vec<&str>> = BTreeMap::new();
        for case in self.cases.iter().filter(|case| case.status == Status::Skip) {
            let key = case.skip.as_ref().map(|skip| (&*skip.reason, skip.gap));
            groups.entry(key.unwrap_or(("no reason recorded", false))).or_default().push(&case.id);
        }
        let mut groups: Vec<_> = groups
            .into_iter()
            .map(|((reason, gap), cases)| SkipGroup { reason, gap, cases })
            .collect();
        groups.sort_by_key(|group| Reverse((group.gap, group.cases.len())));
        groups
    }

    /// What the target did under each open rule, commonest first.
    pub(crate) fn open_points(&self) -> BTreeMap<&str, Vec<Behaviour<'_>>> {
        let mut rules: BTreeMap<&str, Vec<Behaviour<'_>>> = BTreeMap::new();
        for case in &self.cases {
            for point in &case.open {
                let (phrase, call) = (&*point.behaviour, &*point.call);
                let seen = rules.entry(&point.rule).or_default();
                match seen.iter_mut().find(|behaviour| behaviour.phrase == phrase) {
                    None => seen.push(Behaviour { phrase, call, cases: [&*case.id].into() }),
                    Some(behaviour) => {
                        behaviour.cases.insert(&case.id);
                        behaviour.call = std::cmp::min_by_key(behaviour.call, call, |c| c.len());
                    }
                }
            }
        }
        rules.values_mut().for_each(|seen| seen.sort_by_key(|one| Reverse(one.cases.len())));
        rules
    }

    /// "Against the baseline fails.txt: 12 expected failures.", if there is anything to say.
    pub(crate) fn baseline_line(&self) -> Option<String> {
        let baseline_changes = self.baseline_changes();
        let Some(baseline) = &self.run.baseline else {
            return (!baseline_changes.is_empty()).then(|| "Against the flake list:".to_owned());
        };
        let expected = self.ids(|case| case.outcome == Some(Outcome::ExpectedFail)).len();
        let expected = counted(expected, "expected failure");
        let rest = if baseline_changes.is_empty() { " and no difference." } else { ", and" };
        Some(format!("Against the baseline {}: {expected}{rest}", baseline.file))
    }

    /// Each way in which the run departs from its baseline and flake list.
    pub(crate) fn baseline_changes(&self) -> Vec<BaselineChange> {
        let kinds = [
            (Some(Outcome::Regression), "regression", ""),
            (Some(Outcome::UnexpectedImprovement), "unexpected improvement", " to record in it"),
            (Some(Outcome::KnownFlake), "known flake", ""),
            (None, "id", " naming no case of the suite"),
        ];
        let change = |(outcome, noun, rest): (Option<Outcome>, &str, &str)| {
            let unknown = self.run.baseline.iter().flat_map(|baseline| &baseline.unknown);
            let line = |case: &CaseResult| match &case.departure {
                Some(departure) => format!("{} ({departure})", case.id),
                None => case.id.clone(),
            };
            let lines: Vec<String> = match outcome {
                Some(_) => self.cases.iter().filter(|it| it.outcome == outcome).map(line).collect(),
                None => unknown.cloned().collect(),
            };
            BaselineChange { heading: counted(lines.len(), noun) + rest, outcome, lines }
        };
        kinds.into_iter().map(change).filter(|change| !change.lines.is_empty()).collect()
    }

    fn ids(&self, test: impl Fn(&CaseResult) -> bool) -> Vec<&str> {
        self.cases.iter().filter(|case| test(case)).map(|case| &*case.id).collect()
    }
}
