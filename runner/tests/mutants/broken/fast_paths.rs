//! Shortcuts whose tests miss something.

use orthodox_cases::MatrixOp::*;

use crate::rig::arithmetic::{IDENTITY, Matrix, identity_at, product};
use crate::rig::{DESKTOP, ES, Turn};

fn equal_but(a: Matrix, b: Matrix, missed: usize) -> bool {
    (0..16).all(|at| at == missed || a[at] == b[at])
}

/// Whether the matrix looks affine to a test that misses one element of the bottom row.
fn looks_affine(m: Matrix, missed: usize) -> bool {
    equal_but(m, identity_at(m, |at| at % 4 == 3), missed)
}

fn top_is(c: &mut Turn, test: impl FnOnce(Matrix) -> bool) -> bool {
    c.stack().is_some_and(|stack| test(c.top(stack)))
}

mutants! {
    identity_test_misses_the_corner: MultOrder, Ignored =>
        DESKTOP.runs(|c| c.op(Mult)?.with_numbers(|m| equal_but(m, IDENTITY, 15))?.ignore());
    es_identity_test_misses_a_shear: MultOrder, Ignored =>
        ES.runs(|c| c.op(Mult)?.with_numbers(|m| equal_but(m, IDENTITY, 9))?.ignore());
    identity_test_has_a_tolerance: MultOrder, Ignored => DESKTOP.runs(|c| {
        let near = |m: Matrix| (0..16).all(|at| (m[at] - IDENTITY[at]).abs() < 1e-3);
        c.op(Mult)?.with_numbers(near)?.ignore()
    });
    unchanged_test_misses_an_element: LoadReplace, Ignored => DESKTOP.runs(|c| {
        let m = c.op(Load)?.numbers();
        c.when(|c| top_is(c, |top| equal_but(top, m, 11)))?.ignore()
    });
    affine_test_of_the_operand_misses_an_element: MultOrder => DESKTOP.runs(|c| {
        c.op(Mult)?.with_numbers(|m| looks_affine(m, 7))?.skews(7, 0.0)
    });
    affine_test_of_the_top_misses_an_element: TranslateMatrix => DESKTOP.runs(|c| {
        let c = c.op(Translate)?.when(|c| top_is(c, |top| looks_affine(top, 3)))?;
        c.yields(|top, m| identity_at(product(top, m), |at| at == 15))
    });
    top_that_looks_like_the_identity_is_replaced: MultOrder, Replaced => DESKTOP.runs(|c| {
        c.op(Mult)?.when(|c| top_is(c, |top| equal_but(top, IDENTITY, 14)))?.yields(|_, m| m)
    });
    zero_translation_test_misses_z: TranslateMatrix, Ignored =>
        DESKTOP.runs(|c| c.op(Translate)?.with_numbers(|[x, y]| x == 0.0 && y == 0.0)?.ignore());
    uniform_scale_test_misses_z: ScaleMatrix => DESKTOP.runs(|c| {
        c.op(Scale)?.with_numbers(|[x, y]| x == y && x != 1.0)?.edit(|v| v[2] = v[0])
    });
    zero_scale_is_skipped: ScaleMatrix, Ignored =>
        ES.runs(|c| c.op(Scale)?.with_numbers(|[x, y, z]| x * y * z == 0.0)?.ignore());
    half_turns_are_skipped: RotateMatrix, Ignored =>
        DESKTOP.runs(|c| c.op(Rotate)?.with_numbers(|[degrees]| degrees % 180.0 == 0.0)?.ignore());
    symmetric_frustum_test_misses_y: FrustumMatrix =>
        DESKTOP.runs(|c| c.op(Frustum)?.with_numbers(|[l, r]| l == -r)?.skews(9, 0.0));
    unit_cube_ortho_is_skipped: OrthoMatrix, Ignored => DESKTOP.runs(|c| {
        c.op(Ortho)?.with_numbers(|planes| planes == [-1.0, 1.0, -1.0, 1.0, -1.0, 1.0])?.ignore()
    });
    repeated_mult_is_taken_as_redundant: MultOrder, Ignored => DESKTOP.runs(|c| {
        let last = c.any_op()?.driver.memory.calls.pop();
        c.driver.memory.calls.push(c.call.clone());
        c.op(Mult)?.when(|c| last.as_ref() == Some(c.call))?.ignore()
    });
}
