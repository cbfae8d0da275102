//! Feedback.

use orthodox_cases::enums::{FEEDBACK, FEEDBACK_4D_COLOR_TEXTURE, INVALID_OPERATION, RENDER};
use orthodox_cases::{Call, FEEDBACK_CAPACITY, Rule};

use super::Decision;
use super::decision::modelled;
use crate::answer::{Answer, Written};
use crate::pipeline::{Feedback, Gl};
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn feedback_buffer(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let fits = (1.0..=FEEDBACK_CAPACITY as f64).contains(&call.values()[0]);
    modelled(call, fits && call.word(1) == FEEDBACK_4D_COLOR_TEXTURE)?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.feedback_size = call.word(0) as usize)
        .updating(|context, _| context.has_feedback_buffer = true)
        .unless(context.in_feedback, INVALID_OPERATION, Rule::ObserveFeedback))
}

pub(super) fn render_mode(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let mode = call.word(0);
    modelled(call, mode == RENDER || mode == FEEDBACK && context.has_feedback_buffer)?;
    Ok(Decision::reading(leave_mode)
        .updating(|context, call| context.in_feedback = call.word(0) == FEEDBACK))
}

/// `observe.feedback`
fn leave_mode(gl: &mut Gl, call: &Call) -> Answer {
    let next = (call.word(0) == FEEDBACK).then(Feedback::default);
    let gathered = std::mem::replace(&mut gl.pipeline.feedback, next).unwrap_or_default();
    let Feedback { mut cells, rules, open, uncertain } = gathered;
    let size = gl.pipeline.feedback_size;
    let (result, output) = if uncertain {
        (None, Written::Anything)
    } else if cells.is_empty() {
        (Some(0), Written::Nothing)
    } else {
        // A buffer that is exactly full has not overflowed.
        let result = if cells.len() > size { u32::MAX } else { cells.len() as u32 };
        cells.truncate(size);
        (Some(result), Written::Feedback(cells, size))
    };
    Answer { result, open, related: rules, ..Answer::new(Rule::ObserveFeedback, output) }
}
