//! The state that vertices pass through, in the groups that `glPushAttrib` saves.

use std::collections::{BTreeMap, BTreeSet};

use orthodox_cases::Rule;
use orthodox_cases::enums::*;

use crate::bound::Bound;
use crate::numeric::Ball;

/// Four numbers that the target computed, and the open point, if any, that they rest on.
#[derive(Clone, Debug)]
pub(crate) struct Vector {
    pub(crate) balls: [Ball; 4],
    pub(crate) open: Option<Rule>,
    /// The rules under which they were computed, the last step first.
    pub(crate) rules: Vec<Rule>,
}

/// An enable, with the unit that it belongs to (0 if it belongs to none).
pub(crate) type Switch = (u32, u32);

/// A vertex after transformation.
#[derive(Clone, Debug)]
pub(crate) struct Processed {
    /// Window x, y and z, and clip w.
    pub(crate) position: Vector,
    /// Whether it survives clipping; `None` on a boundary.
    pub(crate) kept: Option<bool>,

    /// The rule by which it is kept or clipped.
    pub(crate) clip_rule: Rule,
    /// Lighting gives grey, so one channel stands for all three.
    pub(crate) color: Vector,
}

/// The raster position and its associated data.
#[derive(Clone, Debug)]
pub(crate) struct Raster {
    pub(crate) vertex: Processed,
    pub(crate) distance: Ball,
    /// By unit.
    pub(crate) coordinates: Vec<Vector>,
}

/// The default texture object, which every unit has bound.
#[derive(Clone, Debug, Default)]
pub(crate) struct Texture {
    /// Their greens. `None` while there are none, or they are not known.
    pub(crate) texels: Option<[Bound; 16]>,
    pub(crate) crop: [f64; 4],
    pub(crate) nearest_filters: BTreeSet<u32>,
}

/// Whatever is absent from a map has its initial value.
#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub(crate) enabled: BTreeSet<Switch>,

    pub(crate) normal: Option<[f64; 3]>,
    pub(crate) coordinates: BTreeMap<u32, [f64; 4]>,
    pub(crate) raster: Option<Raster>,

    /// Initially the size of a window that the oracle knows nothing of.
    pub(crate) viewport: Option<[f64; 4]>,
    pub(crate) depth_range: Option<[f64; 2]>,

    pub(crate) clip_planes: BTreeMap<u32, Vector>,
    /// By light and parameter.
    pub(crate) lights: BTreeMap<(u32, u32), Vector>,

    /// The cones and attenuations, by light and parameter.
    pub(crate) light_numbers: BTreeMap<(u32, u32), f64>,
    /// The lights that have been made white, as the first one starts.
    pub(crate) whitened: BTreeSet<u32>,
    /// By unit and coordinate.
    pub(crate) generation_modes: BTreeMap<(u32, u32), u32>,
    /// By unit, coordinate and kind of plane.
    pub(crate) generation_planes: BTreeMap<(u32, u32, u32), Vector>,
    pub(crate) texture: Texture,

    pub(crate) clear_color: [f64; 4],
    /// By parameter.
    pub(crate) fog: BTreeMap<u32, f64>,
    pub(crate) point_size: Option<f64>,
    pub(crate) point_attenuation: Option<[f64; 3]>,
}

/// The group, other than `ENABLE_BIT`, that saves an enable.
fn group_of(name: u32) -> u32 {
    match name {
        TEXTURE_2D | TEXTURE_GEN_S..=TEXTURE_GEN_Q => TEXTURE_BIT,
        LIGHTING => LIGHTING_BIT,
        FOG => FOG_BIT,
        _ if (LIGHT0..LIGHT0 + 8).contains(&name) => LIGHTING_BIT,
        _ => TRANSFORM_BIT,
    }
}

pub(crate) fn switch(name: u32, active_unit: u32) -> Switch {
    (name, if group_of(name) == TEXTURE_BIT { active_unit } else { 0 })
}

impl State {
    pub(crate) fn is_on(&self, name: u32, unit: u32) -> bool {
        self.enabled.contains(&switch(name, unit))
    }

    /// `attrib.no-retransform`: the values come back as they were stored.
    pub(crate) fn restore(&mut self, mask: u32, mut saved: State) {
        let has = |bits: u32| mask & bits != 0;
        let restored = |&(name, _): &Switch| has(ENABLE_BIT | group_of(name));
        self.enabled.retain(|switch| !restored(switch));
        self.enabled.extend(saved.enabled.iter().copied().filter(restored));

        let stored = saved.clip_planes.values_mut().chain(saved.lights.values_mut());
        let raster = saved.raster.iter_mut().map(|raster| &mut raster.vertex.position);
        for vector in stored.chain(saved.generation_planes.values_mut()).chain(raster) {
            vector.rules.retain(|&rule| rule != Rule::AttribNoRetransform);
            vector.rules.insert(0, Rule::AttribNoRetransform);
        }
        if has(CURRENT_BIT) {
            (self.normal, self.coordinates, self.raster) =
                (saved.normal, saved.coordinates, saved.raster);
        }
        if has(VIEWPORT_BIT) {
            (self.viewport, self.depth_range) = (saved.viewport, saved.depth_range);
        }
        if has(TRANSFORM_BIT) {
            self.clip_planes = saved.clip_planes;
        }
        if has(LIGHTING_BIT) {
            (self.lights, self.whitened) = (saved.lights, saved.whitened);
            self.light_numbers = saved.light_numbers;
        }
        if has(FOG_BIT) {
            self.fog = saved.fog;
        }
        if has(POINT_BIT) {
            (self.point_size, self.point_attenuation) = (saved.point_size, saved.point_attenuation);
        }
        if has(TEXTURE_BIT) {
            self.generation_modes = saved.generation_modes;
            self.generation_planes = saved.generation_planes;
            // The object's parameters are saved, and its image is not.
            self.texture.nearest_filters = saved.texture.nearest_filters;
        }
        if has(COLOR_BUFFER_BIT) {
            self.clear_color = saved.clear_color;
        }
    }
}
