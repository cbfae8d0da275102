//! A run that shows nothing of the user's target does not pass for one that does.

use rstest::rstest;

use crate::Desk;

/// `libmute.so` is a GL with no current context, and `libblind.so` one with no queries.
fn with_unobservable_targets() -> Desk {
    let desk = Desk::new();
    desk.write("mute.c", "void glLoadIdentity(void) {} void glGetFloatv(int name, float *out) {}");
    desk.write("blind.c", "void glLoadIdentity(void) {}");
    desk.expect(0, "for gl in mute blind; do cc -shared -fPIC $gl.c -o lib$gl.so; done");
    desk
}

#[rstest]
#[case("run --target lib:libmute.so", "no current context")]
#[case("run --target lib:libblind.so", "nothing to observe")]
#[case("run --target lib:libmute.so --shard 1/9", "no current context")]
#[case("run --target lib:libmute.so --gtest_filter=init.untouched", "no current context")]
#[case("fuzz --target lib:libmute.so --calls 100 --out found", "no current context")]
#[case("run --target builtin-gles1 --filter 'dsa.every*'", "needs EXT_direct_state_access")]
#[case("run --skips <(echo .)", "the skip list has")]
fn judging_nothing_exits_2_and_says_why(#[case] command: &str, #[case] why: &str) {
    let ran = with_unobservable_targets().expect(2, &format!("orthodox {command}"));
    assert!(ran.stderr.contains(" was judged: ") && ran.stderr.contains(why), "{}", ran.stderr);
}

#[rstest]
#[case("--format tap", "Bail out! no case was judged")]
#[case("--gtest_filter='*'", "[  FAILED  ] orthodox.a_case_is_judged")]
#[case("--out out > /dev/null || grep '<error' out/junit.xml && exit 2", "no current context")]
fn a_harness_sees_that_nothing_was_judged(#[case] flags: &str, #[case] part: &str) {
    let script = format!("orthodox run --target lib:libmute.so --filter 'init.*' {flags}");
    let shown = with_unobservable_targets().expect(2, &script).stdout;
    assert!(shown.contains(part), "{shown}");
}

#[test]
fn part_of_a_run_may_hold_only_skips_but_the_whole_may_not() {
    let desk = Desk::new();
    let run = "orthodox run --target builtin-gles1 --filter 'dsa.current_stack.*'";
    desk.expect(0, &format!("{run} --gtest_filter='*.modelview'"));
    desk.expect(0, &format!("{run} --shard 1/2 --out s1 && {run} --shard 2/2 --out s2"));
    assert!(desk.expect(2, "orthodox merge s1 s2").stderr.contains("no case was judged"));
}

#[test]
fn strict_fails_an_incomplete_verdict_only() {
    let desk = Desk::new();
    desk.expect(1, "orthodox run --strict --filter 'init.*'");
    desk.expect(0, "orthodox run --shard 1/1 --filter 'init.*' --out part && orthodox merge part");
    desk.expect(1, "orthodox merge part --strict");
    desk.expect(0, "orthodox run --strict");
}

#[rstest]
#[case("orthodox run --filter 'init.*'", true)]
#[case("orthodox fuzz --calls 100 --out found", true)]
#[case("orthodox run --filter 'init.*' --target builtin", false)]
#[case("ORTHODOX_TARGET=builtin orthodox run --filter 'init.*'", false)]
fn the_default_target_is_pointed_out(#[case] script: &str, #[case] is_noted: bool) {
    let shown = Desk::new().expect(0, script).stdout;
    assert_eq!(shown.contains("To test a driver, pass --target gl"), is_noted, "{shown}");
}

#[test]
fn a_command_that_no_case_calls_is_in_the_table_as_untested() {
    let desk = Desk::with_toy();
    let shown = desk.expect(1, "orthodox run toy.yaml --target lib:libtoy.so --out out").stdout;
    let last = shown.lines().last().unwrap();
    assert!(
        last.starts_with("glPopMatrix") && last.ends_with("missing from the target"),
        "{shown}"
    );
    assert_eq!(desk.json("out/results.json")["commands"]["glPopMatrix"]["result"], "untested");
}

#[rstest]
#[case("--gtest_filter=init.untouched", "no target was given")]
#[case("run --filter 'init.*' --filter 'frustum'", "by --filter 'frustum'")]
#[case("run --filter 'init.*' --target gl --expect-renderer ^none", "matches neither")]
#[case("fuzz --out found --target gl --expect-renderer ^none", "matches neither")]
fn a_run_of_something_else_than_was_meant_is_refused(#[case] command: &str, #[case] why: &str) {
    let ran = Desk::new().expect(2, &format!("orthodox {command}"));
    assert!(ran.stderr.contains(why), "{}", ran.stderr);
}

#[rstest]
fn the_expected_renderer_may_match_either_string(#[values("renderer", "version")] string: &str) {
    let desk = Desk::new();
    desk.expect(0, "orthodox info --json > info.json");
    let pattern = regex::escape(desk.json("info.json")[string].as_str().unwrap());
    let run = "orthodox run --filter 'init.*'";
    desk.expect(0, &format!("ORTHODOX_EXPECT_RENDERER='^{pattern}$' {run}"));
    desk.expect(2, &format!("ORTHODOX_EXPECT_RENDERER='^{pattern}x' {run}"));
}
