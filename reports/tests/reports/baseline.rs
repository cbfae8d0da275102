use std::fs;
use std::path::Path;

use orthodox_reports::Status::*;
use orthodox_reports::*;
use proptest::prelude::*;
use rstest::rstest;

use crate::sample::*;

fn parse(text: &str) -> Result<Baseline, Error> {
    Baseline::parse(text, Path::new("fails.txt"))
}

fn patterns(text: &str) -> Result<Patterns, Error> {
    Patterns::parse(text, Path::new("list.txt"))
}

fn expecting(baseline: &str) -> Expectations {
    Expectations { baseline: Some(parse(baseline).unwrap()), ..Default::default() }
}

fn held_against(baseline: &str, mut results: Results) -> Results {
    let ids: Vec<_> = results.cases.iter().map(|case| case.id.clone()).collect();
    expecting(baseline).apply(&mut results, ids.iter().map(String::as_str));
    results
}

#[rstest]
#[case("a,Fail", Fail, "ExpectedFail", false)]
#[case("a,Crash", Crash, "ExpectedFail", false)]
#[case("a,Timeout", Timeout, "ExpectedFail", false)]
#[case("a,Fail", Crash, "Crash", true)]
#[case("a,Crash", Timeout, "Timeout", true)]
#[case("a,Fail", Pass, "UnexpectedImprovement(Pass)", true)]
#[case("a,Fail", Warn, "UnexpectedImprovement(Warn)", true)]
#[case("a,Fail", Skip, "UnexpectedImprovement(Skip)", true)]
#[case("a,Crash", Fail, "UnexpectedImprovement(Fail)", true)]
#[case("", Fail, "Fail", true)]
#[case("", Pass, "Pass", false)]
#[case("a,Pass,0.01", Fail, "Fail", true)]
#[case("a,ExpectedFail,0.01", Crash, "ExpectedFail", false)]
#[case("a,ExpectedFail,0.01", Pass, "UnexpectedImprovement(Pass)", true)]
#[case("a,UnexpectedImprovement(Pass)", Pass, "Pass", false)]
#[case("a,UnexpectedImprovement(Fail)", Fail, "ExpectedFail", false)]
#[case("a,Missing", Pass, "UnexpectedImprovement(Pass)", true)]
#[case("a,Missing", Fail, "Fail", true)]
#[case("\"a\",\"Fail\",\"0.5\" # why, then", Fail, "ExpectedFail", false)]
#[case("a,Fail,see \"bug 7, and more", Fail, "ExpectedFail", false)]
#[case("a,KnownFlake", Fail, "Fail", true)]
#[case("# why\n\n  a , fail  # known\r\n", Fail, "ExpectedFail", false)]
fn a_status_against_its_line(
    #[case] baseline: &str,
    #[case] status: Status,
    #[case] label: &str,
    #[case] fails: bool,
) {
    let results = held_against(baseline, run([case("a", status)]));
    assert_eq!((&*results.cases[0].label(), results.fails()), (label, fails));
    assert_eq!(results.cases[0].status, status);
}

#[rstest]
#[case("a.flaky.b", Crash, "KnownFlake")]
#[case("a.flaky.listed", Pass, "KnownFlake")]
#[case("a.flaky.b", Pass, "Pass")]
#[case("a.steady", Fail, "Fail")]
fn a_flake_never_fails_the_run(#[case] id: &str, #[case] status: Status, #[case] label: &str) {
    let flakes = patterns("# why\nfl.ky\\.\n").unwrap();
    let mut case = case(id, status);
    Expectations { flakes, ..expecting("a.flaky.listed,Fail") }.mark(&mut case);
    assert_eq!((&*case.label(), case.fails()), (label, label == "Fail"));
}

#[test]
fn a_case_on_the_skip_list_is_a_gap_and_no_improvement() {
    let expectations = Expectations { skips: patterns(r"^\w\.").unwrap(), ..expecting("a.b,Fail") };
    assert_eq!(expectations.skip("aa.b"), None);
    let mut results = run([CaseResult { skip: expectations.skip("a.b"), ..case("a.b", Skip) }]);
    expectations.apply(&mut results, ["a.b"]);
    assert!(results.cases[0].skip.as_ref().unwrap().gap);
    assert!(!results.fails());
}

#[test]
fn only_ids_outside_the_suite_are_reported_as_unknown() {
    let mut results = run([case("a", Pass)]);
    expecting("filtered_out,Fail\nrenamed,Fail").apply(&mut results, ["a", "filtered_out"]);
    assert_eq!(results.run.baseline.as_ref().unwrap().unknown, ["renamed"]);
    assert_has(&printed(|out| results.write_summary(out, None)), &["naming no case", "renamed"]);
}

#[rstest]
#[case("spec@!opengl 1.1@read-front,Crash", "spec@!opengl 1.1@read-front")]
#[case("spec@a@test #2 \"b\",Fail # why", "spec@a@test #2 \"b\"")]
#[case("\"spec@a@x, \"\"y\"\"\",Missing,", "spec@a@x, \"y\"")]
fn a_baseline_may_serve_other_suites(#[case] line: &str, #[case] id: &str) {
    let results = held_against(&format!("{line}\na,Fail"), run([case("a", Fail)]));
    assert!(!results.fails());
    assert_eq!(results.run.baseline.unwrap().unknown, [id]);
}

#[test]
fn lines_that_match_no_case_get_one_note_with_ours_first() {
    let flakes = patterns("dEQP-a\ndEQP-b\ndEQP-c\nmode.x\nmode.x,Fail").unwrap();
    let notes = Expectations { flakes, ..Default::default() }.notes(["mode.x"]);
    let expected = "In list.txt, no case matches line 5, `mode.x,Fail` (a list takes no status); \
        line 1, `dEQP-a`; line 2, `dEQP-b`; and 1 more.";
    assert_eq!(notes, [expected]);
}

#[test]
fn every_bad_line_of_every_file_is_reported_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let [baseline, skips, flakes] = [
        (
            "fails.txt",
            &b"a,Fail\nb,Broken\n\na,Crash\nc\n#= fails,d,cut\n,Fail\ncaf\xe9,Fail\n"[..],
        ),
        ("skips.txt", b"fine\n(open\n"),
        ("flakes.txt", b"a # why\n(a{999}){999}\n"),
    ]
    .map(|(name, bytes)| {
        fs::write(folder.path().join(name), bytes).unwrap();
        folder.path().join(name)
    });
    let error = Expectations::read(Some(&baseline), Some(&skips), Some(&flakes)).unwrap_err();
    let expected = [
        "fails.txt:2: unknown status `Broken`",
        "fails.txt:4: duplicate id `a`, first listed on line 1",
        "fails.txt:5: expected `id,Status`",
        "fails.txt:6: `#= fails,d,cut` is damaged",
        "fails.txt:7: `` is not a case id",
        "fails.txt:8: the line is not valid text",
        "skips.txt:2: bad regular expression `(open`: unclosed group",
        "flakes.txt:1: `a # why` can match no id",
        "flakes.txt:2: bad regular expression",
    ];
    assert_has(&error.to_string(), &expected);
    assert_eq!(error.to_string().lines().count(), expected.len());
}

#[test]
fn an_endless_list_is_refused() {
    assert_has(&patterns(&"a\n".repeat(10_500)).unwrap_err().to_string(), &["list.txt:10001"]);
}

#[rstest]
#[case::bom(b"\xef\xbb\xbfa,Fail\r\n".to_vec())]
#[case::legacy_comment(b"# caf\xe9\na,Fail\n".to_vec())]
#[case::legacy_trailing_comment(b"a,Fail # caf\xe9\n".to_vec())]
#[case::utf16("\u{feff}a,Fail\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect())]
fn a_baseline_reads_alike_in_any_encoding(#[case] bytes: Vec<u8>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    assert_eq!(
        Baseline::read(file.path()).unwrap(),
        Baseline::parse("a,Fail", file.path()).unwrap()
    );
}

#[test]
fn a_written_baseline_gives_each_group_its_reason() {
    let group = "\
# frustum.matrix: Frustum multiplies by the perspective matrix of its six planes. (§2.11.2; ES §2.10.2)
# glFrustum(0, 2, 0, 2, 1, 3): 6 elements of the projection matrix are wrong.
# Likely cause: The matrix is transposed: rows and columns are swapped.
frustum.off_center,Fail
list.frustum,Fail

";
    assert_has(&fixture().to_baseline(), &[group, "\nstack.underflow,Crash\n"]);
}

fn updated(baseline: &str, results: &Results) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, baseline).unwrap();
    results.write_baseline(file.path()).unwrap();
    fs::read_to_string(&file).unwrap()
}

#[test]
fn an_update_changes_only_the_lines_of_the_run_s_cases() {
    let failing = |id: &str, call: &str| showing(id, finding(id, call));
    let theirs = "# Piglit's\nspec@a #2,Fail,why\n\n# Ours, by hand\nb,Crash # bug 7\nc,Fail\n";
    let first = run([failing("d", "glD()"), failing("e", "glE()"), failing("f", "glF()")]);
    let both = updated(theirs, &first).replace("# glF():", "# Bug 8 is in glF():");
    assert!(both.starts_with(theirs));

    let second = run([failing("b", "glB()"), case("c", Pass), case("d", Pass), case("f", Pass)]);
    let text = updated(&both, &second);
    let lines = Vec::from_iter(text.lines().filter(|it| !it.is_empty() && !it.starts_with("#=")));
    let expected = [
        "# Piglit's",
        "spec@a #2,Fail,why",
        "# Ours, by hand",
        "b,Fail # bug 7",
        "# e: This release has no such rule.",
        "# glE():",
        "e,Fail",
        "# Bug 8 is in glF():",
    ];
    assert_eq!(lines[..lines.len() - 1], expected);
    assert_eq!(updated(&text, &second), text);
    assert!(held_against(&text, run([case("e", Skip)])).cases[0].departure.is_some());
}

#[rstest]
#[case::as_written(str::to_owned)]
#[case::sorted(|text: &str| std::collections::BTreeSet::from_iter(text.split_inclusive('\n')).into_iter().collect())]
#[case::from_a_spreadsheet(|text: &str| text.replace('\n', ",,\r\n"))]
fn a_skip_is_a_regression_only_in_a_case_that_ran(#[case] saved: fn(&str) -> String) {
    let baseline = run([case("a.ran", Pass), case("a.skipped", Skip)]).to_baseline();
    let baseline = saved(&baseline.replace("\n\n", "\n"));
    let now = run(["a.new", "a.ran", "a.skipped"].map(|id| case(id, Skip)));
    let fails = held_against(&baseline, now).cases.into_iter().map(|case| case.fails());
    assert_eq!(Vec::from_iter(fails), [false, true, false]);
}

fn any_run() -> impl Strategy<Value = Results> {
    let status = prop::sample::select(&[Pass, Warn, Fail, Skip, Crash, Timeout][..]);
    let findings = prop::collection::vec(("[a-c]", "(?s).{0,12}"), 0..3);
    prop::collection::btree_map("[a-z0-9_.]{1,8}", (status, findings), 0..8).prop_map(|cases| {
        run(cases.into_iter().map(|(id, (status, findings))| CaseResult {
            findings: findings.iter().map(|(rule, call)| finding(rule, call)).collect(),
            ..case(&id, status)
        }))
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_parses_or_names_its_bad_lines(
        text in r"(?s)(a|b|Fail|Crash|UnexpectedImprovement|[,#()\x22\[\\*\n\r 1]|.){0,40}",
    ) {
        for error in [parse(&text).err(), patterns(&text).err()].into_iter().flatten() {
            let Error::Lines(problems) = error else { panic!("{error}") };
            let lines = 1..=text.lines().count();
            prop_assert!(!problems.is_empty());
            prop_assert!(problems.iter().all(|problem| lines.contains(&problem.line)));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, ..seeded() })]

    #[test]
    fn a_run_meets_each_baseline_that_is_written_of_it(results in any_run()) {
        let files = ["failures.csv", "results.csv"].map(|name| file(&results, name));
        let written = results.to_baseline();
        prop_assert_eq!(&updated(&written, &results), &written);
        for baseline in files.into_iter().chain([written]) {
            for case in held_against(&baseline, results.clone()).cases {
                let expected = case.status.is_failure().then_some(Outcome::ExpectedFail);
                prop_assert_eq!(case.outcome, expected);
            }
        }
    }
}
