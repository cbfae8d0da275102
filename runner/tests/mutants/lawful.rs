//! Implementations that differ from the built-in one only as the specification allows.

use orthodox::{Call, Context, Entry, Output, enums::*};
use orthodox_builtin::{Extensions, Limits};
use orthodox_cases::{Command, FIXED_ONE, MatrixOp, Scalar, Stack};
use orthodox_reports::{CaseResult, Results, Status};
use rstest::rstest;

use crate::broken::primitives::{begins_polygon, waits};
use crate::broken::shaders::reads;
use crate::fuzzing::assert_spared;
use crate::rig::arithmetic::{Arithmetic, DOUBLES, FLOATS, Sum, product, with_bits};
use crate::rig::{DESKTOP, ES, LITE, Turn, Variant, describe, is_long};
use crate::{es_1_0, frames, limits};

/// A quick check takes every so manyth case, starting elsewhere for each variant.
const STRIDE: usize = 7;
/// The full check takes every so manyth of the long cases, in the same way.
const LONG_STRIDE: usize = 3;

/// Each row is a test: `name => the implementation`.
macro_rules! lawful {
    ($($name:ident => $variant:expr;)*) => {
        pub(crate) const ALL: &[(&str, Variant)] = &[$((stringify!($name), $variant)),*];

        $(#[test]
        fn $name() {
            check_quickly(ALL.iter().position(|(name, _)| *name == stringify!($name)).unwrap());
        })*
    };
}

lawful! {
    unchanged => DESKTOP;
    doubles => DESKTOP.runs(|c| DOUBLES.compute(c));
    floats_throughout => ES.runs(|c| FLOATS.compute(c));
    backward_sums => DESKTOP.runs(|c| Arithmetic { sum: Sum::Backward, ..FLOATS }.compute(c));
    pairwise_sums => DESKTOP.runs(|c| Arithmetic { sum: Sum::Pairwise, ..FLOATS }.compute(c));
    fused_sums => DESKTOP.runs(|c| Arithmetic { sum: Sum::Fused, ..FLOATS }.compute(c));
    eighteen_bits => DESKTOP.runs(|c| Arithmetic::rounding(|x| with_bits(18, x)).compute(c));
    full_error_upwards =>
        DESKTOP.runs(|c| Arithmetic { round: |x| x * (1.0 + FULL_ERROR), ..FLOATS }.compute(c));
    full_error_either_way => DESKTOP.runs(|c| Arithmetic { round: erratic, ..FLOATS }.compute(c));
    quaternions =>
        DESKTOP.runs(|c| Arithmetic { rotation: Arithmetic::quaternion, ..FLOATS }.compute(c));
    rough_sines => ROUGH_SINES;
    flushed_denormals => DESKTOP.runs(|c| Arithmetic::rounding(flushed).compute(c));
    batched_products => DESKTOP.runs(batched);
    common_lite_in_fixed_point => LITE.runs(|c| FIXED.compute(c));
    desktop_with_fixed_point => DESKTOP.extended(Extensions::OES_FIXED_POINT);

    least_limits => DESKTOP.limited(Limits::LEAST);
    least_es_limits => ES.limited(Limits { modelview_depth: 16, clip_planes: 1, ..Limits::LEAST });
    deep_stacks => DESKTOP.limited(depths(300));
    bottomless_stacks => BOTTOMLESS;
    gl_1_0 => Variant::plain(1, 0);
    gl_1_1 => Variant::plain(1, 1);
    gl_1_2_with_arb_extensions => Variant::plain(1, 2)
        .extended(Extensions::ARB_MULTITEXTURE.union(Extensions::ARB_TRANSPOSE_MATRIX));
    gl_1_3 => Variant::plain(1, 3);

    flags_drained_newest_first => DESKTOP.runs(flag_for_each_code);
    each_flag_reported_twice => ES.runs(two_flags);
    errors_while_compiling => DESKTOP.records(checks_planes_early);
    gl_1_0_takes_equal_planes =>
        Variant::plain(1, 0).runs(|c| c.op(MatrixOp::Ortho)?.on_error(|_, _| ()));
    short_axes_are_ignored => DESKTOP.runs(|c| {
        c.op(MatrixOp::Rotate)?.with_numbers(|[_, x, y, z]| x.hypot(y).hypot(z) < 1e-20)?.ignore()
    });
    planes_are_narrowed_first => DESKTOP.runs(|c| {
        let c = c.when(|c| matches!(c.matrix_op(), Some(MatrixOp::Frustum | MatrixOp::Ortho)))?;
        c.edit(|planes| planes.iter_mut().for_each(|plane| *plane = *plane as f32 as f64))
    });
    rescale_normal_normalizes => DESKTOP.runs(normalizes_to_rescale);
    raster_distance_is_eye_z => DESKTOP.runs(distance_along_z);
    integer_ties_go_to_even => DESKTOP.runs(|c| {
        let top = c.entry(Entry::GetIntegerv)?.query(MODELVIEW_MATRIX)?.top(Stack::Modelview);
        c.out.ints()[..16].copy_from_slice(&top.map(|value| value.round_ties_even() as i32));
        Some(())
    });
    texture_mode_needs_a_stack => DESKTOP.runs(|c| {
        let c = c.command(Command::SelectMode)?.when(|c| c.call.word(0) == TEXTURE)?;
        c.when(|c| c.driver.unit >= Limits::DEFAULT.coordinate_sets)?.raise(INVALID_OPERATION)
    });
    common_lite_that_wraps => LITE.runs(|c| WRAPPING.compute(c));

    multisampled_frame => DESKTOP.runs(frames::multisampled);
    multisampled_es_frame => ES.runs(frames::multisampled);
    texels_of_four_bits => DESKTOP.runs(frames::four_bit_texels);
    dithered_frame_of_8_bits => DESKTOP.runs(|c| frames::dithered(c, [3, 3, 2]));
    dithered_frame_of_12_bits => ES.runs(|c| frames::dithered(c, [4, 4, 4]));
    dithered_frame_of_16_bits => ES.runs(|c| frames::dithered(c, [5, 6, 5]));
    polygons_wait_until_they_are_needed => DESKTOP.runs(|c| waits(c, begins_polygon, |_| false));
    points_have_one_pixel_at_most =>
        ES.runs(|c| c.entry(Entry::PointSize)?.edit(|v| v[0] = v[0].min(1.0)));
    window_coordinates_on_a_grid => DESKTOP.runs(frames::snapped_raster_position);
    linear_fog_from_a_table => ES.runs(frames::coarse_linear_fog);

    least_of_every_limit => limits::LEAST_OF_ALL;
    few_fragment_uniforms => limits::LIKE_I915;
    uniform_arrays_are_kept_whole => limits::WHOLE_ARRAYS;
    es_1_0_bare => es_1_0::BARE;
    es_1_0_common_lite => es_1_0::BARE_LITE;
    es_1_0_like_libagl => es_1_0::LIKE_LIBAGL;
    nv_vertex_program => Variant::plain(1, 3).claiming("GL_NV_vertex_program").runs(|c| {
        answers(c, &[CURRENT_MATRIX, CURRENT_MATRIX_STACK_DEPTH, MAX_PROGRAM_MATRICES, MAX_PROGRAM_MATRIX_STACK_DEPTH])
    });
    nv_path_rendering => Variant::plain(1, 2).claiming("GL_NV_path_rendering")
        .runs(|c| answers(c, &[TRANSPOSE_MODELVIEW_MATRIX, TRANSPOSE_PROJECTION_MATRIX]));
    arb_vertex_blend => DESKTOP.claiming("GL_ARB_vertex_blend").runs(|c| answers(c, &[MODELVIEW]));
    ext_vertex_weighting => DESKTOP.claiming("GL_EXT_vertex_weighting").runs(|c| answers(c, &[MODELVIEW]));
    queries_stop_at_nan => DESKTOP.runs(stops_at_nan);
}

/// Leaves room for the rounding to a float that follows.
const FULL_ERROR: f64 = 0.99e-5;

const BOTTOMLESS: Variant = DESKTOP.limited(depths(i32::MAX as u32));

const ROUGH_SINES: Variant = DESKTOP.runs(|c| {
    let sin_cos = |degrees| {
        let (sin, cos) = (DOUBLES.sin_cos)(degrees);
        (sin * (1.0 - 0.99 / 2048.0), cos * (1.0 - 0.99 / 2048.0))
    };
    Arithmetic { sin_cos, ..FLOATS }.compute(c)
});

const FIXED: Arithmetic = Arithmetic {
    wide_operands: true,
    ..Arithmetic::rounding(|value| f64::from((value * FIXED_ONE).floor() as i32) / FIXED_ONE)
};

/// Also works out each operand in 16.16, where a sum or a product that is too large wraps round.
const WRAPPING: Arithmetic = Arithmetic {
    wide_operands: false,
    ..Arithmetic::rounding(|value| f64::from((value * FIXED_ONE).floor() as i64 as i32) / FIXED_ONE)
};

const fn depths(depth: u32) -> Limits {
    Limits {
        modelview_depth: depth,
        projection_depth: depth,
        texture_depth: depth,
        color_depth: depth,
        program_depth: depth,
        ..Limits::DEFAULT
    }
}

/// Errs up or down, and always the same way for one value (`inv.repeat`).
fn erratic(value: f64) -> f64 {
    let is_up = value.to_bits().count_ones().is_multiple_of(2);
    value * if is_up { 1.0 + FULL_ERROR } else { 1.0 - FULL_ERROR }
}

fn flushed(value: f64) -> f64 {
    if (value as f32).is_subnormal() { 0.0 } else { value as f32 as f64 }
}

/// Multiplies a run of operands together, and the top by their product only when it is needed.
fn batched(c: &mut Turn) -> Option<()> {
    let joins = |c: &mut Turn| matches!(c.call.command(), Command::Matrix(_)) && c.multiplies();
    if let Some(c) = c.when(joins).and_then(Turn::any_op) {
        let (batch, m) = (c.driver.memory.matrix, FLOATS.operand(c));
        let errors = c.driver.errors.len();
        c.yields(|top, _| top);
        if c.driver.errors.len() == errors {
            c.driver.memory.matrix =
                Some(batch.map_or(m, |batch| product(batch, m).map(FLOATS.store)));
        }
        return Some(());
    }
    let batch = c.driver.memory.matrix.take()?;
    c.run(&Call::new(Entry::MultMatrixf, &batch));
    None
}

fn flag_for_each_code(c: &mut Turn) -> Option<()> {
    let code = c.entry(Entry::GetError)?.when(|c| !c.driver.in_primitive)?.driver.errors.pop()?;
    c.driver.errors.retain(|&other| other != code);
    c.result = code;
    Some(())
}

/// As when two pipelines each meet the error.
fn two_flags(c: &mut Turn) -> Option<()> {
    c.result = *c.entry(Entry::GetError)?.driver.errors.first()?;
    c.driver.memory.count += 1;
    c.driver.memory.count.is_multiple_of(2).then(|| c.driver.errors.clear());
    Some(())
}

fn checks_planes_early(c: &mut Turn) -> Option<()> {
    // In a primitive the rig cannot read the built-in flag, and would put this error before an earlier one.
    let c = c.when(|c| {
        !c.driver.in_primitive && matches!(c.call.entry(), Entry::Frustum | Entry::Ortho)
    })?;
    c.with_numbers(|[l, r, b, t, n, f]| l == r || b == t || n == f)?.raise(INVALID_VALUE);
    None
}

/// Turns NORMALIZE on round each raster position while RESCALE_NORMAL is on.
fn normalizes_to_rescale(c: &mut Turn) -> Option<()> {
    let c = c.command(Command::RasterPos)?.when(|c| !c.driver.in_primitive)?;
    c.when(|c| c.get(RESCALE_NORMAL) != 0.0 && c.get(NORMALIZE) == 0.0)?;
    c.make(Entry::Enable, &[NORMALIZE]);
    c.pass();
    c.make(Entry::Disable, &[NORMALIZE])
}

/// Approximates the distance as long as the last command to set it was glRasterPos.
fn distance_along_z(c: &mut Turn) -> Option<()> {
    match c.when(|c| !c.driver.in_primitive)?.call.command() {
        Command::RasterPos => {
            let mut point = [0.0; 16];
            point[3] = 1.0;
            point[..c.call.values().len()].copy_from_slice(c.call.values());
            c.driver.memory.matrix = Some(product(c.top(Stack::Modelview), point));
        }
        Command::WindowPos | Command::RestoreAttribs => c.driver.memory.matrix = None,
        _ => {
            let c = c.entry(Entry::GetFloatv)?.query(CURRENT_RASTER_DISTANCE)?;
            c.out.floats()[0] = c.driver.memory.matrix?[2].abs() as f32;
            return Some(());
        }
    }
    None
}

/// Takes these names as queries of an extension's own state.
fn answers(c: &mut Turn, names: &[u32]) -> Option<()> {
    let name = *names.iter().find(|&&name| c.query(name).is_some())?;
    frames::reports(c, name, 8)
}

/// Copies the modelview matrix up to its first NaN, as Mesa 7's glGetDoublev does.
fn stops_at_nan(c: &mut Turn) -> Option<()> {
    let (query, mut out) =
        (Call::new(Entry::GetFloatv, &[MODELVIEW_MATRIX]), Output::new(Scalar::Float, 16));
    c.query(MODELVIEW_MATRIX)?.driver.gl.call(&query, &mut out);
    let top: Vec<f64> = out.floats()[..16].iter().map(|&value| value.into()).collect();
    let first_nan = top.iter().position(|value| value.is_nan())?;
    c.write(&top[..first_nan], FIXED_ONE);
    Some(())
}

fn passes(results: &Results) -> usize {
    results.cases.iter().filter(|case| case.status == Status::Pass).count()
}

fn check_quickly(row: usize) {
    let (_, variant) = ALL[row];
    let results = variant.results(|at, case| at % STRIDE == row % STRIDE && !is_long(case));
    assert!(results.faults().is_empty() && passes(&results) > 0, "{}", describe(&results));
    assert_spared(variant, 6_000);
}

#[test]
#[ignore = "takes a while"]
fn the_whole_suite_fails_none() {
    let mut failed = Vec::new();
    for (row, &(name, variant)) in ALL.iter().enumerate() {
        let results =
            variant.results(|at, case| !is_long(case) || at % LONG_STRIDE == row % LONG_STRIDE);
        println!("{name}: {}, {} pass{}", results.verdict(), passes(&results), describe(&results));
        failed.extend(results.fails().then_some(name));
    }
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn rough_sines_get_a_warning() {
    let results = ROUGH_SINES.results(|_, case| case.id.starts_with("rotate."));
    assert!(results.faults().is_empty(), "{}", describe(&results));
    assert!(results.warnings().iter().any(|warning| warning.rule == "rotate.accuracy"));
}

#[test]
fn stacks_too_deep_to_fill_get_skips() {
    let overflow = orthodox_cases::Rule::StackOverflow;
    let results = BOTTOMLESS.results(|_, case| case.rules.contains(&overflow));
    assert!(results.faults().is_empty(), "{}", describe(&results));
    assert!(results.cases.iter().any(|case| case.skip.as_ref().is_some_and(|skip| skip.gap)));
}

/// The query ends a batch, and the list does not hold it, so the replay rounds otherwise.
#[test]
fn a_list_does_not_owe_the_rounding_of_a_query_made_while_it_was_open() {
    let cases = "
cases:
  - name: query_in_list
    steps:
      - glNewList(1, GL_COMPILE_AND_EXECUTE)
      - glLoadIdentity()
      - glTranslatef(0, -3, 0)
      - glGetFloatv(GL_MODELVIEW_MATRIX)
      - glMultMatrixf({1,0,0,0, 0,-1,0,-0.4, 0,0,1,0, 0,0,0,1})
      - glEndList()
      - glCallList(1)";
    let suite = orthodox::Suite::parse("lazy.yaml".as_ref(), cases);
    let results = DESKTOP.runs(batched).run_suite(&suite);
    assert_eq!(passes(&results), 1, "{}", describe(&results));
}

/// No fault is not enough: what the specification leaves free must not make a verdict incomplete.
#[rstest]
#[case("batched_products", &["rotate.chain", "count.products", "count.queued", "sequence.raster_01"])]
#[case("gl_1_0", DRAWING)]
#[case("linear_fog_from_a_table", &["eye."])]
#[case("nv_vertex_program", INVALID_NAMES)]
#[case("nv_path_rendering", INVALID_NAMES)]
#[case("arb_vertex_blend", INVALID_NAMES)]
#[case("ext_vertex_weighting", INVALID_NAMES)]
#[case("queries_stop_at_nan", &["open.nonfinite"])]
#[case("common_lite_in_fixed_point", DRAWING)]
#[case("multisampled_frame", DRAWING)]
#[case("multisampled_es_frame", DRAWING)]
#[case("texels_of_four_bits", DRAWING)]
#[case("dithered_frame_of_8_bits", DRAWING)]
#[case("dithered_frame_of_12_bits", DRAWING)]
#[case("dithered_frame_of_16_bits", DRAWING)]
fn its_freedom_costs_it_no_case(#[case] name: &str, #[case] prefixes: &[&str]) {
    let results = named(name).results(|_, case| prefixes.iter().any(|it| case.id.starts_with(it)));
    let is_clean = |case: &&CaseResult| {
        case.findings.is_empty() && case.skip.as_ref().is_none_or(|skip| !skip.gap)
    };
    let unclean: Vec<_> = results.cases.iter().filter(|case| !is_clean(case)).take(3).collect();
    assert!(unclean.is_empty() && passes(&results) > 0, "{unclean:#?}");
}

const INVALID_NAMES: &[&str] = &["get.absent.", "get.invalid_name.", "mode.absent."];
const DRAWING: &[&str] = &["apply.", "use.", "fixed.", "query.", "every.", "magnified."];

pub(crate) fn named(name: &str) -> Variant {
    ALL.iter().find(|(other, _)| *other == name).expect(name).1
}

/// 32768 is the first difference that 16.16 cannot hold.
#[test]
fn a_span_that_just_overflows_fixed_point_is_open() {
    let cases = "cases: [{name: span, steps: ['glOrthox(-1.0, 1.0, -1.0, 1.0, -1.0, 32767.0)']}]";
    let suite = orthodox::Suite::parse("wide.yaml".as_ref(), cases);
    let results = named("common_lite_that_wraps").run_suite(&suite);
    assert_eq!(passes(&results), 1, "{}", describe(&results));
}

fn run_steps(variant: Variant, steps: &str) -> Results {
    let steps: String = steps.lines().map(|step| format!("    - '{}'\n", step.trim())).collect();
    let cases = format!("cases:\n  - name: own\n    steps:\n{steps}");
    variant.run_suite(&orthodox::Suite::parse("own.yaml".as_ref(), &cases))
}

#[rstest]
#[case::from_the_matrix(DESKTOP)]
#[case::from_the_normal(DESKTOP.runs(|c| {
    reads(c, &[("gl_NormalScale", "(1.0 / length(gl_NormalMatrix * gl_Normal))")])
}))]
fn either_rescale_factor_may_be_the_normal_scale(#[case] variant: Variant) {
    let steps = r#"glViewport(0, 0, 32, 32)
        name1 = glCreateShader(GL_VERTEX_SHADER)
        glShaderSource(name1, 1, "void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(gl_NormalScale); }")
        glCompileShader(name1); name2 = glCreateProgram(); glAttachShader(name2, name1)
        glLinkProgram(name2); glUseProgram(name2); glEnable(GL_RESCALE_NORMAL)
        glScalef(0.25, 1, 0.75); glNormal3f(1, 0, 0); glClear(GL_COLOR_BUFFER_BIT)
        glBegin(GL_POINTS); glVertex2f(0.1, 0.1); glEnd()
        glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)"#;
    let results = run_steps(variant, steps);
    assert_eq!(passes(&results), 1, "{}", describe(&results));
}

#[test]
fn a_blit_runs_at_once_while_a_list_is_open() {
    let steps =
        "glViewport(0, 0, 32, 32); glClear(GL_COLOR_BUFFER_BIT); glRectf(-0.9, -0.9, -0.3, -0.3)
        glNewList(1, GL_COMPILE)
        glBlitFramebuffer(4, 4, 8, 8, 20, 2, 24, 6, GL_COLOR_BUFFER_BIT, GL_NEAREST)
        glEndList()
        glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)";
    let right = DESKTOP.extended(Extensions::ARB_FRAMEBUFFER_OBJECT);
    assert_eq!(passes(&run_steps(right, steps)), 1);
    assert!(run_steps(right.runs(|c| c.entry(Entry::BlitFramebuffer)?.ignore()), steps).fails());
}

/// A name that no extension of the target has is still an error.
#[test]
fn an_extension_excuses_only_its_own_names() {
    let variant = named("nv_vertex_program").runs(|c| answers(c, &[TRANSPOSE_CURRENT_MATRIX]));
    assert!(variant.results(|_, case| case.id == "get.absent.program_matrices").fails());
}
