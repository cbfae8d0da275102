//! The built-in implementation as a [`Context`].

use std::array::from_fn;
use std::mem::replace;
use std::panic::resume_unwind;
use std::sync::OnceLock;

use orthodox_builtin::{Config, Gl, Params, Selection, project, unproject};
use orthodox_cases::{
    Call, Claims, Command, Entry, FIXED_ONE, Feature, GluOp, LONE_CONTEXT, MatrixOp, Scalar, enums,
};

use crate::{Context, Output};

/// A context of the built-in implementation.
#[derive(Clone, Debug)]
pub struct Builtin {
    gl: Gl,
    current: usize,
    /// Which of the two that share holds their objects.
    holder: usize,
    /// The contexts that have been used, and are not current.
    others: Vec<(usize, Gl)>,
    is_on_other_thread: bool,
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
        let (current, holder, others, is_on_other_thread, claims) = Default::default();
        Builtin { gl: Gl::new(config), current, holder, others, is_on_other_thread, claims }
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
        // ES 1.1 keeps all of ES 1.0's functions.
        let feature = if entry.feature() == Feature::Es10 { Feature::Es } else { entry.feature() };
        self.claims.get_or_init(read).as_ref().is_some_and(|claims| claims.offer(feature))
    }

    fn string(&mut self, name: u32) -> Option<String> {
        self.gl.config().string(name)
    }

    fn make_current(&mut self, index: usize) -> bool {
        if index == self.current {
            return true;
        }
        let next = match self.others.iter().position(|other| other.0 == index) {
            Some(at) => self.others.swap_remove(at).1,
            None => Gl::new(*self.gl.config()),
        };
        self.others.push((replace(&mut self.current, index), replace(&mut self.gl, next)));
        let holder = self.others.iter_mut().find(|other| other.0 == self.holder);
        if let Some((_, holder)) = holder.filter(|_| index != LONE_CONTEXT) {
            self.gl.swap_objects(holder);
            self.holder = index;
        }
        true
    }

    fn change_thread(&mut self) -> bool {
        self.is_on_other_thread = true;
        true
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        let mut work = || make(&mut self.gl, call, out);
        match self.is_on_other_thread {
            true => std::thread::scope(|scope| scope.spawn(work).join())
                .unwrap_or_else(|panic| resume_unwind(panic)),
            false => work(),
        }
    }
}

#[deny(clippy::wildcard_enum_match_arm)]
fn make(gl: &mut Gl, call: &Call, out: &mut Output) -> u32 {
    use Command::*;
    let bytes = |first: usize| from_fn(|i| call.word(first + i) as u8);
    let text =
        |first: usize| call.values()[first..].iter().map(|&byte| char::from(byte as u8)).collect();
    let numbers = |values: &[f64]| Vec::from_iter(values.iter().map(|&value| value as f32));
    let word = |index| call.word(index);
    let int = |index: usize| call.values()[index] as i32;
    match call.command() {
        Matrix(op) => change(gl.matrix(), op, call, 0),
        NamedMatrix(op) => change(gl.matrix_ext(word(0)), op, call, 1),
        SelectMode => gl.matrix_mode(word(0)),
        SelectUnit => gl.active_texture(word(0)),
        SelectClientUnit => gl.client_active_texture(word(0)),

        ReadError => return gl.get_error(),
        Get => gl.get(word(0), params(call, out)),
        GetIndexed => gl.get_indexed(word(0), word(1), params(call, out)),
        QueryMatrix => {
            let (mantissas, exponents) = out.int_pair();
            return gl.query_matrix(mantissas, exponents);
        }
        GetPlane => gl.get_clip_plane(word(0), params(call, out)),
        GetLight => gl.get_light(word(0), word(1), params(call, out)),
        GetTexGen => gl.get_tex_gen(word(0), word(1), params(call, out)),
        ReadFrame => gl.read_pixels(from_fn(int), word(4), word(5), out.bytes()),

        BeginPrimitive => gl.begin(word(0)),
        EndPrimitive => gl.end(),
        OpenList => gl.new_list(word(0), word(1)),
        CloseList => gl.end_list(),
        RunList => gl.call_list(word(0)),
        ReserveLists => return gl.gen_lists(int(0)),
        ForgetLists => gl.delete_lists(word(0), int(1)),
        SaveAttribs => gl.push_attrib(word(0)),
        RestoreAttribs => gl.pop_attrib(),
        Wait => gl.finish(),

        Switch { on } => gl.set_enabled(word(0), on),
        SetViewport => gl.viewport(from_fn(int)),
        SetDepthRange => gl.depth_range(floats(call, 0)),
        SetNormal => gl.normal(floats(call, 0)),
        SetTexCoord => gl.multi_tex_coord(enums::TEXTURE0, floats(call, 0)),
        SetUnitTexCoord => gl.multi_tex_coord(word(0), floats(call, 1)),
        SetClipPlane => gl.clip_plane(word(0), floats(call, 1)),
        SetLight => gl.light(word(0), word(1), floats(call, 2)),
        SetTexGenMode => gl.tex_gen_i(word(0), word(1), word(2)),
        SetTexGenPlane => gl.tex_gen(word(0), word(1), floats(call, 2)),
        SetTexels => gl.tex_image_2d(word(0), ints(call, 1), word(6), word(7), bytes(8)),
        SetFilter => gl.tex_parameter(word(0), word(1), word(2)),
        SetClearColor => gl.clear_color(floats(call, 0)),
        SetFeedbackBuffer => gl.feedback_buffer(int(0), word(1)),
        SetRenderMode => return gl.render_mode(word(0), out.floats()).cast_unsigned(),
        EnableArray => gl.enable_client_state(word(0)),
        SetVertexArray => {
            let one = if word(1) == enums::FIXED { FIXED_ONE } else { 1.0 };
            let data: Vec<_> =
                call.values()[3..].iter().map(|value| (value / one) as f32).collect();
            gl.vertex_pointer(int(0), word(1), int(2), &data);
        }

        Vertex => gl.vertex(position(call)),
        RasterPos => gl.raster_pos(position(call)),
        WindowPos => gl.window_pos(floats(call, 0)),
        Draw => gl.draw_arrays(word(0), int(1), int(2)),
        ClearFrame => gl.clear(word(0)),

        Rect => gl.rect(floats(call, 0)),
        DrawIndexed => gl.draw_elements(word(0), int(1), &numbers(&call.values()[3..])),
        UseBuffer => gl.bind_buffer(word(0), word(1)),
        FillBuffer => gl.buffer_data(word(0), &numbers(&call.values()[2..call.values().len() - 1])),
        RunLists => gl.call_lists(int(0), word(1), call.values()[2..].into()),
        SetListBase => gl.list_base(word(0)),
        SetFog => gl.fog(word(0), call.values()[1] as f32),
        SetLightNumber => gl.light_number(word(0), word(1), call.values()[2] as f32),
        SetPointSize => gl.point_size(call.values()[0] as f32),
        SetPointAttenuation => gl.point_parameter(word(0), floats(call, 1)),

        SetSelectBuffer => gl.select_buffer(int(0)),
        ClearNames => gl.init_names(),
        AddName => gl.push_name(word(0)),
        ReplaceName => gl.load_name(word(0)),
        DropName => gl.pop_name(),

        DrawBitmap => gl.bitmap(ints(call, 0), floats(call, 2), bytes(6)),
        DrawImage => gl.draw_pixels(ints(call, 0), [word(2), word(3)], bytes(4)),
        CopyImage => gl.copy_pixels(ints(call, 0), word(4)),
        Blit => gl.blit_framebuffer(ints(call, 0), ints(call, 4), word(8)),
        DrawTexture => gl.draw_tex([0, 1, 3, 4].map(int)),
        SetSomeTexels => gl.tex_sub_image_2d(word(0), ints(call, 2), bytes(8)),
        CopyTexels => gl.copy_tex_image_2d(word(0), ints(call, 3)),
        CopySomeTexels => gl.copy_tex_sub_image_2d(word(0), [2, 3, 6, 7].map(int), ints(call, 4)),
        MakeMipmaps => gl.generate_mipmap(word(0)),
        SetCrop => gl.tex_parameter_vector(word(0), word(1), ints(call, 2)),

        NewShader => return gl.create_shader(word(0)),
        NewProgram => return gl.create_program(),
        SetSource => gl.shader_source(word(0), text(2)),
        CompileSource => gl.compile_shader(word(0)),
        Attach => gl.attach_shader(word(0), word(1)),
        Link => gl.link_program(word(0)),
        UseShaders => gl.use_program(word(0)),
        GetShader | GetProgram => gl.get_build_status(word(0), word(1), params(call, out)),
        UseAssembly => gl.bind_program(word(0), word(1)),
        SetAssembly => gl.program_string(word(0), word(1), text(3)),

        // The replay asks for that by `Context::change_thread`.
        ChangeThread => {}

        Glu(GluOp::Perspective) => gl.matrix().perspective(call.reals(0)),
        Glu(GluOp::LookAt) => gl.matrix().look_at(call.reals(0), call.reals(3), call.reals(6)),
        Glu(GluOp::PickMatrix) => gl.matrix().pick(call.reals(0), call.reals(4)),
        Glu(_) => {
            let [left, right, bottom, top] = call.reals(0);
            gl.matrix().ortho([left, right, bottom, top, -1.0, 1.0]);
        }
        Project | Unproject => {
            let function = if call.entry() == Entry::GluProject { project } else { unproject };
            let point =
                function(floats(call, 0), floats(call, 3), floats(call, 19), floats(call, 35));
            point.iter().for_each(|it| out.doubles()[..3].copy_from_slice(&it.map(f64::from)));
            return point.is_some().into();
        }
    }
    0
}

fn ints<const N: usize>(call: &Call, first: usize) -> [i32; N] {
    from_fn(|at| call.values()[first + at] as i32)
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

/// Two to four coordinates; z is 0 and w is 1 unless they are given.
fn position(call: &Call) -> [f32; 4] {
    from_fn(|i| call.values().get(i).map_or(f32::from(i == 3), |&value| value as f32))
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

#[cfg(test)]
mod tests {
    use orthodox_builtin::{Api, Extensions, Limits};
    use orthodox_cases::Limit;
    use rstest::rstest;

    use super::*;
    use crate::replay::{Op, Replayer, Reply};

    const PLAIN: Config =
        Config { version: (1, 1), extensions: Extensions::empty(), ..Builtin::DESKTOP };
    const LEAST: Config = Config { limits: Limits::LEAST, ..Builtin::DESKTOP };
    const EVERYTHING: Config = Config { extensions: Extensions::all(), ..Builtin::DESKTOP };
    const ES_1_0: Config = Config { version: (1, 0), ..Builtin::GLES1 };
    const LITE: Config = Config { api: Api::EsLite, ..Builtin::GLES1 };

    /// The cells that each answering call wrote.
    fn replay(context: &mut Builtin, calls: impl IntoIterator<Item = Call>) -> Vec<Vec<u64>> {
        let ops = calls.into_iter().map(Op::Call);
        let mut answers = Vec::new();
        let keep = |reply| {
            if let Reply::Call(observation) = reply {
                answers.push(observation.cells);
            }
        };
        Replayer::new().replay(context, (&[], Vec::from_iter(ops).iter()), |_, _| {}, keep);
        answers
    }

    #[rstest]
    #[case(Entry::Rotated, [true, true, false, false])]
    #[case(Entry::ActiveTexture, [true, false, true, true])]
    #[case(Entry::MatrixPushEXT, [true, false, false, false])]
    #[case(Entry::FrustumfOES, [true, false, true, false])]
    #[case(Entry::RotatexOES, [false, false, true, true])]
    fn entry_points_follow_the_configuration(#[case] entry: Entry, #[case] offered: [bool; 4]) {
        let configs = [Builtin::DESKTOP, PLAIN, Builtin::GLES1, LITE];
        assert_eq!(configs.map(|config| Builtin::new(config).has(entry)), offered);
    }

    #[rstest]
    fn exactly_the_claimed_limits_are_answered_and_each_is_lawful(
        #[values(Builtin::DESKTOP, Builtin::GLES1, ES_1_0, PLAIN, LEAST, Config { version: (1, 4), ..LEAST })]
        config: Config,
    ) {
        let [version, extensions] = [enums::VERSION, enums::EXTENSIONS].map(|n| config.string(n));
        let claims = Claims::parse(&version.unwrap(), &extensions.unwrap()).unwrap();
        let queries = Limit::ALL.iter().map(|limit| Call::new(Entry::GetIntegerv, &[limit.name()]));
        for (limit, cells) in Limit::ALL.iter().zip(replay(&mut Builtin::new(config), queries)) {
            assert_eq!(!cells.is_empty(), claims.offer(limit.feature()), "{limit:?}");
            assert!(cells.iter().all(|&cell| limit.permitted(&claims).contains(&(cell as i32))));
        }
    }

    #[test]
    fn all_forms_of_a_matrix_command_agree() {
        let mut results = std::collections::HashMap::new();
        for &entry in Entry::ALL {
            let Some(op) = entry.command().matrix_op() else { continue };
            let mut numbers = (2..).map(f64::from);
            let values = entry.value_types().map(|scalar| match scalar {
                Scalar::Enum => enums::MODELVIEW.into(),
                Scalar::Fixed => numbers.next().unwrap() * FIXED_ONE,
                _ => numbers.next().unwrap(),
            });
            let state = || {
                [enums::MODELVIEW_MATRIX, enums::MODELVIEW_STACK_DEPTH]
                    .map(|name| Call::new(Entry::GetFloatv, &[name]))
            };
            let start = [Call::bare(Entry::PushMatrix), Call::new(Entry::Scalef, &[3, 5, 7])];
            let call = Call::new(entry, &values.collect::<Vec<_>>());
            let calls = start.into_iter().chain(state()).chain([call]).chain(state());
            let answers = replay(&mut Builtin::new(EVERYTHING), calls);
            assert_ne!(answers[..2], answers[2..], "{entry}");
            assert_eq!(&answers, results.entry(op).or_insert(answers.clone()), "{entry}");
        }
    }

    #[rstest]
    fn hostile_calls_never_panic_and_a_clone_answers_alike(
        #[values(EVERYTHING, Builtin::GLES1, PLAIN)] config: Config,
    ) {
        let names: Vec<f64> = enums::all().map(|(_, value)| value.into()).collect();
        let numbers = [0., 0., 1., 1., 4., -1., 0.5, 1e-40, 1e300, -1e300, f64::NAN];
        let mut random = fastrand::Rng::with_seed(1);
        let fresh = Builtin::new(config);
        let entries: Vec<_> = Entry::ALL.iter().filter(|&&entry| fresh.has(entry)).collect();
        let mut any_call = || {
            let entry = *entries[random.usize(..entries.len())];
            let values = entry.value_types().map(|scalar| {
                let pool = if scalar == Scalar::Enum { &names[..] } else { &numbers };
                pool[random.usize(..pool.len())]
            });
            Call::new(entry, &values.collect::<Vec<_>>())
        };
        for _ in 0..100 {
            let calls: Vec<_> = std::iter::repeat_with(&mut any_call).take(500).collect();
            let mut context = fresh.clone();
            replay(&mut context, calls.clone());
            assert_eq!(replay(&mut context.clone(), calls.clone()), replay(&mut context, calls));
        }
    }
}
