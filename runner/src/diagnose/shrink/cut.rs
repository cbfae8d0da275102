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
        let calls = self.best.calls[..self.best.finding.position].to_vec();
        let hangs = self.best.finding.status == Status::Timeout;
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
        thin(self.best.calls.len(), &mut |gone| {
            if self.is_done() {
                return None;
            }
            let calls = self.completed(without(&self.best.calls, gone), &self.best.absent)?;
            // Leaving out an End or an EndList only moves it to the end.
            let is_shorter = calls.len() < self.best.calls.len();
            (is_shorter && self.attempt(calls, likeness)).then_some(self.best.calls.len())
        });
    }
}

/// Says of each index whether its item is left out.
type Gone<'a> = &'a dyn Fn(usize) -> bool;

pub(crate) fn without<T: Clone>(items: &[T], gone: Gone) -> Vec<T> {
    items.iter().enumerate().filter(|(at, _)| !gone(*at)).map(|(_, item)| item.clone()).collect()
}

/// Leaves out ever shorter runs of a list, and then pairs. `attempt` gives the list's new length
/// if it can do without those items.
pub(crate) fn thin(mut length: usize, attempt: &mut dyn FnMut(Gone) -> Option<usize>) {
    let mut size = length;
    loop {
        size = size.min(length).div_ceil(2).max(1);
        let (before, mut start) = (length, 0);
        while start < length {
            match attempt(&|at| (start..start + size).contains(&at)) {
                Some(shorter) => length = shorter,
                None => start += size,
            }
        }
        if size == 1 && length == before {
            let end = if length <= PAIRED_LENGTH { length } else { 0 };
            let mut pairs =
                (0..end).flat_map(|second| (0..second).map(move |first| [first, second]));
            let Some(shorter) = pairs.find_map(|pair| attempt(&|at| pair.contains(&at))) else {
                return;
            };
            length = shorter;
        }
    }
}
