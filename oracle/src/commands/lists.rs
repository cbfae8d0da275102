//! Display lists. The machine keeps them and runs them.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, Entry, Rule};

pub(crate) use super::decision::ListAction;
use super::decision::modelled;
use super::{Decision, Effect, RulesAtStake, arrays, decide};
use crate::refusal::Refusal;
use crate::state::{Codes, Context, ExpectedError, OpenList};

pub(super) fn new_list(context: &Context, call: &Call) -> Decision {
    let (name, executes) = (call.word(0), call.word(1) == COMPILE_AND_EXECUTE);
    Decision::to(Effect::List(ListAction::Open { name, executes }))
        .unless(name == 0, INVALID_VALUE, Rule::ListDefine)
        .unless(!executes && call.word(1) != COMPILE, INVALID_ENUM, Rule::ListDefine)
        .unless(context.open_list.is_some(), INVALID_OPERATION, Rule::ListDefine)
}

pub(super) fn end_list(context: &Context) -> Decision {
    Decision::to(Effect::List(ListAction::Close)).unless(
        context.open_list.is_none(),
        INVALID_OPERATION,
        Rule::ListDefine,
    )
}

pub(super) fn call_list(call: &Call) -> Decision {
    Decision::to(Effect::List(ListAction::Call(call.word(0))))
        .unless(call.word(0) == 0, INVALID_VALUE, Rule::ListZero)
        .under(RulesAtStake::state(Rule::ListDefine))
}

/// The lists that it makes are empty, and calling an empty list is like calling none.
pub(super) fn gen_lists(call: &Call) -> Decision {
    Decision::NOTHING.unless(call.values()[0] < 0.0, INVALID_VALUE, Rule::ListDefine)
}

pub(super) fn delete_lists(call: &Call) -> Decision {
    Decision::to(Effect::List(ListAction::Delete { first: call.word(0), count: call.word(1) }))
        .unless(call.values()[1] < 0.0, INVALID_VALUE, Rule::ListDefine)
}

/// How many of an array's values make one offset. `None` for no type of `glCallLists`.
fn width_of(kind: u32) -> Option<usize> {
    match kind {
        BYTE..=FLOAT => Some(1),
        TWO_BYTES..=FOUR_BYTES => Some((kind - TWO_BYTES) as usize + 2),
        _ => None,
    }
}

pub(super) fn call_lists(call: &Call) -> Result<Decision, Refusal> {
    let (count, kind, array) = (call.values()[0], call.word(1), &call.values()[2..]);
    let width = width_of(kind);
    modelled(
        call,
        count * width.unwrap_or(0) as f64 <= array.len() as f64 && arrays::fit(kind, array),
    )?;
    Ok(Decision::to(Effect::List(ListAction::CallEach))
        .unless(count < 0.0, INVALID_VALUE, Rule::ListCallLists)
        .unless(width.is_none(), INVALID_ENUM, Rule::ListCallLists)
        .under(RulesAtStake::state(Rule::ListCallLists)))
}

/// What a legal `glCallLists` adds to the base. A negative offset wraps round.
pub(crate) fn offsets(call: &Call) -> impl Iterator<Item = u32> {
    let offset =
        |parts: &[f64]| parts.iter().fold(0, |high, &part| high * 256 + part as i64) as u32;
    let parts = call.values()[2..].chunks(width_of(call.word(1)).unwrap_or(1));
    parts.map(offset).take(call.word(0) as usize)
}

pub(super) fn list_base() -> Decision {
    Decision::NOTHING.updating(|context, call| context.list_base = call.word(0))
}

/// What an open list keeps of a call.
///
/// `list.arrays`: of a draw it keeps the vertices. A draw of none goes first, so that the machine
/// can tell them from a program's own `glBegin`.
pub(crate) fn recorded(context: &Context, call: &Call) -> Result<Vec<Call>, Refusal> {
    if !matches!(call.command(), Command::Draw | Command::DrawIndexed) {
        return Ok(vec![call.clone()]);
    }
    let vertices = arrays::fetched(context, call)?;
    let vertices = vertices.ok_or_else(|| Refusal::unmodelled("a recorded draw with no array"))?;
    let opening = [
        Call::new(Entry::DrawArrays, &[call.word(0), 0, 0]),
        Call::new(Entry::Begin, &[call.word(0)]),
    ];
    let vertices = vertices.iter().map(|vertex| Call::new(Entry::Vertex4f, vertex));
    let calls = opening.into_iter().chain(vertices).chain([Call::bare(Entry::End)]);
    Ok(calls.map(|it| it.beside(call)).collect())
}

/// `list.compile-errors`: a call that is only recorded does nothing, but may raise its error early.
pub(crate) fn compile(
    context: &Context,
    list: &OpenList,
    call: &Call,
) -> Result<Decision, Refusal> {
    let suspect = list.has_primitive
        || call.command() != Command::Vertex && decide(context, call)?.error.is_some();
    let early = ExpectedError::new(INVALID_OPERATION, Rule::ListCompileErrors).or(Codes::ANY);
    Ok(Decision { error: suspect.then_some(early.optional()), ..Decision::NOTHING })
}
