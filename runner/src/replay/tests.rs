use super::*;

fn replay(calls: &[&str]) -> Vec<(usize, String)> {
    let ops = calls.iter().map(|text| Op::Call(text.parse().unwrap()));
    let mut notebook = Notebook::default();
    Replayer::new().replay(&mut notebook, (&[], Vec::from_iter(ops).iter()), |_, _| {}, drop);
    notebook.calls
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
fn a_rust_context_gets_the_whole_of_a_vertex_array() {
    let call = "glVertexPointer(2, GL_FLOAT, 0, {0,0,1,0, 0,0.5})";
    assert_eq!(replay(&[call]), [(0, call.into())]);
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
    let later =
        [(0, "glCallList(71)"), (1, r#"glShaderSource(70, 1, "main")"#), (0, "glCallList(0)")];
    assert_eq!(replay(&calls)[2..], later.map(|(context, call)| (context, call.into())));
}
