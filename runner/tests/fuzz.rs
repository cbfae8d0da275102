//! `orthodox fuzz`, and `orthodox::fuzz`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use orthodox::{Builtin, Call, Context, Entry, Output, enums, fuzz};
use orthodox_cases::{Command as Gl, MatrixOp};
use orthodox_reports::Results;
use rstest::rstest;
use tempfile::TempDir;

/// The built-in implementation, with each call replaced by any number of others.
struct Altered<F>(Builtin, F);

impl<F: FnMut(&Call) -> Vec<Call>> Context for Altered<F> {
    fn has(&self, entry: Entry) -> bool {
        self.0.has(entry)
    }

    fn string(&mut self, name: u32) -> Option<String> {
        self.0.string(name)
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        (self.1)(call).iter().fold(0, |_, call| self.0.call(call, out))
    }
}

/// Each finding of a desktop GL altered so, as its rule and its calls.
fn findings(alter: impl Fn(&Call) -> Vec<Call> + Sync) -> BTreeSet<String> {
    let fuzzed = fuzz(1, 60_000, || Altered(Builtin::desktop(), &alter)).unwrap();
    assert!(fuzzed.judged > 50_000, "only {} calls were judged", fuzzed.judged);
    let text = |shrunk: &orthodox::Shrunk| {
        let calls: Vec<_> = shrunk.calls.iter().map(Call::to_string).collect();
        format!("{}: {}", shrunk.finding.rule, calls.join("; "))
    };
    fuzzed.findings.iter().map(text).collect()
}

/// The call with its last value doubled, if `is_wrong`.
fn doubled(call: &Call, is_wrong: bool) -> Vec<Call> {
    let mut values = call.values().to_vec();
    values.last_mut().filter(|_| is_wrong).into_iter().for_each(|last| *last *= 2.0);
    vec![Call::new(call.entry(), &values)]
}

#[rstest]
#[case::desktop(Builtin::desktop)]
#[case::es(Builtin::gles1)]
fn a_lawful_implementation_gets_every_entry_point_and_no_finding(#[case] fresh: fn() -> Builtin) {
    let called = Mutex::new(BTreeSet::new());
    let note = |call: &Call| {
        called.lock().unwrap().insert(call.entry());
        vec![call.clone()]
    };
    let fuzzed = fuzz(7, 110_000, || Altered(fresh(), note)).unwrap();
    assert_eq!(fuzzed.findings, []);
    assert!(fuzzed.judged > 105_000, "only {} calls were judged", fuzzed.judged);

    let mut context = fresh();
    let [version, extensions] =
        [enums::VERSION, enums::EXTENSIONS].map(|it| context.string(it).unwrap());
    let claims = orthodox_cases::Claims::parse(&version, &extensions).unwrap();
    let has =
        |entry: &Entry| context.has(*entry) && claims.offer(entry.feature()) && !entry.is_hook();
    assert_eq!(called.into_inner().unwrap(), Entry::ALL.iter().copied().filter(has).collect());
}

#[test]
fn one_fault_in_every_form_of_a_command_is_one_plain_finding() {
    let found =
        findings(|call| doubled(call, call.command().matrix_op() == Some(MatrixOp::Translate)));
    assert_eq!(found, ["translate.matrix: glTranslatef(0, 0, 1)".into()].into());
}

#[test]
fn a_common_fault_hides_neither_a_rare_one_nor_one_under_the_same_rule() {
    let found = findings(|call| match call.entry() {
        Entry::Scalef => doubled(call, true),
        Entry::Rotated if call.values()[1..3] == [0.0, 0.0] && call.values()[3] < 0.0 => {
            vec![Call::new(Entry::Rotated, &[call.values()[0], 0.0, 0.0, 1.0])]
        }
        Entry::MatrixScalefEXT => doubled(&doubled(call, true)[0], true),
        _ => vec![call.clone()],
    });
    let functions = ["glScalef(", "glMatrixScalefEXT(", "glRotated("];
    for function in functions {
        assert_eq!(
            found.iter().filter(|it| it.contains(function)).count(),
            1,
            "{function} in {found:#?}"
        );
    }
}

#[test]
fn a_fault_that_only_the_blind_pass_sees_is_found() {
    // Each Frustum clears the flags first, so an earlier error is lost unless it was read.
    let found = findings(|call| match call.command() {
        Gl::Matrix(MatrixOp::Frustum) if call.values()[4] < 0.0 => {
            vec![Call::bare(Entry::GetError), call.clone()]
        }
        _ => vec![call.clone()],
    });
    assert!(
        found.iter().any(|it| it.starts_with("error.") && it.contains("glFrustum")),
        "{found:#?}"
    );
}

/// A folder that holds `libtiny.so`, built with some edits to the source.
struct Lab(TempDir);

const TWO_FAULTS: &[(&str, &str)] =
    &[("set_error(UNDERFLOW)", "return"), ("{ glScaled(x, y, z); }", "{ glScaled(x, y, z * z); }")];

impl Lab {
    fn new(edits: &[(&str, &str)]) -> Lab {
        let lab = Lab(tempfile::tempdir().unwrap());
        let source = include_str!("targets/fixtures/tiny_gl.c").to_owned();
        let edited = edits.iter().fold(source, |source, (old, new)| {
            assert!(source.contains(old), "{old}");
            source.replace(old, new)
        });
        fs::write(lab.0.path().join("tiny.c"), edited).unwrap();
        let arguments = ["-shared", "-fPIC", "tiny.c", "-lm", "-o", "libtiny.so"];
        assert!(Command::new("cc").args(arguments).current_dir(&lab.0).status().unwrap().success());
        lab
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orthodox"));
        command
            .args(words.split(' '))
            .current_dir(&self.0)
            .env("ORTHODOX_TARGET", "lib:./libtiny.so");
        command
    }

    #[track_caller]
    fn run(&self, status: i32, words: &str) -> String {
        let output = self.command(words).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{words}\n{printed}");
        printed
    }

    fn files(&self, folder: &str) -> BTreeMap<String, String> {
        let files = fs::read_dir(self.0.path().join(folder)).unwrap().map(Result::unwrap);
        files
            .map(|file| {
                (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap())
            })
            .collect()
    }

    /// Runs the cases in `folder`, each of which must fail under the rule that it names.
    fn rerun(&self, folder: &str) -> Results {
        self.run(1, &format!("run {folder} --timeout 2 --out report"));
        let results = Results::read(&self.0.path().join("report/results.json")).unwrap();
        for case in &results.cases {
            let is_the_finding =
                |it: &orthodox_reports::Finding| it.status.is_failure() && it.rule == case.rules[0];
            assert!(case.findings.iter().any(is_the_finding), "{case:#?}");
        }
        results
    }
}

#[test]
fn the_files_fail_again_and_do_not_depend_on_the_jobs() {
    let lab = Lab::new(TWO_FAULTS);
    lab.run(1, "fuzz --seed 3 --calls 20000 --jobs 1 --out one");
    let printed = lab.run(1, "fuzz --seed 3 --calls 20000 --jobs 5 --out five");
    assert!(printed.contains("20,000 calls") && printed.contains("New findings: 2."), "{printed}");
    assert_eq!(lab.files("one"), lab.files("five"));
    assert_eq!(lab.rerun("one").cases.len(), 2);
}

/// The fault needs an earlier call, which a used context does not forget.
#[rstest]
#[case::with_contexts("orthodox_destroy_context")]
#[case::without_them("unused_destroy_context")]
fn what_is_shrunk_in_a_used_context_fails_in_a_fresh_one(#[case] hook: &str) {
    let lab = Lab::new(&[
        ("orthodox_destroy_context", hook),
        ("if (x == 13) misbehave();", "gl.set_off = 1;"),
        ("{ glScaled(x, y, z); }", "{ glScaled(x, y, gl.set_off ? z * z : z); }"),
    ]);
    lab.run(1, "fuzz --calls 6000 --out out");
    let cases = lab.rerun("out").cases;
    assert!(!cases.is_empty() && cases.iter().all(|it| it.findings[0].position == 2), "{cases:#?}");
}

#[test]
fn known_faults_are_set_aside() {
    let lab = Lab::new(TWO_FAULTS);
    lab.run(1, "fuzz --calls 20000 --ignore-rule stack.* --out first");
    assert_eq!(lab.files("first").into_keys().collect::<Vec<_>>(), ["scale_matrix_scalef.yaml"]);
    lab.run(1, "fuzz --seed 2 --calls 20000 --known first --out second");
    assert_eq!(
        lab.files("second").into_keys().collect::<Vec<_>>(),
        ["stack_underflow_popmatrix.yaml"]
    );
    lab.rerun("first");
    let printed = lab.run(
        0,
        "fuzz --seed 3 --calls 20000 --known report/results.json --known second --out third",
    );
    assert!(printed.contains("New findings: 0."), "{printed}");
    assert!(lab.files("third").is_empty());
}

#[test]
fn a_file_is_never_replaced_by_another() {
    let lab = Lab::new(&TWO_FAULTS[..1]);
    fs::create_dir(lab.0.path().join("out")).unwrap();
    fs::write(lab.0.path().join("out/stack_underflow_popmatrix.yaml"), "mine").unwrap();
    for _ in 0..2 {
        lab.run(1, "fuzz --calls 10000 --out out");
    }
    let files = lab.files("out");
    assert_eq!((files.len(), &*files["stack_underflow_popmatrix.yaml"]), (2, "mine"));
}

#[rstest]
#[case::crash("abort()", "Crash")]
#[case::hang("hang()", "Timeout")]
fn a_breakdown_is_shrunk_and_fuzzing_goes_on(#[case] action: &str, #[case] status: &str) {
    let fault = format!("if (x < 0) {action};");
    let lab = Lab::new(&[("if (x == 13) misbehave();", &fault), TWO_FAULTS[0]]);
    lab.run(1, "fuzz --calls 20000 --timeout 2 --out out");
    let results = lab.rerun("out");
    let ends =
        results.cases.iter().map(|case| (case.status.to_string(), case.findings[0].position));
    assert_eq!(ends.collect::<Vec<_>>(), [(status.into(), 1), ("Fail".into(), 1)]);
}

#[test]
fn a_target_that_always_hangs_is_given_up() {
    let lab = Lab::new(&[(
        "if (gl.unread) memcpy",
        "if (++gl.set_off > 100) hang(); if (gl.unread) memcpy",
    )]);
    let printed = lab.run(1, "fuzz --calls 1000000 --timeout 1 --jobs 4 --out out");
    assert!(printed.contains("every program hangs"), "{printed}");
}

#[test]
fn a_fault_of_the_initial_state_and_an_absent_feature_make_cases_too() {
    let lab = Lab::new(&[
        ("top[0] = top[5] =", "top[1] = stack == 2, top[0] = top[5] ="),
        ("else set_error(INVALID_ENUM);", "else if (mode != 0x1800) set_error(INVALID_ENUM);"),
    ]);
    lab.run(1, "fuzz --calls 20000 --out out");
    assert_eq!(lab.rerun("out").cases.len(), 2);
    assert!(lab.files("out")["mode_color_matrixmode.yaml"].contains("needs: [no color_matrix]"));
}

#[test]
fn an_interrupt_keeps_what_was_found() {
    let lab = Lab::new(&TWO_FAULTS[..1]);
    let mut child = lab.command("fuzz --time 60 --out out").stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("Fail stack.underflow"));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(lines.filter(|line| line.contains("interrupted")).count() == 1);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(lab.rerun("out").cases.len(), 1);
}

#[rstest]
#[case(0, "--time 2 --out out", "New findings: 0.")]
#[case(2, "--out tiny.c --target lib:./missing.so", "tiny.c")]
#[case(2, "--out out --target transcript:tiny.c", "needs a live target")]
#[case(2, "--out out --known missing.yaml", "missing.yaml")]
#[case(2, "--out out --ignore-rule stak.*", "no rule matches")]
#[case(2, "--out out --calls 0", "--calls")]
fn the_exit_status_tells_a_clean_run_from_bad_input(
    #[case] status: i32,
    #[case] flags: &str,
    #[case] message: &str,
) {
    let printed = Lab::new(&[]).run(status, &format!("fuzz {flags}"));
    assert!(printed.contains(message), "{printed}");
}

#[test]
fn the_totals_are_all_that_json_prints() {
    let lab = Lab::new(TWO_FAULTS);
    let printed = lab.run(1, "fuzz --calls 4000 --out found --json");
    let totals: serde_json::Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(totals["findings"], lab.files("found").len());
    assert!(totals["judged"].as_u64() > Some(0) && totals["running_seconds"].as_f64() > Some(0.0));
}
