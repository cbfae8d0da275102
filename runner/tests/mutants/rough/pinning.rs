//! Behind its edges, an implementation with a wrong command is told which.

use std::collections::BTreeMap;

use orthodox::{Case, Grade, Results};
use rstest::rstest;

use super::edge::{Edge, Part};
use super::guilt::{Guilt, Side, guilt};
use super::layer::Layer;
use super::{check_all, named, title};
use crate::broken::{self, Mutant};

/// The first share takes every so manyth of the cases that name the mutant's rule.
const STRIDE: usize = 7;

/// How a report falls short.
#[derive(Debug, PartialEq)]
enum Miss {
    NoWrongRow,
    Accuses(Vec<String>),
    NotTested(String),
}

fn miss(mutant: &Mutant, guilt: &Guilt, layer: &Layer, report: Results) -> Option<Miss> {
    let is_culprit = |name: &str| guilt.culprits.iter().any(|culprit| culprit.name() == name);
    let rows = report.commands.clone().unwrap_or_default();
    let (guilty, innocent): (Vec<_>, Vec<_>) = rows.iter().partition(|(name, _)| is_culprit(name));
    let accused = innocent.iter().filter(|(_, row)| row.result == Grade::Wrong);
    let accused: Vec<_> = accused.map(|(name, _)| name.to_string()).collect();
    if !accused.is_empty() {
        return Some(Miss::Accuses(accused));
    }
    let is_pinned = guilty.iter().any(|(_, row)| match guilt.side {
        Side::Result => row.result == Grade::Wrong,
        Side::Errors => row.errors == Grade::Wrong,
        Side::Either => row.result.max(row.errors) == Grade::Wrong,
    });
    let limit_is_named = guilt.is_in_a_limit()
        && !layer.spoils(Part::LimitQueries)
        && report.faults().iter().any(|fault| fault.rule == mutant.rule.id());
    (!is_pinned && !limit_is_named).then_some(Miss::NoWrongRow)
}

/// The cases that try the observers, or do without queries.
fn is_in_every_share(case: &Case) -> bool {
    case.id.starts_with("seen.") || case.id.starts_with("query.")
}

/// A share of the suite settles most mutants. Where it does not, the whole suite decides.
fn try_mutant(mutant: &Mutant, guilt: &Guilt, layer: &Layer) -> Option<Miss> {
    let run = |wanted: &dyn Fn(usize, &Case) -> bool| match layer.report(wanted) {
        Ok(report) => miss(mutant, guilt, layer, report),
        Err(error) => Some(Miss::NotTested(error)),
    };
    for stride in [STRIDE, 1] {
        let is_of_rule =
            |at: usize, case: &Case| at.is_multiple_of(stride) && case.rules.contains(&mutant.rule);
        run(&|at, case| is_in_every_share(case) || is_of_rule(at, case))?;
    }
    run(&|_, _| true)
}

fn complaints(edges: &[&'static Edge]) -> Vec<String> {
    let mut left_out = BTreeMap::<_, Vec<_>>::new();
    let (mut outcomes, mut misses) = (Vec::new(), Vec::new());
    let is_chosen = |name| std::env::var("MUTANTS").ok().is_none_or(|names| names.contains(name));
    for mutant in broken::of_matrices().filter(|mutant| is_chosen(mutant.name)) {
        let Some(guilt) = guilt(mutant.name) else { continue };
        let layer = Layer::new(mutant.variant, edges);
        if let Some(reason) = guilt.why_hidden(&layer) {
            left_out.entry(reason).or_default().push(mutant.name);
            continue;
        }
        let miss = try_mutant(mutant, &guilt, &layer);
        outcomes.push((mutant.name, miss.is_some()));
        misses.extend(miss.map(|miss| (mutant.name, miss)));
    }
    let counted = outcomes.len();
    let (pinned, hidden) = (counted - misses.len(), left_out.values().flatten().count());
    println!("{}: {pinned} of {counted} pinned, {hidden} left out", title(edges));
    for (reason, names) in left_out {
        println!("  left out, {reason}: {}", names.join(", "));
    }
    for (name, miss) in misses {
        match miss {
            Miss::NoWrongRow => println!("  {name} has no wrong row"),
            Miss::Accuses(innocent) => println!("  {name} is blamed on {}", innocent.join(", ")),
            Miss::NotTested(error) => println!("  {name} is not tested: {error}"),
        }
    }
    Vec::from_iter(crate::misses::complaint(&format!("behind {}", title(edges)), &outcomes))
}

#[rstest]
fn a_plain_mutant_is_pinned(
    #[values("depths_are_garbage + no_load", "matrices_are_unwritten", "triangles_only")]
    title: &str,
    #[values(
        "mult_of_doubles_is_row_major",
        "translated_is_a_stub",
        "scale_drops_the_sign_of_z",
        "rotated_alone_is_in_radians",
        "frustum_has_a_console_depth_range",
        "ortho_replaces",
        "push_does_not_copy"
    )]
    name: &str,
) {
    assert_pinned(title, name);
}

#[rstest]
#[case("triangles_from_es_arrays", "mult_keeps_twelve_bits")]
#[case("triangles_from_es_arrays", "mult_is_slightly_off_in_the_bottom_row")]
#[case("triangles_from_es_arrays", "angle_is_cut_to_whole_degrees")]
#[case("matrices_are_unwritten", "second_unit_pushes_the_first")]
#[case("matrices_are_the_bottom", "load_is_row_major")]
#[case("matrices_are_the_bottom", "translate_fills_the_bottom_row")]
#[case("says_es_2", "client_unit_picks_the_stack")]
fn a_subtle_mutant_is_pinned(#[case] title: &str, #[case] name: &str) {
    assert_pinned(title, name);
}

fn assert_pinned(title: &str, name: &str) {
    let mutant = broken::of_matrices().find(|mutant| mutant.name == name).unwrap();
    let layer = Layer::new(mutant.variant, &named(title));
    assert_eq!(try_mutant(mutant, &guilt(name).unwrap(), &layer), None);
}

#[rstest]
#[case("mode_overtakes_the_batch", &["glMatrixMode"])]
#[case("unit_overtakes_the_batch", &["glActiveTexture"])]
#[case("load_identity_overtakes_the_batch", &["glLoadIdentity"])]
#[case("push_overtakes_the_batch", &["glPopMatrix", "glPushMatrix"])]
#[case("drawing_overtakes_the_batch", &[])]
fn only_the_command_that_overtakes_is_marked(#[case] name: &str, #[case] marked: &[&str]) {
    let mutant = broken::all().find(|mutant| mutant.name == name).unwrap();
    let rows = Layer::new(mutant.variant, &[]).report(|_, _| true).unwrap().commands.unwrap();
    let wrong = rows.iter().filter(|(_, row)| row.result == Grade::Wrong);
    assert_eq!(Vec::from_iter(wrong.map(|(name, _)| name)), marked);
}

#[test]
#[ignore = "takes a while"]
fn all_but_the_known_misses_are_pinned() {
    // `EDGES=all` takes too long for CI. These are two ways of being rough, and the hardest way of seeing.
    check_all(
        "depths_are_garbage + no_load, says_es_2 + errors_abort, triangles_from_es_arrays",
        complaints,
    );
}

#[test]
fn with_no_edge_no_mutant_is_left_out() {
    for mutant in broken::of_matrices() {
        let hidden =
            guilt(mutant.name).and_then(|it| it.why_hidden(&Layer::new(mutant.variant, &[])));
        assert_eq!(hidden, None, "{}", mutant.name);
    }
}
