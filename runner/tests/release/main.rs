//! What users have kept from earlier releases goes on working.
//!
//! The binary of the first, commit 3dcbd8e, made `files/` but for its last two rows. Never write those
//! files again: if a test here fails, a promise is broken.
//!
//! | File | Made by |
//! |---|---|
//! | `ids.txt` | `list`, folded so that `a.b,c` stands for `a.b` and `a.c` |
//! | `agent.c` | `agent` |
//! | `mesa.txt` | That agent on Mesa 22.3.6, from the `tapes` of 37 cases |
//! | `results.json`, `fails.txt` | `run` on that transcript, and `report --write-baseline` |
//! | `cases/` | `fuzz` and `export cases` |
//! | `expected.json` | `export expected` |
//! | `reports/` | `run --out` at commit fea96a9, for one failing case on Mesa |
//! | `own_implementation.rs` | That commit's example |

mod examples;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use orthodox::{CaseResult, Results, Status, Suite};
use rstest::rstest;
use serde_json::Value;
use tempfile::TempDir;

const TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");

/// Runs a script that must exit with `status`, in a new folder with a copy of `files/`. Its stdout
/// and stderr are left there.
#[track_caller]
fn sh(status: i32, script: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    let script = format!(
        "set -e; exec > stdout 2> stderr; orthodox() {{ \"$0\" \"$@\"; }}
         cp -r \"$TESTS\"/release/files/. .
         {script}"
    );
    let ended = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_orthodox")])
        .env("TESTS", TESTS)
        .env_remove("ORTHODOX_TARGET")
        .current_dir(&folder)
        .status();
    let printed = read(&folder, "stdout") + &read(&folder, "stderr");
    assert_eq!(ended.unwrap().code(), Some(status), "{script}\n{printed}");
    folder
}

fn read(folder: impl AsRef<Path>, name: &str) -> String {
    fs::read_to_string(folder.as_ref().join(name)).unwrap()
}

fn results(folder: &TempDir, name: &str) -> Results {
    Results::read(&folder.path().join(name)).unwrap()
}

/// Fields may be added to JSON, but none may go or change.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, path: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(_)) => {
            old.iter().for_each(|(key, old)| assert_keeps(old, &new[key], &format!("{path}.{key}")))
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_keeps(old, new, path))
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

fn json(folder: &TempDir, name: &str) -> Value {
    serde_json::from_str(&read(folder, name)).unwrap()
}

#[test]
fn every_case_keeps_its_id() {
    fn unfold(line: &str) -> Vec<String> {
        let Some((start, last)) = line.rsplit_once('.') else { return vec![line.into()] };
        let ends = |start: String| last.split(',').map(move |end| format!("{start}.{end}"));
        unfold(start).into_iter().flat_map(ends).collect()
    }
    let released: BTreeSet<_> = include_str!("files/ids.txt").lines().flat_map(unfold).collect();
    assert_eq!(released.len(), 3660);
    let shipped = Suite::shipped().cases.into_iter().map(|case| case.id).collect();
    assert_eq!(Vec::from_iter(released.difference(&shipped)), [""; 0]);
}

#[test]
fn its_results_open_and_lose_nothing() {
    let folder = sh(0, "orthodox report results.json --out again");
    assert!(read(&folder, "stdout").contains("not conformant, with 9 distinct faults"));
    assert!(read(&folder, "stdout").contains("no table of commands"));
    assert_keeps(&json(&folder, "results.json"), &json(&folder, "again/results.json"), "");
}

#[test]
fn stored_faults_open_whole_and_a_run_takes_their_folder_for_its_own() {
    let script = "orthodox report reports --out again; cp reports/results.json old.json
         orthodox run --filter 'init.*' --out reports; test ! -e reports/faults";
    let folder = sh(0, script);
    assert_eq!(json(&folder, "old.json"), json(&folder, "again/results.json"));
    assert_eq!(read(&folder, "reports/failures.csv"), "");
}

#[test]
fn its_baseline_still_excuses_the_failures() {
    let folder = sh(0, "orthodox run --target transcript:mesa.txt --baseline fails.txt");
    assert!(read(&folder, "stdout").contains("9 expected failures and no difference"));
}

#[test]
fn its_case_files_run() {
    let run = results(&sh(0, "orthodox run cases --out out"), "out/results.json");
    assert_eq!(run.cases.len(), 64);
    let passes = |id| run.cases.iter().any(|case| case.id == id && case.status == Status::Pass);
    assert!(passes("fuzzed.shrunk") && passes("ortho.off_center"));
}

#[test]
fn expected_values_keep_their_fields() {
    let ids = "frustum.off_center init.limit.attrib_depth stack.underflow.named_stack.active_unit";
    let folder = sh(0, &format!("orthodox export expected $(printf -- '--filter %s ' {ids})"));
    assert_keeps(&json(&folder, "expected.json")["cases"], &json(&folder, "stdout")["cases"], "");
}

/// Each case's status, and its findings' rules and calls.
fn outline(case: &CaseResult) -> (&str, Status, Vec<(&str, &str)>) {
    let findings = case.findings.iter().map(|finding| (&*finding.rule, &*finding.call));
    (&case.id, case.status, findings.collect())
}

const BUILD_AGENT: &str = r#"cp "$TESTS"/targets/fixtures/tiny_gl.c .
    cc -std=c99 agent.c tiny_gl.c -lm -o agent"#;

#[test]
fn its_agent_works_live() {
    let script = format!(
        "{BUILD_AGENT}; cc -std=c99 -shared -fPIC tiny_gl.c -lm -o libtiny.so
         orthodox run --shard 1/3 --target exec:./agent --out live
         orthodox run --shard 1/3 --target lib:./libtiny.so --out loaded"
    );
    let folder = sh(0, &script);
    let [live, loaded] =
        ["live", "loaded"].map(|to| results(&folder, &format!("{to}/results.json")));
    assert!(live.cases.iter().filter(|case| case.status == Status::Pass).count() > 100);
    for (live, loaded) in live.cases.iter().zip(&loaded.cases) {
        assert_eq!(outline(live), outline(loaded));
    }
}

#[test]
fn its_agent_brings_back_this_release_s_stamp() {
    let script = format!(
        "{BUILD_AGENT}; orthodox tapes --out survey.tapes; ./agent survey.tapes survey.txt
         orthodox run --target transcript:survey.txt"
    );
    assert!(read(sh(2, &script), "stderr").contains("no replies to tape"));
}

#[test]
fn its_transcript_gives_the_same_results_and_the_other_cases_are_gaps() {
    let folder = sh(1, "orthodox run --target transcript:mesa.txt --out out");
    let (old, new) = (results(&folder, "results.json"), results(&folder, "out/results.json"));
    let case = |id: &str| new.cases.iter().find(|case| case.id == id).unwrap();
    for old in &old.cases {
        assert_eq!(outline(case(&old.id)), outline(old));
    }
    let skip = case("rotate.chain").skip.as_ref().unwrap();
    assert!(skip.gap && skip.reason.contains("from an earlier release"), "{skip:?}");
}

#[rstest]
#[case::breaks_off("sed -i '$d' mesa.txt", "cut short")]
#[case::gave_up("echo '@o> fail no+context' >> mesa.txt", "gave up: no context")]
fn its_transcript_is_refused_if_the_agent_did_not_finish(#[case] harm: &str, #[case] words: &str) {
    let folder = sh(2, &format!("{harm}; orthodox run --target transcript:mesa.txt"));
    assert!(read(&folder, "stderr").contains(words));
}
