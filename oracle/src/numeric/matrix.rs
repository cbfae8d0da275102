//! A 4×4 matrix of exact values with their radii, stored column by column.

use std::array::from_fn;

use orthodox_cases::Rule;
use rug::{Assign, Float};

use super::arithmetic::Terms;
use super::elements::Elements;
use super::{Arithmetic, Ball, Radius};

pub(crate) const IDENTITY: [f64; 16] =
    [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

#[derive(Debug)]
pub(crate) struct Matrix {
    /// The exact elements, unless `values` holds them without loss.
    pub(super) exact: Option<Elements>,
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
            values: IDENTITY,
            radii: [Radius::ZERO; 16],
            terms: IDENTITY,
            open: None,
            settled: true,
        }
    }

    /// Numbers that have passed through one conversion on their way to or from the target.
    pub(crate) fn converted(arithmetic: Arithmetic, values: [f64; 16]) -> Matrix {
        let radii = values.map(|value| arithmetic.rounded(value, Radius::ZERO));
        let open = values.iter().any(|value| !value.is_finite()).then_some(Rule::FpNonfinite);
        Matrix { exact: None, values, radii, terms: values.map(f64::abs), open, settled: false }
            .checked(arithmetic)
    }

    /// What the target reported in the place of this matrix.
    pub(crate) fn reported(&self, arithmetic: Arithmetic, values: [f64; 16]) -> Matrix {
        let arithmetic = arithmetic.storing(&values);
        let mut matrix = Matrix::converted(arithmetic, values);
        for at in (0..16).filter(|&at| values[at] == 0.0) {
            // A wider format may hold a number that reads back as 0, unless the rules make it 0.
            if self.open.is_some() || self.values[at] != 0.0 || self.radii[at] != Radius::ZERO {
                matrix.radii[at] = arithmetic.rounded(f32::MIN_POSITIVE.into(), Radius::ZERO);
            }
        }
        Matrix { settled: true, ..matrix }
    }

    /// The identity with some elements, given by row and column, replaced.
    pub(super) fn identity_with<const N: usize>(
        arithmetic: Arithmetic,
        elements: [(usize, usize, Ball); N],
    ) -> Matrix {
        let mut matrix = Matrix { settled: false, ..Matrix::identity() };
        let mut exact = Elements::of(arithmetic.precision, &IDENTITY);
        for (row, column, ball) in elements {
            let at = 4 * column + row;
            (matrix.values[at], matrix.radii[at]) = (ball.value, ball.radius);
            matrix.terms[at] = ball.value.abs();
            exact[at] = ball.exact;
        }
        Matrix { exact: Some(exact), ..matrix }.checked(arithmetic)
    }

    /// One element out of range can turn every other into NaN, so it opens the whole matrix.
    pub(super) fn checked(mut self, arithmetic: Arithmetic) -> Matrix {
        if self.radii.iter().any(|radius| radius.tolerated.is_infinite()) {
            let bounded = self.radii.iter().all(|radius| radius.is_bounded());
            self.open = self.open.or((!bounded).then_some(arithmetic.range_rule()));
            self.radii.iter_mut().for_each(|radius| radius.tolerated = f64::INFINITY);
        }
        self
    }

    pub(crate) fn opened(self, rule: Option<Rule>) -> Matrix {
        Matrix { open: rule.or(self.open), ..self }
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
    pub(crate) fn equals_identity(&self) -> bool {
        self.open.is_none() && self.values == IDENTITY
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.exact.is_none() && self.values == IDENTITY
    }

    pub(crate) fn is_affine(&self) -> bool {
        [3, 7, 11, 15].into_iter().all(|at| self.values[at] == IDENTITY[at])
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
        self.with_exact(arithmetic.precision, |exact| {
            from_fn(|row| {
                from_fn(|column| {
                    let at = 4 * column + row;
                    let radius =
                        if self.open.is_some() { Radius::UNBOUNDED } else { self.radii[at] };
                    Ball { exact: exact[at].clone(), value: self.values[at], radius, arithmetic }
                })
            })
        })
    }

    /// This matrix times a column of values with their radii. It is quick, and not exact.
    pub(crate) fn roughly_times(
        &self,
        arithmetic: Arithmetic,
        column: [(f64, Radius); 4],
    ) -> [(f64, Radius); 4] {
        from_fn(|row| {
            let (mut sum, mut terms) = (0.0, Terms::default());
            for (at, (value, radius)) in (row..).step_by(4).zip(column) {
                sum += self.values[at] * value;
                terms = terms.and(self.values[at], self.radii[at], value, radius);
            }
            (sum, arithmetic.summed(terms))
        })
    }

    /// `mult.order`: this matrix times `m`.
    pub(crate) fn times(&self, arithmetic: Arithmetic, m: &Matrix) -> Matrix {
        let pairs = |at: usize| (0..4).map(move |k| (4 * k + at % 4, at / 4 * 4 + k));
        let mut exact = Elements::of(arithmetic.precision, &[0.0; 16]);
        let mut term = Float::new(arithmetic.precision);
        self.with_exact(arithmetic.precision, |left| {
            m.with_exact(arithmetic.precision, |right| {
                for (at, sum) in exact.iter_mut().enumerate() {
                    for (a, b) in
                        pairs(at).filter(|&(a, b)| !left[a].is_zero() && !right[b].is_zero())
                    {
                        term.assign(&left[a] * &right[b]);
                        *sum += &term;
                    }
                }
            });
        });
        let radii = from_fn(|at| {
            arithmetic.summed(pairs(at).fold(Terms::default(), |terms, (a, b)| {
                terms.and(self.values[a], self.radii[a], m.values[b], m.radii[b])
            }))
        });
        Matrix {
            values: from_fn(|at| exact[at].to_f64()),
            exact: Some(exact),
            radii,
            terms: from_fn(|at| pairs(at).map(|(a, b)| self.values[a].abs() * m.terms[b]).sum()),
            open: self.open.or(m.open),
            settled: false,
        }
        .checked(arithmetic)
    }
}
