//! The GL calls that GLU's matrix functions make.

use orthodox_cases::{Call, Entry};

use super::number::Numeric;

/// Each with the number of its arguments.
pub(super) const FUNCTIONS: [(&str, usize); 4] =
    [("gluPerspective", 4), ("gluLookAt", 9), ("gluOrtho2D", 4), ("gluPickMatrix", 5)];

/// Ports to ES add an `f` to each name.
fn function(name: &str) -> Option<(&'static str, usize)> {
    FUNCTIONS.into_iter().find(|(known, _)| matches!(name.strip_prefix(known), Some("" | "f")))
}

pub(in crate::import) fn changes_matrices(name: &str) -> bool {
    function(name).is_some()
}

/// The type of each parameter, with its length if it is an array.
pub(super) fn parameters(name: &str) -> Vec<(Numeric, Option<usize>)> {
    let Some((function, count)) = function(name) else { return Vec::new() };
    let real = if name == function { Numeric::Double } else { Numeric::Float };
    let mut parameters = vec![(real, None); count];
    if function == "gluPickMatrix" {
        parameters[4] = (Numeric::INT, Some(4));
    }
    parameters
}

pub(super) fn calls(name: &str, numbers: &[f64]) -> Vec<Call> {
    let Some((function, _)) = function(name) else { return Vec::new() };
    let form = |double, float| if name == function { double } else { float };
    match (function, numbers) {
        ("gluOrtho2D", sides) => {
            vec![Call::new(form(Entry::Ortho, Entry::Orthof), &[sides, &[-1.0, 1.0]].concat())]
        }
        ("gluPerspective", &[angle, aspect, near, far]) => {
            let matrix = perspective(angle, aspect, near, far);
            Vec::from_iter(
                matrix.map(|it| Call::new(form(Entry::MultMatrixd, Entry::MultMatrixf), &it)),
            )
        }
        ("gluLookAt", &[x, y, z, to_x, to_y, to_z, up_x, up_y, up_z]) => {
            let matrix = look([to_x - x, to_y - y, to_z - z], [up_x, up_y, up_z]);
            vec![
                Call::new(Entry::MultMatrixf, &matrix),
                Call::new(form(Entry::Translated, Entry::Translatef), &[-x, -y, -z]),
            ]
        }
        (_, &[x, y, wide, high, left, bottom, width, height]) if wide > 0.0 && high > 0.0 => vec![
            Call::new(
                Entry::Translatef,
                &[(width - 2.0 * (x - left)) / wide, (height - 2.0 * (y - bottom)) / high, 0.0],
            ),
            Call::new(Entry::Scalef, &[width / wide, height / high, 1.0]),
        ],
        _ => Vec::new(),
    }
}

/// GLU makes no call where it would divide by zero.
fn perspective(angle: f64, aspect: f64, near: f64, far: f64) -> Option<[f64; 16]> {
    let (sine, cosine) = (angle / 2.0 * std::f64::consts::PI / 180.0).sin_cos();
    let (zoom, depth) = (cosine / sine, far - near);
    let mut matrix = [0.0; 16];
    (matrix[0], matrix[5], matrix[11]) = (zoom / aspect, zoom, -1.0);
    (matrix[10], matrix[14]) = (-(far + near) / depth, -2.0 * near * far / depth);
    (sine != 0.0 && aspect != 0.0 && depth != 0.0).then_some(matrix)
}

/// The rotation that turns `forward` to −z and `up` towards y. GLU computes it in floats.
fn look(forward: [f64; 3], up: [f64; 3]) -> [f32; 16] {
    let cross =
        |a: [f32; 3], b: [f32; 3]| [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
    let unit = |v: [f32; 3]| {
        let length = (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]).sqrt();
        if length == 0.0 { v } else { v.map(|it| it / length) }
    };
    let forward = unit(forward.map(|it| it as f32));
    let side = unit(cross(forward, up.map(|it| it as f32)));
    let rows = [side, cross(side, forward), forward.map(|it| -it)];
    std::array::from_fn(|at| match (at % 4, at / 4) {
        (3, 3) => 1.0,
        (3, _) | (_, 3) => 0.0,
        (row, column) => rows[row][column],
    })
}
