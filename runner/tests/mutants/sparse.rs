//! Implementations that lack much, and panic if they are asked for what they lack.

use orthodox::{Entry, Entry::*, enums::*};
use orthodox_cases::Command;
use orthodox_reports::{Status, Verdict};
use rstest::rstest;

use crate::rig::{DESKTOP, ES, Turn, Variant, describe};

pub(crate) const SPARSE_1_1: Variant = Variant::plain(1, 1).exporting(is_basic);
pub(crate) const SPARSE_1_3: Variant =
    Variant::plain(1, 3).exporting(|entry| is_basic(entry) || entry == ActiveTexture);

fn is_basic(entry: Entry) -> bool {
    matches!(entry, MatrixMode | LoadIdentity | PushMatrix | PopMatrix | Frustum | Ortho)
        || matches!(entry, LoadMatrixf | MultMatrixf | Rotatef | Translatef | Scalef)
        || matches!(entry, LoadMatrixd | MultMatrixd | Rotated | Translated | Scaled)
        || matches!(entry, GetFloatv | GetIntegerv | GetError)
}

/// The runner may ask once, on a context that it does nothing else with, to learn of the lack.
fn knows_no_depths(c: &mut Turn) -> Option<()> {
    c.driver.memory.count += u32::from(c.call.command() != Command::Get);
    let name = c.command(Command::Get)?.call.word(0);
    let depths = [MODELVIEW_STACK_DEPTH, PROJECTION_STACK_DEPTH, TEXTURE_STACK_DEPTH];
    let limits = [MAX_MODELVIEW_STACK_DEPTH, MAX_PROJECTION_STACK_DEPTH, MAX_TEXTURE_STACK_DEPTH];
    c.when(|_| depths.contains(&name) || limits.contains(&name))?;
    assert_eq!(c.driver.memory.count, 0, "a case asks for {}", text(name));
    c.raise(INVALID_ENUM)
}

#[rstest]
#[case::basic_1_1(SPARSE_1_1)]
#[case::basic_1_3(SPARSE_1_3)]
#[case::no_version_string(SPARSE_1_1.without_strings())]
#[case::no_version_string_on_1_3(SPARSE_1_3.without_strings())]
#[case::no_version_string_on_es(ES.without_strings())]
#[case::no_get_error(SPARSE_1_3.exporting(|entry| is_basic(entry) && entry != GetError))]
#[case::no_depth_queries(SPARSE_1_1.runs(knows_no_depths))]
#[case::no_integer_query(SPARSE_1_1.exporting(|entry| is_basic(entry) && entry != GetIntegerv))]
#[case::three_commands(DESKTOP.exporting(|it| matches!(it, LoadIdentity | Rotatef | GetFloatv)))]
fn a_sparse_implementation_is_incomplete_and_never_fails(#[case] variant: Variant) {
    let results = variant.results(|_, _| true);
    assert!(matches!(results.verdict(), Verdict::Incomplete(_)), "{}", describe(&results));
    for status in [Status::Pass, Status::Skip] {
        assert!(results.cases.iter().any(|case| case.status == status), "no {status}");
    }
    crate::fuzzing::assert_spared(variant, 4_000);
}
