//! Bitmaps and rectangles of pixels, which no matrix moves.

use alloc::vec::Vec;

use crate::context::{Error, Result, require};
use crate::frame::WHITE;
use crate::matrix::Vector;
use crate::{Gl, enums};

/// No more of a rectangle than this can be in view.
const LARGEST: i32 = 64;

impl Gl {
    /// Colors a rectangle whose first pixel holds the point `[x, y]`.
    pub(crate) fn paint(
        &mut self,
        [x, y]: [f32; 2],
        [width, height]: [i32; 2],
        color: impl Fn(&Gl, i32, i32) -> Option<Vector>,
    ) -> Result {
        require(width >= 0 && height >= 0, Error::InvalidValue)?;
        let places = (0..height.min(LARGEST))
            .flat_map(|row| (0..width.min(LARGEST)).map(move |column| (column, row)));
        // A copy may overlap its source, so all is read before any is written.
        let pixel = |(column, row)| {
            Some(([x + column as f32, y + row as f32, 0.0, 1.0], color(self, column, row)?))
        };
        let pixels: Vec<_> = places.filter_map(pixel).filter(|_| self.renders()).collect();
        pixels.into_iter().for_each(|(place, color)| self.frame.plot(place, color));
        Ok(())
    }

    fn paint_at_raster(
        &mut self,
        offset: [f32; 2],
        size: [i32; 2],
        color: impl Fn(&Gl, i32, i32) -> Option<Vector>,
    ) -> Result {
        let (position, is_valid) =
            (self.attribs.current.raster.position, self.attribs.current.raster_is_valid);
        let corner = [position[0] + offset[0], position[1] + offset[1]];
        self.paint(corner, size, |gl, column, row| color(gl, column, row).filter(|_| is_valid))
    }

    fn color_at(&self, [x, y]: [i32; 2], column: i32, row: i32) -> Option<Vector> {
        Some(
            self.frame
                .get(x.checked_add(column)?, y.checked_add(row)?)
                .map(|part| f32::from(part) / 255.0),
        )
    }

    pub(crate) fn draw_bitmap(
        &mut self,
        size: [i32; 2],
        [x, y, right, up]: [f32; 4],
        rows: [u8; 16],
    ) -> Result {
        self.paint_at_raster([-x, -y], size, |gl, column, row| {
            let byte = rows.get((4 * row + column / 8) as usize)?;
            (byte >> (7 - column % 8) & 1 == 1).then_some(gl.attribs.current.raster.color)
        })?;
        let current = &mut self.attribs.current;
        if current.raster_is_valid {
            current.raster.position[0] += right;
            current.raster.position[1] += up;
        }
        Ok(())
    }

    pub(crate) fn draw_image(
        &mut self,
        size: [i32; 2],
        format: [u32; 2],
        greys: [u8; 16],
    ) -> Result {
        require(format == [enums::LUMINANCE, enums::UNSIGNED_BYTE], Error::InvalidEnum)?;
        require(size == [4; 2], Error::InvalidValue)?;
        self.paint_at_raster([0.5; 2], size, |_, column, row| {
            let grey = f32::from(greys[(4 * row + column) as usize]) / 255.0;
            Some([grey, grey, grey, 1.0])
        })
    }

    pub(crate) fn copy_image(&mut self, [x, y, size @ ..]: [i32; 4], buffer: u32) -> Result {
        require(buffer == enums::COLOR, Error::InvalidEnum)?;
        self.paint_at_raster([0.5; 2], size, |gl, column, row| gl.color_at([x, y], column, row))
    }

    /// `glBlitFramebuffer`, between rectangles of one size that are each given by two corners
    pub fn blit_framebuffer(&mut self, from: [i32; 4], to: [i32; 4], mask: u32) {
        self.immediately(|gl| gl.blit(from, to, mask));
    }

    fn blit(&mut self, from: [i32; 4], to: [i32; 4], mask: u32) -> Result {
        let size = |[x0, y0, x1, y1]: [i32; 4]| [x1.saturating_sub(x0), y1.saturating_sub(y0)];
        require(mask == enums::COLOR_BUFFER_BIT && size(from) == size(to), Error::InvalidValue)?;
        self.paint([to[0] as f32, to[1] as f32], size(from), |gl, column, row| {
            gl.color_at([from[0], from[1]], column, row)
        })
    }

    pub(crate) fn draw_texture(&mut self, [x, y, width, height]: [i32; 4]) -> Result {
        require(width > 0 && height > 0, Error::InvalidValue)?;
        let [u, v, across, up] = self.attribs.texturing.crop.map(|part| part as f32 / 4.0);
        self.paint([x as f32, y as f32], [width, height], |gl, column, row| {
            let s = u + across * (column as f32 + 0.5) / width as f32;
            let t = v + up * (row as f32 + 0.5) / height as f32;
            Some(gl.textured(WHITE, &alloc::vec![[s, t, 0.0, 1.0]; gl.config.texture_units()]))
        })
    }
}
