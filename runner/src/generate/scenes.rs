//! Scenes: lines and polygons, and all that works in eye space, drawn before and after a change.

use orthodox_cases::Command::*;
use orthodox_cases::MatrixOp::{Identity, Pop, Push, Translate};
use orthodox_cases::enums::*;
use orthodox_cases::{FEEDBACK_CAPACITY, Feature};

use super::program::Writer;
use super::sequences::{LISTS, PRODUCTS};

impl Writer<'_> {
    pub(super) fn scene(&mut self) {
        if !self.repertoire.takes_any_array() {
            return;
        }
        self.set_stage(0);
        match self.random.below(8) {
            0 | 1 => {
                self.draw_by(|writer| writer.around_a_change(&[MODELVIEW, PROJECTION], Self::shape))
            }
            2 => self.in_eye_space(),
            3 if self.repertoire.has(SetSelectBuffer) && self.random.one_in(2) => self.select(),
            3 | 4 => self.move_pixels(),
            _ if self.repertoire.has(NewProgram) || self.repertoire.has(SetAssembly) => {
                self.shade()
            }
            5 => self.in_eye_space(),
            _ => {
                self.draw_by(|writer| writer.around_a_change(&[MODELVIEW, PROJECTION], Self::shape))
            }
        }
    }

    /// Sends something, changes a matrix, sends, and may pop and send again, with no query between.
    pub(super) fn around_a_change(&mut self, modes: &[u32], send: fn(&mut Self)) {
        let (mode, is_pushed) = (self.random.pick(modes), self.random.one_in(2));
        self.add(SelectMode, &[mode]);
        if is_pushed {
            self.change_gently(mode, Push);
        }
        send(self);
        let op = self.random.pick(&[&[Translate, Translate][..], &PRODUCTS].concat());
        self.change_gently(mode, op);
        send(self);
        if is_pushed {
            self.change_gently(mode, Pop);
            send(self);
        }
    }

    /// A flat, convex shape of four corners, as any kind of primitive and sent in any way.
    fn shape(&mut self) {
        let is_desktop = self.repertoire.target.offers(Feature::Desktop);
        let kind = LINES + self.random.below(if is_desktop { 9 } else { 6 });
        let ([x, y, z, _], reach) =
            (self.random.point().map(|it| it / 2.0), self.random.between(0.2, 0.6));
        let mut corners = [[-1.0, -1.0], [1.0, -0.8], [0.9, 1.0], [-0.7, 0.9]]
            .map(|[a, b]| [x + a * reach, y + b * reach, z]);
        if matches!(kind, TRIANGLE_STRIP | QUAD_STRIP) {
            corners.swap(2, 3);
        }
        let is_listed = is_desktop && !self.machine.in_list() && self.random.one_in(4);
        if is_listed {
            self.add(OpenList, &[LISTS, COMPILE]);
            self.change_gently(self.machine.mode(), Translate);
        }
        match self.random.below(if is_desktop { 6 } else { 3 }) {
            way @ 0..3 => self.send_arrays(kind, corners.as_flattened(), way),
            3 => self.add(Rect, &[x - reach, y - reach, x + reach, y + reach]),
            _ => {
                self.add(BeginPrimitive, &[kind]);
                corners.iter().for_each(|&[x, y, z]| self.add(Vertex, &[x, y, z, 1.0]));
                self.add_bare(EndPrimitive);
            }
        }
        if is_listed {
            self.add_bare(CloseList);
            self.add(RunList, &[LISTS]);
            self.add(ForgetLists, &[LISTS, 1]);
        }
    }

    /// Way 0 is plain arrays, 1 is by indices, and 2 is from a buffer.
    fn send_arrays(&mut self, kind: u32, vertices: &[f64], way: u32) {
        let is_buffered = way == 2 && self.repertoire.has(FillBuffer);
        self.add(EnableArray, &[VERTEX_ARRAY]);
        if is_buffered {
            self.add(UseBuffer, &[ARRAY_BUFFER, 1]);
            let size = [ARRAY_BUFFER.into(), 4.0 * vertices.len() as f64];
            self.add(FillBuffer, &[&size, vertices, &[STATIC_DRAW.into()]].concat());
        }
        self.add(
            SetVertexArray,
            &[&[3.0, FLOAT.into(), 0.0][..], if is_buffered { &[] } else { vertices }].concat(),
        );
        match way {
            1 => self.add(DrawIndexed, &[kind, 4, UNSIGNED_SHORT, 0, 1, 2, 3]),
            _ => self.add(Draw, &[kind, 0, 4]),
        }
        if is_buffered {
            self.add(UseBuffer, &[ARRAY_BUFFER, 0]);
        }
    }

    pub(super) fn dot(&mut self) {
        let [x, y, z, w] = self.random.point();
        self.send([x / w, y / w, z / w, 1.0]);
    }

    /// Near the axis, the two distances that fog may go by agree.
    fn dot_on_axis(&mut self) {
        let z = self.random.between(-0.7, 0.7);
        self.send([0.02, 0.02, z, 1.0]);
    }

    fn in_eye_space(&mut self) {
        let vector = self.random.point();
        let choice = self.random.below(if self.repertoire.has(SetTexGenMode) { 4 } else { 3 });
        let switches = match choice {
            0 => {
                let mode = self.random.pick(&[LINEAR, EXP, EXP2]);
                self.add(SetFog, &[FOG_MODE, mode]);
                self.change_gently(MODELVIEW, Identity);
                vec![FOG]
            }
            1 => {
                self.add(SetPointSize, &[6]);
                self.add(SetPointAttenuation, &[POINT_DISTANCE_ATTENUATION.into(), 0.6, 0.5, 12.0]);
                vec![]
            }
            2 => {
                let cutoff = self.random.between(20.0, 80.0);
                self.add(SetNormal, &[0, 0, 1]);
                self.add_vector(SetLight, &[LIGHT0, POSITION], [vector[0], vector[1], 1.5, 1.0]);
                self.add_vector(SetLight, &[LIGHT0, SPOT_DIRECTION], [0.1, 0.0, -1.0, 0.0]);
                self.add(SetLightNumber, &[LIGHT0.into(), SPOT_CUTOFF.into(), cutoff]);
                self.add(SetLightNumber, &[LIGHT0, SPOT_EXPONENT, 4]);
                vec![LIGHTING, LIGHT0]
            }
            _ => {
                let mode = self.random.pick(&[SPHERE_MAP, SPHERE_MAP, REFLECTION_MAP]);
                self.set_texels();
                [S, T]
                    .into_iter()
                    .for_each(|it| self.add(SetTexGenMode, &[it, TEXTURE_GEN_MODE, mode]));
                self.add(SetNormal, &vector);
                vec![TEXTURE_2D, TEXTURE_GEN_S, TEXTURE_GEN_T, NORMALIZE]
            }
        };
        let switches = self.enable(switches);
        let send = if choice == 0 { Self::dot_on_axis } else { Self::dot };
        self.draw_by(|writer| writer.around_a_change(&[MODELVIEW], send));
        switches.into_iter().for_each(|name| self.add(Switch { on: false }, &[name]));
        match choice {
            1 => {
                self.add(SetPointSize, &[1]);
                self.add(SetPointAttenuation, &[POINT_DISTANCE_ATTENUATION, 1, 0, 0]);
            }
            2 => self.add(SetLightNumber, &[LIGHT0, SPOT_CUTOFF, 180]),
            _ => {}
        }
    }

    fn select(&mut self) {
        self.add(SetSelectBuffer, &[FEEDBACK_CAPACITY as u32]);
        self.add(SetRenderMode, &[SELECT]);
        self.add_bare(ClearNames);
        self.add(AddName, &[1]);
        self.around_a_change(&[MODELVIEW, PROJECTION], |writer| {
            let name = writer.random.below(99);
            writer.add(ReplaceName, &[name]);
            writer.shape();
        });
        self.add_bare(DropName);
        self.add(SetRenderMode, &[RENDER]);
    }
}
