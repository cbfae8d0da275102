//! Turns a wrong answer to one of the case's own queries into a finding.

use std::ops::RangeInclusive;

use orthodox_cases::{Call, Command, FIXED_ONE, Rule, Scalar};
use orthodox_oracle::{Answer, Bound, Fit};
use orthodox_reports::{Cause, Symptom};

use super::checkpoint::matrix;
use super::compare::{self, AnswerCheck, compare};
use super::difference::{Difference, worst_fit};
use super::walk::Walk;
use super::{cause, open};
use crate::plan::transposed;
use crate::plan::{Item, matrix_scalar};
use crate::replay::Observation;

/// Says how a query failed to write `length` cells.
pub(crate) fn extent_message(observation: &Observation, length: &RangeInclusive<usize>) -> String {
    if observation.underrun {
        return "wrote before the start of its array".into();
    }
    let count = |values: usize| match values {
        0 => "nothing".into(),
        1 => "1 value".into(),
        _ => format!("{values} values"),
    };
    let written = observation.cells.len();
    let wanted = written.clamp(*length.start(), *length.end());
    format!("wrote {}, and should write {}", count(written), count(wanted))
}

fn is_conversion(rule: Rule) -> bool {
    matches!(rule, Rule::GetInteger | Rule::GetFixed | Rule::GetBoolean | Rule::GetFloat)
}

/// The rules whose faults would spoil a picture under `rule` too.
fn rests_on(rule: Rule) -> &'static [Rule] {
    use Rule::*;
    match rule {
        ApplyPrimitive | ApplyPointSize => &[ObservePixels, ApplyVertex],
        ApplyFog | ApplyNormal | ApplyTexture | ApplyClipPlane | ShaderPosition => {
            &[ObservePixels, ApplyVertex, ApplyPrimitive]
        }
        ShaderMatrices | ShaderNormal | ProgramBindings => {
            &[ObservePixels, ApplyVertex, ApplyTexture]
        }
        ApplyReflection => &[ObservePixels, ApplyVertex, ApplyTexture, ApplyNormal, ApplyRescale],
        ApplySpot => &[ObservePixels, ApplyVertex, ApplyNormal, ApplyLight],
        PixelsPlace => &[ObservePixels, ApplyVertex, ObserveRaster, PixelsNoMatrices],
        _ => &[ObservePixels],
    }
}

impl Walk<'_, '_> {
    pub(super) fn check_answer(&mut self, call: &Call, answer: &Answer, observation: &Observation) {
        if let Some(failed) = compare(answer, observation) {
            let mut difference = self.answer_difference(call, answer, observation, failed);
            difference.related.extend(&answer.related);
            let was_recorded = observation.cells.is_empty() && self.oracle.machine().in_list();
            if was_recorded && difference.symptom == Symptom::Extent {
                difference.rule = Rule::ListImmediate;
            }
            self.report(difference);
        } else if !compare::has_lawfully_failed(answer, observation) {
            self.note_open_answer(call, answer, observation);
            if answer.is_inconclusive() {
                self.report(Difference::inconclusive(
                    "the allowance for this query is too wide to reject anything",
                ));
            }
        }
    }

    fn note_open_answer(&mut self, call: &Call, answer: &Answer, observation: &Observation) {
        let Some((rule, (scalar, bounds))) = answer.open.zip(compare::bounded_cells(answer)) else {
            return;
        };
        let observed = compare::values(scalar, bounds, &observation.cells);
        let near = |(bound, value): (&Bound, &f64)| {
            (value - bound.value).abs() <= 1e-3 * bound.value.abs().max(1.0)
        };
        let behaviour = match observed.iter().all(|value| value.is_finite()) {
            _ if observed.len() < bounds.len() => open::CUT_SHORT,
            false => open::NOT_FINITE,
            true if bounds.iter().zip(&observed).all(near) => open::AS_COMPUTED,
            true => open::OTHERWISE,
        };
        self.note(rule, call, behaviour);
    }

    pub(super) fn answer_difference(
        &self,
        call: &Call,
        answer: &Answer,
        observation: &Observation,
        (check, fit): (AnswerCheck, Fit),
    ) -> Difference {
        let (rule, cells) = (answer.rule, &observation.cells);
        match check {
            AnswerCheck::Returns(expected) => {
                let [observed, expected] = [observation.result, expected].map(u32::cast_signed);
                let message = format!("it returned {observed}, not {expected}");
                Difference::new(rule, Symptom::Answer, message)
            }
            AnswerCheck::Extent(length) => {
                let rule = if is_conversion(rule) { Rule::GetMatrix } else { rule };
                let message = format!("it {}", extent_message(observation, &length));
                Difference::new(rule, Symptom::Extent, message)
            }
            AnswerCheck::Values(scalar, bounds) => {
                let observed = compare::values(scalar, &bounds, cells);
                self.wrong_values(call, answer, fit, &bounds, &observed)
            }
            AnswerCheck::Mantissas(_) if compare::overruns_mantissas(cells) => {
                Difference::new(rule, Symptom::Extent, "it wrote past the 16 mantissas".into())
            }
            AnswerCheck::Mantissas(bounds) => {
                let (subject, observed) = ("answer".into(), compare::mantissa_values(cells));
                let wrong = Difference::numeric(
                    rule,
                    Symptom::Answer,
                    subject,
                    Fit::Wrong,
                    &bounds,
                    &observed,
                );
                match fit {
                    Fit::Wrong => wrong,
                    _ => Difference { cause: Some(Cause::Transposed), ..wrong.warning() },
                }
            }
            AnswerCheck::Pixels(blemish) => Difference {
                related: rests_on(blemish.rule).into(),
                ..Difference::new(blemish.rule, Symptom::Answer, blemish.message)
            },
        }
    }

    fn wrong_values(
        &self,
        call: &Call,
        answer: &Answer,
        fit: Fit,
        bounds: &[Bound],
        observed: &[f64],
    ) -> Difference {
        let rule = if fit == Fit::Wrong { answer.rule } else { self.tolerating_rule(false) };
        let mut difference =
            Difference::numeric(rule, Symptom::Answer, "answer".into(), fit, bounds, observed);
        difference.cause =
            <[f64; 16]>::try_from(observed).ok().and_then(|m| self.misreading(call, bounds, &m));

        let clamps = |bound: &Bound| bound.value.abs() >= f64::from(i32::MAX);
        let converts = is_conversion(rule);
        let is_whole = matches!(call.entry().output(), Some(Scalar::Int | Scalar::Fixed));
        let may_clamp = converts || is_whole && fit == Fit::Wrong && call.command() == Command::Get;
        let mut wrong =
            bounds.iter().zip(observed).filter(|(bound, value)| bound.fit(**value) == Fit::Wrong);
        match answer.related.first() {
            // The type is right, and the wrong thing was converted.
            Some(&reading) if converts && difference.cause.is_some() => {
                Difference { rule: reading, ..difference }
            }
            _ if may_clamp && wrong.all(|(bound, _)| clamps(bound)) => {
                difference.under(Rule::GetClamp)
            }
            _ => difference,
        }
    }

    /// The usual mistake that explains a wrong matrix from a query.
    fn misreading(&self, call: &Call, bounds: &[Bound], observed: &[f64; 16]) -> Option<Cause> {
        let flipped = transposed(observed);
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
            [*m, transposed(m)].iter().any(|m| cause::resembles(m, top, &[0.0; 16]))
        };
        tops.any(|top| is(&top, observed) && !is(&top, &exact)).then_some(Cause::OtherStack)
    }
}
