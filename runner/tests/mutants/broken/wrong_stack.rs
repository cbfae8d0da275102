//! Commands and queries that reach another stack than they should.

use orthodox::{Entry, enums::*};
use orthodox_cases::{Command, MatrixOp::*, Stack::*};

use crate::rig::{DESKTOP, ES};

mutants! {
    frustum_always_hits_the_projection: ModeSelect, OtherStack =>
        DESKTOP.runs(|c| c.command(Command::Matrix(Frustum))?.any_op()?.redirect(Projection));
    color_scale_hits_the_modelview: ModeSelect, OtherStack =>
        DESKTOP.runs(|c| c.entry(Entry::Scaled)?.any_op()?.on(Color)?.redirect(Modelview));
    last_unit_rotates_the_first: TexActive, OtherStack =>
        ES.runs(|c| c.op(Rotate)?.on(Texture(3))?.redirect(Texture(0)));
    second_unit_pushes_the_first: TexActive, OtherStack =>
        ES.runs(|c| c.op(Push)?.on(Texture(1))?.redirect(Texture(0)));
    one_program_matrix_translates_another: ModeSelect, OtherStack => DESKTOP.runs(|c| {
        c.entry(Entry::Translatef)?.any_op()?.on(Program(5))?.redirect(Program(4))
    });
    client_unit_picks_the_stack: TexActive, OtherStack => ES.runs(|c| {
        if c.call.command() == Command::SelectClientUnit {
            return c.after(|c| c.driver.memory.count = c.call.word(0) - TEXTURE0);
        }
        let client = c.driver.memory.count;
        c.any_op()?.when(|c| c.driver.mode == TEXTURE && client != 0)?.redirect(Texture(client))
    });
    load_identity_clears_every_unit: TexActive => ES.runs(|c| {
        let c = c.op(Identity)?.when(|c| c.driver.mode == TEXTURE)?;
        (0..4).try_for_each(|unit| c.redirect(Texture(unit)))
    });
    client_unit_is_the_active_unit_too: TexActive => DESKTOP.runs(|c| {
        let c = c.command(Command::SelectClientUnit)?;
        c.after(|c| c.make(Entry::ActiveTexture, c.call.values()))
    });
    doubles_of_the_texture_matrix_are_unit_0: TexQuery, OtherStack => DESKTOP.runs(|c| {
        let c = c.entry(Entry::GetDoublev)?.query(TEXTURE_MATRIX)?.when(|c| c.driver.unit < 4)?;
        c.make(Entry::GetDoubleIndexedvEXT, &[TEXTURE_MATRIX, 0])
    });
    transposed_projection_is_the_modelview: GetTranspose, OtherStack => DESKTOP.runs(|c| {
        c.query(TRANSPOSE_PROJECTION_MATRIX)?.edit(|v| v[0] = TRANSPOSE_MODELVIEW_MATRIX.into())
    });
}
