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

/// Notes each call with the context that was current, and gives names from 70 up.
#[derive(Default)]
struct Notebook {
    current: usize,
    calls: Vec<(usize, String)>,
}

impl Context for Notebook {
    fn has(&self, _: Entry) -> bool {
        true
    }

    fn string(&mut self, _: u32) -> Option<String> {
        None
    }

    fn call(&mut self, call: &Call, _: &mut Output) -> u32 {
        self.calls.push((self.current, call.to_string()));
        69 + self.calls.len() as u32
    }

    fn make_current(&mut self, index: usize) -> bool {
        self.current = index;
        true
    }
}

#[test]
fn a_rust_context_gets_its_own_names_on_the_right_context() {
    let calls = [
        "name1 = glCreateShader(1)",
        "name2 = glGenLists(1) on context 1",
        "glCallList(name2)",
        r#"glShaderSource(name1, 1, "main") on context 1"#,
        "glCallList(name3)",
    ];
    let mut notebook = Notebook::default();
    observe(&mut notebook, &calls);
    let later =
        [(0, "glCallList(71)"), (1, r#"glShaderSource(70, 1, "main")"#), (0, "glCallList(0)")];
    assert_eq!(notebook.calls[2..], later.map(|(context, call)| (context, call.into())));
}
