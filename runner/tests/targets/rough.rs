//! A rough layer in C, as its maintainer would test it.

use orthodox_reports::{Cause, Grade, Results, Status};
use rstest::rstest;

use crate::bench::{Bench, Via, assert_says};

/// What a layer that draws nothing lacks.
const NO_DRAWING: &str = "glBegin; glEnd; glVertex3f; glClear; glReadPixels";
/// What a layer lacks that can be seen only by drawing.
const NO_QUERIES: &str = "glGet[IF]*; orthodox_get_matrix";
const LIBRARY: &str = "--target lib:librough.so";
/// Enough of the suite to grade each command.
const SOME: &str = "--filter 'query.*' --filter 'seen.*' --filter 'init.*' --filter 'stack.*' --filter 'get.depth.*'";

const COMMANDS: [&str; 9] = [
    "glLoadMatrixf",
    "glMultMatrixf",
    "glTranslatef",
    "glScalef",
    "glRotatef",
    "glOrtho",
    "glFrustum",
    "glPushMatrix",
    "glPopMatrix",
];

fn rough(words: &str, hidden: &str) -> Bench {
    let bench = Bench::new().with("ROUGH", words);
    bench.write("exports", format!("{{ local: {hidden}; }};"));
    bench.sh("cc -O1 -shared -fPIC rough_gl.c -lm -Wl,--version-script=exports -o librough.so");
    bench
}

impl Bench {
    fn report(&self, args: &str) -> Results {
        self.run(args);
        Results::read(&self.path("out/results.json")).unwrap()
    }

    fn link_agent(&self) {
        self.agent("cc", "-Wl,--no-as-needed ./librough.so");
    }
}

/// The commands whose result is not right, each with its grade.
fn not_right(report: &Results) -> Vec<(&'static str, Grade)> {
    let graded = COMMANDS.map(|name| (name, report.commands.as_ref().unwrap()[name].result));
    graded.into_iter().filter(|(_, grade)| *grade != Grade::Right).collect()
}

fn faults(report: &Results) -> Vec<(&str, Status)> {
    report.faults().iter().map(|fault| (fault.rule, fault.status)).collect()
}

#[rstest]
#[case("depth_from_zero", Status::Fail)]
#[case("depth_aborts", Status::Crash)]
#[case("depth_hangs", Status::Timeout)]
fn a_faulty_query_is_one_fault_and_fails_only_its_own_cases(
    #[case] edge: &str,
    #[case] status: Status,
) {
    let report = rough(edge, NO_DRAWING).report(&format!("{LIBRARY} {SOME} --timeout 1"));
    assert_eq!((faults(&report), not_right(&report)), (vec![("query.depth", status)], vec![]));
    let failed = report.cases.iter().filter(|case| case.status.is_failure());
    for id in failed.map(|case| &case.id) {
        assert!(id.starts_with("query.depth.") || id.starts_with("get.depth."), "{id}");
    }
}

#[rstest]
#[case::right("", None)]
#[case::upside_down("top_first", None)]
#[case::reversed("reversed", Some(("glRotatef", Cause::ReversedRotation)))]
#[case::on_the_left("on_the_left top_first", Some(("glOrtho", Cause::MultipliedOnTheLeft)))]
fn triangles_alone_show_each_command(#[case] words: &str, #[case] bug: Option<(&str, Cause)>) {
    let report = rough(words, NO_QUERIES).report(&format!("{LIBRARY} --filter 'seen.*'"));
    assert_eq!(not_right(&report), Vec::from_iter(bug.map(|(name, _)| (name, Grade::Wrong))));
    let causes: Vec<_> = report.faults().iter().map(|fault| fault.cause).collect();
    assert_eq!(causes, Vec::from_iter(bug.map(|(_, cause)| Some(cause))));
    assert_says(&report.notes.join("\n"), "orthodox_get_matrix");
}

#[test]
fn a_fault_that_only_drawing_shows_has_a_reproducer() {
    let bench = rough("reversed", NO_QUERIES);
    bench.sh(&format!("orthodox reproduce rotate.known_values {LIBRARY} --out repro.c"));
    bench.sh("cc repro.c ./librough.so -lm -o repro");
    let status = |words: &str| bench.try_sh(&format!("ROUGH={words} ./repro")).status.code();
    assert_eq!([status("reversed"), status("")], [Some(1), Some(0)]);
}

#[rstest]
fn the_hook_stands_in_for_a_query_which_is_still_reported(
    #[values(Via::Library, Via::Agent)] via: Via,
) {
    let bench = rough("float_stub reversed", NO_DRAWING);
    bench.link_agent();
    let target = if let Via::Agent = via { "--target exec:./agent" } else { LIBRARY };
    let report = bench.report(&format!("{target} --filter 'seen.*' --filter 'query.matrix.*'"));
    assert_eq!(not_right(&report), [("glRotatef", Grade::Wrong)]);
    assert!(faults(&report).contains(&("query.matrix", Status::Fail)));
}

#[test]
fn asserting_on_errors_is_one_fault_which_exclude_errors_never_sets_off() {
    let bench = rough("asserts shallow", NO_DRAWING);
    let report = bench.report(LIBRARY);
    assert_eq!(
        (faults(&report), not_right(&report)),
        (vec![("error.reported", Status::Crash)], vec![])
    );

    let bench = bench.with("TINY_TRACE", "trace");
    let report = bench.report(&format!("{LIBRARY} --exclude-errors"));
    assert_eq!((faults(&report), not_right(&report)), (vec![], vec![]));
    assert!(!bench.read("trace").contains("glGetFloatv 0\n"), "a trial made an illegal call");
}

#[rstest]
#[case("OpenGL ES 2.0 Rough", "amount to OpenGL 1.1")]
#[case("1.6", "amount to OpenGL 1.1")]
#[case("rough", "amount to OpenGL 1.1")]
#[case("OpenGL ES-CM 1.1", "desktop names")]
fn exports_count_for_more_than_the_version(#[case] version: &str, #[case] note: &str) {
    let bench = rough("on_the_left", NO_DRAWING).with("TINY_VERSION", version);
    let report = bench.report(&format!("{LIBRARY} --filter 'seen.*'"));
    assert_eq!(not_right(&report), [("glOrtho", Grade::Wrong)]);
    assert_says(&report.notes.join("\n"), note);
}

#[test]
fn the_summary_gives_the_flag_that_tests_an_unclaimed_command() {
    let bench = rough("", NO_DRAWING);
    let run = format!("{LIBRARY} --filter 'entry.direct.*.modelview'");
    let flag = "--assume '1.3'";
    assert_says(
        &bench.sh(&format!("orthodox run {run}")),
        &format!("glLoadTransposeMatrixf. To test them: {flag}"),
    );
    let report = bench.report(&format!("{run} {flag}"));
    assert_eq!(report.commands.unwrap()["glLoadTransposeMatrixf"].result, Grade::Wrong);
    assert_says(&report.notes[0], flag);
    assert_eq!(bench.with("ORTHODOX_ASSUME", "1.3").run(&run).run.command, report.run.command);
}

#[test]
fn extensions_may_have_commas_between_them() {
    let bench = rough("", NO_DRAWING).with("TINY_EXTENSIONS", "GL_ARB_transpose_matrix, GL_x,GL_y");
    assert_eq!(bench.info(LIBRARY).extensions, ["GL_ARB_transpose_matrix", "GL_x", "GL_y"]);
}

#[rstest]
#[case::a_wrong_query("depth_from_zero reversed", NO_DRAWING)]
#[case::no_query("reversed", NO_QUERIES)]
fn through_files_a_rough_layer_takes_more_trips_to_the_same_results(
    #[case] words: &str,
    #[case] hidden: &str,
) {
    let cases = "--filter 'query.*' --filter 'seen.command.*'";
    let bench = rough(words, hidden);
    bench.link_agent();
    bench.round_trips(cases);
    let early = bench.try_sh(&format!("orthodox run --target transcript:cases.txt {cases}"));
    assert_says(&String::from_utf8_lossy(&early.stdout), "another trip");

    let trip = format!(
        "orthodox tapes {cases} --target transcript:cases.txt --out cases.tapes 2>&1; ./agent cases.tapes cases.txt"
    );
    assert!((0..5).any(|_| !bench.sh(&trip).contains("another trip")));
    let report = bench.report(&format!("--target transcript:cases.txt {cases}"));
    assert_eq!(not_right(&report)[0], ("glRotatef", Grade::Wrong));
    crate::bench::assert_same_cases(&report, &bench.run(&format!("{LIBRARY} {cases}")));
}
