//! Feedback, and the choice of a render mode.

use orthodox_cases::enums::{
    FEEDBACK, FEEDBACK_4D_COLOR_TEXTURE, INVALID_OPERATION, RENDER, SELECT,
};
use orthodox_cases::{Call, FEEDBACK_CAPACITY, Rule};

use super::Decision;
use super::decision::modelled;
use crate::answer::Answer;
use crate::pipeline::{Feedback, Gl, Selection, Sink};
use crate::refusal::Refusal;
use crate::state::Context;

/// Whether the first argument is the size of a buffer that the replay can lend.
pub(super) fn has_room(call: &Call) -> bool {
    (1.0..=FEEDBACK_CAPACITY as f64).contains(&call.values()[0])
}

pub(super) fn feedback_buffer(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, has_room(call) && call.word(1) == FEEDBACK_4D_COLOR_TEXTURE)?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.feedback_size = call.word(0) as usize)
        .updating(|context, _| context.has_feedback_buffer = true)
        .unless(context.render_mode == FEEDBACK, INVALID_OPERATION, Rule::ObserveFeedback))
}

pub(super) fn render_mode(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let is_ready = match call.word(0) {
        FEEDBACK => context.has_feedback_buffer,
        SELECT => context.has_select_buffer,
        mode => mode == RENDER,
    };
    modelled(call, is_ready)?;
    Ok(Decision::reading(leave_mode).updating(|context, call| {
        (context.render_mode, context.names) = (call.word(0), Vec::new());
    }))
}

fn leave_mode(gl: &mut Gl, call: &Call) -> Answer {
    let pipeline = &mut *gl.pipeline;
    let next = match call.word(0) {
        FEEDBACK => Sink::Feedback(Feedback::new(pipeline.feedback_size)),
        SELECT => Sink::Selection(Selection::new(pipeline.selection_size)),
        _ => Sink::Frame,
    };
    let (answer, unmodelled) = match std::mem::replace(&mut pipeline.sink, next) {
        Sink::Frame => (Feedback::new(0).answer(), None),
        Sink::Feedback(feedback) => (feedback.answer(), feedback.unmodelled),
        Sink::Selection(mut selection) => (selection.answer(), selection.unmodelled),
    };
    pipeline.unmodelled = unmodelled;
    answer
}
