//! Basic mistakes in implementations that have little but the basic commands.

use orthodox::{Entry, enums::*};
use orthodox_cases::{Command, MatrixOp::*, Stack::*};

use super::stale_state::{batch, is};
use crate::rig::arithmetic::{IDENTITY, product, transposed};
use crate::sparse::{SPARSE_1_1, SPARSE_1_3};

mutants! {
    frustum_is_row_major: FrustumMatrix, Transposed =>
        SPARSE_1_1.runs(|c| c.op(Frustum)?.builds(transposed));
    mult_is_on_the_left: MultOrder, MultipliedOnTheLeft =>
        SPARSE_1_1.runs(|c| c.op(Mult)?.yields(|top, m| product(m, top)));
    negative_x_axis_is_taken_as_positive: RotateMatrix, ReversedRotation => SPARSE_1_1.runs(|c| {
        let c = c.op(Rotate)?.with_numbers(|[_, x, y, z]| x < 0.0 && y == 0.0 && z == 0.0)?;
        c.builds(transposed)
    });
    ortho_is_slightly_off: OrthoMatrix => SPARSE_1_3.runs(|c| c.op(Ortho)?.skews(13, 1.002));
    ortho_is_silent: OrthoErrors => SPARSE_1_1.runs(|c| c.op(Ortho)?.on_error(|_, _| ()));
    texture_overflow_is_silent: StackOverflow =>
        SPARSE_1_3.runs(|c| c.op(Push)?.on(Texture(3))?.on_error(|_, _| ()));
    projection_push_does_not_copy: StackPush =>
        SPARSE_1_1.runs(|c| c.op(Push)?.on(Projection)?.yields(|_, _| IDENTITY));
    second_unit_scales_the_first: TexActive, OtherStack =>
        SPARSE_1_3.runs(|c| c.op(Scale)?.on(Texture(1))?.redirect(Texture(0)));
    unit_is_fixed_when_the_mode_is_set: TexActive, OtherStack => SPARSE_1_3.runs(|c| {
        if c.call.command() == Command::SelectMode {
            c.driver.memory.count = c.driver.unit;
        }
        let unit = c.driver.memory.count;
        c.any_op()?.when(|c| c.driver.mode == TEXTURE)?.redirect(Texture(unit))
    });
    pop_leaves_the_old_answer_cached: StackPop => SPARSE_1_1.runs(|c| {
        if c.any_op().is_some() && !is(c, Pop) {
            c.driver.memory.matrix = None;
        }
        let top = c.entry(Entry::GetFloatv)?.query(MODELVIEW_MATRIX)?.top(Modelview);
        let cached = *c.driver.memory.matrix.get_or_insert(top);
        c.out.floats()[..16].copy_from_slice(&cached.map(|value| value as f32));
        Some(())
    });
    mode_overtakes_the_batch: ModeSelect =>
        SPARSE_1_1.runs(|c| batch(c, |c| c.call.command() == Command::SelectMode));
    unit_overtakes_the_batch: TexActive =>
        SPARSE_1_3.runs(|c| batch(c, |c| c.call.command() == Command::SelectUnit));
    push_overtakes_the_batch: StackPush => SPARSE_1_1.runs(|c| batch(c, |c| is(c, Push)));
    rotate_overtakes_the_batch: MultOrder => SPARSE_1_3.runs(|c| batch(c, |c| is(c, Rotate)));
    last_error_wins: ErrorFirst => SPARSE_1_1.runs(|c| {
        c.entry(Entry::GetError)?.driver.errors.reverse();
        None
    });
}
