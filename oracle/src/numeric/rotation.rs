//! The allowance of `rotate.matrix`, which holds for each usual way of computing it.

use orthodox_cases::Rule;

use super::arithmetic::RANGE;
use super::elements::Elements;
use super::matrix::IDENTITY;
use super::real::Real;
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
    pub(super) fn new<N: Real>(angle: f64, length: &N, u: &[N; 3], s: &N, c: &N) -> Self {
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
    pub(super) fn matrix(&self, arithmetic: Arithmetic, rows: [[impl Real; 3]; 3]) -> Matrix {
        let mut exact = arithmetic.precision.map(|bits| Elements::of(bits, &IDENTITY));
        let (mut values, mut radii, mut terms) = (IDENTITY, [Radius::ZERO; 16], IDENTITY);
        for (row, elements) in rows.into_iter().enumerate() {
            for (column, element) in elements.into_iter().enumerate() {
                let at = 4 * column + row;
                values[at] = element.to_f64();
                if let Some((elements, element)) = exact.as_mut().zip(element.into_exact()) {
                    elements[at] = element;
                }
                (radii[at], terms[at]) = (self.radius(arithmetic, row, column), 1.0);
            }
        }
        let open = self.open();
        let mut matrix =
            Matrix { exact, is_computed: true, values, radii, terms, open, settled: false };
        matrix.check(arithmetic);
        matrix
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
        let (squared, epsilon) = (length * length, arithmetic.epsilon());
        let relative = TERM_OPERATIONS * epsilon + 3.0 * TINY / squared;
        let trig = epsilon * (ANGLE_OPERATIONS * angle.to_radians().abs() + 1.0);
        // Zeros need not come out exact, for instance where rotations are composed from others.
        let floor = 2.0 * epsilon;
        let slack = if row == column || lever > 0.0 { TRIG_SLACK } else { 0.0 };
        let fixed_steps = angle.abs() + TERM_OPERATIONS + 12.0 / squared + 4.0 * length;
        Radius::both(relative * terms + trig * lever + floor)
            + Radius::tolerating(slack)
            + arithmetic.fixed_point_error(fixed_steps, squared, squared)
    }
}
