//! Makes arguments short and round.

use orthodox_cases::enums::{TEXTURE_BIT, TRANSFORM_BIT};
use orthodox_cases::{Call, Command, MatrixOp, Scalar};
use orthodox_reports::Status;

use super::{Change, IDENTITY, Shrinker, call_with_reals, reals_of};
use crate::diagnose::steps::draws;

impl Shrinker<'_> {
    /// Rounds each number as far as the finding allows, which may free more calls to be left out.
    pub(crate) fn simplify_numbers(&mut self) {
        // Each step would cost a time-out.
        if self.best.finding.status == Status::Timeout {
            return;
        }
        loop {
            let before = self.best.calls.clone();
            for at in self.rare_places() {
                if !self.is_done() {
                    self.simplify_call(at);
                }
            }
            if self.best.calls == before {
                return;
            }
            if !self.best.draws() || self.leave_out_a_freed_call(&before) {
                self.leave_out_calls(Change::Rounded);
            }
            // Another round seldom gains a digit, and a driver may compile shaders for each draw.
            if self.best.calls.len() == before.len() && before.iter().any(draws) {
                return;
            }
        }
    }

    /// Tries only the calls that rounding is likely to free: the rounded ones, and the matrix commands.
    fn leave_out_a_freed_call(&mut self, before: &[Call]) -> bool {
        let mut places = self.rare_places();
        places.retain(|&at| {
            let call = &self.best.calls[at];
            call.command().matrix_op().is_some() || before.get(at) != Some(call)
        });
        places.into_iter().any(|place| {
            !self.is_done() && self.attempt_without(&|at| at == place, Change::Rounded)
        })
    }

    fn simplify_call(&mut self, at: usize) {
        let call = self.best.calls[at].clone();
        if call.command() == Command::SaveAttribs {
            let groups =
                [TRANSFORM_BIT, TEXTURE_BIT].into_iter().chain((0..20).map(|bit| 1 << bit));
            let mut groups = groups.filter(|group| call.word(0) & group != 0);
            groups
                .any(|it| self.attempt_at(at, &[Call::new(call.entry(), &[it])], Change::Rounded));
        }
        let is_real = |scalar| matches!(scalar, Scalar::Float | Scalar::Double | Scalar::Fixed);
        let types = call.entry().value_types_for(call.values().len()).enumerate();
        let places: Vec<usize> = types.filter(|it| is_real(it.1)).map(|(place, _)| place).collect();
        let plain = |place: usize| plainest(&call).get(place - places[0]).copied().unwrap_or(0.0);
        // Equal planes can only change together, and so can a matrix most quickly.
        let equals = |shrinker: &Self, place: usize| {
            let values = shrinker.best.calls[at].values();
            places.iter().copied().filter(|&it| values[it] == values[place]).collect::<Vec<_>>()
        };
        // A call that is needed whatever its numbers are should not look idle.
        let is_idle =
            matches!(call.command().matrix_op(), Some(MatrixOp::Translate | MatrixOp::Scale));
        let usual = |place: usize| plain(place) + f64::from(is_idle && place == places[0]);
        let is_usual = places.iter().all(|&place| reals_of(&call)[place] == usual(place));
        if is_usual || self.rewrite(at, &places, &|place, _| usual(place)) {
            return;
        }
        let draws = self.best.draws();
        // A try is slow where the failure draws, so a few short numbers are left at that.
        let shortenings: [fn(f64) -> f64; 2] = [f64::round, |value| to_digits(value, 0)];
        let shorten = |by: fn(f64) -> f64| {
            self.rewrite(at, &places, &|place, value| match by(value) {
                0.0 if plain(place) != 0.0 => to_digits(value, 0),
                short => short,
            })
        };
        if draws && places.len() < 16 && shortenings.into_iter().any(shorten) {
            return;
        }
        for column in places.chunks(4).filter(|_| draws && places.len() == 16) {
            self.rewrite(at, column, &|place, _| plain(place));
        }
        for &place in &places {
            let value = reals_of(&self.best.calls[at])[place];
            let groups = [vec![place], equals(self, place)];
            // A matrix that need not be singular is not made so.
            let has_zero =
                |group: &[usize], new| new == 0.0 && group.iter().any(|&it| plain(it) != 0.0);
            simpler_numbers(value, plain(place), draws).any(|new| {
                let mut groups = groups.iter().filter(|group| !has_zero(group, new));
                groups.any(|group| self.rewrite(at, group, &|_, _| new))
            });
        }
    }

    /// Tries the call at `at` with new values in some places.
    fn rewrite(&mut self, at: usize, places: &[usize], new: &dyn Fn(usize, f64) -> f64) -> bool {
        let call = &self.best.calls[at];
        let mut values = reals_of(call);
        for &place in places {
            values[place] = new(place, values[place]) + 0.0;
        }
        self.attempt_at(at, &[call_with_reals(call.entry(), values)], Change::Rounded)
    }
}

/// The numbers that a programmer would first try in a call. Those left out are 0.
fn plainest(call: &Call) -> &'static [f64] {
    use MatrixOp::*;
    match (call.command().matrix_op(), call.command()) {
        (Some(Translate), _) => &[],
        (Some(Scale), _) => &[1.0, 1.0, 1.0],
        (Some(Rotate), _) => &[90.0, 0.0, 0.0, 1.0],
        (Some(Frustum), _) => &[-1.0, 1.0, -1.0, 1.0, 1.0, 2.0],
        (Some(Ortho), _) => &[-1.0, 1.0, -1.0, 1.0, -1.0, 1.0],
        (Some(_), _) => &IDENTITY,
        (_, Command::SetNormal) => &[0.0, 0.0, 1.0],
        (_, Command::SetClipPlane | Command::SetTexGenPlane) => &[1.0],
        (_, Command::SetLight) => &[0.0, 0.0, 1.0],
        _ => &[0.0, 0.0, 0.0, 1.0],
    }
}

/// The numbers that are simpler than `value` and might do as well, simplest first. Where the
/// failure `draws`, each try is slow, so fewer are made.
fn simpler_numbers(value: f64, plain: f64, draws: bool) -> impl Iterator<Item = f64> {
    let is_worth_a_try = move |it: &f64| !draws || *it == plain || *it == value.signum();
    let small = [plain, 0.0, 1.0, 2.0, -1.0].into_iter().filter(is_worth_a_try);
    let whole = Some(value.round()).filter(|&whole| whole != value);
    let candidates = small.chain(whole).chain((0..6).map(move |digits| to_digits(value, digits)));
    candidates.take_while(move |candidate| candidate.to_bits() != value.to_bits())
}

/// With so many digits after its first.
fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.digits$e}").parse().unwrap_or(value)
}
