//! The one comparison of what a query gave with what the oracle allows. A finding's message and a
//! reproducer's C are both made from the check that it gives.

use std::array::from_fn;
use std::ops::RangeInclusive;

use orthodox_cases::{FRAME_SIDE, Scalar};
use orthodox_oracle::{Answer, Blemish, Bound, Fit, Written};

use super::difference::worst_fit;
use crate::replay::{Observation, SECOND_ARRAY, guard_bits};

/// `OES_query_matrix` sets no precision, so only a relative error above this counts as wrong.
const ROUGHLY: f64 = 1.0 / 256.0;

/// What every lawful answer to one query satisfies.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AnswerCheck {
    Returns(u32),
    /// It writes this many cells, and none before the start of its array.
    Extent(RangeInclusive<usize>),
    /// Its first cells, read as the scalar, are within these bounds.
    Values(Scalar, Vec<Bound>),
    /// `glQueryMatrixxOES` gives about these numbers, and writes nothing between its two arrays.
    Mantissas(Vec<Bound>),
    /// One of some pixels has one of some greens.
    Pixels(Blemish),
}

/// The first check that an observation does not pass, with whether an open rule tolerates that.
pub(super) fn compare(answer: &Answer, observation: &Observation) -> Option<(AnswerCheck, Fit)> {
    if has_lawfully_failed(answer, observation) {
        return None;
    }
    if let Some(result) = answer.result.filter(|&result| result != observation.result) {
        return Some((AnswerCheck::Returns(result), Fit::Wrong));
    }
    let exactly = |length| length..=length;
    let length = match &answer.output {
        Written::Anything => return None,
        Written::Nothing => exactly(0),
        Written::Cells(_, bounds) => exactly(bounds.len()),
        Written::Feedback(bounds, size) => bounds.len()..=*size,
        Written::MantissaExponent(_) => exactly(SECOND_ARRAY + 16),
        Written::Pixels(_) => exactly(FRAME_SIDE * FRAME_SIDE),
    };
    if answer.open.is_some() && is_cut_short(observation, *length.start()) {
        return None;
    }
    if !has_extent(observation, &length) {
        return Some((AnswerCheck::Extent(length), Fit::Wrong));
    }
    let cells = &observation.cells;
    match &answer.output {
        Written::Cells(..) | Written::Feedback(..) => {
            let (scalar, bounds) = bounded_cells(answer)?;
            let fit = worst_fit(bounds, &values(scalar, bounds, cells));
            (fit != Fit::Allowed).then(|| (AnswerCheck::Values(scalar, bounds.to_vec()), fit))
        }
        Written::MantissaExponent(bounds) => {
            let fit = mantissa_fit(bounds, cells);
            (fit != Fit::Allowed).then(|| (AnswerCheck::Mantissas(bounds.clone()), fit))
        }
        Written::Pixels(picture) => {
            let green = |pixel: &u64| f64::from((pixel >> 16) as u8) / 255.0;
            let blemish = picture.blemish(&cells.iter().map(green).collect::<Vec<_>>())?;
            Some((AnswerCheck::Pixels(blemish), Fit::Wrong))
        }
        Written::Nothing | Written::Anything => None,
    }
}

/// Whether a query that may fail did so, and wrote nothing.
pub(super) fn has_lawfully_failed(answer: &Answer, observation: &Observation) -> bool {
    answer.may_fail && *observation == Observation::default()
}

pub(super) fn has_extent(observation: &Observation, length: &RangeInclusive<usize>) -> bool {
    !observation.underrun && length.contains(&observation.cells.len())
}

/// Whether it wrote fewer cells, and nothing else. A query may do that with values that are
/// unspecified: some stop at the first NaN.
pub(super) fn is_cut_short(observation: &Observation, length: usize) -> bool {
    !observation.underrun && observation.cells.len() < length
}

/// The type and the bounds of an answer that is a plain row of numbers.
pub(super) fn bounded_cells(answer: &Answer) -> Option<(Scalar, &[Bound])> {
    match &answer.output {
        Written::Cells(scalar, bounds) => Some((*scalar, bounds)),
        Written::Feedback(bounds, _) => Some((Scalar::Float, bounds)),
        _ => None,
    }
}

/// The numbers in the cells that have bounds.
pub(super) fn values(scalar: Scalar, bounds: &[Bound], cells: &[u64]) -> Vec<f64> {
    cells.iter().take(bounds.len()).map(|&bits| scalar.value_of(bits)).collect()
}

/// How far an element from `glQueryMatrixxOES` may be off, beyond its mantissa's last bits.
pub(crate) fn mantissa_slack(bound: &Bound) -> f64 {
    bound.allowance() + ROUGHLY * bound.value.abs()
}

pub(super) fn overruns_mantissas(cells: &[u64]) -> bool {
    cells[16..SECOND_ARRAY].iter().any(|&bits| bits != guard_bits(Scalar::Fixed))
}

/// The value of the last bit of the mantissa at `at`.
fn mantissa_unit(cells: &[u64], at: usize) -> f64 {
    (Scalar::Int.value_of(cells[SECOND_ARRAY + at]) - 16.0).exp2()
}

/// The matrix that the mantissas and exponents stand for.
pub(super) fn mantissa_values(cells: &[u64]) -> [f64; 16] {
    from_fn(|at| match Scalar::Int.value_of(cells[at]) {
        0.0 => 0.0,
        mantissa => mantissa * mantissa_unit(cells, at),
    })
}

/// The extension does not state the order of the elements, so the transpose is tolerated.
fn mantissa_fit(bounds: &[Bound], cells: &[u64]) -> Fit {
    let observed = mantissa_values(cells);
    let near = |bound: &Bound, at: usize| {
        let slack = mantissa_slack(bound) + 2.0 * mantissa_unit(cells, at);
        bound.fit(observed[at]) != Fit::Wrong || (observed[at] - bound.value).abs() <= slack
    };
    if overruns_mantissas(cells) {
        Fit::Wrong
    } else if (0..16).all(|at| near(&bounds[at], at)) {
        Fit::Allowed
    } else if (0..16).all(|at| near(&bounds[4 * (at % 4) + at / 4], at)) {
        Fit::Tolerated
    } else {
        Fit::Wrong
    }
}
