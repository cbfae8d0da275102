//! GLU's functions, as layers write them for themselves.

use orthodox::Entry;
use orthodox_cases::Stack;

use crate::rig::arithmetic::{IDENTITY, Matrix, product, transposed};
use crate::rig::{DESKTOP, Turn};

/// Multiplies by what `change` makes of the function's matrix.
fn builds(c: &mut Turn, change: fn(Matrix) -> Matrix) -> Option<()> {
    let stack: Stack = c.when(|c| !c.driver.in_primitive)?.stack()?;
    let before = c.top(stack);
    c.set_top(stack, IDENTITY);
    c.pass();
    let own = c.top(stack);
    c.set_top(stack, product(before, change(own)))
}

mutants! {
    look_at_is_transposed: GluLookAt, Transposed => DESKTOP.runs(|c| builds(c.entry(Entry::GluLookAt)?, transposed));
    perspective_takes_the_whole_angle: GluPerspective =>
        DESKTOP.runs(|c| c.entry(Entry::GluPerspective)?.edit(|v| v[0] = (2.0 * v[0]).min(179.0)));
    ortho_2d_keeps_the_sign_of_z: GluOrtho2D => DESKTOP.runs(|c| {
        builds(c.entry(Entry::GluOrtho2D)?, |m| std::array::from_fn(|at| if at == 10 { 1.0 } else { m[at] }))
    });
    pick_matrix_ignores_the_corner: GluPickMatrix =>
        DESKTOP.runs(|c| c.entry(Entry::GluPickMatrix)?.edit(|v| v[4..6].fill(0.0)));
    unproject_swaps_its_matrices: GluUnProject =>
        DESKTOP.runs(|c| c.entry(Entry::GluUnProject)?.edit(|v| v[3..35].rotate_left(16)));
}
