//! A wrong element in a command's matrix, or too few bits in all of them.

use std::array::from_fn;

use orthodox::Entry;
use orthodox_cases::MatrixOp::*;

use crate::rig::arithmetic::{Arithmetic, Matrix, identity_at, product, with_bits};
use crate::rig::{DESKTOP, ES};

fn zero_to_one_depth(m: Matrix) -> Matrix {
    from_fn(|at| if at % 4 == 2 { (m[at] + m[at + 1]) / 2.0 } else { m[at] })
}

/// The product, with the elements that `kept` picks left as they were.
fn product_but(top: Matrix, m: Matrix, kept: fn(usize) -> bool) -> Matrix {
    let whole = product(top, m);
    from_fn(|at| if kept(at) { top[at] } else { whole[at] })
}

mutants! {
    frustum_has_a_console_depth_range: FrustumMatrix, ZeroToOneDepth =>
        DESKTOP.runs(|c| c.op(Frustum)?.builds(zero_to_one_depth));
    es_ortho_has_a_console_depth_range: OrthoMatrix, ZeroToOneDepth =>
        ES.runs(|c| c.op(Ortho)?.builds(zero_to_one_depth));
    frustum_shears_y_the_wrong_way: FrustumMatrix =>
        DESKTOP.runs(|c| c.op(Frustum)?.skews(9, -1.0));
    frustum_keeps_the_corner_one: FrustumMatrix =>
        DESKTOP.runs(|c| c.op(Frustum)?.builds(|m| identity_at(m, |at| at == 15)));
    frustum_depth_offset_is_slightly_off: FrustumMatrix =>
        DESKTOP.runs(|c| c.op(Frustum)?.skews(14, 1.002));
    ortho_depth_offset_has_the_wrong_sign: OrthoMatrix =>
        DESKTOP.runs(|c| c.op(Ortho)?.skews(14, -1.0));
    ortho_sorts_near_and_far: OrthoMatrix =>
        DESKTOP.runs(|c| c.op(Ortho)?.edit(|v| v[4..].sort_by(f64::total_cmp)));
    scale_drops_the_sign_of_z: ScaleMatrix =>
        DESKTOP.runs(|c| c.op(Scale)?.edit(|v| v[2] = v[2].abs()));
    translated_is_slightly_off_in_y: TranslateMatrix =>
        DESKTOP.runs(|c| c.entry(Entry::Translated)?.any_op()?.skews(13, 1.002));
    mult_is_slightly_off_in_the_bottom_row: MultOrder =>
        DESKTOP.runs(|c| c.op(Mult)?.skews(7, 1.002));
    load_stores_three_rows: LoadReplace =>
        DESKTOP.runs(|c| c.op(Load)?.builds(|m| identity_at(m, |at| at % 4 == 3)));
    translate_leaves_the_corner: TranslateMatrix =>
        DESKTOP.runs(|c| c.op(Translate)?.yields(|top, m| product_but(top, m, |at| at == 15)));
    scale_leaves_the_bottom_row: ScaleMatrix =>
        ES.runs(|c| c.op(Scale)?.yields(|top, m| product_but(top, m, |at| at % 4 == 3)));
    arithmetic_has_eleven_bits: FpAccuracy, TooFewBits =>
        DESKTOP.runs(|c| Arithmetic::rounding(|value| with_bits(11, value)).compute(c));
    mult_keeps_twelve_bits: FpAccuracy, TooFewBits => DESKTOP.runs(|c| {
        c.op(Mult)?.yields(|top, m| product(top, m).map(|value| with_bits(12, value)))
    });
    translate_clamps_at_two_to_the_24: TranslateMatrix => DESKTOP.runs(|c| {
        c.op(Translate)?.builds(|m| m.map(|value| value.clamp(-16_777_216.0, 16_777_216.0)))
    });
}
