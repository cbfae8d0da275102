//! The commands that put the matrices to use.
//!
//! They are here to observe matrices, not to be tested, so each is modelled for the arguments that
//! serve that end and refused for the rest.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, FEEDBACK_CAPACITY, FRAME_SIDE, Feature, Limit, Rule, Scalar};

use super::{Decision, Effect, Machine, Question, Refusal};

/// Larger viewports may be clamped to a limit that cases have no need to know.
const LARGEST_VIEWPORT: f64 = 1024.0;

impl Machine<'_> {
    pub(super) fn vertex_command(&self, call: &Call) -> Result<Decision, Refusal> {
        let values = call.values();
        let is = |words: &[u32]| {
            words.iter().zip(values).all(|(&word, &value)| f64::from(word) == value)
        };
        let among = |index: usize, words: &[u32]| words.contains(&call.word(index));
        let has_stack = self.unit_stack(self.unit).is_some();
        let coordinate = || has_stack && among(0, &[S, T, R, Q]);
        let mut decision = match call.entry().output() {
            Some(_) => Decision::to(Effect::Ask(Question::Pipeline)),
            None => Decision::PROCEED,
        };
        let modelled = match call.command() {
            Command::Switch { .. } => self.is_switch(call.word(0))?,
            Command::SetViewport => {
                values.iter().all(|value| value.abs() <= LARGEST_VIEWPORT)
                    && values[2..].iter().all(|&side| side >= 0.0)
            }
            Command::SetUnitTexCoord => self.is_unit(call.word(0).wrapping_sub(TEXTURE0))?,
            Command::SetClipPlane | Command::GetPlane => self.is_plane(call.word(0))?,
            Command::SetLight | Command::GetLight => {
                is_light(call.word(0)) && among(1, &[POSITION, SPOT_DIRECTION])
            }
            Command::SetTexGenMode if call.word(2) == NORMAL_MAP => {
                self.require(Feature::NormalMap)?;
                coordinate() && call.word(0) != Q && among(1, &[TEXTURE_GEN_MODE])
            }
            Command::SetTexGenMode => {
                coordinate()
                    && among(1, &[TEXTURE_GEN_MODE])
                    && among(2, &[OBJECT_LINEAR, EYE_LINEAR])
            }
            Command::SetTexGenPlane | Command::GetTexGen => {
                coordinate() && among(1, &[OBJECT_PLANE, EYE_PLANE])
            }
            Command::SetTexels => {
                has_stack && is(&[TEXTURE_2D, 0, LUMINANCE, 4, 4, 0, LUMINANCE, UNSIGNED_BYTE])
            }
            Command::SetFilter => {
                has_stack
                    && (is(&[TEXTURE_2D, TEXTURE_MIN_FILTER, NEAREST])
                        || is(&[TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST]))
            }
            Command::SetFeedbackBuffer => {
                decision =
                    decision.unless(self.in_feedback, INVALID_OPERATION, Rule::ObserveFeedback);
                (1.0..=FEEDBACK_CAPACITY as f64).contains(&values[0])
                    && call.word(1) == FEEDBACK_4D_COLOR_TEXTURE
            }
            Command::SetRenderMode => is(&[RENDER]) || is(&[FEEDBACK]) && self.has_feedback_buffer,
            Command::EnableArray => is(&[VERTEX_ARRAY]),
            Command::SetVertexArray => self
                .require(Feature::Floats)
                .map(|()| is(&[4, FLOAT, 0]) && !call.has_own_length())?,
            Command::Draw => is(&[POINTS, 0, 1]),
            Command::Vertex => self.in_primitive(),
            Command::ClearFrame => is(&[COLOR_BUFFER_BIT]),
            Command::ReadFrame if !self.target.has_frame => {
                return Err(Refusal::Gap(format!(
                    "the target has no {FRAME_SIDE}×{FRAME_SIDE} frame to read"
                )));
            }
            Command::ReadFrame => {
                is(&[0, 0, FRAME_SIDE as u32, FRAME_SIDE as u32, RGBA, UNSIGNED_BYTE])
            }
            _ => true,
        };
        modelled.then_some(decision).ok_or_else(|| unmodelled(call))
    }

    pub(super) fn raster_query(&self, call: &Call) -> Result<Decision, Refusal> {
        let modelled = match call.word(0) {
            CURRENT_RASTER_COLOR => {
                matches!(call.entry().output(), Some(Scalar::Float | Scalar::Double))
            }
            CURRENT_RASTER_TEXTURE_COORDS => self.unit_stack(self.unit).is_some(),
            _ => true,
        };
        if !self.target.has(orthodox_cases::Entry::RasterPos4f) {
            return Err(Refusal::Gap("the target lacks glRasterPos4f".into()));
        }
        modelled
            .then_some(Decision::to(Effect::Ask(Question::Pipeline)))
            .ok_or_else(|| unmodelled(call))
    }

    fn is_switch(&self, name: u32) -> Result<bool, Refusal> {
        match name {
            LIGHTING | NORMALIZE => Ok(true),
            RESCALE_NORMAL => self.require(Feature::RescaleNormal).map(|()| true),
            TEXTURE_2D => Ok(self.unit < self.target.at_least(Limit::TextureUnits).max(1)),
            TEXTURE_GEN_S..=TEXTURE_GEN_Q => {
                self.require(Feature::Desktop).map(|()| self.unit_stack(self.unit).is_some())
            }
            _ => Ok(is_light(name) || self.is_plane(name)?),
        }
    }

    fn is_plane(&self, name: u32) -> Result<bool, Refusal> {
        match name.wrapping_sub(CLIP_PLANE0) {
            index if index < self.target.at_least(Limit::ClipPlanes) => Ok(true),
            index @ 0..6 => Err(Refusal::Needs(format!("{} clip planes", index + 1))),
            _ => Ok(false),
        }
    }

    fn is_unit(&self, unit: u32) -> Result<bool, Refusal> {
        match self.unit_stack(unit) {
            None if unit < 32 => Err(Refusal::Needs(format!("{} coordinate sets", unit + 1))),
            stack => Ok(stack.is_some()),
        }
    }
}

fn is_light(name: u32) -> bool {
    (LIGHT0..LIGHT0 + 8).contains(&name)
}

fn unmodelled(call: &Call) -> Refusal {
    Refusal::unmodelled(format!("`{call}` with these arguments or in this state"))
}
