//! Rows taken for columns.

use orthodox::{Entry, enums::*};
use orthodox_cases::MatrixOp::*;

use crate::rig::arithmetic::transposed;
use crate::rig::{DESKTOP, ES};

mutants! {
    frustum_is_row_major: FrustumMatrix, Transposed =>
        DESKTOP.runs(|c| c.op(Frustum)?.builds(transposed));
    es_ortho_is_row_major: OrthoMatrix, Transposed => ES.runs(|c| c.op(Ortho)?.builds(transposed));
    translate_fills_the_bottom_row: TranslateMatrix, Transposed =>
        DESKTOP.runs(|c| c.op(Translate)?.builds(transposed));
    mult_of_doubles_is_row_major: LoadLayout, Transposed =>
        DESKTOP.runs(|c| c.entry(Entry::MultMatrixd)?.op(Mult)?.builds(transposed));
    load_is_row_major: LoadLayout, Transposed => DESKTOP.runs(|c| c.op(Load)?.builds(transposed));
    one_arb_alias_forgets_to_transpose: TransposeCommands, Transposed =>
        DESKTOP.runs(|c| c.entry(Entry::MultTransposeMatrixdARB)?.any_op()?.builds(transposed));
    transposed_texture_query_is_plain: GetTranspose, Transposed =>
        DESKTOP.runs(|c| c.query(TRANSPOSE_TEXTURE_MATRIX)?.edit(|v| v[0] = TEXTURE_MATRIX.into()));
    load_transpose_misses_one_swap: TransposeCommands =>
        DESKTOP.runs(|c| c.op(LoadTranspose)?.edit(|v| v.swap(11, 14)));
}
