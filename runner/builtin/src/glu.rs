//! GLU's matrix functions.

use crate::matrix::{Matrix, unit, xyz};
use crate::stack::Selection;

fn cross(a: [f32; 3], b: [f32; 3]) -> [f32; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

impl Selection<'_> {
    /// `gluPerspective`, with the field of view, the aspect, near and far
    pub fn perspective(self, [degrees, aspect, near, far]: [f64; 4]) {
        let top = near * libm::tan(degrees.to_radians() / 2.0);
        self.frustum([-top * aspect, top * aspect, -top, top, near, far]);
    }

    /// `gluLookAt`
    pub fn look_at(self, eye: [f64; 3], center: [f64; 3], up: [f64; 3]) {
        let back = unit([0, 1, 2].map(|i| eye[i] - center[i])).unwrap_or_default();
        let right = unit(cross(unit(up).unwrap_or_default(), back)).unwrap_or_default();
        let row = |axis: [f32; 3]| {
            let [x, y, z] = axis.map(f64::from);
            [x, y, z, -(x * eye[0] + y * eye[1] + z * eye[2])]
        };
        self.mult(
            Matrix::from_double_rows([
                row(right),
                row(cross(back, right)),
                row(back),
                [0.0, 0.0, 0.0, 1.0],
            ])
            .0,
        );
    }

    /// `gluPickMatrix`, with the box's center and size, and the viewport's corner and size
    pub fn pick(self, [x, y, width, height]: [f64; 4], viewport: [f64; 4]) {
        let device = |at: f64, axis: usize| 2.0 * (at - viewport[axis]) / viewport[axis + 2] - 1.0;
        let [left, right] = [x - width / 2.0, x + width / 2.0].map(|edge| device(edge, 0));
        let [bottom, top] = [y - height / 2.0, y + height / 2.0].map(|edge| device(edge, 1));
        self.ortho([left, right, bottom, top, 1.0, -1.0]);
    }
}

fn divided(point: [f32; 4]) -> Option<[f32; 3]> {
    (point[3] != 0.0).then(|| xyz(point).map(|part| part / point[3]))
}

/// `gluProject`. `None` for `GL_FALSE`.
pub fn project(
    [x, y, z]: [f32; 3],
    modelview: [f32; 16],
    projection: [f32; 16],
    viewport: [f32; 4],
) -> Option<[f32; 3]> {
    let clip = Matrix(projection).apply(Matrix(modelview).apply([x, y, z, 1.0]));
    let [x, y, z] = divided(clip)?.map(|part| (part + 1.0) / 2.0);
    Some([viewport[0] + x * viewport[2], viewport[1] + y * viewport[3], z])
}

/// `gluUnProject`. `None` for `GL_FALSE`.
pub fn unproject(
    [x, y, z]: [f32; 3],
    modelview: [f32; 16],
    projection: [f32; 16],
    viewport: [f32; 4],
) -> Option<[f32; 3]> {
    let shares = [(x - viewport[0]) / viewport[2], (y - viewport[1]) / viewport[3], z];
    let [x, y, z] = shares.map(|share| 2.0 * share - 1.0);
    divided(Matrix(projection).times(&Matrix(modelview)).inverse().apply([x, y, z, 1.0]))
}
