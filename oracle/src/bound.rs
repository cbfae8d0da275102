//! The values that a target may lawfully report for one number.

use orthodox_cases::{FIXED_ONE, Scalar};

use crate::numeric::Radius;

/// Where an observation lies. The order is from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Within the allowance.
    Allowed,
    /// Beyond it, by no more than an open point excuses.
    Tolerated,
    /// Unlawful.
    Wrong,
}

/// An expected value with its allowance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    /// The exact value, rounded to an `f64` or to the queried integer type.
    pub value: f64,
    allowed: [f64; 2],
    tolerated: [f64; 2],
}

const EVERYTHING: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

impl Bound {
    pub(crate) fn exact(value: f64) -> Bound {
        Bound::between(value, value, value)
    }

    pub(crate) fn between(low: f64, value: f64, high: f64) -> Bound {
        Bound { value, allowed: [low, high], tolerated: [low, high] }
    }

    #[inline]
    pub(crate) fn around(value: f64, radius: Radius) -> Bound {
        let range = |r: f64| if r.is_finite() { [value - r, value + r] } else { EVERYTHING };
        Bound { value, allowed: range(radius.allowed), tolerated: range(radius.tolerated) }
    }

    /// How far from [`Bound::value`] an observation may be. Infinite where anything is lawful.
    pub fn allowance(&self) -> f64 {
        match self.allowed {
            EVERYTHING => f64::INFINITY,
            [low, high] if low == high || self.value.is_nan() => 0.0,
            [low, high] => (self.value - low).max(high - self.value),
        }
    }

    /// The least and the greatest value that would not fail.
    pub fn lawful(&self) -> [f64; 2] {
        self.tolerated
    }

    /// Where `observed` lies.
    #[inline]
    pub fn fit(&self, observed: f64) -> Fit {
        let within = |range @ [low, high]: [f64; 2]| {
            (low..=high).contains(&observed)
                || observed.is_nan() && (range == EVERYTHING || low.is_nan())
        };
        if within(self.allowed) {
            Fit::Allowed
        } else if within(self.tolerated) {
            Fit::Tolerated
        } else {
            Fit::Wrong
        }
    }

    /// The bound on what a query of type `scalar` reports for a number within this one.
    pub(crate) fn queried_as(self, scalar: Scalar) -> Bound {
        // `get.clamp`
        let fit = |value: f64| value.clamp(i32::MIN.into(), i32::MAX.into());
        let convert = |value: f64, range: &dyn Fn(f64, f64) -> [f64; 2]| {
            let ends = |ends @ [low, high]: [f64; 2]| match ends == EVERYTHING
                || !(low + high).is_finite()
            {
                true => EVERYTHING,
                false => range(low, high),
            };
            Bound { value, allowed: ends(self.allowed), tolerated: ends(self.tolerated) }
        };
        match scalar {
            // `get.integer`: a tie may go either way.
            Scalar::Int => convert(fit(self.value.round()), &|low, high| {
                [fit((low - 0.5).ceil()), fit((high + 0.5).floor())]
            }),
            // `get.fixed`: rounding may go in any direction.
            Scalar::Fixed => convert(fit((self.value * FIXED_ONE).round()), &|low, high| {
                [fit((low * FIXED_ONE).floor()), fit((high * FIXED_ONE).ceil())]
            }),
            Scalar::Boolean => convert(u8::from(self.value != 0.0).into(), &|low, high| {
                [low > 0.0 || high < 0.0, low != 0.0 || high != 0.0]
                    .map(|truth| u8::from(truth).into())
            }),
            _ => self,
        }
    }

    pub(crate) fn is_unbounded(&self) -> bool {
        self.allowed == EVERYTHING
    }
}

/// Whether some allowance is too wide to reject anything: as large as half of the largest expected
/// value in its row and half of that in its column. A vector is one row and one column.
pub(crate) fn too_wide(bounds: &[Bound]) -> bool {
    // Below this, an allowance only covers flushing to zero.
    const NEGLIGIBLE: f64 = 64.0 * crate::numeric::TINY;
    let largest =
        |line: &mut dyn Iterator<Item = &Bound>| line.map(|b| b.value.abs()).fold(0.0, f64::max);
    let is_narrow = |it: &Bound| {
        let (size, [low, high]) = (it.value.abs() / 2.0, it.allowed);
        let most = if size > NEGLIGIBLE { size } else { NEGLIGIBLE };
        (it.value - low <= most) & (high - it.value <= most)
    };
    if bounds.iter().fold(true, |all, bound| all & is_narrow(bound)) {
        return false;
    }
    bounds.iter().enumerate().any(|(at, bound)| {
        let allowance = bound.allowance();
        if allowance <= NEGLIGIBLE.max(bound.value.abs() / 2.0) {
            return false;
        }
        let scale = match bounds.len() {
            16 => largest(&mut bounds.iter().skip(at % 4).step_by(4))
                .min(largest(&mut bounds[at / 4 * 4..][..4].iter())),
            _ => largest(&mut bounds.iter()),
        };
        allowance >= scale / 2.0
    })
}
