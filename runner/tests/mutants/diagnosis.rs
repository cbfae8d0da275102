//! What diagnosis makes of a mistake: its title, its place, and the call that gets the blame.

use orthodox::enums::*;
use orthodox::{Command, Entry, Grade, Harm, MatrixOp, Results, StoredFault, Suite};
use orthodox_cases::Stack;
use rstest::rstest;

use crate::broken::{self, faults_of};
use crate::rig::{DESKTOP, ES, Variant, share};

fn mutant(name: &str) -> &'static broken::Mutant {
    broken::all().find(|mutant| mutant.name == name).unwrap()
}

fn faults_in(variant: Variant, steps: &str) -> Vec<StoredFault> {
    faults_of(report_on(variant, steps))
}

fn report_on(variant: Variant, steps: &str) -> Results {
    let steps: Vec<String> = steps.split(';').map(|step| format!("'{}'", step.trim())).collect();
    let cases = format!("cases: [{{name: case, steps: [{}]}}]", steps.join(", "));
    variant.diagnose(&Suite::parse("my.yaml".as_ref(), &cases))
}

fn titles(faults: &[StoredFault]) -> Vec<&str> {
    faults.iter().map(|fault| &*fault.title).collect()
}

#[rstest]
#[case(
    "integers_are_scaled_like_colors",
    "glGetIntegerv scales GL_MODELVIEW_MATRIX as it does colors"
)]
#[case(
    "integers_are_truncated",
    "glGetIntegerv does not round GL_MODELVIEW_MATRIX to the nearest integer"
)]
#[case("fixed_mode_is_scaled", "glGetFixedv scales GL_MATRIX_MODE by 65536")]
#[case("mult_is_on_the_left", "glMultMatrixf multiplies on the left")]
#[case(
    "everything_multiplies_on_the_left",
    "glTranslatef (like other commands) multiplies on the left"
)]
#[case("axis_is_never_normalized", "glRotatef does not normalize the axis")]
#[case("negative_z_axis_is_taken_as_positive", "glRotatef(90, 0, 0, -1) turns the wrong way")]
#[case("frustum_shears_y_the_wrong_way", "glFrustum gives m[9] the wrong sign")]
#[case("load_stores_three_rows", "glLoadMatrixf gets the bottom row wrong")]
#[case(
    "es_pop_leaves_the_old_projection_in_use",
    "glPopMatrix leaves the wrong projection matrix in use for drawing"
)]
#[case(
    "clip_plane_is_not_transformed",
    "glClipPlanef does not apply the modelview matrix to its plane"
)]
#[case("frustum_runs_at_once", "Under GL_COMPILE, glFrustum takes effect")]
#[case(
    "texture_overflow_is_silent",
    "glPushMatrix does not raise GL_STACK_OVERFLOW on a full stack"
)]
#[case("set_up_leaves_an_error", "In a new context, glGetError gives GL_INVALID_ENUM")]
fn a_title_states_the_mistake(#[case] name: &str, #[case] title: &str) {
    let mutant = mutant(name);
    let suite = share(|at, case| at % 31 == 0 || case.rules.contains(&mutant.rule));
    assert_eq!(titles(&faults_of(mutant.variant.diagnose(&suite))), [title]);
}

#[test]
fn faults_are_ordered_by_harm_and_one_case_can_show_several() {
    let variant = DESKTOP.runs(|c| match c.call.entry() {
        Entry::Ortho => c.on_error(|_, _| ()),
        Entry::GetDoublev => c.query(TRANSPOSE_COLOR_MATRIX)?.after(|c| c.out.doubles()[0] = 7.0),
        Entry::Scalef => c.any_op()?.skews(0, -1.0),
        _ => None,
    });
    let steps =
        "glOrtho(1, 1, 0, 1, 0, 1); glGetDoublev(GL_TRANSPOSE_COLOR_MATRIX); glScalef(2, 3, 4)";
    let faults = faults_in(variant, steps);
    let found: Vec<_> = faults.iter().map(|fault| (fault.harm, fault.calls.len())).collect();
    assert_eq!(found, [(Harm::WrongResult, 1), (Harm::WrongAnswer, 1), (Harm::IllegalCall, 1)]);
}

#[test]
fn a_second_mistake_behind_the_first_is_found_by_avoiding_that() {
    // Judging cannot go on after a wrong depth.
    let variant = DESKTOP.runs(|c| match c.call.entry() {
        Entry::MatrixPushEXT => c.any_op()?.on(Stack::Color)?.ignore(),
        Entry::Scaled => c.any_op()?.skews(0, -1.0),
        _ => None,
    });
    let faults = faults_in(variant, "glMatrixPushEXT(GL_COLOR); glScaled(2, 3, 4)");
    assert_eq!(faults.len(), 2, "{:?}", titles(&faults));
    assert!(titles(&faults).contains(&"glScaled gives m[0] the wrong sign"));
}

#[test]
fn a_missing_division_does_not_slide_into_a_wrong_initial_value() {
    let variant = ES
        .starts(|c| c.make(Entry::MultiTexCoord4f, &[f64::from(TEXTURE0), 0.0, 0.0, 0.0, 0.0]))
        .runs(|c| {
            let stacks = [0, 1].map(Stack::Texture);
            let tops = stacks.map(|stack| Some(c.command(Command::Draw)?.top(stack)));
            for (stack, mut top) in stacks.into_iter().zip([tops[0]?, tops[1]?]) {
                [top[3], top[7], top[11], top[15]] = [0.0, 0.0, 0.0, 1.0];
                c.set_top(stack, top);
            }
            c.pass();
            stacks.into_iter().zip(tops).try_for_each(|(stack, top)| c.set_top(stack, top?))
        });
    let faults = faults_of(variant.diagnose(&share(|_, case| case.id == "apply.texture_lookup")));
    assert_eq!(titles(&faults), ["A draw from arrays looks up the wrong texel when q is not 1"]);
    let sets_coordinates = faults[0].calls.iter().any(|call| call.starts_with("glMultiTexCoord"));
    assert!(sets_coordinates || faults[0].calls.iter().any(|call| call.contains("GL_TEXTURE1")));
}

#[test]
fn a_fault_of_lists_does_not_slide_into_one_with_no_list() {
    let variant = DESKTOP.runs(|c| {
        let element = if c.driver.nesting > 0 || c.driver.open_list.is_some() { 12 } else { 13 };
        c.op(MatrixOp::Translate)?.skews(element, -1.0)
    });
    let faults = faults_in(
        variant,
        "glNewList(1, GL_COMPILE_AND_EXECUTE); glTranslatef(1, 2, 3); glEndList()",
    );
    assert_eq!(
        titles(&faults),
        ["Under GL_COMPILE_AND_EXECUTE, glTranslatef gives m[12] the wrong sign"]
    );
}

#[rstest]
#[case::by_another_type(DESKTOP)]
#[case::by_the_raster_position(DESKTOP.exporting(|entry| entry != Entry::GetDoublev))]
fn a_query_that_lies_is_not_the_fault_of_the_command(#[case] variant: Variant) {
    let variant = variant.runs(|c| {
        let c = c.entry(Entry::GetFloatv)?.query(MODELVIEW_MATRIX)?;
        c.when(|c| c.top(Stack::Modelview)[12] == -7.0)?.after(|c| c.out.floats()[12] = 7.0)
    });
    let report = report_on(variant, "glTranslatef(-7, 2, 3)");
    assert_eq!(report.commands.as_ref().unwrap()["glTranslatef"].result, Grade::Untested);
    let faults = faults_of(report);
    assert_eq!(titles(&faults), ["glGetFloatv(GL_MODELVIEW_MATRIX) gives the wrong values"]);
}

#[test]
fn a_later_crash_belongs_to_the_pop_that_spoilt_the_stack() {
    let variant = DESKTOP.runs(|c| match c.call.entry() {
        Entry::PopMatrix => {
            c.on_error(|c, error| c.raise(error).map(|()| c.driver.memory.count = 1))
        }
        Entry::Scaled => c.when(|c| c.driver.memory.count == 1)?.abort("no current matrix"),
        _ => None,
    });
    let faults = faults_in(variant, "glTranslatef(1, 2, 3); glPopMatrix(); glScaled(2, 3, 4)");
    assert_eq!(titles(&faults), ["glPopMatrix leads to a crash at the bottom of a stack"]);
}

#[rstest]
#[case("normal_matrix_is_the_corner", "A shader gets a wrong gl_NormalMatrix")]
#[case("bitmap_leaves_the_modelview_mode", "glBitmap leaves the wrong matrix mode")]
#[case("modelview_is_global", "Two contexts are not kept apart: the modelview matrix is wrong")]
#[case("fog_goes_by_clip_z", "A draw from arrays is not fogged by its distance from the eye")]
fn a_title_names_the_use(#[case] name: &str, #[case] title: &str) {
    let mutant = mutant(name);
    let suite = share(|_, case| case.rules.contains(&mutant.rule));
    assert_eq!(titles(&faults_of(mutant.variant.diagnose(&suite))), [title]);
}

#[test]
fn a_fault_of_glu_fails_the_run_and_is_apart_from_the_verdict() {
    let report = mutant("look_at_is_transposed")
        .variant
        .diagnose(&share(|_, case| case.id.starts_with("glu.")));
    assert!(report.fails());
    assert_ne!(report.verdict(), orthodox_reports::Verdict::NotConformant);
    assert_eq!(Vec::from_iter(faults_of(report).iter().map(|it| it.harm)), [Harm::Glu]);
}
