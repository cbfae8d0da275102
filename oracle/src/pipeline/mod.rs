//! The matrices in use: what vertices, planes and lights become, and how that is observed.

mod draw;
mod picture;
mod query;
mod state;
mod vertex;

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, Rule};

use crate::ledger::Ledger;
use crate::machine::Machine;
use crate::numeric::Arithmetic;
use draw::Feedback;
pub use picture::{Blemish, Picture};
use state::{Raster, State, Vector, switch};
use vertex::{Processed, Stage};

pub(crate) struct Pipeline {
    arithmetic: Arithmetic,
    state: State,
    saved: Vec<(u32, State)>,
    array_is_enabled: bool,
    array: Option<[f64; 4]>,
    feedback_size: usize,
    /// What feedback mode has gathered, while it is on.
    feedback: Option<Feedback>,
    picture: Picture,
}

/// The coordinates of a call that takes three or four.
fn homogeneous(call: &Call) -> [f64; 4] {
    std::array::from_fn(|at| call.values().get(at).copied().unwrap_or(1.0))
}

impl Pipeline {
    pub(crate) fn new(arithmetic: Arithmetic) -> Pipeline {
        Pipeline {
            arithmetic,
            state: State::default(),
            saved: Vec::new(),
            array_is_enabled: false,
            array: None,
            feedback_size: 0,
            feedback: None,
            picture: Picture::default(),
        }
    }

    fn stage<'a>(&'a self, machine: &'a Machine, ledger: &'a Ledger) -> Stage<'a> {
        Stage { arithmetic: self.arithmetic, target: machine.target(), state: &self.state, ledger }
    }

    /// Carries out a command that raises no error and gives nothing back.
    pub(crate) fn apply(&mut self, call: &Call, machine: &Machine, ledger: &Ledger) {
        let stage = self.stage(machine, ledger);
        let unit = machine.unit();
        match call.command() {
            Command::Switch { on: true } => {
                _ = self.state.enabled.insert(switch(call.word(0), unit))
            }
            Command::Switch { on: false } => {
                _ = self.state.enabled.remove(&switch(call.word(0), unit))
            }
            Command::SetViewport => self.state.viewport = Some(call.reals(0)),
            Command::SetDepthRange => {
                self.state.depth_range = Some(call.reals(0).map(|z| z.clamp(0.0, 1.0)))
            }
            Command::SetNormal => self.state.normal = Some(call.reals(0)),
            Command::SetTexCoord => _ = self.state.coordinates.insert(0, call.reals(0)),
            Command::SetUnitTexCoord => {
                _ = self.state.coordinates.insert(call.word(0) - TEXTURE0, call.reals(1))
            }
            Command::SetClipPlane => {
                let plane = stage.eye_plane(&stage.given(call.reals(1)), Rule::ApplyClipPlane);
                self.state.clip_planes.insert(call.word(0), plane);
            }
            Command::SetLight => {
                let stored = stage.light(call.word(1), call.reals(2));
                self.state.lights.insert((call.word(0), call.word(1)), stored);
            }
            Command::SetTexGenMode => {
                _ = self.state.generation_modes.insert((unit, call.word(0)), call.word(2))
            }
            Command::SetTexGenPlane => {
                let given = stage.given(call.reals(2));
                let plane = match call.word(1) {
                    EYE_PLANE => stage.eye_plane(&given, Rule::ApplyEyePlane),
                    _ => Vector { rules: vec![Rule::ApplyEyePlane], ..given },
                };
                self.state.generation_planes.insert((unit, call.word(0), call.word(1)), plane);
            }
            Command::SetTexels => {
                self.state.texture.texels = Some(call.reals(8).map(|byte| byte / 255.0))
            }
            Command::SetFilter => _ = self.state.texture.nearest_filters.insert(call.word(1)),
            Command::SetClearColor => self.state.clear_color = call.reals(0),
            Command::SetFeedbackBuffer => self.feedback_size = call.word(0) as usize,
            Command::EnableArray => self.array_is_enabled = true,
            Command::SetVertexArray => self.array = Some(call.reals(3)),
            Command::SaveAttribs => self.saved.push((call.word(0), self.state.clone())),
            Command::RestoreAttribs => {
                if let Some((mask, saved)) = self.saved.pop() {
                    self.state.restore(mask, saved);
                }
            }
            Command::RasterPos => {
                self.state.raster = Some(raster_position(&stage, homogeneous(call)))
            }
            Command::WindowPos => self.state.raster = Some(window_position(&stage, call.reals(0))),
            Command::Vertex => {
                self.emit(machine.primitive(), Some(homogeneous(call)), machine, ledger)
            }
            // What a draw with no array does is no matter of the matrices, so it is not judged.
            Command::Draw => self.emit(
                Some(POINTS),
                self.array.filter(|_| self.array_is_enabled),
                machine,
                ledger,
            ),
            Command::ClearFrame if self.feedback.is_none() => self.picture = draw::cleared(&stage),
            _ => {}
        }
    }
}

/// `observe.raster`
fn raster_position(stage: &Stage, object: [f64; 4]) -> Raster {
    let point = stage.point(object);
    let [.., z, w] = &point.eye.balls;
    let depth = if z.value < 0.0 { -z.clone() } else { z.clone() };
    let distance = match w.value {
        1.0 => stage.length(&point.eye.balls).or(&depth),
        _ => stage.arithmetic.unknown(),
    };
    let units = 0..stage.target.coordinate_sets();
    let coordinates = units.map(|unit| stage.coordinates(unit, &point)).collect();
    Raster { vertex: stage.process(&point), distance, coordinates }
}

fn window_position(stage: &Stage, [x, y, z]: [f64; 3]) -> Raster {
    let [near, far] = stage.state.depth_range.unwrap_or([0.0, 1.0]);
    let mut position = stage.given([x, y, near + z.clamp(0.0, 1.0) * (far - near), 1.0]);
    position.balls[2] = stage.depth(position.balls[2].clone());
    let coordinates =
        (0..stage.target.coordinate_sets()).map(|unit| stage.current_coordinates(unit));
    Raster::untransformed(stage, position, coordinates.collect())
}

impl Raster {
    fn untransformed(stage: &Stage, position: Vector, coordinates: Vec<Vector>) -> Raster {
        let vertex = Processed {
            position,
            kept: Some(true),
            clip_rule: Rule::ObserveRasterValid,
            color: stage.white(),
        };
        Raster { vertex, distance: stage.arithmetic.exact(0.0), coordinates }
    }
}
