//! Vertex arrays.

use orthodox_cases::enums::{FLOAT, POINTS, TRIANGLES, VERTEX_ARRAY};
use orthodox_cases::{Call, Feature};

use super::Decision;
use super::decision::{modelled, starts_with};
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn enable_client_state(call: &Call) -> Result<Decision, Refusal> {
    modelled(call, starts_with(call, &[VERTEX_ARRAY]))?;
    Ok(Decision::pipeline(|gl, _| gl.pipeline.array_is_enabled = true))
}

pub(super) fn vertex_pointer(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    context.require(Feature::Floats)?;
    modelled(call, starts_with(call, &[3, FLOAT, 0]) || starts_with(call, &[4, FLOAT, 0]))?;
    Ok(Decision::pipeline(|gl, call| {
        let vertices = call.values()[3..].chunks_exact(call.word(0) as usize);
        let complete =
            |given: &[f64]| std::array::from_fn(|at| given.get(at).copied().unwrap_or(1.0));
        gl.pipeline.array = vertices.map(complete).collect();
    })
    .updating(|context, call| {
        context.array_length = (call.values().len() - 3) / call.word(0) as usize
    }))
}

pub(super) fn draw_arrays(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    // Past the end of the array, the target would read whatever lies there.
    let is_within = (0.0..=context.array_length as f64).contains(&call.values()[2]);
    modelled(
        call,
        starts_with(call, &[POINTS, 0, 1]) || starts_with(call, &[TRIANGLES, 0]) && is_within,
    )?;
    // What a draw with no array does is no matter of the matrices, so it is not judged.
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.corners.clear();
        for index in 0..call.word(2) as usize {
            let vertex =
                gl.pipeline.array.get(index).copied().filter(|_| gl.pipeline.array_is_enabled);
            gl.emit(Some(call.word(0)), vertex);
        }
    }))
}
