//! `lib:PATH`.

use orthodox_reports::Status::{Fail, Pass, Skip};
use orthodox_reports::Verdict;
use rstest::rstest;

use crate::bench::{Bench, assert_says, statuses};

const TRIO: &str = "trio.yaml --target lib:libtiny.so --jobs 1";
const OTHER_GL: &str = "cc -shared -fPIC other_gl.c -o libother.so";

#[rstest]
#[case::all_of_it("nothing", "glBegin")]
#[case::no_strings("glGetString", "glGetString(GL_VERSION)")]
#[case::no_errors("glGetError", "glGetError")]
#[case::no_integer_query("glGetIntegerv", "glGetIntegerv")]
fn a_sparse_library_gets_skips_and_is_incomplete(#[case] hidden: &str, #[case] missing: &str) {
    let bench = Bench::new();
    bench.library_without(hidden, "");
    let results = bench.run("--target lib:libtiny.so");
    let failed: Vec<_> = results.cases.iter().filter(|case| case.status.is_failure()).collect();
    assert!(failed.is_empty(), "{:#?}", failed[0]);
    assert!(statuses(&results).contains(&Skip));
    assert!(results.target.missing.iter().any(|name| name == missing), "{:?}", results.target);
    assert!(matches!(results.verdict(), Verdict::Incomplete(_)));
}

#[rstest]
#[case("glRotate*; glOrtho", &["glOrtho", "glRotated", "glRotatef"])]
#[case("glLoadMatrixf; glMatrixMode; glPop*", &["glLoadMatrixf", "glMatrixMode", "glPopMatrix"])]
fn a_missing_matrix_command_fails_unless_a_baseline_expects_it(
    #[case] hidden: &str,
    #[case] missing: &[&str],
) {
    // Its extensions need not be exported.
    let bench = Bench::new().with("TINY_EXTENSIONS", "GL_ARB_transpose_matrix");
    bench.library_without(hidden, "");
    let results = bench.run("--target lib:libtiny.so --quick");
    let fault = results.faults().into_iter().find(|fault| fault.rule == "target.exports");
    assert_eq!(fault.unwrap().entry_points, missing);
    bench.sh("orthodox report out --write-baseline fails.txt");
    assert!(!bench.run("--target lib:libtiny.so --quick --baseline fails.txt").fails());
}

#[rstest]
#[case::neither("orthodox_*")]
#[case::only_destroy("orthodox_create_context")]
#[case::only_create("orthodox_destroy_context")]
fn without_both_context_functions_each_tape_gets_a_fresh_start(#[case] hidden: &str) {
    let bench = Bench::new();
    bench.library_without(hidden, "");
    assert_eq!(statuses(&bench.run(TRIO)), [Pass; 3]);
}

#[test]
fn the_exports_of_a_dependency_do_not_count() {
    let bench = Bench::new();
    bench.sh(OTHER_GL);
    bench.library_without("glRotatef", "-Wl,--no-as-needed ./libother.so");
    assert_eq!(statuses(&bench.run(TRIO)), [Pass, Fail, Pass]);
}

#[test]
fn a_gl_in_the_process_does_not_catch_the_library_s_own_calls() {
    let bench = Bench::new();
    bench.sh(OTHER_GL);
    bench.library("");
    assert_eq!(statuses(&bench.with("LD_PRELOAD", "./libother.so").run(TRIO)), [Pass; 3]);
}

#[test]
fn a_bare_name_is_a_file_in_the_current_folder() {
    let bench = Bench::new();
    assert_says(&bench.refusal("orthodox info --target lib:libEGL.so.1"), "cannot load");
    bench.library("");
    bench.sh("ln -s libtiny.so libEGL.so.1");
    assert_eq!(bench.info("--target lib:libEGL.so.1").vendor, "Orthodox");
}

#[test]
fn a_layer_gets_a_context_beneath_it_before_it_is_loaded() {
    let bench = Bench::new();
    bench.library_without("orthodox_*", "layer.c -l:libEGL.so.1");
    assert_says(&bench.refusal(&format!("orthodox run {TRIO}")), "SIGABRT");
    let results = bench.run(&format!("{TRIO} --under gles2"));
    assert_eq!((statuses(&results), &*results.target.vendor), (vec![Pass; 3], "Orthodox"));
}

#[rstest]
#[case::gl("gl", "Mesa")]
#[case::system_gles1("gles1", "OpenGL ES-CM")]
fn a_library_that_uses_the_system_s_context_gets_one(#[case] api: &str, #[case] version: &str) {
    let bench = Bench::new();
    let target = "--target lib:$(cc -print-file-name=libGL.so.1)";
    let error = bench.refusal(&format!("orthodox run trio.yaml {target}"));
    assert_says(&error, "--under gl");
    let results = bench.run(&format!("trio.yaml {target} --under {api}"));
    assert_eq!(statuses(&results)[1], Pass);
    assert_says(&results.target.version, version);
}
