//! Texturing, with one repeating 4×4 luminance image that modulates the color.

use alloc::{vec, vec::Vec};

use crate::context::{Error, Result, require};
use crate::matrix::Vector;
use crate::texgen::Generator;
use crate::{Config, Gl, enums};

const SIDE: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Texturing {
    pub(crate) active_unit: usize,
    /// `GL_TEXTURE_2D`, for each image unit.
    pub(crate) enabled: Vec<bool>,
    /// For each coordinate set.
    pub(crate) generators: Vec<[Generator; 4]>,
    /// The initial minifying filter does, so that the texture is incomplete until it is changed.
    needs_mipmaps: bool,
    mag_filter: u32,
    pub(crate) crop: [i32; 4],
}

impl Texturing {
    pub(crate) fn new(config: &Config) -> Texturing {
        Texturing {
            active_unit: 0,
            enabled: vec![false; config.image_units()],
            generators: vec![Generator::INITIAL; config.coordinate_sets()],
            needs_mipmaps: true,
            mag_filter: enums::LINEAR,
            crop: [0; 4],
        }
    }

    pub(crate) fn generator(&mut self, unit: usize, coord: u32) -> Result<&mut Generator> {
        let index = enums::position(coord, enums::S, 4).ok_or(Error::InvalidEnum)?;
        Ok(&mut self.generators.get_mut(unit).ok_or(Error::InvalidOperation)?[index])
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Image([u8; SIDE * SIDE]);

/// The arguments of `glTexImage2D`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Upload {
    target: u32,
    layout: [i32; 5],
    format: u32,
    kind: u32,
    image: Image,
}

impl Image {
    fn texel(&self, u: f32, v: f32) -> f32 {
        let wrap = |at: f32| (libm::floorf(at) as i64).rem_euclid(SIDE as i64) as usize;
        f32::from(self.0[SIDE * wrap(v) + wrap(u)]) / 255.0
    }

    fn sample(&self, [s, t, _, q]: Vector, filter: u32) -> f32 {
        let [u, v] = [s, t].map(|coord| coord / q * SIDE as f32);
        if filter == enums::NEAREST {
            return self.texel(u, v);
        }
        let blend = |at: f32, value: &dyn Fn(f32) -> f32| {
            let low = libm::floorf(at - 0.5);
            let weight = at - 0.5 - low;
            (1.0 - weight) * value(low) + weight * value(low + 1.0)
        };
        blend(v, &|v| blend(u, &|u| self.texel(u, v)))
    }
}

impl Gl {
    /// `glTexImage2D`. `layout` is the level, internal format, width, height and border. Anything
    /// but a 4×4 base level of `GL_LUMINANCE` in `GL_UNSIGNED_BYTE`s raises an error.
    pub fn tex_image_2d(
        &mut self,
        target: u32,
        layout: [i32; 5],
        format: u32,
        kind: u32,
        texels: [u8; 16],
    ) {
        self.upload(Upload { target, layout, format, kind, image: Image(texels) });
    }

    fn check_texture_target(&self, target: u32) -> Result {
        let texturing = &self.attribs.texturing;
        require(target == enums::TEXTURE_2D, Error::InvalidEnum)?;
        require(texturing.active_unit < texturing.enabled.len(), Error::InvalidOperation)
    }

    pub(crate) fn set_image(&mut self, upload: Upload) -> Result {
        let Upload { target, layout, format, kind, image } = upload;
        self.check_texture_target(target)?;
        require(format == enums::LUMINANCE && kind == enums::UNSIGNED_BYTE, Error::InvalidEnum)?;
        let [level, internal, width, height, border] = layout;
        // Desktop GL also takes a count of components.
        let luminance = internal == enums::LUMINANCE as i32 && self.config.has_internal_formats()
            || internal == 1 && self.config.is_desktop();
        let fits = [level, border] == [0; 2] && [width, height] == [SIDE as i32; 2];
        require(luminance && fits, Error::InvalidValue)?;
        self.image = Some(image);
        Ok(())
    }

    pub(crate) fn set_filter(&mut self, target: u32, name: u32, filter: u32) -> Result {
        self.check_texture_target(target)?;
        if name == enums::GENERATE_MIPMAP {
            return Ok(());
        }
        require(matches!(filter, enums::NEAREST | enums::LINEAR), Error::InvalidEnum)?;
        match name {
            enums::TEXTURE_MIN_FILTER => self.attribs.texturing.needs_mipmaps = false,
            enums::TEXTURE_MAG_FILTER => self.attribs.texturing.mag_filter = filter,
            _ => return Err(Error::InvalidEnum),
        }
        Ok(())
    }

    /// `glGenerateMipmap`. No filter here reads another level, so none is kept.
    pub fn generate_mipmap(&mut self, target: u32) {
        self.immediately(|gl| gl.check_texture_target(target));
    }

    pub(crate) fn set_crop(&mut self, target: u32, name: u32, values: [i32; 4]) -> Result {
        self.check_texture_target(target)?;
        require(name == enums::TEXTURE_CROP_RECT, Error::InvalidEnum)
            .map(|()| self.attribs.texturing.crop = values)
    }

    fn set_texels(
        &mut self,
        target: u32,
        area: [i32; 4],
        texel: impl Fn(&Gl, i32, i32) -> u8,
    ) -> Result {
        self.check_texture_target(target)?;
        let ([x, y, width, height], mut image) = (area, self.image.ok_or(Error::InvalidOperation)?);
        let is_small = area.iter().all(|part| (0..=4).contains(part));
        require(is_small && x + width <= 4 && y + height <= 4, Error::InvalidValue)?;
        for (column, row) in (0..height).flat_map(|row| (0..width).map(move |column| (column, row)))
        {
            image.0[(4 * (y + row) + x + column) as usize] = texel(self, column, row);
        }
        self.image = Some(image);
        Ok(())
    }

    pub(crate) fn change_image(&mut self, target: u32, area: [i32; 4], texels: [u8; 16]) -> Result {
        self.set_texels(target, area, |_, column, row| texels[(4 * row + column) as usize])
    }

    pub(crate) fn copy_whole_image(&mut self, target: u32, from: [i32; 2]) -> Result {
        self.check_texture_target(target)?;
        self.image = Some(Image([0; _]));
        self.copy_into_image(target, [0, 0, 4, 4], from)
    }

    /// The image has one channel, and takes the frame's green.
    pub(crate) fn copy_into_image(
        &mut self,
        target: u32,
        area: [i32; 4],
        [x, y]: [i32; 2],
    ) -> Result {
        self.set_texels(target, area, |gl, column, row| {
            gl.frame.get(x.saturating_add(column), y.saturating_add(row))[1]
        })
    }

    /// The coordinates do not vary across a primitive, so the texture is always magnified.
    pub(crate) fn textured(&self, color: Vector, tex_coords: &[Vector]) -> Vector {
        let texturing = &self.attribs.texturing;
        let Some(image) = self.image.filter(|_| !texturing.needs_mipmaps) else {
            return color;
        };
        let units = texturing.enabled.iter().zip(tex_coords);
        let luminance: f32 = units
            .take(self.config.texture_units())
            .filter(|&(&enabled, _)| enabled)
            .map(|(_, &coords)| image.sample(coords, texturing.mag_filter))
            .product();
        let [red, green, blue, alpha] = color;
        [red * luminance, green * luminance, blue * luminance, alpha]
    }
}
