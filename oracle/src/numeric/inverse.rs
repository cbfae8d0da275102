//! The inverse of a matrix, which normals and planes go through.

use std::array::from_fn;

use super::arithmetic::EPSILON;
use super::{Arithmetic, Ball, Matrix, Radius};

/// Operations that elimination applies to one element: three updates of three, less cancellation
/// of the last, then two substitutions.
const ELIMINATION_OPERATIONS: f64 = 12.0;
/// An inverse that is uncertain by this share of its largest element counts as nearly singular.
const NEARLY_SINGULAR: f64 = 0.1;

/// The rows of the inverse, or `None` if the matrix is open, singular or nearly so.
///
/// No method is prescribed (`fp.accumulated`), so the radius is the sum of two: that of the
/// cofactor formula, and the backward error of elimination with partial pivoting.
pub(crate) fn inverse(arithmetic: Arithmetic, matrix: &Matrix) -> Option<[[Ball; 4]; 4]> {
    let m = matrix.rows(arithmetic);
    let cofactors: [[Ball; 4]; 4] =
        from_fn(|row| from_fn(|column| cofactor(arithmetic, &m, row, column)));
    let scale = arithmetic.dot(m[0].iter().zip(&cofactors[0])).reciprocal();
    let x: [[Ball; 4]; 4] = from_fn(|row| from_fn(|column| &cofactors[column][row] * &scale));

    // Pivoting spreads the error of a column's largest element over the column, but leaves the
    // last row of an affine matrix alone.
    let disturbed_rows = if matrix.is_affine(arithmetic) { 3 } else { 4 };
    let column_size: [f64; 4] =
        from_fn(|column| m.iter().map(|row| row[column].value.abs()).fold(0.0, f64::max));
    let row_reach: [f64; 4] =
        from_fn(|row| x[row][..disturbed_rows].iter().map(|e| e.value.abs()).sum());
    let column_reach: [f64; 4] =
        from_fn(|column| (0..4).map(|k| column_size[k] * x[k][column].value.abs()).sum());
    let x: [[Ball; 4]; 4] = from_fn(|row| {
        from_fn(|column| {
            let elimination =
                ELIMINATION_OPERATIONS * EPSILON * row_reach[row] * column_reach[column];
            x[row][column].clone().widened(Radius::both(elimination))
        })
    });

    let largest = x.iter().flatten().map(|element| element.value.abs()).fold(0.0, f64::max);
    let certain = |element: &Ball| element.radius.allowed < NEARLY_SINGULAR * largest;
    x.iter().flatten().all(certain).then_some(x)
}

/// The inverse of a·b, be it found from the product or from the inverses of the two.
pub(crate) fn inverse_of_product(
    arithmetic: Arithmetic,
    a: &Matrix,
    b: &Matrix,
) -> Option<[[Ball; 4]; 4]> {
    let whole = inverse(arithmetic, &a.times(arithmetic, b))?;
    let (a, b) = (inverse(arithmetic, a)?, inverse(arithmetic, b)?);
    let by_parts =
        |row: usize, column: usize| arithmetic.dot((0..4).map(|k| (&b[row][k], &a[k][column])));
    Some(from_fn(|row| from_fn(|column| whole[row][column].or(&by_parts(row, column)))))
}

fn cofactor(arithmetic: Arithmetic, m: &[[Ball; 4]; 4], row: usize, column: usize) -> Ball {
    let others = |skipped: usize| -> [usize; 3] { from_fn(|i| i + usize::from(i >= skipped)) };
    let ([top, middle, bottom], columns) = (others(row).map(|row| &m[row]), others(column));
    let minors: [Ball; 3] = from_fn(|i| {
        let (a, b) = (columns[(i + 1) % 3], columns[(i + 2) % 3]);
        arithmetic.dot([(&middle[a], &bottom[b]), (&-middle[b].clone(), &bottom[a])])
    });
    let determinant = arithmetic.dot(columns.iter().map(|&column| &top[column]).zip(&minors));
    if (row + column).is_multiple_of(2) { determinant } else { -determinant }
}
