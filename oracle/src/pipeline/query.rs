//! The answers to queries of planes, lights, the raster position and the frame.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, Rule, Scalar};

use super::Pipeline;
use super::state::{Raster, Vector};
use super::vertex::Stage;
use crate::ledger::Ledger;
use crate::machine::Machine;
use crate::numeric::Radius;
use crate::{Answer, Bound, Written};

impl Vector {
    /// The open point that the numbers rest on. Overflow on the way is one.
    pub(super) fn openness(&self) -> Option<Rule> {
        let overflowed =
            self.balls.iter().any(|ball| ball.value != 0.0 && !ball.radius.is_bounded());
        self.open.or(overflowed.then_some(Rule::FpRange))
    }

    pub(super) fn bounds(&self, stage: &Stage) -> [Bound; 4] {
        let open = self.openness().is_some();
        self.balls.each_ref().map(|ball| {
            let radius = if open {
                Radius::UNBOUNDED
            } else {
                stage.arithmetic.rounded(ball.value, ball.radius)
            };
            Bound::around(ball.value, radius)
        })
    }

    /// The first `count` numbers as a query reports them. `rule` is that of the query itself.
    fn answer(&self, stage: &Stage, scalar: Scalar, count: usize, rule: Rule) -> Answer {
        let mut rules = self.rules.iter().copied().chain([rule]);
        let first = rules.next().unwrap_or(rule);
        let answer = Answer::cells(first, scalar, self.bounds(stage).into_iter().take(count));
        Answer { related: rules.collect(), open: self.openness(), ..answer }
    }
}

impl Pipeline {
    pub(crate) fn answer(&mut self, call: &Call, machine: &Machine, ledger: &Ledger) -> Answer {
        let stage = self.stage(machine, ledger);
        let scalar = call.entry().output().unwrap_or(Scalar::Float);
        let stored =
            |vector: &Vector, count| vector.answer(&stage, scalar, count, Rule::ObserveState);
        match call.command() {
            Command::SetRenderMode => self.render_mode(call),
            Command::ReadFrame => {
                Answer::new(Rule::ObservePixels, Written::Pixels(self.picture.clone()))
            }
            Command::GetPlane => stored(
                self.state.clip_planes.get(&call.word(0)).unwrap_or(&stage.given([0.0; 4])),
                4,
            ),
            Command::GetLight => {
                let count = if call.word(1) == POSITION { 4 } else { 3 };
                stored(&stage.stored_light(call.word(0), call.word(1)), count)
            }
            Command::GetTexGen => {
                stored(&stage.generation_plane(machine.unit(), call.word(0), call.word(1)), 4)
            }
            _ => raster_answer(&stage, call.word(0), scalar, machine.unit() as usize),
        }
    }
}

fn raster_answer(stage: &Stage, name: u32, scalar: Scalar, unit: usize) -> Answer {
    let origin = || stage.given([0.0, 0.0, 0.0, 1.0]);
    let initial;
    let Raster { vertex, distance, coordinates } = match &stage.state.raster {
        Some(raster) => raster,
        None => {
            initial = Raster::untransformed(stage, origin(), vec![origin(); unit + 1]);
            &initial
        }
    };
    let (vector, count, rule) = match name {
        CURRENT_RASTER_POSITION_VALID => {
            let [least, most] =
                [vertex.kept == Some(true), vertex.kept != Some(false)].map(f64::from);
            let answer =
                Answer::cells(vertex.clip_rule, scalar, [Bound::between(least, most, most)]);
            let open = vertex
                .kept
                .is_none()
                .then_some(vertex.position.open.unwrap_or(Rule::ObserveRasterValid));
            return Answer { related: vec![Rule::ObserveRasterValid], open, ..answer };
        }
        CURRENT_RASTER_POSITION => (vertex.position.clone(), 4, Rule::ObserveRaster),
        CURRENT_RASTER_COLOR => (vertex.color.clone(), 4, Rule::ObserveNormal),
        CURRENT_RASTER_TEXTURE_COORDS => (coordinates[unit].clone(), 4, Rule::ObserveRasterTexture),
        _ => {
            let open = (!distance.radius.is_bounded()).then_some(Rule::ObserveRasterDistance);
            let balls = std::array::from_fn(|_| distance.clone());
            (Vector { balls, open, rules: vec![Rule::ObserveRasterDistance] }, 1, Rule::ApplyVertex)
        }
    };
    let invalid = (vertex.kept != Some(true)).then_some(Rule::ObserveRasterValid);
    Vector { open: vertex.position.open.or(invalid).or(vector.open), ..vector }
        .answer(stage, scalar, count, rule)
}
