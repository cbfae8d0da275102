//! Keeps a library from being blamed for what comes of loading it again.
//!
//! What is found in a [hasty](Connection::replay_hastily) replay stands only once a new process has
//! shown it: the same function wrong in the same way, under the same rule.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard};

use orthodox_cases::Rule;
use orthodox_reports::{Cause, Pass, Status, Symptom};

use crate::judge::{Finding, Judgement, Site, judge};
use crate::plan::Plan;
use crate::replay::Transcript;
use crate::targets::{Connection, TargetError};

/// What new processes have shown in one run.
#[derive(Default)]
pub(crate) struct Confirmations(Mutex<Record>);

#[derive(Default)]
struct Record {
    confirmed: HashSet<Kind>,
    /// Whether a new process has contradicted a hasty replay. From then on each case needs its own.
    has_misled: bool,
}

type Kind = (Status, Rule, Symptom, Site, Pass, Option<Cause>, Option<u32>);

fn kind(it: &Finding) -> Kind {
    (it.status, it.rule, it.symptom, it.site(), it.pass, it.cause, it.raised)
}

impl Confirmations {
    /// Judges the hasty replay of a plan, or else a new one.
    pub(crate) fn judge(
        &self,
        connection: &mut dyn Connection,
        plan: &Plan,
        hasty: &[Transcript],
    ) -> Result<Judgement, TargetError> {
        let first = judge(plan, hasty);
        if !connection.reloads() || first.findings.iter().all(|it| self.covers(it)) {
            return Ok(first);
        }
        let mut fresh = connection.replay(&[plan.stepwise()])?;
        if fresh[..] == hasty[..1] && first.findings.iter().all(|it| it.pass == Pass::Stepwise) {
            fresh.extend_from_slice(&hasty[1..]);
        } else if fresh.iter().all(|it| it.interruption.is_none()) {
            fresh.extend(connection.replay(&[&plan.blind])?);
        }
        let second = judge(plan, &fresh);
        let mut record = self.record();
        record.has_misled |= !first.findings.iter().map(kind).eq(second.findings.iter().map(kind));
        record.confirmed.extend(second.findings.iter().map(kind));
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
