//! The oracle's values against closed forms and identities.

use orthodox_cases::{Call, Entry, Rule, enums};
use orthodox_oracle::{Evaluation, evaluate};
use proptest::prelude::*;
use rstest::rstest;
use rug::Float;

const DIGITS: usize = 100;
const BITS: u32 = 1000;

fn eval(calls: &str, digits: usize) -> Evaluation {
    let calls: Vec<Call> = calls.split(';').map(|call| call.parse().unwrap()).collect();
    evaluate(&calls, digits).unwrap()
}

fn floats(evaluation: &Evaluation) -> Vec<Float> {
    let parse = |text: &String| Float::with_val(BITS, Float::parse(text).unwrap());
    evaluation.stacks[0].elements.iter().map(parse).collect()
}

fn agree(a: &Float, b: &Float) -> bool {
    Float::with_val(BITS, a - b).abs() < Float::with_val(BITS, Float::parse("1e-99").unwrap())
}

#[rstest]
#[case("glTranslatef(1, 2, 3)", "1 0 0 0 0 1 0 0 0 0 1 0 1 2 3 1")]
#[case("glScalef(2, 3, 4); glTranslatef(1, 2, 3)", "2 0 0 0 0 3 0 0 0 0 4 0 2 6 12 1")]
#[case("glTranslatef(1, 2, 3); glScalef(2, 3, 4)", "2 0 0 0 0 3 0 0 0 0 4 0 1 2 3 1")]
#[case("glRotatef(90, 0, 0, 5)", "0 1 0 0 -1 0 0 0 0 0 1 0 0 0 0 1")]
#[case("glRotatef(-270, 2, 0, 0)", "1 0 0 0 0 0 1 0 0 -1 0 0 0 0 0 1")]
#[case("glRotated(120, 1, 1, 1)", "0 1 0 0 0 0 1 0 1 0 0 0 0 0 0 1")]
#[case("glRotated(180, 3, 4, 0)", "-0.28 0.96 0 0 0.96 0.28 0 0 0 0 -1 0 0 0 0 1")]
#[case("glRotated(3600000000000090, 0, 1, 0)", "0 0 -1 0 0 1 0 0 1 0 0 0 0 0 0 1")]
#[case("glRotated(37, 1, 2, 3); glRotated(-37, 2, 4, 6)", "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1")]
#[case("glFrustum(0, 2, 0, 4, 1, 3)", "1 0 0 0 0 0.5 0 0 1 1 -2 -1 0 0 -3 0")]
#[case("glOrtho(0, 8, 4, 0, -1, 3)", "0.25 0 0 0 0 -0.5 0 0 0 0 -0.5 0 -1 1 -0.5 1")]
#[case("glTranslatex(98304, -65536, 1)", "1 0 0 0 0 1 0 0 0 0 1 0 1.5 -1 0.0000152587890625 1")]
#[case("glScalef(0.1, 1, 1)", "0.100000001490116119384765625 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1")]
#[case(
    "glLoadTransposeMatrixd({1,2,3,4, 5,6,7,8, 9,10,11,12, 13,14,15,16})",
    "1 5 9 13 2 6 10 14 3 7 11 15 4 8 12 16"
)]
#[case("glPushMatrix(); glScalef(2, 2, 2); glPopMatrix()", "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1")]
fn a_closed_form_comes_out_exactly(#[case] calls: &str, #[case] expected: &str) {
    assert_eq!(eval(calls, DIGITS).stacks[0].elements.join(" "), expected);
}

/// Cosines of the form (√a + b)/c.
#[rstest]
#[case(30, 3, 0, 2)]
#[case(45, 2, 0, 2)]
#[case(36, 5, 1, 4)]
#[case(72, 5, -1, 4)]
fn a_cosine_has_a_hundred_right_digits(
    #[case] angle: i32,
    #[case] a: i32,
    #[case] b: i32,
    #[case] c: i32,
) {
    let m = floats(&eval(&format!("glRotatef({angle}, 0, 0, 1)"), DIGITS));
    assert!(agree(&m[0], &((Float::with_val(BITS, a).sqrt() + b) / c)));
}

#[rstest]
#[case(
    "glTranslated(1e300, 0, 0); glTranslated(0x1p-1000, 0, 0); glTranslated(-1e300, 0, 0)",
    12,
    "9.3326e-302"
)]
#[case("glRotated(1e-30, 0, 0, 1)", 1, "1.7453e-32")]
#[case("glScaled(1e300, 1, 1); glScaled(1e300, 1, 1)", 0, "1e600")]
#[case("glOrtho(0, 3, 0, 1, 0, 1)", 0, "0.66667")]
#[case("glScalef(123456789, 1, 1)", 0, "123460000")]
#[case("glRotatef(10, 0, 0, 0)", 0, "NaN")]
fn extreme_values_keep_their_digits(
    #[case] calls: &str,
    #[case] at: usize,
    #[case] expected: &str,
) {
    assert_eq!(eval(calls, 5).stacks[0].elements[at], expected);
}

#[rstest]
#[case("glMatrixMode(GL_TEXTURE0)", &[enums::INVALID_ENUM])]
#[case("glFrustum(0, 1, 0, 1, 0, 1); glPopMatrix()", &[enums::INVALID_VALUE, enums::STACK_UNDERFLOW])]
#[case("glOrtho(0, 1, 0, 1, -1, 0); glFrustum(1, 0, 1, 0, 2, 1)", &[])]
#[case("glOrtho(0, 1, 2, 2, 0, 1)", &[enums::INVALID_VALUE])]
#[case("glBegin(GL_POINTS); glLoadIdentity(); glGetError(); glEnd()", &[enums::INVALID_OPERATION; 2])]
#[case("glNewList(1, GL_COMPILE); glPopMatrix(); glEndList(); glCallList(1); glCallList(1)", &[enums::STACK_UNDERFLOW; 2])]
#[case("glMatrixMode(GL_TEXTURE); glActiveTexture(GL_TEXTURE8); glScalef(1, 2, 3)", &[enums::INVALID_OPERATION])]
#[case("glActiveTexture(GL_TEXTURE16)", &[enums::INVALID_ENUM])]
fn errors_come_in_order(#[case] calls: &str, #[case] errors: &[u32]) {
    assert_eq!(eval(calls, 5).errors, errors);
}

#[rstest]
#[case("glRotatef(90, 0, 0, 0)", Rule::RotateZeroAxis)]
#[case("glRotatef(90, 3e-5, 4e-5, 0)", Rule::RotateAccuracy)]
#[case("glRotatef(1e6, 0, 0, 1)", Rule::RotateAccuracy)]
#[case("glScalef(NAN, 1, 1)", Rule::FpNonfinite)]
#[case("glScalef(1e6, 1, 1); glScalef(1e6, 1, 1)", Rule::FpRange)]
#[case("glOrtho(1, 1.000000001, 0, 1, 0, 1)", Rule::ProjNearEqual)]
#[case("glNewList(1, GL_COMPILE); glCallList(1); glEndList(); glCallList(1)", Rule::ListNesting)]
fn an_open_point_is_named(#[case] calls: &str, #[case] rule: Rule) {
    assert_eq!(eval(calls, 5).open, [rule]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_rotation_is_orthogonal_and_keeps_its_axis(angle in -1e4..1e4, axis in prop::array::uniform3(0.1..9.0)) {
        let call = Call::new::<f64>(Entry::Rotated, &[angle, axis[0], axis[1], axis[2]]);
        let r = floats(&evaluate(&[call], DIGITS + 5).unwrap());
        let sum = |term: &dyn Fn(usize) -> Float| term(0) + term(1) + term(2);
        for row in 0..3 {
            for other in 0..3 {
                let product = sum(&|k| r[4 * k + row].clone() * &r[4 * k + other]);
                prop_assert!(agree(&product, &Float::with_val(BITS, u8::from(row == other))));
            }
            prop_assert!(agree(&sum(&|k| r[4 * k + row].clone() * axis[k]), &Float::with_val(BITS, axis[row])));
        }
    }

    #[test]
    fn a_frustum_maps_its_corners_to_the_cube(low in prop::array::uniform3(0.1..5.0), high in prop::array::uniform3(6.0..99.0)) {
        let [[l, b, n], [r, t, f]]: [[f64; 3]; 2] = [low, high];
        let m = floats(&evaluate(&[Call::new(Entry::Frustum, &[l, r, b, t, n, f])], DIGITS + 5).unwrap());
        let far = |value: f64| Float::with_val(BITS, value) * f / n;
        let exact = |value: f64| Float::with_val(BITS, value);
        for (corner, sign) in [([exact(l), exact(b), exact(-n)], -1), ([far(r), far(t), exact(-f)], 1)] {
            let clip = |row: usize| (0..3).fold(m[12 + row].clone(), |sum, k| sum + m[4 * k + row].clone() * &corner[k]);
            for row in 0..3 {
                prop_assert!(agree(&(clip(row) / clip(3)), &Float::with_val(BITS, sign)));
            }
        }
    }
}
