//! Triangles: clipped to a convex polygon, which is then fed back or filled.

use alloc::vec::Vec;
use core::array::from_fn;

use crate::Gl;
use crate::matrix::Vector;
use crate::vertex::Vertex;

impl Vertex {
    /// Where the edge from here to `outside` meets a plane, given the distance of each from it.
    /// In doubles, as the ends may lie very far off the view.
    fn cut(&self, outside: &Vertex, [here, there]: [f64; 2]) -> Vertex {
        let t = here / (here - there);
        let mix = |a: Vector, b: Vector| {
            from_fn(|i| (f64::from(a[i]) * (1.0 - t) + f64::from(b[i]) * t) as f32)
        };
        let coords = self.tex_coords.iter().zip(&outside.tex_coords);
        Vertex {
            eye: mix(self.eye, outside.eye),
            clip: mix(self.clip, outside.clip),
            color: mix(self.color, outside.color),
            tex_coords: coords.map(|(a, b)| mix(*a, *b)).collect(),
        }
    }
}

/// The part of `polygon` where `distance` is not negative.
fn clip(polygon: &[Vertex], distance: impl Fn(&Vertex) -> f64) -> Vec<Vertex> {
    let mut kept = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (distance(from), distance(to));
        if start >= 0.0 {
            kept.push(from.clone());
        }
        // Always from the inside, so that two triangles cut a shared edge at the same place.
        if start > 0.0 && end < 0.0 {
            kept.push(from.cut(to, [start, end]));
        } else if start < 0.0 && end > 0.0 {
            kept.push(to.cut(from, [end, start]));
        }
    }
    kept
}

impl Gl {
    /// The whole triangle gets the color that a point at its last vertex would have.
    pub(crate) fn draw_triangle(&mut self, mut polygon: Vec<Vertex>) {
        let color = self.textured_color(&self.project(polygon[2].clone()));
        for plane in self.attribs.transform.clip_planes.iter().filter(|plane| plane.enabled) {
            polygon = clip(&polygon, |vertex| {
                let terms = plane.equation.iter().zip(vertex.eye);
                terms.map(|(&a, b)| f64::from(a) * f64::from(b)).sum()
            });
        }
        for axis in 0..3 {
            for side in [1.0, -1.0] {
                polygon =
                    clip(&polygon, |it| f64::from(it.clip[3]) + side * f64::from(it.clip[axis]));
            }
        }
        let mut corners: Vec<_> = polygon.into_iter().map(|vertex| self.project(vertex)).collect();
        corners.retain(|corner| corner.position.iter().all(|part| part.is_finite()));
        if corners.len() < 3 {
            return;
        }
        if self.feedback.is_on() {
            self.feedback.add_polygon(&corners);
        } else {
            for pair in corners[1..].windows(2) {
                self.frame.fill([&corners[0], &pair[0], &pair[1]].map(|it| it.position), color);
            }
        }
    }
}
