//! Display lists. The machine keeps them and runs them.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, Rule};

pub(crate) use super::decision::ListAction;
use super::{Decision, Effect, RulesAtStake, decide};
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

/// Refuses a call that the oracle cannot keep in a list.
pub(crate) fn check_recordable(call: &Call) -> Result<(), Refusal> {
    match call.command() == Command::Draw {
        true => Err(Refusal::unmodelled("glDrawArrays in a display list")),
        false => Ok(()),
    }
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
