//! The matrix commands in any arithmetic, on stacks that shadow the built-in ones.

use std::array::from_fn;

use orthodox::Entry;
use orthodox::enums::{MODELVIEW_MATRIX, PROJECTION_MATRIX};
use orthodox_cases::{Command, MatrixOp, Stack};

use super::Turn;

/// Column-major.
pub(crate) type Matrix = [f64; 16];

pub(crate) const IDENTITY: Matrix =
    [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

pub(crate) fn transposed(m: Matrix) -> Matrix {
    from_fn(|at| m[4 * (at % 4) + at / 4])
}

pub(crate) fn product(a: Matrix, b: Matrix) -> Matrix {
    DOUBLES.product(a, b)
}

/// `m`, but for the elements that `replaced` picks, which are the identity's.
pub(crate) fn identity_at(m: Matrix, replaced: impl Fn(usize) -> bool) -> Matrix {
    from_fn(|at| if replaced(at) { IDENTITY[at] } else { m[at] })
}

/// The nearest number of so many significant bits.
pub(crate) fn with_bits(bits: u32, value: f64) -> f64 {
    let step = 1u64 << (f64::MANTISSA_DIGITS - bits);
    if value.is_finite() {
        f64::from_bits((value.to_bits() + step / 2) & !(step - 1))
    } else {
        value
    }
}

/// How the four terms of an element are added.
#[derive(Clone, Copy)]
pub(crate) enum Sum {
    Forward,
    Backward,
    Pairwise,
    Fused,
}

#[derive(Clone, Copy)]
pub(crate) struct Arithmetic {
    /// What becomes of an element that is loaded.
    pub(crate) store: fn(f64) -> f64,
    /// What becomes of the exact result of one operation.
    pub(crate) round: fn(f64) -> f64,
    pub(crate) sum: Sum,
    /// Of an angle in degrees.
    pub(crate) sin_cos: fn(f64) -> (f64, f64),
    /// Builds the rotation by an angle about a unit axis.
    pub(crate) rotation: fn(&Arithmetic, f64, [f64; 3]) -> Matrix,
    /// Whether operands are worked out in doubles, and only then stored.
    pub(crate) wide_operands: bool,
}

pub(crate) const DOUBLES: Arithmetic = Arithmetic::rounding(|value| value);
pub(crate) const FLOATS: Arithmetic = Arithmetic::rounding(|value| value as f32 as f64);

impl Arithmetic {
    pub(crate) const fn rounding(round: fn(f64) -> f64) -> Arithmetic {
        Arithmetic {
            store: round,
            round,
            sum: Sum::Forward,
            sin_cos: |degrees| (degrees % 360.0).to_radians().sin_cos(),
            rotation: Arithmetic::rodrigues,
            wide_operands: false,
        }
    }

    // Zero and one behave exactly, whatever `round` does (`fp.identities`).
    fn add(&self, a: f64, b: f64) -> f64 {
        if a == 0.0 || b == 0.0 { a + b } else { (self.round)(a + b) }
    }

    fn mul(&self, a: f64, b: f64) -> f64 {
        if a == 1.0 || b == 1.0 { a * b } else { (self.round)(a * b) }
    }

    fn div(&self, a: f64, b: f64) -> f64 {
        (self.round)(a / b)
    }

    fn product(&self, a: Matrix, b: Matrix) -> Matrix {
        from_fn(|at| {
            let pairs: [_; 4] = from_fn(|k| (a[4 * k + at % 4], b[at / 4 * 4 + k]));
            let [p, q, r, s] = pairs.map(|(x, y)| self.mul(x, y));
            match self.sum {
                Sum::Forward => self.add(self.add(self.add(p, q), r), s),
                Sum::Backward => self.add(self.add(self.add(s, r), q), p),
                Sum::Pairwise => self.add(self.add(p, r), self.add(q, s)),
                Sum::Fused => pairs.iter().fold(0.0, |sum, (x, y)| (self.round)(x * y + sum)),
            }
        })
    }

    pub(crate) fn rodrigues(&self, degrees: f64, [x, y, z]: [f64; 3]) -> Matrix {
        let (s, c) = (self.sin_cos)(degrees);
        let [s, c] = [s, c].map(self.round);
        let k = self.add(1.0, -c);
        let on = |u| self.add(self.mul(self.mul(u, u), k), c);
        let off = |u, v, w| self.add(self.mul(self.mul(u, v), k), self.mul(w, s));
        linear([
            [on(x), off(x, y, -z), off(x, z, y)],
            [off(x, y, z), on(y), off(y, z, -x)],
            [off(x, z, -y), off(y, z, x), on(z)],
        ])
    }

    pub(crate) fn quaternion(&self, degrees: f64, axis: [f64; 3]) -> Matrix {
        let (s, w) = (self.sin_cos)(degrees / 2.0);
        let [s, w] = [s, w].map(self.round);
        let [x, y, z] = axis.map(|part| self.mul(part, s));
        let on = |u, v| self.add(1.0, -2.0 * self.add(self.mul(u, u), self.mul(v, v)));
        let off = |u, v, t| 2.0 * self.add(self.mul(u, v), self.mul(t, w));
        linear([
            [on(y, z), off(x, y, -z), off(x, z, y)],
            [off(x, y, z), on(x, z), off(y, z, -x)],
            [off(x, z, -y), off(y, z, x), on(x, y)],
        ])
    }

    fn unit(&self, axis: [f64; 3]) -> [f64; 3] {
        let squares = axis.iter().fold(0.0, |sum, &part| self.add(sum, self.mul(part, part)));
        axis.map(|part| self.div(part, (self.round)(squares.sqrt())))
    }

    fn projection(&self, op: MatrixOp, planes: [f64; 6]) -> Matrix {
        let mut m = IDENTITY;
        let [.., n, f] = planes;
        for (axis, &[low, high]) in planes.as_chunks().0.iter().enumerate() {
            let over_span = |value| self.div(value, self.add(high, -low));
            let centre = over_span(self.add(high, low));
            match (op, axis) {
                (MatrixOp::Ortho, 2) => (m[10], m[14]) = (over_span(-2.0), -centre),
                (MatrixOp::Ortho, _) => (m[5 * axis], m[12 + axis]) = (over_span(2.0), -centre),
                (_, 2) => {
                    (m[10], m[11], m[15]) = (-centre, -1.0, 0.0);
                    m[14] = over_span(self.mul(-2.0 * f, n));
                }
                _ => (m[5 * axis], m[8 + axis]) = (over_span(2.0 * n), centre),
            }
        }
        m
    }

    /// The matrix that a command loads or multiplies by. A zero axis gives NaN.
    pub(crate) fn operand(&self, c: &Turn) -> Matrix {
        if self.wide_operands {
            return DOUBLES.operand(c).map(self.store);
        }
        let mut m = IDENTITY;
        match c.matrix_op() {
            Some(MatrixOp::Load | MatrixOp::Mult) => m = c.numbers().map(self.store),
            Some(MatrixOp::LoadTranspose | MatrixOp::MultTranspose) => {
                m = transposed(c.numbers().map(self.store));
            }
            Some(MatrixOp::Translate) => [m[12], m[13], m[14]] = c.numbers().map(self.store),
            Some(MatrixOp::Scale) => [m[0], m[5], m[10]] = c.numbers().map(self.store),
            Some(MatrixOp::Rotate) => {
                let [degrees, axis @ ..] = c.numbers::<4>().map(self.store);
                m = (self.rotation)(self, degrees, self.unit(axis));
            }
            Some(op @ (MatrixOp::Frustum | MatrixOp::Ortho)) => {
                m = self.projection(op, c.numbers().map(self.store));
            }
            _ => {}
        }
        m
    }

    /// The hook of an implementation that computes so.
    pub(crate) fn compute(&self, c: &mut Turn) -> Option<()> {
        if c.call.entry() == Entry::GetDoublev {
            return report_in_full(c);
        }
        if let (Command::Glu(_), Some(stack)) = (c.call.command(), c.stack())
            && !c.driver.in_primitive
        {
            return c.after(|c| {
                let top = c.top(stack);
                *c.driver.memory.stacks.entry(stack).or_insert(vec![top]).last_mut()? = top;
                Some(())
            });
        }
        let stack = c.any_op()?.stack()?;
        c.after(|c| {
            let (op, loads, m) = (c.matrix_op()?, c.loads(), self.operand(c));
            let shadow = c.driver.memory.stacks.entry(stack).or_insert(vec![IDENTITY]);
            let top = shadow.pop()?;
            match op {
                MatrixOp::Pop => {}
                MatrixOp::Push => shadow.extend([top, top]),
                _ => shadow.push(if loads { m } else { self.product(top, m) }),
            }
            let top = *shadow.last()?;
            c.set_top(stack, top)
        })
    }
}

/// The built-in stacks hold floats, so only the shadow has a matrix's further bits.
fn report_in_full(c: &mut Turn) -> Option<()> {
    let stack = match c.call.word(0) {
        _ if c.driver.in_primitive => return None,
        MODELVIEW_MATRIX => Stack::Modelview,
        PROJECTION_MATRIX => Stack::Projection,
        _ => return None,
    };
    c.out.doubles()[..16].copy_from_slice(c.driver.memory.stacks.get(&stack)?.last()?);
    Some(())
}

fn linear(rows: [[f64; 3]; 3]) -> Matrix {
    from_fn(|at| if at % 4 < 3 && at < 12 { rows[at % 4][at / 4] } else { IDENTITY[at] })
}
