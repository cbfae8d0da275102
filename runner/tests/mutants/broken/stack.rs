//! Pushes, pops and depths.

use orthodox::{Entry, enums::*};
use orthodox_builtin::Limits;
use orthodox_cases::{MatrixOp::*, Stack::*};

use crate::rig::arithmetic::{IDENTITY, identity_at, with_bits};
use crate::rig::{DESKTOP, ES};

mutants! {
    projection_overflows_one_late: StackOverflow => DESKTOP.runs(|c| {
        let c = c.entry(Entry::GetIntegerv)?.query(MAX_PROJECTION_STACK_DEPTH)?;
        c.after(|c| c.out.ints()[0] -= 1)
    });
    one_unit_overflows_one_early: StackCapacity => ES.runs(|c| {
        c.op(Push)?.on(Texture(2))?.when(|c| c.depth(Texture(2)) == 4.0)?.raise(STACK_OVERFLOW)
    });
    modelview_is_as_shallow_as_in_es: StackMinDepth =>
        DESKTOP.limited(Limits { modelview_depth: 16, ..Limits::DEFAULT });
    es_texture_stack_has_no_room_to_push: StackMinDepth =>
        ES.limited(Limits { texture_depth: 1, ..Limits::DEFAULT });
    push_does_not_copy: StackPush => DESKTOP.runs(|c| c.op(Push)?.yields(|_, _| IDENTITY));
    deep_push_copies_twelve_elements: StackPush => DESKTOP.runs(|c| {
        let c = c.op(Push)?.on(Modelview)?.when(|c| c.depth(Modelview) > 16.0)?;
        c.yields(|top, _| identity_at(top, |at| at >= 12))
    });
    color_pop_keeps_the_top: StackPop =>
        DESKTOP.runs(|c| c.op(Pop)?.on(Color)?.yields(|top, _| top));
    buried_matrices_lose_two_bits: StackPop => DESKTOP.runs(|c| {
        let stack = c.op(Pop)?.stack()?;
        c.after(|c| {
            let top = c.top(stack);
            c.set_top(stack, top.map(|value| with_bits(22, value)))
        })
    });
    texture_underflow_is_silent: StackUnderflow =>
        DESKTOP.runs(|c| c.op(Pop)?.on(Texture(1))?.on_error(|_, _| ()));
    underflow_loads_the_identity: StackUnderflow => ES.runs(|c| {
        c.op(Pop)?.on_error(|c, error| c.raise(error).and(c.set_top(c.stack()?, IDENTITY)))
    });
    program_overflow_has_the_wrong_code: StackOverflow =>
        DESKTOP.runs(|c| c.op(Push)?.on(Program(7))?.on_error(|c, _| c.raise(STACK_UNDERFLOW)));
}
