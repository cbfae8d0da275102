//! Points, lines and polygons: gathered, clipped, and then selected, fed back or drawn.

use alloc::vec::Vec;
use core::array::from_fn;
use core::mem::take;

use crate::Gl;
use crate::context::{Error, Result, require};
use crate::enums::*;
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
            varyings: self.varyings.clone(),
        }
    }
}

/// The part of `polygon` where `distance` is not negative.
fn clip(polygon: &[Vertex], is_closed: bool, distance: impl Fn(&Vertex) -> f64) -> Vec<Vertex> {
    let mut kept = Vec::new();
    for (at, from) in polygon.iter().enumerate() {
        let to = polygon.get(at + 1).unwrap_or(if is_closed { &polygon[0] } else { from });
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
    pub(crate) fn open_primitive(&mut self, mode: u32) -> Result {
        let last = if self.config.is_desktop() { POLYGON } else { TRIANGLE_FAN };
        require(mode <= last, Error::InvalidEnum)?;
        self.check_programs()?;
        self.primitive = Some(mode);
        Ok(())
    }

    pub(crate) fn close_primitive(&mut self) -> Result {
        let corners = take(&mut self.corners);
        match (self.primitive.take().ok_or(Error::InvalidOperation)?, corners.len()) {
            (LINE_LOOP, 2) | (POLYGON, 3..) => self.draw_shape(corners),
            _ => {}
        }
        Ok(())
    }

    pub(crate) fn add_vertex(&mut self, object: Vector) -> Result {
        let Some(mode) = self.primitive else { return Ok(()) };
        self.corners.push(self.transform(object));
        // The corners of what is now whole, and those that are done with.
        let (whole, done): (&[usize], _) = match (mode, self.corners.len()) {
            (POINTS, 1) => (&[0], 0..1),
            (LINES, 2) => (&[0, 1], 0..2),
            (LINE_STRIP, 2) => (&[0, 1], 0..1),
            (LINE_LOOP, 2) => (&[0, 1], 0..0),
            (LINE_LOOP, 3) => (&[1, 2], 1..2),
            (TRIANGLES, 3) => (&[0, 1, 2], 0..3),
            (TRIANGLE_STRIP, 3) => (&[0, 1, 2], 0..1),
            (TRIANGLE_FAN, 3) => (&[0, 1, 2], 1..2),
            (QUADS, 4) => (&[0, 1, 2, 3], 0..4),
            (QUAD_STRIP, 4) => (&[2, 0, 1, 3], 0..2),
            _ => return Ok(()),
        };
        let shape = whole.iter().map(|&at| self.corners[at].clone()).collect();
        self.corners.drain(done);
        self.draw_shape(shape);
        Ok(())
    }

    pub(crate) fn draw_rect(&mut self, [x1, y1, x2, y2]: [f32; 4]) -> Result {
        let corners = [[x1, y1], [x2, y1], [x2, y2], [x1, y2]].map(|[x, y]| [x, y, 0.0, 1.0]);
        self.draw_fetched(POLYGON, 0, 4, corners.into())
    }

    /// A point, a line or a convex polygon. All of it gets the color of its last vertex.
    fn draw_shape(&mut self, mut shape: Vec<Vertex>) {
        let (count, color) = (shape.len(), self.fragment_color(&shape[shape.len() - 1]));
        for plane in self.attribs.transform.clip_planes.iter().filter(|plane| plane.enabled) {
            shape = clip(&shape, count > 2, |vertex| {
                let terms = plane.equation.iter().zip(vertex.eye);
                terms.map(|(&a, b)| f64::from(a) * f64::from(b)).sum()
            });
        }
        for (axis, side) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
            shape = clip(&shape, count > 2, |it| {
                f64::from(it.clip[3]) + side * f64::from(it.clip[axis])
            });
        }
        let mut corners: Vec<_> = shape.into_iter().map(|vertex| self.project(vertex)).collect();
        corners.retain(|corner| corner.position.iter().all(|part| part.is_finite()));
        match &corners[..] {
            _ if corners.len() < count.min(3) => {}
            _ if self.select.is_on => corners.iter().for_each(|it| self.select.hit(it.position[2])),
            [point] if self.feedback.is_on() => self.feedback.add_point(point.clone()),
            [_, _] if self.feedback.is_on() => self.feedback.add_line(&corners),
            _ if self.feedback.is_on() => self.feedback.add_polygon(&corners),
            [point] => {
                let width = self.point_width(point.distance);
                let corner = [0, 1].map(|axis| point.position[axis] - (width - 1) as f32 / 2.0);
                _ = self.paint(corner, [width; 2], |_, _, _| Some(color));
            }
            [from, to] => self.frame.stroke(from.position, to.position, color),
            _ => {
                for pair in corners[1..].windows(2) {
                    self.frame.fill([&corners[0], &pair[0], &pair[1]].map(|it| it.position), color);
                }
            }
        }
    }
}
