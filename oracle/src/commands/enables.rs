//! `glEnable` and `glDisable`, which serve many sections.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Feature, Limit};

use super::clipping::is_plane;
use super::decision::modelled;
use super::lighting::is_light;
use super::{Decision, programs};
use crate::pipeline::switch;
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn enable(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    if let Some(decision) = programs::switch(context, call)? {
        return Ok(decision);
    }
    modelled(call, is_switch(context, call.word(0))?)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.enabled.insert(switch(call.word(0), gl.context.unit));
    }))
}

pub(super) fn disable(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    if let Some(decision) = programs::switch(context, call)? {
        return Ok(decision);
    }
    modelled(call, is_switch(context, call.word(0))?)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.enabled.remove(&switch(call.word(0), gl.context.unit));
    }))
}

fn is_switch(context: &Context, name: u32) -> Result<bool, Refusal> {
    match name {
        LIGHTING | NORMALIZE | FOG => Ok(true),
        RESCALE_NORMAL => context.require(Feature::RescaleNormal).map(|()| true),
        TEXTURE_2D => Ok(context.unit < context.target.at_least(Limit::TextureUnits).max(1)),
        TEXTURE_GEN_S..=TEXTURE_GEN_Q => {
            context.require(Feature::Desktop).map(|()| context.active_unit_has_stack())
        }
        _ => Ok(is_light(name) || is_plane(context, name)?),
    }
}
