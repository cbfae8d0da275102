//! Shader and program objects. Only calls that succeed are modelled.

use std::rc::Rc;

use orthodox_cases::enums::{COMPILE_STATUS, FRAGMENT_SHADER, LINK_STATUS, TRUE, VERTEX_SHADER};
use orthodox_cases::{Call, Limit, ObjectName, Rule, Scalar, Stack};

use super::Decision;
use super::decision::modelled;
use crate::answer::Answer;
use crate::bound::Bound;
use crate::refusal::Refusal;
use crate::shader::{self, Kind, Shader, Slot, Unmodelled};
use crate::state::{Context, Named, Stages};

pub(super) fn text_from(call: &Call, first: usize) -> String {
    call.values()[first..].iter().map(|&byte| char::from(byte as u8)).collect()
}

/// A shader that the oracle understands, and whose units and matrices the target has.
pub(super) fn checked(
    context: &Context,
    shader: Result<Shader, Unmodelled>,
) -> Result<Rc<Shader>, Refusal> {
    let shader = shader.map_err(Refusal::unmodelled)?;
    let lacking = shader.stacks().find_map(|stack| match stack {
        Stack::Texture(unit) if unit >= context.target.coordinate_sets() => {
            Some(format!("{} coordinate sets", unit + 1))
        }
        Stack::Program(index) if index >= context.target.at_least(Limit::ProgramMatrices) => {
            Some(format!("{} program matrices", index + 1))
        }
        _ => None,
    });
    lacking.map_or(Ok(Rc::new(shader)), |what| Err(Refusal::Needs(what)))
}

fn unnamed(call: &Call) -> Refusal {
    let entry = call.entry();
    Refusal::unmodelled(format!(
        "{entry} of an object that is not ready for it. Name each as in `name1 = glCreateProgram()`"
    ))
}

fn store(context: &mut Context, name: Option<ObjectName>, object: Named) {
    context.objects.named.extend(name.map(|name| (name.number(), object)));
}

/// A name that is given again would leave the objects that hold the old one unclear.
fn has_new_name(context: &Context, call: &Call) -> bool {
    context.objects.named(call.result_name()).is_none()
}

pub(super) fn create_shader(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(
        call,
        [VERTEX_SHADER, FRAGMENT_SHADER].contains(&call.word(0)) && has_new_name(context, call),
    )?;
    Ok(Decision::NOTHING.updating(|context, call| {
        let kind = if call.word(0) == VERTEX_SHADER { Kind::Vertex } else { Kind::Fragment };
        store(context, call.result_name(), Named::Shader { kind, source: None, compiled: None });
    }))
}

pub(super) fn create_program(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, has_new_name(context, call))?;
    Ok(Decision::NOTHING.updating(|context, call| {
        store(context, call.result_name(), Named::Program { attached: Vec::new(), linked: None });
    }))
}

fn subject<'c>(context: &'c mut Context, call: &Call) -> Option<&'c mut Named> {
    context.objects.named.get_mut(&call.name_at(0)?.number())
}

pub(super) fn shader_source(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let Some(Named::Shader { .. }) = context.objects.named(call.name_at(0)) else {
        return Err(unnamed(call));
    };
    modelled(call, call.values()[1] == 1.0)?;
    Ok(Decision::NOTHING.updating(|context, call| {
        if let Some(Named::Shader { source, .. }) = subject(context, call) {
            *source = Some(text_from(call, 2).into());
        }
    }))
}

fn compiled(context: &Context, call: &Call) -> Result<Rc<Shader>, Refusal> {
    match context.objects.named(call.name_at(0)) {
        Some(Named::Shader { kind, source: Some(text), .. }) => {
            let shader = checked(context, shader::compile(*kind, text))?;
            context.require_size(shader.uniform_components(0), kind.uniform_limit())?;
            Ok(shader)
        }
        _ => Err(unnamed(call)),
    }
}

pub(super) fn compile_shader(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    compiled(context, call)?;
    Ok(Decision::NOTHING.updating(|context, call| {
        let (shader, target) = (compiled(context, call).ok(), context.target);
        if let Some(Named::Shader { kind, compiled, .. }) = subject(context, call) {
            let excess = shader.as_ref().and_then(|shader| shader.glsl_may_exceed(*kind, target));
            *compiled = shader;
            context.may_exceed = context.may_exceed.or(excess);
        }
    }))
}

pub(super) fn attach_shader(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    match [0, 1].map(|at| context.objects.named(call.name_at(at))) {
        [Some(Named::Program { attached, .. }), Some(Named::Shader { .. })] => {
            modelled(call, attached.iter().all(|&name| Some(name) != call.name_at(1)))?
        }
        _ => return Err(unnamed(call)),
    }
    Ok(Decision::NOTHING.updating(|context, call| {
        if let Some(Named::Program { attached, .. }) = subject(context, call) {
            attached.extend(call.name_at(1));
        }
    }))
}

fn linked(context: &Context, call: &Call) -> Result<Stages, Refusal> {
    let Some(Named::Program { attached, .. }) = context.objects.named(call.name_at(0)) else {
        return Err(unnamed(call));
    };
    let mut stages = Stages::default();
    for &name in attached {
        match context.objects.named(Some(name)) {
            Some(Named::Shader { kind, compiled: Some(shader), .. })
                if stages[*kind as usize].is_none() =>
            {
                stages[*kind as usize] = Some(shader.clone());
            }
            _ => {
                return Err(Refusal::unmodelled(
                    "linking two shaders of a kind, or one that is not compiled",
                ));
            }
        }
    }
    let [vertex, fragment] = &stages;
    let is_fed = |(name, size): (&Rc<str>, &usize)| {
        vertex.as_ref().is_some_and(|it| {
            it.varyings.get(name) == Some(size)
                && it.outputs.contains_key(&Slot::Varying(name.clone()))
        })
    };
    match !attached.is_empty() && fragment.iter().flat_map(|it| &it.varyings).all(is_fed) {
        true => Ok(stages),
        false => {
            Err(Refusal::unmodelled("linking no shader, or a varying that no vertex shader writes"))
        }
    }
}

pub(super) fn link_program(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    linked(context, call)?;
    Ok(Decision::NOTHING.updating(|context, call| {
        let stages = linked(context, call).ok();
        if let Some(Named::Program { linked, .. }) = subject(context, call) {
            *linked = stages;
        }
    }))
}

pub(super) fn use_program(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    match context.objects.named(call.name_at(0)) {
        Some(Named::Program { linked: Some(_), .. }) => {}
        None if call.word(0) == 0 && !call.has_names() => {}
        _ => return Err(unnamed(call)),
    }
    Ok(Decision::NOTHING.updating(|context, call| context.programs.in_use = call.name_at(0)))
}

/// Whether a shader is compiled, or a program linked.
pub(super) fn get_status(context: &Context, call: &Call, status: u32) -> Result<Decision, Refusal> {
    match (context.objects.named(call.name_at(0)), status) {
        (Some(Named::Shader { compiled: Some(_), .. }), COMPILE_STATUS)
        | (Some(Named::Program { linked: Some(_), .. }), LINK_STATUS) => {
            modelled(call, call.word(1) == status)?
        }
        _ => return Err(unnamed(call)),
    }
    Ok(Decision::reading(|_, _| {
        Answer::cells(Rule::ShaderMatrices, Scalar::Int, [Bound::exact(TRUE.into())])
    }))
}
