//! What follows the distance from the eye: black fog, and the size of points.

use crate::context::{Error, Result, require};
use crate::{Gl, enums};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fog {
    pub(crate) enabled: bool,
    mode: u32,
    density: f32,
    start: f32,
    end: f32,
}

impl Fog {
    pub(crate) const INITIAL: Fog =
        Fog { enabled: false, mode: enums::EXP, density: 1.0, start: 0.0, end: 1.0 };

    /// The share of a color that is left.
    pub(crate) fn factor(&self, distance: f32) -> f32 {
        let thickness = self.density * distance;
        match self.mode {
            _ if !self.enabled => 1.0,
            enums::EXP => libm::expf(-thickness),
            enums::EXP2 => libm::expf(-thickness * thickness),
            _ => ((self.end - distance) / (self.end - self.start)).clamp(0.0, 1.0),
        }
    }
}

impl Gl {
    pub(crate) fn set_fog(&mut self, name: u32, value: f32) -> Result {
        let fog = &mut self.attribs.fog;
        match (name, value as u32) {
            (enums::FOG_MODE, mode @ (enums::LINEAR | enums::EXP | enums::EXP2)) => fog.mode = mode,
            (enums::FOG_DENSITY, _) if value < 0.0 => return Err(Error::InvalidValue),
            (enums::FOG_DENSITY, _) => fog.density = value,
            (enums::FOG_START, _) => fog.start = value,
            (enums::FOG_END, _) => fog.end = value,
            _ => return Err(Error::InvalidEnum),
        }
        Ok(())
    }

    pub(crate) fn set_point_size(&mut self, size: f32) -> Result {
        require(size > 0.0, Error::InvalidValue).map(|()| self.attribs.point_size = size)
    }

    pub(crate) fn set_point_parameter(&mut self, name: u32, values: [f32; 3]) -> Result {
        require(name == enums::POINT_DISTANCE_ATTENUATION, Error::InvalidEnum)?;
        self.attribs.point_attenuation = values;
        Ok(())
    }

    /// In whole pixels.
    pub(crate) fn point_width(&self, distance: f32) -> i32 {
        let [a, b, c] = self.attribs.point_attenuation;
        let size = self.attribs.point_size / libm::sqrtf(a + (b + c * distance) * distance);
        (libm::roundf(size) as i32).clamp(1, 64)
    }
}
