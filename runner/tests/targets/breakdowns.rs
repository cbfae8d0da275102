//! Targets that misbehave cost one case, and leave no process behind.

use std::fs::File;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use orthodox_reports::Status::{self, Crash, Fail, Pass, Timeout};
use rstest::rstest;

use crate::bench::{Bench, ORTHODOX, Via, assert_says, statuses, wait_until};

const TRIGGER: &str = "glTranslatef(13, 0, 0)";

#[rstest]
#[case::abort("abort", Crash, TRIGGER, r"\u{1b}[31mlast words")]
#[case::exit("exit", Crash, TRIGGER, "exited with status 0")]
#[case::hang("hang", Timeout, TRIGGER, "no progress for 1.5 s")]
#[case::flood("flood", Timeout, TRIGGER, "no progress")]
#[case::child_keeps_the_stream_open("fork_and_abort", Crash, TRIGGER, "")]
#[case::child_hangs_too("fork_and_hang", Timeout, TRIGGER, "no progress")]
#[case::in_the_probe("abort_in_query", Crash, "", "glGetFloatv(GL_PROJECTION_MATRIX)")]
#[case::in_destruction("abort_in_destroy", Crash, "", "while a context was made or destroyed")]
#[case::write_past_the_output("overrun", Fail, "", "Extent")]
#[case::write_before_the_output("underrun", Fail, "", "Extent")]
fn one_case_pays(
    #[case] fault: &str,
    #[case] status: Status,
    #[case] call: &str,
    #[case] words: &str,
    #[values(Via::Library, Via::Agent)] via: Via,
) {
    let bench = Bench::new().with("TINY_FAULT", fault);
    let timeout = if status == Timeout { 1.5 } else { 60.0 };
    let target = bench.tiny(via);
    let results = bench.run(&format!("trio.yaml --target {target} --jobs 1 --timeout {timeout}"));
    assert_eq!(statuses(&results), [Pass, status, Pass]);
    let finding = &results.cases[1].findings[0];
    assert_says(&finding.call, call);
    assert_says(&format!("{finding:?} {}", finding.message), words);
    assert!(finding.message.len() < 2000 && !finding.message.contains(char::is_control));
}

#[rstest]
#[case::signal(Via::Library, "segv", Crash, "SIGSEGV")]
#[case::a_library_cannot_reach_the_replies(Via::Library, "nonsense", Pass, "")]
#[case::signal_behind_a_shell(Via::Agent, "segv", Crash, "SIGSEGV")]
#[case::an_agent_can(Via::Agent, "nonsense", Crash, "nonsense: \"r banana\"")]
fn the_cause_is_named(
    #[case] via: Via,
    #[case] fault: &str,
    #[case] status: Status,
    #[case] words: &str,
) {
    let bench = Bench::new().with("TINY_FAULT", fault);
    let results = bench.run(&format!("trio.yaml --target {}", bench.tiny(via)));
    assert_eq!(statuses(&results), [Pass, status, Pass]);
    for finding in &results.cases[1].findings {
        assert_eq!(finding.call, TRIGGER);
        assert_says(&finding.message, words);
    }
}

#[rstest]
#[case::arrays_are_overwritten("reads_late", Fail)]
#[case::arrays_are_not_always_aligned("needs_alignment", Crash)]
#[case::printing_does_no_harm("chatter", Pass)]
#[case::a_process_out_of_contexts_is_replaced("two_contexts", Pass)]
fn the_last_case_shows(
    #[case] fault: &str,
    #[case] status: Status,
    #[values(Via::Library, Via::Agent)] via: Via,
) {
    let bench = Bench::new().with("TINY_FAULT", fault);
    let results = bench.run(&format!("trio.yaml --target {} --jobs 1", bench.tiny(via)));
    assert_eq!(statuses(&results), [Pass, Pass, status]);
}

#[rstest]
fn findings_before_a_crash_are_kept(#[values(Via::Library, Via::Agent)] via: Via) {
    let bench = Bench::new().with("TINY_FAULT", "abort");
    bench.sh("sed -i 's/^void glScalef.*/void glScalef(void) {}/' tiny_gl.c");
    let results = bench.run(&format!("trio.yaml --target {}", bench.tiny(via)));
    let findings: Vec<_> =
        results.cases[1].findings.iter().map(|it| (it.status, &*it.call)).collect();
    assert_eq!(findings, [(Fail, "glScalef(2, 3, 4)"), (Crash, TRIGGER)]);
}

#[rstest]
fn a_long_tape_that_makes_progress_does_not_time_out(#[values(Via::Library, Via::Agent)] via: Via) {
    let bench = Bench::new().with("TINY_FAULT", "slow");
    let steps = "[{repeat: 40, steps: ['glTranslatef(1, 0, 0)']}]";
    bench.write("long.yaml", format!("cases: [{{name: two_seconds, steps: {steps}}}]"));
    let results = bench.run(&format!("long.yaml --target {} --timeout 1.5", bench.tiny(via)));
    assert_eq!(statuses(&results), [Pass]);
}

#[rstest]
fn tapes_larger_than_any_pipe_do_not_deadlock(#[values(Via::Library, Via::Agent)] via: Via) {
    let bench = Bench::new();
    let steps = "[{repeat: 10000, steps: ['glRotated(0.1, 0.2, 0.3, 0.4)', glLoadIdentity()]}]";
    bench.write("long.yaml", format!("cases: [{{name: long, steps: {steps}}}]"));
    let results = bench.run(&format!("long.yaml --target {}", bench.tiny(via)));
    assert_eq!(statuses(&results), [Pass]);
}

#[rstest]
#[case::no_such_command("exec:./nonesuch", "exited with status 127")]
#[case::silence("exec:sleep 1000", "no progress")]
#[case::endless_log("exec:yes", "no progress")]
#[case::endless_line("exec:cat /dev/zero", "no progress")]
#[case::an_echo("exec:cat", "no progress")]
#[case::another_version("exec:echo @o\\> agent 2", "version 2")]
#[case::endless_replies(
    "exec:echo @o\\> agent 1; echo @o\\> describe; yes @o\\> has x",
    "nonsense"
)]
#[case::no_such_library("lib:nonesuch.so", "cannot load nonesuch.so")]
#[case::no_library("lib:trio.yaml", "cannot load trio.yaml")]
#[case::no_such_kind("vulkan", "the targets are")]
fn a_target_that_cannot_start_says_why(#[case] target: &str, #[case] words: &str) {
    let script = format!("orthodox run trio.yaml --timeout 1.5 --target '{target}'");
    assert_says(&Bench::new().refusal(&script), words);
}

#[rstest]
fn no_context_is_no_verdict(#[values(Via::Library, Via::Agent)] via: Via) {
    let bench = Bench::new().with("TINY_FAULT", "no_context");
    let error = bench.refusal(&format!("orthodox run trio.yaml --target {}", bench.tiny(via)));
    assert_says(&error, "orthodox_create_context returned 0");
}

/// A run whose target hangs, with a child process, after `cases` cases have passed.
fn hanging_run(bench: &Bench, via: Via, cases: usize) -> Child {
    let quick = (0..cases).map(|n| format!("{{name: a{n}, steps: [glLoadIdentity()]}}, "));
    let quick: String = quick.collect();
    bench.write("many.yaml", format!("cases: [{quick}{{name: z, steps: ['{TRIGGER}']}}]"));
    let mut command = bench.command(ORTHODOX);
    command.args(["run", "many.yaml", "--out", "out", "--jobs", "1", "--timeout", "1000"]);
    command.args(["--target", bench.tiny(via)]).env("TINY_FAULT", "fork_and_hang");
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until("the target hangs", || bench.path("hanging").exists());
    child
}

#[rstest]
#[case(Via::Library, "INT")]
#[case(Via::Agent, "TERM")]
fn an_interrupted_run_leaves_partial_results(#[case] via: Via, #[case] signal: &str) {
    let bench = Bench::new();
    let mut run = hanging_run(&bench, via, 3);
    bench.sh(&format!("kill -s {signal} {}", run.id()));
    assert!(run.wait().unwrap().code().is_some_and(|code| code != 0));
    let results = bench.results();
    assert!(results.run.partial.is_some());
    assert_eq!(statuses(&results), [Pass; 3]);
}

#[rstest]
fn targets_die_with_the_runner(#[values(Via::Library, Via::Agent)] via: Via) {
    let bench = Bench::new();
    let mut run = hanging_run(&bench, via, 0);
    run.kill().unwrap();
    assert_eq!(run.wait().unwrap().signal(), Some(libc::SIGKILL));
}

#[test]
fn a_second_signal_ends_a_runner_that_cannot_stop() {
    let bench = Bench::new();
    bench.sh("mkfifo stuck");
    let args = ["run", "trio.yaml", "--target", "transcript:stuck"];
    let mut run = bench.command(ORTHODOX).args(args).spawn().unwrap();
    let _writer = File::create(bench.path("stuck")).unwrap();
    let kill = format!("kill -s INT {}", run.id());
    bench.sh(&format!("{kill}; sleep 0.3"));
    assert_eq!(run.try_wait().unwrap(), None);
    wait_until("the runner has ended", || {
        bench.sh(&kill);
        run.try_wait().unwrap().is_some()
    });
    assert_eq!(run.wait().unwrap().signal(), Some(libc::SIGINT));
}
