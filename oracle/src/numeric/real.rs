//! The two types of number that the oracle computes in.

use std::ops::{Add, Div, Mul, Sub};

use rug::Float;

pub(super) trait Real:
    Clone
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    fn sqrt(self) -> Self;

    /// For less than a turn. The reduction is exact: 90° gives a true 0.
    fn sin_cos_of_degrees(self) -> (Self, Self);

    fn is_zero(&self) -> bool;

    fn to_f64(&self) -> f64;

    fn into_exact(self) -> Option<Float>;
}

impl Real for Float {
    fn sqrt(self) -> Float {
        Float::sqrt(self)
    }

    fn sin_cos_of_degrees(self) -> (Float, Float) {
        (self.clone().sin_u(360), self.cos_u(360))
    }

    fn is_zero(&self) -> bool {
        Float::is_zero(self)
    }

    fn to_f64(&self) -> f64 {
        Float::to_f64(self)
    }

    fn into_exact(self) -> Option<Float> {
        Some(self)
    }
}

impl Real for f64 {
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }

    fn sin_cos_of_degrees(self) -> (f64, f64) {
        let quarters = (self / 90.0).round();
        let (s, c) = (self - 90.0 * quarters).to_radians().sin_cos();
        match quarters as i32 & 3 {
            0 => (s, c),
            1 => (c, -s),
            2 => (-s, -c),
            _ => (-c, s),
        }
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn to_f64(&self) -> f64 {
        *self
    }

    fn into_exact(self) -> Option<Float> {
        None
    }
}
