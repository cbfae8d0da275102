//! One number with its radius. Each operator stands for one lawful operation of the target.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Float;

use super::arithmetic::Terms;
use super::{Arithmetic, Radius};

#[derive(Clone, Debug)]
pub(crate) struct Ball {
    /// `None` where the oracle computes in doubles.
    pub(super) exact: Option<Float>,
    /// The exact value, rounded.
    pub(crate) value: f64,
    pub(crate) radius: Radius,
    pub(super) arithmetic: Arithmetic,
}

impl Arithmetic {
    /// A constant that every number format holds.
    pub(crate) fn exact(self, value: f64) -> Ball {
        self.around(value, Radius::ZERO)
    }

    /// An argument, which the target may narrow to its own format (`fp.storage`).
    pub(crate) fn argument(self, value: f64) -> Ball {
        self.around(value, self.rounded(value, Radius::ZERO))
    }

    /// Anything from `low` to `high`.
    pub(crate) fn between(self, low: f64, high: f64) -> Ball {
        match (high - low).is_finite() {
            true => self.around(low.midpoint(high), Radius::both((high - low).abs() / 2.0)),
            false => self.unknown(),
        }
    }

    pub(crate) fn unknown(self) -> Ball {
        self.around(0.0, Radius::UNBOUNDED)
    }

    pub(crate) fn around(self, value: f64, radius: Radius) -> Ball {
        let exact = self.precision.map(|bits| Float::with_val(bits, value));
        Ball { exact, value, radius, arithmetic: self }
    }

    /// The number that is `exact` where there is that, and else `rough`.
    pub(super) fn ball(self, exact: Option<Float>, rough: f64, radius: Radius) -> Ball {
        Ball { value: exact.as_ref().map_or(rough, Float::to_f64), exact, radius, arithmetic: self }
    }

    /// Σ aᵢ·bᵢ, in any order.
    pub(crate) fn dot<'a>(self, pairs: impl IntoIterator<Item = (&'a Ball, &'a Ball)>) -> Ball {
        let mut exact = self.precision.map(Float::new);
        let mut terms = Terms::default();
        for (a, b) in pairs {
            if let Some((sum, (a, b))) = exact.as_mut().zip(a.exact_with(b)) {
                *sum += a * b;
            }
            terms = terms.and(a.value, a.radius, b.value, b.radius);
        }
        self.ball(exact, terms.sum(), self.summed(terms))
    }
}

impl Ball {
    fn exact_with<'a>(&'a self, other: &'a Ball) -> Option<(&'a Float, &'a Float)> {
        self.exact.as_ref().zip(other.exact.as_ref())
    }

    fn result<T>(&self, exact: Option<T>, rough: f64, carried: Radius) -> Ball
    where
        Float: rug::Assign<T>,
    {
        let exact =
            self.arithmetic.precision.zip(exact).map(|(bits, it)| Float::with_val(bits, it));
        let ball = self.arithmetic.ball(exact, rough, carried);
        Ball { radius: self.arithmetic.rounded(ball.value, carried), ..ball }
    }

    pub(crate) fn equals(&self, wanted: f64) -> bool {
        self.arithmetic.equals(self.value, self.radius, wanted)
    }

    pub(crate) fn widened(mut self, by: Radius) -> Ball {
        self.radius = self.radius + by;
        self
    }

    pub(crate) fn reciprocal(&self) -> Ball {
        let size = self.value.abs();
        let carried =
            self.radius.map(|r| if r < size { r / (size * (size - r)) } else { f64::INFINITY });
        self.result(self.exact.as_ref().map(Float::recip_ref), self.value.recip(), carried)
    }

    pub(crate) fn sqrt(&self) -> Ball {
        let root = self.value.sqrt();
        let carried = self
            .radius
            .map(|r| if r < self.value { root - (self.value - r).sqrt() } else { r.sqrt() });
        self.result(self.exact.as_ref().map(Float::sqrt_ref), root, carried)
    }

    /// The least ball that holds both, for a choice that the specification leaves to the target.
    pub(crate) fn or(&self, other: &Ball) -> Ball {
        let (a, b) = (self.radius, other.radius);
        let widest =
            Radius { allowed: a.allowed.max(b.allowed), tolerated: a.tolerated.max(b.tolerated) };
        let half_gap = Radius::both((self.value - other.value).abs() / 2.0);
        self.arithmetic.around(self.value.midpoint(other.value), widest + half_gap)
    }

    /// The least and the greatest value that is tolerated.
    pub(crate) fn ends(&self) -> [f64; 2] {
        [self.value - self.radius.tolerated, self.value + self.radius.tolerated]
    }

    pub(crate) fn abs(&self) -> Ball {
        if self.value < 0.0 { -self.clone() } else { self.clone() }
    }

    pub(crate) fn clamped(&self, low: f64, high: f64) -> Ball {
        self.arithmetic.around(self.value.clamp(low, high), self.radius)
    }

    /// Whether every tolerated value is at least 0, or every one is below; `None` if they differ.
    pub(crate) fn is_non_negative(&self) -> Option<bool> {
        let radius = self.radius.tolerated;
        if self.value >= radius { Some(true) } else { (self.value < -radius).then_some(false) }
    }
}

impl Add for &Ball {
    type Output = Ball;

    /// Rounds as if the sum did not cancel, so that it also covers `a·x + b·x` for `(a + b)·x`.
    fn add(self, other: &Ball) -> Ball {
        let carried = self.radius + other.radius;
        let radius = self.arithmetic.rounded(self.value.abs() + other.value.abs(), carried);
        let exact = self.exact_with(other).map(|(a, b)| a + b);
        Ball { radius, ..self.result(exact, self.value + other.value, carried) }
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: &Ball) -> Ball {
        let exact = self.exact_with(other).map(|(a, b)| a - b);
        self.result(exact, self.value - other.value, self.radius + other.radius)
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: &Ball) -> Ball {
        self.arithmetic.dot([(self, other)])
    }
}

impl Div for &Ball {
    type Output = Ball;

    /// Two operations, since a target may multiply by the reciprocal.
    fn div(self, other: &Ball) -> Ball {
        let radius = self.mul(&other.reciprocal()).radius;
        let exact = self.exact_with(other).map(|(a, b)| a / b);
        Ball { radius, ..self.result(exact, self.value / other.value, Radius::ZERO) }
    }
}

impl Neg for Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { exact: self.exact.map(Float::neg), value: -self.value, ..self }
    }
}
