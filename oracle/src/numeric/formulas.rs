//! The matrix that each command loads or multiplies by.

use std::array::from_fn;

use orthodox_cases::{Call, Command, MatrixOp, Rule};

use super::matrix::IDENTITY;
use super::rotation::rotation;
use super::{Arithmetic, Ball, Matrix};

/// The M of a command that sets C = M or C = C·M; `None` for any other call.
pub(crate) fn operand(arithmetic: Arithmetic, call: &Call) -> Option<Matrix> {
    let first = usize::from(matches!(call.command(), Command::NamedMatrix(_)));
    let given = |values| Matrix::converted(arithmetic, values);
    let placed = |places: [usize; 3]| {
        let mut values = IDENTITY;
        for (at, value) in places.into_iter().zip(call.reals::<3>(first)) {
            values[at] = value;
        }
        given(values)
    };
    let planes = || call.reals::<6>(first).map(|plane| arithmetic.argument(plane));
    let matrix = match call.command().matrix_op()? {
        MatrixOp::Push | MatrixOp::Pop => return None,
        MatrixOp::Identity => Matrix::identity(),
        MatrixOp::Load | MatrixOp::Mult => given(call.reals(first)),
        MatrixOp::LoadTranspose | MatrixOp::MultTranspose => {
            let rows = call.reals::<16>(first);
            given(from_fn(|at| rows[4 * (at % 4) + at / 4]))
        }
        MatrixOp::Translate => placed([12, 13, 14]),
        MatrixOp::Scale => placed([0, 5, 10]),
        MatrixOp::Rotate => rotation(arithmetic, call.reals(first)),
        MatrixOp::Frustum => frustum(arithmetic, planes()),
        MatrixOp::Ortho => ortho(arithmetic, planes()),
    };
    let finite = call.values().iter().all(|value| value.is_finite());
    Some(matrix.opened((!finite).then_some(Rule::FpNonfinite)))
}

/// `frustum.matrix`
fn frustum(arithmetic: Arithmetic, [l, r, b, t, n, f]: [Ball; 6]) -> Matrix {
    let (width, height, depth) = (&r - &l, &t - &b, &f - &n);
    let two_n = &arithmetic.exact(2.0) * &n;
    Matrix::identity_with(
        arithmetic,
        [
            (0, 0, &two_n / &width),
            (0, 2, &(&r + &l) / &width),
            (1, 1, &two_n / &height),
            (1, 2, &(&t + &b) / &height),
            (2, 2, -(&(&f + &n) / &depth)),
            (2, 3, -(&(&two_n * &f) / &depth)),
            (3, 2, arithmetic.exact(-1.0)),
            (3, 3, arithmetic.exact(0.0)),
        ],
    )
}

/// `ortho.matrix`
fn ortho(arithmetic: Arithmetic, [l, r, b, t, n, f]: [Ball; 6]) -> Matrix {
    let (width, height, depth) = (&r - &l, &t - &b, &f - &n);
    let two = arithmetic.exact(2.0);
    Matrix::identity_with(
        arithmetic,
        [
            (0, 0, &two / &width),
            (0, 3, -(&(&r + &l) / &width)),
            (1, 1, &two / &height),
            (1, 3, -(&(&t + &b) / &height)),
            (2, 2, -(&two / &depth)),
            (2, 3, -(&(&f + &n) / &depth)),
        ],
    )
}
