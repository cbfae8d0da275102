//! The matrices that shaders and ARB programs get. Most of these bind another by changing the text.

use orthodox::{Entry, enums::*};
use orthodox_cases::{Command, MatrixOp::Pop, Stack::*};

use super::stale_state::{is, stale_copy};
use crate::rig::{DESKTOP, Turn};

pub(crate) fn reads(c: &mut Turn, changes: &[(&str, &str)]) -> Option<()> {
    let text = changes.iter().fold(c.call.source()?, |text, (old, new)| text.replace(old, new));
    let mut values = c.call.values()[..c.call.entry().least_values()].to_vec();
    if c.call.command() == Command::SetAssembly {
        values[2] = text.len() as f64;
    }
    values.extend(text.bytes().map(f64::from));
    c.make(c.call.entry(), &values)
}

/// Whether a shader or a vertex program is in use once the call is made.
fn is_shaded(c: &mut Turn) -> bool {
    let is_on = match c.call.command() {
        Command::UseShaders => c.call.word(0) != 0,
        Command::Switch { on } if c.call.word(0) == VERTEX_PROGRAM => on,
        _ => c.driver.memory.count == 1,
    };
    c.driver.memory.count = is_on.into();
    is_on
}

mutants! {
    normal_matrix_is_the_corner: ShaderNormal =>
        DESKTOP.runs(|c| reads(c, &[("gl_NormalMatrix", "mat3(gl_ModelViewMatrix)")]));
    normal_scale_is_inverted: ShaderNormal =>
        DESKTOP.runs(|c| reads(c, &[("gl_NormalScale", "(1.0 / gl_NormalScale)")]));
    inverse_transposes_are_inverses: ShaderMatrices =>
        DESKTOP.runs(|c| reads(c, &[("InverseTranspose", "Inverse")]));
    third_unit_is_the_second: ShaderMatrices => DESKTOP.runs(|c| {
        reads(c.entry(Entry::ShaderSource)?, &[("[2][", "[1][")])
    });
    fragment_shaders_get_the_modelview_for_the_product: ShaderMatrices => DESKTOP.runs(|c| {
        c.when(|c| c.call.source().is_some_and(|text| text.contains("gl_FragColor")))?;
        reads(c, &[("ModelViewProjection", "ModelView")])
    });
    ftransform_has_no_projection: ShaderPosition =>
        DESKTOP.runs(|c| reads(c, &[("ftransform()", "gl_ModelViewMatrix * gl_Vertex")]));
    pop_leaves_the_old_projection_in_shaders: ShaderMatrices => DESKTOP.runs(|c| {
        if !is_shaded(c) {
            c.driver.memory.matrix = None;
        }
        stale_copy(c, Projection, |c| is(c, Pop))
    });
    rebound_shader_keeps_its_modelview: ShaderMatrices => DESKTOP.runs(|c| {
        stale_copy(c.when(is_shaded)?, Modelview, |_| false)
    });

    mvp_gives_columns_for_rows: ProgramBindings => DESKTOP.runs(|c| {
        reads(c, &[("mvp}", "mvp.transpose}"), ("mvp.row", "mvp.transpose.row")])
    });
    invtrans_is_not_inverted: ProgramBindings => DESKTOP.runs(|c| reads(c, &[(".invtrans", ".transpose")]));
    fourth_program_matrix_is_the_third: ProgramBindings => DESKTOP.runs(|c| reads(c, &[("program[3]", "program[2]")]));
    row_ranges_start_at_0: ProgramBindings => DESKTOP.runs(|c| reads(c, &[("row[2..3]", "row[0..1]")]));
    invariant_position_is_not_transformed: ShaderPosition => DESKTOP.runs(|c| {
        reads(c, &[("OPTION ARB_position_invariant;", "MOV result.position, vertex.position;")])
    });
}
