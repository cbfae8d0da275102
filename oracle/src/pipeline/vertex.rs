//! What the matrices make of a vertex and a plane.

use std::array::from_fn;

use orthodox_cases::{Capabilities, Limit, Rule, Stack};

use super::state::{Processed, Raster, State, Vector};
use crate::numeric::{Arithmetic, Ball, Radius, inverse};
use crate::state::Stacks;

/// Window x and y that are snapped to 4 subpixel bits warn, since only z is said to be quantized.
pub(crate) const SNAPPING: Radius = Radius::tolerating(1.0 / 16.0);
/// A target may clip against user planes in clip space, by way of the inverse projection, so a
/// point nearer to a plane than this share of the terms counts as on it.
const PLANE_MARGIN: f64 = 0.02;

/// What `glReadPixels` adds by rounding to a byte.
const READ_ROUNDING: f64 = 0.5 / 255.0;

/// The state and the matrices at one moment.
pub(crate) struct Stage<'a> {
    pub(crate) arithmetic: Arithmetic,
    pub(crate) target: &'a Capabilities,
    pub(crate) state: &'a State,
    pub(super) stacks: &'a Stacks,
}

/// A vertex in object and in eye coordinates.
pub(crate) struct Point {
    pub(super) object: Vector,
    pub(crate) eye: Vector,
}

/// A vertex in clip coordinates.
pub(super) struct Clipped {
    pub(super) clip: Vector,
    /// How far it is inside each plane of the view volume, and then inside each user plane.
    pub(super) distances: Vec<Ball>,
}

impl<'a> Stage<'a> {
    pub(crate) fn new(target: &'a Capabilities, state: &'a State, stacks: &'a Stacks) -> Stage<'a> {
        Stage { arithmetic: stacks.arithmetic, target, state, stacks }
    }

    pub(crate) fn given(&self, values: [f64; 4]) -> Vector {
        let open = values.iter().any(|value| !value.is_finite()).then_some(Rule::FpNonfinite);
        Vector {
            balls: values.map(|value| self.arithmetic.argument(value)),
            open,
            rules: Vec::new(),
        }
    }

    /// Four numbers that the specification does not give, though no open point is to blame.
    pub(super) fn anything(&self) -> Vector {
        Vector { balls: from_fn(|_| self.arithmetic.unknown()), open: None, rules: Vec::new() }
    }

    pub(super) fn unspecified(&self, open: Rule, rule: Rule) -> Vector {
        Vector {
            balls: from_fn(|_| self.arithmetic.unknown()),
            open: Some(open),
            rules: vec![rule],
        }
    }

    /// The top of `stack` times a column vector.
    pub(crate) fn transformed(&self, stack: Stack, vector: &Vector, rule: Rule) -> Vector {
        let matrix = self.stacks.matrix(stack);
        Vector {
            balls: matrix.transform(self.arithmetic, &vector.balls),
            open: matrix.open.or(vector.open),
            rules: vector
                .rules
                .iter()
                .copied()
                .filter(|&other| other != rule)
                .chain([rule])
                .collect(),
        }
    }

    /// A row vector times the inverse modelview, as planes are stored.
    pub(crate) fn eye_plane(&self, plane: &Vector, rule: Rule) -> Vector {
        match inverse(self.arithmetic, self.stacks.matrix(Stack::Modelview)) {
            Some(x) => Vector {
                balls: self.row_times(&plane.balls, &x),
                open: plane.open,
                rules: vec![rule],
            },
            None => self.unspecified(Rule::ApplySingular, rule),
        }
    }

    pub(super) fn row_times(&self, row: &[Ball], rows: &[[Ball; 4]; 4]) -> [Ball; 4] {
        from_fn(|column| self.arithmetic.dot(row.iter().zip(rows.iter().map(|row| &row[column]))))
    }

    pub(crate) fn point(&self, object: [f64; 4]) -> Point {
        let object = self.given(object);
        Point { eye: self.transformed(Stack::Modelview, &object, Rule::ApplyVertex), object }
    }

    pub(crate) fn length(&self, vector: &[Ball]) -> Ball {
        self.arithmetic.dot(vector[..3].iter().zip(vector)).sqrt()
    }

    pub(super) fn unit_vector(&self, vector: &[Ball]) -> [Ball; 3] {
        let length = self.length(vector);
        from_fn(|i| &vector[i] / &length)
    }

    /// The step in which colors may be held: that of the frame's coarsest channel, where green may
    /// have one bit more than red and blue.
    pub(crate) fn color_step(&self) -> f64 {
        let bits = self.target.at_least(Limit::GreenBits).clamp(5, 8) - 1;
        1.0 / f64::from((1 << bits) - 1)
    }

    /// The step between two greens of the frame. Dithering may take either neighbour of a color.
    pub(crate) fn frame_step(&self) -> f64 {
        self.coarse_step(0).map_or(self.color_step(), |step| step + READ_ROUNDING)
    }

    /// How far a color may move when it is rounded for a channel with `fewer` bits than green.
    pub(super) fn color_rounding(&self, fewer: i32) -> f64 {
        self.coarse_step(fewer).map_or(0.0, |step| step / 2.0).max(self.color_step())
    }

    /// The step of a channel with `fewer` bits than green, in a frame too coarse for `color_step`.
    fn coarse_step(&self, fewer: i32) -> Option<f64> {
        let bits = self.target.limit(Limit::GreenBits).filter(|bits| (1..5).contains(bits))?;
        Some(1.0 / f64::from((1 << (bits - fewer).max(1)) - 1))
    }

    pub(crate) fn white(&self) -> Vector {
        self.given([1.0; 4])
    }

    /// See [`crate::Oracle::depth_doubt`].
    pub(crate) fn depth_doubt(&self, object: [f64; 4]) -> f64 {
        let given = object.map(|value| (value, self.arithmetic.rounded(value, Radius::ZERO)));
        let through =
            |vector, stack| self.stacks.matrix(stack).roughly_times(self.arithmetic, vector);
        let [_, _, (z, z_radius), (w, w_radius)] =
            [Stack::Modelview, Stack::Projection].into_iter().fold(given, through);
        self.arithmetic.rounded(z.abs() + w.abs(), z_radius + w_radius).tolerated / w.abs()
    }

    /// Window z may be quantized to the depth buffer's precision, or to 16 bits without one.
    pub(crate) fn depth(&self, z: Ball) -> Ball {
        let bits =
            self.target.limit(Limit::DepthBits).filter(|&bits| bits > 1).unwrap_or(16).min(16);
        z.widened(Radius::both(2.0 / f64::from((1 << bits) - 1)))
    }

    pub(super) fn projected(&self, point: &Point) -> Clipped {
        self.clipped(self.transformed(Stack::Projection, &point.eye, Rule::ApplyVertex), &point.eye)
    }

    pub(super) fn clipped(&self, clip: Vector, eye: &Vector) -> Clipped {
        let [coordinates @ .., w] = &clip.balls;
        let mut distances: Vec<Ball> = coordinates.iter().flat_map(|it| [w + it, w - it]).collect();
        let planes = self.state.clip_planes.iter().filter(|(name, _)| self.state.is_on(**name, 0));
        distances.extend(planes.map(|(_, it)| {
            self.distance_from(it, eye).unwrap_or_else(|| self.arithmetic.unknown())
        }));
        Clipped { clip, distances }
    }

    fn distance_from(&self, plane: &Vector, eye: &Vector) -> Option<Ball> {
        inverse(self.arithmetic, self.stacks.matrix(Stack::Projection))
            .filter(|_| plane.open.is_none())?;
        let pairs = || plane.balls.iter().zip(&eye.balls);
        let terms: f64 = pairs().map(|(p, e)| (p.value * e.value).abs()).sum();
        (terms > 0.0)
            .then(|| self.arithmetic.dot(pairs()).widened(Radius::both(PLANE_MARGIN * terms)))
    }

    /// `apply.viewport`
    pub(super) fn window(&self, clip: &[Ball; 4]) -> [Ball; 3] {
        let [near, far] = self.state.depth_range.unwrap_or([0.0, 1.0]);
        let spans = self.state.viewport.map(|[x, y, width, height]| [(x, width), (y, height)]);
        from_fn(|axis| {
            let span = if axis == 2 { Some((near, far - near)) } else { spans.map(|s| s[axis]) };
            span.map_or(self.arithmetic.unknown(), |(start, size)| {
                let ndc = &clip[axis] / &clip[3];
                let [start, half] =
                    [start, size / 2.0].map(|value| self.arithmetic.argument(value));
                let one = self.arithmetic.exact(1.0);
                let mapped = self.arithmetic.dot([(&ndc, &half), (&half, &one), (&start, &one)]);
                if axis == 2 { self.depth(mapped) } else { mapped.widened(SNAPPING) }
            })
        })
    }

    pub(super) fn placed(&self, Clipped { clip, distances }: &Clipped, color: Vector) -> Processed {
        let (w, (volume, planes)) = (&clip.balls[3], distances.split_at(6));
        // (0, 0, 0, 0) meets every inequality, and then divides by zero.
        let divisible = (w.value != 0.0).then_some(true);
        let in_volume = all(volume.iter().map(Ball::is_non_negative).chain([divisible]));
        let in_planes = all(planes.iter().map(Ball::is_non_negative));
        let [x, y, z] = self.window(&clip.balls);
        let is_up_to_planes = !planes.is_empty() && in_volume == Some(true);
        Processed {
            position: Vector {
                balls: [x, y, z, w.clone()],
                open: clip.open,
                rules: clip.rules.clone(),
            },
            kept: all([in_volume, in_planes]).filter(|_| clip.open.is_none()),
            clip_rule: if is_up_to_planes { Rule::ApplyClipPlane } else { Rule::ApplyVertex },
            color,
        }
    }

    /// `apply.vertex`
    pub(crate) fn process(&self, point: &Point) -> Processed {
        self.placed(&self.projected(point), self.color(&point.eye))
    }

    /// The distance from the eye, or the magnitude of eye z. `None` unless the eye's w is 1.
    pub(crate) fn distance(&self, eye: &Vector) -> Option<Ball> {
        let [.., z, w] = &eye.balls;
        w.equals(1.0).then(|| self.length(&eye.balls).or(&z.abs()))
    }

    /// A raster position that no matrix has had a say in.
    pub(crate) fn untransformed(&self, position: Vector, coordinates: Vec<Vector>) -> Raster {
        let vertex = Processed {
            position,
            kept: Some(true),
            clip_rule: Rule::ObserveRasterValid,
            color: self.white(),
        };
        Raster { vertex, distance: self.arithmetic.exact(0.0), coordinates }
    }

    pub(crate) fn initial_raster(&self) -> Raster {
        let origin = self.given([0.0, 0.0, 0.0, 1.0]);
        self.untransformed(origin.clone(), vec![origin; self.target.coordinate_sets() as usize])
    }
}

/// Three-valued "and".
fn all(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut certain = true;
    for truth in truths {
        if truth == Some(false) {
            return truth;
        }
        certain &= truth.is_some();
    }
    certain.then_some(true)
}
