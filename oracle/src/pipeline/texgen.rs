//! Texture coordinates, given or generated.

use std::array::from_fn;

use orthodox_cases::enums::*;
use orthodox_cases::{Rule, Stack};

use super::state::Vector;
use super::vertex::{Point, Stage};

/// `fp.range`: the most that every version must hold in a texture coordinate.
const COORDINATE_RANGE: f64 = 1024.0;
impl Stage<'_> {
    /// The texture coordinates of `unit`, generated or current, through its matrix.
    pub(crate) fn coordinates(&self, unit: u32, point: &Point) -> Vector {
        let mut vector = self.current_coordinates(unit);
        for index in (0..4).filter(|index| self.state.is_on(TEXTURE_GEN_S + index, unit)) {
            let mode = self.state.generation_modes.get(&(unit, S + index)).copied();
            let (source, ball) =
                if let Some(mode @ (NORMAL_MAP | SPHERE_MAP | REFLECTION_MAP)) = mode {
                    let map = if mode == NORMAL_MAP {
                        self.normal()
                    } else {
                        self.reflection(&point.eye, mode == SPHERE_MAP)
                    };
                    let ball = map.balls[index as usize].clone();
                    (map, ball)
                } else {
                    let (kind, vertex) = match mode {
                        Some(OBJECT_LINEAR) => (OBJECT_PLANE, &point.object),
                        _ => (EYE_PLANE, &point.eye),
                    };
                    let plane = self.generation_plane(unit, S + index, kind);
                    let ball = self.arithmetic.dot(plane.balls.iter().zip(&vertex.balls));
                    (Vector { open: plane.open.or(vertex.open), ..plane }, ball)
                };
            vector.balls[index as usize] = ball;
            (vector.open, vector.rules) = (vector.open.or(source.open), source.rules);
        }
        let result = self.transformed(Stack::Texture(unit), &vector, Rule::ApplyTexture);
        match vector
            .balls
            .iter()
            .chain(&result.balls)
            .any(|ball| ball.value.abs() > COORDINATE_RANGE)
        {
            true => self.unspecified(Rule::FpRange, Rule::ApplyTexture),
            false => result,
        }
    }

    pub(crate) fn current_coordinates(&self, unit: u32) -> Vector {
        self.given(self.state.coordinates.get(&unit).copied().unwrap_or([0.0, 0.0, 0.0, 1.0]))
    }

    pub(crate) fn generation_plane(&self, unit: u32, coordinate: u32, kind: u32) -> Vector {
        let initial =
            || self.given([coordinate == S, coordinate == T, false, false].map(f64::from));
        self.state.generation_planes.get(&(unit, coordinate, kind)).cloned().unwrap_or_else(initial)
    }

    /// `apply.reflection`: r = u − 2·n·(n·u), or for a sphere map its s and t.
    fn reflection(&self, eye: &Vector, is_sphere: bool) -> Vector {
        // Behind w = 0, the direction to a vertex is that of its negative.
        if eye.balls[3].is_non_negative() != Some(true) {
            return self.unspecified(Rule::FpDivzero, Rule::ApplyReflection);
        }
        let (normal, u) = (self.normal(), self.unit_vector(&eye.balls));
        let [half, one, two] = [0.5, 1.0, 2.0].map(|it| self.arithmetic.exact(it));
        let twice = &two * &self.arithmetic.dot(normal.balls.iter().zip(&u));
        let mut balls: [_; 4] = from_fn(|at| &u[at % 3] - &(&twice * &normal.balls[at % 3]));
        if is_sphere {
            balls[2] = &balls[2] + &one;
            let m = &two * &self.length(&balls);
            balls = balls.map(|it| &(&it / &m) + &half);
        }
        let rules = [Rule::ApplyReflection].into_iter().chain(normal.rules).collect();
        Vector { balls, open: normal.open.or(eye.open), rules }
    }
}
