//! Display lists.

use orthodox::{Entry, enums::*};
use orthodox_cases::{Command, MatrixOp::*, Stack};

use crate::rig::{DESKTOP, Turn};

/// What the runner leaves in an array once the call has returned.
const OVERWRITTEN: f64 = f32::from_bits(0x7B7B_7B7B) as f64;

pub(super) fn only_compiles(c: &mut Turn) -> bool {
    c.driver.open_list.as_ref().is_some_and(|list| !list.executes)
}

fn is_listed(c: &mut Turn) -> bool {
    c.driver.nesting > 0
}

mutants! {
    pointer_is_kept_and_not_the_values: ListCapture => DESKTOP.runs(|c| {
        c.entry(Entry::MultMatrixf)?.when(is_listed)?.edit(|v| v.fill(OVERWRITTEN))
    });
    frustum_runs_at_once: ListCompile => DESKTOP.records(|c| c.entry(Entry::Frustum)?.execute());
    mode_is_set_while_compiling: ListCompile => DESKTOP.records(|c| {
        c.command(Command::SelectMode)?.when(only_compiles)?.execute()?;
        None
    });
    active_texture_is_not_recorded: ListCompiled =>
        DESKTOP.records(|c| c.command(Command::SelectUnit)?.when(only_compiles)?.ignore());
    translated_is_recorded_short: ListIdentical => DESKTOP.runs(|c| {
        c.entry(Entry::Translated)?.when(is_listed)?.edit(|v| v[2] = 0.0)
    });
    mult_transpose_is_recorded_as_mult: ListIdentical, Transposed => DESKTOP.records(|c| {
        let plain = c.entry(Entry::MultTransposeMatrixf)?.edited(Entry::MultMatrixf, |_| ());
        c.when(only_compiles)?.compile(&plain)
    });
    recorded_angle_loses_its_last_bits: ListIdentical => DESKTOP.runs(|c| {
        c.op(Rotate)?.when(is_listed)?.edit(|v| v[0] *= 1.0 + 1e-6)
    });
    compile_and_execute_does_not_scale: ListCompileExecute, Ignored => DESKTOP.records(|c| {
        let call = c.entry(Entry::Scalef)?.call.clone();
        c.driver.open_list.as_mut().map(|list| list.calls.push(call))
    });
    listed_ortho_is_silent: ListErrors =>
        DESKTOP.runs(|c| c.entry(Entry::Ortho)?.when(is_listed)?.on_error(|_, _| ()));
    list_restores_the_mode: ListLateState => DESKTOP.runs(|c| {
        let mode = c.command(Command::RunList)?.when(|c| !c.driver.in_primitive)?.driver.mode;
        c.pass();
        if c.driver.mode == mode { Some(()) } else { c.make(Entry::MatrixMode, &[mode]) }
    });
    listed_translate_hits_the_modelview: ListLateState, OtherStack => DESKTOP.runs(|c| {
        c.entry(Entry::Translatef)?.any_op()?.when(is_listed)?.redirect(Stack::Modelview)
    });
    nesting_stops_one_early: ListNesting =>
        DESKTOP.runs(|c| c.command(Command::RunList)?.when(|c| c.driver.nesting == 63)?.ignore());
    list_zero_is_silent: ListZero =>
        DESKTOP.runs(|c| c.command(Command::RunList)?.when(|c| c.call.word(0) == 0)?.ignore());
    queries_fail_while_compiling: ListImmediate => DESKTOP.runs(|c| {
        c.command(Command::Get)?.when(only_compiles)?.raise(INVALID_OPERATION)
    });
}
