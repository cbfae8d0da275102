//! The faults that a run stores.

use orthodox_reports::*;
use rstest::rstest;
use serde_json::{Value, json};

use crate::sample::*;

fn read(file: Value) -> Results {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("results.json");
    std::fs::write(&path, file.to_string()).unwrap();
    Results::read(&path).unwrap()
}

#[test]
fn the_cases_that_no_fault_lists_are_grouped_by_rule_and_all_are_ordered_by_harm() {
    let turn = || finding("rotate.matrix", "glRotatef(1, 1, 1, 1)");
    let error = Finding { symptom: Symptom::Error, ..finding("stack.overflow", "glPushMatrix()") };
    let mut report = run([
        showing("a", Finding { status: Status::Warn, ..turn() }),
        showing("b", error.clone()),
        showing("c", error),
        showing("d", turn()),
        showing("e", turn()),
        showing("f", turn()),
        showing("g", Finding { cause: Some(Cause::Radians), ..turn() }),
    ]);
    report.set_faults(vec![
        diagnosed("A query lies", Harm::WrongAnswer, "glGetError()", &["d", "e", "f"]),
        diagnosed("Rare", Harm::WrongResult, "glPopMatrix()", &["d"]),
        diagnosed("Common", Harm::WrongResult, "glPopMatrix()", &["d", "e"]),
    ]);
    let faults = report.faults.as_ref().unwrap();
    let told: Vec<_> = faults.iter().map(|it| (&*it.title, it.harm, it.shrunk)).collect();
    assert_eq!(
        told,
        [
            ("Common", Harm::WrongResult, true),
            ("Rare", Harm::WrongResult, true),
            ("glRotatef reads the angle as radians", Harm::WrongResult, false),
            ("A query lies", Harm::WrongAnswer, true),
            ("glPushMatrix mishandles overflow", Harm::IllegalCall, false),
            ("glRotatef gives a doubtful answer", Harm::Warning, false),
        ]
    );
    assert_eq!(faults[2].cases, ["g"]);
    assert_eq!(read(serde_json::to_value(&report).unwrap()), report);
}

#[test]
fn a_crash_before_any_call_has_a_title() {
    let crash = Finding { status: Status::Crash, ..finding("init.stacks", "(no call)") };
    let mut report = run([showing("a", crash)]);
    report.set_faults(Vec::new());
    assert_eq!(report.faults.unwrap()[0].title, "A new context crashes");
}

#[rstest]
#[case("illegal_call", Harm::IllegalCall)]
#[case("from_a_later_release", Harm::WrongResult)]
fn a_fault_needs_only_five_fields(#[case] name: &str, #[case] harm: Harm) {
    let fault = json!({"title": "T", "harm": name, "rule": "stack.pop",
                       "calls": ["glPushMatrix()", "glPopMatrix()"], "cases": ["a"]});
    let report = read(json!({"format": 1, "target": {}, "cases": [], "faults": [fault]}));
    let fault = &report.faults.unwrap()[0];
    assert_eq!((fault.harm, fault.shrunk, &*fault.example), (harm, true, "a"));
    assert_eq!(fault.finding, finding("stack.pop", "glPopMatrix()"));
}
