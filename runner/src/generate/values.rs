//! The numbers in random calls: general ones, those that invite a shortcut, and their neighbours.
//!
//! Only exactly rounded operations are used, so that a seed gives the same bits on every machine.

use std::array::from_fn;

use orthodox_cases::MatrixOp;
use smallvec::SmallVec;

use super::random::Random;
use crate::plan::IDENTITY;

/// Legal, but at or past the edge of what the specification pins down.
const EXTREMES: [f64; 12] =
    [f64::NAN, f64::INFINITY, -0.0, 1e-45, 1e-39, 1e-20, 32767.0, 65536.0, 3e9, 1e20, 3e38, 1e300];

pub(super) type Operands = SmallVec<[f64; 16]>;

impl Random {
    /// A number that is not 0, and within a few times of 1.
    fn general(&mut self) -> f64 {
        self.sign() * self.between(0.25, 3.0)
    }

    fn number(&mut self) -> f64 {
        match self.below(16) {
            0..3 => self.pick(&[0.0, 1.0, -1.0]),
            3..6 => f64::from(self.below(33)) - 16.0,
            6 => (f64::from(self.below(33)) - 16.0) / 4.0,
            7 => self.general() * self.pick(&[1e-4, 0.01, 100.0, 1e4]),
            _ => self.general(),
        }
    }

    /// `value`, a little or a lot off.
    fn disturbed(&mut self, value: f64) -> f64 {
        let scale = if self.one_in(2) { 1.0 } else { self.power_of_two(24).recip() };
        value + self.general() * scale
    }

    /// From 1 to two to the `most`.
    fn power_of_two(&mut self, most: u32) -> f64 {
        f64::from(1 << self.below(most + 1))
    }

    pub(super) fn vector<const N: usize>(&mut self) -> [f64; N] {
        from_fn(|_| self.number())
    }

    /// A point that a matrix near the identity keeps in view.
    pub(super) fn point(&mut self) -> [f64; 4] {
        let w = self.pick(&[1.0, 1.0, 1.0, 2.0, 0.5]);
        let reach = self.pick(&[0.3, 0.6, 0.6, 1.5]);
        from_fn(|at| if at == 3 { w } else { w * self.between(-reach, reach) })
    }

    /// The arguments of a matrix command.
    pub(super) fn operands(&mut self, op: MatrixOp) -> Operands {
        match op {
            MatrixOp::Identity | MatrixOp::Push | MatrixOp::Pop => Operands::new(),
            MatrixOp::Rotate => [self.angle()].into_iter().chain(self.axis()).collect(),
            MatrixOp::Translate => self.triple(0.0)[..].into(),
            MatrixOp::Scale => self.triple(1.0)[..].into(),
            MatrixOp::Frustum | MatrixOp::Ortho => self.planes(op == MatrixOp::Frustum)[..].into(),
            _ => self.matrix().into(),
        }
    }

    /// Arguments that move points only a little, so that they stay in view.
    pub(super) fn gentle_operands(&mut self, op: MatrixOp) -> Vec<f64> {
        let centres: &[f64] = match op {
            MatrixOp::Translate => &[0.0; 3],
            MatrixOp::Scale => &[1.0; 3],
            MatrixOp::Ortho => &[-1.0, 1.0, -1.0, 1.0, -1.0, 1.0],
            MatrixOp::Frustum => &[-0.5, 0.5, -0.5, 0.5, 0.25, 3.0],
            MatrixOp::Identity | MatrixOp::Push | MatrixOp::Pop | MatrixOp::Rotate => {
                return self.operands(op).to_vec();
            }
            _ if self.one_in(6) => return self.swap_of_axes().into(),
            _ => &IDENTITY,
        };
        let mut values: Vec<_> = centres.iter().map(|it| it + self.between(-0.2, 0.2)).collect();
        if values.len() == 16 && !self.one_in(3) {
            make_affine(&mut values);
        }
        values
    }

    /// The axes in any order, each perhaps mirrored. Most have a zero where an inverse looks first.
    fn swap_of_axes(&mut self) -> [f64; 16] {
        let (first, step) = (self.index(3), self.pick(&[1, 2]));
        let mut matrix = [0.0; 16];
        (0..3).for_each(|column| matrix[4 * column + (first + step * column) % 3] = self.sign());
        matrix[15] = 1.0;
        matrix
    }

    /// A matrix that leaves `point` where it is, by way of two large terms that cancel.
    pub(super) fn cancelling(&mut self, point: [f64; 4]) -> [f64; 16] {
        let (row, column) = (self.index(2), self.index(3));
        let gain = self.between(100.0, 200.0);
        let mut matrix = IDENTITY;
        matrix[4 * column + row] += gain;
        matrix[12 + row] -= gain * point[column] / point[3];
        matrix
    }

    /// Makes one of the values extreme.
    pub(super) fn make_one_extreme(&mut self, values: &mut [f64]) {
        let extreme = self.pick(&EXTREMES);
        let negated = self.one_in(2) && !extreme.is_nan();
        if let Some(value) = values.get_mut(self.index(values.len())) {
            *value = if negated { -extreme } else { extreme };
        }
    }

    fn triple(&mut self, neutral: f64) -> [f64; 3] {
        let mut values = match self.below(8) {
            0 | 1 => [neutral; 3],
            2 => [self.number(); 3],
            3 | 4 => return self.vector(),
            _ => return from_fn(|_| self.general()),
        };
        if !self.one_in(3) {
            let at = self.index(3);
            values[at] = self.disturbed(values[at]);
        }
        values
    }

    fn angle(&mut self) -> f64 {
        let round = self.pick(&[90.0, 90.0, 45.0, 30.0]) * (f64::from(self.below(17)) - 8.0);
        match self.below(8) {
            0..3 => round,
            3 => self.disturbed(round),
            4 if self.one_in(8) => self.sign() * self.power_of_two(20),
            4 => self.between(-1000.0, 1000.0),
            _ => self.between(-180.0, 180.0),
        }
    }

    fn axis(&mut self) -> [f64; 3] {
        let mut axis = [0.0; 3];
        match self.below(8) {
            0..3 => axis[self.index(3)] = self.sign(),
            3..6 => axis = from_fn(|_| self.pick(&[0.0, 1.0, -1.0])),
            _ => axis = from_fn(|_| self.general()),
        }
        if self.one_in(6) || axis == [0.0; 3] && !self.one_in(4) {
            let at = self.index(3);
            axis[at] = self.disturbed(axis[at]);
        }
        let length = match self.below(8) {
            0 => self.pick(&[1e-5, 1e-3, 0.99, 1.01, 1e3]),
            1..4 => self.general().abs(),
            _ => 1.0,
        };
        axis.map(|part| part * length + 0.0)
    }

    fn planes(&mut self, perspective: bool) -> [f64; 6] {
        let mut planes = [0.0; 6];
        let (centred, whole) = (self.one_in(4), self.one_in(3));
        for (axis, pair) in planes.chunks_mut(2).enumerate() {
            let width = self.between(1.0, 5.0) * self.pick(&[1.0, 1.0, 1.0, 1.0, 100.0]);
            let low = match axis {
                2 if perspective => self.between(0.1, 3.0),
                _ if centred => -width / 2.0,
                _ => self.between(-3.0, 2.0),
            };
            let ends = [low, low + width];
            pair.copy_from_slice(&if whole { ends.map(|end| end.ceil() + 0.0) } else { ends });
            if self.one_in(8) {
                pair.reverse();
            }
        }
        let at = self.index(6);
        match self.below(48) {
            0..4 => planes[at] = planes[at ^ 1],
            4 => planes[at] = self.disturbed(planes[at ^ 1]),
            5..8 => planes[4 + at % 2] = 0.0,
            8..11 => planes[4 + at % 2] *= -1.0,
            11 => planes[4..].iter_mut().for_each(|plane| *plane *= -1.0),
            // Narrow, and far from the origin.
            12 | 13 => {
                let offset = self.power_of_two(14);
                planes[at & !1..][..2].iter_mut().for_each(|plane| *plane += offset);
            }
            _ => {}
        }
        planes
    }

    fn matrix(&mut self) -> [f64; 16] {
        let mut matrix = IDENTITY;
        let mut fill = |random: &mut Random, places: &[usize]| {
            places.iter().for_each(|&at| matrix[at] = random.general());
        };
        match self.below(16) {
            0..3 => {}
            3 => fill(self, &[12, 13, 14]),
            4 => fill(self, &[0, 5, 10]),
            5 => fill(self, &[0, 1, 4, 5, 12, 13]),
            6 => {
                fill(self, &[0, 5, 8, 9, 10, 14]);
                (matrix[11], matrix[15]) = (-1.0, 0.0);
            }
            7 | 8 => {
                matrix = from_fn(|_| self.general());
                make_affine(&mut matrix);
            }
            9 | 10 => return from_fn(|_| f64::from(self.below(9)) - 4.0),
            11 => return self.vector(),
            12 if self.one_in(2) => matrix = self.swap_of_axes(),
            _ => return from_fn(|_| self.general()),
        }
        if !self.one_in(4) {
            let at = self.index(16);
            matrix[at] = self.disturbed(matrix[at]);
        }
        matrix
    }
}

fn make_affine(matrix: &mut [f64]) {
    for at in [3, 7, 11, 15] {
        matrix[at] = IDENTITY[at];
    }
}
