//! The matrix that each command loads or multiplies by.

use std::array::from_fn;

use rug::Float;

use super::real::Real;
use super::rotation::Magnitudes;
use super::{Arithmetic, Matrix};

/// Sixteen arguments, column by column.
pub(crate) fn columns(arithmetic: Arithmetic, m: [f64; 16]) -> Matrix {
    Matrix::converted(arithmetic, m)
}

/// Sixteen arguments, row by row.
pub(crate) fn rows(arithmetic: Arithmetic, m: [f64; 16]) -> Matrix {
    Matrix::converted(arithmetic, from_fn(|at| m[4 * (at % 4) + at / 4]))
}

/// `translate.matrix`
#[rustfmt::skip]
pub(crate) fn translate(arithmetic: Arithmetic, [x, y, z]: [f64; 3]) -> Matrix {
    rows(arithmetic, [
        1., 0., 0., x,
        0., 1., 0., y,
        0., 0., 1., z,
        0., 0., 0., 1.,
    ])
}

/// `scale.matrix`
#[rustfmt::skip]
pub(crate) fn scale(arithmetic: Arithmetic, [x, y, z]: [f64; 3]) -> Matrix {
    rows(arithmetic, [
        x,  0., 0., 0.,
        0., y,  0., 0.,
        0., 0., z,  0.,
        0., 0., 0., 1.,
    ])
}

/// `rotate.matrix`
pub(crate) fn rotate(arithmetic: Arithmetic, arguments: [f64; 4]) -> Matrix {
    match arithmetic.precision {
        Some(bits) => rotation(arithmetic, arguments, |value| Float::with_val(bits, value)),
        None => rotation(arithmetic, arguments, |value| value),
    }
}

/// R = uuᵀ + cos θ (I − uuᵀ) + sin θ S, multiplied out.
fn rotation<N: Real>(
    arithmetic: Arithmetic,
    [angle, axis @ ..]: [f64; 4],
    real: impl Fn(f64) -> N,
) -> Matrix {
    let times = |a: &N, b: &N| a.clone() * b;
    // The remainder is exact.
    let (s, c) = &real(angle % 360.0).sin_cos_of_degrees();
    let [x, y, z] = axis.map(&real);
    let length = (times(&x, &x) + &times(&y, &y) + &times(&z, &z)).sqrt();
    let u @ [x, y, z] = &[x / &length, y / &length, z / &length];

    let k = &(real(1.0) - c);
    let (xs, ys, zs) = (&times(x, s), &times(y, s), &times(z, s));
    let r = [
        [times(x, x) * k + c, times(x, y) * k - zs, times(x, z) * k + ys],
        [times(y, x) * k + zs, times(y, y) * k + c, times(y, z) * k - xs],
        [times(z, x) * k - ys, times(z, y) * k + xs, times(z, z) * k + c],
    ];
    Magnitudes::new(angle, &length, u, s, c).matrix(arithmetic, r)
}

/// `frustum.matrix`
pub(crate) fn frustum(arithmetic: Arithmetic, planes: [f64; 6]) -> Matrix {
    let [l, r, b, t, n, f] = planes.map(|plane| arithmetic.argument(plane));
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
pub(crate) fn ortho(arithmetic: Arithmetic, planes: [f64; 6]) -> Matrix {
    let [l, r, b, t, n, f] = planes.map(|plane| arithmetic.argument(plane));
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
