use orthodox_reports::*;
use proptest::prelude::*;

use crate::sample::*;

/// A run with one case for each finding, named `c0`, `c1` and so on.
fn run_of(findings: impl IntoIterator<Item = Finding>) -> Results {
    run((0..).zip(findings).map(|(number, finding)| showing(&format!("c{number}"), finding)))
}

fn caused(call: &str, cause: Option<Cause>) -> Finding {
    Finding { cause, ..finding("mult.order", call) }
}

fn through(rule: &str, related: &[&str]) -> Finding {
    let related = related.iter().map(|&rule| rule.into()).collect();
    Finding { related, ..finding(rule, "glCallList(1)") }
}

fn outline<'a>(faults: &[Fault<'a>]) -> Vec<(&'a str, Option<Cause>, usize)> {
    faults.iter().map(|fault| (fault.rule, fault.cause, fault.cases.len())).collect()
}

#[test]
fn calls_and_symptoms_do_not_split_a_rule_and_the_example_is_the_smallest() {
    let results = run_of([
        Finding { position: 9, ..finding("ortho.errors", "glOrtho(0, 0, 0, 1, 0, 1)") },
        Finding { position: 2, symptom: Symptom::Error, ..finding("ortho.errors", "glOrthof()") },
        Finding { position: 1, pass: Pass::Blind, ..finding("ortho.errors", "glOrtho()") },
    ]);
    let [fault] = &results.faults()[..] else { panic!("{:?}", results.faults()) };
    assert_eq!(fault.cases, ["c0", "c1", "c2"]);
    assert_eq!(fault.entry_points, ["glOrtho", "glOrthof"]);
    assert_eq!(fault.example_case.id, "c1");
}

#[test]
fn functions_with_different_causes_are_different_faults() {
    let (left, replaced) = (Some(Cause::MultipliedOnTheLeft), Some(Cause::Replaced));
    let results = run_of([
        caused("glMultMatrixf()", left),
        caused("glMultMatrixd()", left),
        caused("glScalef()", None),
        caused("glOrtho()", replaced),
    ]);
    assert_eq!(outline(&results.faults()), [("mult.order", left, 3), ("mult.order", replaced, 1)]);
}

#[test]
fn one_function_has_one_fault_with_its_commonest_cause() {
    let reversed = Some(Cause::ReversedRotation);
    let causes = [Some(Cause::Transposed), None, reversed, reversed];
    let results = run_of(causes.map(|cause| caused("glRotatef()", cause)));
    assert_eq!(outline(&results.faults()), [("mult.order", reversed, 4)]);
    assert_eq!(results.faults()[0].example.cause, reversed);
}

#[test]
fn a_cause_that_seldom_fits_is_not_named() {
    let causes = [Some(Cause::Ignored), None, None, None];
    let results = run_of(causes.map(|cause| caused("glRotatef()", cause)));
    assert_eq!(outline(&results.faults()), [("mult.order", None, 4)]);
}

#[test]
fn a_finding_folds_only_into_a_rule_that_is_itself_broken() {
    let results = run_of([
        through("list.compiled", &["scale.matrix", "rotate.matrix"]),
        through("list.compiled", &["scale.matrix"]),
        Finding { position: 50, ..finding("rotate.matrix", "glRotatef()") },
    ]);
    let faults = results.faults();
    assert_eq!(outline(&faults), [("rotate.matrix", None, 2), ("list.compiled", None, 1)]);
    assert_eq!(faults[0].example_case.id, "c2");
    assert_eq!(faults[0].rules, ["list.compiled", "rotate.matrix"]);
}

#[test]
fn what_a_call_does_after_missing_its_error_is_the_same_fault() {
    let at = |position, symptom, rule| Finding { position, symptom, ..finding(rule, "glGet()") };
    let mut results = run_of([at(1, Symptom::Error, "dsa.get-range")]);
    results.cases[0].findings.push(at(1, Symptom::Extent, "error.no-effect"));
    assert_eq!(outline(&results.faults()), [("dsa.get-range", None, 1)]);
    results.cases[0].findings[1].position = 2;
    assert_eq!(results.faults().len(), 2);
}

#[test]
fn a_warning_explains_no_failure() {
    let warning = Finding { status: Status::Warn, ..finding("rotate.matrix", "glRotatef()") };
    let results = run_of([warning, through("list.compiled", &["rotate.matrix"])]);
    assert_eq!(outline(&results.faults()), [("list.compiled", None, 1)]);
    assert_eq!(outline(&results.warnings()), [("rotate.matrix", None, 1)]);
}

#[test]
fn breakdowns_group_by_entry_point_and_come_first() {
    let crash = |rule, call| Finding { status: Status::Crash, ..finding(rule, call) };
    let results = run_of([
        finding("stack.pop", "glPopMatrix()"),
        crash("stack.pop", "glPopMatrix()"),
        crash("stack.underflow", "glPopMatrix()"),
        crash("stack.pop", "glMatrixPopEXT(GL_MODELVIEW)"),
    ]);
    let cases: Vec<_> = results.faults().into_iter().map(|fault| fault.cases).collect();
    assert_eq!(cases, [vec!["c1", "c2"], vec!["c3"], vec!["c0"]]);
}

#[test]
fn functions_that_crash_under_one_rule_are_one_fault() {
    let crash = |call| Finding { status: Status::Crash, ..finding("tex.beyond-coords", call) };
    let results = run_of(["glOrtho()", "glScalef()", "glPopMatrix()"].map(crash));
    assert_eq!(outline(&results.faults()), [("tex.beyond-coords", None, 3)]);
    assert_has(
        &printed(|out| results.write_summary(out, None)),
        &["glOrtho crashes (also glPopMatrix and 1 more)"],
    );
}

fn any_finding() -> impl Strategy<Value = Finding> {
    let statuses = prop::sample::select(&[Status::Warn, Status::Fail, Status::Crash][..]);
    let causes = prop::option::of(prop::sample::select(&[Cause::Ignored, Cause::Radians][..]));
    ("[a-d]", "[f-h]", prop::collection::vec("[a-d]", 0..3), statuses, causes).prop_map(
        |(rule, call, related, status, cause)| Finding {
            related,
            status,
            cause,
            ..finding(&rule, &call)
        },
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_finding_is_in_exactly_one_group(all in prop::collection::vec(any_finding(), 0..10)) {
        let results = run_of(all);
        let groups = results.faults().into_iter().chain(results.warnings());
        let mut grouped: Vec<_> = groups.flat_map(|fault| fault.cases).collect();
        grouped.sort();
        prop_assert_eq!(grouped, results.cases.iter().map(|case| &*case.id).collect::<Vec<_>>());
    }
}
