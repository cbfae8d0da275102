//! Mistakes in glRotate, which has more than any other command.

use orthodox::Entry;
use orthodox_cases::MatrixOp::Rotate;

use crate::rig::arithmetic::{DOUBLES, transposed};
use crate::rig::{DESKTOP, ES, Turn};

/// Uses the axis as it is given, if its length passes `test`.
fn unnormalized(c: &mut Turn, test: fn(f64) -> bool) -> Option<()> {
    let [degrees, x, y, z] = c.op(Rotate)?.numbers();
    c.when(|_| test(x.hypot(y).hypot(z)))?.builds(|_| DOUBLES.rodrigues(degrees, [x, y, z]))
}

mutants! {
    angle_is_in_radians: RotateMatrix, Radians =>
        DESKTOP.runs(|c| c.op(Rotate)?.edit(|v| v[0] = v[0].to_degrees()));
    rotated_alone_is_in_radians: RotateMatrix, Radians =>
        DESKTOP.runs(|c| c.entry(Entry::Rotated)?.edit(|v| v[0] = v[0].to_degrees()));
    rotation_is_left_handed: RotateMatrix, ReversedRotation =>
        ES.runs(|c| c.op(Rotate)?.builds(transposed));
    negative_z_axis_is_taken_as_positive: RotateMatrix, ReversedRotation => DESKTOP.runs(|c| {
        let c = c.op(Rotate)?.with_numbers(|[_, x, y, z]| x == 0.0 && y == 0.0 && z < 0.0)?;
        c.builds(transposed)
    });
    one_octant_turns_backwards: RotateMatrix, ReversedRotation => DESKTOP.runs(|c| {
        c.op(Rotate)?.with_numbers(|[_, x, y, z]| x < 0.0 && y > 0.0 && z < 0.0)?.builds(transposed)
    });
    y_axis_path_forgets_to_test_z: RotateMatrix => DESKTOP.runs(|c| {
        c.op(Rotate)?.with_numbers(|[_, x, y, _]| x == 0.0 && y != 0.0)?.edit(|v| v[3] = 0.0)
    });
    axis_is_never_normalized: RotateNormalize, AxisNotNormalized =>
        DESKTOP.runs(|c| unnormalized(c, |_| true));
    short_axes_are_not_normalized: RotateNormalize, AxisNotNormalized =>
        ES.runs(|c| unnormalized(c, |length| length < 1.0));
    nearly_unit_axes_are_not_normalized: RotateNormalize, AxisNotNormalized =>
        DESKTOP.runs(|c| unnormalized(c, |length| (length - 1.0).abs() < 0.01));
    angle_is_cut_to_whole_degrees: RotateMatrix =>
        DESKTOP.runs(|c| c.op(Rotate)?.edit(|v| v[0] = v[0].trunc()));
    // A whole turn changes nothing.
    angle_is_clamped_to_one_turn: RotateMatrix, Ignored =>
        DESKTOP.runs(|c| c.op(Rotate)?.edit(|v| v[0] = v[0].clamp(-360.0, 360.0)));
    three_quarters_back_is_taken_as_forward: RotateMatrix, ReversedRotation => DESKTOP.runs(|c| {
        c.op(Rotate)?.with_numbers(|[degrees]| degrees == -270.0)?.builds(transposed)
    });
    pi_is_3_14: RotateMatrix =>
        DESKTOP.runs(|c| c.op(Rotate)?.edit(|v| v[0] *= 314.0 / 100.0 / std::f64::consts::PI));
    one_element_is_slightly_off: RotateMatrix => DESKTOP.runs(|c| c.op(Rotate)?.skews(6, 1.002));
    zero_axis_is_an_error: ErrorOnlyListed => DESKTOP.runs(|c| {
        let c = c.op(Rotate)?.with_numbers(|[_, x, y, z]| [x, y, z] == [0.0; 3])?;
        c.raise(orthodox::enums::INVALID_VALUE)
    });
    zero_axis_panics: RotateZeroAxis => DESKTOP.runs(|c| {
        c.op(Rotate)?.with_numbers(|[_, x, y, z]| [x, y, z] == [0.0; 3])?.abort("division by zero")
    });
}
