//! Vertex specification.

use orthodox_cases::Call;
use orthodox_cases::enums::TEXTURE0;

use super::Decision;
use super::decision::modelled;
use crate::refusal::Refusal;
use crate::state::Context;

/// Two to four coordinates as four. Of those that are left out, z is 0 and w is 1.
pub(super) fn homogeneous(given: &[f64]) -> [f64; 4] {
    let mut point = [0.0, 0.0, 0.0, 1.0];
    point[..given.len()].copy_from_slice(given);
    point
}

pub(super) fn vertex(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, context.primitive.is_some())?;
    Ok(Decision::pipeline(|gl, call| gl.emit(homogeneous(call.values()))))
}

pub(super) fn normal() -> Decision {
    Decision::pipeline(|gl, call| gl.pipeline.state.normal = Some(call.reals(0)))
}

pub(super) fn tex_coord() -> Decision {
    Decision::pipeline(|gl, call| _ = gl.pipeline.state.coordinates.insert(0, call.reals(0)))
}

pub(super) fn multi_tex_coord(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let unit = call.word(0).wrapping_sub(TEXTURE0);
    let has_stack = context.unit_stack(unit).is_some();
    if !has_stack && unit < 32 {
        return Err(Refusal::Needs(format!("{} coordinate sets", unit + 1)));
    }
    modelled(call, has_stack)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.coordinates.insert(call.word(0) - TEXTURE0, call.reals(1));
    }))
}
