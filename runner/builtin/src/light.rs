//! Lighting, with the initial material.

use core::array::from_fn;

use crate::context::{Error, Result, require};
use crate::matrix::{Vector, dot, length, unit, xyz};
use crate::{Gl, Params, enums};

pub(crate) const COUNT: usize = 8;
/// The material's ambient color times the scene's.
const AMBIENT: f32 = 0.2 * 0.2;
/// The material's diffuse color.
const DIFFUSE: f32 = 0.8;

#[derive(Clone, Debug)]
pub(crate) struct Lighting {
    pub(crate) enabled: bool,
    pub(crate) lights: [Light; COUNT],
}

/// A light, in eye coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Light {
    pub(crate) enabled: bool,
    position: Vector,
    spot_direction: [f32; 3],
    diffuse: Vector,
    spot_exponent: f32,
    spot_cutoff: f32,
    attenuation: [f32; 3],
}

impl Light {
    /// The share of it that reaches a vertex, which lies the other way from `towards`.
    fn strength(&self, eye: Vector, towards: [f32; 3]) -> f32 {
        let [a, b, c] = self.attenuation;
        let distance = length(from_fn(|i| self.position[i] / self.position[3] - eye[i] / eye[3]));
        let is_dimmed = self.position[3] != 0.0 && self.attenuation != [1.0, 0.0, 0.0];
        let cosine = -dot(towards, unit(self.spot_direction).unwrap_or_default());
        let cone = match self.spot_cutoff {
            180.0 => 1.0,
            cutoff if cosine < libm::cosf(cutoff.to_radians()) => 0.0,
            _ => libm::powf(cosine.max(0.0), self.spot_exponent),
        };
        if is_dimmed { cone / (a + (b + c * distance) * distance) } else { cone }
    }
}

/// The unit vector from one homogeneous point to another. Either may be at infinity.
fn direction(from: Vector, to: Vector) -> [f32; 3] {
    let (from, to) = (from.map(f64::from), to.map(f64::from));
    let difference: [f64; 3] = from_fn(|i| match (from[3] == 0.0, to[3] == 0.0) {
        (false, false) => to[i] / to[3] - from[i] / from[3],
        (false, true) => to[i],
        (true, false) => -from[i],
        (true, true) => to[i] - from[i],
    });
    unit(difference).unwrap_or_default()
}

impl Lighting {
    /// Light 0 is white, and the others are black.
    pub(crate) const INITIAL: Lighting = {
        let mut lights = [Light {
            enabled: false,
            position: [0.0, 0.0, 1.0, 0.0],
            spot_direction: [0.0, 0.0, -1.0],
            diffuse: [0.0, 0.0, 0.0, 1.0],
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: [1.0, 0.0, 0.0],
        }; COUNT];
        lights[0].diffuse = [1.0; 4];
        Lighting { enabled: false, lights }
    };

    pub(crate) fn find(&mut self, light: u32) -> Result<&mut Light> {
        let index = enums::position(light, enums::LIGHT0, COUNT).ok_or(Error::InvalidEnum)?;
        Ok(&mut self.lights[index])
    }

    /// The lit color of a vertex in eye coordinates.
    pub(crate) fn shade(&self, eye: Vector, normal: [f32; 3]) -> Vector {
        let mut color = [AMBIENT; 3];
        for light in self.lights.iter().filter(|light| light.enabled) {
            let towards = direction(eye, light.position);
            let facing = dot(normal, towards).max(0.0) * light.strength(eye, towards);
            color = from_fn(|i| color[i] + DIFFUSE * light.diffuse[i] * facing);
        }
        let [red, green, blue] = color.map(|part| part.clamp(0.0, 1.0));
        [red, green, blue, 1.0]
    }
}

impl Gl {
    pub(crate) fn set_light(&mut self, light: u32, name: u32, values: Vector) -> Result {
        let modelview = &self.stacks.modelview.top;
        let light = self.attribs.lighting.find(light)?;
        let [x, y, z, _] = values;
        match name {
            enums::DIFFUSE => light.diffuse = values,
            enums::POSITION => light.position = modelview.apply(values),
            enums::SPOT_DIRECTION => {
                light.spot_direction = xyz(modelview.linear_part().apply([x, y, z, 0.0]));
            }
            _ => return Err(Error::InvalidEnum),
        }
        Ok(())
    }

    pub(crate) fn set_light_number(&mut self, light: u32, name: u32, value: f32) -> Result {
        let light = self.attribs.lighting.find(light)?;
        let (number, is_legal) = match (name, enums::position(name, enums::CONSTANT_ATTENUATION, 3))
        {
            (enums::SPOT_EXPONENT, _) => (&mut light.spot_exponent, value <= 128.0),
            (enums::SPOT_CUTOFF, _) => (&mut light.spot_cutoff, value <= 90.0 || value == 180.0),
            (_, power) => (&mut light.attenuation[power.ok_or(Error::InvalidEnum)?], true),
        };
        require(is_legal && value >= 0.0, Error::InvalidValue).map(|()| *number = value)
    }

    /// `glGetLight`
    pub fn get_light(&mut self, light: u32, name: u32, params: Params) {
        self.immediately(|gl| {
            let light = gl.attribs.lighting.find(light)?;
            match name {
                enums::DIFFUSE => params.color(&light.diffuse),
                enums::POSITION => params.numbers(&light.position),
                enums::SPOT_DIRECTION => params.numbers(&light.spot_direction),
                _ => return Err(Error::InvalidEnum),
            }
            Ok(())
        });
    }
}
