//! Makes arguments short and round.

use orthodox_cases::enums::{TEXTURE_BIT, TRANSFORM_BIT};
use orthodox_cases::{Call, Command, Scalar};
use orthodox_reports::Status;

use super::{IDENTITY, Likeness, Shrinker, call_with_reals, reals_of};

impl Shrinker<'_> {
    /// Rounds each number as far as the finding allows, which may free more calls to be left out.
    pub(crate) fn simplify_numbers(&mut self) {
        // Each step would cost a time-out.
        if self.best.finding.status == Status::Timeout {
            return;
        }
        loop {
            let before = self.best.calls.clone();
            (0..before.len()).for_each(|at| self.simplify_call(at));
            self.cut_as(Likeness::SameFunction);
            if self.best.calls == before {
                return;
            }
        }
    }

    fn simplify_call(&mut self, at: usize) {
        let call = self.best.calls[at].clone();
        if call.command() == Command::SaveAttribs {
            let groups =
                [TRANSFORM_BIT, TEXTURE_BIT].into_iter().chain((0..20).map(|bit| 1 << bit));
            let mut groups = groups.filter(|group| call.word(0) & group != 0);
            groups.any(|it| self.attempt_at(at, &[Call::new(call.entry(), &[it])], Likeness::Same));
        }
        let is_real = |scalar| matches!(scalar, Scalar::Float | Scalar::Double | Scalar::Fixed);
        let types = call.entry().value_types().enumerate();
        let places: Vec<usize> = types.filter(|it| is_real(it.1)).map(|(place, _)| place).collect();
        let neutral = |place: usize| match places.len() {
            16 => IDENTITY[place - places[0]],
            _ => 0.0,
        };
        // Equal planes can only change together, and so can a matrix most quickly.
        let equals = |shrinker: &Self, place: usize| {
            let values = shrinker.best.calls[at].values();
            places.iter().copied().filter(|&it| values[it] == values[place]).collect::<Vec<_>>()
        };
        let _ = self.rewrite(at, &places, &|place, _| neutral(place))
            || self.rewrite(at, &places, &|_, value| value.round());
        for &place in &places {
            let value = reals_of(&self.best.calls[at])[place];
            let groups = [vec![place], equals(self, place)];
            let mut simpler = simpler_numbers(value, neutral(place));
            simpler.any(|new| groups.iter().any(|group| self.rewrite(at, group, &|_, _| new)));
        }
    }

    /// Tries the call at `at` with new values in some places.
    fn rewrite(&mut self, at: usize, places: &[usize], new: &dyn Fn(usize, f64) -> f64) -> bool {
        let call = &self.best.calls[at];
        let mut values = reals_of(call);
        for &place in places {
            values[place] = new(place, values[place]) + 0.0;
        }
        self.attempt_at(at, &[call_with_reals(call.entry(), values)], Likeness::SameFunction)
    }
}

/// The numbers that are simpler than `value` and might do as well, simplest first.
fn simpler_numbers(value: f64, neutral: f64) -> impl Iterator<Item = f64> {
    let to_digits = move |digits: usize| format!("{value:.digits$e}").parse().unwrap_or(value);
    let small = [neutral, 0.0, 1.0, -1.0, 2.0];
    let whole = Some(value.round()).filter(|&whole| whole != value);
    let candidates = small.into_iter().chain(whole).chain((0..6).map(to_digits));
    candidates.take_while(move |candidate| candidate.to_bits() != value.to_bits())
}
