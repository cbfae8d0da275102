//! Controlling the viewport.

use orthodox_cases::{Call, Limit};

use super::Decision;
use super::decision::modelled;
use crate::refusal::Refusal;
use crate::state::Context;

/// No case needs more, and a target that reports no limit is taken to have this much.
const LARGEST_VIEWPORT: f64 = 1024.0;

pub(super) fn viewport(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let values @ [.., width, height] = call.reals::<4>(0);
    let is_small = values.iter().all(|value| value.abs() <= LARGEST_VIEWPORT);
    modelled(call, is_small && width >= 0.0 && height >= 0.0)?;
    context.require_size(width.max(height) as u32, Limit::ViewportSide)?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.state.viewport = Some(call.reals(0))))
}

pub(super) fn depth_range() -> Decision {
    Decision::pipeline(|gl, call| {
        gl.pipeline.state.depth_range = Some(call.reals(0).map(|z| z.clamp(0.0, 1.0)));
    })
}
