//! Shaders and ARB programs that show one built-in matrix in the color of a point.

use orthodox_cases::Command::*;
use orthodox_cases::MatrixOp::{Load, Rotate};
use orthodox_cases::enums::*;
use orthodox_cases::{Call, Entry, Feature, Limit, ObjectName};

use super::program::Writer;
use super::trigger::Trigger;

/// A matrix's name, and the modes of the stacks that it is made from.
type Shown = (String, Vec<u32>);

impl Writer<'_> {
    pub(super) fn shade(&mut self) {
        let has_programs = self.repertoire.target.offers(Feature::VertexPrograms)
            && self.repertoire.has(SetAssembly);
        let is_glsl =
            self.repertoire.has(NewProgram) && (!has_programs || self.random.below(5) < 3);
        let (matrix, modes) = self.matrix_to_show(is_glsl);
        if self.avoided.contains(&Trigger::of_shader(&matrix)) {
            return;
        }
        let switches = match is_glsl {
            true => self.build_shader(&matrix),
            false => has_programs.then(|| self.build_program(&matrix)),
        };
        let Some([bind, unbind]) = switches else { return };
        self.draw_by(|writer| {
            writer.add_call(bind.clone());
            writer.around_a_change(&modes, Self::dot);
            writer.add_call(unbind.clone());
            if writer.random.one_in(3) {
                writer.change_gently(modes[0], Rotate);
                writer.add_call(bind);
                writer.dot();
                writer.add_call(unbind);
            }
        });
    }

    fn matrix_to_show(&mut self, is_glsl: bool) -> Shown {
        let target = self.repertoire.target;
        let (choice, form) = (self.random.below(6), self.random.index(4));
        let glsl = ["", "Inverse", "Transpose", "InverseTranspose"][form];
        let arb = ["", ".inverse", ".transpose", ".invtrans"][form];
        let name = |stem: &str, binding: &str, index: String| match is_glsl {
            true => format!("gl_{stem}Matrix{glsl}{index}"),
            false => format!("state.matrix.{binding}{index}{arb}"),
        };
        match choice {
            0 => (name("ModelView", "modelview", String::new()), vec![MODELVIEW]),
            1 => (name("Projection", "projection", String::new()), vec![PROJECTION]),
            2 | 3 => {
                (name("ModelViewProjection", "mvp", String::new()), vec![MODELVIEW, PROJECTION])
            }
            4 => {
                let unit = self.random.below(target.coordinate_sets().min(8));
                self.add(SelectUnit, &[TEXTURE0 + unit]);
                self.change_gently(TEXTURE, Load);
                (name("Texture", "texture", format!("[{unit}]")), vec![TEXTURE])
            }
            _ if is_glsl => {
                (self.random.pick(&["gl_NormalMatrix", "gl_NormalScale"]).into(), vec![MODELVIEW])
            }
            _ => {
                let index = self.random.below(target.at_least(Limit::ProgramMatrices).min(8));
                self.change_gently(MATRIX0 + index, Load);
                (name("", "program", format!("[{index}]")), vec![MATRIX0 + index])
            }
        }
    }

    /// Gives the calls that put it into use and out of it.
    fn build_shader(&mut self, matrix: &str) -> Option<[Call; 2]> {
        self.names = self.names.checked_add(2)?;
        let [shader, program] = [self.names - 1, self.names].map(ObjectName::new);
        let part = if matrix.starts_with("gl_Normal") { ".xyz" } else { "" };
        let color = format!(
            "vec4(fract(dot(vec4(0.67, 0.29, -0.53, 0.41){part}, {matrix} * vec4(0.31, -0.47, 0.83, 0.59){part}) + 0.5))"
        );
        let position = self.random.pick(&["gl_Vertex", "gl_Vertex", "ftransform()"]);
        let (kind, text) = match self.random.one_in(3) {
            true => (FRAGMENT_SHADER, format!("void main() {{ gl_FragColor = {color}; }}")),
            false => (
                VERTEX_SHADER,
                format!("void main() {{ gl_Position = {position}; gl_FrontColor = {color}; }}"),
            ),
        };
        let of = |entry, name| Call::new(entry, &[0]).with_name_at(0, name);
        let source: Vec<u8> = [0, 1].into_iter().chain(text.bytes()).collect();
        let calls = [
            Call::new(Entry::CreateShader, &[kind]).with_result_name(shader)?,
            Call::new(Entry::ShaderSource, &source).with_name_at(0, shader)?,
            of(Entry::CompileShader, shader)?,
            Call::new(Entry::GetShaderiv, &[0, COMPILE_STATUS]).with_name_at(0, shader)?,
            Call::bare(Entry::CreateProgram).with_result_name(program)?,
            Call::new(Entry::AttachShader, &[0, 0])
                .with_name_at(0, program)?
                .with_name_at(1, shader)?,
            of(Entry::LinkProgram, program)?,
            Call::new(Entry::GetProgramiv, &[0, LINK_STATUS]).with_name_at(0, program)?,
        ];
        let switches = [of(Entry::UseProgram, program)?, Call::new(Entry::UseProgram, &[0])];
        calls
            .iter()
            .chain(&switches)
            .all(|call| self.repertoire.target.has(call.entry()))
            .then_some(())?;
        calls.into_iter().for_each(|call| self.add_call(call));
        Some(switches)
    }

    fn build_program(&mut self, matrix: &str) -> [Call; 2] {
        let rows = match self.random.one_in(3) {
            true => format!("{matrix}.row[2..3], {matrix}.row[0..1]"),
            false => matrix.into(),
        };
        let (option, position) = match self.random.one_in(3) {
            true => ("OPTION ARB_position_invariant;", ""),
            false => ("", "MOV result.position, vertex.position;"),
        };
        let text = format!(
            "!!ARBvp1.0 {option} PARAM m[4] = {{{rows}}}; ATTRIB a = vertex.position; TEMP t; \
             DP4 t.x, m[0], a; DP4 t.y, m[1], a; DP4 t.z, m[2], a; DP4 t.w, m[3], a; \
             DP4 t.x, t, a.yzwx; ADD t.x, t.x, 0.5; FRC result.color, t.x; {position} END"
        );
        let header = [VERTEX_PROGRAM, PROGRAM_FORMAT_ASCII, text.len() as u32];
        self.add(UseAssembly, &[VERTEX_PROGRAM, 1]);
        self.add(
            SetAssembly,
            &Vec::from_iter(header.into_iter().chain(text.bytes().map(u32::from))),
        );
        [Entry::Enable, Entry::Disable].map(|entry| Call::new(entry, &[VERTEX_PROGRAM]))
    }
}
