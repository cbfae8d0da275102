//! Cheap replays on a library that is loaded again for each tape, and the experiments that tell its
//! own faults from those of reloading it.

use std::sync::Arc;

use orthodox_reports::{Finding, Seen};

use super::{FailedReload, Manner, RemoteConnection};
use crate::replay::{Tape, Transcript};
use crate::retry::{self, RETRIES};
use crate::targets::connection::{Doubt, TargetError};
use crate::targets::remote::incidents::Moment;

/// A process that reloads its library ends after this many tapes, or ops in them, so that all that
/// led up to a failure can be kept and repeated.
const MOST_RELOADS: usize = 256;
const MOST_OPS_IN_HISTORY: usize = 200_000;

impl RemoteConnection<'_> {
    pub(super) fn may_reload(&self) -> bool {
        self.remote.harm_of_reloading.get().is_none()
    }

    /// Gives each later tape a new process, on every connection. A reload may hide a fault as well.
    fn stop_reloading(&self, harm: String) {
        self.remote.harm_of_reloading.get_or_init(|| harm);
    }

    pub(super) fn replay_cheaply(
        &mut self,
        tapes: &[&Tape],
    ) -> Result<Vec<Transcript>, TargetError> {
        let mut history = self.idle.as_ref().map_or(Vec::new(), |agent| agent.history.clone());
        let ops: usize = history.iter().map(|tape| tape.ops.len()).sum();
        if history.len() >= MOST_RELOADS || ops >= MOST_OPS_IN_HISTORY {
            self.retire();
            history.clear();
        }
        self.earlier = if self.may_reload() { Some(history) } else { None };
        self.replay_all(tapes, self.earlier.is_some())
    }

    /// Repeats the last cheap replay in a new process, after the tapes that came before it in its
    /// own. It gives no transcripts if that replay used no reload, or if this does not get that far.
    fn replay_as_before(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        let Some(earlier) = self.earlier.clone() else { return Ok(Vec::new()) };
        self.retire();
        let all = Vec::from_iter(earlier.iter().map(Arc::as_ref).chain(tapes.iter().copied()));
        Ok(self.replay_all(&all, true)?.into_iter().skip(earlier.len()).collect())
    }

    /// A finding is put down to reloading only if that brings it each time, and nothing else does.
    pub(super) fn retry(&mut self, doubt: Doubt) -> Result<Vec<Finding>, TargetError> {
        let Doubt { case, tapes, vanished, strict, judge } = doubt;
        let (mut new_processes, mut reloads) = (vec![strict], Vec::new());
        while new_processes.len() < RETRIES {
            new_processes.push(judge(&self.replay_all(tapes, false)?));
        }
        for _ in 0..RETRIES {
            let transcripts = self.replay_as_before(tapes)?;
            if !transcripts.is_empty() {
                reloads.push(judge(&transcripts));
            }
        }
        let retries = [&new_processes[..], &reloads[..]].concat();
        let count = |replays: &[Vec<Finding>], finding: &Finding| {
            replays.iter().filter(|replay| retry::is_among(finding, replay)).count()
        };
        let mut sporadic = Vec::new();
        for mut finding in vanished {
            if count(&new_processes, &finding) == 0 && count(&reloads, &finding) == RETRIES {
                self.stop_reloading(format!("in {case}, at {}, {}", finding.call, finding.message));
            } else {
                let seen = retry::seen(&finding, &retries);
                retry::record(&mut finding, seen);
                sporadic.push(finding);
            }
        }
        // A retry may have shown something further.
        for mut finding in new_processes[1..].concat() {
            if !retry::is_among(&finding, &sporadic)
                && !retry::is_among(&finding, &new_processes[0])
            {
                let seen = retry::seen(&finding, &retries);
                retry::record(&mut finding, Seen { times: seen.times - 1, ..seen });
                sporadic.push(finding);
            }
        }
        Ok(sporadic)
    }

    /// Finds out whose fault it is that the library broke down as it was reloaded for `next`.
    pub(super) fn look_into_reload(
        &mut self,
        FailedReload { breakdown: (breakdown, detail), history }: FailedReload,
        next: &Tape,
    ) -> Result<(), TargetError> {
        // If it crashes at a plain exit too, as a program would see it, that is what is reported.
        if let Some(last) = history.last() {
            self.replay_plainly(last)?;
            if self.retire() {
                return Ok(());
            }
        }
        let tapes = Vec::from_iter(history.iter().map(Arc::as_ref).chain([next]));
        let mut repeats = Vec::new();
        for _ in 0..RETRIES {
            self.retire();
            let manner = Manner { is_cheap: true, ..Manner::default() };
            match self.replay_some(&tapes, manner)?.failed_reload {
                Some(again) if again.history.len() == history.len() => {
                    repeats.push(again.breakdown)
                }
                _ => break,
            }
        }
        if repeats.len() == RETRIES {
            self.stop_reloading(format!("as it was unloaded and loaded again, it {detail}"));
        } else {
            for seen in [(breakdown, detail)].into_iter().chain(repeats) {
                self.remote.incidents.count(Moment::Reload, Some(seen));
            }
        }
        Ok(())
    }
}
