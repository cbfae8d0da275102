//! The color buffer.

use alloc::vec::Vec;

use crate::context::{Error, Result, require};
use crate::matrix::Vector;
use crate::{Gl, enums};

/// The width and the height, in pixels.
pub(crate) const SIDE: usize = 32;
/// The current color, which nothing here changes.
pub(crate) const WHITE: Vector = [1.0; 4];

/// Window coordinates are snapped to so many steps in a pixel, which makes coverage exact.
const SUBPIXELS: f32 = 256.0;

type Pixel = [u8; 4];

#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    background: Pixel,
    /// Rows from the bottom up. Empty until something is drawn, as most contexts never draw.
    pixels: Vec<Pixel>,
}

/// The cast clamps.
fn quantize(color: Vector) -> Pixel {
    color.map(|part| libm::roundf(part * 255.0) as u8)
}

/// Twice the area of a triangle, which is positive if it runs counterclockwise.
fn area(a: [i64; 2], b: [i64; 2], c: [i64; 2]) -> i128 {
    let span = |to: [i64; 2], axis: usize| i128::from(to[axis] - a[axis]);
    span(b, 0) * span(c, 1) - span(b, 1) * span(c, 0)
}

impl Frame {
    /// Colors each pixel whose center is in the triangle.
    pub(crate) fn fill(&mut self, corners: [Vector; 3], color: Vector) {
        // No viewport reaches as far as the clamp.
        let snap = |part: f32| libm::roundf(part.clamp(-1e12, 1e12) * SUBPIXELS) as i64;
        let [a, b, c] = corners.map(|[x, y, ..]| [x, y].map(snap));
        if area(a, b, c) == 0 {
            return;
        }
        let edges =
            if area(a, b, c) > 0 { [(a, b), (b, c), (c, a)] } else { [(b, a), (c, b), (a, c)] };
        // The centers that lie between the outermost corners.
        let span = |axis: usize| {
            let ends = [a, b, c].map(|corner| corner[axis]);
            (0..SIDE).map(|index| index as f32 + 0.5).filter(move |&part| {
                let center = snap(part);
                ends.iter().any(|&end| end <= center) && ends.iter().any(|&end| end >= center)
            })
        };
        for (x, y) in span(1).flat_map(|y| span(0).map(move |x| (x, y))) {
            let center = [x, y].map(snap);
            // Neighbors run along a shared edge in opposite ways, so one gets the centers on it.
            if edges.iter().all(|&(from, to)| area(from, to, center) >= i128::from(from < to)) {
                self.plot([x, y, 0.0, 1.0], color);
            }
        }
    }

    pub(crate) fn plot(&mut self, [x, y, ..]: Vector, color: Vector) {
        let inside = 0.0..SIDE as f32;
        if inside.contains(&x) && inside.contains(&y) {
            self.pixels.resize(SIDE * SIDE, self.background);
            self.pixels[y as usize * SIDE + x as usize] = quantize(color);
        }
    }

    /// Colors one pixel in each column, or for a steep line in each row.
    pub(crate) fn stroke(&mut self, from: Vector, to: Vector, color: Vector) {
        let axis = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
        for center in (0..SIDE).map(|index| index as f32 + 0.5) {
            let share = (center - from[axis]) / (to[axis] - from[axis]);
            if (0.0..1.0).contains(&share) {
                self.plot(core::array::from_fn(|i| from[i] + share * (to[i] - from[i])), color);
            }
        }
    }

    /// What lies off the frame reads as the background.
    pub(crate) fn get(&self, x: i32, y: i32) -> Pixel {
        let inside = 0..SIDE as i32;
        let at =
            (inside.contains(&x) && inside.contains(&y)).then(|| y as usize * SIDE + x as usize);
        *at.and_then(|at| self.pixels.get(at)).unwrap_or(&self.background)
    }

    /// Leaves alone the parts of `out` that lie off the frame.
    fn read(&self, area: [i32; 4], out: &mut [Pixel]) {
        let [left, bottom, width, height] = area.map(i64::from);
        let side = SIDE as i64;
        for y in bottom.max(0)..side.min(bottom + height) {
            for x in left.max(0)..side.min(left + width) {
                let at = usize::try_from((y - bottom) * width + x - left);
                if let Some(cell) = at.ok().and_then(|at| out.get_mut(at)) {
                    *cell = self.get(x as i32, y as i32);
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
        if mask & enums::COLOR_BUFFER_BIT != 0 && self.renders() {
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
