//! OpenGL ES 1.0, which has no clip planes and reports only constants.

use orthodox::{Builtin, Entry, enums::*};
use orthodox_builtin::{Api, Config, Extensions, Limits};
use orthodox_cases::{Capabilities, Claims};
use orthodox_reports::{Status, Verdict};
use rstest::rstest;

use crate::rig::{Variant, describe};

/// Those of the Common-Lite profile's functions that Orthodox knows, by its specification's tables.
const LITE_FUNCTIONS: &str = "ActiveTexture Clear ClearColorx ClientActiveTexture CopyTexImage2D \
    CopyTexSubImage2D Disable DrawArrays DrawElements Enable EnableClientState Finish Flush Frustumx \
    GetError GetIntegerv Lightxv LoadIdentity LoadMatrixx MatrixMode MultMatrixx MultiTexCoord4x \
    Normal3x Orthox PopMatrix PushMatrix ReadPixels Rotatex Scalex TexImage2D TexParameterx \
    TexSubImage2D Translatex VertexPointer Viewport";
/// What the Common profile adds.
const FLOAT_FUNCTIONS: &str = "ClearColor Fogf Frustumf Lightf Lightfv LoadMatrixf MultMatrixf \
    MultiTexCoord4f Normal3f Orthof PointSize Rotatef Scalef Translatef";

const CONFIG: Config = Config {
    version: (1, 0),
    extensions: Extensions::empty(),
    limits: Limits { modelview_depth: 16, texture_units: 1, ..Limits::LEAST },
    ..Builtin::GLES1
};

/// Its matrices can be seen only by drawing.
pub(crate) const BARE: Variant = Variant::of(CONFIG);
pub(crate) const BARE_LITE: Variant = Variant::of(Config { api: Api::EsLite, ..CONFIG });
/// With the extensions of Android's software renderer, which give the matrices' bits.
pub(crate) const LIKE_LIBAGL: Variant = Variant::of(Config {
    version: (1, 0),
    limits: Limits { texture_units: 2, ..CONFIG.limits },
    ..Builtin::GLES1
});

#[rstest]
#[case("OpenGL ES-CL 1.0", &[LITE_FUNCTIONS])]
#[case("OpenGL ES-CM 1.0", &[LITE_FUNCTIONS, FLOAT_FUNCTIONS])]
fn it_owes_exactly_its_own_functions(#[case] version: &str, #[case] lists: &[&str]) {
    let empty = Capabilities::new(Claims::parse(version, "").unwrap(), |_| false);
    let mut owed: Vec<&str> = empty.missing_entries().map(|entry| &entry.name()[2..]).collect();
    let mut listed: Vec<&str> = lists.iter().flat_map(|list| list.split_whitespace()).collect();
    owed.sort_unstable();
    listed.sort_unstable();
    assert_eq!(owed, listed);
}

#[rstest]
fn nothing_is_missing_and_the_texture_matrix_is_tested(
    #[values(BARE, BARE_LITE, LIKE_LIBAGL)] variant: Variant,
) {
    let files = ["query.", "init.", "fixed.", "get."];
    let results = variant.results(|_, case| files.iter().any(|it| case.id.starts_with(it)));
    assert!(results.faults().is_empty(), "{}", describe(&results));
    assert_eq!(results.target.missing, [""; 0]);
    let textured = results.cases.iter().find(|case| case.id == "fixed.textured").unwrap();
    assert_eq!(textured.status, Status::Pass);
}

#[test]
fn one_that_reports_its_matrices_conforms() {
    let results = LIKE_LIBAGL.results(|_, _| true);
    assert_eq!(results.verdict(), Verdict::Conformant, "{}", describe(&results));
}

#[test]
fn a_case_that_only_uses_a_query_can_fail_without_it() {
    let status = |variant: Variant| {
        variant.results(|_, case| case.id == "sequence.basic_01").cases[0].status
    };
    assert_eq!(status(LIKE_LIBAGL), Status::Skip);
    assert_eq!(status(LIKE_LIBAGL.runs(|c| c.entry(Entry::LoadIdentity)?.ignore())), Status::Fail);
}

#[rstest]
#[case::wrong_scale(BARE.runs(|c| c.entry(Entry::Scalef)?.edit(|v| v.swap(0, 1))))]
#[case::silent_underflow(BARE.runs(|c| c.entry(Entry::PopMatrix)?.on_error(|_, _| ())))]
#[case::takes_equal_planes(BARE.runs(|c| c.entry(Entry::Orthof)?.on_error(|_, _| ())))]
#[case::ignores_the_unit(LIKE_LIBAGL.runs(|c| {
    c.entry(Entry::ActiveTexture)?.when(|c| c.call.word(0) == TEXTURE0 + 1)?.ignore()
}))]
fn a_broken_one_fails(#[case] variant: Variant) {
    let files = ["entry.", "stack.", "ortho.", "tex."];
    let is_wanted = |id: &str| files.iter().any(|it| id.starts_with(it));
    assert!(variant.results(|_, case| is_wanted(&case.id)).fails());
}
