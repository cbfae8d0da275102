//! Records what a target did where the specification is open. Nothing here fails a case.

use orthodox_cases::{Call, Command, MatrixOp, Rule, Standing, enums};
use orthodox_oracle::{Change, Fit};
use orthodox_reports::{Pass, Status};

use super::difference::Difference;
use super::top::Reading;
use super::walk::{Stop, Walk};
use super::{Judgement, cause};
use crate::plan::Plan;

pub(super) const NOT_FINITE: &str = "gave NaN or infinity";
pub(super) const AS_COMPUTED: &str = "gave what the formulas give";
pub(super) const OTHERWISE: &str = "gave other finite values";
pub(super) const CUT_SHORT: &str = "left values unwritten";
const UNCHANGED: &str = "left the matrix unchanged";

/// Up to this many degrees, radians in a float are still right to a few parts in a thousand.
const LARGEST_USABLE_ANGLE: f64 = (1 << 20) as f64;
/// The share of a row by which a rotation is plainly another one.
const GROSS_ERROR: f64 = 1.0 / 16.0;

fn has_usable_angle(rotate: &Call) -> bool {
    let is_named = matches!(rotate.command(), Command::NamedMatrix(_));
    rotate.reals::<1>(is_named.into())[0].abs() <= LARGEST_USABLE_ANGLE
}

/// What a target did at one open point.
#[derive(Clone, Debug)]
pub(crate) struct OpenPoint {
    rule: Rule,
    call: Call,
    behaviour: String,
}

impl From<OpenPoint> for orthodox_reports::OpenPoint {
    fn from(OpenPoint { rule, call, behaviour }: OpenPoint) -> Self {
        orthodox_reports::OpenPoint { rule: rule.id().into(), call: call.to_string(), behaviour }
    }
}

fn error_behaviour(codes: &[u32]) -> String {
    codes.first().map_or("raised no error".into(), |&code| format!("raised {}", enums::text(code)))
}

impl Judgement {
    fn note(&mut self, rule: Rule, call: &Call, behaviour: &str) {
        if !self.open.iter().any(|point| point.rule == rule && point.behaviour == behaviour) {
            self.open.push(OpenPoint { rule, call: call.clone(), behaviour: behaviour.into() });
        }
    }

    /// If a case about an open point passes with nothing noted, notes that the target behaved as usual.
    pub(super) fn note_usual_behaviour(&mut self, plan: &Plan) {
        let Some(last) = plan.script.lines.last().filter(|_| self.status() == Status::Pass) else {
            return;
        };
        for &rule in plan.rules.iter().filter(|rule| rule.standing() == Standing::Open) {
            if self.open.iter().all(|point| point.rule != rule) {
                self.note(rule, &last.call, "kept within the usual allowance");
            }
        }
    }
}

impl Walk<'_, '_> {
    pub(super) fn note(&mut self, rule: Rule, call: &Call, behaviour: &str) {
        if self.pass == Pass::Stepwise {
            self.judgement.note(rule, call, behaviour);
        }
    }

    pub(super) fn note_optional_errors(&mut self, codes: &[u32]) {
        // When an error is required anyway, the code read says nothing about the optional ones.
        for (rule, line) in self.flags.take_optional() {
            if self.flags.due().is_none() {
                self.note(rule, self.line(line), &error_behaviour(codes));
            }
        }
    }

    /// Ends the walk at a call that leaves the whole state undefined.
    pub(super) fn undefined(&mut self, rule: Rule, line: usize, codes: &[u32]) -> Stop {
        self.note(rule, self.line(line), &error_behaviour(codes));
        let closes =
            |call: &Call| matches!(call.command(), Command::EndPrimitive | Command::CloseList);
        if !self.plan.script.lines[line + 1..].iter().all(|line| closes(&line.call)) {
            let why = "the state is undefined after this call, so the later ones cannot be judged";
            self.report(Difference { rule, line: Some(line), ..Difference::inconclusive(why) });
        }
        Stop::StateUnknown
    }

    /// Notes what became of a matrix that is unspecified, and warns where programs would suffer.
    pub(super) fn open_top(&mut self, reading: &Reading, change: &Change) -> Option<Difference> {
        let rule = change.opened?;
        let exact = reading.top.bounds.map(|bound| bound.value);
        let behaviour = if !reading.values.iter().all(|value| value.is_finite()) {
            NOT_FINITE
        } else if cause::resembles(&reading.values, &exact, &reading.top.terms) {
            AS_COMPUTED
        } else if reading.before == Some(reading.values) {
            UNCHANGED
        } else {
            OTHERWISE
        };
        self.note(rule, &change.call, behaviour);

        let rotation =
            change.commands == 1 && change.call.command().matrix_op() == Some(MatrixOp::Rotate);
        let harmful = match (rule, behaviour) {
            (Rule::RotateZeroAxis | Rule::RotateAccuracy, NOT_FINITE) => true,
            (Rule::RotateAccuracy, UNCHANGED) => rotation,
            (Rule::RotateAccuracy, OTHERWISE) => {
                rotation && has_usable_angle(&change.call) && !reading.is_within(GROSS_ERROR)
            }
            _ => false,
        };
        let difference = reading.difference(rule, Fit::Tolerated);
        let message = format!(
            "it {behaviour}, which harms programs, though the specification does not settle it"
        );
        harmful.then_some(Difference { message, numbers: None, ..difference })
    }

    /// `fp.inputs` leaves open whether denormals survive.
    pub(super) fn note_denormals(&mut self, reading: &Reading, change: &Change) {
        let denormal = |at: &usize| (reading.top.bounds[*at].value as f32).is_subnormal();
        if let Some(at) = (0..16).find(denormal) {
            let behaviour = if reading.values[at] == 0.0 {
                "flushed a denormal to 0"
            } else {
                "kept a denormal"
            };
            self.note(Rule::FpInputs, &change.call, behaviour);
        }
    }
}
