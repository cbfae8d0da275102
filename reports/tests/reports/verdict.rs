use orthodox_reports::*;
use rstest::rstest;

use crate::sample::*;

fn passing() -> Results {
    let mut unclaimed = case("c", Status::Skip);
    unclaimed.skip = Some(Skip { reason: "needs GL_ARB_imaging".into(), gap: false });
    let warning = Finding { status: Status::Warn, ..finding("rotate.zero-axis", "glRotatef()") };
    run([case("a", Status::Pass), showing("b", warning), unclaimed])
}

#[test]
fn warnings_and_unclaimed_features_leave_a_target_conformant() {
    assert_eq!(passing().verdict(), Verdict::Conformant);
    assert!(!passing().fails());
}

#[rstest]
#[case::filtered(|r: &mut Results| r.suite.cases = 9, "filtered to 3 of 9")]
#[case::sharded(|r: &mut Results| r.run.shard = Some(Shard { index: 1, count: 2 }), "shard 1 of 2")]
#[case::partial(|r: &mut Results| r.run.partial = Some("interrupted".into()), "interrupted")]
#[case::own_cases(|r: &mut Results| r.suite.shipped = false, "not the shipped suite")]
#[case::missing(|r: &mut Results| r.target.missing = vec!["glOrtho".into()], "lacks glOrtho")]
#[case::gap(|r: &mut Results| r.cases[2].skip.as_mut().unwrap().gap = true, "skipped 1 case")]
#[case::lost_case(|r: &mut Results| r.cases.truncate(2), "2 of 3")]
#[case::inconclusive(
    |r: &mut Results| r.cases[1].findings[0].symptom = Symptom::Inconclusive,
    "inconclusive"
)]
#[case::all_skipped(|r: &mut Results| *r = run([case("a", Status::Skip)]), "No case ran")]
#[case::empty(|r: &mut Results| *r = run([]), "No case ran")]
fn each_shortfall_alone_makes_it_incomplete(#[case] spoil: fn(&mut Results), #[case] why: &str) {
    let mut results = passing();
    spoil(&mut results);
    let Verdict::Incomplete(reasons) = results.verdict() else { panic!("{:?}", results.verdict()) };
    assert_eq!(reasons.len(), 1, "{reasons:?}");
    let terminal = printed(|out| results.write_summary(out, None));
    for text in [terminal, file(&results, "report.md"), file(&results, "report.html")] {
        assert_has(&text, &["incomplete", why, "no Khronos certification"]);
        assert!(!text.to_lowercase().contains("conformant"), "{text}");
    }
}

#[rstest]
fn a_failure_is_not_conformant_whatever_else_holds(
    #[values(Status::Fail, Status::Crash, Status::Timeout)] status: Status,
    #[values(None, Some(Outcome::ExpectedFail), Some(Outcome::KnownFlake))] outcome: Option<
        Outcome,
    >,
) {
    let mut results = run([CaseResult { outcome, ..case("a", status) }]);
    results.suite.shipped = false;
    assert_eq!(results.verdict(), Verdict::NotConformant);
    assert_eq!(results.fails(), outcome.is_none());
}

#[test]
fn a_run_that_stopped_early_fails() {
    let mut results = passing();
    results.run.partial = Some("interrupted".into());
    assert!(results.fails());
    assert!(printed(|out| results.write_tap(out)).ends_with("Bail out! interrupted\n"));
    assert_has(&file(&results, "junit.xml"), &[r#"errors="1""#]);
}
