//! The Begin/End paradigm.

use orthodox_cases::enums::{INVALID_ENUM, INVALID_OPERATION, POLYGON};
use orthodox_cases::{Call, Entry, InBeginEnd, Rule};

use super::Decision;
use crate::refusal::Refusal;
use crate::shader::Kind;
use crate::state::{Codes, Context, ExpectedError};

/// Drawing with an ARB program that is enabled and has no text is an error that is not modelled.
pub(super) fn can_draw(context: &Context) -> Result<(), Refusal> {
    let is_empty = |kind| context.programs.enabled[kind as usize] && context.shader(kind).is_none();
    match is_empty(Kind::Vertex) || is_empty(Kind::Fragment) {
        true => Err(Refusal::unmodelled("drawing with an enabled program that has no text")),
        false => Ok(()),
    }
}

pub(super) fn rect(context: &Context) -> Result<Decision, Refusal> {
    can_draw(context)?;
    Ok(Decision::pipeline(|gl, call| {
        let [x1, y1, x2, y2] = call.reals(0);
        gl.draw(POLYGON, &[[x1, y1], [x2, y1], [x2, y2], [x1, y2]].map(|[x, y]| [x, y, 0.0, 1.0]));
    }))
}

pub(super) fn begin(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    can_draw(context)?;
    let primitive = call.word(0);
    if (10..=14).contains(&primitive) {
        return Err(Refusal::unmodelled("adjacency and patch primitives"));
    }
    let begin = Decision::pipeline(|gl, call| gl.begin(call.word(0)));
    Ok(begin.updating(|context, call| context.primitive = Some(call.word(0))).unless(
        primitive > 14,
        INVALID_ENUM,
        Rule::BeginCommands,
    ))
}

pub(super) fn end(context: &Context) -> Decision {
    Decision::pipeline(|gl, _| gl.end()).updating(|context, _| context.primitive = None).unless(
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
