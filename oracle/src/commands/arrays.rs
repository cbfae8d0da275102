//! Vertex arrays.

use orthodox_cases::enums::{FLOAT, POINTS, VERTEX_ARRAY};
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
    modelled(call, starts_with(call, &[4, FLOAT, 0]) && !call.has_own_length())?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.array = Some(call.reals(3))))
}

pub(super) fn draw_arrays(call: &Call) -> Result<Decision, Refusal> {
    modelled(call, starts_with(call, &[POINTS, 0, 1]))?;
    // What a draw with no array does is no matter of the matrices, so it is not judged.
    Ok(Decision::pipeline(|gl, _| {
        gl.emit(Some(POINTS), gl.pipeline.array.filter(|_| gl.pipeline.array_is_enabled));
    }))
}
