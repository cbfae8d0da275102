//! Clearing the buffers and reading pixels.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, FRAME_SIDE, Rule};

use super::Decision;
use super::decision::{modelled, starts_with};
use super::pixels::sparing_matrices;
use crate::answer::{Answer, Written};
use crate::picture::Picture;
use crate::pipeline::Sink;
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn clear_color() -> Decision {
    Decision::pipeline(|gl, call| gl.pipeline.state.clear_color = call.reals(0))
}

pub(super) fn clear(call: &Call) -> Result<Decision, Refusal> {
    modelled(
        call,
        call.word(0) & !(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT) == 0,
    )?;
    Ok(sparing_matrices(|gl, call| {
        if matches!(gl.pipeline.sink, Sink::Frame) && call.word(0) & COLOR_BUFFER_BIT != 0 {
            let green = gl.pipeline.state.clear_color[1].clamp(0.0, 1.0);
            gl.pipeline.picture = Picture::cleared(green, gl.stage().frame_step());
        }
    }))
}

pub(super) fn require_frame(context: &Context) -> Result<(), Refusal> {
    let lack =
        || Refusal::Gap(format!("the target has no {FRAME_SIDE}×{FRAME_SIDE} frame to read"));
    context.target.has_frame.then_some(()).ok_or_else(lack)
}

pub(super) fn read_pixels(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let side = FRAME_SIDE as u32;
    require_frame(context)?;
    modelled(call, starts_with(call, &[0, 0, side, side, RGBA, UNSIGNED_BYTE]))?;
    Ok(Decision::reading(|gl, _| {
        let picture = match gl.stage().transfer() {
            Ok(()) => gl.pipeline.picture.clone(),
            Err(why) => Picture::unknown(why),
        };
        gl.pipeline.unmodelled = picture.why_unknown();
        Answer::new(Rule::ObservePixels, Written::Pixels(picture))
    }))
}
