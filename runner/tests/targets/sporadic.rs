//! A crash that does not come back, or that belongs to no call, still fails the run.

use orthodox_reports::Status::{Crash, Pass};
use orthodox_reports::{BETWEEN_CASES, Results};
use rstest::rstest;

use crate::bench::{Bench, Via, assert_says, statuses};

const TRIO: &str = "trio.yaml --target lib:libtiny.so --jobs 1";
const WRAPPED: &str = "sporadic.c -fno-builtin -Wl,--wrap=fmod";

fn crashing(place: &str, hidden: &str) -> Bench {
    let bench = Bench::new().with("SPORADIC", place);
    bench.library_without(hidden, WRAPPED);
    bench.sh("touch armed; sed -i 's/(30,/(31,/' trio.yaml");
    bench
}

fn crashes(results: &Results) -> Vec<(&str, &str)> {
    let crashed = results.cases.iter().filter(|case| case.status == Crash);
    crashed.map(|case| (&*case.id, &*case.findings[0].message)).collect()
}

#[rstest]
#[case("call", "orthodox_*", "trio.b_trigger", "seen 1 of 9 times: the target crashed in this")]
#[case("trial", "orthodox_*", BETWEEN_CASES, "as its queries were tried")]
#[case("load", "orthodox_*", BETWEEN_CASES, "as it was unloaded and loaded again")]
#[case("unload", "orthodox_*", BETWEEN_CASES, "as it was unloaded and loaded again")]
#[case("every_unload", "orthodox_*", BETWEEN_CASES, "as its process ended")]
#[case("unload", "nothing", BETWEEN_CASES, "seen 1 of 2 times: the target crashed as its process")]
fn the_crash_is_reported_and_a_flake_list_can_cover_it(
    #[case] place: &str,
    #[case] hidden: &str,
    #[case] id: &str,
    #[case] words: &str,
) {
    let bench = crashing(place, hidden);
    let results = bench.run(TRIO);
    let [(crashed, message)] = crashes(&results)[..] else { panic!("{results:#?}") };
    assert!(results.fails() && crashed == id, "{crashed}");
    assert_says(message, words);
    assert_says(&bench.read("out/report.md"), "SIGSEGV");

    bench.write("armed", "");
    bench.write("flakes", id);
    let results = bench.run(&format!("{TRIO} --flakes flakes"));
    assert!(!results.fails() && crashes(&results).len() == 1);
}

#[rstest]
fn a_crash_in_making_a_context_blames_no_case(#[values(Via::Library, Via::Agent)] via: Via) {
    let bench = Bench::new().with("TINY_FAULT", "abort_in_third_context");
    let target = bench.tiny(via);
    let results = bench.run(&format!("trio.yaml --target {target} --jobs 1"));
    assert_eq!(statuses(&results), [Crash, Pass, Pass, Pass]);
    assert_says(crashes(&results)[0].1, "between one context and the next");

    let gtest =
        bench.try_sh(&format!("orthodox run trio.yaml --target {target} --gtest_filter='*'"));
    let printed = String::from_utf8_lossy(&gtest.stdout);
    assert_eq!(printed.matches("[ RUN ").count(), 3);
    assert_says(&printed, "[  FAILED  ] trio.c_after");

    let fuzzed = bench.try_sh(&format!("orthodox fuzz --target {target} --calls 500 --out found"));
    assert_eq!(fuzzed.status.code(), Some(1));
    assert_says(&String::from_utf8_lossy(&fuzzed.stdout), "between one context and the next");
}

#[test]
fn shards_that_crash_between_cases_merge_and_a_baseline_can_expect_it() {
    let bench = Bench::new().with("TINY_FAULT", "abort_in_third_context");
    bench.library("");
    bench.sh(&format!(
        "for k in 1 2; do orthodox run {TRIO} --shard $k/2 --out s$k || test $? = 1; done
         orthodox merge s1 s2 --out out --write-baseline fails.txt || test $? = 1
         orthodox run {TRIO} --baseline fails.txt"
    ));
    assert_eq!(statuses(&bench.results()), [Crash, Pass, Pass, Pass]);
}
