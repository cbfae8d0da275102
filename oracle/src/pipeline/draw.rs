//! Gathers vertices into points, lines and polygons, and sends those to the sink.

use std::rc::Rc;

use orthodox_cases::Rule;
use orthodox_cases::enums::*;

use super::clipping::{Kept, is_simple, outline};
use super::corner::Corner;
use super::shading::Uniforms;
use super::{Gl, Modelled, Sink};
use crate::picture::Mark;

/// The most corners of a `GL_POLYGON`.
const MOST_CORNERS: usize = 64;

/// The primitive that is being sent.
#[derive(Default)]
pub(super) struct Primitive {
    mode: u32,
    /// The corners that later vertices may still be joined to.
    corners: Vec<Rc<Corner>>,
    pub(super) uniforms: Uniforms,
}

impl Primitive {
    /// Takes a vertex, and gives the corners of what it completes (§2.6.1).
    fn add(&mut self, corner: Corner) -> Option<Vec<Rc<Corner>>> {
        self.corners.push(Rc::new(corner));
        let (order, kept): (&[usize], &[usize]) = match (self.mode, self.corners.len()) {
            (POINTS, _) => (&[0], &[]),
            (LINES, 2) => (&[0, 1], &[]),
            (LINE_STRIP, 2) => (&[0, 1], &[1]),
            (LINE_LOOP, 2) => (&[0, 1], &[0, 1]),
            (LINE_LOOP, 3) => (&[1, 2], &[0, 2]),
            (TRIANGLES, 3) => (&[0, 1, 2], &[]),
            (TRIANGLE_STRIP, 3) => (&[0, 1, 2], &[1, 2]),
            (TRIANGLE_FAN, 3) => (&[0, 1, 2], &[0, 2]),
            (QUADS, 4) => (&[0, 1, 2, 3], &[]),
            (QUAD_STRIP, 4) => (&[0, 1, 3, 2], &[2, 3]),
            _ => return None,
        };
        let [whole, kept] =
            [order, kept].map(|it| it.iter().map(|&at| self.corners[at].clone()).collect());
        self.corners = kept;
        Some(whole)
    }
}

impl Gl<'_> {
    pub(crate) fn draw(&mut self, mode: u32, vertices: &[[f64; 4]]) {
        self.begin(mode);
        vertices.iter().for_each(|&vertex| self.emit(vertex));
        self.end();
    }

    pub(crate) fn begin(&mut self, mode: u32) {
        self.pipeline.primitive = Primitive { mode, ..Primitive::default() };
    }

    pub(crate) fn emit(&mut self, object: [f64; 4]) {
        let is_watched = match &self.pipeline.sink {
            Sink::Frame => self.pipeline.picture.why_unknown().is_none(),
            Sink::Feedback(feedback) => feedback.has_room(),
            Sink::Selection(_) => true,
        };
        if !is_watched {
            return;
        }
        if self.pipeline.primitive.corners.len() == MOST_CORNERS {
            return self.pipeline.lose_track("a polygon of more than 64 corners");
        }
        let sent = self.corner(object).and_then(|corner| {
            self.pipeline.primitive.add(corner).map_or(Ok(()), |corners| self.send(&corners))
        });
        sent.unwrap_or_else(|why| self.pipeline.lose_track(why));
    }

    pub(crate) fn end(&mut self) {
        let corners = std::mem::take(&mut self.pipeline.primitive.corners);
        if let (LINE_LOOP, 2) | (POLYGON, 3..) = (self.pipeline.primitive.mode, corners.len()) {
            self.send(&corners).unwrap_or_else(|why| self.pipeline.lose_track(why));
        }
    }

    /// Sends one point, line or polygon on.
    fn send(&mut self, corners: &[Rc<Corner>]) -> Modelled<()> {
        let corners: &[&Corner] = &corners.iter().map(Rc::as_ref).collect::<Vec<_>>();
        let mut sink = std::mem::take(&mut self.pipeline.sink);
        let stage = self.stage();
        let sent = match (&mut sink, corners) {
            (Sink::Feedback(feedback), [point]) => {
                feedback.add(&stage, point);
                Ok(())
            }
            (Sink::Feedback(_), _) => Err("lines and polygons in feedback"),
            _ if !is_simple(corners) => {
                Err("a polygon that is not convex, or is clipped and not flat")
            }
            (Sink::Selection(selection), [point]) => {
                selection.add_point(&point.vertex);
                Ok(())
            }
            (Sink::Selection(selection), _) => {
                let [most, least] = [Kept::Most, Kept::Least].map(|it| stage.left_of(corners, it));
                selection.add(&most, &least);
                Ok(())
            }
            (Sink::Frame, _) => self.rasterize(corners),
        };
        self.pipeline.sink = sink;
        sent
    }

    fn rasterize(&mut self, corners: &[&Corner]) -> Modelled<()> {
        let (stage, first) = (self.stage(), &corners[0].vertex);
        let [left, bottom, width, height] =
            stage.state.viewport.ok_or("drawing before glViewport")?;
        let (mark, rule) = match corners {
            [_] if first.kept == Some(false) => (None, Rule::ApplyVertex),
            [point] => {
                let (paint, certain) = (self.paint(corners)?, first.kept.is_some());
                let position =
                    if first.position.open.is_some() { &stage.anything() } else { &first.position };
                let [x, y, ..] = &position.balls;
                let room = [
                    x.value - left,
                    left + width - x.value,
                    y.value - bottom,
                    bottom + height - y.value,
                ];
                match stage.point_size(point)? {
                    Some(size) => {
                        let room = room.into_iter().fold(f64::INFINITY, f64::min);
                        (
                            Some(Mark::square([x, y], size, room, paint, certain)),
                            Rule::ApplyPointSize,
                        )
                    }
                    None => (Some(Mark::point([x, y], paint, certain)), Rule::ApplyVertex),
                }
            }
            _ => {
                let [outer, inner] = [Kept::Most, Kept::Least].map(|it| stage.left_of(corners, it));
                let make = if corners.len() == 2 { Mark::line } else { Mark::polygon };
                let paint = (!outer.is_empty()).then(|| self.paint(corners)).transpose()?;
                (
                    paint.map(|paint| make(&outline(&outer), &outline(&inner), paint)),
                    Rule::ApplyPrimitive,
                )
            }
        };
        let of_shader = first.position.rules.first().filter(|_| corners[0].eye.is_none());
        let picture = &mut self.pipeline.picture;
        let rule = of_shader.copied().unwrap_or(rule);
        picture.rule = if rule == Rule::ApplyVertex { picture.rule } else { rule };
        picture.clipped_by_planes |=
            corners.iter().any(|it| it.vertex.clip_rule == Rule::ApplyClipPlane);
        mark.into_iter().for_each(|mark| picture.add(mark));
        Ok(())
    }
}
