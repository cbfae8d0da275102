//! What the specification leaves to a target's rasterizer and to its storage.

use orthodox::{Entry, enums::*};
use orthodox_cases::{FIXED_ONE, FRAME_SIDE};

use crate::rig::Turn;

/// Answers each query of one name.
pub(crate) fn reports(c: &mut Turn, name: u32, value: i32) -> Option<()> {
    c.query(name)?.write(&[value.into()], FIXED_ONE);
    Some(())
}

/// Reads the frame, and has `change` alter its RGBA pixels.
fn reads(c: &mut Turn, change: impl FnOnce(&mut [[u8; 4]])) -> Option<()> {
    let c = c.entry(Entry::ReadPixels)?.when(|c| !c.driver.in_primitive)?;
    c.after(|c| change(&mut c.out.bytes().as_chunks_mut().0[..FRAME_SIDE * FRAME_SIDE]))
}

/// Until `GL_MULTISAMPLE` is off, one of a point's four samples lies in the next pixel.
pub(crate) fn multisampled(c: &mut Turn) -> Option<()> {
    if c.call.entry() == Entry::Disable && c.call.word(0) == MULTISAMPLE {
        c.driver.memory.count = 1;
        return Some(());
    }
    reports(c, SAMPLE_BUFFERS, 1).or_else(|| {
        reads(c.when(|c| c.driver.memory.count == 0)?, |pixels| {
            for at in (1..pixels.len()).rev() {
                let (own, left) = (pixels[at].map(u16::from), pixels[at - 1].map(u16::from));
                pixels[at] = std::array::from_fn(|part| ((3 * own[part] + left[part]) / 4) as u8);
            }
        })
    })
}

pub(crate) fn four_bit_texels(c: &mut Turn) -> Option<()> {
    let cut = |texel: &mut f64| *texel = (*texel / 16.0).floor() * 17.0;
    c.entry(Entry::TexImage2D)?.edit(|values| values[8..].iter_mut().for_each(cut))
}

/// A frame with these bits of red, green and blue and no alpha, in which each pixel takes the level
/// above or below by its place. The raster color has no more bits than the frame.
pub(crate) fn dithered(c: &mut Turn, bits: [i32; 3]) -> Option<()> {
    let levels = bits.map(|bits| f32::from((1_u8 << bits) - 1));
    if let Some(c) = c.entry(Entry::GetFloatv).and_then(|c| c.query(CURRENT_RASTER_COLOR)) {
        return c.after(|c| {
            let parts = c.out.floats().iter_mut().zip(levels);
            parts.for_each(|(part, levels)| *part = (*part * levels).round() / levels);
        });
    }
    reports(c, GREEN_BITS, bits[1]).or_else(|| {
        reads(c, |pixels| {
            for (at, pixel) in pixels.iter_mut().enumerate() {
                let take =
                    if (at + at / FRAME_SIDE).is_multiple_of(2) { f32::ceil } else { f32::floor };
                for (part, levels) in pixel.iter_mut().zip(levels) {
                    *part =
                        (take(f32::from(*part) / 255.0 * levels) / levels * 255.0).round() as u8;
                }
                pixel[3] = u8::MAX;
            }
        })
    })
}

/// Linear fog whose factor is 3% too large, as from a table of 32 steps.
pub(crate) fn coarse_linear_fog(c: &mut Turn) -> Option<()> {
    let at = [FOG_START, FOG_END]
        .iter()
        .position(|&name| c.call.entry() == Entry::Fogf && c.call.word(0) == name)?;
    let range = c.driver.memory.matrix.get_or_insert(std::array::from_fn(|at| at as f64));
    range[at] = c.call.values()[1];
    let [start, end, ..] = *range;
    let shift = 0.03 * (end - start);
    c.make(Entry::Fogf, &[FOG_START.into(), start + shift]);
    c.make(Entry::Fogf, &[FOG_END.into(), end + shift])
}

/// Four subpixel bits, and 16 of depth.
pub(crate) fn snapped_raster_position(c: &mut Turn) -> Option<()> {
    c.entry(Entry::GetFloatv)?.query(CURRENT_RASTER_POSITION)?.after(|c| {
        let parts = c.out.floats().iter_mut().zip([16.0, 16.0, 65535.0]);
        parts.for_each(|(part, steps)| *part = (*part * steps).round() / steps);
    })
}
