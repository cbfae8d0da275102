//! Selection.

use orthodox_cases::enums::{INVALID_OPERATION, SELECT};
use orthodox_cases::{Call, Command, Rule};

use super::Decision;
use super::decision::modelled;
use super::feedback::has_room;
use crate::pipeline::Sink;
use crate::refusal::Refusal;
use crate::state::Context;

/// Every name stack holds this many.
const MOST_NAMES: usize = 64;

pub(super) fn select_buffer(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, has_room(call))?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.selection_size = call.word(0) as usize)
        .updating(|context, _| context.has_select_buffer = true)
        .unless(context.render_mode == SELECT, INVALID_OPERATION, Rule::ObserveSelection))
}

/// The four commands of the name stack. Their errors are no matter of the matrices.
pub(super) fn change_names(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    if context.render_mode != SELECT {
        return Ok(Decision::NOTHING);
    }
    let is_legal = match call.command() {
        Command::AddName => context.names.len() < MOST_NAMES,
        Command::ReplaceName | Command::DropName => !context.names.is_empty(),
        _ => true,
    };
    modelled(call, is_legal)?;
    let record = Decision::pipeline(|gl, _| {
        if let Sink::Selection(selection) = &mut gl.pipeline.sink {
            selection.rename(&gl.context.names);
        }
    });
    Ok(record.updating(|context, call| {
        let kept = match call.command() {
            Command::ClearNames => 0,
            Command::AddName => context.names.len(),
            _ => context.names.len() - 1,
        };
        context.names.truncate(kept);
        context.names.extend(call.values().iter().map(|&name| name as u32));
    }))
}
