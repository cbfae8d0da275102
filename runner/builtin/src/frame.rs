//! The color buffer.

use alloc::vec::Vec;

use crate::context::{Error, Result, require};
use crate::matrix::Vector;
use crate::{Gl, enums};

/// The width and the height, in pixels.
pub(crate) const SIDE: usize = 32;
/// The current color, which nothing here changes.
pub(crate) const WHITE: Vector = [1.0; 4];

type Pixel = [u8; 4];

#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    background: Pixel,
    /// Rows from the bottom up. Empty until a point is drawn, as most contexts never draw.
    pixels: Vec<Pixel>,
}

/// The cast clamps.
fn quantize(color: Vector) -> Pixel {
    color.map(|part| libm::roundf(part * 255.0) as u8)
}

impl Frame {
    pub(crate) fn plot(&mut self, [x, y, ..]: Vector, color: Vector) {
        let inside = 0.0..SIDE as f32;
        if inside.contains(&x) && inside.contains(&y) {
            self.pixels.resize(SIDE * SIDE, self.background);
            self.pixels[y as usize * SIDE + x as usize] = quantize(color);
        }
    }

    /// Leaves alone the parts of `out` that lie off the frame.
    fn read(&self, area: [i32; 4], out: &mut [Pixel]) {
        let [left, bottom, width, height] = area.map(i64::from);
        let side = SIDE as i64;
        for y in bottom.max(0)..side.min(bottom + height) {
            for x in left.max(0)..side.min(left + width) {
                let at = usize::try_from((y - bottom) * width + x - left);
                if let Some(cell) = at.ok().and_then(|at| out.get_mut(at)) {
                    *cell = *self.pixels.get((y * side + x) as usize).unwrap_or(&self.background);
                }
            }
        }
    }
}

impl Gl {
    pub(crate) fn set_clear_color(&mut self, color: Vector) -> Result {
        self.attribs.clear_color = color;
        Ok(())
    }

    pub(crate) fn clear_frame(&mut self, mask: u32) -> Result {
        let accum = if self.config.is_desktop() { enums::ACCUM_BUFFER_BIT } else { 0 };
        let buffers =
            enums::COLOR_BUFFER_BIT | enums::DEPTH_BUFFER_BIT | enums::STENCIL_BUFFER_BIT | accum;
        require(mask & !buffers == 0, Error::InvalidValue)?;
        if mask & enums::COLOR_BUFFER_BIT != 0 && !self.feedback.is_on() {
            self.frame.background = quantize(self.attribs.clear_color);
            self.frame.pixels.clear();
        }
        Ok(())
    }

    /// `glReadPixels`, for `GL_RGBA` in `GL_UNSIGNED_BYTE`s. `area` is x, y, width and height in
    /// a frame of 32×32.
    pub fn read_pixels(&mut self, area: [i32; 4], format: u32, kind: u32, out: &mut [u8]) {
        self.immediately(|gl| {
            let [.., width, height] = area;
            require(width >= 0 && height >= 0, Error::InvalidValue)?;
            require(format == enums::RGBA && kind == enums::UNSIGNED_BYTE, Error::InvalidEnum)?;
            gl.frame.read(area, out.as_chunks_mut().0);
            Ok(())
        });
    }
}
