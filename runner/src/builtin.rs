//! The built-in implementation as a [`Context`].

use std::array::from_fn;
use std::sync::OnceLock;

use orthodox_builtin::{Config, Gl, Params, Selection};
use orthodox_cases::{Call, Claims, Command, Entry, MatrixOp, Scalar, enums};

use crate::{Context, Output};

/// A context of the built-in implementation.
#[derive(Clone, Debug)]
pub struct Builtin {
    gl: Gl,
    /// Read on first use, since most contexts are never asked what they have.
    claims: OnceLock<Option<Claims>>,
}

impl Builtin {
    /// The configuration of [`Builtin::desktop`], to start a variant from.
    pub const DESKTOP: Config = Config::DESKTOP;
    /// The configuration of [`Builtin::gles1`], to start a variant from.
    pub const GLES1: Config = Config::GLES1;

    /// A fresh context with this API, version, extensions and limits.
    pub fn new(config: Config) -> Builtin {
        Builtin { gl: Gl::new(config), claims: OnceLock::new() }
    }

    /// A fresh desktop GL context.
    pub fn desktop() -> Builtin {
        Builtin::new(Builtin::DESKTOP)
    }

    /// A fresh OpenGL ES 1.1 context.
    pub fn gles1() -> Builtin {
        Builtin::new(Builtin::GLES1)
    }
}

impl Context for Builtin {
    fn has(&self, entry: Entry) -> bool {
        let string = |name| self.gl.config().string(name);
        let read = || Claims::parse(&string(enums::VERSION)?, &string(enums::EXTENSIONS)?);
        self.claims.get_or_init(read).as_ref().is_some_and(|claims| claims.offer(entry.feature()))
    }

    fn string(&mut self, name: u32) -> Option<String> {
        self.gl.config().string(name)
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        let gl = &mut self.gl;
        let word = |index| call.word(index);
        let int = |index: usize| call.values()[index] as i32;
        match call.command() {
            Command::Matrix(op) => change(gl.matrix(), op, call, 0),
            Command::NamedMatrix(op) => change(gl.matrix_ext(word(0)), op, call, 1),
            Command::SelectMode => gl.matrix_mode(word(0)),
            Command::SelectUnit => gl.active_texture(word(0)),
            Command::SelectClientUnit => gl.client_active_texture(word(0)),

            Command::ReadError => return gl.get_error(),
            Command::Get => gl.get(word(0), params(call, out)),
            Command::GetIndexed => gl.get_indexed(word(0), word(1), params(call, out)),
            Command::QueryMatrix => {
                let (mantissas, exponents) = out.int_pair();
                return gl.query_matrix(mantissas, exponents);
            }
            Command::GetPlane => gl.get_clip_plane(word(0), params(call, out)),
            Command::GetLight => gl.get_light(word(0), word(1), params(call, out)),
            Command::GetTexGen => gl.get_tex_gen(word(0), word(1), params(call, out)),
            Command::ReadFrame => gl.read_pixels(from_fn(int), word(4), word(5), out.bytes()),

            Command::BeginPrimitive => gl.begin(word(0)),
            Command::EndPrimitive => gl.end(),
            Command::OpenList => gl.new_list(word(0), word(1)),
            Command::CloseList => gl.end_list(),
            Command::RunList => gl.call_list(word(0)),
            Command::ReserveLists => return gl.gen_lists(int(0)),
            Command::ForgetLists => gl.delete_lists(word(0), int(1)),
            Command::SaveAttribs => gl.push_attrib(word(0)),
            Command::RestoreAttribs => gl.pop_attrib(),
            Command::Wait => gl.finish(),

            Command::Switch { on } => gl.set_enabled(word(0), on),
            Command::SetViewport => gl.viewport(from_fn(int)),
            Command::SetDepthRange => gl.depth_range(floats(call, 0)),
            Command::SetNormal => gl.normal(floats(call, 0)),
            Command::SetTexCoord => gl.multi_tex_coord(enums::TEXTURE0, floats(call, 0)),
            Command::SetUnitTexCoord => gl.multi_tex_coord(word(0), floats(call, 1)),
            Command::SetClipPlane => gl.clip_plane(word(0), floats(call, 1)),
            Command::SetLight => gl.light(word(0), word(1), floats(call, 2)),
            Command::SetTexGenMode => gl.tex_gen_i(word(0), word(1), word(2)),
            Command::SetTexGenPlane => gl.tex_gen(word(0), word(1), floats(call, 2)),
            Command::SetTexels => {
                let texels = from_fn(|i| word(8 + i) as u8);
                gl.tex_image_2d(word(0), from_fn(|i| int(1 + i)), word(6), word(7), texels);
            }
            Command::SetFilter => gl.tex_parameter(word(0), word(1), word(2)),
            Command::SetClearColor => gl.clear_color(floats(call, 0)),
            Command::SetFeedbackBuffer => gl.feedback_buffer(int(0), word(1)),
            Command::SetRenderMode => return gl.render_mode(word(0), out.floats()).cast_unsigned(),
            Command::EnableArray => gl.enable_client_state(word(0)),
            Command::SetVertexArray => {
                gl.vertex_pointer(int(0), word(1), int(2), &floats::<4>(call, 3));
            }

            Command::Vertex => gl.vertex(position(call)),
            Command::RasterPos => gl.raster_pos(position(call)),
            Command::WindowPos => gl.window_pos(floats(call, 0)),
            Command::Draw => gl.draw_arrays(word(0), int(1), int(2)),
            Command::ClearFrame => gl.clear(word(0)),
            _ => unreachable!("the built-in implementation does not know {}", call.entry()),
        }
        0
    }
}

/// Runs a matrix command whose numbers start at `first`.
fn change(stack: Selection, op: MatrixOp, call: &Call, first: usize) {
    match op {
        MatrixOp::Identity => stack.load_identity(),
        MatrixOp::Load => stack.load(floats(call, first)),
        MatrixOp::LoadTranspose => stack.load_transpose(floats(call, first)),
        MatrixOp::Mult => stack.mult(floats(call, first)),
        MatrixOp::MultTranspose => stack.mult_transpose(floats(call, first)),
        MatrixOp::Rotate => {
            let [degrees, axis @ ..] = call.reals::<4>(first);
            stack.rotate(degrees, axis);
        }
        MatrixOp::Translate => stack.translate(floats(call, first)),
        MatrixOp::Scale => stack.scale(floats(call, first)),
        MatrixOp::Frustum => stack.frustum(call.reals(first)),
        MatrixOp::Ortho => stack.ortho(call.reals(first)),
        MatrixOp::Push => stack.push(),
        MatrixOp::Pop => stack.pop(),
    }
}

fn floats<const N: usize>(call: &Call, first: usize) -> [f32; N] {
    call.reals(first).map(|value| value as f32)
}

/// Three or four coordinates; w is 1 unless it is given.
fn position(call: &Call) -> [f32; 4] {
    from_fn(|i| call.values().get(i).map_or(1.0, |&value| value as f32))
}

fn params<'a>(query: &Call, out: &'a mut Output) -> Params<'a> {
    match query.entry().output() {
        Some(Scalar::Boolean) => Params::Boolean(out.bytes()),
        Some(Scalar::Fixed) => Params::Fixed(out.ints()),
        Some(Scalar::Float) => Params::Float(out.floats()),
        Some(Scalar::Double) => Params::Double(out.doubles()),
        _ => Params::Integer(out.ints()),
    }
}
