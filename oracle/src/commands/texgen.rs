//! Generating texture coordinates.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Feature, Rule};

use super::Decision;
use super::decision::modelled;
use crate::pipeline::Vector;
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn tex_gen_mode(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let is_mode = match call.word(2) {
        NORMAL_MAP | REFLECTION_MAP => {
            context.require(Feature::NormalMap).map(|()| call.word(0) != Q)?
        }
        SPHERE_MAP => [S, T].contains(&call.word(0)),
        mode => [OBJECT_LINEAR, EYE_LINEAR].contains(&mode),
    };
    modelled(call, is_coordinate(context, call) && call.word(1) == TEXTURE_GEN_MODE && is_mode)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.generation_modes.insert((gl.context.unit, call.word(0)), call.word(2));
    }))
}

pub(super) fn tex_gen_plane(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, is_plane(context, call))?;
    Ok(Decision::pipeline(|gl, call| {
        let stage = gl.stage();
        let given = stage.given(call.reals(2));
        let plane = match call.word(1) {
            EYE_PLANE => stage.eye_plane(&given, Rule::ApplyEyePlane),
            _ => Vector { rules: vec![Rule::ApplyEyePlane], ..given },
        };
        let key = (gl.context.unit, call.word(0), call.word(1));
        gl.pipeline.state.generation_planes.insert(key, plane);
    }))
}

pub(super) fn get_tex_gen(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, is_plane(context, call))?;
    Ok(Decision::reading(|gl, call| {
        let stage = gl.stage();
        let plane = stage.generation_plane(gl.context.unit, call.word(0), call.word(1));
        plane.answer(&stage, call, 4, Rule::ObserveState)
    }))
}

fn is_coordinate(context: &Context, call: &Call) -> bool {
    context.active_unit_has_stack() && [S, T, R, Q].contains(&call.word(0))
}

fn is_plane(context: &Context, call: &Call) -> bool {
    is_coordinate(context, call) && [OBJECT_PLANE, EYE_PLANE].contains(&call.word(1))
}
