//! A baseline that Orthodox wrote hides nothing new, and garbage does not make it flaky.

use orthodox_reports::Outcome::Regression;
use rstest::rstest;

use crate::bench::{Bench, assert_says};

const RUN: &str = "--target lib:libtiny.so --filter 'frustum.*' --no-diagnosis";

/// Statements for the end of `glFrustum`, which has its own matrix in `m` and the result in `top`.
const ZERO_TO_ONE: &str = "m[10] = f / (n - f), m[14] = f * n / (n - f);";
const TRANSPOSED: &str = "m[2] = m[8], m[8] = 0, m[6] = m[9], m[9] = 0, m[11] = m[14], m[14] = -1;";
const ON_THE_RIGHT: &str = "glMultMatrixd(m);";
const ON_THE_LEFT: &str =
    "float old[16]; memcpy(old, top, sizeof old); glLoadMatrixd(m); glMultMatrixf(old);";
const GARBAGE: &str = "glMultMatrixd(m); top[3] = garbage(), top[(int)garbage() % 16] = garbage();";
const MOVING_CRASH: &str =
    "glMultMatrixd(m); if (r == 2 && f == 3) garbage() > 5000 ? abort() : misbehave();";

/// Builds `libtiny.so` with a `glFrustum` that ends so.
fn build(bench: &Bench, ending: &str) {
    let tiny = bench.read("tiny_gl.c").replace("void glFrustum(", "void right_frustum(");
    let frustum = format!(
        "float garbage(void) {{
             struct timespec now;
             clock_gettime(CLOCK_MONOTONIC, &now);
             return (float)(100 + now.tv_nsec % 9973);
         }}
         void glFrustum(double l, double r, double b, double t, double n, double f) {{
             double m[16] = {{2 * n / (r - l), 0, 0, 0, 0, 2 * n / (t - b), 0, 0, (r + l) / (r - l),
                 (t + b) / (t - b), (f + n) / (n - f), -1, 0, 0, 2 * f * n / (n - f), 0}};
             float *top = top_of(gl.mode);
             if (n <= 0 || f <= 0 || l == r || b == t || n == f) set_error(INVALID_VALUE);
             else {{ {ending} }}
         }}"
    );
    bench.write("changed.c", tiny + &frustum);
    bench.sh("cc -shared -fPIC changed.c -lm -o libtiny.so");
}

fn with_baseline(bench: Bench, ending: &str) -> Bench {
    build(&bench, ending);
    bench.run(RUN);
    bench.sh("orthodox report out --write-baseline fails.txt");
    bench
}

#[rstest]
#[case::on_the_left(ZERO_TO_ONE, ON_THE_LEFT)]
#[case::every_element_was_wrong(TRANSPOSED, ON_THE_LEFT)]
#[case::an_error_too(ZERO_TO_ONE, "glMultMatrixd(m); set_error(INVALID_ENUM);")]
#[case::one_more_element(ZERO_TO_ONE, "glMultMatrixd(m); top[5] += 1;")]
fn a_second_bug_in_a_known_failure_is_a_regression(#[case] first: &str, #[case] second: &str) {
    let bench = with_baseline(Bench::new(), &format!("{first} {ON_THE_RIGHT}"));
    assert!(!bench.run(&format!("{RUN} --baseline fails.txt")).fails());
    build(&bench, &format!("{first} {second}"));
    let results = bench.run(&format!("{RUN} --baseline fails.txt"));
    let worse = results.cases.iter().find(|case| case.departure.is_some()).unwrap();
    assert_eq!(worse.outcome, Some(Regression));
    assert_says(&bench.read("out/junit.xml"), "it fails in a further way, at glFrustum");
}

#[test]
fn a_bug_beside_garbage_is_a_regression() {
    let garbage = "top[3] = garbage();";
    let bench = with_baseline(Bench::new(), &format!("{ON_THE_RIGHT} {garbage}"));
    build(&bench, &format!("{ON_THE_LEFT} {garbage}"));
    let results = bench.run(&format!("{RUN} --baseline fails.txt"));
    assert!(results.cases.iter().any(|case| case.departure.is_some()));
}

#[rstest]
#[case::garbage(GARBAGE, "")]
#[case::a_crash_that_moves(MOVING_CRASH, "abort_in_query")]
fn what_varies_from_run_to_run_is_none(#[case] ending: &str, #[case] fault: &str) {
    let bench = with_baseline(Bench::new().with("TINY_FAULT", fault), ending);
    assert!(bench.results().fails());
    for _ in 0..3 {
        let results = bench.run(&format!("{RUN} --baseline fails.txt"));
        assert_eq!(results.cases.iter().find(|case| case.fails()), None);
    }
}

#[test]
fn a_case_that_ran_and_no_longer_can_is_a_regression() {
    let bench = Bench::new();
    bench.library("");
    bench.run(RUN);
    bench.sh("orthodox report out --write-baseline fails.txt");
    bench.library_without("glGetError", "");
    assert!(!bench.run(RUN).fails());
    assert!(bench.run(&format!("{RUN} --baseline fails.txt")).fails());
    assert_says(&bench.read("out/report.md"), "ran when the baseline was written");
}

#[test]
fn a_known_failure_whose_command_has_gone_is_a_regression() {
    let bench = with_baseline(Bench::new(), &format!("{ZERO_TO_ONE} {ON_THE_RIGHT}"));
    bench.library_without("glFrustum", "");
    let run = "--target lib:libtiny.so --filter frustum.off_center --baseline fails.txt";
    assert_eq!(bench.run(run).cases[0].outcome, Some(Regression));
}
