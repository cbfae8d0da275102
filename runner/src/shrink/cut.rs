//! Leaves calls out.

use orthodox_cases::{Call, Command};
use orthodox_reports::Status;

use super::{Likeness, Shrinker};

/// Up to this length, every pair of calls is tried: a push may go only with its pop.
const PAIRED_LENGTH: usize = 8;

impl Shrinker<'_> {
    /// Leaves out every call that the finding does not need.
    pub(crate) fn cut(&mut self) {
        self.keep_the_end();
        self.cut_as(Likeness::Same);
    }

    /// Most faults need only the last few calls before the finding, in the right mode. Guessing so
    /// is quick, and for a hang the wrong guesses cost no time-out.
    fn keep_the_end(&mut self) {
        let calls = self.best.calls[..self.best.found.finding.position].to_vec();
        let hangs = self.best.found.finding.status == Status::Timeout;
        let mut length = 1;
        while length < calls.len() {
            let (earlier, end) = calls.split_at(calls.len() - length);
            let last = |command| earlier.iter().rfind(|call| call.command() == command).cloned();
            let selectors: Vec<Call> =
                [Command::SelectMode, Command::SelectUnit].into_iter().filter_map(last).collect();
            if self.attempt(end.to_vec(), Likeness::Same)
                || self.attempt([&selectors, end].concat(), Likeness::Same)
            {
                return;
            }
            length *= if hangs { 2 } else { 3 };
        }
        self.attempt(calls, Likeness::Same);
    }

    pub(super) fn cut_as(&mut self, likeness: Likeness) {
        let mut size = self.best.calls.len().div_ceil(2);
        while size > 1 {
            self.cut_runs(size, likeness);
            size = size.min(self.best.calls.len()).div_ceil(2);
        }
        while self.cut_runs(1, likeness) || self.cut_pair(likeness) {}
    }

    /// Tries without each run of `size` calls.
    fn cut_runs(&mut self, size: usize, likeness: Likeness) -> bool {
        let before = self.best.calls.len();
        let mut start = 0;
        while start < self.best.calls.len() && !self.is_done() {
            let mut calls = self.best.calls.clone();
            calls.drain(start..calls.len().min(start + size));
            if !self.attempt_shorter(calls, likeness) {
                start += size;
            }
        }
        self.best.calls.len() < before
    }

    fn cut_pair(&mut self, likeness: Likeness) -> bool {
        let length = self.best.calls.len();
        let mut pairs =
            (0..length).flat_map(|second| (0..second).map(move |first| (first, second)));
        (3..=PAIRED_LENGTH).contains(&length)
            && pairs.any(|(first, second)| {
                let mut calls = self.best.calls.clone();
                calls.remove(second);
                calls.remove(first);
                self.attempt_shorter(calls, likeness)
            })
    }

    /// Leaving out an End or an EndList only moves it to the end.
    fn attempt_shorter(&mut self, calls: Vec<Call>, likeness: Likeness) -> bool {
        let completed = self.completed(calls, &self.best.absent);
        let shorter = completed.filter(|calls| calls.len() < self.best.calls.len());
        shorter.is_some_and(|calls| self.attempt(calls, likeness))
    }
}
