//! Keeps a library from being blamed for what comes of loading it again.
//!
//! What is found in a [hasty](Connection::replay_hastily) replay stands only once a new process has
//! shown it: the same function wrong in the same way, under the same rule. What a new process does
//! not show is retried, and is dropped only if reloading brings it each time and nothing else does.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard};

use orthodox_cases::Rule;
use orthodox_reports::{Cause, Finding as Reported, Pass, Seen, Status, Symptom};

use crate::judge::{Finding, Judgement, Site, judge};
use crate::plan::Plan;
use crate::replay::Transcript;
use crate::retry::{self, RETRIES};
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
    /// Judges the hasty replay of the case `id`, or else a new one.
    pub(crate) fn judge(
        &self,
        connection: &mut dyn Connection,
        (id, plan): (&str, &Plan),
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
        let mut second = judge(plan, &fresh);
        {
            let mut record = self.record();
            let [before, now] = [&first, &second].map(|it| it.findings.iter().map(kind));
            record.has_misled |= !before.eq(now);
            record.confirmed.extend(second.findings.iter().map(kind));
        }
        second.sporadic = sporadic_findings(connection, (id, plan), &first, &second)?;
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

/// The findings of the `hasty` replay that the `fresh` one lacks, and that reloading did not cause.
fn sporadic_findings(
    connection: &mut dyn Connection,
    (id, plan): (&str, &Plan),
    hasty: &Judgement,
    fresh: &Judgement,
) -> Result<Vec<Reported>, TargetError> {
    let is_in = |replay: &Vec<Reported>, finding: &Reported| {
        replay.iter().any(|other| retry::is_alike(other, finding))
    };
    let mut new_processes = vec![fresh.reported_findings()];
    let mut vanished = hasty.reported_findings();
    vanished.retain(|finding| !is_in(&new_processes[0], finding));
    if vanished.is_empty() {
        return Ok(vanished);
    }
    let mut reloads = Vec::new();
    for _ in 0..RETRIES {
        let transcripts = connection.replay_as_before(&plan.tapes())?;
        if !transcripts.is_empty() {
            reloads.push(judge(plan, &transcripts).reported_findings());
        }
        if new_processes.len() < RETRIES {
            new_processes.push(judge(plan, &connection.replay(&plan.tapes())?).reported_findings());
        }
    }
    let retries = [&new_processes[..], &reloads[..]].concat();
    let mut sporadic = Vec::new();
    for mut finding in vanished {
        let [alone, reloaded] = [&new_processes, &reloads]
            .map(|replays| replays.iter().filter(|replay| is_in(replay, &finding)).count());
        if alone == 0 && reloaded == RETRIES {
            connection.stop_reloading(format!("in {id}, at {}, {}", finding.call, finding.message));
        } else {
            let seen = retry::seen(&finding, &retries);
            retry::record(&mut finding, seen);
            sporadic.push(finding);
        }
    }
    // A retry may have shown something further.
    for finding in retries.iter().flatten() {
        let is_known = is_in(&sporadic, finding) || is_in(&new_processes[0], finding);
        if !is_known && new_processes.iter().any(|replay| is_in(replay, finding)) {
            let mut finding = finding.clone();
            let seen = retry::seen(&finding, &retries);
            retry::record(&mut finding, Seen { times: seen.times - 1, ..seen });
            sporadic.push(finding);
        }
    }
    Ok(sporadic)
}
