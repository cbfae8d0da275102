//! Which vertices a target must keep, must clip, and may treat either way.

use orthodox_oracle::{Fit, Oracle, Written, reference_targets};
use rstest::rstest;

#[rstest]
#[case::inside("0.5, 0, 0, 1", &[1.0])]
#[case::outside("1.5, 0, 0, 1", &[0.0])]
#[case::behind_the_eye("0, 0, 0, -1", &[0.0])]
#[case::at_infinity("1, 0, 0, 0", &[0.0])]
#[case::on_the_boundary("1, 0, 0, 1", &[0.0, 1.0])]
#[case::with_nothing_to_divide_by("0, 0, 0, 0", &[0.0, 1.0])]
fn a_raster_position_is_valid(#[case] vertex: &str, #[case] lawful: &[f64]) {
    let mut oracle = Oracle::new(&reference_targets()[0], &[]);
    let mut step = |call: &str| oracle.step(&call.parse().unwrap()).unwrap().answer;
    step(&format!("glRasterPos4f({vertex})"));
    let answer = step("glGetIntegerv(GL_CURRENT_RASTER_POSITION_VALID)").unwrap();
    let Written::Cells(_, bounds) = answer.output else { panic!("{answer:?}") };
    let mut allowed = vec![0.0, 1.0];
    allowed.retain(|&valid| bounds[0].fit(valid) == Fit::Allowed);
    assert_eq!(allowed, lawful);
}
