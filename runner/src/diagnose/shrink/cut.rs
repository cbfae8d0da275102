//! Leaves calls out.

use orthodox_cases::{Call, Command};

use super::{Change, Shrinker};

/// Up to this length, every pair of calls is tried: a push may go only with its pop.
const PAIRED_LENGTH: usize = 8;

impl Shrinker<'_> {
    /// Leaves out every call that the finding does not need.
    pub(crate) fn cut(&mut self) {
        self.start_stage();
        self.keep_the_end();
        self.start_stage();
        self.leave_out_calls(Change::Fewer);
        while self.leave_out_a_primitive() {
            self.leave_out_calls(Change::Fewer);
        }
    }

    /// Its calls can go only together, and runs of calls seldom start just at a `glBegin`.
    fn leave_out_a_primitive(&mut self) -> bool {
        let commands: Vec<Command> = self.best.calls.iter().map(Call::command).collect();
        let primitive = |begin: usize| {
            let length = commands[begin..].iter().position(|&it| it == Command::EndPrimitive)?;
            Some(begin..=begin + length)
        };
        let begins =
            self.rare_places().into_iter().filter(|&at| commands[at] == Command::BeginPrimitive);
        begins.filter_map(primitive).any(|gone| {
            !self.is_done() && self.attempt_without(&|at| gone.contains(&at), Change::Fewer)
        })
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
