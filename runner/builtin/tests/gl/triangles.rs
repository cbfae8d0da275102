//! Triangles in the frame and in feedback.

use orthodox_builtin::enums::*;
use orthodox_builtin::{Config, Gl};
use rstest::rstest;

use crate::pipeline::green_pixels;
use crate::{assert_close, desktop};

fn draw(gl: &mut Gl, vertices: &[[f32; 3]]) {
    gl.begin(TRIANGLES);
    vertices.iter().for_each(|&[x, y, z]| gl.vertex([x, y, z, 1.]));
    gl.end();
}

fn in_pixels(mut gl: Gl) -> Gl {
    gl.matrix_ext(PROJECTION).ortho([0., 32., 0., 32., -1., 1.]);
    gl
}

#[track_caller]
fn assert_covers(gl: &mut Gl, covered: impl Fn(usize, usize) -> bool) {
    let frame = (0..32 * 32).map(|at| (at % 32, at / 32, 255));
    assert_eq!(green_pixels(gl), frame.filter(|&(x, y, _)| covered(x, y)).collect::<Vec<_>>());
}

#[rstest]
#[case::counterclockwise([[2., 4., 0.], [10.5, 4., 0.], [2., 12.5, 0.]])]
#[case::clockwise([[2., 4., 0.], [2., 12.5, 0.], [10.5, 4., 0.]])]
fn a_triangle_covers_the_centers_in_it(#[case] vertices: [[f32; 3]; 3]) {
    let mut immediate = in_pixels(desktop());
    draw(&mut immediate, &vertices);
    let mut arrays = in_pixels(Gl::new(Config::GLES1));
    arrays.enable_client_state(VERTEX_ARRAY);
    arrays.vertex_pointer(3, FLOAT, 0, vertices.as_flattened());
    arrays.draw_arrays(TRIANGLES, 0, 3);
    for gl in [&mut immediate, &mut arrays] {
        assert_covers(gl, |x, y| x >= 2 && y >= 4 && x + y < 14);
    }
}

#[test]
fn a_center_on_a_shared_edge_belongs_to_one_triangle() {
    let counts = [[8., 0., 0.], [0., 8., 0.]].map(|apex| {
        let mut gl = in_pixels(desktop());
        draw(&mut gl, &[[0., 0., 0.], [8., 8., 0.], apex]);
        green_pixels(&mut gl).len()
    });
    assert_eq!(counts[0] + counts[1], 64);
}

#[test]
fn left_over_vertices_and_flat_triangles_draw_nothing() {
    let mut gl = desktop();
    draw(&mut gl, &[[-1., -1., 0.], [1., -1., 0.]]);
    draw(&mut gl, &[[0., 1., 0.]]);
    draw(&mut gl, &[[-1., -1., 0.], [0., 0., 0.], [1., 1., 0.]]);
    draw(&mut gl, &[[0., 0., 0.]; 3]);
    assert_covers(&mut gl, |_, _| false);
}

#[test]
fn the_view_volume_and_user_planes_cut_a_triangle() {
    let mut gl = desktop();
    gl.viewport([4, 0, 16, 16]);
    gl.clip_plane(CLIP_PLANE0, [0., 1., 0., 0.5]);
    gl.set_enabled(CLIP_PLANE0, true);
    // z is x + 0.5, so the far plane cuts at x = 0.5.
    draw(&mut gl, &[[-900., -900., -899.5], [900., -900., 900.5], [0., 900., 0.5]]);
    assert_covers(&mut gl, |x, y| (4..16).contains(&x) && (4..16).contains(&y));
}

#[test]
fn a_floor_that_runs_behind_the_eye_ends_at_the_far_plane() {
    let mut gl = desktop();
    gl.matrix_ext(PROJECTION).frustum([-1., 1., -1., 1., 1., 4.]);
    draw(&mut gl, &[[-99., -1., 9.], [99., -1., 9.], [0., -1., -99.]]);
    assert_covers(&mut gl, |_, y| y < 12);
}

#[test]
fn feedback_reports_the_clipped_polygon() {
    let mut gl = desktop();
    let mut buffer = [9.; 60];
    gl.feedback_buffer(60, FEEDBACK_4D_COLOR_TEXTURE);
    gl.render_mode(FEEDBACK, &mut buffer);
    gl.set_enabled(TEXTURE_GEN_S, true);
    draw(&mut gl, &[[0., 0., 0.], [2., 0., 0.], [0., 1., 0.]]);
    draw(&mut gl, &[[2., 0., 0.], [3., 0., 0.], [2., 1., 0.]]);
    assert_eq!(gl.render_mode(RENDER, &mut buffer), 50);
    assert_eq!(buffer[..2], [POLYGON_TOKEN as f32, 4.]);
    let corners = [[16., 16., 0.], [32., 16., 1.], [32., 24., 1.], [16., 32., 0.]];
    let vertices = corners.map(|[x, y, s]| [x, y, 0.5, 1., 1., 1., 1., 1., s, 0., 0., 1.]);
    assert_close(&buffer[2..50], vertices.as_flattened());
    assert_covers(&mut gl, |_, _| false);
}
