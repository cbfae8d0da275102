//! The C agent, through files.

use orthodox_reports::Status::{Crash, Fail, Pass};
use rstest::rstest;

use crate::bench::{Bench, Via, assert_says, statuses};

const JUDGE: &str = "trio.yaml --target transcript:cases.txt";

impl Bench {
    /// Leaves `cases.tapes` and `cases.txt`, which the agent may not have finished.
    pub(crate) fn round_trips(&self, selection: &str) {
        self.sh(&format!(
            "orthodox tapes --out survey.tapes
             ./agent survey.tapes survey.txt
             orthodox tapes {selection} --target transcript:survey.txt --out cases.tapes
             ./agent cases.tapes cases.txt || true"
        ));
    }
}

fn recorded(fault: &str) -> Bench {
    let bench = Bench::new().with("TINY_FAULT", fault);
    bench.tiny(Via::Agent);
    bench.round_trips("trio.yaml");
    bench
}

/// Entry points that `tiny_gl.c` has only under another name.
const ES_NAMES: &str = "-DglScaled=glFrustumf -DglLoadMatrixd=glClipPlanex -DglOrtho=glLightxv";

#[rstest]
#[case("nothing", "")]
#[case("glGetIntegerv", "")]
#[case("glGetFloatv", ES_NAMES)]
#[case("glGetString; gl*d; glFrustum; glGetFloatv", ES_NAMES)]
fn offline_the_agent_asks_for_each_limit_and_for_nothing_that_the_runner_would_not(
    #[case] hidden: &str,
    #[case] flags: &str,
) {
    let mut bench = Bench::new().with("TINY_TRACE", "trace");
    bench.library_without(hidden, flags);
    bench.agent("cc", "./libtiny.so");
    bench.sh("orthodox tapes --out survey.tapes");
    let versions = ["1.0", "1.3 x", "2.0", "OpenGL ES-CM 1.0", "OpenGL ES-CL 1.1", "unknown"];
    let extensions = [
        "",
        "GL_ARB_imaging_2 GL_ARB_multitexture GL_OES_matrix_get",
        "GL_ARB_imaging GL_ARB_vertex_program",
        "GL_SGI_color_matrix GL_ARB_fragment_program",
        "GL_ARB_vertex_shader GL_OES_fixed_point",
        "GL_ARB_fragment_shader",
        "GL_NV_fragment_program",
    ];
    for (version, extensions) in versions.iter().flat_map(|v| extensions.map(|e| (v, e))) {
        bench = bench.with("TINY_VERSION", version).with("TINY_EXTENSIONS", extensions);
        bench.write("trace", "");
        let live = (bench.info("--target lib:libtiny.so"), bench.read("trace"));
        bench.sh(": > trace; ./agent survey.tapes survey.txt");
        let offline = (bench.info("--target transcript:survey.txt"), bench.read("trace"));
        assert_eq!(live.0.limits, offline.0.limits, "{version}: {extensions}");
        let unasked = offline.1.lines().find(|query| live.1.lines().all(|other| other != *query));
        assert_eq!(unasked, None, "{version}: {extensions}");
    }
}

#[rstest]
#[case::on_the_device("./agent cases.tapes cases.txt --resume")]
#[case::with_new_tapes(
    "orthodox tapes trio.yaml --target transcript:cases.txt --resume --out rest.tapes
     ./agent < rest.tapes >> cases.txt"
)]
fn a_run_resumes_past_a_crash(#[case] resume: &str) {
    let bench = recorded("abort");
    assert_says(&bench.refusal(&format!("orthodox run {JUDGE}")), "--resume");
    // Each of the case's two tapes crashes.
    assert!(!bench.try_sh(resume).status.success());
    bench.sh(resume);
    let results = bench.run(JUDGE);
    assert_eq!(statuses(&results), [Pass, Crash, Pass]);
    assert_eq!(results.cases[1].findings[0].call, "glTranslatef(13, 0, 0)");
}

#[rstest]
#[case::finished("", "true")]
#[case::of_another_build("abort", "sed -i 's/^agent: built/& long ago,/' cases.txt")]
fn an_older_build_s_transcript_is_not_resumed(#[case] old_fault: &str, #[case] change: &str) {
    let bench = recorded(old_fault).with("TINY_FAULT", "overrun");
    bench.sh(&format!("{change}; ./agent cases.tapes cases.txt --resume"));
    assert_eq!(statuses(&bench.run(JUDGE)), [Pass, Fail, Pass]);
    let again = "orthodox tapes trio.yaml --target transcript:cases.txt --resume --out rest.tapes";
    assert_says(&bench.refusal(again), "nothing to resume");
}

#[test]
fn a_serial_log_is_a_transcript() {
    let bench = recorded("chatter");
    bench
        .sh(r"(echo booting; ./agent < cases.tapes 2>&1) | sed 's/^/[0.1] /; s/$/\r/' > cases.txt");
    assert_eq!(statuses(&bench.run(JUDGE)), [Pass; 3]);
}

#[test]
fn a_transcript_that_is_cut_short_never_passes() {
    let bench = recorded("");
    assert_eq!(statuses(&bench.run(JUDGE)), [Pass; 3]);
    let whole = bench.read("cases.txt").replace("agent: finished\n", "");
    let between_tapes = whole.match_indices("@o> tape").map(|(at, _)| at);
    let anywhere = (0..whole.len() - 1).rev().step_by(whole.len() / 30);
    for length in between_tapes.chain(anywhere) {
        bench.write("cases.txt", &whole[..length]);
        let code = bench.try_sh(&format!("orthodox run {JUDGE}")).status.code();
        assert!(matches!(code, Some(1 | 2)), "{code:?} for the first {length} bytes");
    }
}

#[rstest]
#[case::of_other_cases("sed -i 's/(30,/(31,/' trio.yaml", "no replies to tape")]
#[case::of_the_survey_alone("cp survey.txt cases.txt", "no replies to tape")]
#[case::of_two_targets("TINY_VERSION=1.2 ./agent < cases.tapes >> cases.txt", "another target")]
#[case::relabelled("sed -i 's/1f02 1.1/1f02 1.2/' cases.txt", "cases.txt:3: ")]
#[case::of_two_builds("echo agent: built yesterday >> cases.txt", "another build")]
#[case::of_a_later_version("sed -i 's/agent 1/agent 2/' cases.txt", "version 2")]
#[case::with_no_context(
    "TINY_FAULT=no_context ./agent < cases.tapes > cases.txt || :",
    "returned 0"
)]
#[case::the_tapes_instead("cp cases.tapes cases.txt", "no transcript")]
#[case::absent("rm cases.txt", "cannot read cases.txt")]
fn a_wrong_transcript_is_refused(#[case] change: &str, #[case] words: &str) {
    let bench = recorded("");
    bench.sh(change);
    assert_says(&bench.refusal(&format!("orthodox run {JUDGE}")), words);
}
