//! The matrix commands, their stacks and their errors.

use orthodox_builtin::enums::*;
use orthodox_builtin::{Config, Gl, Limits};
use rstest::rstest;

use crate::{COUNTING, IDENTITY, assert_close, desktop, get, modelview, written};

#[test]
fn commands_multiply_on_the_right() {
    let mut gl = desktop();
    gl.matrix().load(COUNTING);
    gl.matrix().translate([1., 2., 3.]);
    gl.matrix().scale([2., 0., -1.]);
    let expected = [2., 4., 6., 8., 0., 0., 0., 0., -9., -10., -11., -12., 51., 58., 65., 72.];
    assert_eq!(modelview(&mut gl), expected);
}

#[test]
fn transposed_commands_read_rows() {
    let mut gl = desktop();
    gl.matrix().load_transpose(COUNTING);
    assert_eq!(get(&mut gl, TRANSPOSE_MODELVIEW_MATRIX), COUNTING);
    gl.matrix().mult_transpose(COUNTING);
    assert_eq!(modelview(&mut gl)[..4], [90., 202., 314., 426.]);
}

#[rstest]
fn a_third_of_a_turn_about_the_diagonal_cycles_the_axes(
    #[values(120., -240., 120. + 360. * 2e12)] degrees: f64,
    #[values(1., 1e-300, 1e300)] length: f64,
) {
    let mut gl = desktop();
    gl.matrix().rotate(degrees, [length; 3]);
    let expected = [0., 1., 0., 0., 0., 0., 1., 0., 1., 0., 0., 0., 0., 0., 0., 1.];
    assert_close(&modelview(&mut gl), &expected);
}

#[rstest]
#[case(30., [0.75_f32.sqrt(), 0.5])]
#[case(90., [0., 1.])]
#[case(210., [-(0.75_f32.sqrt()), -0.5])]
#[case(300., [0.5, -(0.75_f32.sqrt())])]
fn rotation_is_right_handed_in_each_quadrant(#[case] degrees: f64, #[case] x_axis: [f32; 2]) {
    let mut gl = desktop();
    gl.matrix().rotate(degrees, [0., 0., 5.]);
    assert_close(&modelview(&mut gl)[..2], &x_axis);
}

#[test]
fn a_zero_axis_changes_nothing() {
    let mut gl = desktop();
    gl.matrix().rotate(40., [0.; 3]);
    assert_eq!((modelview(&mut gl), gl.get_error()), (IDENTITY.into(), NO_ERROR));
}

#[test]
fn projections_follow_their_formulas() {
    let mut gl = desktop();
    gl.matrix().frustum([1., 3., 1., 5., 2., 6.]);
    let frustum = [2., 0., 0., 0., 0., 1., 0., 0., 2., 1.5, -2., -1., 0., 0., -6., 0.];
    assert_eq!(modelview(&mut gl), frustum);
    gl.matrix().load_identity();
    gl.matrix().ortho([1., 3., 1., 5., -2., 6.]);
    let ortho = [1., 0., 0., 0., 0., 0.5, 0., 0., 0., 0., -0.25, 0., -2., -1.5, -0.5, 1.];
    assert_eq!(modelview(&mut gl), ortho);
}

#[test]
fn planes_that_are_equal_only_as_floats_give_a_finite_matrix() {
    let mut gl = desktop();
    gl.matrix().ortho([1., 1. + 0.5_f64.powi(40), -1., 1., -1., 1.]);
    assert_eq!(modelview(&mut gl)[0], 2_f32.powi(41));
}

#[rstest]
#[case(|gl: &mut Gl| gl.matrix().frustum([0., 1., 0., 1., 0., 1.]), INVALID_VALUE)]
#[case(|gl: &mut Gl| gl.matrix().frustum([0., 1., 0., 1., 1., -1.]), INVALID_VALUE)]
#[case(|gl: &mut Gl| gl.matrix().frustum([0., 1., 0., 1., 2., 2.]), INVALID_VALUE)]
#[case(|gl: &mut Gl| gl.matrix().ortho([1., 1., 0., 1., 0., 1.]), INVALID_VALUE)]
#[case(|gl: &mut Gl| gl.matrix().ortho([0., 1., 1., 1., 0., 1.]), INVALID_VALUE)]
#[case(|gl: &mut Gl| gl.matrix().pop(), STACK_UNDERFLOW)]
#[case(|gl: &mut Gl| gl.matrix_mode(TEXTURE0), INVALID_ENUM)]
#[case(|gl: &mut Gl| gl.matrix_mode(MATRIX0 + 8), INVALID_ENUM)]
#[case(|gl: &mut Gl| gl.active_texture(TEXTURE0 + 8), INVALID_ENUM)]
#[case(|gl: &mut Gl| gl.matrix_ext(TEXTURE0 + 4).push(), INVALID_OPERATION)]
#[case(|gl: &mut Gl| gl.matrix_ext(TEXTURE0 + 8).push(), INVALID_ENUM)]
#[case(Gl::pop_attrib, STACK_UNDERFLOW)]
#[case(Gl::end, INVALID_OPERATION)]
#[case(Gl::end_list, INVALID_OPERATION)]
#[case(|gl: &mut Gl| gl.new_list(0, COMPILE), INVALID_VALUE)]
#[case(|gl: &mut Gl| gl.call_list(0), INVALID_VALUE)]
fn the_first_error_is_kept_and_nothing_changes(#[case] command: fn(&mut Gl), #[case] error: u32) {
    let mut gl = desktop();
    let before = format!("{gl:?}");
    command(&mut gl);
    gl.matrix().pop();
    gl.matrix_mode(0);
    assert_eq!(gl.get_error(), error);
    assert_eq!(format!("{gl:?}"), before);
}

#[rstest]
#[case(MODELVIEW, 32)]
#[case(PROJECTION, 6)]
#[case(TEXTURE, 5)]
#[case(COLOR, 4)]
#[case(MATRIX0 + 7, 3)]
fn each_stack_fills_and_drains(#[case] mode: u32, #[case] capacity: u8) {
    let mut gl = desktop();
    gl.matrix_mode(mode);
    for _ in 1..capacity {
        gl.matrix().push();
        gl.matrix().translate([1., 0., 0.]);
    }
    assert_eq!(gl.get_error(), NO_ERROR);
    gl.matrix().push();
    assert_eq!(gl.get_error(), STACK_OVERFLOW);
    for depth in (1..=capacity).rev().map(f32::from) {
        assert_eq!(get(&mut gl, CURRENT_MATRIX_STACK_DEPTH), [depth]);
        assert_eq!(get(&mut gl, CURRENT_MATRIX)[12], depth - 1.);
        gl.matrix().pop();
    }
    assert_eq!(gl.get_error(), STACK_UNDERFLOW);
}

#[test]
fn a_very_deep_stack_grows_on_demand() {
    let limits = Limits { projection_depth: i32::MAX as u32, ..Limits::LEAST };
    let mut gl = Gl::new(Config { limits, ..Config::DESKTOP });
    (0..999).for_each(|_| gl.matrix_ext(PROJECTION).push());
    assert_eq!(get(&mut gl, PROJECTION_STACK_DEPTH), [1000.]);
}

#[test]
fn the_unit_is_chosen_when_a_command_runs() {
    let mut gl = desktop();
    gl.matrix_mode(TEXTURE);
    gl.active_texture(TEXTURE0 + 2);
    gl.client_active_texture(TEXTURE0 + 1);
    gl.matrix().load(COUNTING);
    for (unit, top) in (0..).zip([IDENTITY, IDENTITY, COUNTING, IDENTITY]) {
        assert_eq!(written(|params| gl.get_indexed(TEXTURE_MATRIX, unit, params)), top);
    }
    gl.active_texture(TEXTURE0 + 7);
    assert_eq!(gl.get_error(), NO_ERROR);
    gl.matrix().load_identity();
    assert_eq!(gl.get_error(), INVALID_OPERATION);
    assert_eq!((get(&mut gl, TEXTURE_MATRIX), gl.get_error()), (vec![], INVALID_OPERATION));
}

#[test]
fn commands_and_queries_fail_inside_a_primitive() {
    let mut gl = desktop();
    gl.begin(POLYGON);
    gl.matrix().load(COUNTING);
    assert_eq!((modelview(&mut gl), gl.get_error()), (vec![], 0));
    gl.end();
    assert_eq!((modelview(&mut gl), gl.get_error()), (IDENTITY.into(), INVALID_OPERATION));
}

#[rstest]
#[case(TRANSFORM_BIT, [MODELVIEW, TEXTURE0 + 1, 0, 1, 1])]
#[case(TEXTURE_BIT, [COLOR, TEXTURE0, 1, 1, 0])]
#[case(LIGHTING_BIT, [COLOR, TEXTURE0 + 1, 1, 0, 1])]
#[case(ENABLE_BIT, [COLOR, TEXTURE0 + 1, 0, 0, 0])]
#[case(u32::MAX, [MODELVIEW, TEXTURE0, 0, 0, 0])]
fn pop_attrib_restores_only_its_groups_and_no_matrix(#[case] mask: u32, #[case] after: [u32; 5]) {
    let mut gl = desktop();
    gl.push_attrib(mask);
    gl.matrix().load(COUNTING);
    gl.matrix_mode(COLOR);
    gl.set_enabled(TEXTURE_GEN_T, true);
    gl.active_texture(TEXTURE0 + 1);
    for capability in [CLIP_PLANE0 + 5, LIGHT0 + 7, TEXTURE_GEN_T] {
        gl.set_enabled(capability, true);
    }
    gl.pop_attrib();
    let names = [MATRIX_MODE, ACTIVE_TEXTURE, CLIP_PLANE0 + 5, LIGHT0 + 7, TEXTURE_GEN_T];
    assert_eq!(names.map(|name| get(&mut gl, name)[0] as u32), after);
    assert_eq!(modelview(&mut gl), COUNTING);
}
