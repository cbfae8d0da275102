//! The lighting parameters that pass through the modelview matrix.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Rule};

use super::Decision;
use super::decision::modelled;
use crate::refusal::Refusal;

pub(super) fn light(call: &Call) -> Result<Decision, Refusal> {
    // Only the first light starts with a color, and the others need one to show in a vertex.
    if is_light(call.word(0)) && call.word(1) == DIFFUSE && call.reals(2) == [1.0; 4] {
        return Ok(Decision::pipeline(|gl, call| {
            _ = gl.pipeline.state.whitened.insert(call.word(0))
        }));
    }
    modelled(call, is_transformed(call))?;
    Ok(Decision::pipeline(|gl, call| {
        let stored = gl.stage().light(call.word(1), call.reals(2));
        gl.pipeline.state.lights.insert((call.word(0), call.word(1)), stored);
    }))
}

/// The cone and the attenuation, which act on what the matrices make of a light and a vertex.
pub(super) fn light_number(call: &Call) -> Result<Decision, Refusal> {
    let value = call.values()[2];
    let is_legal = match call.word(1) {
        SPOT_EXPONENT => (0.0..=128.0).contains(&value),
        SPOT_CUTOFF => (0.0..=90.0).contains(&value) || value == 180.0,
        CONSTANT_ATTENUATION..=QUADRATIC_ATTENUATION => value.is_finite() && value >= 0.0,
        _ => false,
    };
    modelled(call, is_light(call.word(0)) && is_legal)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.light_numbers.insert((call.word(0), call.word(1)), call.values()[2]);
    }))
}

pub(super) fn get_light(call: &Call) -> Result<Decision, Refusal> {
    modelled(call, is_transformed(call))?;
    Ok(Decision::reading(|gl, call| {
        let (stage, count) = (gl.stage(), if call.word(1) == POSITION { 4 } else { 3 });
        let stored = stage.stored_light(call.word(0), call.word(1));
        stored.answer(&stage, call, count, Rule::ObserveState)
    }))
}

fn is_transformed(call: &Call) -> bool {
    is_light(call.word(0)) && [POSITION, SPOT_DIRECTION].contains(&call.word(1))
}

pub(super) fn is_light(name: u32) -> bool {
    (LIGHT0..LIGHT0 + 8).contains(&name)
}
