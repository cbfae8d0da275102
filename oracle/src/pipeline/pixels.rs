//! `pixels.place`: bitmaps, rectangles of pixels, and copies from the frame.

use orthodox_cases::enums::{FOG, LIGHTING};
use orthodox_cases::{FRAME_SIDE, Rule, Stack};

use super::number::Number;
use super::vertex::Stage;
use super::{Gl, Modelled};
use crate::bound::Bound;
use crate::numeric::{Ball, Radius};
use crate::picture::Mark;
use crate::shader::Binary;

/// A pixel's column and row in its rectangle, and its color.
type Pixel = ([usize; 2], Number);

fn places([width, height]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    (0..height).flat_map(move |row| (0..width).map(move |column| [column, row]))
}

impl Stage<'_> {
    /// Pixels pass through the color matrix on their way in and out.
    pub(crate) fn transfer(&self) -> Modelled<()> {
        let is_plain = self.stacks.matrix(Stack::Color).equals_identity(self.arithmetic);
        is_plain.then_some(()).ok_or("what a color matrix does to pixels")
    }
}

impl Gl<'_> {
    /// Draws pixels, of which the first is the one that holds `origin`.
    fn put(&mut self, origin: [Ball; 2], certain: bool, pixels: Modelled<Vec<Pixel>>) {
        let stage = self.stage();
        let mark = |(offset, green): &Pixel| {
            let place = |axis: usize| {
                stage
                    .arithmetic
                    .around(origin[axis].value + offset[axis] as f64, origin[axis].radius)
            };
            Mark::pixel([&place(0), &place(1)], stage.paint(green, Rule::PixelsPlace), certain)
        };
        match pixels.map(|pixels| pixels.iter().map(mark).collect::<Vec<_>>()) {
            Ok(marks) => marks.into_iter().for_each(|mark| self.pipeline.picture.add(mark)),
            Err(why) => self.pipeline.lose_track(why),
        }
        self.pipeline.picture.rule = Rule::PixelsPlace;
    }

    fn put_in_window(&mut self, corner: [f64; 2], pixels: Modelled<Vec<Pixel>>) {
        self.put(corner.map(|it| self.stacks.arithmetic.exact(it + 0.5)), true, pixels);
    }

    /// As that, from the raster position moved by `offset`. `pixels` gets the raster color.
    fn put_at_raster(
        &mut self,
        offset: [f64; 2],
        pixels: impl FnOnce(&Gl, Number) -> Modelled<Vec<Pixel>>,
    ) {
        let stage = self.stage();
        let vertex = stage.state.raster.clone().unwrap_or_else(|| stage.initial_raster()).vertex;
        let [position, color] = [vertex.position, vertex.color]
            .map(|it| if it.open.is_some() { stage.anything() } else { it });
        let origin =
            [0, 1].map(|axis| &position.balls[axis] + &stage.arithmetic.argument(offset[axis]));
        let pixels = match stage.textured_units().next().is_some() || stage.state.is_on(FOG, 0) {
            true => Err("bitmaps and pixel rectangles that are textured or fogged"),
            false => pixels(self, color.balls[1].clone().into()),
        };
        if vertex.kept != Some(false) {
            self.put(origin, vertex.kept.is_some(), pixels);
        }
    }

    pub(crate) fn bitmap(
        &mut self,
        size: [usize; 2],
        origin: [f64; 2],
        is_set: impl Fn(usize, usize) -> bool,
    ) {
        let set = places(size).filter(|&[column, row]| is_set(column, row));
        self.put_at_raster(origin.map(|it| -it), |_, color| {
            Ok(set.map(|place| (place, color.clone())).collect())
        });
    }

    pub(crate) fn move_raster(&mut self, by: [f64; 2]) {
        let stage = self.stage();
        let mut raster = stage.state.raster.clone().unwrap_or_else(|| stage.initial_raster());
        for (ball, step) in raster.vertex.position.balls.iter_mut().zip(by) {
            *ball = &*ball + &stage.arithmetic.argument(step);
        }
        self.pipeline.state.raster = Some(raster);
    }

    /// A rectangle takes the pixels whose centres it holds.
    pub(crate) fn draw_pixels(&mut self, greys: [f64; 16]) {
        self.put_at_raster([0.5; 2], |gl, _| {
            let stage = gl.stage();
            let grey =
                |it| stage.arithmetic.around(it, Radius::both(stage.color_rounding(0))).into();
            stage.transfer().map(|()| places([4, 4]).zip(greys.map(grey)).collect())
        });
    }

    /// What a rectangle of the frame may hold.
    fn read(&self, [x, y, width, height]: [f64; 4]) -> Modelled<Vec<Pixel>> {
        let ball =
            |it: &Bound| self.stacks.arithmetic.around(it.value, Radius::both(it.allowance()));
        let pixel = |place @ [column, row]: [usize; 2]| {
            let greens = self
                .pipeline
                .picture
                .greens_at((y as usize + row) * FRAME_SIDE + x as usize + column)?;
            Ok((place, Number { choices: greens.iter().map(ball).collect(), source: None }))
        };
        places([width as usize, height as usize]).map(pixel).collect()
    }

    pub(crate) fn copy_pixels(&mut self, from: [f64; 4]) {
        self.put_at_raster([0.5; 2], |gl, _| gl.stage().transfer().and_then(|()| gl.read(from)));
    }

    pub(crate) fn blit(&mut self, from: [f64; 4], to: [f64; 2]) {
        self.put_in_window(to, self.read(from));
    }

    /// OES_draw_texture makes its own coordinates, and the texture matrix has no say in them.
    pub(crate) fn draw_texture(&mut self, [x, y, width, height]: [f64; 4]) {
        let stage = self.stage();
        let [u, v, crop_width, crop_height] = stage.state.texture.crop;
        let pixel = |place @ [column, row]: [usize; 2]| {
            let s = (u + (column as f64 + 0.5) * crop_width / width) / 4.0;
            let t = (v + (row as f64 + 0.5) * crop_height / height) / 4.0;
            let mut green: Number = stage.arithmetic.exact(1.0).into();
            for _ in stage.textured_units() {
                let texel = stage
                    .texel(&stage.given([s, t, 0.0, 1.0]))?
                    .ok_or("so large a crop rectangle")?;
                green = green.binary(Binary::Multiply, &texel);
            }
            Ok((place, green))
        };
        let pixels = match stage.state.is_on(FOG, 0) || stage.state.is_on(LIGHTING, 0) {
            true => Err("glDrawTex with fog or lighting on"),
            false => places([width as usize, height as usize]).map(pixel).collect(),
        };
        self.put_in_window([x, y], pixels);
    }

    /// Changes a rectangle of the texture. One texel that is `None` leaves the image unknown.
    pub(crate) fn set_texels(
        &mut self,
        [x, y, width, height]: [f64; 4],
        texel: impl Fn(usize, usize) -> Option<Bound>,
    ) {
        let old = self.pipeline.state.texture.texels.filter(|_| self.stage().transfer().is_ok());
        self.pipeline.state.texture.texels = old.and_then(|mut texels| {
            for [column, row] in places([width as usize, height as usize]) {
                texels[4 * (y as usize + row) + x as usize + column] = texel(column, row)?;
            }
            Some(texels)
        });
    }

    pub(crate) fn copy_texels(&mut self, to @ [.., width, height]: [f64; 4], [x, y]: [f64; 2]) {
        let pixels = self.read([x, y, width, height]).unwrap_or_default();
        self.set_texels(to, |column, row| {
            let green = pixels.get(row * width as usize + column)?.1.hull();
            Some(Bound::around(green.value, green.radius))
        });
    }
}
