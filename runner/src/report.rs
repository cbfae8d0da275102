//! Makes a run's report from the results of its cases.

use std::collections::BTreeMap;

use orthodox_cases::MatrixOp::{Frustum, Ortho, Pop, Push};
use orthodox_cases::{Capabilities, Command, Entry, Feature, Rule, Suite};
use orthodox_reports::{CaseResult, CommandResult, FORMAT, Results, RunInfo, Skip, SuiteInfo};

use crate::execute::Executed;
use crate::judge::has_row;
use crate::missing::why_unobservable;
use crate::plan::Profile;

/// How much of a run one process makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Share {
    /// All that the user chose. It is an error if no case is judged.
    Whole,
    /// A shard, or what a test runner hands out. It may hold nothing but cases for other targets,
    /// so judging none is an error only if the target is at fault.
    Part,
}

impl Executed {
    /// `name` is the value of `--target`, and `run` is yet without `partial`.
    pub(crate) fn into_report(
        self,
        (name, profile): (&str, &Profile),
        suite: SuiteInfo,
        run: RunInfo,
        share: Share,
    ) -> Results {
        let partial = self.stopped.or(self.lost.map(|lost| lost.to_string()));
        let mut cases = self.cases;
        if suite.shipped && cases.len() >= suite.cases {
            mark_unreached_rules(&mut cases, &profile.capabilities);
        }
        let mut report = Results {
            format: FORMAT,
            target: profile.info(name),
            suite,
            run: RunInfo { partial, ..run },
            accuracy: self.accuracy,
            cases,
            commands: None,
            faults: None,
            notes: [profile.notes.clone(), self.notes].concat(),
            error: None,
        };
        let mut commands = untested_commands(profile);
        for (entry_point, command) in self.commands {
            commands.entry(entry_point).or_default().absorb(command);
        }
        report.commands = Some(commands);
        let suspicion = why_unobservable(profile);
        if share == Share::Whole || suspicion.is_some() {
            report.require_a_judged_case(suspicion);
        }
        report
    }
}

/// The rules that bind every version of GL and ES, though each of their cases needs something more.
const UNIVERSAL_RULES: [Rule; 6] = [
    Rule::ApplyVertex,
    Rule::ApplyViewport,
    Rule::ApplyTexture,
    Rule::ApplyNormal,
    Rule::ApplyClipPlane,
    Rule::ApplyLight,
];

/// Where every case of such a rule is for other targets, the rule is untested, and that is a gap.
fn mark_unreached_rules(cases: &mut [CaseResult], target: &Capabilities) {
    let binds = |&rule: &Rule| rule != Rule::ApplyClipPlane || !target.offers(Feature::Es10);
    for rule in UNIVERSAL_RULES.into_iter().filter(binds).map(Rule::id) {
        let is_of_rule = |case: &CaseResult| case.rules.iter().any(|it| it == rule);
        let is_for_others = |case: &CaseResult| case.skip.as_ref().is_some_and(|skip| !skip.gap);
        if cases.iter().filter(|case| is_of_rule(case)).all(is_for_others) {
            let skips = cases.iter_mut().filter(|it| is_of_rule(it)).flat_map(|it| &mut it.skip);
            for skip in skips {
                *skip = Skip { reason: format!("no case for {rule} can be run here"), gap: true };
            }
        }
    }
}

/// A row for each matrix command that the target has or ought to have, though no case calls it.
fn untested_commands(profile: &Profile) -> BTreeMap<String, CommandResult> {
    let target = &profile.capabilities;
    let mut missing = CommandResult::default();
    missing.note = Some("missing from the target".into());
    let present = Entry::ALL.iter().copied().filter(|&entry| target.has(entry));
    // Most commands can go wrong only between Begin and End, or on a unit that has no stack.
    let has_bad_places =
        target.has(Entry::Begin) || target.selectable_units() > target.coordinate_sets();
    let rows = present.map(|entry| {
        let mut row = CommandResult::default();
        row.no_illegal_calls = !has_bad_places
            && matches!(entry.command(), Command::Matrix(op) if !matches!(op, Push | Pop | Frustum | Ortho));
        (entry, row)
    });
    let unclaimed = profile.unclaimed.iter().map(|(entry, assumption)| {
        let mut row = CommandResult::default();
        row.note = Some(format!("exported but not claimed: try --assume '{assumption}'"));
        (*entry, row)
    });
    rows.chain(target.missing_entries().map(|entry| (entry, missing.clone())))
        .chain(unclaimed)
        .filter(|(entry, _)| has_row(*entry))
        .map(|(entry, row)| (entry.name().into(), row))
        .collect()
}

pub(crate) fn suite_info(suite: &Suite) -> SuiteInfo {
    SuiteInfo {
        version: env!("CARGO_PKG_VERSION").into(),
        hash: suite.hash.clone(),
        shipped: suite.hash == Suite::shipped_hash(),
        cases: suite.written,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judge::Judgement;

    #[test]
    fn a_rule_that_no_case_reaches_is_a_gap() {
        let text = "cases:
          - {name: a, rules: [apply.normal], steps: [glFlush()]}
          - {name: b, rules: [apply.vertex], steps: [glFlush()]}
          - {name: c, rules: [apply.vertex], steps: [glFlush()]}
          - {name: d, rules: [dsa.get], steps: [glFlush()]}";
        let needs = || Judgement::skipped(Skip { reason: "needs floats".into(), gap: false });
        let judgements = [needs(), needs(), Judgement::default(), needs()];
        let suite = Suite::parse("own.yaml".as_ref(), text);
        let results = judgements.into_iter().zip(&suite.cases);
        let mut cases: Vec<_> = results.map(|(it, case)| it.into_result(case, 0.0)).collect();
        mark_unreached_rules(&mut cases, &orthodox_oracle::reference_targets()[0]);
        let gaps = cases.iter().map(|case| case.skip.as_ref().map(|skip| skip.gap));
        assert_eq!(Vec::from_iter(gaps), [Some(true), Some(false), None, Some(false)]);
    }
}
