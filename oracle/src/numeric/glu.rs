//! What GLU computes. Each matrix is `None` for arguments that describe no view.

use std::array::from_fn;

use orthodox_cases::Call;
use rug::Float;

use super::arithmetic::EPSILON;
use super::rotation::TRIG_SLACK;
use super::{Arithmetic, Ball, Matrix, Radius, formulas, inverse_of_product};

/// Up is parallel to the line of sight, for all that an implementation can tell, below this sine.
const LEAST_SINE: f64 = 0.01;

/// `glu.perspective`
pub(crate) fn perspective(
    arithmetic: Arithmetic,
    [fovy, aspect, near, far]: [f64; 4],
) -> Option<Matrix> {
    let is_view = fovy > 0.0 && fovy < 180.0 && aspect != 0.0 && near.min(far) > 0.0;
    (is_view && !arithmetic.may_confuse(near, far)).then_some(())?;
    let exact = arithmetic.precision.map(|bits| Float::with_val(bits, fovy).tan_u(720).recip());
    let half = (fovy / 2.0).to_radians();
    let value = exact.as_ref().map_or_else(|| half.tan().recip(), Float::to_f64);
    // Four operations on the angle, each of which the slope magnifies, and three on the way from it.
    let allowed = arithmetic.epsilon() * (4.0 * half / half.sin().powi(2) + 3.0 * value);
    let radius =
        Radius::both(allowed) + Radius::tolerating(TRIG_SLACK * (1.0 + value) / half.sin());
    let cotangent = Ball { exact, value, radius, arithmetic };
    let [aspect, n, f] = [aspect, near, far].map(|it| arithmetic.argument(it));
    // It may go by way of glFrustum, whose 2n / (r − l) takes five more.
    let by_planes = |it: Ball| it.clone().widened(Radius::both(5.0 * EPSILON * it.value.abs()));
    let (depth, two_n) = (&f - &n, &arithmetic.exact(2.0) * &n);
    Some(Matrix::identity_with(
        arithmetic,
        [
            (0, 0, by_planes(&cotangent / &aspect)),
            (1, 1, by_planes(cotangent)),
            (2, 2, -(&(&f + &n) / &depth)),
            (2, 3, -(&(&two_n * &f) / &depth)),
            (3, 2, arithmetic.exact(-1.0)),
            (3, 3, arithmetic.exact(0.0)),
        ],
    ))
}

/// `glu.look-at`
pub(crate) fn look_at(arithmetic: Arithmetic, numbers: [f64; 9]) -> Option<Matrix> {
    let vector =
        |first: usize| -> [Ball; 3] { from_fn(|at| arithmetic.argument(numbers[first + at])) };
    let (eye, centre, up) = (vector(0), vector(3), vector(6));
    let length = |v: &[Ball; 3]| arithmetic.dot(v.iter().zip(v)).sqrt();
    let unit = |v: &[Ball; 3]| v.each_ref().map(|part| part / &length(v));
    let cross = |a: &[Ball; 3], b: &[Ball; 3]| -> [Ball; 3] {
        from_fn(|at| {
            let (i, j) = ((at + 1) % 3, (at + 2) % 3);
            arithmetic.dot([(&a[i], &b[j]), (&-a[j].clone(), &b[i])])
        })
    };
    let forward = unit(&from_fn(|at| &centre[at] - &eye[at]));
    let sideways = cross(&forward, &unit(&up));
    let sine = length(&sideways).value;
    // Doubles leave the doubtful views to exact numbers.
    let (least, widest) = match arithmetic.precision {
        Some(_) => (LEAST_SINE, f64::INFINITY),
        None => (2.0 * LEAST_SINE, LEAST_SINE),
    };
    (sine > least && forward.iter().all(|it| it.radius.allowed < widest)).then_some(())?;
    let side = unit(&sideways);
    // `glu.look-at-scale`: GLU's first manual left the side as long as the sine.
    let shortened =
        |it: Ball| it.clone().widened(Radius::tolerating(it.value.abs() * (1.0 - sine).max(0.0)));
    let rows =
        [side.clone().map(shortened), cross(&side, &forward).map(shortened), forward.map(|it| -it)];
    let element = |row: usize, column: usize| match rows[row].get(column) {
        Some(element) => element.clone(),
        None => -arithmetic.dot(rows[row].iter().zip(&eye)),
    };
    Some(Matrix::identity_with::<12>(
        arithmetic,
        from_fn(|at| (at % 3, at / 3, element(at % 3, at / 3))),
    ))
}

/// `glu.ortho-2d`
pub(crate) fn ortho_2d(arithmetic: Arithmetic, [l, r, b, t]: [f64; 4]) -> Option<Matrix> {
    let is_flat = arithmetic.may_confuse(l, r) || arithmetic.may_confuse(b, t);
    (!is_flat).then(|| formulas::ortho(arithmetic, [l, r, b, t, -1.0, 1.0]))
}

/// `glu.pick-matrix`
pub(crate) fn pick(arithmetic: Arithmetic, numbers: [f64; 8]) -> Option<Matrix> {
    (numbers[2].min(numbers[3]) > 0.0).then_some(())?;
    let [[scale_x, shift_x], [scale_y, shift_y]] = [0, 1].map(|axis| {
        let [centre, size, start, whole] =
            from_fn(|at| arithmetic.argument(numbers[2 * at + axis]));
        let twice = &arithmetic.exact(2.0) * &(&centre - &start);
        [&whole / &size, &(&whole - &twice) / &size]
    });
    Some(Matrix::identity_with(
        arithmetic,
        [(0, 0, scale_x), (0, 3, shift_x), (1, 1, scale_y), (1, 3, shift_y)],
    ))
}

/// The matrices and the viewport that `gluProject` and `gluUnProject` are given.
pub(crate) struct View {
    arithmetic: Arithmetic,
    modelview: Matrix,
    projection: Matrix,
    /// For x, y and z: where the window starts, and half of its size.
    spans: [[Ball; 2]; 3],
}

impl View {
    pub(crate) fn new(arithmetic: Arithmetic, call: &Call) -> View {
        let [modelview, projection] =
            [3, 19].map(|first| formulas::columns(arithmetic, call.reals(first)));
        let [x, y, width, height] = call.reals(35);
        let spans = [[x, width / 2.0], [y, height / 2.0], [0.0, 0.5]];
        View {
            arithmetic,
            modelview,
            projection,
            spans: spans.map(|it| it.map(|it| arithmetic.argument(it))),
        }
    }

    fn through(&self, rows: [[Ball; 4]; 4], point: &[Ball; 4]) -> [Ball; 4] {
        rows.map(|row| self.arithmetic.dot(row.iter().zip(point)))
    }

    /// `glu.project`
    pub(crate) fn project(&self, [x, y, z]: [f64; 3]) -> [Ball; 3] {
        let View { arithmetic, modelview, projection, spans } = self;
        let eye = self.through(
            modelview.rows(*arithmetic),
            &[x, y, z, 1.0].map(|it| arithmetic.argument(it)),
        );
        let clip = self.through(projection.rows(*arithmetic), &eye);
        from_fn(|axis| {
            let ([start, half], one) = (&spans[axis], &arithmetic.exact(1.0));
            arithmetic.dot([(&(&clip[axis] / &clip[3]), half), (half, one), (start, one)])
        })
    }

    /// `glu.unproject`
    pub(crate) fn unproject(&self, window: [f64; 3]) -> Option<[Ball; 3]> {
        let View { arithmetic, modelview, projection, spans } = self;
        let one = arithmetic.exact(1.0);
        let device = from_fn(|axis| match spans.get(axis) {
            Some([start, half]) => &(&(&arithmetic.argument(window[axis]) - start) / half) - &one,
            None => one.clone(),
        });
        let object = self.through(inverse_of_product(*arithmetic, projection, modelview)?, &device);
        Some(from_fn(|axis| &object[axis] / &object[3]))
    }
}
