//! `--quick` over a slow link.

use orthodox_reports::Status::{Crash, Pass};
use orthodox_reports::Verdict;

use crate::bench::{Bench, Via, assert_same_cases, assert_same_statuses, assert_says, statuses};

#[test]
fn gl_1_3_takes_at_most_600_kb_live_and_through_files() {
    let bench = Bench::new()
        .with("MESA_GL_VERSION_OVERRIDE", "1.3")
        .with("MESA_EXTENSION_MAX_YEAR", "1999");
    let bytes = |files: &[&str]| files.iter().map(|file| bench.read(file).len()).sum::<usize>();
    // Mesa crashes in these, and `tee` would then hold the link open.
    let quick = "--quick --exclude 'begin.*list*' --exclude 'glu.*'";
    bench.sh(
        "orthodox agent --context egl --out agent.c; cc agent.c -o agent -l:libEGL.so.1 -pthread",
    );
    let live = bench
        .run(&format!("{quick} --jobs 1 --target 'exec:tee -a sent | ./agent | tee -a heard'"));
    bench.round_trips(quick);
    let stored = bench.run(&format!("{quick} --target transcript:cases.txt"));
    let sizes = [
        bytes(&["sent", "heard"]),
        bytes(&["survey.tapes", "survey.txt", "cases.tapes", "cases.txt"]),
    ];
    println!("{sizes:?} bytes");
    assert!(sizes.iter().all(|&size| size <= 600_000), "{sizes:?}");
    let worker = bench.run(&format!("{quick} --no-diagnosis --target gl"));
    [live, stored].iter().for_each(|agent| assert_same_statuses(&worker, agent));
}

#[test]
fn a_lawful_target_is_incomplete_and_gives_what_it_gives_unpacked() {
    let bench = Bench::new();
    let [packed, plain] = [Via::Agent, Via::Library]
        .map(|via| bench.run(&format!("--quick --target {}", bench.tiny(via))));
    assert_same_cases(&plain, &packed);
    assert!(matches!(bench.run("--quick").verdict(), Verdict::Incomplete(_)));
}

#[test]
fn a_live_crash_is_replayed_unpacked_to_name_its_call() {
    let bench = Bench::new().with("TINY_FAULT", "abort");
    let results = bench.run(&format!("trio.yaml --quick --target {}", bench.tiny(Via::Agent)));
    assert_eq!(statuses(&results), [Pass, Crash, Pass]);
    assert_says(&results.cases[1].findings[0].call, "glTranslatef(13");
}

#[test]
fn packed_files_go_on_past_a_crash_and_blame_no_call_for_it() {
    let bench = Bench::new().with("TINY_FAULT", "abort");
    bench.tiny(Via::Agent);
    bench.round_trips("trio.yaml --quick");
    assert_says(&bench.read("cases.txt"), "\n@o> =");
    bench.sh("until ./agent cases.tapes cases.txt --resume; do test $? -gt 2; done");
    let results = bench.run("trio.yaml --quick --target transcript:cases.txt");
    assert_eq!(statuses(&results), [Pass, Crash, Pass]);
    assert_eq!(results.cases[1].findings[0].call, "(no call)");
}

#[test]
fn a_crash_that_does_not_come_back_unpacked_still_counts() {
    let bench = Bench::new();
    bench.tiny(Via::Agent);
    // The agent dies in each process that starts before the mark is there, and its death leaves that.
    bench.write(
        "once",
        "test -e mark && exec ./agent; TINY_FAULT=abort ./agent 2>/dev/null || touch mark",
    );
    let results = bench.run("trio.yaml --quick --jobs 1 --target 'exec:sh once'");
    assert_eq!(statuses(&results), [Pass, Crash, Pass]);
}
