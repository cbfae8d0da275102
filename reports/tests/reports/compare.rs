use orthodox_reports::*;

use crate::sample::*;

/// A run whose cases each test the rule of their own name.
fn run_with(statuses: [Status; 5]) -> Results {
    let rules = ["load.layout", "mode.invalid", "scale.matrix", "stack.pop", "stack.push"];
    run(rules.into_iter().zip(statuses).map(|(rule, status)| {
        let id = format!("case.{rule}");
        let case = match status.is_failure() {
            true => showing(&id, Finding { status, ..finding(rule, "glCall()") }),
            false => case(&id, status),
        };
        CaseResult { rules: vec![rule.into()], ..case }
    }))
}

fn before_and_after() -> Vec<Results> {
    use Status::*;
    vec![run_with([Pass, Fail, Fail, Fail, Skip]), run_with([Fail, Pass, Skip, Crash, Fail])]
}

fn summary(runs: &[Results]) -> String {
    printed(|out| Comparison::new(runs).write_summary(out))
}

#[test]
fn two_runs_of_one_target_show_what_broke_and_what_was_fixed() {
    let runs = before_and_after();
    let changes = [
        "Broke: 1 case\n  glCall gives a wrong answer (load.layout): case.load.layout\n",
        "Fixed: 1 case\n  glCall gives a wrong answer (mode.invalid): case.mode.invalid\n",
        "Fails in another way: 1 case\n  glCall crashes (stack.pop): case.stack.pop\n",
        "Fails, and did not run before: 1 case\n  glCall gives a wrong answer (stack.push): case.stack.push\n",
        "Failed, and no longer runs: 1 case\n  glCall gives a wrong answer (scale.matrix): case.scale.matrix\n",
    ];
    assert_has(&summary(&runs), &changes);
    let markdown = [
        "## Broke: 1 case\n\n- glCall gives a wrong answer (load.layout): `case.load.layout`",
        "## Fixed",
    ];
    assert_has(&comparison_file(&runs, "report.md"), &markdown);
    assert_has(
        &comparison_file(&runs, "report.html"),
        &["<h2>Broke", "<li>case.mode.invalid</li>"],
    );
}

#[test]
fn different_targets_are_compared_by_rule_alone() {
    let mut runs = before_and_after();
    runs[1].target = TargetInfo { name: "builtin".into(), ..Default::default() };
    runs[1].suite.hash = "other".into();
    let text = summary(&runs);
    assert_has(&text, &["mode.invalid  Fail (1)     Pass", "different suites"]);
    assert!(!text.contains("Broke"), "{text}");
}

#[test]
fn three_runs_get_three_columns() {
    let mut runs = before_and_after();
    runs.push(run_with([Status::Skip; 5]));
    let row = "| `mode.invalid` | §2.5; ES §2.5 | Fail (1) | Pass | Skip |";
    assert_has(&comparison_file(&runs, "report.md"), &[row]);
}

#[test]
fn equal_runs_say_so() {
    let runs = vec![run_with([Status::Pass; 5]); 2];
    assert_has(&summary(&runs), &["agree on every rule", "Nothing broke and nothing was fixed"]);
}

#[test]
fn diagnosed_faults_are_followed_by_their_keys() {
    let fault = |title, cases| diagnosed(title, Harm::WrongResult, "glCall()", cases);
    let mut renamed = fault("Stays, in other words", &["a"]);
    renamed.also = vec!["Stays".into()];
    let before = with_faults(vec![fault("Stays", &["a"]), fault("Goes", &["b", "c"])]);
    let after = with_faults(vec![renamed, fault("Comes", &["c"])]);
    let runs = [before.clone(), after.clone()];
    let rows = [
        "F1 (2)         absent         Goes\n",
        "F2 (1)         F1 (1)         Stays\n",
        "absent         F2 (1)         Comes\n",
        "Fixed: 1 case\n  Goes: b\n",
        "Fails in another way: 1 case\n  Comes: c\n",
    ];
    assert_has(&printed(|out| Comparison::new(&runs).write_summary(out)), &rows);

    // Nothing says that a fault is gone from a run that did not look for it.
    let runs = [before, Results { faults: None, ..after }, run([])];
    let page = |name| written(name, |out| out.write_comparison(&Comparison::new(&runs)));
    assert_has(&page("report.md"), &["| Goes | F1 (2) | not diagnosed | not run |"]);
    assert_has(&page("report.html"), &[">Goes</th>", ">not diagnosed</b>"]);
}
