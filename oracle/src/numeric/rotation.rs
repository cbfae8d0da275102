//! `rotate.matrix`, with a bound that holds for each usual way of computing it.

use std::array::from_fn;

use orthodox_cases::Rule;
use rug::{Assign, Float};

use super::arithmetic::{EPSILON, RANGE};
use super::centres::Centres;
use super::matrix::IDENTITY;
use super::{Arithmetic, Matrix, Radius, TINY};

/// Operations on the way to one term. A unit-axis component takes 6.5: its narrowing, half of the
/// 5 in the squared length, the root, the reciprocal and a product. Two of those, their product,
/// 1 − c, the product with it and two sums make 18, and the rest covers second-order terms.
const TERM_OPERATIONS: f64 = 20.0;
/// Operations on the angle: its narrowing, π, the division by 180 and the product.
const ANGLE_OPERATIONS: f64 = 4.0;
/// The suite's policy for sine and cosine, whose accuracy is open: this much more only warns.
const TRIG_SLACK: f64 = 1.0 / 2048.0;
/// `rotate.accuracy` leaves huge angles and extreme axes open. These are the suite's thresholds.
const HUGE_ANGLE: f64 = 10_000.0;
const SHORT_AXIS: f64 = 1.0 / 1024.0;

pub(super) fn rotation(arithmetic: Arithmetic, [angle, x, y, z]: [f64; 4]) -> Matrix {
    let float = |value: f64| Float::with_val(arithmetic.precision, value);
    // The remainder is exact, and so is the reduction in `sin_u`: 90° gives a true 0.
    let (s, c) = (float(angle % 360.0).sin_u(360), float(angle % 360.0).cos_u(360));
    let k = float(1.0) - &c;
    let length = (float(x).square() + float(y).square() + float(z).square()).sqrt();
    let u = [x, y, z].map(|component| float(component) / &length);

    let mut centres = Centres::of(arithmetic.precision, &IDENTITY);
    let mut term = float(0.0);
    for (row, column) in block() {
        let element = &mut centres[4 * column + row];
        element.assign(&u[row] * &u[column]);
        *element *= &k;
        if row == column {
            *element += &c;
        } else {
            term.assign(&u[3 - row - column] * &s);
            if (column + 1) % 3 == row { *element += &term } else { *element -= &term }
        }
    }

    let length = length.to_f64();
    let bound =
        Bound { angle, length, u: u.map(|u| u.to_f64().abs()), s: s.to_f64().abs(), c: c.to_f64() };
    let (mut radii, mut terms) = ([Radius::ZERO; 16], IDENTITY);
    for (row, column) in block() {
        radii[4 * column + row] = bound.radius(arithmetic, row, column);
        terms[4 * column + row] = 1.0;
    }
    let open = if [x, y, z] == [0.0; 3] {
        Some(Rule::RotateZeroAxis)
    } else {
        let usual = angle.abs() <= HUGE_ANGLE && length >= SHORT_AXIS && length * length <= RANGE;
        (!usual).then_some(Rule::RotateAccuracy)
    };
    let values = from_fn(|at| centres[at].to_f64());
    Matrix { centres: Some(centres), values, radii, terms, open, settled: false }
        .checked(arithmetic)
}

fn block() -> impl Iterator<Item = (usize, usize)> {
    (0..9).map(|at| (at % 3, at / 3))
}

/// The magnitudes that a rotation's radii depend on.
struct Bound {
    angle: f64,
    length: f64,
    u: [f64; 3],
    s: f64,
    c: f64,
}

impl Bound {
    fn radius(&self, arithmetic: Arithmetic, row: usize, column: usize) -> Radius {
        let Bound { angle, length, u, s, c } = *self;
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
            + arithmetic.fixed_point_error(fixed_steps, squared)
    }
}
