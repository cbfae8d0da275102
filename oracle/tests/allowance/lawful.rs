//! Lawful ways to compute the matrix commands, written without the oracle's code.

use std::array::from_fn;
use std::cell::Cell;

use orthodox_cases::{Call, MatrixOp};

pub(crate) type Matrix = [f64; 16];
pub(crate) const IDENTITY: Matrix =
    [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

/// What happens to the result of each operation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rounding {
    Single,
    Double,
    /// Cut off after 18 significant bits.
    Chopped,
    /// Too large by the full 1 part in 10^5, or too small by it.
    Always(f64),
    /// Off by the full 1 part in 10^5, in directions that the seed picks.
    Erratic(u64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Summing {
    Forward,
    Reversed,
    Pairwise,
    Fused,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rotating {
    /// u·u·k + c
    Textbook,
    /// u·u + c·(1 − u·u), as the specification has it
    Projector,
    Quaternion,
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) rounding: Cell<Rounding>,
    pub(crate) summing: Summing,
    pub(crate) rotating: Rotating,
}

impl Machine {
    pub(crate) fn round(&self, exact: f64) -> f64 {
        match self.rounding.get() {
            Rounding::Single => (exact as f32).into(),
            Rounding::Double => exact,
            Rounding::Chopped => f64::from_bits(exact.to_bits() >> 35 << 35),
            Rounding::Always(sign) => exact * (1.0 + sign * 1e-5),
            Rounding::Erratic(seed) => {
                let next = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                self.rounding.set(Rounding::Erratic(next));
                exact * if next >> 63 == 0 { 1.0 + 1e-5 } else { 1.0 - 1e-5 }
            }
        }
    }

    /// `fp.identities` makes products with 1 and sums with 0 exact.
    fn mul(&self, a: f64, b: f64) -> f64 {
        if a == 1.0 || b == 1.0 { a * b } else { self.round(a * b) }
    }

    fn add(&self, a: f64, b: f64) -> f64 {
        if a == 0.0 || b == 0.0 { a + b } else { self.round(a + b) }
    }

    fn div(&self, a: f64, b: f64) -> f64 {
        self.mul(a, self.round(1.0 / b))
    }

    /// A conversion, which keeps 1.
    pub(crate) fn narrow(&self, value: f64) -> f64 {
        if value == 1.0 { value } else { self.round(value) }
    }

    pub(crate) fn dot(&self, a: [f64; 4], b: [f64; 4]) -> f64 {
        let term = |i: usize| self.mul(a[i], b[i]);
        match self.summing {
            Summing::Forward => (0..4).fold(0.0, |sum, i| self.add(sum, term(i))),
            Summing::Reversed => (0..4).rev().fold(0.0, |sum, i| self.add(sum, term(i))),
            Summing::Pairwise => self.add(self.add(term(0), term(1)), self.add(term(2), term(3))),
            Summing::Fused => (0..4)
                .fold(0.0, |sum, i| if sum == 0.0 { term(i) } else { self.add(sum, a[i] * b[i]) }),
        }
    }

    pub(crate) fn apply(&self, c: &Matrix, call: &Call) -> Matrix {
        let v: Vec<f64> = call.values().iter().map(|&value| self.narrow(value)).collect();
        let with = |elements: &[(usize, f64)]| {
            from_fn(|at| {
                elements.iter().find(|(place, _)| *place == at).map_or(IDENTITY[at], |e| e.1)
            })
        };
        let span = |i: usize| self.add(v[i + 1], -v[i]);
        let centre = |i: usize| self.div(self.add(v[i + 1], v[i]), span(i));
        let m: Matrix = match call.command().matrix_op() {
            Some(MatrixOp::Load) => return from_fn(|at| v[at]),
            Some(MatrixOp::Mult) => from_fn(|at| v[at]),
            Some(MatrixOp::Translate) => with(&[(12, v[0]), (13, v[1]), (14, v[2])]),
            Some(MatrixOp::Scale) => with(&[(0, v[0]), (5, v[1]), (10, v[2])]),
            Some(MatrixOp::Rotate) => self.rotation(v[0], [v[1], v[2], v[3]]),
            Some(MatrixOp::Frustum) => {
                let near = self.mul(2.0, v[4]);
                let depth = -self.div(self.mul(near, v[5]), span(4));
                let scales = [(0, self.div(near, span(0))), (5, self.div(near, span(2)))];
                let shear = [(8, centre(0)), (9, centre(2)), (10, -centre(4)), (11, -1.0)];
                with(&[&scales[..], &shear, &[(14, depth), (15, 0.0)]].concat())
            }
            _ => {
                let scales = [
                    (0, self.div(2.0, span(0))),
                    (5, self.div(2.0, span(2))),
                    (10, self.div(-2.0, span(4))),
                ];
                with(&[scales, [(12, -centre(0)), (13, -centre(2)), (14, -centre(4))]].concat())
            }
        };
        from_fn(|at| self.dot(from_fn(|k| c[4 * k + at % 4]), from_fn(|k| m[at / 4 * 4 + k])))
    }

    fn rotation(&self, degrees: f64, [x, y, z]: [f64; 3]) -> Matrix {
        let length = self.round(self.dot([x, y, z, 0.0], [x, y, z, 0.0]).sqrt());
        let u = [x, y, z].map(|component| self.div(component, length));
        let angle = self.mul(degrees, self.round(self.round(std::f64::consts::PI) / 180.0));
        let (s, c) = (self.round(angle.sin()), self.round(angle.cos()));
        let (half_sine, w) = (self.round((angle / 2.0).sin()), self.round((angle / 2.0).cos()));
        let q = u.map(|component| self.mul(component, half_sine));
        from_fn(|at| {
            let (row, column) = (at % 4, at / 4);
            if row == 3 || column == 3 {
                return IDENTITY[at];
            }
            let uu = self.mul(u[row], u[column]);
            let (next, last) = ((row + 1) % 3, (row + 2) % 3);
            let third = if column == next { last } else { next };
            let sign = if column == next { -1.0 } else { 1.0 };
            let skew = if row == column { 0.0 } else { sign * self.mul(u[third], s) };
            match self.rotating {
                Rotating::Textbook => {
                    self.add(self.mul(uu, self.add(1.0, -c)), if row == column { c } else { skew })
                }
                Rotating::Projector => {
                    self.add(self.add(uu, self.mul(c, self.add(IDENTITY[at], -uu))), skew)
                }
                Rotating::Quaternion if row == column => self.add(
                    1.0,
                    -2.0 * self.add(self.mul(q[next], q[next]), self.mul(q[last], q[last])),
                ),
                Rotating::Quaternion => {
                    2.0 * self.add(self.mul(q[row], q[column]), sign * self.mul(q[third], w))
                }
            }
        })
    }

    /// A row vector times the inverse of `m`, by Gauss-Jordan elimination with partial pivoting.
    pub(crate) fn times_inverse(&self, plane: [f64; 4], m: &Matrix) -> [f64; 4] {
        let mut rows: [[f64; 8]; 4] = from_fn(|row| {
            from_fn(
                |column| {
                    if column < 4 { m[4 * column + row] } else { f64::from(column - 4 == row) }
                },
            )
        });
        for column in 0..4 {
            let pivot = (column..4)
                .max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
            rows.swap(column, pivot.expect("there are rows"));
            let lead = rows[column].map(|value| self.div(value, rows[column][column]));
            rows = from_fn(|row| match row == column {
                true => lead,
                false => {
                    from_fn(|at| self.add(rows[row][at], -self.mul(rows[row][column], lead[at])))
                }
            });
        }
        from_fn(|column| {
            self.dot(plane.map(|value| self.narrow(value)), rows.map(|row| row[4 + column]))
        })
    }
}
