//! Errors that are missing, wrong, unasked for or without force, and flags that lose them.

use orthodox::{Call, Entry, enums::*};
use orthodox_cases::{Command, MatrixOp::*};

use crate::rig::arithmetic::{DOUBLES, product};
use crate::rig::{DESKTOP, ES, Turn};

fn multiply_anyway(c: &mut Turn) -> Option<()> {
    let stack = c.stack()?;
    let top = product(c.top(stack), DOUBLES.operand(c));
    c.set_top(stack, top)
}

/// Runs a command between glBegin and glEnd as if it stood outside.
fn outside_primitive(c: &mut Turn) -> Option<()> {
    c.when(|c| c.driver.in_primitive)?.run(&Call::bare(Entry::End));
    c.pass();
    c.make(Entry::Begin, &[POINTS])
}

mutants! {
    ortho_has_the_rule_of_frustum: OrthoErrors => DESKTOP.runs(|c| {
        c.op(Ortho)?.with_numbers(|[_, _, _, _, n]| n < 0.0)?.raise(INVALID_VALUE)
    });
    frustum_takes_a_far_plane_at_zero: FrustumErrors => DESKTOP.runs(|c| {
        let only_far = |[l, r, b, t, n, f]: [f64; 6]| l != r && b != t && n > 0.0 && f == 0.0;
        multiply_anyway(c.op(Frustum)?.with_numbers(only_far)?)
    });
    es_ortho_misses_equal_bottom_and_top: OrthoErrors =>
        ES.runs(|c| multiply_anyway(c.op(Ortho)?.with_numbers(|[_, _, b, t]| b == t)?));
    frustum_refuses_reversed_depth: FrustumErrors => DESKTOP.runs(|c| {
        c.op(Frustum)?.with_numbers(|[_, _, _, _, n, f]| n > f)?.raise(INVALID_VALUE)
    });
    frustum_has_the_wrong_code: FrustumErrors =>
        ES.runs(|c| c.op(Frustum)?.on_error(|c, _| c.raise(INVALID_OPERATION)));
    frustum_runs_despite_its_error: ErrorNoEffect, RunDespiteError => DESKTOP.runs(|c| {
        c.op(Frustum)?.on_error(|c, error| c.raise(error).and(multiply_anyway(c)))
    });
    bad_mode_selects_the_modelview: ModeInvalid => DESKTOP.runs(|c| {
        let c = c.command(Command::SelectMode)?;
        c.on_error(|c, error| c.raise(error).and(c.make(Entry::MatrixMode, &[MODELVIEW])))
    });
    unit_passes_for_a_mode: ModeInvalid => DESKTOP.runs(|c| {
        let c = c.command(Command::SelectMode)?.when(|c| !c.driver.in_primitive)?;
        c.when(|c| c.call.word(0) == TEXTURE0 + 1)?.ignore()
    });
    es_takes_the_color_mode: ModeColor =>
        ES.runs(|c| c.command(Command::SelectMode)?.when(|c| c.call.word(0) == COLOR)?.ignore());
    one_unit_too_many_is_taken: TexSelectRange => ES.runs(|c| {
        c.command(Command::SelectUnit)?.when(|c| c.call.word(0) == TEXTURE0 + 4)?.ignore()
    });
    scale_is_silent_on_a_unit_without_a_stack: TexBeyondCoords => DESKTOP.runs(|c| {
        c.entry(Entry::Scalef)?.when(|c| c.stack().is_none() && !c.driver.in_primitive)?.ignore()
    });
    scaled_runs_inside_begin: BeginCommands =>
        DESKTOP.runs(|c| outside_primitive(c.entry(Entry::Scaled)?));
    translate_inside_begin_fails_and_runs: BeginCommands, RunDespiteError => DESKTOP.runs(|c| {
        outside_primitive(c.entry(Entry::Translatef)?).and_then(|()| c.raise(INVALID_OPERATION))
    });
    boolean_query_answers_inside_begin: BeginGet =>
        DESKTOP.runs(|c| outside_primitive(c.entry(Entry::GetBooleanv)?));
    get_error_answers_inside_begin: BeginGeterror =>
        DESKTOP.runs(|c| outside_primitive(c.entry(Entry::GetError)?));
    last_error_wins: ErrorFirst => DESKTOP.runs(|c| {
        c.entry(Entry::GetError)?.driver.errors.reverse();
        None
    });
    load_identity_clears_the_flag: ErrorFirst =>
        ES.runs(|c| c.op(Identity)?.after(|c| c.driver.errors.clear()));
    flag_is_never_cleared: ErrorFirst => ES.runs(|c| {
        c.result = *c.entry(Entry::GetError)?.driver.errors.first()?;
        Some(())
    });
}
