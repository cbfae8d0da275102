//! Results to test with, and ways to see what is written of them.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use orthodox_reports::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{from_value, json};

pub(crate) fn fixture_path() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format-1.json")
}

/// A small run with one of everything.
pub(crate) fn fixture() -> Results {
    Results::read(&fixture_path()).unwrap()
}

/// A run of a whole shipped suite that consists of these cases.
pub(crate) fn run(cases: impl IntoIterator<Item = CaseResult>) -> Results {
    let cases: Vec<_> = cases.into_iter().collect();
    Results {
        format: FORMAT,
        target: TargetInfo { name: "gl".into(), renderer: "Toy".into(), ..Default::default() },
        suite: SuiteInfo { shipped: true, cases: cases.len(), ..Default::default() },
        run: RunInfo { selected: cases.len(), ..Default::default() },
        accuracy: Default::default(),
        cases,
        commands: None,
        faults: None,
        notes: Vec::new(),
        error: None,
    }
}

pub(crate) fn case(id: &str, status: Status) -> CaseResult {
    from_value(json!({"id": id, "status": status})).unwrap()
}

/// A case with one finding, and that finding's status.
pub(crate) fn showing(id: &str, finding: Finding) -> CaseResult {
    let case = case(id, finding.status);
    CaseResult { findings: vec![finding], ..case }
}

pub(crate) fn finding(rule: &str, call: &str) -> Finding {
    from_value(json!({"rule": rule, "call": call})).unwrap()
}

/// A shrunk fault of one call, whose key is its title.
pub(crate) fn diagnosed(title: &str, harm: Harm, call: &str, cases: &[&str]) -> StoredFault {
    let mut fault = StoredFault::new(title, harm, finding("rotate.matrix", call));
    fault.calls = vec![call.into()];
    fault.cases = cases.iter().map(|&id| id.into()).collect();
    (fault.key, fault.example) = (title.into(), cases[0].into());
    fault
}

/// A diagnosed run in which just the cases of these faults fail, of "a" to "f".
pub(crate) fn with_faults(faults: Vec<StoredFault>) -> Results {
    let result = |id: &str| match faults.iter().find(|it| it.cases.contains(&id.into())) {
        Some(fault) => showing(id, fault.finding.clone()),
        None => case(id, Status::Pass),
    };
    let mut report = run(["a", "b", "c", "d", "e", "f"].map(result));
    report.set_faults(faults);
    report
}

/// A fault with all that one can have.
pub(crate) fn full_fault() -> StoredFault {
    let title = "glScalef ignores z";
    let mut fault = diagnosed(title, Harm::WrongResult, "glScalef(2, 3, 4)", &["a", "b"]);
    fault.calls.splice(..0, vec!["glPushMatrix()".to_owned(); 5]);
    (fault.rule, fault.finding.rule) = ("scale.matrix".into(), "scale.matrix".into());
    let scaling = |z| (0..16).map(move |at| [2, 3, z, 1][at / 4] * i32::from(at % 5 == 0));
    let [expected, observed] = [4, 1].map(|z| scaling(z).map(|it| Number(it.into())).collect());
    let (subject, allowance) = ("modelview matrix".into(), vec![Number(0.0); 16]);
    fault.finding.numbers =
        Some(Numbers { subject, expected, observed, allowance, wrong: vec![10] });
    fault.finding.message = "the modelview matrix is wrong".into();
    fault.case_file = Some("cases: [{name: shrunk, steps: ['glScalef(2, 3, 4)']}]\n".into());
    fault.build = Some("cc repro.c -lGL -o repro && ./repro".into());
    fault.reproducer = Some("/* cc repro.c -lGL */\nint main(void) { return 1; }\n".into());
    fault.pictures = Some(Pictures::new(2, &[0, 0, 0, 255], &[0, 128, 0, 0], vec![1]));
    fault
}

/// One of the files of `--out`.
pub(crate) fn file(results: &Results, name: &str) -> String {
    written(name, |out| out.write_reports(results))
}

pub(crate) fn comparison_file(runs: &[Results], name: &str) -> String {
    written(name, |out| out.write_comparison(&Comparison::new(runs)))
}

pub(crate) fn written(name: &str, write: impl FnOnce(&OutDir) -> Result<(), Error>) -> String {
    let folder = tempfile::tempdir().unwrap();
    write(&OutDir::open(folder.path()).unwrap()).unwrap();
    fs::read_to_string(folder.path().join(name)).unwrap()
}

/// What `write` prints, less its colours. Any other escape sequence is kept.
pub(crate) fn printed(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    let colour = regex::Regex::new("\x1b\\[[0-9;]*m").unwrap();
    colour.replace_all(str::from_utf8(&bytes).unwrap(), "").into_owned()
}

#[track_caller]
pub(crate) fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

pub(crate) fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
