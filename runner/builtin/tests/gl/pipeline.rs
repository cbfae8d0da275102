//! The matrices at work on vertices, planes, normals, lights and texture coordinates.

use orthodox_builtin::enums::*;
use orthodox_builtin::{Config, Gl};
use rstest::rstest;

use crate::{COUNTING, assert_close, desktop, get, written};

const ORIGIN: [f32; 4] = [0., 0., 0., 1.];

fn draw(gl: &mut Gl, position: [f32; 4]) {
    gl.enable_client_state(VERTEX_ARRAY);
    gl.vertex_pointer(4, FLOAT, 0, &position);
    gl.draw_arrays(POINTS, 0, 1);
}

/// The x, y and green of each pixel that has any green.
pub(crate) fn green_pixels(gl: &mut Gl) -> Vec<(usize, usize, u8)> {
    let mut frame = [[9; 4]; 32 * 32];
    gl.read_pixels([0, 0, 32, 32], RGBA, UNSIGNED_BYTE, frame.as_flattened_mut());
    let pixels = frame.iter().enumerate().map(|(at, pixel)| (at % 32, at / 32, pixel[1]));
    pixels.filter(|&(.., green)| green != 0).collect()
}

#[test]
fn the_raster_position_goes_through_both_matrices_and_the_viewport() {
    let mut gl = desktop();
    gl.viewport([10, 20, 100, 40]);
    gl.depth_range([0.5, 2.]);
    gl.matrix_ext(PROJECTION).frustum([-2., 2., -2., 2., 2., 6.]);
    gl.matrix().translate([0., 0., -4.]);
    gl.raster_pos([2., -1., 0., 1.]);
    assert_close(&get(&mut gl, CURRENT_RASTER_POSITION), &[85., 35., 0.875, 4.]);
    assert_close(&get(&mut gl, CURRENT_RASTER_DISTANCE), &[21_f32.sqrt()]);
    gl.raster_pos([5., 0., 0., 1.]);
    assert_eq!(get(&mut gl, CURRENT_RASTER_POSITION_VALID), [0.]);
    gl.window_pos([3., 4., 0.5]);
    assert_eq!(get(&mut gl, CURRENT_RASTER_POSITION), [3., 4., 0.75, 1.]);
    assert_eq!(get(&mut gl, CURRENT_RASTER_POSITION_VALID), [1.]);
}

#[test]
fn planes_are_stored_through_the_inverse_and_lights_through_the_matrix() {
    let mut gl = desktop();
    gl.matrix().load([2., 1., 0., 1., 1., 3., 1., 0., 0., 1., 4., 1., 1., 0., 2., 5.]);
    // This is (1, 2, 3, 4) times the matrix.
    let plane = [8., 10., 18., 27.];
    gl.clip_plane(CLIP_PLANE0 + 1, plane);
    gl.tex_gen(T, EYE_PLANE, plane);
    gl.tex_gen(T, OBJECT_PLANE, plane);
    gl.matrix().load(COUNTING);
    gl.light(LIGHT0, POSITION, [1., 0., 0., 1.]);
    gl.light(LIGHT0, SPOT_DIRECTION, [1., 1., 0., 1.]);
    assert_eq!(written(|out| gl.get_clip_plane(CLIP_PLANE0 + 1, out)), [1., 2., 3., 4.]);
    assert_eq!(written(|out| gl.get_tex_gen(T, EYE_PLANE, out)), [1., 2., 3., 4.]);
    assert_eq!(written(|out| gl.get_tex_gen(T, OBJECT_PLANE, out)), plane);
    assert_eq!(written(|out| gl.get_light(LIGHT0, POSITION, out)), [14., 16., 18., 20.]);
    assert_eq!(written(|out| gl.get_light(LIGHT0, SPOT_DIRECTION, out)), [6., 8., 10.]);
}

#[rstest]
#[case(0.5, 1.)]
#[case(-0.5, 0.)]
fn an_enabled_plane_keeps_its_positive_side(#[case] x: f32, #[case] valid: f32) {
    let mut gl = desktop();
    gl.clip_plane(CLIP_PLANE0, [1., 0., 0., 0.]);
    gl.set_enabled(CLIP_PLANE0, true);
    gl.matrix().translate([x, 0., 0.]);
    gl.raster_pos(ORIGIN);
    assert_eq!(get(&mut gl, CURRENT_RASTER_POSITION_VALID), [valid]);
}

#[rstest]
#[case(TEXTURE_2D, [0., 3., 4., 1.])]
#[case(NORMALIZE, [0., 0.6, 0.8, 1.])]
#[case(RESCALE_NORMAL, [0., 12., 16., 1.])]
fn normals_go_through_the_inverse_transpose(#[case] enabled: u32, #[case] expected: [f32; 4]) {
    let mut gl = desktop();
    for (coord, generation) in [(S, TEXTURE_GEN_S), (T, TEXTURE_GEN_T), (R, TEXTURE_GEN_R)] {
        gl.tex_gen_i(coord, TEXTURE_GEN_MODE, NORMAL_MAP);
        gl.set_enabled(generation, true);
    }
    gl.set_enabled(enabled, true);
    gl.matrix().rotate(90., [0., 0., 1.]);
    gl.matrix().scale([2., 1., 4.]);
    gl.normal([6., 0., 16.]);
    gl.raster_pos(ORIGIN);
    assert_close(&get(&mut gl, CURRENT_RASTER_TEXTURE_COORDS), &expected);
}

#[test]
fn each_unit_transforms_its_own_generated_coordinates() {
    let mut gl = desktop();
    gl.active_texture(TEXTURE0 + 3);
    gl.multi_tex_coord(TEXTURE0 + 3, [9., 9., 3., 1.]);
    gl.tex_gen_i(S, TEXTURE_GEN_MODE, OBJECT_LINEAR);
    gl.set_enabled(TEXTURE_GEN_S, true);
    gl.set_enabled(TEXTURE_GEN_T, true);
    gl.matrix_ext(TEXTURE).scale([2., 4., 8.]);
    gl.matrix().translate([0.5, 0.5, 0.]);
    gl.raster_pos([0.25, 0.25, 0., 1.]);
    assert_eq!(get(&mut gl, CURRENT_RASTER_TEXTURE_COORDS), [0.5, 3., 24., 1.]);
    gl.active_texture(TEXTURE0);
    assert_eq!(get(&mut gl, CURRENT_RASTER_TEXTURE_COORDS), ORIGIN);
}

#[rstest]
#[case::directional([3., 0., 4., 0.], 0.68)]
#[case::positional([9., 0., 6., 2.], 0.52)]
#[case::behind([0., 0., -1., 0.], 0.04)]
fn lighting_is_ambient_plus_diffuse(#[case] light: [f32; 4], #[case] grey: f32) {
    let mut gl = desktop();
    gl.set_enabled(LIGHTING, true);
    gl.set_enabled(LIGHT0, true);
    gl.light(LIGHT0, POSITION, light);
    gl.raster_pos([0.5, 0., 0., 1.]);
    assert_close(&get(&mut gl, CURRENT_RASTER_COLOR), &[grey, grey, grey, 1.]);
}

#[rstest]
#[case(13, 13)]
#[case(12, -1)]
fn feedback_reports_unclipped_points(#[case] size: i32, #[case] count: i32) {
    let mut gl = desktop();
    let mut buffer = [9.; 14];
    gl.feedback_buffer(size, FEEDBACK_4D_COLOR_TEXTURE);
    assert_eq!(gl.render_mode(FEEDBACK, &mut buffer), 0);
    gl.matrix_ext(TEXTURE).translate([5., 6., 7.]);
    gl.begin(POINTS);
    gl.vertex([1., -1., 0., 2.]);
    gl.vertex([3., 0., 0., 2.]);
    gl.end();
    assert_eq!(gl.render_mode(RENDER, &mut buffer), count);
    let (values, rest) = buffer.split_at(size as usize);
    let point = [1793., 24., 8., 0.5, 2., 1., 1., 1., 1., 5., 6., 7., 1.];
    assert_eq!((values, rest[0]), (&point[..values.len()], 9.));
    assert_eq!(green_pixels(&mut gl), []);
}

#[test]
fn a_point_colors_one_pixel_until_the_frame_is_cleared() {
    let mut gl = Gl::new(Config::GLES1);
    gl.matrix().ortho([0., 32., 0., 32., -1., 1.]);
    draw(&mut gl, [3.5, 20.5, 0., 1.]);
    assert_eq!(green_pixels(&mut gl), [(3, 20, 255)]);
    gl.clear_color([0., 0.2, 0., 1.]);
    gl.clear(COLOR_BUFFER_BIT);
    assert_eq!(green_pixels(&mut gl).iter().filter(|pixel| pixel.2 == 51).count(), 32 * 32);
}

#[test]
fn a_list_keeps_the_vertices_of_an_array() {
    let mut gl = desktop();
    gl.new_list(1, COMPILE);
    draw(&mut gl, ORIGIN);
    gl.end_list();
    gl.vertex_pointer(2, FLOAT, 0, &[0.5, 0.5]);
    gl.call_list(1);
    assert_eq!(green_pixels(&mut gl), [(16, 16, 255)]);
}

#[rstest]
#[case::incomplete(&[TEXTURE_MAG_FILTER], 255)]
#[case::linear(&[TEXTURE_MIN_FILTER], 122)]
#[case::nearest(&[TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER], 130)]
fn the_texture_matrix_picks_a_texel(#[case] nearest_filters: &[u32], #[case] green: u8) {
    let mut gl = Gl::new(Config::GLES1);
    let texels = std::array::from_fn(|i| 10 * i as u8);
    gl.tex_image_2d(TEXTURE_2D, [0, LUMINANCE as i32, 4, 4, 0], LUMINANCE, UNSIGNED_BYTE, texels);
    nearest_filters.iter().for_each(|&filter| gl.tex_parameter(TEXTURE_2D, filter, NEAREST));
    gl.active_texture(TEXTURE0 + 1);
    gl.set_enabled(TEXTURE_2D, true);
    gl.multi_tex_coord(TEXTURE0 + 1, [0., 0., 0., 2.]);
    // After the division by q and the wrap, this is texel (1.5, 3.3).
    gl.matrix_ext(TEXTURE).translate([1.375, -0.175, 0.]);
    draw(&mut gl, ORIGIN);
    assert_eq!(green_pixels(&mut gl), [(16, 16, green)]);
}
