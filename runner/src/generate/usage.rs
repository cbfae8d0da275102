//! The sequences that send vertices, planes and lights through a matrix, change it, and send more.

use orthodox_cases::Command::{self, *};
use orthodox_cases::MatrixOp::{self, *};
use orthodox_cases::enums::*;
use orthodox_cases::{Entry, FEEDBACK_CAPACITY, FIXED_ONE, FRAME_SIDE, Limit, Stack};

use super::program::Writer;
use super::sequences::{DEEPEST, LOADS, PRODUCTS};
use crate::plan::vertex_array;

pub(super) const SIDE: u32 = FRAME_SIDE as u32;
pub(super) const USED_MODES: [u32; 3] = [MODELVIEW, PROJECTION, TEXTURE];

impl Writer<'_> {
    pub(super) fn use_matrices(&mut self) {
        let last_unit = self.repertoire.target.coordinate_sets() - 1;
        // Each unit that is drawn with is one more shader to compile.
        let other =
            if self.weights.draws { self.random.below(last_unit.min(3) + 1) } else { last_unit };
        let unit = self.random.pick(&[0, 0, other]);
        self.set_stage(unit);
        let usage: fn(&mut Self) = match self.random.below(4) {
            0 | 1 if self.weights.draws => Self::draw,
            2 if self.weights.draws => Self::feed_back,
            _ => Self::observe,
        };
        let switch = self.prepare(unit);
        for _ in 0..3 {
            let mode = self.random.pick(&[MODELVIEW, MODELVIEW, PROJECTION, TEXTURE]);
            let is_pushed = self.random.one_in(3);
            if is_pushed {
                self.change_gently(mode, Push);
            }
            let op = self.random.pick(&[&LOADS[..], &PRODUCTS].concat());
            self.change_gently(mode, op);
            usage(self);
            if is_pushed {
                self.change_gently(mode, Pop);
                usage(self);
            }
        }
        if self.random.one_in(if self.weights.draws { 8 } else { 96 }) {
            usage(self);
            self.change_many_times();
            usage(self);
        }
        switch.into_iter().for_each(|name| self.add(Switch { on: false }, &[name]));
        if self.weights.draws && self.random.one_in(3) {
            self.draw_magnified(unit);
        }
    }

    /// Matrices that keep vertices in view, and leave pixels as they are.
    pub(super) fn set_stage(&mut self, unit: u32) {
        self.add(SelectUnit, &[TEXTURE0 + unit]);
        self.add(SetViewport, &[0, 0, SIDE, SIDE]);
        if self.weights.draws && self.repertoire.stacks.contains(&Stack::Color) {
            self.change_gently(COLOR, Identity);
        }
        for mode in USED_MODES {
            let op = self.random.pick(&LOADS);
            self.change_gently(mode, op);
        }
    }

    /// Draws with one matrix whose terms cancel, and the identity for the others.
    fn draw_magnified(&mut self, unit: u32) {
        USED_MODES.into_iter().for_each(|mode| self.change_gently(mode, Identity));
        let mode = self.random.pick(&USED_MODES);
        self.add(SelectMode, &[mode]);
        if mode == TEXTURE {
            self.set_texels();
            self.add(Switch { on: true }, &[TEXTURE_2D]);
        }
        for _ in 0..4 {
            let point = self.random.point();
            let matrix = self.random.cancelling(point);
            self.operate(None, Load, &matrix);
            if mode == TEXTURE {
                self.add_vector(SetUnitTexCoord, &[TEXTURE0 + unit], point);
            }
            self.draw_by(|writer| writer.send(point));
        }
        self.add(Switch { on: false }, &[TEXTURE_2D]);
    }

    pub(super) fn set_texels(&mut self) {
        let header = [TEXTURE_2D, 0, LUMINANCE, 4, 4, 0, LUMINANCE, UNSIGNED_BYTE];
        let texels = (0..16).map(|at| 255 - 13 * (at * 7 % 16));
        self.add(SetTexels, &header.into_iter().chain(texels).collect::<Vec<_>>());
        // `add` scales every GLfixed, but glTexParameterx takes an enum as it is.
        let scale = if self.repertoire.target.has(Entry::TexParameterx) { FIXED_ONE } else { 1.0 };
        for filter in [TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER] {
            self.add(SetFilter, &[TEXTURE_2D.into(), filter.into(), f64::from(NEAREST) / scale]);
        }
    }

    /// As many changes as make a small serial number wrap, or one fewer.
    fn change_many_times(&mut self) {
        let mode = self.random.pick(&[MODELVIEW, MODELVIEW, PROJECTION]);
        let count = self.random.pick(&[255, 256, 256, 256, 1024]);
        self.add(SelectMode, &[mode]);
        (1..count).for_each(|_| self.operate(None, Identity, &[]));
        self.change_gently(mode, Translate);
    }

    /// Fills the modelview stack, and sees which matrix is in use after each pop.
    pub(super) fn use_at_each_depth(&mut self) {
        self.add(SetViewport, &[0, 0, SIDE, SIDE]);
        self.change_gently(PROJECTION, Identity);
        self.add(SelectMode, &[MODELVIEW]);
        let capacity = self.repertoire.target.at_least(Limit::ModelviewDepth).min(DEEPEST);
        let room = capacity.saturating_sub(self.machine.depth(Stack::Modelview));
        for _ in 0..room {
            self.change_gently(MODELVIEW, Load);
            self.operate(None, Push, &[]);
        }
        for _ in 0..room {
            self.operate(None, Pop, &[]);
            self.observe();
        }
    }

    pub(super) fn change_gently(&mut self, mode: u32, op: MatrixOp) {
        let name = self.names_stack().then_some(mode);
        if name.is_none() && self.machine.mode() != mode {
            self.add(SelectMode, &[mode]);
        }
        let operands = self.random.gentle_operands(op);
        self.operate(name, op, &operands);
    }

    pub(super) fn add_vector(&mut self, command: Command, names: &[u32], vector: [f64; 4]) {
        let values: Vec<f64> = names.iter().map(|&name| name.into()).chain(vector).collect();
        self.add(command, &values);
    }

    /// Sets up one way for a matrix to show in a vertex. Gives what it has enabled.
    fn prepare(&mut self, unit: u32) -> Vec<u32> {
        let (vector, normal) = (self.random.point(), self.random.point());
        let coordinate = self.random.below(3);
        let switches = match self.random.below(7) {
            0 => {
                let plane = self.clip_plane();
                self.add_vector(SetClipPlane, &[plane], vector.map(|part| part - 0.4));
                vec![plane]
            }
            1 => {
                self.add(SetNormal, &normal);
                self.add_vector(SetLight, &[LIGHT0, POSITION], [vector[0], vector[1], 1.0, 0.0]);
                vec![LIGHTING, LIGHT0, self.random.pick(&[NORMALIZE, RESCALE_NORMAL, LIGHT0])]
            }
            // Each kind of generation would be one more shader to compile.
            2 | 3 if !self.weights.draws => {
                let mode = self.random.pick(&[NORMAL_MAP, EYE_LINEAR, OBJECT_LINEAR]);
                self.add(SetNormal, &normal);
                self.add(SetTexGenMode, &[S + coordinate, TEXTURE_GEN_MODE, mode]);
                self.add_vector(SetTexGenPlane, &[S + coordinate, EYE_PLANE], vector);
                let other = self.random.pick(&[NORMALIZE, RESCALE_NORMAL, TEXTURE_GEN_Q]);
                vec![TEXTURE_GEN_S + coordinate, other]
            }
            2 | 3 => {
                self.set_texels();
                self.add_vector(SetUnitTexCoord, &[TEXTURE0 + unit], vector);
                if self.random.one_in(2) {
                    return self.enable(vec![TEXTURE_2D]);
                }
                self.add(SetTexGenMode, &[S, TEXTURE_GEN_MODE, OBJECT_LINEAR]);
                self.add_vector(SetTexGenPlane, &[S, OBJECT_PLANE], normal);
                vec![TEXTURE_2D, TEXTURE_GEN_S]
            }
            4 => {
                self.add(SetDepthRange, &[vector[0].abs(), normal[0].abs()]);
                self.add(SetTexCoord, &vector);
                vec![]
            }
            _ => {
                self.add_vector(SetUnitTexCoord, &[TEXTURE0 + unit], vector);
                vec![]
            }
        };
        self.enable(switches)
    }

    pub(super) fn enable(&mut self, switches: Vec<u32>) -> Vec<u32> {
        switches.iter().for_each(|&name| self.add(Switch { on: true }, &[name]));
        switches
    }

    fn clip_plane(&mut self) -> u32 {
        CLIP_PLANE0
            + self.random.below(self.repertoire.target.at_least(Limit::ClipPlanes).clamp(1, 6))
    }

    /// A point to send. Now and then a matrix is loaded that magnifies any error in it.
    fn point_to_send(&mut self) -> [f64; 4] {
        let point = self.random.point();
        if self.random.one_in(8) {
            let matrix = self.random.cancelling(point);
            self.change_gently(MODELVIEW, Identity);
            let mode = self.random.pick(&[MODELVIEW, PROJECTION]);
            self.add(SelectMode, &[mode]);
            self.operate(None, Load, &matrix);
        }
        point
    }

    /// Sends something through the matrices and reads it back, with nothing drawn.
    pub(super) fn observe(&mut self) {
        let kinds = if self.repertoire.has(RasterPos) { 7 } else { 2 };
        let (set, get, names) = match self.random.below(kinds) {
            0 => (SetClipPlane, GetPlane, vec![self.clip_plane()]),
            1 => {
                let light = LIGHT0 + 1 + self.random.below(7);
                (SetLight, GetLight, vec![light, self.random.pick(&[POSITION, SPOT_DIRECTION])])
            }
            2 => {
                let kind = self.random.pick(&[EYE_PLANE, EYE_PLANE, OBJECT_PLANE]);
                (SetTexGenPlane, GetTexGen, vec![S + self.random.below(4), kind])
            }
            _ => return self.raster(),
        };
        let vector = self.random.vector();
        self.add_vector(set, &names, vector);
        self.change_modelview_meanwhile();
        self.add(get, &names);
    }

    /// Now and then, does what must not change a value that is already stored.
    fn change_modelview_meanwhile(&mut self) {
        match self.random.below(8) {
            0 => self.change_gently(MODELVIEW, Translate),
            1 => {
                let mask = self.attrib_mask();
                self.add(SaveAttribs, &[mask]);
                self.change_gently(MODELVIEW, Rotate);
                self.add_bare(RestoreAttribs);
            }
            _ => {}
        }
    }

    fn raster(&mut self) {
        let command = if self.random.one_in(12) { WindowPos } else { RasterPos };
        let point = self.point_to_send();
        self.add(command, &point);
        self.change_modelview_meanwhile();
        let other = self.random.pick(&[
            CURRENT_RASTER_POSITION_VALID,
            CURRENT_RASTER_TEXTURE_COORDS,
            CURRENT_RASTER_TEXTURE_COORDS,
            CURRENT_RASTER_COLOR,
            CURRENT_RASTER_DISTANCE,
        ]);
        self.add(Get, &[CURRENT_RASTER_POSITION]);
        self.add(Get, &[other]);
    }

    fn send_point(&mut self) {
        let point = self.point_to_send();
        self.send(point);
    }

    pub(super) fn send(&mut self, point: [f64; 4]) {
        if self.repertoire.has(Vertex) && self.random.one_in(2) {
            self.add(BeginPrimitive, &[POINTS]);
            self.add(Vertex, &point);
            self.add_bare(EndPrimitive);
        } else {
            self.add(EnableArray, &[VERTEX_ARRAY]);
            let size =
                if self.repertoire.takes_any_array() { self.random.pick(&[2, 3, 4, 4]) } else { 4 };
            self.add_call(vertex_array(self.repertoire.target, size, &point[..size as usize]));
            self.add(Draw, &[POINTS, 0, 1]);
        }
    }

    /// Two points with a change between them, which a target that batches may apply to both.
    fn send_points(&mut self) {
        self.send_point();
        if self.random.one_in(2) {
            let op = self.random.pick(&PRODUCTS);
            self.change_gently(MODELVIEW, op);
            self.send_point();
        }
    }

    fn feed_back(&mut self) {
        self.add(SetFeedbackBuffer, &[FEEDBACK_CAPACITY as u32, FEEDBACK_4D_COLOR_TEXTURE]);
        self.add(SetRenderMode, &[FEEDBACK]);
        self.send_points();
        self.add(SetRenderMode, &[RENDER]);
    }

    fn draw(&mut self) {
        self.draw_by(Self::send_points);
    }

    pub(super) fn draw_by(&mut self, send: impl FnOnce(&mut Self)) {
        self.add(SetClearColor, &[0, 0, 0, 1]);
        self.add(ClearFrame, &[COLOR_BUFFER_BIT]);
        send(self);
        self.add(ReadFrame, &[0, 0, SIDE, SIDE, RGBA, UNSIGNED_BYTE]);
    }
}
