//! Keeps a library from being blamed for what comes of loading it again.
//!
//! What is found in a [cheap](Start::Cheap) replay stands only once a new process has
//! shown it: the same function wrong in the same way, under the same rule. What a new process does
//! not show is retried, and is dropped only if reloading brings it each time and nothing else does.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard};

use orthodox_cases::Rule;
use orthodox_reports::{Cause, Pass, Status, Symptom};

use crate::judge::{Finding, Judgement, Site, judge};
use crate::plan::Plan;
use crate::replay::Transcript;
use crate::retry::is_among;
use crate::targets::{Connection, Doubt, Start, TargetError};

/// What new processes have shown in one run.
#[derive(Default)]
pub(crate) struct Confirmations(Mutex<Record>);

#[derive(Default)]
struct Record {
    confirmed: HashSet<Kind>,
    /// Whether a new process has contradicted a cheap replay. From then on each case needs its own.
    has_misled: bool,
}

type Kind = (Status, Rule, Symptom, Site, Pass, Option<Cause>, Option<u32>);

fn kind(it: &Finding) -> Kind {
    (it.status, it.rule, it.symptom, it.site(), it.pass, it.cause, it.raised)
}

impl Confirmations {
    /// Judges the cheap replay of the case `id`, or else a new one.
    pub(crate) fn judge(
        &self,
        connection: &mut dyn Connection,
        (id, plan): (&str, &Plan),
        cheap: &[Transcript],
    ) -> Result<Judgement, TargetError> {
        let first = judge(plan, cheap);
        if !plan.profile.description.access.reloads
            || first.findings.iter().all(|it| self.covers(it))
        {
            return Ok(first);
        }
        let mut fresh = connection.replay(&[plan.stepwise()], Start::Strict)?;
        if fresh[..] == cheap[..1] && first.findings.iter().all(|it| it.pass == Pass::Stepwise) {
            fresh.extend_from_slice(&cheap[1..]);
        } else if fresh.iter().all(|it| it.interruption.is_none()) {
            fresh.extend(connection.replay(&[&plan.blind], Start::Strict)?);
        }
        let mut second = judge(plan, &fresh);
        {
            let mut record = self.record();
            let [before, now] = [&first, &second].map(|it| it.findings.iter().map(kind));
            record.has_misled |= !before.eq(now);
            record.confirmed.extend(second.findings.iter().map(kind));
        }
        let (strict, mut vanished) = (second.reported_findings(), first.reported_findings());
        vanished.retain(|finding| !is_among(finding, &strict));
        if !vanished.is_empty() {
            let judge = &|transcripts: &[Transcript]| judge(plan, transcripts).reported_findings();
            let doubt = Doubt { case: id, tapes: &plan.tapes(), vanished, strict, judge };
            second.unshrinkable = connection.settle(doubt)?;
        }
        Ok(second)
    }

    fn covers(&self, finding: &Finding) -> bool {
        let record = self.record();
        // An earlier tape may have spoilt the memory, which can bring a library down anywhere.
        finding.symptom != Symptom::Breakdown
            && !record.has_misled
            && record.confirmed.contains(&kind(finding))
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().expect("no job panics")
    }
}
