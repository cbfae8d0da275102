//! `gl` and `gles1`.

use orthodox_reports::Status::{self, Pass, Skip};
use rstest::rstest;

use crate::bench::{Bench, ORTHODOX, XVFB, assert_says, statuses};

/// Leaves glvnd's EGL with no driver.
const NO_EGL: (&str, &str) = ("__EGL_VENDOR_LIBRARY_FILENAMES", "/dev/null");

#[rstest]
#[case("--target gl", [Pass, Pass, Pass])]
#[case("--target gl --platform egl --device 0", [Pass, Pass, Pass])]
#[case::system_gles1("--target gles1", [Pass, Pass, Skip])]
fn the_driver_runs_cases(#[case] flags: &str, #[case] expected: [Status; 3]) {
    let results = Bench::new().run(&format!("trio.yaml {flags}"));
    assert_eq!(statuses(&results), expected);
    assert_eq!(results.target.limits["GL_GREEN_BITS"], 8);
    assert_eq!(results.target.version.starts_with("OpenGL ES"), flags.contains("gles1"));
    assert_says(&results.run.command.join(" "), flags);
}

#[test]
fn info_describes_the_target_that_the_environment_chooses() {
    let text = Bench::new().with("ORTHODOX_TARGET", "gl").sh("orthodox info");
    for line in ["target: gl\n", "pixels: can be read", "missing: none", "EGL device 0: ", "GLX: "]
    {
        assert_says(&text, line);
    }
}

#[test]
fn with_no_driver_the_error_says_what_was_tried_and_what_to_install() {
    let bench = Bench::new().with(NO_EGL.0, NO_EGL.1).with("DISPLAY", "");
    let error = bench.refusal("orthodox run trio.yaml --target gl");
    for part in ["EGL: ", "GLX: ", "apt-get install"] {
        assert_says(&error, part);
    }
    assert_eq!(statuses(&bench.run("trio.yaml")), [Pass; 3]);
}

#[rstest]
#[case("--target gl --device 99", "no EGL device 99")]
#[case("--target gl --device 0 --platform glx", "--device chooses an EGL device")]
#[case("--target gl --under gles2", "--under is only for")]
#[case("--egl-library libEGL.so", "--egl-library is only for")]
#[case("--target gl --platform glx --egl-library libEGL.so", "no effect")]
#[case("--device 0", "only for --target gl")]
#[case("--timeout 0", "above 0")]
#[case("--timeout nan", "above 0")]
#[case("--target lib:", "the targets are")]
fn flags_that_cannot_work_are_refused(#[case] flags: &str, #[case] words: &str) {
    assert_says(&Bench::new().refusal(&format!("orthodox info {flags}")), words);
}

#[rstest]
#[case::asked_for("--platform glx")]
#[case::for_want_of_egl("")]
#[ignore = "needs xvfb"]
fn glx_serves(#[case] flags: &str) {
    let bench = Bench::new().with(NO_EGL.0, NO_EGL.1);
    bench.sh(&format!("{XVFB} '{ORTHODOX}' run trio.yaml --target gl {flags} --out out"));
    assert_eq!(statuses(&bench.results()), [Pass; 3]);
}
