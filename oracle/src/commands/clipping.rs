//! Client-defined clip planes.

use orthodox_cases::enums::CLIP_PLANE0;
use orthodox_cases::{Call, Limit, Rule};

use super::Decision;
use super::decision::modelled;
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn clip_plane(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, is_plane(context, call.word(0))?)?;
    Ok(Decision::pipeline(|gl, call| {
        let stage = gl.stage();
        let plane = stage.eye_plane(&stage.given(call.reals(1)), Rule::ApplyClipPlane);
        gl.pipeline.state.clip_planes.insert(call.word(0), plane);
    }))
}

pub(super) fn get_clip_plane(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, is_plane(context, call.word(0))?)?;
    Ok(Decision::reading(|gl, call| {
        let stage = gl.stage();
        let initial = stage.given([0.0; 4]);
        let plane = gl.pipeline.state.clip_planes.get(&call.word(0)).unwrap_or(&initial);
        plane.answer(&stage, call, 4, Rule::ObserveState)
    }))
}

pub(super) fn is_plane(context: &Context, name: u32) -> Result<bool, Refusal> {
    match name.wrapping_sub(CLIP_PLANE0) {
        index if index < context.target.at_least(Limit::ClipPlanes) => Ok(true),
        index @ 0..6 => {
            context.require(Limit::ClipPlanes.feature())?;
            Err(Refusal::Needs(format!("{} clip planes", index + 1)))
        }
        _ => Ok(false),
    }
}
