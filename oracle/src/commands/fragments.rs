//! Fog and the size of points, which both follow the distance from the eye.

use orthodox_cases::Call;
use orthodox_cases::enums::*;

use super::Decision;
use super::decision::modelled;
use crate::refusal::Refusal;

/// The frame is no wider.
const LARGEST_POINT: f64 = 32.0;

pub(super) fn fog(call: &Call) -> Result<Decision, Refusal> {
    let value = call.values()[1];
    let is_legal = match call.word(0) {
        FOG_MODE => [LINEAR, EXP, EXP2].map(f64::from).contains(&value),
        FOG_DENSITY => value >= 0.0,
        name => [FOG_START, FOG_END].contains(&name),
    };
    modelled(call, is_legal && value.is_finite())?;
    Ok(Decision::pipeline(|gl, call| {
        _ = gl.pipeline.state.fog.insert(call.word(0), call.values()[1])
    }))
}

pub(super) fn point_size(call: &Call) -> Result<Decision, Refusal> {
    modelled(call, (1.0..=LARGEST_POINT).contains(&call.values()[0]))?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.state.point_size = Some(call.values()[0])))
}

pub(super) fn point_parameter(call: &Call) -> Result<Decision, Refusal> {
    let are_usable = call.values()[1..].iter().all(|it| it.is_finite() && *it >= 0.0);
    modelled(call, call.word(0) == POINT_DISTANCE_ATTENUATION && are_usable)?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.state.point_attenuation = Some(call.reals(1))))
}
