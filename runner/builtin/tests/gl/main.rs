//! The implementation against values that follow from the specification in closed form.

mod commands;
mod lists;
mod pipeline;
mod queries;
mod triangles;

use orthodox_builtin::{Config, Gl, Params, enums};

const IDENTITY: [f32; 16] = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];
const COUNTING: [f32; 16] = [1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15., 16.];

fn desktop() -> Gl {
    Gl::new(Config::DESKTOP)
}

/// As many floats as `query` writes.
fn written(query: impl FnOnce(Params)) -> Vec<f32> {
    let mut cells = [f32::MIN; 20];
    query(Params::Float(&mut cells));
    cells.into_iter().filter(|&cell| cell != f32::MIN).collect()
}

fn get(gl: &mut Gl, name: u32) -> Vec<f32> {
    written(|params| gl.get(name, params))
}

fn modelview(gl: &mut Gl) -> Vec<f32> {
    get(gl, enums::MODELVIEW_MATRIX)
}

#[track_caller]
fn assert_close(observed: &[f32], expected: &[f32]) {
    let close = observed.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-6 * b.abs().max(1.));
    assert!(close && observed.len() == expected.len(), "{observed:?} is not {expected:?}");
}
