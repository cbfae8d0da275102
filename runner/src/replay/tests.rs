use super::*;
use crate::builtin::Builtin;

/// The observations of these calls.
fn observe(context: &mut impl Context, calls: &[&str]) -> Vec<Observation> {
    let ops = calls.iter().map(|text| Op::Call(text.parse().unwrap())).collect();
    let mut observations = Vec::new();
    let keep = |reply| {
        if let Reply::Call(observation) = reply {
            observations.push(observation);
        }
    };
    Replayer::new().replay(context, &Tape { ops, ..Tape::default() }, |_, _| {}, keep);
    observations
}

#[test]
fn a_rust_context_gets_the_whole_of_a_vertex_array() {
    let calls = [
        "glEnableClientState(GL_VERTEX_ARRAY)",
        "glVertexPointer(2, GL_FLOAT, 0, {0, 0, 0, 0, 0, 0.5, 0.5, 0, -0.5, 0})",
        "glFeedbackBuffer(256, GL_4D_COLOR_TEXTURE)",
        "glRenderMode(GL_FEEDBACK)",
        "glDrawArrays(GL_POINTS, 0, 5)",
        "glRenderMode(GL_RENDER)",
    ];
    // Each point is a token and twelve numbers.
    assert_eq!(observe(&mut Builtin::desktop(), &calls)[1].result, 5 * 13);
}
