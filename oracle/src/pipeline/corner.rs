//! A vertex of a primitive, after fixed function or a vertex shader.

use orthodox_cases::enums::{CLIP_PLANE0, TEXTURE_2D};

use super::number::Varying;
use super::shading::{Slots, Uniforms};
use super::state::{Processed, Vector};
use super::vertex::{Clipped, Stage};
use super::{Gl, Modelled, Sink};
use crate::numeric::Radius;
use crate::shader::{Kind, Shader, Slot};

pub(super) struct Corner {
    pub(super) clipped: Clipped,
    pub(super) vertex: Processed,
    /// Only fixed function has one for fog and for a point's size.
    pub(super) eye: Option<Vector>,
    /// What the next stage reads.
    pub(super) slots: Slots,
}

impl Stage<'_> {
    pub(super) fn textured_units(&self) -> impl Iterator<Item = u32> {
        (0..self.target.coordinate_sets()).filter(|&unit| self.state.is_on(TEXTURE_2D, unit))
    }

    fn shaded(&self, shader: &Shader, object: [f64; 4], uniforms: &Uniforms) -> Modelled<Corner> {
        let attribute = |slot: &Slot| match slot {
            Slot::Position => self.given(object),
            Slot::Normal => {
                let [x, y, z] = self.state.normal.unwrap_or([0.0, 0.0, 1.0]);
                self.given([x, y, z, 1.0])
            }
            Slot::TexCoord(unit) => self.current_coordinates(*unit),
            _ => self.white(),
        };
        let read = shader.inputs.iter().chain([&Slot::Position]);
        let inputs = read.map(|slot| (slot.clone(), attribute(slot).into())).collect();
        let mut slots = self.run(shader, &inputs, uniforms)?;
        if let Some(color) = slots.get_mut(&Slot::Color) {
            let step = Radius::both(self.color_rounding(1));
            color.numbers =
                color.numbers.each_ref().map(|it| it.map(|it| it.clamped(0.0, 1.0).widened(step)));
        }
        let eye = match slots.get(&Slot::ClipVertex) {
            Some(given) => given.vector(),
            None if shader.is_invariant => self.point(object).eye,
            None if (0..6).any(|at| self.state.is_on(CLIP_PLANE0 + at, 0)) => {
                return Err("a clip plane beside a vertex shader that does not say how to clip");
            }
            None => self.anything(),
        };
        let clipped = self.clipped(slots[&Slot::Position].vector(), &eye);
        let color = slots.get(&Slot::Color).map_or_else(|| self.anything(), Varying::vector);
        Ok(Corner { vertex: self.placed(&clipped, color), clipped, eye: None, slots })
    }
}

impl Gl<'_> {
    pub(super) fn corner(&self, object: [f64; 4]) -> Modelled<Corner> {
        let stage = self.stage();
        if let Some(shader) = self.context.shader(Kind::Vertex) {
            return stage.shaded(shader, object, &self.pipeline.primitive.uniforms);
        }
        let units: Vec<u32> = match (&self.pipeline.sink, self.context.shader(Kind::Fragment)) {
            (Sink::Selection(_), _) => Vec::new(),
            (Sink::Feedback(_), _) => vec![0],
            (Sink::Frame, None) => stage.textured_units().collect(),
            (Sink::Frame, Some(shader)) => {
                let unit =
                    |slot: &Slot| if let Slot::TexCoord(unit) = *slot { Some(unit) } else { None };
                shader.inputs.iter().filter_map(unit).collect()
            }
        };
        let point = stage.point(object);
        let clipped = stage.projected(&point);
        let vertex = stage.placed(&clipped, stage.color(&point.eye));
        let coordinates =
            units.into_iter().map(|unit| (Slot::TexCoord(unit), stage.coordinates(unit, &point)));
        let slots = coordinates
            .chain([(Slot::Color, vertex.color.clone())])
            .map(|(slot, it)| (slot, it.into()));
        Ok(Corner { slots: slots.collect(), clipped, vertex, eye: Some(point.eye) })
    }
}
