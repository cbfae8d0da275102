//! The allowance of `rotate.matrix`, which holds for each usual way of computing it.

use std::array::from_fn;

use orthodox_cases::Rule;
use rug::Float;

use super::arithmetic::{EPSILON, RANGE};
use super::elements::Elements;
use super::matrix::IDENTITY;
use super::{Arithmetic, Matrix, Radius, TINY};

/// Operations on the way to one term. A unit-axis component takes 6.5: its narrowing, half of the
/// 5 in the squared length, the root, the reciprocal and a product. Two of those, their product,
/// 1 − c, the product with it and two sums make 18, and the rest covers second-order terms.
const TERM_OPERATIONS: f64 = 20.0;
/// Operations on the angle: its narrowing, π, the division by 180 and the product.
const ANGLE_OPERATIONS: f64 = 4.0;
/// The suite's policy for sine and cosine, whose accuracy is open: this much more only warns.
pub(super) const TRIG_SLACK: f64 = 1.0 / 2048.0;
/// `rotate.accuracy` leaves huge angles and extreme axes open. These are the suite's thresholds.
const HUGE_ANGLE: f64 = 10_000.0;
const SHORT_AXIS: f64 = 1.0 / 1024.0;

/// The magnitudes that a rotation's radii depend on.
pub(super) struct Magnitudes {
    angle: f64,
    /// Of the axis as it was given.
    length: f64,
    has_axis: bool,
    u: [f64; 3],
    s: f64,
    c: f64,
}

impl Magnitudes {
    pub(super) fn new(angle: f64, length: &Float, u: &[Float; 3], s: &Float, c: &Float) -> Self {
        Magnitudes {
            angle,
            length: length.to_f64(),
            has_axis: !length.is_zero(),
            u: u.each_ref().map(|u| u.to_f64().abs()),
            s: s.to_f64().abs(),
            c: c.to_f64(),
        }
    }

    /// The matrix whose upper left corner has these rows, with the radius of each element.
    pub(super) fn matrix(&self, arithmetic: Arithmetic, rows: [[Float; 3]; 3]) -> Matrix {
        let mut exact = Elements::of(arithmetic.precision, &IDENTITY);
        let (mut radii, mut terms) = ([Radius::ZERO; 16], IDENTITY);
        for (row, elements) in rows.into_iter().enumerate() {
            for (column, element) in elements.into_iter().enumerate() {
                let at = 4 * column + row;
                exact[at] = element;
                (radii[at], terms[at]) = (self.radius(arithmetic, row, column), 1.0);
            }
        }
        let values = from_fn(|at| exact[at].to_f64());
        Matrix { exact: Some(exact), values, radii, terms, open: self.open(), settled: false }
            .checked(arithmetic)
    }

    fn open(&self) -> Option<Rule> {
        let Magnitudes { angle, length, .. } = *self;
        if !self.has_axis {
            return Some(Rule::RotateZeroAxis);
        }
        let usual = angle.abs() <= HUGE_ANGLE && length >= SHORT_AXIS && length * length <= RANGE;
        (!usual).then_some(Rule::RotateAccuracy)
    }

    fn radius(&self, arithmetic: Arithmetic, row: usize, column: usize) -> Radius {
        let Magnitudes { angle, length, u, s, c, .. } = *self;
        let uu = u[row] * u[column];
        // `terms` covers u·u·k + c, u·u + c·(1 − u·u) and the quaternion's 1 − k·(1 − u·u).
        // `lever` is how much an error in sine or cosine moves the element.
        let (terms, lever) = if row == column {
            ((uu * (1.0 + c.abs()) + c.abs()).max((1.0 - c) * (1.0 - uu)), 1.0 - uu)
        } else {
            let third = u[3 - row - column];
            (uu * (1.0 + c.abs()) + third * s, uu + third)
        };
        let squared = length * length;
        let relative = TERM_OPERATIONS * EPSILON + 3.0 * TINY / squared;
        let trig = EPSILON * (ANGLE_OPERATIONS * angle.to_radians().abs() + 1.0);
        // Zeros need not come out exact, for instance where rotations are composed from others.
        let floor = 2.0 * EPSILON;
        let slack = if row == column || lever > 0.0 { TRIG_SLACK } else { 0.0 };
        let fixed_steps = angle.abs() + TERM_OPERATIONS + 12.0 / squared + 4.0 * length;
        Radius::both(relative * terms + trig * lever + floor)
            + Radius::tolerating(slack)
            + arithmetic.fixed_point_error(fixed_steps, squared, squared)
    }
}
