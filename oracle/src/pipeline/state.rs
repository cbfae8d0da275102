//! The state that vertices pass through, in the groups that `glPushAttrib` saves.

use std::collections::{BTreeMap, BTreeSet};

use orthodox_cases::Rule;
use orthodox_cases::enums::*;

use crate::numeric::Ball;

/// Four numbers that the target computed, and the open point, if any, that they rest on.
#[derive(Clone, Debug)]
pub(super) struct Vector {
    pub(super) balls: [Ball; 4],
    pub(super) open: Option<Rule>,
    /// The rules under which they were computed, the last step first.
    pub(super) rules: Vec<Rule>,
}

/// An enable, with the unit that it belongs to (0 if it belongs to none).
pub(super) type Switch = (u32, u32);

/// The raster position and its associated data.
#[derive(Clone, Debug)]
pub(super) struct Raster {
    pub(super) vertex: super::vertex::Processed,
    pub(super) distance: Ball,
    /// By unit.
    pub(super) coordinates: Vec<Vector>,
}

/// The default texture object, which every unit has bound.
#[derive(Clone, Debug, Default)]
pub(super) struct Texture {
    pub(super) texels: Option<[f64; 16]>,
    pub(super) nearest_filters: BTreeSet<u32>,
}

/// Whatever is absent from a map has its initial value.
#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub(super) enabled: BTreeSet<Switch>,

    pub(super) normal: Option<[f64; 3]>,
    pub(super) coordinates: BTreeMap<u32, [f64; 4]>,
    pub(super) raster: Option<Raster>,

    /// Initially the size of a window that the oracle knows nothing of.
    pub(super) viewport: Option<[f64; 4]>,
    pub(super) depth_range: Option<[f64; 2]>,

    pub(super) clip_planes: BTreeMap<u32, Vector>,
    /// By light and parameter.
    pub(super) lights: BTreeMap<(u32, u32), Vector>,

    /// By unit and coordinate.
    pub(super) generation_modes: BTreeMap<(u32, u32), u32>,
    /// By unit, coordinate and kind of plane.
    pub(super) generation_planes: BTreeMap<(u32, u32, u32), Vector>,
    pub(super) texture: Texture,

    pub(super) clear_color: [f64; 4],
}

/// The group, other than `ENABLE_BIT`, that saves an enable.
fn group_of(name: u32) -> u32 {
    match name {
        TEXTURE_2D | TEXTURE_GEN_S..=TEXTURE_GEN_Q => TEXTURE_BIT,
        LIGHTING => LIGHTING_BIT,
        _ if (LIGHT0..LIGHT0 + 8).contains(&name) => LIGHTING_BIT,
        _ => TRANSFORM_BIT,
    }
}

pub(super) fn switch(name: u32, active_unit: u32) -> Switch {
    (name, if group_of(name) == TEXTURE_BIT { active_unit } else { 0 })
}

impl State {
    pub(super) fn is_on(&self, name: u32, unit: u32) -> bool {
        self.enabled.contains(&switch(name, unit))
    }

    /// `attrib.no-retransform`: the values come back as they were stored.
    pub(super) fn restore(&mut self, mask: u32, mut saved: State) {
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
            self.lights = saved.lights;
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
