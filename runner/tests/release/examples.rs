//! The Rust examples of commit fea96a9: the one that opens each crate, and `own_implementation.rs`.
//!
//! Users have copied them, so they must go on building as they are.

#[path = "files/own_implementation.rs"]
#[allow(dead_code, reason = "it need only build: the current one is run as a test")]
mod own_implementation;

#[test]
fn the_example_of_cases_runs() -> Result<(), Box<dyn std::error::Error>> {
    use orthodox_cases::{Call, Entry, Suite};

    let call: Call = "glRotatef(90.0f, 0, 0, 1);".parse()?;
    assert_eq!(call.entry(), Entry::Rotatef);
    assert_eq!(call.to_string(), "glRotatef(90, 0, 0, 1)");

    let text = "cases: [{name: underflow, steps: [glPopMatrix()]}]";
    let suite = Suite::parse("stack.yaml".as_ref(), text);
    assert_eq!(suite.cases[0].id, "stack.underflow");
    Ok(())
}

#[test]
fn the_example_of_oracle_runs() -> Result<(), Box<dyn std::error::Error>> {
    use orthodox_cases::Stack;
    use orthodox_oracle::{Fit, Oracle, reference_targets};

    let mut oracle = Oracle::new(&reference_targets()[0], &[]);
    oracle.step(&"glRotatef(30, 0, 0, 1)".parse()?)?;
    let sine = oracle.top(Stack::Modelview).unwrap().bounds[1];
    assert_eq!(sine.value, 0.5);
    assert_eq!(sine.fit(0.50001), Fit::Allowed);
    assert_eq!(sine.fit(0.501), Fit::Wrong);
    Ok(())
}

#[test]
fn the_example_of_reports_runs() -> Result<(), Box<dyn std::error::Error>> {
    use orthodox_reports::{OutDir, Results, Verdict};

    let results: Results = serde_json::from_str(
        r#"{"format": 1, "target": {"renderer": "Toy", "version": "1.1"}, "cases": [
            {"id": "mode.texture_unit", "status": "Fail",
             "findings": [{"rule": "mode.invalid", "call": "glMatrixMode(GL_TEXTURE0)"}]}]}"#,
    )?;
    assert_eq!(results.verdict(), Verdict::NotConformant);
    assert_eq!(results.faults()[0].rule, "mode.invalid");

    let folder = tempfile::tempdir()?;
    OutDir::open(folder.path())?.write_reports(&results)?;
    assert_eq!(Results::read(&folder.path().join("results.json"))?, results);
    Ok(())
}

#[test]
fn the_example_of_runner_runs() -> Result<(), Box<dyn std::error::Error>> {
    use orthodox::{Builtin, Call, Context, Entry, Output, Suite};

    /// The built-in implementation, except that it forgets to scale.
    struct Forgetful(Builtin);

    impl Context for Forgetful {
        fn has(&self, entry: Entry) -> bool {
            self.0.has(entry)
        }

        fn string(&mut self, name: u32) -> Option<String> {
            self.0.string(name)
        }

        fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
            if call.entry() == Entry::Scalef { 0 } else { self.0.call(call, out) }
        }
    }

    let cases = "cases: [{name: scale, steps: ['glScalef(2, 3, 4)']}]";
    let suite = Suite::parse("mine.yaml".as_ref(), cases);
    let results = orthodox::run_suite(&suite, || Forgetful(Builtin::desktop()))?;
    assert_eq!(results.faults()[0].rule, "scale.matrix");
    Ok(())
}

#[test]
fn the_example_of_builtin_runs() {
    use orthodox_builtin::{Config, Gl, Params, enums};

    let mut gl = Gl::new(Config::DESKTOP);
    gl.matrix().rotate(90.0, [0.0, 0.0, 1.0]);
    gl.matrix().translate([2.0, 0.0, 0.0]);

    let mut matrix = [0.0; 16];
    gl.get(enums::MODELVIEW_MATRIX, Params::Float(&mut matrix));
    assert_eq!(matrix[12..], [0.0, 2.0, 0.0, 1.0]);

    gl.matrix().pop();
    assert_eq!(gl.get_error(), enums::STACK_UNDERFLOW);
}
