//! ARB_vertex_program and ARB_fragment_program.

use std::rc::Rc;

use orthodox_cases::enums::{FRAGMENT_PROGRAM, PROGRAM_FORMAT_ASCII, VERTEX_PROGRAM};
use orthodox_cases::{Call, Command, Feature};

use super::Decision;
use super::decision::modelled;
use super::shaders::{checked, text_from};
use crate::refusal::Refusal;
use crate::shader::{Kind, Shader, assemble};
use crate::state::Context;

fn kind_of(call: &Call) -> Kind {
    if call.word(0) == VERTEX_PROGRAM { Kind::Vertex } else { Kind::Fragment }
}

/// Whether the call's first argument is a kind of program.
fn is_for_programs(context: &Context, call: &Call) -> Result<bool, Refusal> {
    match call.word(0) {
        VERTEX_PROGRAM => context.require(Feature::VertexPrograms).map(|()| true),
        FRAGMENT_PROGRAM => context.require(Feature::FragmentPrograms).map(|()| true),
        _ => Ok(false),
    }
}

/// `None` for any other switch.
pub(super) fn switch(context: &Context, call: &Call) -> Result<Option<Decision>, Refusal> {
    let decision = Decision::NOTHING.updating(|context, call| {
        context.programs.enabled[kind_of(call) as usize] =
            call.command() == Command::Switch { on: true };
    });
    Ok(is_for_programs(context, call)?.then_some(decision))
}

pub(super) fn bind_program(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let others = &context.objects.assemblies[1 - kind_of(call) as usize];
    let is_free = call.word(1) == 0 || !others.contains_key(&call.word(1));
    modelled(call, is_for_programs(context, call)? && is_free && !call.has_names())?;
    Ok(Decision::NOTHING.updating(|context, call| {
        let stage = kind_of(call) as usize;
        context.programs.bound[stage] = call.word(1);
        context.objects.assemblies[stage].entry(call.word(1)).or_default();
    }))
}

fn assembled(context: &Context, call: &Call) -> Result<Rc<Shader>, Refusal> {
    checked(context, assemble(kind_of(call), &text_from(call, 3)))
}

pub(super) fn program_string(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let is_whole = call.values()[2] == call.array_size() as f64;
    modelled(
        call,
        is_for_programs(context, call)? && call.word(1) == PROGRAM_FORMAT_ASCII && is_whole,
    )?;
    assembled(context, call)?;
    Ok(Decision::NOTHING.updating(|context, call| {
        let (stage, program) = (kind_of(call) as usize, assembled(context, call).ok());
        let excess = program.as_ref().and_then(|it| it.assembly_may_exceed(kind_of(call)));
        context.may_exceed = context.may_exceed.or(excess);
        context.objects.assemblies[stage].insert(context.programs.bound[stage], program);
    }))
}
