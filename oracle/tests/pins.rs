//! The mistakes in a case that take the oracle to find.

use orthodox_cases::Suite;
use rstest::rstest;

fn mistakes(steps: &str) -> Vec<String> {
    let steps: String = steps.split(" ; ").map(|step| format!("      - {step}\n")).collect();
    let suite =
        Suite::parse("t.yaml".as_ref(), &format!("cases:\n  - name: c\n    steps:\n{steps}"));
    assert_eq!(suite.errors, []);
    orthodox_oracle::check(&suite.cases).iter().map(ToString::to_string).collect()
}

#[rstest]
#[case("glPopMatrix() ; expect: {error: GL_STACK_UNDERFLOW} ; expect: {error: GL_NO_ERROR}")]
#[case(
    "glBegin(GL_POINTS) ; glPushMatrix() ; glEnd() ; expect: {error: GL_INVALID_OPERATION, modelview_depth: 1}"
)]
#[case("glPopMatrix() ; glGetError() ; expect: {error: GL_STACK_UNDERFLOW}")]
#[case(
    "glPopMatrix() ; glGetError() ; glPushMatrix() ; expect: {error: GL_NO_ERROR, modelview_depth: 2}"
)]
#[case(
    "glRotatef(45, 0, 0, 1) ; expect: {modelview: [0.7071,0.7071,0,0, -0.707,0.707,0,0, 0,0,1,0, 0,0,0,1]}"
)]
#[case(
    "glMatrixMode(GL_TEXTURE) ; glScalef(0.1, 2, 3) ; expect: {mode: GL_TEXTURE, texture: [0.1,0,0,0, 0,2,0,0, 0,0,3,0, 0,0,0,1]}"
)]
#[case::with_the_least_depth(
    "glMatrixMode(GL_PROJECTION) ; glPushMatrix() ; glPushMatrix() ; expect: {error: GL_STACK_OVERFLOW}"
)]
#[case::with_a_usual_depth(
    "glMatrixMode(GL_PROJECTION) ; glPushMatrix() ; glPushMatrix() ; expect: {error: GL_NO_ERROR}"
)]
fn a_true_pin_holds(#[case] steps: &str) {
    assert_eq!(mistakes(steps), [""; 0]);
}

#[rstest]
#[case(
    "glPopMatrix() ; expect: {error: GL_NO_ERROR}",
    "t.yaml:5: case t.c, step 2: the pin contradicts the oracle: the error is GL_STACK_UNDERFLOW, not GL_NO_ERROR"
)]
#[case(
    "glPushMatrix() ; expect: {error: GL_STACK_OVERFLOW}",
    "the error is GL_NO_ERROR, not GL_STACK_OVERFLOW"
)]
#[case("glPushMatrix() ; expect: {modelview_depth: 1}", "the modelview depth is 2, not 1")]
#[case("glMatrixMode(0) ; expect: {mode: GL_TEXTURE}", "the mode is GL_MODELVIEW, not GL_TEXTURE")]
#[case(
    "glTranslatef(1, 2, 3) ; expect: {modelview: [1,0,0,1, 0,1,0,2, 0,0,1,3, 0,0,0,1]}",
    "element 3 (row 3, column 0) of the modelview matrix is 0, not 1"
)]
#[case(
    "glScalef(1.04, 1, 1) ; expect: {modelview: [1.0,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1]}",
    "element 0"
)]
#[case(
    "glScalef(1.001, 1, 1) ; expect: {modelview: [1.000,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1]}",
    "element 0"
)]
#[case(
    "glScaled(1e308, 1, 1) ; glScaled(1e308, 1, 1) ; expect: {modelview: [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1]}",
    "is inf, not 1"
)]
#[case("glGetFloatv(0x0B21)", "step 1: the oracle does not model the query 0x0B21")]
#[case("{repeat: 1000000000000, steps: [glPushMatrix()]}", "more calls than the limit")]
#[case("{repeat: 100000, steps: [{repeat: 100000, steps: []}]}", "more calls than the limit")]
#[case("{repeat: -1, steps: [glPushMatrix()]}", "a whole number from 0")]
#[case(
    "glNewList(1, GL_COMPILE) ; glCallList(1) ; glCallList(1) ; glEndList() ; glCallList(1)",
    "step 5: the display lists pass the limit"
)]
fn a_mistake_is_named(#[case] steps: &str, #[case] message: &str) {
    let found = mistakes(steps);
    assert!(matches!(&found[..], [only] if only.contains(message)), "{found:?}");
}
