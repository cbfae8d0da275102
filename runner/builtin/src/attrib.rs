//! The state that `glPushAttrib` can save, in its groups. No group holds a matrix.

use alloc::{vec, vec::Vec};

use crate::context::{Error, Result, require};
use crate::fog::Fog;
use crate::frame::{self, WHITE};
use crate::light::Lighting;
use crate::matrix::Vector;
use crate::texture::Texturing;
use crate::{Config, Gl, enums};

const ORIGIN: Vector = [0.0, 0.0, 0.0, 1.0];

#[derive(Clone, Debug)]
pub(crate) struct Attribs {
    pub(crate) current: Current,
    pub(crate) transform: Transform,
    pub(crate) viewport: Viewport,
    pub(crate) lighting: Lighting,
    pub(crate) texturing: Texturing,
    pub(crate) clear_color: Vector,
    pub(crate) list_base: u32,
    pub(crate) fog: Fog,
    pub(crate) point_size: f32,
    pub(crate) point_attenuation: [f32; 3],
    /// The switches of the vertex and the fragment program.
    pub(crate) assembly_is_on: [bool; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Current {
    pub(crate) normal: [f32; 3],
    /// One for each coordinate set.
    pub(crate) tex_coords: Vec<Vector>,
    pub(crate) raster: Point,
    pub(crate) raster_is_valid: bool,
}

/// A vertex that has been through the whole transformation.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    /// Window x, y and z, and clip w.
    pub(crate) position: Vector,
    pub(crate) distance: f32,
    pub(crate) color: Vector,
    /// One for each coordinate set.
    pub(crate) tex_coords: Vec<Vector>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transform {
    pub(crate) mode: u32,
    pub(crate) normalize: bool,
    pub(crate) rescale_normal: bool,
    pub(crate) clip_planes: Vec<ClipPlane>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ClipPlane {
    pub(crate) enabled: bool,
    /// In eye coordinates.
    pub(crate) equation: Vector,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewport {
    pub(crate) area: [i32; 4],
    pub(crate) depth_range: [f32; 2],
}

impl Attribs {
    pub(crate) fn new(config: &Config) -> Attribs {
        let origins = || vec![ORIGIN; config.coordinate_sets()];
        let side = frame::SIDE as i32;
        Attribs {
            current: Current {
                normal: [0.0, 0.0, 1.0],
                tex_coords: origins(),
                raster: Point {
                    position: ORIGIN,
                    distance: 0.0,
                    color: WHITE,
                    tex_coords: origins(),
                },
                raster_is_valid: true,
            },
            transform: Transform {
                mode: enums::MODELVIEW,
                normalize: false,
                rescale_normal: false,
                clip_planes: vec![ClipPlane::default(); config.clip_planes()],
            },
            viewport: Viewport { area: [0, 0, side, side], depth_range: [0.0, 1.0] },
            lighting: Lighting::INITIAL,
            texturing: Texturing::new(config),
            clear_color: [0.0; 4],
            list_base: 0,
            fog: Fog::INITIAL,
            point_size: 1.0,
            point_attenuation: [1.0, 0.0, 0.0],
            assembly_is_on: [false; 2],
        }
    }

    /// `GL_ENABLE_BIT` cuts across the other groups.
    fn restore_enables(&mut self, saved: &Attribs) {
        self.transform.normalize = saved.transform.normalize;
        self.transform.rescale_normal = saved.transform.rescale_normal;
        for (now, then) in self.transform.clip_planes.iter_mut().zip(&saved.transform.clip_planes) {
            now.enabled = then.enabled;
        }
        self.lighting.enabled = saved.lighting.enabled;
        self.fog.enabled = saved.fog.enabled;
        self.assembly_is_on = saved.assembly_is_on;
        for (now, then) in self.lighting.lights.iter_mut().zip(&saved.lighting.lights) {
            now.enabled = then.enabled;
        }
        self.texturing.enabled.clone_from(&saved.texturing.enabled);
        let generators = self.texturing.generators.as_flattened_mut();
        for (now, then) in generators.iter_mut().zip(saved.texturing.generators.as_flattened()) {
            now.enabled = then.enabled;
        }
    }

    fn restore(&mut self, mask: u32, saved: Attribs) {
        let wanted = |group| mask & group != 0;
        if wanted(enums::ENABLE_BIT) {
            self.restore_enables(&saved);
        }
        if wanted(enums::CURRENT_BIT) {
            self.current = saved.current;
        }
        if wanted(enums::TRANSFORM_BIT) {
            self.transform = saved.transform;
        }
        if wanted(enums::VIEWPORT_BIT) {
            self.viewport = saved.viewport;
        }
        if wanted(enums::LIGHTING_BIT) {
            self.lighting = saved.lighting;
        }
        if wanted(enums::TEXTURE_BIT) {
            self.texturing = saved.texturing;
        }
        if wanted(enums::LIST_BIT) {
            self.list_base = saved.list_base;
        }
        if wanted(enums::FOG_BIT) {
            self.fog = saved.fog;
        }
        if wanted(enums::POINT_BIT) {
            (self.point_size, self.point_attenuation) = (saved.point_size, saved.point_attenuation);
        }
        if wanted(enums::COLOR_BUFFER_BIT) {
            self.clear_color = saved.clear_color;
        }
    }
}

impl Gl {
    pub(crate) fn save_attribs(&mut self, mask: u32) -> Result {
        let capacity = self.config.limits.attrib_depth as usize;
        require(self.saved_attribs.len() < capacity, Error::StackOverflow)?;
        self.saved_attribs.push((mask, self.attribs.clone()));
        Ok(())
    }

    pub(crate) fn restore_attribs(&mut self) -> Result {
        let (mask, saved) = self.saved_attribs.pop().ok_or(Error::StackUnderflow)?;
        self.attribs.restore(mask, saved);
        Ok(())
    }
}
