//! What the specification allows one operation.

use std::ops::{Add, Mul};

use orthodox_cases::{Api, Capabilities, Feature, Rule};

/// `fp.accuracy`: the relative error of one operation.
pub(crate) const EPSILON: f64 = 1e-5;
/// `fp.range`: nothing is promised of larger magnitudes.
pub(crate) const RANGE: f64 = (1u64 << 32) as f64;
/// The smallest magnitude is open. Mirroring the range, anything below this may be flushed to 0.
pub(crate) const TINY: f64 = 1.0 / RANGE;
/// `fixed.accuracy`: the range of fixed-point arithmetic, and the error of one operation.
const FIXED_RANGE: f64 = (1 << 15) as f64;
const FIXED_ERROR: f64 = 1.0 / FIXED_RANGE;

/// Bits of the oracle's own arithmetic when it judges: the most that two machine words hold on
/// MPFR's fast paths, and 10^33 times finer than the allowance.
const JUDGING_PRECISION: u32 = 127;
/// The share of each operation's allowance that the oracle leaves a target when it computes in
/// doubles. The rest, 10^-11 of the operands, is 10^4 times what doubles can lose in that operation.
/// So each range lies within the one that it would be with exact values.
const SHARE_IN_DOUBLES: f64 = 1.0 - 1.0 / (1 << 20) as f64;

/// More than doubles can lose, as a share of the allowance: 2^-53 against [`EPSILON`].
const DOUBLES_ERROR: f64 = 1e-9;

/// How far a value may be from the exact one. Infinity means that nothing bounds it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Radius {
    /// Within this, a value passes.
    pub(crate) allowed: f64,
    /// Beyond `allowed` and within this, it rests on an open point, and warns.
    pub(crate) tolerated: f64,
}

impl Radius {
    pub(crate) const ZERO: Radius = Radius::both(0.0);
    pub(crate) const UNBOUNDED: Radius = Radius::both(f64::INFINITY);

    pub(crate) const fn both(radius: f64) -> Radius {
        Radius { allowed: radius, tolerated: radius }
    }

    pub(crate) const fn tolerating(radius: f64) -> Radius {
        Radius { allowed: 0.0, tolerated: radius }
    }

    #[inline(always)]
    pub(crate) fn map(self, f: impl Fn(f64) -> f64) -> Radius {
        Radius { allowed: f(self.allowed), tolerated: f(self.tolerated) }
    }

    pub(crate) fn is_bounded(self) -> bool {
        self.allowed.is_finite()
    }
}

impl Add for Radius {
    type Output = Radius;

    fn add(self, other: Radius) -> Radius {
        Radius {
            allowed: self.allowed + other.allowed,
            tolerated: self.tolerated + other.tolerated,
        }
    }
}

impl Mul for Radius {
    type Output = Radius;

    fn mul(self, other: Radius) -> Radius {
        Radius {
            allowed: self.allowed * other.allowed,
            tolerated: self.tolerated * other.tolerated,
        }
    }
}

impl Mul<f64> for Radius {
    type Output = Radius;

    fn mul(self, factor: f64) -> Radius {
        self * Radius::both(factor)
    }
}

/// The terms of a sum of products.
#[derive(Clone, Copy, Default)]
pub(crate) struct Terms {
    count: u32,
    nonzero: u32,
    /// Their summed magnitude.
    size: f64,
    sum: f64,
    /// The error that their factors bring.
    carried: Radius,
}

impl Terms {
    /// Their sum in doubles.
    #[inline]
    pub(super) fn sum(&self) -> f64 {
        self.sum
    }

    /// Adds the term `a·b`.
    #[inline(always)]
    pub(crate) fn and(self, a: f64, a_radius: Radius, b: f64, b_radius: Radius) -> Terms {
        let size = (a * b).abs();
        let carried = b_radius * a.abs() + a_radius * (b_radius + Radius::both(b.abs()));
        Terms {
            count: self.count + 1,
            nonzero: self.nonzero + u32::from(size != 0.0),
            size: self.size + size,
            sum: self.sum + a * b,
            carried: self.carried + carried,
        }
    }
}

/// Whether a target may compute in 16.16 fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FixedPoint {
    Forbidden,
    /// `oes.fixed-precision`
    Tolerated,
    /// `fixed.accuracy`
    Allowed,
}

/// The arithmetic that a target owes, and the precision of the oracle's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arithmetic {
    fixed_point: FixedPoint,
    /// MPFR's bits. `None` for doubles.
    pub(super) precision: Option<u32>,
}

impl Arithmetic {
    pub(crate) fn of(target: &Capabilities) -> Arithmetic {
        let fixed_point = match target.claims().api {
            Api::EsLite => FixedPoint::Allowed,
            _ if target.offers(Feature::OesFixedPoint) => FixedPoint::Tolerated,
            _ => FixedPoint::Forbidden,
        };
        Arithmetic { fixed_point, precision: Some(JUDGING_PRECISION) }
    }

    pub(crate) fn with_precision(self, precision: u32) -> Arithmetic {
        Arithmetic { precision: Some(precision), ..self }
    }

    pub(crate) fn in_doubles(self) -> Arithmetic {
        Arithmetic { precision: None, ..self }
    }

    /// With MPFR's numbers, if it has only doubles.
    pub(crate) fn exactly(self) -> Arithmetic {
        self.with_precision(self.precision.unwrap_or(JUDGING_PRECISION))
    }

    /// The relative error that one operation is allowed.
    #[inline]
    pub(super) fn epsilon(self) -> f64 {
        if self.precision.is_some() { EPSILON } else { EPSILON * SHARE_IN_DOUBLES }
    }

    /// The arithmetic of storage that has reported `values`. One that 16.16 cannot hold shows that
    /// it is not fixed point, so `oes.fixed-precision` no longer excuses what a query makes of it.
    pub(crate) fn storing(self, values: &[f64]) -> Arithmetic {
        let floating = self.fixed_point == FixedPoint::Tolerated
            && values.iter().any(|value| value.abs() > FIXED_RANGE);
        if floating { Arithmetic { fixed_point: FixedPoint::Forbidden, ..self } } else { self }
    }

    /// The rule that leaves a result out of range open.
    pub(crate) fn range_rule(self) -> Rule {
        if self.fixed_point == FixedPoint::Allowed { Rule::FixedOverflow } else { Rule::FpRange }
    }

    /// What fixed-point arithmetic adds to a radius: `steps` of its error, on values up to `size`
    /// that come to `result`. The format holds −2^15, and not 2^15.
    pub(crate) fn fixed_point_error(self, steps: f64, size: f64, result: f64) -> Radius {
        let overflows = size > FIXED_RANGE || result >= FIXED_RANGE;
        let error = if overflows { f64::INFINITY } else { steps * FIXED_ERROR };
        match self.fixed_point {
            FixedPoint::Forbidden => Radius::ZERO,
            FixedPoint::Tolerated => Radius::tolerating(error),
            FixedPoint::Allowed => Radius::both(error),
        }
    }

    /// The radius of a sum of products, evaluated in any order, fused or not.
    ///
    /// Each of n terms passes through at most n operations, and there are 2n − 1 results to flush.
    #[inline(always)]
    pub(crate) fn summed(self, terms: Terms) -> Radius {
        let Terms { count, nonzero, size, sum, carried } = terms;
        let (count, operations) = (f64::from(count), f64::from((2 * count).saturating_sub(1)));
        let growth = count * self.epsilon() * (1.0 + count * EPSILON);
        // There are no jumps here, since zeros and small numbers come in no order.
        let least = |a: f64, b: f64| if a < b { a } else { b };
        // Doubles cannot tell which terms are exactly zero, so they count on no cancelling.
        let may_cancel = nonzero > 1 && self.precision.is_some();
        let tiny_below = if may_cancel { f64::INFINITY } else { 2.0 * TINY };
        let mut radius = carried.map(|carried| {
            let most = least(size + carried, operations * TINY);
            let may_be_tiny = u64::from(size - carried < tiny_below).wrapping_neg();
            let flushed = f64::from_bits(most.to_bits() & may_be_tiny);
            carried + growth * (size + carried) + flushed
        });
        // `fp.identities`: a sum of exact zeros is exact.
        if self.fixed_point != FixedPoint::Forbidden && (size != 0.0 || carried != Radius::ZERO) {
            radius = radius + self.fixed_point_error(operations, size, sum);
        }
        // An unbounded factor times zero is NaN here, and may be in the target too.
        if size <= RANGE { radius.map(|it| least(it, f64::INFINITY)) } else { Radius::UNBOUNDED }
    }

    /// The radius after one more operation, or conversion, whose exact result is `value`.
    #[inline(always)]
    pub(crate) fn rounded(self, value: f64, carried: Radius) -> Radius {
        self.summed(Terms { count: 1, nonzero: 1, size: value.abs(), sum: value, carried })
    }

    /// Whether a computed `value` is exactly `wanted`. Doubles cannot tell within their own error,
    /// and then say that it is, since the rules ask more of a target where it is.
    #[inline]
    pub(super) fn equals(self, value: f64, radius: Radius, wanted: f64) -> bool {
        value == wanted
            || self.precision.is_none() && (value - wanted).abs() <= DOUBLES_ERROR * radius.allowed
    }

    /// `proj.near-equal`: whether narrowing may make two different numbers equal.
    pub(crate) fn may_confuse(self, a: f64, b: f64) -> bool {
        let blur = |it| self.exactly().rounded(it, Radius::ZERO);
        let blur = blur(a) + blur(b);
        (a - b).abs() <= blur.tolerated + TINY
    }
}
