//! Display lists.

use orthodox_builtin::Gl;
use orthodox_builtin::enums::*;
use rstest::rstest;

use crate::{desktop, get, modelview};

/// Defines a list that moves one along x and then calls others.
fn define_step(gl: &mut Gl, name: u32, mode: u32, callees: &[u32]) {
    gl.new_list(name, mode);
    gl.matrix().translate([1., 0., 0.]);
    callees.iter().for_each(|&callee| gl.call_list(callee));
    gl.end_list();
}

fn steps(gl: &mut Gl) -> f32 {
    modelview(gl)[12]
}

#[rstest]
#[case(COMPILE, 0., NO_ERROR)]
#[case(COMPILE_AND_EXECUTE, 1., INVALID_VALUE)]
fn errors_come_each_time_a_list_runs(#[case] mode: u32, #[case] moved: f32, #[case] error: u32) {
    let mut gl = desktop();
    define_step(&mut gl, 1, mode, &[0]);
    assert_eq!((steps(&mut gl), gl.get_error()), (moved, error));
    for runs in [1., 2.] {
        gl.call_list(1);
        assert_eq!((steps(&mut gl), gl.get_error()), (moved + runs, INVALID_VALUE));
    }
}

#[test]
fn a_list_uses_the_mode_and_the_callees_of_the_moment() {
    let mut gl = desktop();
    define_step(&mut gl, 1, COMPILE, &[]);
    define_step(&mut gl, 2, COMPILE_AND_EXECUTE, &[1, 3]);
    gl.delete_lists(1, 1);
    define_step(&mut gl, 3, COMPILE, &[4]);
    define_step(&mut gl, 4, COMPILE, &[]);
    gl.matrix_mode(PROJECTION);
    gl.call_list(2);
    assert_eq!((steps(&mut gl), get(&mut gl, PROJECTION_MATRIX)[12]), (2., 3.));
}

#[rstest]
fn a_list_that_calls_itself_stops_at_the_limit(#[values(&[1][..], &[1, 1])] callees: &[u32]) {
    let mut gl = desktop();
    define_step(&mut gl, 1, COMPILE, callees);
    gl.call_list(1);
    assert_eq!((steps(&mut gl), gl.get_error()), (64., NO_ERROR));
}

#[test]
fn a_list_may_be_called_inside_a_primitive_but_not_change_a_matrix() {
    let mut gl = desktop();
    define_step(&mut gl, 1, COMPILE, &[]);
    for (name, error) in [(2, NO_ERROR), (1, INVALID_OPERATION)] {
        gl.begin(POINTS);
        gl.call_list(name);
        gl.end();
        assert_eq!((steps(&mut gl), gl.get_error()), (0., error));
    }
}

#[test]
fn new_names_are_free_and_consecutive() {
    let mut gl = desktop();
    define_step(&mut gl, 3, COMPILE, &[]);
    assert_eq!([3, 2, 0, i32::MAX, i32::MAX].map(|count| gl.gen_lists(count)), [4, 1, 0, 7, 0]);
    gl.delete_lists(2, 3);
    assert_eq!([3, 1].map(|count| gl.gen_lists(count)), [2, 7 + i32::MAX as u32]);
}
