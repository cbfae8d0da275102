//! `faults/N.yaml`, `faults/N.c` and `faults/N.md`.

use std::fs;
use std::path::Path;

use orthodox_reports::*;

use crate::sample::*;

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_bug_report_has_all_that_a_maintainer_needs() {
    let mut report = with_faults(vec![full_fault()]);
    report.target.version = "1.1 Toy 7".into();
    let parts = [
        "# glScalef ignores z\n\n- Renderer: Toy\n- Version: 1.1 Toy 7\n",
        "```\nglPushMatrix() ×5\nglScalef(2, 3, 4)\n```",
        "[ 0  0  4  0  ]\n[ 0  0  0  1  ]\n```\n\nSpecification: OpenGL 2.1 §2.11.2",
        "## Observed\n\nAt `glScalef(2, 3, 4)`: the modelview matrix is wrong.",
        "[ 0  0  1* 0  ]",
        "```sh\ncc 1.c -lGL -o repro && ./repro\n```",
        "```c\n/* cc 1.c -lGL */\nint main(void) { return 1; }\n```",
    ];
    assert_has(&written("faults/1.md", |out| out.write_reports(&report)), &parts);
}

#[test]
fn a_bug_report_says_why_it_has_no_reproducer() {
    let mut fault = full_fault();
    (fault.reproducer, fault.why_no_reproducer) = (None, Some("it is shy".into()));
    let mut report = with_faults(vec![fault]);
    let page = |report: &Results| written("faults/1.md", |out| out.write_reports(report));
    assert_has(&page(&report), &["no C program: it is shy.", "orthodox run 1.yaml --target gl"]);
    report.faults = None;
    assert_has(&page(&report), &["did not shrink", "orthodox reproduce a --target gl"]);
}

#[test]
fn an_earlier_runs_files_go_and_the_users_stay() {
    let folder = tempfile::tempdir().unwrap();
    let (out, faults) = (OutDir::open(folder.path()).unwrap(), folder.path().join("faults"));
    let mut report = with_faults(vec![full_fault(); 2]);
    let warning = Finding { status: Status::Warn, ..finding("rotate.accuracy", "glRotatef()") };
    report.cases[5] = showing("f", warning);
    report.set_faults(vec![full_fault(); 2]);
    out.write_reports(&report).unwrap();
    assert_eq!(names(&faults), ["1.c", "1.md", "1.yaml", "2.c", "2.md", "2.yaml"]);

    fs::copy(faults.join("2.c"), faults.join("kept.c")).unwrap();
    fs::write(faults.join("7.md"), "My own notes").unwrap();
    report.set_faults(Vec::new());
    out.write_reports(&report).unwrap();
    assert_eq!(names(&faults), ["1.md", "7.md", "kept.c"]);

    ["7.md", "kept.c"].iter().for_each(|name| fs::remove_file(faults.join(name)).unwrap());
    out.write_reports(&with_faults(Vec::new())).unwrap();
    assert!(!faults.exists());
}

#[test]
fn a_file_in_the_folders_place_shows_before_the_run() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("faults"), "").unwrap();
    let error = OutDir::open(folder.path()).unwrap_err().to_string();
    assert_has(&error, &["faults: not a directory"]);
}
