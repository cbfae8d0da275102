//! EXT_direct_state_access.

use orthodox::{Entry, enums::*};
use orthodox_cases::{Command, Stack};

use crate::rig::DESKTOP;
use crate::rig::arithmetic::transposed;

mutants! {
    named_ortho_hits_the_selected_stack: DsaModes, OtherStack => DESKTOP.runs(|c| {
        let [_, planes @ ..] = c.entry(Entry::MatrixOrthoEXT)?.any_op()?.call.reals::<7>(0);
        c.make(Entry::Ortho, &planes)
    });
    plain_texture_means_unit_0: DsaModes, OtherStack => DESKTOP.runs(|c| {
        let c = c.entry(Entry::MatrixScalefEXT)?.any_op()?;
        c.when(|c| c.call.word(0) == TEXTURE)?.redirect(Stack::Texture(0))
    });
    named_rotate_leaves_its_mode_selected: DsaSelectors => DESKTOP.runs(|c| {
        let c = c.entry(Entry::MatrixRotatedEXT)?.any_op()?.on(Stack::Projection)?;
        c.after(|c| c.make(Entry::MatrixMode, &[PROJECTION]))
    });
    named_push_leaves_its_unit_active: DsaSelectors => DESKTOP.runs(|c| {
        let c = c.entry(Entry::MatrixPushEXT)?.any_op()?.on(Stack::Texture(1))?;
        c.after(|c| c.make(Entry::ActiveTexture, &[TEXTURE0 + 1]))
    });
    one_named_load_forgets_to_transpose: DsaEquivalent, Transposed =>
        DESKTOP.runs(|c| c.entry(Entry::MatrixLoadTransposedEXT)?.any_op()?.builds(transposed));
    named_frustum_is_silent: DsaErrors =>
        DESKTOP.runs(|c| c.entry(Entry::MatrixFrustumEXT)?.any_op()?.on_error(|_, _| ()));
    named_pop_is_not_recorded: DsaLists => DESKTOP.records(|c| {
        c.entry(Entry::MatrixPopEXT)?.when(super::lists::only_compiles)?.ignore()
    });
    indexed_query_reads_the_active_unit: DsaGet, OtherStack => DESKTOP.runs(|c| {
        let unit = c.command(Command::GetIndexed)?.driver.unit.min(3);
        let c = c.when(|c| c.call.word(0) == TEXTURE_MATRIX && c.call.word(1) < 4)?;
        c.edit(|v| v[1] = unit.into())
    });
    index_out_of_range_is_silent: DsaGetRange =>
        DESKTOP.runs(|c| c.entry(Entry::GetIntegerIndexedvEXT)?.on_error(|_, _| ()));
}
