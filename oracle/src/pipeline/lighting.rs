//! What the matrices make of normals and lights, and the color that those give.

use std::array::from_fn;

use orthodox_cases::enums::*;
use orthodox_cases::{Rule, Stack};

use super::fragment::TABLE_SLACK;
use super::state::Vector;
use super::vertex::Stage;
use crate::numeric::{Ball, Radius, inverse};

/// What the default material gives under the default ambient light, and under a white light head on.
const AMBIENT: f64 = 0.2 * 0.2;
const DIFFUSE_GREY: f64 = 0.8;
/// A cosine this near to that of the cutoff may be taken as either side of it.
const CONE_MARGIN: f64 = 0.005;

impl Stage<'_> {
    /// `apply.light`. GL 1.0 transformed the direction like a normal.
    pub(crate) fn light(&self, parameter: u32, [x, y, z, w]: [f64; 4]) -> Vector {
        let given = self.given([x, y, z, if parameter == POSITION { w } else { 0.0 }]);
        if parameter == SPOT_DIRECTION && self.target.is_gl_1_0() {
            return self.unspecified(Rule::ApplyLight, Rule::ApplyLight);
        }
        self.transformed(Stack::Modelview, &given, Rule::ApplyLight)
    }

    pub(crate) fn stored_light(&self, light: u32, parameter: u32) -> Vector {
        let z = if parameter == POSITION { 1.0 } else { -1.0 };
        let stored = self.state.lights.get(&(light, parameter)).cloned();
        stored.unwrap_or_else(|| self.given([0.0, 0.0, z, 0.0]))
    }

    /// The current normal in eye coordinates; the fourth number has no meaning.
    pub(super) fn normal(&self) -> Vector {
        let modelview = self.stacks.matrix(Stack::Modelview);
        let Some(inverse) = inverse(self.arithmetic, modelview) else {
            return self.unspecified(Rule::ApplySingular, Rule::ApplyNormal);
        };
        if !modelview.is_affine(self.arithmetic) {
            return self.unspecified(Rule::ApplyNormal, Rule::ApplyNormal);
        }
        let [x, y, z] = self.state.normal.unwrap_or([0.0, 0.0, 1.0]);
        let given = self.given([x, y, z, 0.0]);
        let mut balls = self.row_times(&given.balls[..3], &inverse);
        let mut rules = vec![Rule::ApplyNormal];
        let normalizes = self.state.is_on(NORMALIZE, 0);
        if normalizes || self.state.is_on(RESCALE_NORMAL, 0) {
            let scale = self.length(&inverse[2]);
            for (unit, ball) in self.unit_vector(&balls).into_iter().zip(&mut balls) {
                *ball = if normalizes { unit } else { unit.or(&(&*ball / &scale)) };
            }
            rules.insert(0, Rule::ApplyRescale);
        }
        Vector { balls, open: given.open, rules }
    }

    /// Only `GL_LIGHT0` has a color by default, and no material is specular.
    pub(super) fn color(&self, eye: &Vector) -> Vector {
        if !self.state.is_on(LIGHTING, 0) {
            return self.white();
        }
        let normal = self.normal();
        let (mut open, mut rules) = (normal.open, normal.rules);
        let mut grey = self.arithmetic.argument(AMBIENT);
        // A colorless light can still spread a NaN.
        for (&(name, _), stored) in &self.state.lights {
            open = open.or(stored.open.filter(|_| self.state.is_on(name, 0)));
        }
        let white =
            (LIGHT0..LIGHT0 + 8).filter(|it| *it == LIGHT0 || self.state.whitened.contains(it));
        for name in white.filter(|&name| self.state.is_on(name, 0)) {
            let light = self.stored_light(name, POSITION);
            let away = match (light.balls[3].value, eye.balls[3].value) {
                (0.0, 1.0) => None,
                (1.0, 1.0) => Some(from_fn(|i| &light.balls[i] - &eye.balls[i])),
                // Lighting with other w is no test of the matrices.
                _ => return self.unspecified(Rule::ObserveNormal, Rule::ObserveNormal),
            };
            let towards = self.unit_vector(away.as_ref().map_or(&light.balls[..], |it| it));
            let mut facing =
                self.arithmetic.dot(normal.balls.iter().zip(&towards)).clamped(0.0, f64::MAX);
            if let Some(share) = self.reach(name, away.as_ref(), &towards) {
                facing = &facing * &share;
                rules.insert(0, Rule::ApplySpot);
            }
            grey = (&grey + &(&self.arithmetic.argument(DIFFUSE_GREY) * &facing)).clamped(0.0, 1.0);
            rules.extend(light.rules);
        }
        let channel = |fewer| grey.clone().widened(Radius::both(self.color_rounding(fewer)));
        let balls = [channel(1), channel(0), channel(1), self.arithmetic.argument(1.0)];
        Vector { balls, open: open.or(eye.open), rules }
    }

    /// `apply.spot`: the share of a light that reaches a vertex `away` from it, unless that is all.
    fn reach(&self, name: u32, away: Option<&[Ball; 3]>, towards: &[Ball; 3]) -> Option<Ball> {
        let number = |parameter, initial| {
            self.state.light_numbers.get(&(name, parameter)).copied().unwrap_or(initial)
        };
        let factors =
            [(CONSTANT_ATTENUATION, 1.0), (LINEAR_ATTENUATION, 0.0), (QUADRATIC_ATTENUATION, 0.0)];
        let factors = factors.map(|(parameter, initial)| number(parameter, initial));
        let attenuation = away.filter(|_| factors != [1.0, 0.0, 0.0]).map(|away| {
            let distance = self.length(away);
            let powers = [self.arithmetic.exact(1.0), distance.clone(), &distance * &distance];
            self.arithmetic
                .dot(factors.map(|it| self.arithmetic.argument(it)).iter().zip(&powers))
                .reciprocal()
        });
        let cutoff = number(SPOT_CUTOFF, 180.0);
        if cutoff == 180.0 {
            return attenuation;
        }
        let axis = self.stored_light(name, SPOT_DIRECTION);
        let [low, high] =
            (-self.arithmetic.dot(towards.iter().zip(&self.unit_vector(&axis.balls)))).ends();
        let (edge, exponent) = (cutoff.to_radians().cos(), number(SPOT_EXPONENT, 0.0));
        let slack = if exponent == 0.0 { 0.0 } else { TABLE_SLACK };
        let at = |cosine: f64, margin: f64, slack: f64| match cosine + margin >= edge {
            true => cosine.clamp(0.0, 1.0).powf(exponent) + slack,
            false => 0.0,
        };
        let cone =
            self.arithmetic.between(at(low, -CONE_MARGIN, -slack), at(high, CONE_MARGIN, slack));
        // Many take a light at infinity to have no cone, and that is no matter of the matrices.
        let cone = if away.is_none() || !(low + high).is_finite() {
            self.arithmetic.between(0.0, 1.0)
        } else {
            cone
        };
        Some(attenuation.map_or_else(|| cone.clone(), |it| &it * &cone))
    }
}
