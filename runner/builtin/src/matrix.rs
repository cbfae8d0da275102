//! The arithmetic: 4×4 matrices of `f32`.

use core::array::from_fn;

pub(crate) type Vector = [f32; 4];

/// Sixteen elements in column-major order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix(pub(crate) [f32; 16]);

pub(crate) fn dot<const N: usize>(a: [f32; N], b: [f32; N]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(crate) fn xyz([x, y, z, _]: Vector) -> [f32; 3] {
    [x, y, z]
}

pub(crate) fn length([x, y, z]: [f32; 3]) -> f32 {
    libm::hypotf(libm::hypotf(x, y), z)
}

/// The direction of `vector`, however long or short it is. The zero vector has none.
pub(crate) fn unit(vector: [impl Into<f64>; 3]) -> Option<[f32; 3]> {
    let vector = vector.map(Into::into);
    let largest = vector.iter().fold(0.0, |largest, part: &f64| part.abs().max(largest));
    (largest > 0.0).then(|| {
        let scaled = vector.map(|part| (part / largest) as f32);
        let length = libm::sqrtf(dot(scaled, scaled));
        scaled.map(|part| part / length)
    })
}

/// The sine and the cosine. Whole quarter turns are taken off first, which is exact in degrees.
fn sin_cos(degrees: f64) -> (f32, f32) {
    let within_turn = libm::fmod(degrees, 360.0);
    let quarters = libm::round(within_turn / 90.0);
    let (sin, cos) = libm::sincosf((within_turn - 90.0 * quarters).to_radians() as f32);
    match (quarters as i32).rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

/// In doubles, where a product of four floats can neither overflow nor underflow.
fn determinant(rows: [Vector; 4]) -> f64 {
    let [a, b, c, d] = rows.map(|row| row.map(f64::from));
    let upper = |i: usize, j: usize| a[i] * b[j] - a[j] * b[i];
    let lower = |i: usize, j: usize| c[i] * d[j] - c[j] * d[i];
    upper(0, 1) * lower(2, 3) - upper(0, 2) * lower(1, 3)
        + upper(0, 3) * lower(1, 2)
        + upper(1, 2) * lower(0, 3)
        - upper(1, 3) * lower(0, 2)
        + upper(2, 3) * lower(0, 1)
}

impl Matrix {
    pub(crate) const IDENTITY: Matrix = Matrix::scaling([1.0; 3]);

    fn from_rows(rows: [Vector; 4]) -> Matrix {
        Matrix(from_fn(|i| rows[i % 4][i / 4]))
    }

    pub(crate) fn from_double_rows(rows: [[f64; 4]; 4]) -> Matrix {
        Matrix::from_rows(rows.map(|row| row.map(|element| element as f32)))
    }

    pub(crate) fn rows(&self) -> [Vector; 4] {
        from_fn(|row| from_fn(|column| self.0[4 * column + row]))
    }

    pub(crate) const fn scaling([x, y, z]: [f32; 3]) -> Matrix {
        Matrix([x, 0.0, 0.0, 0.0, 0.0, y, 0.0, 0.0, 0.0, 0.0, z, 0.0, 0.0, 0.0, 0.0, 1.0])
    }

    pub(crate) fn translation(offset: [f32; 3]) -> Matrix {
        let mut matrix = Matrix::IDENTITY;
        matrix.0[12..15].copy_from_slice(&offset);
        matrix
    }

    /// `None` for a zero axis.
    pub(crate) fn rotation(degrees: f64, axis: [f64; 3]) -> Option<Matrix> {
        let [x, y, z] = unit(axis)?;
        let (s, c) = sin_cos(degrees);
        let k = 1.0 - c;
        Some(Matrix::from_rows([
            [x * x * k + c, x * y * k - z * s, x * z * k + y * s, 0.0],
            [x * y * k + z * s, y * y * k + c, y * z * k - x * s, 0.0],
            [x * z * k - y * s, y * z * k + x * s, z * z * k + c, 0.0],
            [0.0, 0.0, 0.0, 1.0],
        ]))
    }

    /// In doubles, since planes that differ may be equal as floats.
    pub(crate) fn frustum([l, r, b, t, n, f]: [f64; 6]) -> Matrix {
        Matrix::from_double_rows([
            [2.0 * n / (r - l), 0.0, (r + l) / (r - l), 0.0],
            [0.0, 2.0 * n / (t - b), (t + b) / (t - b), 0.0],
            [0.0, 0.0, -(f + n) / (f - n), -2.0 * n * (f / (f - n))],
            [0.0, 0.0, -1.0, 0.0],
        ])
    }

    /// In doubles, like [`Matrix::frustum`].
    pub(crate) fn ortho([l, r, b, t, n, f]: [f64; 6]) -> Matrix {
        Matrix::from_double_rows([
            [2.0 / (r - l), 0.0, 0.0, -(r + l) / (r - l)],
            [0.0, 2.0 / (t - b), 0.0, -(t + b) / (t - b)],
            [0.0, 0.0, -2.0 / (f - n), -(f + n) / (f - n)],
            [0.0, 0.0, 0.0, 1.0],
        ])
    }

    pub(crate) fn transposed(&self) -> Matrix {
        Matrix(from_fn(|i| self.0[4 * (i % 4) + i / 4]))
    }

    /// The upper-left 3×3, with the rest as in the identity.
    pub(crate) fn linear_part(&self) -> Matrix {
        Matrix(from_fn(|i| if i < 12 && i % 4 < 3 { self.0[i] } else { Matrix::IDENTITY.0[i] }))
    }

    /// That of a singular matrix is the identity.
    pub(crate) fn inverse(&self) -> Matrix {
        Matrix::from_rows(Matrix::IDENTITY.rows().map(|row| self.apply_inverse(row)))
    }

    /// `self`·`right`
    pub(crate) fn times(&self, right: &Matrix) -> Matrix {
        let mut product = *right;
        for column in product.0.as_chunks_mut().0 {
            *column = self.apply(*column);
        }
        product
    }

    /// `self`·`column`
    pub(crate) fn apply(&self, [x, y, z, w]: Vector) -> Vector {
        let m = &self.0;
        from_fn(|row| m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row] * w)
    }

    /// `row`·`self`⁻¹, by Cramer's rule. A singular matrix leaves the row as it is.
    pub(crate) fn apply_inverse(&self, row: Vector) -> Vector {
        let rows = self.rows();
        let whole = determinant(rows);
        if whole == 0.0 {
            return row;
        }
        from_fn(|i| {
            let mut replaced = rows;
            replaced[i] = row;
            (determinant(replaced) / whole) as f32
        })
    }
}
