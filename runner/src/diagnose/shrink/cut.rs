//! Leaves calls out.

use orthodox_cases::{Call, Command};
use orthodox_reports::Status;

use super::{Change, LONG, Shrinker};
use crate::diagnose::shader::chooses_shader;
use crate::diagnose::steps::draws;

/// Up to this length, every pair of calls is tried: a push may go only with its pop.
const PAIRED_LENGTH: usize = 8;

impl Shrinker<'_> {
    /// Leaves out every call that the finding does not need.
    pub(crate) fn cut(&mut self) {
        self.start_stage();
        self.keep_the_end();
        self.start_stage();
        self.leave_out_calls(Change::Fewer);
    }

    /// Most faults need only the last few calls before the finding, in the right mode. Guessing so
    /// is quick, and for a hang the wrong guesses cost no time-out.
    fn keep_the_end(&mut self) {
        let end = self.best.finding.position;
        let hangs = self.best.finding.status == Status::Timeout;
        let before = self.best.calls.clone();
        let mut length = 1;
        while length < end {
            let start = end - length;
            let last = |command| before[..start].iter().rposition(|it| it.command() == command);
            let selectors = [Command::SelectMode, Command::SelectUnit].map(last);
            let is_outside = |at| !(start..end).contains(&at);
            if self.attempt_without(&is_outside, Change::Fewer)
                || self.attempt_without(
                    &|at| {
                        is_outside(at)
                            && !selectors.contains(&Some(at))
                            && !(at < end && sets_up(&before[at]))
                    },
                    Change::Fewer,
                )
                || end > LONG
                    && self.attempt_without(
                        &|at| {
                            at >= end
                                || at < start
                                    && !selectors.contains(&Some(at))
                                    && is_passing(&before[at])
                        },
                        Change::Fewer,
                    )
            {
                return;
            }
            length *= if hangs { 2 } else { 3 };
        }
        self.attempt_without(&|at| at >= end, Change::Fewer);
    }

    pub(in crate::diagnose) fn leave_out_calls(&mut self, change: Change) {
        // A failure that needs a count of calls would take two replays for each of them.
        let is_of_counts =
            |shrinker: &Self| 2 * shrinker.rare_places().len() < shrinker.best.calls.len();
        while is_of_counts(self) && !self.is_done() {
            if !self.leave_out_repeats(change) {
                return thin(self.rare_places().len(), &mut |gone| {
                    let places = self.rare_places();
                    let is_gone = |at| places.binary_search(&at).is_ok_and(gone);
                    (!self.is_done() && self.attempt_without(&is_gone, change))
                        .then(|| self.rare_places().len())
                });
            }
        }
        thin(self.best.calls.len(), &mut |gone| {
            (!self.is_done() && self.attempt_without(gone, change)).then_some(self.best.calls.len())
        });
    }

    /// Leaves out all the repeated calls, or the first so many of them by a power of two.
    fn leave_out_repeats(&mut self, change: Change) -> bool {
        let (rare, length) = (self.rare_places(), self.best.calls.len());
        let repeats: Vec<usize> =
            (0..length).filter(|at| rare.binary_search(at).is_err()).collect();
        let counts = (0..=repeats.len().ilog2()).rev().map(|power| 1 << power);
        [repeats.len()].into_iter().chain(counts).any(|count| {
            !self.is_done()
                && self.attempt_without(&|at| repeats[..count].binary_search(&at).is_ok(), change)
        })
    }

    pub(in crate::diagnose) fn attempt_without(&mut self, gone: Gone, change: Change) -> bool {
        // Leaving out an End or an EndList only moves it to the end.
        let fewer = self.completed(without(&self.best.calls, gone), &self.best.absent);
        let fewer = fewer.filter(|fewer| fewer.len() < self.best.calls.len());
        let failure = fewer.and_then(|fewer| self.alike(self.best.finding.pass, fewer, change));
        failure.map(|failure| self.best = failure).is_some()
    }
}

/// Whether a call is one that a shader, far from where it is drawn with, cannot do without.
fn sets_up(call: &Call) -> bool {
    call.command().is_about_shaders() || chooses_shader(call)
}

/// Whether a call leaves nothing behind but matrices and pixels, which later calls soon replace.
fn is_passing(call: &Call) -> bool {
    use Command::*;
    let command = call.command();
    command.matrix_op().is_some()
        || draws(call)
        || command.draws_pixels()
        || command.runs_lists()
        || call.entry().is_query()
        || matches!(command, SelectMode | ReadError | Wait | ClearFrame | OpenList | CloseList)
}

/// Says of each index whether its item is left out.
type Gone<'a> = &'a dyn Fn(usize) -> bool;

pub(crate) fn without<T: Clone>(items: &[T], gone: Gone) -> Vec<T> {
    items.iter().enumerate().filter(|(at, _)| !gone(*at)).map(|(_, item)| item.clone()).collect()
}

/// Leaves out ever shorter runs of a list, and then pairs. `attempt` gives the list's new length
/// if it can do without those items.
pub(crate) fn thin(mut length: usize, attempt: &mut dyn FnMut(Gone) -> Option<usize>) {
    // The last `settled` items have been tried singly since anything was left out.
    let (mut size, mut settled, mut last_cut) = (length, 0, 0);
    loop {
        size = size.min(length).div_ceil(2).max(1);
        let (before, mut start) = (length, 0);
        while start + settled < length {
            match attempt(&|at| (start..start + size).contains(&at)) {
                Some(shorter) => (length, settled, last_cut) = (shorter, 0, start),
                None => start += size,
            }
        }
        settled = if size == 1 { length.saturating_sub(last_cut) } else { 0 };
        if size == 1 && length == before {
            let end = if length <= PAIRED_LENGTH { length } else { 0 };
            let mut pairs =
                (0..end).flat_map(|second| (0..second).map(move |first| [first, second]));
            let Some(shorter) = pairs.find_map(|pair| attempt(&|at| pair.contains(&at))) else {
                return;
            };
            (length, settled) = (shorter, 0);
        }
    }
}
