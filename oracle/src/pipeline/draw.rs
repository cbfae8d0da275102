//! Points on their way to the feedback buffer or the frame.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Rule};

use super::picture::Dot;
use super::vertex::{Point, Processed, Stage};
use super::{Picture, Pipeline};
use crate::ledger::Ledger;
use crate::machine::Machine;
use crate::numeric::{Ball, Radius};
use crate::{Answer, Bound, Written};

/// More points than this in one frame would only hide one another.
const MOST_DOTS: usize = 256;
/// How far, in texels, a lookup may be from the exact place, beyond its allowance.
const SUBTEXEL: f64 = 1.0 / 32.0;

#[derive(Default)]
pub(super) struct Feedback {
    cells: Vec<Bound>,
    rules: Vec<Rule>,
    open: Option<Rule>,
    /// Whether something was drawn whose very length is uncertain.
    uncertain: bool,
}

pub(super) fn cleared(stage: &Stage) -> Picture {
    let green = stage.state.clear_color[1].clamp(0.0, 1.0);
    let background =
        (!green.is_nan()).then(|| Bound::around(green, Radius::both(stage.color_step())));
    Picture { background, ..Picture::default() }
}

impl Pipeline {
    /// Sends one vertex of `primitive` on. Only points are modelled.
    pub(super) fn emit(
        &mut self,
        primitive: Option<u32>,
        object: Option<[f64; 4]>,
        machine: &Machine,
        ledger: &Ledger,
    ) {
        let stage = Stage {
            arithmetic: self.arithmetic,
            target: machine.target(),
            state: &self.state,
            ledger,
        };
        let object = object.filter(|_| primitive == Some(POINTS));
        match (&mut self.feedback, object) {
            (Some(feedback), Some(object)) if feedback.cells.len() <= self.feedback_size => {
                feedback.add(&stage, &stage.point(object));
            }
            (Some(_), Some(_)) => {}
            (Some(feedback), None) => feedback.uncertain = true,
            (None, Some(object))
                if self.picture.background.is_some() && self.picture.dots.len() < MOST_DOTS =>
            {
                let point = stage.point(object);
                let vertex = stage.process(&point);
                self.picture.clipped_by_planes |= vertex.clip_rule == Rule::ApplyClipPlane;
                self.picture.dots.extend(dot(&stage, &point, &vertex));
            }
            (None, _) => self.picture = Picture::default(),
        }
    }

    /// `observe.feedback`
    pub(super) fn render_mode(&mut self, call: &Call) -> Answer {
        let next = (call.word(0) == FEEDBACK).then(Feedback::default);
        let gathered = std::mem::replace(&mut self.feedback, next).unwrap_or_default();
        let Feedback { mut cells, rules, open, uncertain } = gathered;
        let (result, output) = if uncertain {
            (None, Written::Anything)
        } else if cells.is_empty() {
            (Some(0), Written::Nothing)
        } else {
            // A buffer that is exactly full has not overflowed.
            let result =
                if cells.len() > self.feedback_size { u32::MAX } else { cells.len() as u32 };
            cells.truncate(self.feedback_size);
            (Some(result), Written::Feedback(cells, self.feedback_size))
        };
        Answer { result, open, related: rules, ..Answer::new(Rule::ObserveFeedback, output) }
    }
}

impl Feedback {
    fn add(&mut self, stage: &Stage, point: &Point) {
        let vertex = stage.process(point);
        self.uncertain |= vertex.kept.is_none();
        self.open = self.open.or(vertex.position.open);
        self.note(vertex.clip_rule);
        if vertex.kept == Some(true) {
            self.cells.push(Bound::exact(POINT_TOKEN.into()));
            for vector in [&vertex.position, &vertex.color, &stage.coordinates(0, point)] {
                self.cells.extend(vector.bounds(stage));
                self.open = self.open.or(vector.openness());
                vector.rules.iter().for_each(|&rule| self.note(rule));
            }
        }
    }

    fn note(&mut self, rule: Rule) {
        if !self.rules.contains(&rule) {
            self.rules.push(rule);
        }
    }
}

fn dot(stage: &Stage, point: &Point, vertex: &Processed) -> Option<Dot> {
    if vertex.kept == Some(false) {
        return None;
    }
    let known = |ball: &Ball, open: Option<Rule>| {
        if open.is_some() { stage.arithmetic.unknown() } else { ball.clone() }
    };
    let mut green = known(&vertex.color.balls[1], vertex.color.open);
    let mut rule = vertex.color.rules.first().copied().unwrap_or(Rule::ObservePixels);
    let units =
        (0..stage.target.coordinate_sets()).filter(|&unit| stage.state.is_on(TEXTURE_2D, unit));
    for unit in units {
        green = &green * &texel(stage, unit, point).unwrap_or_else(|| stage.arithmetic.unknown());
        rule = Rule::ApplyTexture;
    }
    let green = Bound::around(green.value, green.radius + Radius::both(stage.color_step()));
    let [x, y] = [0, 1].map(|axis| known(&vertex.position.balls[axis], vertex.position.open));
    Some(Dot::new([&x, &y], green, rule, vertex.kept.is_some()))
}

/// The texel that a nearest, repeating lookup finds, unless it is in doubt.
fn texel(stage: &Stage, unit: u32, point: &Point) -> Option<Ball> {
    let texture = &stage.state.texture;
    let texels = texture.texels.filter(|_| texture.nearest_filters.len() == 2)?;
    let coordinates = stage.coordinates(unit, point);
    let [s, t, _, q] = &coordinates.balls;
    let index = |coordinate: &Ball| {
        let ratio = coordinate / q;
        let (place, reach) = (4.0 * ratio.value, 4.0 * ratio.radius.tolerated + SUBTEXEL);
        ((place - reach).floor() == (place + reach).floor())
            .then_some(place.rem_euclid(4.0) as usize)
    };
    let usable = coordinates.open.is_none() && q.value > 0.0;
    let texel = texels[4 * index(t)? + index(s)?];
    usable.then(|| stage.arithmetic.around(texel, Radius::both(stage.color_step())))
}
