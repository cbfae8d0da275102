//! The Begin/End paradigm.

use orthodox_cases::enums::{INVALID_ENUM, INVALID_OPERATION};
use orthodox_cases::{Call, Entry, InBeginEnd, Rule};

use super::Decision;
use crate::refusal::Refusal;
use crate::state::{Codes, Context, ExpectedError};

pub(super) fn begin(call: &Call) -> Result<Decision, Refusal> {
    let primitive = call.word(0);
    if (10..=14).contains(&primitive) {
        return Err(Refusal::unmodelled("adjacency and patch primitives"));
    }
    let begin = Decision::pipeline(|gl, _| gl.pipeline.corners.clear());
    Ok(begin.updating(|context, call| context.primitive = Some(call.word(0))).unless(
        primitive > 14,
        INVALID_ENUM,
        Rule::BeginCommands,
    ))
}

pub(super) fn end(context: &Context) -> Decision {
    Decision::NOTHING.updating(|context, _| context.primitive = None).unless(
        context.primitive.is_none(),
        INVALID_OPERATION,
        Rule::BeginCommands,
    )
}

/// What becomes of a decision between Begin and End.
pub(super) fn inside(entry: Entry, outside: Decision) -> Decision {
    let rule = match entry.in_begin_end() {
        InBeginEnd::Legal => return outside,
        InBeginEnd::Undefined if !outside.fails() => {
            return Decision { undefined: Some(Rule::BeginClient), ..outside };
        }
        _ if entry == Entry::GetError => Rule::BeginGeterror,
        _ if entry.is_query() => Rule::BeginGet,
        _ => Rule::BeginCommands,
    };
    let others = outside.error.map_or(Codes::default(), |error| error.codes);
    let error = ExpectedError::new(INVALID_OPERATION, rule).or(others);
    Decision { error: Some(error), undefined: None, ..outside }
}
