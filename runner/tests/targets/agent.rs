//! The C agent, live.

use orthodox_reports::Results;
use orthodox_reports::Status::{self, Crash, Fail, Pass};
use rstest::rstest;

use crate::bench::{Bench, Via, assert_same_cases, assert_same_statuses, assert_says, statuses};

/// The results on Mesa through the worker, through a live agent and through files.
fn three_ways(target: &str, selection: &str) -> [Results; 3] {
    let bench = Bench::new();
    let flag = if target == "gles1" { "-DES" } else { "" };
    let options = "-DORTHODOX_GET_PROC_ADDRESS -DORTHODOX_MAKE_CURRENT -DORTHODOX_THREADS -pthread";
    bench.agent("cc", &format!("{options} {flag} egl_context.c -l:libEGL.so.1"));
    // The agent is not linked to GLU.
    let selection = &format!("{selection} --exclude 'glu.*'");
    bench.round_trips(selection);
    bench.sh("until ./agent cases.tapes cases.txt --resume; do test $? -gt 2; done");
    [target, "exec:./agent", "transcript:cases.txt"]
        .map(|target| bench.run(&format!("{selection} --no-diagnosis --target {target}")))
}

#[rstest]
#[case::gl("gl")]
#[case::system_gles1("gles1")]
fn the_agent_sees_what_the_worker_sees(#[case] target: &str) {
    // Past its last texture stack Mesa uses other memory, so that its numbers vary.
    let [worker, others @ ..] = three_ways(target, "--shard 1/13 --exclude 'tex.beyond*'");
    others.iter().for_each(|agent| assert_same_cases(&worker, agent));
}

#[rstest]
#[ignore = "needs a minute"]
fn the_agent_gives_the_worker_s_verdicts_on_the_whole_suite(#[values("gl", "gles1")] target: &str) {
    let [worker, others @ ..] = three_ways(target, "");
    others.iter().for_each(|agent| assert_same_statuses(&worker, agent));
}

#[test]
#[ignore = "needs gcc-powerpc-linux-gnu and qemu-user"]
fn the_agent_runs_on_a_big_endian_32_bit_machine() {
    let bench = Bench::new();
    let native = bench.run(&format!("--target {}", bench.tiny(Via::Library)));
    bench.agent("powerpc-linux-gnu-gcc", "-static -O2 -ffp-contract=off tiny_gl.c -lm");
    assert_same_statuses(&native, &bench.run("--target 'exec:qemu-ppc ./agent'"));
    assert!(!native.fails());
}

#[test]
fn without_weak_symbols_macros_name_the_entry_points() {
    let bench = Bench::new();
    let names = "GetString GetError GetFloatv GetIntegerv MatrixMode Frustum PopMatrix".split(' ');
    let macros: String = names.map(|name| format!("-DORTHODOX_HAS_gl{name} ")).collect();
    bench.agent("cc", &format!("-DORTHODOX_NO_WEAK {macros} tiny_gl.c -lm"));
    let results = bench.run("trio.yaml --target exec:./agent");
    assert_eq!(statuses(&results), [Pass, Fail, Fail]);
    assert_eq!(results.target.renderer, "tiny + 100% @o> \x1b[0m");
}

#[rstest]
#[case::log_lines_and_crlf(r#"./agent | sed -u "s/^/I tiny: /; s/$/\r\nnoise/""#, Pass)]
#[case::crlf_in_requests(r#"sed -u "s/$/\r/" | ./agent"#, Pass)]
#[case::a_changed_reply(r#"./agent | sed -u "s/ 41d00000/ 41d00001/""#, Crash)]
#[case::a_lost_reply(r#"./agent | sed -u "/ 41d00000/d""#, Crash)]
#[case::a_changed_request(r#"sed -u "s/^glTranslatef 415/glTranslatef 416/" | ./agent"#, Crash)]
fn a_bad_line_is_never_taken_for_a_bad_target(#[case] command: &str, #[case] status: Status) {
    let bench = Bench::new();
    bench.tiny(Via::Agent);
    let results = bench.run(&format!("trio.yaml --target 'exec:{command}'"));
    assert_eq!(statuses(&results), [Pass, status, Pass]);
}

#[test]
fn the_manual_s_example_is_what_the_agent_answers() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/agent.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let blocks: Vec<_> = manual.split("```").filter_map(|it| it.strip_prefix("text\n")).collect();
    let [.., requests, replies] = blocks[..] else { panic!("the example is gone") };
    let bench = Bench::new();
    bench.tiny(Via::Agent);
    bench.write("requests", requests);
    assert_eq!(bench.sh("./agent < requests"), replies);
    assert_says(replies, "@o> end ");
}
