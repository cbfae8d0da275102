//! How the forms show stored faults, and results that have none.

use orthodox_reports::*;
use rstest::rstest;

use crate::sample::*;

fn summary(report: &Results) -> String {
    printed(|out| report.write_summary(out, None))
}

fn every_form(report: &Results) -> [String; 3] {
    let page = |name| written(name, |out| out.write_reports(report));
    [summary(report), page("report.md"), page("report.html")]
}

#[test]
fn a_fault_takes_two_lines_and_its_matrices_are_in_the_full_summary() {
    let report = with_faults(vec![full_fault()]);
    let lines = "Fault 1 of 1: glScalef ignores z, in 2 cases\n    \
                 glPushMatrix() ×5; glScalef(2, 3, 4) → m[10] is 1, not 4\n\n";
    assert_has(&summary(&report), &[lines]);
    let full = printed(|out| report.write_full_summary(out, None));
    assert_has(&full, &["calls         glPushMatrix() ×5\n", "[ 0  0  1* 0  ]"]);
}

#[rstest]
#[case(1, "glLoadMatrixf({…}); glScalef(2, 3, 4) → ")]
#[case(5, "glLoadMatrixf; glLoadMatrixf; glScalef(2, 3, 4) → ")]
#[case(90, "    …; glLoadMatrixf; ")]
fn long_calls_are_shortened_to_fit_a_line(#[case] loads: usize, #[case] part: &str) {
    let mut fault = full_fault();
    let load = |n| format!("glLoadMatrixf({{{n},0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1}})");
    fault.calls.splice(..5, (0..loads).map(load));
    let text = summary(&with_faults(vec![fault]));
    assert_has(&text, &[part, "m[10] is 1, not 4\n"]);
    assert!(text.lines().all(|line| line.chars().count() <= 120), "{text}");
}

#[test]
fn the_stored_faults_are_counted_and_the_warnings_are_not() {
    let other = diagnosed("Another", Harm::IllegalCall, "glScalef(2, 3, 4)", &["a"]);
    let mut report = with_faults(vec![full_fault()]);
    let warning = Finding { status: Status::Warn, ..finding("rotate.accuracy", "glRotatef()") };
    report.cases[5] = showing("f", warning);
    report.set_faults(vec![other, full_fault()]);
    let [text, markdown, html] = every_form(&report);
    assert_has(&text, &["with 2 distinct faults\n", "Fault 2 of 2: Another", "Warning 1 of 1"]);
    assert_has(&markdown, &["### 1. glScalef ignores z\n", "### 2. Another\n", "## Warnings"]);
    assert_has(&html, &["from 2 distinct faults", r#"id="F2""#, r#"id="W1""#]);
    assert!([text, markdown, html].iter().all(|form| !form.contains("grouped by rule")));
}

#[test]
fn what_is_only_grouped_by_rule_says_so() {
    let mut report = with_faults(vec![full_fault()]);
    report.set_faults(Vec::new());
    for form in every_form(&report) {
        assert!(form.contains("grouped by rule") && !form.contains("Not diagnosed"), "{form}");
    }
    report.faults = None;
    for form in every_form(&report) {
        assert_eq!(form.matches("Not diagnosed: failures are grouped by rule").count(), 1);
    }
    assert!(!summary(&run([case("a", Status::Pass)])).contains("Not diagnosed"));
}

#[test]
fn a_row_of_the_table_points_at_the_stored_fault() {
    let turn = diagnosed("Turns", Harm::WrongResult, "glRotatef(1, 1, 1, 1)", &["a", "c", "d"]);
    let mut report = with_faults(vec![full_fault(), turn]);
    let mut row = CommandResult::default();
    row.result = Grade::Wrong;
    report.commands = Some([("glScalef".into(), row)].into());
    assert_has(&summary(&report), &["gets m[10] wrong (fault 2)\n"]);
}

#[test]
fn a_short_summary_names_the_gaps_and_counts_the_other_skips() {
    let skipped = |number: usize| CaseResult {
        skip: Some(Skip { reason: format!("reason {number}"), gap: number < 5 }),
        ..case(&number.to_string(), Status::Skip)
    };
    let report = run((0..9).map(skipped));
    let lines = "1  reason 2 (a gap in the verdict)\n      \
                 2  for 2 other reasons (a gap in the verdict)\n      \
                 4  do not apply to this target\n";
    assert_has(&summary(&report), &[lines]);
    assert_has(&printed(|out| report.write_full_summary(out, None)), &["reason 4", "reason 8"]);
}
