//! Saving and restoring state.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Limit, Rule};

use super::selectors::entering;
use super::{Decision, RulesAtStake};
use crate::refusal::Refusal;
use crate::state::{Context, ExpectedError, SavedSelectors};

const RULES: RulesAtStake = RulesAtStake {
    error: Some(Rule::AttribDepth),
    stacks: Some(Rule::AttribNoMatrices),
    mode: Some(Rule::AttribMode),
    unit: Some(Rule::AttribActiveTexture),
};

pub(super) fn push_attrib(context: &Context) -> Result<Decision, Refusal> {
    let full = context.reaches(context.attribs.len() as u32, Limit::AttribDepth)?;
    let save = Decision::pipeline(|gl, call| {
        gl.pipeline.saved.push((call.word(0), gl.pipeline.state.clone()));
    });
    Ok(save.updating(save_selectors).unless(full, STACK_OVERFLOW, Rule::AttribDepth).under(RULES))
}

fn save_selectors(context: &mut Context, call: &Call) {
    let (mode, unit) = (context.mode, context.unit);
    let (list_base, programs_enabled) = (context.list_base, context.programs.enabled);
    context.attribs.push(SavedSelectors {
        mask: call.word(0),
        mode,
        unit,
        list_base,
        programs_enabled,
    });
}

pub(super) fn pop_attrib(context: &Context) -> Decision {
    let Some(saved) = context.attribs.last() else {
        return Decision::failing(ExpectedError::new(STACK_UNDERFLOW, Rule::AttribDepth));
    };
    let restore = Decision::pipeline(|gl, _| {
        if let Some((mask, saved)) = gl.pipeline.saved.pop() {
            gl.pipeline.state.restore(mask, saved);
        }
    });
    let restore = restore.updating(restore_selectors).under(RULES);
    if saved.mask & TRANSFORM_BIT == 0 {
        return restore;
    }
    // The mode may be restored before or after the unit, so either unit can be the one that fails.
    let restored = if saved.mask & TEXTURE_BIT == 0 { context.unit } else { saved.unit };
    entering(context, saved.mode, context.unit.max(restored), restore)
}

fn restore_selectors(context: &mut Context, _: &Call) {
    let Some(saved) = context.attribs.pop() else { return };
    if saved.mask & TRANSFORM_BIT != 0 {
        context.mode = saved.mode;
    }
    if saved.mask & TEXTURE_BIT != 0 {
        context.unit = saved.unit;
    }
    if saved.mask & LIST_BIT != 0 {
        context.list_base = saved.list_base;
    }
    if saved.mask & ENABLE_BIT != 0 {
        context.programs.enabled = saved.programs_enabled;
    }
}
