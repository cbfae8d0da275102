//! Behind its edges, an implementation whose commands are right is told that they are.

use orthodox::{Command, Entry, Grade, MatrixOp::*};
use orthodox_cases::Stack;
use rstest::rstest;

use super::edge::Edge;
use super::layer::Layer;
use super::{check_all, named, title};
use crate::lawful;
use crate::rig::{DESKTOP, ES, Variant, describe, is_long};

/// The long cases are much alike, and would take most of the time.
const LONG_STRIDE: usize = 8;

fn complaints(variant: Variant, edges: &[&'static Edge]) -> Vec<String> {
    let layer = Layer::new(variant, edges);
    // ES has neither a raster position nor feedback, nor glBegin.
    if !layer.shows(Stack::Modelview) {
        return Vec::new();
    }
    let api = layer.config().api;
    let report = match layer.report(|at, case| !is_long(case) || at.is_multiple_of(LONG_STRIDE)) {
        Ok(report) => report,
        Err(error) => return vec![format!("{api:?} is not tested: {error}")],
    };
    let rows = report.commands.clone().unwrap_or_default();
    let mut complaints = Vec::new();

    let wrong = rows.iter().filter(|(_, row)| row.result == Grade::Wrong);
    let wrong: Vec<_> = wrong.map(|(name, _)| name).collect();
    if !wrong.is_empty() {
        complaints.push(format!("{api:?} has {wrong:?} marked wrong"));
    }

    let basic = [Load, Mult, Translate, Scale, Rotate, Ortho, Frustum, Push, Pop];
    let owed = layer.entries().filter(|it| basic.map(Command::Matrix).contains(&it.command()));
    let is_untested = |name: &&str| rows.get(*name).is_none_or(|row| row.result == Grade::Untested);
    let untested: Vec<_> = owed.map(|entry| entry.name()).filter(is_untested).collect();
    if !untested.is_empty() {
        complaints.push(format!("{api:?} has {untested:?} untested"));
    }

    let least: usize = edges.iter().map(|edge| edge.faults.start()).sum();
    let most: usize = edges.iter().map(|edge| edge.faults.end()).sum();
    let faults = report.faults().len();
    if !(least..=most).contains(&faults) {
        complaints.push(format!("{api:?} reads as {faults} faults, not {most}"));
    }

    let right = rows.values().filter(|row| row.result == Grade::Right).count();
    println!("{}, {api:?}: {faults} faults, {right} of {} right", title(edges), rows.len());
    if let Some(last) = complaints.last_mut() {
        last.push_str(&describe(&report));
    }
    complaints
}

#[rstest]
#[case("depths_count_from_0")]
#[case("mode_is_0_at_first")]
#[case("matrices_are_transposed")]
#[case("matrices_follow_the_mode")]
#[case("feedback_only")]
#[case("triangles_by_five_entry_points")]
#[case("says_es_2")]
#[case("starts_with_zeros + no_load")]
#[case("errors_abort + least_depths")]
fn only_the_edges_are_faults(#[case] title: &str) {
    let complaints = complaints(DESKTOP, &named(title));
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
#[ignore = "takes a while"]
fn only_the_edges_are_faults_behind_any() {
    check_all("singles", |edges| [complaints(DESKTOP, edges), complaints(ES, edges)].concat());
}

/// Triangles lie as near to the clipping planes as the allowance lets them, and these use much of it.
#[rstest]
#[case("full_error_upwards", "triangles_only")]
#[case("full_error_either_way", "triangles_only")]
#[case("rough_sines", "triangles_only")]
#[case("common_lite_in_fixed_point", "triangles_from_es_arrays")]
fn triangles_accuse_no_lawful_arithmetic(#[case] name: &str, #[case] title: &str) {
    let mut variant = lawful::named(name);
    // The edge makes ES Common of it, which may compute in fixed point too.
    variant.config = DESKTOP.config;
    let layer = Layer::new(variant, &named(title));
    let results = layer.report(|_, case| case.id.starts_with("seen.")).unwrap();
    assert!(results.faults().is_empty(), "{}", describe(&results));
}

#[test]
fn common_lite_is_seen_by_arrays_of_fixed_point() {
    let layer =
        Layer::new(lawful::named("common_lite_in_fixed_point"), &named("triangles_from_es_arrays"));
    let report = layer.report(|_, case| case.id.contains(".x.")).unwrap();
    assert!(report.faults().is_empty(), "{}", describe(&report));
    assert_eq!(report.commands.clone().unwrap()["glRotatex"].result, Grade::Right);
}

/// Mesa's feedback looks like this with texturing off.
#[test]
fn wrong_coordinates_in_feedback_are_laid_on_no_command() {
    let untransformed = DESKTOP.runs(|c| {
        let is_texture = c.stack().is_some_and(|it| matches!(it, Stack::Texture(_)));
        c.any_op()?.when(|c| is_texture && c.call.command() == Command::Matrix(Translate))?.ignore()
    });
    let layer =
        Layer::new(untransformed.exporting(|it| it != Entry::TexCoord4f), &named("feedback_only"));
    let report = layer.report(|_, case| case.id.starts_with("mode.switch")).unwrap();
    assert!(report.faults().is_empty(), "{}", describe(&report));
    assert_eq!(report.commands.clone().unwrap()["glTranslatef"].result, Grade::Right);
}

#[test]
fn a_context_that_is_not_offered_is_not_asked_for_where_limits_are_unknown() {
    let layer = Layer::new(DESKTOP, &named("limits_are_refused"));
    let results = layer.report(|_, case| case.id.starts_with("context.")).unwrap();
    assert!(
        results.cases.iter().all(|case| case.status == orthodox::Status::Skip),
        "{}",
        describe(&results)
    );
}

/// As vitaGL, which lists the ARB extension and exports the core name.
#[test]
fn units_are_selected_by_whichever_name_is_exported() {
    let exports = |it| !matches!(it, Entry::ActiveTextureARB | Entry::LoadTransposeMatrixd);
    let layer = Layer::new(DESKTOP.exporting(exports), &named("says_es_2"));
    let report = layer.report(|_, case| case.id.starts_with("tex.")).unwrap();
    assert_eq!(report.commands.clone().unwrap()["glActiveTexture"].result, Grade::Right);
}

#[rstest]
#[case("matrices_are_unwritten")]
#[case("triangles_by_five_entry_points")]
#[case("limits_are_refused + no_load")]
fn long_cases_accuse_no_command(#[case] title: &str) {
    let wanted =
        ["sequence.basic_01", "sequence.raster_01", "count.queued", "count.products.scale"];
    let layer = Layer::new(DESKTOP, &named(title));
    let results = layer.report_with_long_cases(|_, case| wanted.contains(&&*case.id)).unwrap();
    assert!(results.faults().is_empty(), "{}", describe(&results));
    assert!(results.cases.iter().any(|case| case.status == orthodox::Status::Pass));
}
