//! What clipping leaves of a line or a polygon.
//!
//! Each distance from a plane has its radius, so a primitive is clipped twice: to the most that a
//! target may keep, and to the least that it must.

use std::array::from_fn;

use super::corner::Corner;
use super::vertex::Stage;
use crate::numeric::{Ball, Radius};
use crate::picture::Outline;

/// A polygon is flat if no corner is further from its plane than this share of its length.
const FLATNESS: f64 = 1e-6;

/// A corner's clip coordinates and then its distances, each with its radius.
#[derive(Clone)]
struct Place(Vec<[f64; 2]>);

/// Which way each doubt is settled.
#[derive(Clone, Copy)]
pub(super) enum Kept {
    Most,
    Least,
}

impl Place {
    fn distance(&self, plane: usize, kept: Kept) -> f64 {
        let [value, radius] = self.0[4 + plane];
        match kept {
            Kept::Most => value + radius,
            Kept::Least => value - radius,
        }
    }

    fn towards(&self, other: &Place, share: f64) -> Place {
        let mix = |(a, b): (&[f64; 2], &[f64; 2])| from_fn(|at| a[at] + share * (b[at] - a[at]));
        Place(self.0.iter().zip(&other.0).map(mix).collect())
    }
}

fn cut(places: Vec<Place>, is_closed: bool, plane: usize, kept: Kept) -> Vec<Place> {
    if places.iter().any(|place| !place.distance(plane, kept).is_finite()) {
        return if let Kept::Most = kept { places } else { Vec::new() };
    }
    let mut left = Vec::new();
    for (at, from) in places.iter().enumerate() {
        let here = from.distance(plane, kept);
        left.extend((here >= 0.0).then(|| from.clone()));
        if let Some(to) = places.get(at + 1).or(places.first().filter(|_| is_closed)) {
            let there = to.distance(plane, kept);
            left.extend(
                ((here >= 0.0) != (there >= 0.0)).then(|| from.towards(to, here / (here - there))),
            );
        }
    }
    left
}

impl Stage<'_> {
    /// The window coordinates of the corners that are left.
    pub(super) fn left_of(&self, corners: &[&Corner], kept: Kept) -> Vec<[Ball; 3]> {
        let place = |corner: &&Corner| {
            let open = corner.clipped.clip.open.map_or(0.0, |_| f64::INFINITY);
            let balls = corner.clipped.clip.balls.iter().chain(&corner.clipped.distances);
            Place(balls.map(|it| [it.value, it.radius.tolerated + open]).collect())
        };
        let planes = 0..corners[0].clipped.distances.len();
        let places = corners.iter().map(place).collect();
        let places =
            planes.fold(places, |places, plane| cut(places, corners.len() > 2, plane, kept));
        let window = |Place(numbers): Place| {
            self.window(&from_fn(|at| {
                self.arithmetic.around(numbers[at][0], Radius::both(numbers[at][1]))
            }))
        };
        places.into_iter().map(window).collect()
    }
}

pub(super) fn outline(corners: &[[Ball; 3]]) -> Outline {
    let error = |[x, y, _]: &[Ball; 3]| match x.radius.tolerated.hypot(y.radius.tolerated) {
        error if (error + x.value + y.value).is_finite() => error,
        _ => f64::INFINITY,
    };
    let error = corners.iter().map(error).fold(0.0, f64::max);
    let places = corners.iter().map(|[x, y, _]| [x.value, y.value]).filter(|_| error.is_finite());
    Outline { corners: places.collect(), error }
}

/// Whether every way of cutting a polygon into triangles gives the same shape.
pub(super) fn is_simple(corners: &[&Corner]) -> bool {
    let clips: Vec<[f64; 4]> =
        corners.iter().map(|it| it.clipped.clip.balls.each_ref().map(|it| it.value)).collect();
    let is_whole = corners.iter().all(|corner| corner.vertex.kept == Some(true));
    corners.len() <= 3 || is_convex(&clips) && (is_whole || is_flat(&clips))
}

/// Whether all corners lie on one side of each edge, as the eye sees them.
fn is_convex(clips: &[[f64; 4]]) -> bool {
    let mut sides = [false; 2];
    for (a, b) in clips.iter().zip(clips.iter().cycle().skip(1)) {
        let normal =
            [a[1] * b[3] - a[3] * b[1], a[3] * b[0] - a[0] * b[3], a[0] * b[1] - a[1] * b[0]];
        for c in clips {
            let terms = [normal[0] * c[0], normal[1] * c[1], normal[2] * c[3]];
            let (side, size) =
                (terms.iter().sum::<f64>(), terms.iter().map(|it| it.abs()).sum::<f64>());
            sides[usize::from(side > 0.0)] |= side.abs() > FLATNESS * size.max(1e-6);
        }
    }
    sides != [true; 2]
}

/// Whether the corners span at most three of the four dimensions.
fn is_flat(clips: &[[f64; 4]]) -> bool {
    let dot = |a: &[f64; 4], b: &[f64; 4]| (0..4).map(|at| a[at] * b[at]).sum::<f64>();
    let mut basis: Vec<[f64; 4]> = Vec::new();
    for clip in clips {
        let rest = basis
            .iter()
            .fold(*clip, |rest, axis| from_fn(|at| rest[at] - dot(&rest, axis) * axis[at]));
        let length = dot(&rest, &rest).sqrt();
        basis.extend(
            (length > FLATNESS * dot(clip, clip).sqrt()).then(|| rest.map(|it| it / length)),
        );
    }
    basis.len() < 4
}
