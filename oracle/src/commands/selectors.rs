//! The matrix mode and the texture units, which say what stack a matrix command acts on.

use orthodox_cases::enums::{self, INVALID_ENUM, INVALID_OPERATION, TEXTURE0};
use orthodox_cases::{Call, Feature, Limit, Rule, Stack};

use super::{Decision, RulesAtStake};
use crate::refusal::Refusal;
use crate::state::{Codes, Context, ExpectedError};

/// The modes of extensions that the oracle does not model. Elsewhere they are invalid.
const FOREIGN_MODES: [(u32, u32, Feature); 5] = [
    (enums::MATRIX0_NV, 8, Feature::NvProgramMatrices),
    (enums::MODELVIEW1, 1, Feature::VertexBlend),
    (enums::MODELVIEW2, 30, Feature::VertexBlend),
    (enums::MATRIX_PALETTE, 1, Feature::MatrixPalette),
    (enums::PIXEL_TRANSFORM_2D, 1, Feature::PixelTransform),
];

/// How many `GL_TEXTUREi` and `GL_MATRIXi_ARB` names there are.
const NAMED: u32 = 32;

pub(super) fn matrix_mode(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let mode = call.word(0);
    if let Some(error) = bad_mode(context, mode)? {
        return Ok(Decision::failing(error));
    }
    let accepted = if mode == enums::COLOR { Rule::ModeColor } else { Rule::ModeAccepted };
    let select = Decision::NOTHING
        .updating(|context, call| context.mode = call.word(0))
        .under(RulesAtStake::state(Rule::ModeSelect).legal_by(accepted));
    Ok(entering(context, mode, context.unit, select))
}

/// `tex.beyond-mode`: a failure would leave the old mode, so only the same mode is safe.
pub(super) fn entering(context: &Context, mode: u32, unit: u32, decision: Decision) -> Decision {
    if mode != enums::TEXTURE || context.unit_stack(unit).is_some() {
        decision
    } else if context.mode == mode {
        decision.and(ExpectedError::new(INVALID_OPERATION, Rule::TexBeyondMode).optional())
    } else {
        Decision { undefined: Some(Rule::TexBeyondMode), ..decision }
    }
}

/// The error for a value that is no matrix mode of this target.
fn bad_mode(context: &Context, mode: u32) -> Result<Option<ExpectedError>, Refusal> {
    let program = mode.wrapping_sub(enums::MATRIX0);
    match mode {
        enums::MODELVIEW | enums::PROJECTION | enums::TEXTURE => return Ok(None),
        enums::COLOR => return context.without(Feature::ColorMatrix, Rule::ModeColor),
        _ if program < NAMED => {
            if let Some(error) = context.without(Feature::ProgramMatrices, Rule::ModeInvalid)? {
                return Ok(Some(error));
            }
            let error =
                ExpectedError::new(INVALID_ENUM, Rule::ProgramBadIndex).or(Codes::ANY_INVALID);
            return Ok(context.reaches(program, Limit::ProgramMatrices)?.then_some(error));
        }
        _ => {}
    }
    match FOREIGN_MODES.iter().find(|(first, count, _)| mode.wrapping_sub(*first) < *count) {
        Some((.., feature)) if context.target.offers(*feature) => {
            Err(Refusal::Needs(format!("a target without {}", feature.provider())))
        }
        Some(_) if !context.target.claims_are_known => Err(Refusal::unknown_claims()),
        _ => Ok(Some(ExpectedError::new(INVALID_ENUM, Rule::ModeInvalid))),
    }
}

pub(super) fn active_texture(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    Ok(unit_below(context, call.word(0), context.target.selectable_units())?
        .updating(|context, call| context.unit = call.word(0) - TEXTURE0)
        .under(RulesAtStake::state(Rule::TexActive).legal_by(Rule::TexSelectRange)))
}

pub(super) fn client_active_texture(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    Ok(unit_below(context, call.word(0), context.target.coordinate_sets())?
        .updating(|context, call| context.client_unit = call.word(0) - TEXTURE0)
        .under(RulesAtStake::state(Rule::TexActive)))
}

fn unit_below(context: &Context, name: u32, units: u32) -> Result<Decision, Refusal> {
    let unit = name.wrapping_sub(TEXTURE0);
    if name >= TEXTURE0 {
        context.check_unit_is_known(unit)?;
    }
    Ok(Decision::NOTHING.unless(unit >= units, INVALID_ENUM, Rule::TexSelectRange))
}

/// The stack that a direct-state command names, or the error if it names none.
pub(super) fn named_stack(
    context: &Context,
    name: u32,
) -> Result<Result<Stack, ExpectedError>, Refusal> {
    let unit = name.wrapping_sub(TEXTURE0);
    let stack = if unit < NAMED.max(context.target.selectable_units()) {
        context.check_unit_is_known(unit)?;
        if unit >= NAMED && context.unit_stack(unit).is_some() {
            return Err(Refusal::Needs("a unit below 32, since GL names no others".into()));
        }
        context.unit_stack(unit)
    } else if let Some(error) = bad_mode(context, name)? {
        let rule = if error.rule == Rule::ModeInvalid { Rule::DsaErrors } else { error.rule };
        return Ok(Err(ExpectedError { rule, ..error }));
    } else {
        context.stack_of(name)
    };
    let selectable = name == enums::TEXTURE || unit < context.target.selectable_units();
    let code = if selectable { INVALID_OPERATION } else { INVALID_ENUM };
    Ok(stack.ok_or(ExpectedError::new(code, Rule::DsaBadUnit).or(Codes::ANY_INVALID)))
}
