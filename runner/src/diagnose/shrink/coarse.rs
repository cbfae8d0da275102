//! Thins a random program in a few large steps.

use orthodox_cases::{Call, Command};

use super::family::Family;
use super::thin::thin;
use super::{Change, LONG, Shrinker};
use crate::diagnose::steps::Step;

/// So many calls are soon tried one by one.
const FEW: usize = 16;

impl Shrinker<'_> {
    /// Most failures need nothing of some families.
    pub(super) fn leave_out_families(&mut self) {
        use Family::*;
        // First the slow, and then the many.
        for family in [Pipeline, Matrices, Queries, Attributes, Structure, Selectors] {
            let (calls, line) = (self.best.calls.clone(), self.best.finding.line);
            let is_gone = |at| Some(at) != line && Family::of(&calls[at]) == family;
            if calls.len() > FEW {
                self.attempt_without(&is_gone, Change::Fewer);
            }
        }
    }

    /// For a cause that lies far back. Lists and primitives stay whole, since one that is left open
    /// would take in all that follows.
    pub(super) fn leave_out_pieces(&mut self) {
        if self.rare_places().len() <= 2 * LONG {
            return;
        }
        let mut pieces = self.pieces();
        let count = |pieces: &[usize]| pieces.last().map_or(0, |last| last + 1);
        thin(count(&pieces), &mut |gone| {
            let is_worth = self.best.calls.len() > LONG && !self.is_done();
            (is_worth && self.attempt_without(&|at| gone(pieces[at]), Change::Fewer)).then(|| {
                pieces = self.pieces();
                count(&pieces)
            })
        });
    }

    /// Numbers each call by its piece: a whole list or primitive, or one call outside those.
    fn pieces(&self) -> Vec<usize> {
        let calls = self.best.calls.iter().zip(self.steps());
        let mut count = 0;
        let number = |(call, step): (&Call, Step)| {
            let goes_on = step.in_list || step.in_primitive || call.command() == Command::CloseList;
            count += usize::from(!goes_on || count == 0);
            count - 1
        };
        calls.map(number).collect()
    }
}
