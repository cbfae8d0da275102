//! Shader and program objects, and running those that are chosen. Stage 0 is vertices, 1 fragments.

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

use crate::context::{Error, Result, require};
use crate::frame::WHITE;
use crate::glsl::{self, Value, Variables};
use crate::matrix::Vector;
use crate::vertex::Vertex;
use crate::{Extensions, Gl, Params, assembly, enums};

/// A shader, or a program of them.
#[derive(Clone, Debug, Default)]
struct Object {
    /// `None` for a program.
    stage: Option<usize>,
    source: String,
    attached: Vec<u32>,
    /// The texts that it was compiled or linked from, if that went well.
    built: Option<[Option<String>; 2]>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Objects {
    /// Each one's name is one more than its index.
    glsl: Vec<Object>,
    assemblies: [BTreeMap<u32, String>; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Programs {
    pub(crate) objects: Objects,
    in_use: u32,
    bound: [u32; 2],
}

impl Objects {
    fn find(&mut self, name: u32, is_program: bool) -> Result<&mut Object> {
        let object =
            self.glsl.get_mut((name as usize).wrapping_sub(1)).ok_or(Error::InvalidValue)?;
        require(object.stage.is_none() == is_program, Error::InvalidOperation).map(|()| object)
    }

    fn add(&mut self, stage: Option<usize>) -> u32 {
        self.glsl.push(Object { stage, ..Object::default() });
        self.glsl.len() as u32
    }
}

impl Gl {
    /// `glCreateShader`
    pub fn create_shader(&mut self, kind: u32) -> u32 {
        self.immediately(|gl| {
            let stage =
                [enums::VERTEX_SHADER, enums::FRAGMENT_SHADER].iter().position(|&it| it == kind);
            Ok(gl.programs.objects.add(Some(stage.ok_or(Error::InvalidEnum)?)))
        })
    }

    /// `glCreateProgram`
    pub fn create_program(&mut self) -> u32 {
        self.immediately(|gl| Ok(gl.programs.objects.add(None)))
    }

    /// `glShaderSource`
    pub fn shader_source(&mut self, name: u32, text: String) {
        self.immediately(|gl| gl.programs.objects.find(name, false).map(|it| it.source = text));
    }

    /// `glCompileShader`
    pub fn compile_shader(&mut self, name: u32) {
        self.immediately(|gl| {
            let Object { stage, source, .. } = gl.programs.objects.find(name, false)?.clone();
            let runs = gl.run_glsl(stage.unwrap_or(0), &source, &gl.attributes(WHITE)).is_some();
            let texts = [0, 1].map(|at| (Some(at) == stage).then(|| source.clone()));
            gl.programs.objects.find(name, false).map(|it| it.built = runs.then_some(texts))
        });
    }

    /// `glAttachShader`
    pub fn attach_shader(&mut self, program: u32, shader: u32) {
        self.immediately(|gl| {
            gl.programs.objects.find(shader, false)?;
            gl.programs.objects.find(program, true).map(|it| it.attached.push(shader))
        });
    }

    /// `glLinkProgram`, for at most one shader of each kind
    pub fn link_program(&mut self, name: u32) {
        self.immediately(|gl| {
            let objects = &mut gl.programs.objects;
            let mut built = Some([None, None]);
            for shader in objects.find(name, true)?.attached.clone() {
                let parts = built.zip(objects.find(shader, false)?.built.clone());
                built = parts.map(|([a, b], [vertex, fragment])| [vertex.or(a), fragment.or(b)]);
            }
            objects.find(name, true).map(|it| it.built = built)
        });
    }

    /// `glGetShaderiv` of `GL_COMPILE_STATUS`, and `glGetProgramiv` of `GL_LINK_STATUS`
    pub fn get_build_status(&mut self, object: u32, name: u32, params: Params) {
        self.immediately(|gl| {
            require(
                matches!(name, enums::COMPILE_STATUS | enums::LINK_STATUS),
                Error::InvalidEnum,
            )?;
            gl.programs
                .objects
                .find(object, name == enums::LINK_STATUS)
                .map(|it| params.flag(it.built.is_some()))
        });
    }

    pub(crate) fn choose_program(&mut self, name: u32) -> Result {
        require(
            name == 0 || self.programs.objects.find(name, true)?.built.is_some(),
            Error::InvalidOperation,
        )?;
        self.programs.in_use = name;
        Ok(())
    }

    pub(crate) fn assembly_stage(&self, target: u32) -> Result<usize> {
        match target {
            enums::VERTEX_PROGRAM if self.config.desktop_with(Extensions::ARB_VERTEX_PROGRAM) => {
                Ok(0)
            }
            enums::FRAGMENT_PROGRAM
                if self.config.desktop_with(Extensions::ARB_FRAGMENT_PROGRAM) =>
            {
                Ok(1)
            }
            _ => Err(Error::InvalidEnum),
        }
    }

    pub(crate) fn choose_assembly(&mut self, target: u32, name: u32) -> Result {
        self.assembly_stage(target).map(|stage| self.programs.bound[stage] = name)
    }

    pub(crate) fn load_assembly(&mut self, target: u32, format: u32, text: String) -> Result {
        let stage = self.assembly_stage(target)?;
        require(format == enums::PROGRAM_FORMAT_ASCII, Error::InvalidEnum)?;
        assembly::run(stage, &text, self, &self.attributes(WHITE))
            .ok_or(Error::InvalidOperation)?;
        self.programs.objects.assemblies[stage].insert(self.programs.bound[stage], text);
        Ok(())
    }

    pub(crate) fn check_programs(&self) -> Result {
        let is_missing =
            |stage: usize| self.attribs.assembly_is_on[stage] && self.assembly(stage).is_none();
        require(!is_missing(0) && !is_missing(1), Error::InvalidOperation)
    }

    fn assembly(&self, stage: usize) -> Option<&String> {
        let text = self.programs.objects.assemblies[stage].get(&self.programs.bound[stage]);
        text.filter(|_| self.attribs.assembly_is_on[stage])
    }

    /// The current values, as a vertex that has not been transformed.
    fn attributes(&self, object: Vector) -> Vertex {
        let tex_coords = self.attribs.current.tex_coords.clone();
        Vertex { eye: [0.0; 4], clip: object, color: WHITE, tex_coords, varyings: Variables::new() }
    }

    fn run_glsl(&self, stage: usize, text: &str, input: &Vertex) -> Option<Vertex> {
        let mut variables = input.varyings.clone();
        let mut give = |name: &str, numbers: &[f32]| {
            drop(variables.insert(name.into(), Value::vector(numbers)))
        };
        let color = ["gl_FrontColor", "gl_FragColor"][stage];
        [color, "gl_Color"].into_iter().for_each(|name| give(name, &input.color));
        if stage == 0 {
            ["gl_Vertex", "gl_Position"].into_iter().for_each(|name| give(name, &input.clip));
            give("gl_ClipVertex", &input.eye);
            give("gl_Normal", &self.attribs.current.normal);
        }
        for (unit, coords) in input.tex_coords.iter().enumerate() {
            give(&format!("gl_TexCoord[{unit}]"), coords);
            if stage == 0 {
                give(&format!("gl_MultiTexCoord{unit}"), coords);
            }
        }
        let mut varyings = glsl::run(text, self, variables)?;
        let vector = |name: &str| {
            varyings.get(name).and_then(|it| it.numbers.first_chunk().copied()).unwrap_or_default()
        };
        let tex_coords = (0..input.tex_coords.len())
            .map(|unit| vector(&format!("gl_TexCoord[{unit}]")))
            .collect();
        let [eye, clip, color] = ["gl_ClipVertex", "gl_Position", color].map(vector);
        varyings.retain(|name, _| !name.starts_with("gl_"));
        Some(Vertex { eye, clip, color, tex_coords, varyings })
    }

    /// `None` where fixed function has the stage.
    fn shade(&self, stage: usize, input: impl Fn() -> Vertex) -> Option<Vertex> {
        let program =
            self.programs.objects.glsl.get((self.programs.in_use as usize).wrapping_sub(1));
        let output = match program.and_then(|it| it.built.as_ref()?[stage].as_ref()) {
            Some(text) => self.run_glsl(stage, text, &input()),
            None => assembly::run(stage, self.assembly(stage)?, self, &input()),
        };
        output.map(|it| Vertex { color: it.color.map(|part| part.clamp(0.0, 1.0)), ..it })
    }

    pub(crate) fn shade_vertex(&self, object: Vector) -> Option<Vertex> {
        self.shade(0, || self.attributes(object))
    }

    pub(crate) fn shade_fragment(&self, vertex: &Vertex) -> Option<Vector> {
        self.shade(1, || vertex.clone()).map(|it| it.color)
    }
}
