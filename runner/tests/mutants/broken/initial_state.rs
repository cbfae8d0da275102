//! Contexts that start wrong.

use orthodox::{Entry, enums::*};
use orthodox_cases::Stack::*;

use crate::rig::arithmetic::IDENTITY;
use crate::rig::{DESKTOP, ES};

mutants! {
    only_unit_0_is_set_up: InitStacks =>
        ES.starts(|c| (1..4).try_for_each(|unit| c.set_top(Texture(unit), [0.0; 16])));
    last_program_matrix_is_not_set_up: InitStacks =>
        DESKTOP.starts(|c| c.set_top(Program(7), [0.0; 16]));
    projection_starts_with_y_flipped: InitStacks => DESKTOP.starts(|c| {
        c.set_top(Projection, std::array::from_fn(|at| if at == 5 { -1.0 } else { IDENTITY[at] }))
    });
    color_stack_starts_pushed: InitStacks =>
        DESKTOP.starts(|c| c.make(Entry::MatrixPushEXT, &[COLOR]));
    set_up_leaves_the_projection_mode: InitMode =>
        DESKTOP.starts(|c| c.make(Entry::MatrixMode, &[PROJECTION]));
    set_up_leaves_the_last_unit_active: InitMode =>
        ES.starts(|c| c.make(Entry::ActiveTexture, &[TEXTURE0 + 3]));
    set_up_leaves_an_error: ErrorFirst => DESKTOP.starts(|c| c.raise(INVALID_ENUM));
}
