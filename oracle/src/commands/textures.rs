//! Texturing: one small image, which shows the texture matrix in pixels.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Capabilities, Entry, Feature};

use super::Decision;
use super::decision::{modelled, starts_with};
use super::framebuffer::require_frame;
use super::pixels::{is_in_frame, sparing_matrices};
use crate::bound::Bound;
use crate::refusal::Refusal;
use crate::state::Context;

/// Makes `call` one that `target` takes. GL 1.0 has no internal formats, and takes a count of components.
#[inline]
pub(crate) fn adapt_to(target: &Capabilities, call: &mut Call) {
    if call.entry() == Entry::TexImage2D && target.is_gl_1_0() && call.word(2) == LUMINANCE {
        let mut values = call.values().to_vec();
        values[2] = 1.0;
        *call = Call::new(call.entry(), &values).beside(call);
    }
}

pub(super) fn tex_image(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let is_stored_as =
        |format| starts_with(call, &[TEXTURE_2D, 0, format, 4, 4, 0, LUMINANCE, UNSIGNED_BYTE]);
    let is_grey =
        is_stored_as(LUMINANCE) || context.target.offers(Feature::Desktop) && is_stored_as(1);
    modelled(call, context.active_unit_has_stack() && is_grey)?;
    Ok(sparing_matrices(|gl, call| {
        let texels =
            gl.stage().transfer().map(|()| call.reals(8).map(|byte| Bound::exact(byte / 255.0)));
        gl.pipeline.state.texture.texels = texels.ok();
    })
    .updating(|context, _| context.image = Some(LUMINANCE)))
}

/// Whether a call changes a part of the image that is there.
fn is_part(context: &Context, call: &Call, [width, height]: [f64; 2]) -> bool {
    let [x, y] = call.reals(2);
    let is_within =
        x.min(y) >= 0.0 && width.min(height) >= 1.0 && (x + width).max(y + height) <= 4.0;
    context.image.is_some()
        && context.active_unit_has_stack()
        && starts_with(call, &[TEXTURE_2D, 0])
        && is_within
}

pub(super) fn tex_sub_image(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let is_grey = [call.word(6), call.word(7)] == [LUMINANCE, UNSIGNED_BYTE];
    // ES takes only the format that the image has.
    let fits = context.target.offers(Feature::Desktop) || context.image == Some(LUMINANCE);
    modelled(call, is_part(context, call, call.reals(4)) && is_grey && fits)?;
    Ok(sparing_matrices(|gl, call| {
        let given = |column: usize, row: usize| {
            Some(Bound::exact(call.values()[8 + 4 * row + column] / 255.0))
        };
        gl.set_texels(call.reals(2), given);
    }))
}

pub(super) fn copy_tex_image(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    require_frame(context)?;
    let [x, y, rest @ ..] = call.reals::<5>(3);
    let is_whole = starts_with(call, &[TEXTURE_2D, 0, RGB]) && rest == [4.0, 4.0, 0.0];
    modelled(call, context.active_unit_has_stack() && is_whole && is_in_frame([x, y, 4.0, 4.0]))?;
    let copy = sparing_matrices(|gl, call| {
        gl.pipeline.state.texture.texels = Some([Bound::exact(0.0); 16]);
        gl.copy_texels([0.0, 0.0, 4.0, 4.0], call.reals(3));
    });
    Ok(copy.updating(|context, _| context.image = Some(RGB)))
}

/// A grey image would take the frame's red, so only one that was copied is modelled.
pub(super) fn copy_tex_sub_image(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    require_frame(context)?;
    let is_modelled = is_part(context, call, call.reals(6)) && is_in_frame(call.reals(4));
    modelled(call, is_modelled && context.image == Some(RGB))?;
    Ok(sparing_matrices(|gl, call| {
        let [column, row, x, y, width, height] = call.reals(2);
        gl.copy_texels([column, row, width, height], [x, y]);
    }))
}

/// No filter is prescribed for the other levels, and the nearest filters never read them.
pub(super) fn generate_mipmap(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(
        call,
        context.image.is_some() && context.active_unit_has_stack() && call.word(0) == TEXTURE_2D,
    )?;
    Ok(sparing_matrices(|_, _| ()))
}

pub(super) fn crop(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(
        call,
        context.active_unit_has_stack() && starts_with(call, &[TEXTURE_2D, TEXTURE_CROP_RECT]),
    )?;
    Ok(Decision::pipeline(|gl, call| gl.pipeline.state.texture.crop = call.reals(2)))
}

pub(super) fn tex_parameter(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    if context.active_unit_has_stack() && starts_with(call, &[TEXTURE_2D, GENERATE_MIPMAP, TRUE]) {
        return context.require(Feature::AutomaticMipmaps).map(|()| Decision::NOTHING);
    }
    let sets = |filter| starts_with(call, &[TEXTURE_2D, filter, NEAREST]);
    let is_filter = sets(TEXTURE_MIN_FILTER) || sets(TEXTURE_MAG_FILTER);
    modelled(call, context.active_unit_has_stack() && is_filter)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.texture.nearest_filters.insert(call.word(1));
    }))
}
