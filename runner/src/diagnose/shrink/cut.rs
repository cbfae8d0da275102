//! Leaves calls out.

use orthodox_cases::{Call, Command};

use super::thin::{Gone, thin, thin_sparingly, without};
use super::{Change, LONG, Shrinker};

/// A failure with more rare calls than this is a long random program's, and needs few of them.
const MOST_RARE_CALLS: usize = 1024;
/// It is cut into at most this many stretches.
const MOST_STRETCHES: usize = 32;

impl Shrinker<'_> {
    /// Leaves out every call that the finding does not need.
    pub(crate) fn cut(&mut self) {
        self.start_stage();
        self.keep_the_end();
        self.start_stage();
        self.leave_out_stretches();
        self.start_stage();
        self.leave_out_calls(Change::Fewer);
        while self.leave_out_a_primitive() {
            self.leave_out_calls(Change::Fewer);
        }
    }

    /// Thins a failure whose cause lies thousands of calls back. Lists and primitives stay whole,
    /// since one that is left open would take in all that follows.
    fn leave_out_stretches(&mut self) {
        let mut parts = 4;
        while parts <= MOST_STRETCHES
            && self.best.calls.len() > 2 * MOST_RARE_CALLS
            && self.rare_places().len() > MOST_RARE_CALLS
            && !self.is_done()
        {
            let (steps, length) = (self.steps(), self.best.calls.len());
            let closes =
                Vec::from_iter(self.best.calls.iter().map(|it| it.command() == Command::CloseList));
            let is_at_rest =
                |&at: &usize| !(steps[at].in_list || steps[at].in_primitive || closes[at]);
            let edge =
                |part: usize| (length * part / parts..length).find(is_at_rest).unwrap_or(length);
            // From the end, so that the earlier ones stay in their places.
            let mut has_thinned = false;
            for gone in (0..parts).rev().map(|part| edge(part)..edge(part + 1)) {
                let gone = gone.start..gone.end.min(length - LONG);
                has_thinned |= !self.is_done()
                    && self.attempt_without(&|at| gone.contains(&at), Change::Fewer);
            }
            parts *= if has_thinned { 1 } else { 2 };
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
                    let places = (!self.is_done()).then(|| self.rare_places())?;
                    let is_gone = |at| places.binary_search(&at).is_ok_and(gone);
                    self.attempt_without(&is_gone, change).then(|| self.rare_places().len())
                });
            }
        }
        let thin = if self.best.draws() { thin_sparingly } else { thin };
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
