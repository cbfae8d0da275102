//! Bitmaps and rectangles of pixels. Layers draw these as quads, and so set matrices of their own.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, FRAME_SIDE, Rule};

use super::decision::{modelled, starts_with};
use super::framebuffer::require_frame;
use super::{Decision, RulesAtStake};
use crate::pipeline::Gl;
use crate::refusal::Refusal;
use crate::state::Context;

/// The most pixels that one call may copy or fill.
const LARGEST_AREA: f64 = 256.0;

/// `pixels.no-matrices`
pub(super) fn sparing_matrices(change: fn(&mut Gl, &Call)) -> Decision {
    Decision::pipeline(change).under(RulesAtStake::state(Rule::PixelsNoMatrices))
}

/// Whether a rectangle, as x, y, width and height, is small and lies in the frame.
pub(super) fn is_in_frame([x, y, width, height]: [f64; 4]) -> bool {
    let is_within =
        |start: f64, size: f64| start >= 0.0 && size >= 1.0 && start + size <= FRAME_SIDE as f64;
    is_within(x, width) && is_within(y, height) && width * height <= LARGEST_AREA
}

fn plainly(context: &Context, call: &Call, is_modelled: bool) -> Result<(), Refusal> {
    modelled(call, is_modelled && context.render_mode == RENDER && !context.has_shaders())
}

pub(super) fn bitmap(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let numbers @ [width, height, ..] = call.reals::<6>(0);
    let fits = (0.0..=32.0).contains(&width) && (0.0..=4.0).contains(&height);
    plainly(context, call, fits && numbers.iter().all(|it| it.abs() <= 1024.0))?;
    Ok(sparing_matrices(|gl, call| {
        let [width, height, x, y, right, up] = call.reals(0);
        // Each row starts on four bytes, and its first pixel is the highest bit.
        let is_set = |column: usize, row: usize| {
            call.word(6 + 4 * row + column / 8) << (column % 8) & 0x80 != 0
        };
        gl.bitmap([width, height].map(|it| it as usize), [x, y], is_set);
        gl.move_raster([right, up]);
    }))
}

pub(super) fn draw_pixels(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    plainly(context, call, starts_with(call, &[4, 4, LUMINANCE, UNSIGNED_BYTE]))?;
    Ok(sparing_matrices(|gl, call| gl.draw_pixels(call.reals(4).map(|byte| byte / 255.0))))
}

pub(super) fn copy_pixels(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    require_frame(context)?;
    plainly(context, call, is_in_frame(call.reals(0)) && call.word(4) == COLOR)?;
    Ok(sparing_matrices(|gl, call| gl.copy_pixels(call.reals(0))))
}

pub(super) fn blit(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    require_frame(context)?;
    let area = |[x0, y0, x1, y1]: [f64; 4]| [x0, y0, x1 - x0, y1 - y0];
    let (from, to) = (area(call.reals(0)), area(call.reals(4)));
    let is_apart = (0..2).any(|axis| (from[axis] - to[axis]).abs() >= from[axis + 2]);
    let is_plain =
        from[2..] == to[2..] && [call.word(8), call.word(9)] == [COLOR_BUFFER_BIT, NEAREST];
    plainly(context, call, is_in_frame(from) && is_in_frame(to) && is_apart && is_plain)?;
    Ok(sparing_matrices(|gl, call| {
        let [x0, y0, x1, y1, x, y] = call.reals(0);
        gl.blit([x0, y0, x1 - x0, y1 - y0], [x, y]);
    }))
}

pub(super) fn draw_texture(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let [x, y, _, width, height] = call.reals(0);
    plainly(context, call, is_in_frame([x, y, width, height]))?;
    Ok(sparing_matrices(|gl, call| {
        let [x, y, _, width, height] = call.reals(0);
        gl.draw_texture([x, y, width, height]);
    }))
}
