//! A layer's workers are forked from a process that has loaded the driver beneath it.

use std::collections::BTreeSet;
use std::path::Path;

use orthodox_reports::Status::{self, Crash, Pass, Timeout};
use rstest::rstest;

use crate::bench::{Bench, assert_says, statuses, wait_until};

const TRIO: &str = "trio.yaml --target lib:libtiny.so --under gles2 --jobs 1";

fn layer(fault: &str) -> Bench {
    let bench = Bench::new().with("TINY_FAULT", fault);
    bench.library_without("orthodox_*", "layer.c lineage.c -l:libEGL.so.1");
    bench
}

/// The processes that loaded the layer, and their parents.
fn lineage(bench: &Bench) -> (BTreeSet<String>, BTreeSet<String>) {
    let ids = |line: &str| line.split_once(' ').map(|(own, parent)| (own.into(), parent.into()));
    bench.read("lineage").lines().filter_map(ids).collect()
}

#[rstest]
#[case("segv", Crash, "was killed by SIGSEGV")]
#[case("abort", Crash, "last words")]
#[case("exit", Crash, "exited with status 0")]
#[case("fork_and_abort", Crash, "SIGABRT")]
#[case("fork_and_hang", Timeout, "no progress")]
fn a_forked_worker_s_end_is_named_and_leaves_no_process(
    #[case] fault: &str,
    #[case] status: Status,
    #[case] words: &str,
) {
    let bench = layer(fault);
    let results =
        bench.run(&format!("{TRIO} --timeout {}", if status == Timeout { 3 } else { 60 }));
    assert_eq!(statuses(&results), [Pass, status, Pass]);
    assert_says(&results.cases[1].findings[0].message, words);

    let (workers, parents) = lineage(&bench);
    assert!(parents.len() > 1 && workers.len() > 2 * parents.len(), "{workers:?} of {parents:?}");
    // One that nobody has waited for still has a folder, but no program.
    let is_gone = |id: &String| !Path::new("/proc").join(id).join("exe").exists();
    wait_until("all have ended", || workers.union(&parents).all(is_gone));
}

#[test]
fn with_one_job_the_spare_worker_waits_to_load_the_layer() {
    let bench = layer("");
    assert_eq!(statuses(&bench.run(TRIO)), [Pass; 3]);
    assert_eq!(bench.read("crowded"), "");
}

#[test]
fn a_process_with_threads_is_not_forked() {
    let bench = layer("");
    bench.sh("cc -shared -fPIC -pthread -DTHREAD lineage.c -o libthread.so");
    let bench = bench.with("LD_PRELOAD", "./libthread.so");
    assert_eq!(statuses(&bench.run(TRIO)), [Pass; 3]);
    assert_eq!(lineage(&bench).1.len(), 1);
}
