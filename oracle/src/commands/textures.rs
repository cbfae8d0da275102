//! Texturing: one small image, which shows the texture matrix in pixels.

use orthodox_cases::Call;
use orthodox_cases::enums::*;

use super::Decision;
use super::decision::{modelled, starts_with};
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn tex_image(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let image = [TEXTURE_2D, 0, LUMINANCE, 4, 4, 0, LUMINANCE, UNSIGNED_BYTE];
    modelled(call, context.active_unit_has_stack() && starts_with(call, &image))?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.texture.texels = Some(call.reals(8).map(|byte| byte / 255.0));
    }))
}

pub(super) fn tex_parameter(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let sets = |filter| starts_with(call, &[TEXTURE_2D, filter, NEAREST]);
    let is_filter = sets(TEXTURE_MIN_FILTER) || sets(TEXTURE_MAG_FILTER);
    modelled(call, context.active_unit_has_stack() && is_filter)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.texture.nearest_filters.insert(call.word(1));
    }))
}
