//! Judges what one of the case's own queries gave back.

use std::ops::RangeInclusive;

use orthodox_cases::{Call, FIXED_ONE, FRAME_SIDE, Rule, Scalar};
use orthodox_oracle::{Answer, Bound, Fit, Picture, Written};
use orthodox_reports::{Cause, Symptom};

use super::checkpoint::matrix;
use super::difference::{Difference, worst_fit};
use super::walk::Walk;
use super::{cause, open};
use crate::plan::probe::{Item, matrix_scalar};
use crate::replay::{Observation, SECOND_ARRAY, guard_bits};

/// `OES_query_matrix` sets no precision, so only a relative error above this counts as wrong.
const ROUGHLY: f64 = 1.0 / 256.0;

/// What is wrong with the amount that a query wrote, if it is not within `length`.
pub(crate) fn extent_problem(
    observation: &Observation,
    length: RangeInclusive<usize>,
) -> Option<String> {
    let count = |values: usize| match values {
        0 => "nothing".into(),
        1 => "1 value".into(),
        _ => format!("{values} values"),
    };
    let written = observation.cells.len();
    let wanted = written.clamp(*length.start(), *length.end());
    if observation.underrun {
        Some("wrote before the start of its array".into())
    } else {
        (written != wanted)
            .then(|| format!("wrote {}, and should write {}", count(written), count(wanted)))
    }
}

fn is_conversion(rule: Rule) -> bool {
    matches!(rule, Rule::GetInteger | Rule::GetFixed | Rule::GetBoolean | Rule::GetFloat)
}

fn values(scalar: Scalar, cells: &[u64]) -> Vec<f64> {
    cells.iter().map(|&bits| scalar.value_of(bits)).collect()
}

impl Walk<'_, '_> {
    pub(super) fn check_answer(&mut self, call: &Call, answer: &Answer, observation: &Observation) {
        if answer.may_fail && *observation == Observation::default() {
            return;
        }
        match self.answer_difference(call, answer, observation) {
            Some(mut difference) => {
                difference.related.extend(&answer.related);
                let was_recorded = observation.cells.is_empty() && self.oracle.machine().in_list();
                if was_recorded && difference.symptom == Symptom::Extent {
                    difference.rule = Rule::ListImmediate;
                }
                self.report(difference);
            }
            None if answer.is_inconclusive() => {
                self.report(Difference::inconclusive(
                    "the allowance for this query is too wide to reject anything",
                ));
            }
            None => {}
        }
    }

    fn answer_difference(
        &mut self,
        call: &Call,
        answer: &Answer,
        observation: &Observation,
    ) -> Option<Difference> {
        if let Some(expected) = answer.result.filter(|&result| result != observation.result) {
            let [observed, expected] = [observation.result, expected].map(u32::cast_signed);
            let message = format!("it returned {observed}, not {expected}");
            return Some(Difference::new(answer.rule, Symptom::Answer, message));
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
        if let Some(problem) = extent_problem(observation, length) {
            let rule = if is_conversion(answer.rule) { Rule::GetMatrix } else { answer.rule };
            return Some(Difference::new(rule, Symptom::Extent, format!("it {problem}")));
        }
        let cells = &observation.cells;
        match &answer.output {
            Written::Cells(scalar, bounds) => {
                self.cells(call, answer, bounds, &values(*scalar, cells))
            }
            Written::Feedback(bounds, _) => {
                self.cells(call, answer, bounds, &values(Scalar::Float, &cells[..bounds.len()]))
            }
            Written::MantissaExponent(bounds) => mantissa_exponent(answer.rule, bounds, cells),
            Written::Pixels(picture) => pixels(picture, cells),
            Written::Nothing | Written::Anything => None,
        }
    }

    fn cells(
        &mut self,
        call: &Call,
        answer: &Answer,
        bounds: &[Bound],
        observed: &[f64],
    ) -> Option<Difference> {
        let fit = worst_fit(bounds, observed);
        if fit == Fit::Allowed {
            let near = |(bound, value): (&Bound, &f64)| {
                (value - bound.value).abs() <= 1e-3 * bound.value.abs().max(1.0)
            };
            let behaviour = match observed.iter().all(|value| value.is_finite()) {
                false => open::NOT_FINITE,
                true if bounds.iter().zip(observed).all(near) => open::AS_COMPUTED,
                true => open::OTHERWISE,
            };
            self.note(answer.open?, call, behaviour);
            return None;
        }
        let rule = if fit == Fit::Wrong { answer.rule } else { self.tolerating_rule(false) };
        let mut difference =
            Difference::numeric(rule, Symptom::Answer, "answer".into(), fit, bounds, observed);
        difference.cause =
            <[f64; 16]>::try_from(observed).ok().and_then(|m| self.misreading(call, bounds, &m));

        let clamps = |bound: &Bound| bound.value.abs() >= f64::from(i32::MAX);
        let converts = is_conversion(rule);
        let mut wrong =
            bounds.iter().zip(observed).filter(|(bound, value)| bound.fit(**value) == Fit::Wrong);
        Some(match answer.related.first() {
            // The type is right, and the wrong thing was converted.
            Some(&reading) if converts && difference.cause.is_some() => {
                Difference { rule: reading, ..difference }
            }
            _ if converts && wrong.all(|(bound, _)| clamps(bound)) => {
                difference.under(Rule::GetClamp)
            }
            _ => difference,
        })
    }

    /// The usual mistake that explains a wrong matrix from a query.
    fn misreading(&self, call: &Call, bounds: &[Bound], observed: &[f64; 16]) -> Option<Cause> {
        let flipped = cause::transposed(observed);
        let probe = &self.plan.profile.probe;
        let tops =
            (0..probe.calls.len()).filter(|&at| matches!(probe.items[at], Some(Item::Top(_))));
        let mut tops =
            tops.filter_map(|at| matrix(self.seen.snapshot[at], matrix_scalar(&probe.calls[at])));
        if worst_fit(bounds, &flipped) == Fit::Allowed {
            return Some(Cause::Transposed);
        }
        let one = if call.entry().output() == Some(Scalar::Fixed) { FIXED_ONE } else { 1.0 };
        let exact = std::array::from_fn(|at| bounds[at].value / one);
        let observed = &observed.map(|value| value / one);
        let is = |top: &[f64; 16], m: &[f64; 16]| {
            [*m, cause::transposed(m)].iter().any(|m| cause::resembles(m, top, &[0.0; 16]))
        };
        tops.any(|top| is(&top, observed) && !is(&top, &exact)).then_some(Cause::OtherStack)
    }
}

/// How far an element from `glQueryMatrixxOES` may be off, beyond its mantissa's last bits.
pub(crate) fn mantissa_slack(bound: &Bound) -> f64 {
    bound.allowance() + ROUGHLY * bound.value.abs()
}

fn mantissa_exponent(rule: Rule, bounds: &[Bound], cells: &[u64]) -> Option<Difference> {
    if cells[16..SECOND_ARRAY].iter().any(|&bits| bits != guard_bits(Scalar::Fixed)) {
        return Some(Difference::new(
            rule,
            Symptom::Extent,
            "it wrote past the 16 mantissas".into(),
        ));
    }
    let int = |at: usize| Scalar::Int.value_of(cells[at]);
    let units: [f64; 16] = std::array::from_fn(|at| (int(SECOND_ARRAY + at) - 16.0).exp2());
    let observed: [f64; 16] =
        std::array::from_fn(|at| if int(at) == 0.0 { 0.0 } else { int(at) * units[at] });
    let near = |bound: &Bound, at: usize| {
        let slack = mantissa_slack(bound) + 2.0 * units[at];
        bound.fit(observed[at]) != Fit::Wrong || (observed[at] - bound.value).abs() <= slack
    };
    if (0..16).all(|at| near(&bounds[at], at)) {
        return None;
    }
    let difference =
        Difference::numeric(rule, Symptom::Answer, "answer".into(), Fit::Wrong, bounds, &observed);
    // The extension does not state the order of the elements.
    Some(match (0..16).all(|at| near(&bounds[4 * (at % 4) + at / 4], at)) {
        true => Difference { cause: Some(Cause::Transposed), ..difference.warning() },
        false => difference,
    })
}

/// Each pixel's green, from 0 to 1.
pub(crate) fn greens(cells: &[u64]) -> Vec<f64> {
    cells.iter().map(|pixel| f64::from((pixel >> 16) as u8) / 255.0).collect()
}

fn pixels(picture: &Picture, cells: &[u64]) -> Option<Difference> {
    let blemish = picture.blemish(&greens(cells))?;
    Some(Difference {
        related: vec![Rule::ObservePixels],
        ..Difference::new(blemish.rule, Symptom::Answer, blemish.message)
    })
}
