//! A case that goes beyond the model is refused with the reason.

use orthodox_cases::Suite;
use rstest::rstest;

const READ: &str = "glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)";

fn mistakes(calls: &str) -> Vec<String> {
    let steps =
        format!("'glViewport(0, 0, 32, 32)', 'glClear(GL_COLOR_BUFFER_BIT)', '{calls}', '{READ}'");
    let suite =
        Suite::parse("my.yaml".as_ref(), &format!("cases: [{{name: case, steps: [{steps}]}}]"));
    assert!(suite.errors.is_empty(), "{:?}", suite.errors);
    orthodox_oracle::check(&suite.cases).iter().map(ToString::to_string).collect()
}

#[rstest]
#[case::a_branch(r#"name1 = glCreateShader(GL_VERTEX_SHADER); glShaderSource(name1, 1, "void main() { if (true) gl_Position = gl_Vertex; }"); glCompileShader(name1)"#)]
#[case::another_instruction(r#"glProgramStringARB(GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof, "!!ARBvp1.0 LIT result.position, vertex.position; END")"#)]
#[case::the_color_matrix("glMatrixMode(GL_COLOR); glScalef(2, 2, 2)")]
#[case::a_bent_polygon(
    "glBegin(GL_POLYGON); glVertex2f(-0.5, -0.5); glVertex2f(0.5, 0.5); glVertex2f(0.5, -0.5); glVertex2f(-0.5, 0.5); glEnd()"
)]
#[case::another_context_in_feedback(
    "glFeedbackBuffer(64, GL_4D_COLOR_TEXTURE); glRenderMode(GL_FEEDBACK); glFlush() on context 1"
)]
#[case::another_thread_in_selection(
    "glSelectBuffer(64); glRenderMode(GL_SELECT); orthodox_change_thread(); glRenderMode(GL_RENDER)"
)]
#[case::a_vendor_s_query("glGetIntegerv(0x1A1F8)")]
fn it_is_refused(#[case] calls: &str) {
    let mistakes = mistakes(calls);
    assert!(matches!(&mistakes[..], [only] if only.contains("does not model")), "{mistakes:?}");
}

#[test]
fn a_plain_rectangle_is_not() {
    assert_eq!(mistakes("glRectf(-0.5, -0.5, 0.5, 0.5)"), Vec::<String>::new());
}
