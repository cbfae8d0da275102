//! Which frames are lawful after a triangle.

use orthodox_cases::FRAME_SIDE;
use orthodox_oracle::{Answer, Oracle, Written, reference_targets};
use rstest::rstest;

/// The frame after a triangle from pixel (8, 8) to (24, 8) and (8, 24), drawn after `setup`.
fn frame_after(setup: &[&str]) -> Answer {
    let mut oracle = Oracle::new(&reference_targets()[0], &[]);
    let draw = [
        "glViewport(0, 0, 32, 32)",
        "glClear(GL_COLOR_BUFFER_BIT)",
        "glBegin(GL_TRIANGLES)",
        "glVertex3f(-0.5, -0.5, 0)",
        "glVertex3f(0.5, -0.5, 0)",
        "glVertex3f(-0.5, 0.5, 0)",
        "glEnd()",
        "glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)",
    ];
    let answers =
        setup.iter().chain(&draw).map(|call| oracle.step(&call.parse().unwrap()).unwrap().answer);
    answers.last().flatten().unwrap()
}

/// A frame with that triangle, moved to the right by so many pixels.
fn drawn(shift: usize) -> Vec<f64> {
    let is_in = |x: usize, y: usize| x >= 8 + shift && y >= 8 && x + y < 31 + shift;
    (0..FRAME_SIDE * FRAME_SIDE).map(|at| is_in(at % FRAME_SIDE, at / FRAME_SIDE).into()).collect()
}

/// `flipped` is a pixel that has the other color.
#[rstest]
#[case::whole(&[], Some(0), None, true)]
#[case::a_hole(&[], Some(0), Some((12, 12)), false)]
#[case::a_pixel_past_the_edge(&[], Some(0), Some((7, 12)), true)]
#[case::a_pixel_short_of_the_edge(&[], Some(0), Some((8, 12)), true)]
#[case::three_pixels_past_the_edge(&[], Some(0), Some((5, 12)), false)]
#[case::past_the_long_side(&[], Some(0), Some((20, 20)), false)]
#[case::a_sliver_of_a_flattened_one(&["glScalef(0, 1, 1)"], None, Some((16, 12)), true)]
#[case::far_from_a_flattened_one(&["glScalef(0, 1, 1)"], None, Some((24, 12)), false)]
#[case::not_drawn(&[], None, None, false)]
#[case::moved(&["glTranslatef(0.25, 0, 0)"], Some(4), None, true)]
#[case::left_behind(&["glTranslatef(0.25, 0, 0)"], Some(0), None, false)]
#[case::not_mirrored(&["glScalef(-1, 1, 1)"], Some(0), None, false)]
#[case::clipped(&["glTranslatef(0, 0, 1.01)"], None, None, true)]
#[case::not_clipped(&["glTranslatef(0, 0, 1.01)"], Some(0), None, false)]
#[case::not_cut_by_the_far_plane(&["glLoadMatrixf({1,0,4,0, 0,1,0,0, 0,0,1,0, 0,0,2,1})"], Some(0), None, false)]
#[case::on_the_far_plane(&["glTranslatef(0, 0, 1)"], None, None, true)]
fn a_frame(
    #[case] setup: &[&str],
    #[case] shift: Option<usize>,
    #[case] flipped: Option<(usize, usize)>,
    #[case] is_lawful: bool,
) {
    let Written::Pixels(picture) = frame_after(setup).output else { panic!("no picture") };
    let mut greens = shift.map_or(vec![0.0; FRAME_SIDE * FRAME_SIDE], drawn);
    for at in flipped.iter().map(|(x, y)| FRAME_SIDE * y + x) {
        greens[at] = 1.0 - greens[at];
    }
    assert_eq!(picture.blemish(&greens).is_none(), is_lawful);
}

#[rstest]
#[case::plain(&[], false)]
#[case::too_small_to_hold_a_pixel(&["glScalef(0.05, 0.05, 1)"], true)]
#[case::lit(&["glEnable(GL_LIGHTING)"], false)]
#[case::behind_the_eye(&["glLoadMatrixf({1,0,0,4, 0,1,0,0, 0,0,1,0, 0,0,0,1})"], false)]
fn a_triangle_may_show_nothing(#[case] setup: &[&str], #[case] is_inconclusive: bool) {
    assert_eq!(frame_after(setup).is_inconclusive(), is_inconclusive);
}

#[rstest]
#[case::surely_within(-1.05, [false, true])]
#[case::hardly_within(-0.9, [true, true])]
#[case::hardly_beyond(0.9, [true, true])]
#[case::surely_beyond(1.05, [true, false])]
fn the_doubt_in_depth_is_where_clipping_may_go_either_way(
    #[case] doubts: f64,
    #[case] empty_and_drawn_are_lawful: [bool; 2],
) {
    let target = &reference_targets()[0];
    let mut oracle = Oracle::new(target, &[]);
    oracle.step(&"glTranslatef(0, 0, 1)".parse().unwrap()).unwrap();
    let z = 1.0 + doubts * oracle.depth_doubt([0.5, -0.5, 0.0, 1.0]).unwrap();
    let frame = frame_after(&[&format!("glTranslatef(0, 0, {z})")]);
    let Written::Pixels(picture) = frame.output else { panic!("no picture") };
    let is_lawful = |green: f64| {
        picture.blemish(&Vec::from_iter(drawn(0).iter().map(|it| it * green))).is_none()
    };
    assert_eq!([0.0, 1.0].map(is_lawful), empty_and_drawn_are_lawful);
}
