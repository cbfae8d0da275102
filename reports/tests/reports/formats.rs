use orthodox_reports::*;

use crate::sample::*;

const MATRICES: &str = "
    expected projection matrix   observed
    [ 1  0   1   0  ]            [ 1  0   0*  0  ]
    [ 0  1   1   0  ]            [ 0  1   0*  0  ]
    [ 0  0  -2  -3  ]            [ 1* 1* -2  -1* ]
    [ 0  0  -1   0  ]            [ 0  0  -3*  0  ]

    element  expected  observed  difference  allowance
    m[2]            0         1           1          0
    m[6]            0         1           1          0
    m[8]            1         0          -1       4e-5
    m[9]            1         0          -1       4e-5
    m[11]          -1        -3          -2       4e-5
    m[14]          -3        -1           2     1.2e-4
";

#[test]
fn a_full_summary_shows_each_fault_once_with_its_matrices() {
    let text = printed(|out| fixture().write_full_summary(out, None));
    let fault = "
Fault 1 of 4: glFrustum transposes the matrix (also glCallList), in 2 cases (frustum.matrix)
  entry points  glCallList, glFrustum
  example       frustum.off_center
  rule          Frustum multiplies by the perspective matrix of its six planes. (§2.11.2; ES §2.10.2)
  after         glMatrixMode(GL_PROJECTION)
  call          glFrustum(0, 2, 0, 2, 1, 3)
  finding       6 elements of the projection matrix are wrong.
  likely cause  The matrix is transposed: rows and columns are swapped.
";
    let rest = [
        "1  needs GL_ARB_imaging",
        "2 regressions:\n    list.frustum\n    stack.underflow\n",
        "9 cases: 2 Pass, 1 Warn, 4 Fail, 1 Crash, 1 Skip",
        "Verdict: not conformant, with 4 distinct faults",
    ];
    assert_has(&text, &[&format!("{fault}{MATRICES}")]);
    assert_has(&text, &rest);
    assert_eq!(text.matches("Frustum multiplies").count(), 1);
}

#[test]
fn one_case_prints_its_findings_and_a_pass_prints_nothing() {
    let cases = fixture().cases;
    assert_has(
        &printed(|out| cases[1].write_findings(out)),
        &["Fail frustum.off_center", MATRICES],
    );
    assert_has(&printed(|out| cases[3].write_findings(out)), &["1 earlier call", "blind pass"]);
    assert_eq!(printed(|out| cases[8].write_findings(out)), "");
}

#[test]
fn values_that_differ_never_read_alike_and_ragged_ones_still_print() {
    let numbers = Numbers {
        subject: "plane".into(),
        expected: [0.1, 2.0, 3.0].map(Number).into(),
        observed: [0.1 + 1e-12, 2.0].map(Number).into(),
        allowance: Vec::new(),
        wrong: vec![0, 2, 99],
    };
    let case = showing("a", Finding { numbers: Some(numbers), ..finding("get.float", "glGet()") });
    assert_has(&printed(|out| case.write_findings(out)), &["0.100000000001", "[ 0.1* 2  ?* ]"]);
}

#[test]
fn the_csv_files_use_deqp_runners_words() {
    let results = "\
color.push,Skip,0.004000
frustum.off_center,ExpectedFail,0.004000
get.integer,ExpectedFail,0.004000
list.frustum,Fail,0.004000
mode.texture_unit,KnownFlake,0.004000
ortho.reversed,UnexpectedImprovement(Pass),0.004000
rotate.zero_axis,Warn,0.004000
stack.underflow,Crash,0.004000
translate.plain,Pass,0.004000
";
    let failures =
        "list.frustum,Fail\northo.reversed,UnexpectedImprovement(Pass)\nstack.underflow,Crash\n";
    assert_eq!(file(&fixture(), "results.csv"), results);
    assert_eq!(file(&fixture(), "failures.csv"), failures);
}

#[test]
fn tap_marks_known_failures_and_skips() {
    let tap = printed(|out| fixture().write_tap(out));
    let expected = [
        "TAP version 13",
        "1..9",
        "ok 1 color.push # SKIP needs GL_ARB_imaging",
        "not ok 2 frustum.off_center # TODO known failure",
        "not ok 3 get.integer # TODO known failure",
        "not ok 4 list.frustum",
        "not ok 5 mode.texture_unit # TODO known flake",
        "not ok 6 ortho.reversed",
        "ok 7 rotate.zero_axis",
        "not ok 8 stack.underflow",
        "ok 9 translate.plain",
    ];
    assert_eq!(tap.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>(), expected);
}

#[test]
fn junit_fails_the_cases_that_fail_the_run() {
    let xml = file(&fixture(), "junit.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases_with = |tag: &str| -> Vec<&str> {
        let nodes = document.descendants().filter(|node| node.has_tag_name(tag));
        nodes.map(|node| node.parent().unwrap().attribute("name").unwrap()).collect()
    };
    assert_eq!(cases_with("failure"), ["list.frustum", "ortho.reversed"]);
    assert_eq!(cases_with("error"), ["stack.underflow"]);
    assert_eq!(cases_with("skipped"), ["color.push"]);
    assert_has(&xml, &[r#"tests="9" failures="2" errors="1" skipped="1""#, "ExpectedFail"]);
}

#[test]
fn markdown_has_the_verdict_the_faults_and_the_command() {
    let parts = [
        "# Orthodox: not conformant",
        "- Renderer: Toy rasterizer",
        "`TOY_THREADS=2 orthodox run --target lib:./libtoy.so --baseline 'toy fails.txt'`",
        "**Likely cause:** The matrix is transposed",
        MATRICES,
        "`TOY_THREADS=2 orthodox reproduce frustum.off_center --target lib:./libtoy.so --out repro.c`",
        "| 1 | needs GL_ARB_imaging |",
        "filled the matrix with NaN",
    ];
    assert_has(&file(&fixture(), "report.md"), &parts);
}

#[test]
fn the_command_for_a_reproducer_reaches_the_same_driver() {
    let mut results = fixture();
    results.run.command.extend(["--under", "gles2"].map(String::from));
    let command = "reproduce get.integer --target lib:./libtoy.so --under gles2 --out repro.c`";
    assert_has(&file(&results, "report.md"), &[command]);
}
