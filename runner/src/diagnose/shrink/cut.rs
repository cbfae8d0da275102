//! Leaves calls out.

use orthodox_cases::{Call, Command};

use super::family::may_go_together;
use super::thin::{Gone, thin, thin_sparingly, without};
use super::{Change, LONG, Shrinker};

impl Shrinker<'_> {
    /// Leaves out every call that the finding does not need.
    pub(crate) fn cut(&mut self) {
        self.cut_coarsely();
        self.cut_finely();
    }

    pub(in crate::diagnose) fn cut_coarsely(&mut self) {
        let was_long = self.best.calls.len() > LONG;
        self.start_stage();
        self.keep_the_end();
        if was_long {
            self.start_stage();
            self.leave_out_bystanders();
            self.leave_out_frames();
            self.leave_out_families();
            self.leave_out_pieces();
        }
    }

    pub(in crate::diagnose) fn cut_finely(&mut self) {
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
                    let places = (!self.is_done()).then(|| self.rare_places())?;
                    let is_gone = |at| places.binary_search(&at).is_ok_and(gone);
                    self.attempt_without(&is_gone, change).then(|| self.rare_places().len())
                });
            }
        }
        let thin = if self.best.draws() { thin_sparingly } else { thin };
        thin(self.best.calls.len(), &mut |gone| {
            let is_worth = !self.is_done() && !self.are_strangers(gone);
            (is_worth && self.attempt_without(gone, change)).then_some(self.best.calls.len())
        });
    }

    /// Whether they are two calls, apart, that have nothing to do with each other.
    fn are_strangers(&self, gone: Gone) -> bool {
        let calls = &self.best.calls;
        match Vec::from_iter((0..calls.len()).filter(|&at| gone(at)))[..] {
            [first, second] => {
                second > first + 1 && !may_go_together(&calls[first], &calls[second])
            }
            _ => false,
        }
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
        self.attempt_fewer(without(&self.best.calls, gone), change)
    }

    pub(super) fn attempt_fewer(&mut self, calls: Vec<Call>, change: Change) -> bool {
        // Leaving out an End or an EndList only moves it to the end.
        let fewer = self.completed(calls, &self.best.absent);
        let fewer = fewer.filter(|fewer| fewer.len() < self.best.calls.len());
        let failure = fewer.and_then(|fewer| self.alike(self.best.finding.pass, fewer, change));
        failure.map(|failure| self.best = failure).is_some()
    }
}
