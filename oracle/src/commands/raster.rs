//! The current raster position.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Entry, Rule, Scalar};

use super::Decision;
use super::decision::modelled;
use super::vertices::homogeneous;
use crate::answer::Answer;
use crate::bound::Bound;
use crate::pipeline::{Gl, Raster, SNAPPING, Sink, Stage, Vector};
use crate::refusal::Refusal;
use crate::state::Context;

pub(super) fn raster_pos(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, !context.has_shaders())?;
    Ok(Decision::pipeline(|gl, call| {
        let raster = raster_position(&gl.stage(), homogeneous(call.values()));
        if let Sink::Selection(selection) = &mut gl.pipeline.sink {
            selection.add_point(&raster.vertex);
        }
        gl.pipeline.state.raster = Some(raster);
    }))
}

pub(super) fn window_pos(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    modelled(call, context.render_mode != SELECT)?;
    Ok(Decision::pipeline(|gl, call| {
        gl.pipeline.state.raster = Some(window_position(&gl.stage(), call.reals(0)));
    }))
}

/// `observe.raster`
fn raster_position(stage: &Stage, object: [f64; 4]) -> Raster {
    let point = stage.point(object);
    let distance = stage.distance(&point.eye).unwrap_or_else(|| stage.arithmetic.unknown());
    let units = 0..stage.target.coordinate_sets();
    let coordinates = units.map(|unit| stage.coordinates(unit, &point)).collect();
    Raster { vertex: stage.process(&point), distance, coordinates }
}

fn window_position(stage: &Stage, [x, y, z]: [f64; 3]) -> Raster {
    let [near, far] = stage.state.depth_range.unwrap_or([0.0, 1.0]);
    let mut position = stage.given([x, y, near + z.clamp(0.0, 1.0) * (far - near), 1.0]);
    for axis in [0, 1] {
        position.balls[axis] = position.balls[axis].clone().widened(SNAPPING);
    }
    position.balls[2] = stage.depth(position.balls[2].clone());
    let coordinates =
        (0..stage.target.coordinate_sets()).map(|unit| stage.current_coordinates(unit));
    stage.untransformed(position, coordinates.collect())
}

/// A `glGet` of the raster position or of its associated data.
pub(super) fn get(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    if ![Entry::RasterPos3f, Entry::RasterPos4f].into_iter().any(|entry| context.target.has(entry))
    {
        return Err(Refusal::Gap("the target lacks glRasterPos4f".into()));
    }
    let is_modelled = match call.word(0) {
        CURRENT_RASTER_COLOR => {
            matches!(call.entry().output(), Some(Scalar::Float | Scalar::Double))
        }
        CURRENT_RASTER_TEXTURE_COORDS => context.active_unit_has_stack(),
        _ => true,
    };
    modelled(call, is_modelled)?;
    Ok(Decision::reading(answer))
}

fn answer(gl: &mut Gl, call: &Call) -> Answer {
    let (stage, unit) = (&gl.stage(), gl.context.unit as usize);
    let scalar = call.entry().output().unwrap_or(Scalar::Float);
    let initial;
    let Raster { vertex, distance, coordinates } = match &stage.state.raster {
        Some(raster) => raster,
        None => {
            initial = stage.initial_raster();
            &initial
        }
    };
    let (vector, count, rule) = match call.word(0) {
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
        .answer(stage, call, count, rule)
}
