//! Generated texture coordinates.

use crate::context::{Error, Result, require};
use crate::matrix::{Vector, dot, length, unit, xyz};
use crate::{Gl, Params, enums};

/// How one of s, t, r and q is generated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Generator {
    pub(crate) enabled: bool,
    mode: u32,
    object_plane: Vector,
    /// In eye coordinates.
    eye_plane: Vector,
}

impl Generator {
    /// The initial generators of s, t, r and q.
    pub(crate) const INITIAL: [Generator; 4] = [
        Generator::along([1.0, 0.0, 0.0, 0.0]),
        Generator::along([0.0, 1.0, 0.0, 0.0]),
        Generator::along([0.0; 4]),
        Generator::along([0.0; 4]),
    ];

    const fn along(plane: Vector) -> Generator {
        Generator { enabled: false, mode: enums::EYE_LINEAR, object_plane: plane, eye_plane: plane }
    }

    /// `index` is that of this coordinate, and `normal` is in eye space.
    pub(crate) fn generate(
        &self,
        index: usize,
        object: Vector,
        eye: Vector,
        normal: [f32; 3],
    ) -> Option<f32> {
        let mirrored = || {
            let sight = unit(xyz(eye)).unwrap_or_default();
            [0, 1, 2].map(|i| sight[i] - 2.0 * dot(normal, sight) * normal[i])
        };
        self.enabled.then(|| match self.mode {
            enums::OBJECT_LINEAR => dot(self.object_plane, object),
            enums::EYE_LINEAR => dot(self.eye_plane, eye),
            enums::NORMAL_MAP => normal[index],
            enums::REFLECTION_MAP => mirrored()[index],
            _ => {
                let ray @ [x, y, z] = mirrored();
                ray[index] / (2.0 * length([x, y, z + 1.0])) + 0.5
            }
        })
    }
}

impl Gl {
    fn active_generator(&mut self, coord: u32) -> Result<&mut Generator> {
        self.attribs.texturing.generator(self.attribs.texturing.active_unit, coord)
    }

    pub(crate) fn set_tex_gen_mode(&mut self, coord: u32, name: u32, mode: u32) -> Result {
        let known = match mode {
            enums::OBJECT_LINEAR | enums::EYE_LINEAR => true,
            enums::SPHERE_MAP => coord == enums::S || coord == enums::T,
            enums::NORMAL_MAP | enums::REFLECTION_MAP => {
                self.config.has_normal_map() && coord != enums::Q
            }
            _ => false,
        };
        require(name == enums::TEXTURE_GEN_MODE && known, Error::InvalidEnum)?;
        self.active_generator(coord)?.mode = mode;
        Ok(())
    }

    pub(crate) fn set_tex_gen(&mut self, coord: u32, name: u32, values: Vector) -> Result {
        match name {
            enums::OBJECT_PLANE => self.active_generator(coord)?.object_plane = values,
            enums::EYE_PLANE => {
                let plane = self.stacks.modelview.top.apply_inverse(values);
                self.active_generator(coord)?.eye_plane = plane;
            }
            _ => self.set_tex_gen_mode(coord, name, values[0] as u32)?,
        }
        Ok(())
    }

    /// `glGetTexGen`
    pub fn get_tex_gen(&mut self, coord: u32, name: u32, params: Params) {
        self.immediately(|gl| {
            let generator = gl.active_generator(coord)?;
            match name {
                enums::TEXTURE_GEN_MODE => params.name(generator.mode),
                enums::OBJECT_PLANE => params.numbers(&generator.object_plane),
                enums::EYE_PLANE => params.numbers(&generator.eye_plane),
                _ => return Err(Error::InvalidEnum),
            }
            Ok(())
        });
    }
}
