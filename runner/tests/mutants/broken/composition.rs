//! The right matrix, wrongly combined with the current one.

use orthodox::Entry;
use orthodox_cases::{MatrixOp::*, Stack};

use crate::rig::arithmetic::{identity_at, product};
use crate::rig::{DESKTOP, ES};

mutants! {
    ortho_replaces: OrthoMatrix, Replaced => DESKTOP.runs(|c| c.op(Ortho)?.yields(|_, m| m));
    es_frustum_replaces_the_projection: FrustumMatrix, Replaced =>
        ES.runs(|c| c.op(Frustum)?.on(Stack::Projection)?.yields(|_, m| m));
    everything_multiplies_on_the_left: MultOrder, MultipliedOnTheLeft => DESKTOP.runs(|c| {
        c.when(|c| c.multiplies())?.any_op()?.yields(|top, m| product(m, top))
    });
    scaled_multiplies_on_the_left: MultOrder, MultipliedOnTheLeft =>
        DESKTOP.runs(|c| c.entry(Entry::Scaled)?.any_op()?.yields(|top, m| product(m, top)));
    color_stack_multiplies_on_the_left: MultOrder, MultipliedOnTheLeft =>
        DESKTOP.runs(|c| c.op(Mult)?.on(Stack::Color)?.yields(|top, m| product(m, top)));
    load_of_doubles_multiplies: LoadReplace =>
        DESKTOP.runs(|c| c.entry(Entry::LoadMatrixd)?.any_op()?.yields(product));
    load_identity_keeps_the_bottom_row: LoadIdentity =>
        DESKTOP.runs(|c| c.op(Identity)?.yields(|top, _| identity_at(top, |at| at % 4 < 3)));
    translated_is_a_stub: TranslateMatrix, Ignored =>
        DESKTOP.runs(|c| c.entry(Entry::Translated)?.any_op()?.ignore());
}
