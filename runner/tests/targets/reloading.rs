//! A library that cannot make contexts is loaded again, where that gives it a fresh start.

use std::collections::HashSet;

use orthodox_reports::Status::{Fail, Pass};
use rstest::rstest;

use crate::bench::{Bench, assert_says, statuses};

const TRIO: &str = "trio.yaml --target lib:libtiny.so --jobs 1 --timeout 2";

fn leaving(leftover: &str, flags: &str) -> Bench {
    let bench = Bench::new().with("LEFTOVER", leftover);
    bench.sh("cc -shared -fPIC other_gl.c -o libother.so");
    bench.library_without("orthodox_*", &format!("leftover.c -ldl {flags}"));
    bench
}

/// How often the library was loaded into a process that had had it before.
fn reloads(bench: &Bench) -> usize {
    let loads = bench.read("loads");
    loads.lines().count() - loads.lines().collect::<HashSet<_>>().len()
}

#[rstest]
#[case::alone("", "")]
#[case::over_a_driver("layer.c -l:libEGL.so.1", "--under gles2")]
fn one_process_runs_all_the_cases(#[case] flags: &str, #[case] under: &str) {
    let bench = leaving("", flags);
    assert_eq!(statuses(&bench.run(&format!("{TRIO} {under}"))), [Pass; 3]);
    assert_eq!(reloads(&bench), 5);
}

#[test]
fn a_primitive_that_is_held_back_costs_no_new_process() {
    let bench = leaving("", "batching.c");
    bench.write("a.yaml", "cases: [{name: a, steps: [glBegin(GL_POINTS), glEnd()]}]");
    assert_eq!(statuses(&bench.run("a.yaml --target lib:libtiny.so")), [Pass]);
    assert_eq!(reloads(&bench), 1);
}

#[rstest]
#[case::itself("", "-Wl,-z,nodelete")]
#[case::a_library("library", "")]
#[case::a_variable("variable", "")]
#[case::much_memory("memory", "")]
fn what_stays_behind_takes_a_new_process(#[case] leftover: &str, #[case] flags: &str) {
    let bench = leaving(leftover, flags);
    assert_eq!(statuses(&bench.run(TRIO)), [Pass; 3]);
    assert_eq!(reloads(&bench), 0);
}

#[rstest]
fn what_only_a_reload_brings_fails_no_case(
    #[values("wrong_matrix", "crash", "hang", "wrong_at_the_fifth")] leftover: &str,
) {
    let bench = leaving(leftover, "");
    assert_eq!(statuses(&bench.run(TRIO)), [Pass; 3]);
    assert_says(&bench.read("out/report.md"), "when Orthodox loaded it again in a used process");
}

#[rstest]
fn a_real_fault_is_shrunk_as_in_new_processes(#[values("", "wrong_matrix")] leftover: &str) {
    let bench = leaving(leftover, "").with("TINY_FAULT", "overrun");
    let steps = "['glScalef(1, 2, 3)', 'glTranslatef(13, 0, 0)', glGetFloatv(GL_MODELVIEW_MATRIX)]";
    bench.write("a.yaml", format!("cases: [{{name: a, steps: {steps}}}]"));
    assert_eq!(statuses(&bench.run("a.yaml --target lib:libtiny.so")), [Fail]);
    let printed = bench.try_sh("orthodox run a.yaml --target lib:libtiny.so").stdout;
    let printed = String::from_utf8(printed).unwrap();
    assert!(
        printed.contains("glTranslatef(13, 0, 0) makes the next query write too much")
            && !printed.contains("glScalef(1"),
        "{printed}"
    );
}
