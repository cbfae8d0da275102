//! A 4×4 matrix of exact values with their radii, stored column by column.

use std::array::from_fn;

use orthodox_cases::Rule;
use rug::{Assign, Float};

use super::arithmetic::Terms;
use super::elements::Elements;
use super::{Arithmetic, Ball, Radius, TINY};

pub(crate) const IDENTITY: [f64; 16] =
    [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    /// The exact elements, unless `values` holds them without loss or the oracle computes in doubles.
    pub(super) exact: Option<Elements>,
    /// Whether a formula gave it, and not a call's arguments or a query.
    pub(super) is_computed: bool,
    pub(crate) values: [f64; 16],
    /// How far the target's stored elements may be from the exact ones.
    pub(crate) radii: [Radius; 16],
    /// The summed magnitude of each element's terms: the unit in which accuracy is measured.
    pub(crate) terms: [f64; 16],
    /// The rule that leaves the whole matrix unspecified.
    pub(crate) open: Option<Rule>,
    /// Whether a query must give exactly `values`.
    pub(crate) settled: bool,
}

impl Matrix {
    pub(crate) fn identity() -> Matrix {
        Matrix {
            exact: None,
            is_computed: false,
            values: IDENTITY,
            radii: [Radius::ZERO; 16],
            terms: IDENTITY,
            open: None,
            settled: true,
        }
    }

    /// Numbers that have passed through one conversion on their way to or from the target.
    pub(crate) fn converted(arithmetic: Arithmetic, values: [f64; 16]) -> Matrix {
        let mut matrix = Matrix { settled: false, ..Matrix::identity() };
        matrix.convert(arithmetic, &values);
        matrix
    }

    fn convert(&mut self, arithmetic: Arithmetic, values: &[f64; 16]) {
        (self.exact, self.is_computed, self.values) = (None, false, *values);
        let mut is_finite = true;
        for (at, &value) in values.iter().enumerate() {
            (self.radii[at], self.terms[at]) =
                (arithmetic.rounded(value, Radius::ZERO), value.abs());
            is_finite &= value.is_finite();
        }
        self.open = (!is_finite).then_some(Rule::FpNonfinite);
        self.check(arithmetic);
    }

    /// Becomes what the target reported in its place.
    pub(crate) fn settle(&mut self, arithmetic: Arithmetic, values: &[f64; 16]) {
        // A wider format may hold a number that reads back as 0, unless the rules make it 0.
        let mut doubtful_zeros = 0_u16;
        for (at, &value) in values.iter().enumerate() {
            let Radius { allowed, tolerated } = self.radii[at];
            let is_certain = (self.values[at] == 0.0) & (allowed == 0.0) & (tolerated == 0.0);
            doubtful_zeros |= u16::from((value == 0.0) & !(is_certain & self.open.is_none())) << at;
        }
        let arithmetic = arithmetic.storing(values);
        self.convert(arithmetic, values);
        self.settled = true;
        while doubtful_zeros != 0 {
            self.radii[doubtful_zeros.trailing_zeros() as usize] =
                arithmetic.rounded(f32::MIN_POSITIVE.into(), Radius::ZERO);
            doubtful_zeros &= doubtful_zeros - 1;
        }
    }

    /// The identity with some elements, given by row and column, replaced.
    pub(super) fn identity_with<const N: usize>(
        arithmetic: Arithmetic,
        elements: [(usize, usize, Ball); N],
    ) -> Matrix {
        let mut matrix = Matrix { is_computed: true, settled: false, ..Matrix::identity() };
        matrix.exact = arithmetic.precision.map(|bits| Elements::of(bits, &IDENTITY));
        for (row, column, ball) in elements {
            let at = 4 * column + row;
            (matrix.values[at], matrix.radii[at]) = (ball.value, ball.radius);
            matrix.terms[at] = ball.value.abs();
            if let Some((elements, exact)) = matrix.exact.as_mut().zip(ball.exact) {
                elements[at] = exact;
            }
        }
        matrix.check(arithmetic);
        matrix
    }

    /// One element out of range can turn every other into NaN, so it opens the whole matrix.
    pub(super) fn check(&mut self, arithmetic: Arithmetic) {
        if self.radii.iter().fold(false, |any, radius| any | (radius.tolerated == f64::INFINITY)) {
            let bounded = self.radii.iter().all(|radius| radius.is_bounded());
            self.open = self.open.or((!bounded).then_some(arithmetic.range_rule()));
            self.radii.iter_mut().for_each(|radius| radius.tolerated = f64::INFINITY);
        }
    }

    /// Its upper-left 3×3, with the rest as in the identity.
    pub(crate) fn corner(&self, arithmetic: Arithmetic) -> Matrix {
        let rows = self.rows(arithmetic);
        Matrix::identity_with::<9>(
            arithmetic,
            from_fn(|at| (at % 3, at / 3, rows[at % 3][at / 3].clone())),
        )
    }

    /// Whether the rules make it the identity, however it was reached.
    pub(crate) fn equals_identity(&self, arithmetic: Arithmetic) -> bool {
        self.open.is_none() && (0..16).all(|at| self.has(arithmetic, at, IDENTITY[at]))
    }

    pub(crate) fn is_identity(&self) -> bool {
        !self.is_computed && self.values == IDENTITY
    }

    pub(crate) fn is_affine(&self, arithmetic: Arithmetic) -> bool {
        [3, 7, 11, 15].into_iter().all(|at| self.has(arithmetic, at, IDENTITY[at]))
    }

    /// `fp.identities` holds for finite numbers that are too large to be flushed.
    pub(crate) fn survives_multiplying(&self, arithmetic: Arithmetic) -> bool {
        let survives = |at: usize| self.values[at].abs() >= TINY || self.has(arithmetic, at, 0.0);
        self.open.is_none() && (0..16).all(survives)
    }

    fn has(&self, arithmetic: Arithmetic, at: usize, wanted: f64) -> bool {
        let radius = if self.is_computed { self.radii[at] } else { Radius::ZERO };
        arithmetic.equals(self.values[at], radius, wanted)
    }

    fn with_exact<T>(&self, precision: u32, f: impl FnOnce(&[Float]) -> T) -> T {
        match &self.exact {
            Some(exact) => f(exact),
            None => f(&Elements::of(precision, &self.values)),
        }
    }

    pub(crate) fn exact(&self, precision: u32) -> Vec<Float> {
        self.with_exact(precision, <[Float]>::to_vec)
    }

    /// The elements as balls, row by row.
    pub(crate) fn rows(&self, arithmetic: Arithmetic) -> [[Ball; 4]; 4] {
        let rows = |exact: Option<&[Float]>| {
            from_fn(|row| {
                from_fn(|column| {
                    let at = 4 * column + row;
                    let radius =
                        if self.open.is_some() { Radius::UNBOUNDED } else { self.radii[at] };
                    let exact = exact.map(|exact| exact[at].clone());
                    Ball { exact, value: self.values[at], radius, arithmetic }
                })
            })
        };
        match arithmetic.precision {
            Some(bits) => self.with_exact(bits, |exact| rows(Some(exact))),
            None => rows(None),
        }
    }

    /// This matrix times a column vector.
    pub(crate) fn transform(&self, arithmetic: Arithmetic, column: &[Ball; 4]) -> [Ball; 4] {
        if arithmetic.precision.is_some() || self.open.is_some() {
            return self.rows(arithmetic).map(|row| arithmetic.dot(row.iter().zip(column)));
        }
        let rough =
            self.roughly_times(arithmetic, column.each_ref().map(|it| (it.value, it.radius)));
        rough.map(|(value, radius)| arithmetic.around(value, radius))
    }

    /// This matrix times a column of values with their radii. It is quick, and not exact.
    pub(crate) fn roughly_times(
        &self,
        arithmetic: Arithmetic,
        column: [(f64, Radius); 4],
    ) -> [(f64, Radius); 4] {
        from_fn(|row| {
            let mut terms = Terms::default();
            for (at, (value, radius)) in [0, 4, 8, 12].map(|it| it + row).into_iter().zip(column) {
                terms = terms.and(self.values[at], self.radii[at], value, radius);
            }
            (terms.sum(), arithmetic.summed(terms))
        })
    }

    /// `mult.order`: this matrix times `m`.
    pub(crate) fn times(&self, arithmetic: Arithmetic, m: &Matrix) -> Matrix {
        let exact = arithmetic.precision.map(|bits| self.exactly_times(bits, m));
        let (mut values, mut radii, mut terms) = ([0.0; 16], [Radius::ZERO; 16], [0.0; 16]);
        for at in 0..16 {
            let mut sum = Terms::default();
            for (a, b) in factors(at) {
                sum = sum.and(self.values[a], self.radii[a], m.values[b], m.radii[b]);
                terms[at] += self.values[a].abs() * m.terms[b];
            }
            (values[at], radii[at]) = (sum.sum(), arithmetic.summed(sum));
        }
        if let Some(exact) = &exact {
            values = from_fn(|at| exact[at].to_f64());
        }
        let open = self.open.or(m.open);
        let mut product =
            Matrix { exact, is_computed: true, values, radii, terms, open, settled: false };
        product.check(arithmetic);
        product
    }

    fn exactly_times(&self, precision: u32, m: &Matrix) -> Elements {
        let mut exact = Elements::of(precision, &[0.0; 16]);
        let mut term = Float::new(precision);
        self.with_exact(precision, |left| {
            m.with_exact(precision, |right| {
                for (at, sum) in exact.iter_mut().enumerate() {
                    for (a, b) in factors(at) {
                        if !left[a].is_zero() && !right[b].is_zero() {
                            term.assign(&left[a] * &right[b]);
                            *sum += &term;
                        }
                    }
                }
            });
        });
        exact
    }
}

/// The places in the left and the right matrix of each term of a product's element.
#[inline(always)]
fn factors(at: usize) -> [(usize, usize); 4] {
    let (row, column) = (at % 4, at / 4 * 4);
    [(row, column), (4 + row, column + 1), (8 + row, column + 2), (12 + row, column + 3)]
}
