//! Judges the matrix that a probe read from the top of a stack.

use orthodox_cases::{Command, Feature, MatrixOp, Rule, Scalar, Stack};
use orthodox_oracle::{Change, Fit, Top};
use orthodox_reports::{Accuracy, Cause, Pass, Symptom};

use super::cause;
use super::difference::{Difference, worst_fit};
use super::repeat::{MatrixResult, Place, Unrepeated};
use super::walk::Walk;
use crate::plan::Item;

/// How near a long chain must end to its exact value to pass, where its allowance rejects nothing.
const CHAIN_DRIFT: f64 = 0.01;

/// One top as the probe read it, and as the oracle has it.
pub(super) struct Reading {
    pub(super) stack: Stack,
    pub(super) scalar: Scalar,
    /// What the last probe read, if there was one.
    pub(super) before: Option<[f64; 16]>,
    pub(super) values: [f64; 16],
    pub(super) top: Top,
    /// [`Top::is_inconclusive`], which is often asked.
    pub(super) is_inconclusive: bool,
}

impl Reading {
    pub(super) fn fits(&self) -> bool {
        worst_fit(&self.top.bounds, &self.values) == Fit::Allowed
    }

    pub(super) fn was_ignored(&self) -> bool {
        self.before == Some(self.values) && !self.fits()
    }

    pub(super) fn difference(&self, rule: Rule, fit: Fit) -> Difference {
        let subject = format!("{} matrix", self.stack);
        let difference = Difference::numeric(
            rule,
            Symptom::Matrix,
            subject,
            fit,
            &self.top.bounds,
            &self.values,
        );
        Difference { item: Some(Item::Top(self.stack)), ..difference }
    }

    /// Whether no element is further from its exact value than this share of the largest in its row.
    pub(super) fn is_within(&self, share: f64) -> bool {
        let exact = self.top.bounds.map(|bound| bound.value);
        (0..16).all(|at| {
            let row = exact.iter().skip(at % 4).step_by(4);
            (self.values[at] - exact[at]).abs()
                <= share * row.fold(0.0, |most, it| it.abs().max(most))
        })
    }

    /// The largest error, in single-precision ULPs of its element's terms.
    fn ulps(&self) -> f64 {
        let errors =
            (0..16).filter(|&at| self.top.terms[at] >= f64::from(f32::MIN_POSITIVE)).map(|at| {
                let binade = f64::from_bits(self.top.terms[at].to_bits() & f64::INFINITY.to_bits());
                (self.values[at] - self.top.bounds[at].value).abs()
                    / (binade * f64::from(f32::EPSILON))
            });
        errors.fold(0.0, f64::max)
    }
}

impl Walk<'_, '_> {
    /// The finding for a top that no command should have changed.
    pub(super) fn disturbed_top(&self, reading: &Reading) -> Difference {
        let rule = self.untouched_stack_rule(reading.stack).unwrap_or(Rule::ModeSelect);
        let message = match self.position {
            0 => format!("the {} matrix does not start as the identity", reading.stack),
            _ => format!("the {} matrix changed, and should not have", reading.stack),
        };
        Difference { message, line: self.named_line(), ..reading.difference(rule, Fit::Wrong) }
    }

    /// The finding, if any, for a top that commands have changed.
    pub(super) fn changed_top(&mut self, reading: &Reading) -> Option<Difference> {
        let (_, change) = self.oracle.changes().find(|(stack, _)| *stack == reading.stack)?;
        let change = &change.clone();
        let difference = match worst_fit(&reading.top.bounds, &reading.values) {
            Fit::Wrong if self.pass == Pass::Blind => Some(self.out_of_order(reading, change)),
            Fit::Wrong => Some(self.wrong_top(reading, change)),
            _ if reading.top.open.is_some() => self.open_top(reading, change),
            // Exact numbers might just allow it, and would then ask that it repeats.
            Fit::Allowed | Fit::Tolerated if self.judgement.is_screening => {
                self.unrepeated(reading, change)
            }
            Fit::Tolerated => {
                self.measure(reading, change);
                let turns =
                    change.involves(Rule::RotateMatrix) || change.involves(Rule::GluPerspective);
                let looks = change.involves(Rule::GluLookAt).then_some(Rule::GluLookAtScale);
                Some(
                    reading
                        .difference(looks.unwrap_or(self.tolerating_rule(turns)), Fit::Tolerated),
                )
            }
            // The stepwise pass has judged each call, and the specification does not bound a chain.
            Fit::Allowed
                if reading.is_inconclusive
                    && self.pass == Pass::Blind
                    && reading.is_within(CHAIN_DRIFT) =>
            {
                None
            }
            Fit::Allowed if reading.is_inconclusive => Some(Difference::inconclusive(format!(
                "the allowance for the {} matrix is too wide to reject anything",
                reading.stack
            ))),
            Fit::Allowed => {
                self.measure(reading, change);
                self.note_denormals(reading, change);
                self.unrepeated(reading, change)
            }
        };
        difference.map(|difference| Difference { line: self.named_line(), ..difference })
    }

    /// The open rule under which a number just beyond its allowance is only a warning.
    pub(super) fn tolerating_rule(&self, rotated: bool) -> Rule {
        match self.plan.profile.capabilities.offers(Feature::OesFixedPoint) {
            _ if rotated => Rule::RotateAccuracy,
            true => Rule::OesFixedPrecision,
            false => Rule::FpAccumulated,
        }
    }

    fn wrong_top(&self, reading: &Reading, change: &Change) -> Difference {
        let mut difference = Difference {
            related: change.related.clone(),
            is_unmoved_or_near: reading.was_ignored()
                || cause::is_near(&reading.values, reading.top.bounds.map(|bound| bound.value)),
            ..reading.difference(change.rule, Fit::Wrong)
        };
        // Of several commands, any may have been multiplied in on the wrong side.
        if change.commands > 1 && !change.involves(Rule::MultOrder) {
            difference.related.push(Rule::MultOrder);
        }
        let may_be_coarse = cause::may_be_coarse(reading) || cause::has_close_planes(&change.call);
        let coarse = may_be_coarse.then_some(Rule::FpAccuracy);
        if let Some(rule) = self.rule_of_earlier_finding(reading, change) {
            difference.related.extend([rule].into_iter().chain(coarse));
            return difference;
        }
        let cause = (change.commands == 1).then(|| cause::of_top(&change.call, reading)).flatten();
        difference.cause = cause;
        let op = change.call.command().matrix_op();
        let closer = match (cause, op) {
            _ if matches!(change.call.command(), Command::Glu(_)) => return difference,
            (Some(Cause::Transposed), Some(MatrixOp::Load | MatrixOp::Mult)) => Rule::LoadLayout,
            (Some(Cause::MultipliedOnTheLeft), _) => Rule::MultOrder,
            (Some(Cause::AxisNotNormalized), _) => Rule::RotateNormalize,
            (Some(Cause::TooFewBits), _) => Rule::FpAccuracy,
            // The replay overwrites each array with guard values after its call.
            _ if change.listed && cause::holds_guards(reading) => {
                return difference.under(Rule::ListCapture);
            }
            (Some(Cause::Ignored), _) if change.listed => {
                difference.related.push(Rule::ListCompile);
                return difference;
            }
            _ => {
                difference.related.extend(coarse);
                return difference;
            }
        };
        if closer != Rule::FpAccuracy && cause::has_one_wrong_element(reading) {
            difference.cause = None;
            difference.related.push(closer);
        } else if change.related.is_empty() {
            difference.rule = closer;
        } else {
            difference.related.push(closer);
        }
        difference
    }

    fn measure(&mut self, reading: &Reading, change: &Change) {
        let computes = !matches!(
            change.call.command().matrix_op(),
            Some(MatrixOp::Identity | MatrixOp::Push | MatrixOp::Pop)
        );
        if computes
            && change.commands == 1
            && self.pass == Pass::Stepwise
            && !reading.is_inconclusive
        {
            let ulps = reading.ulps();
            let accuracy = self.judgement.accuracy.entry(change.call.entry()).or_default();
            accuracy.absorb(Accuracy { calls: 1, worst: ulps, total: ulps });
        }
    }

    /// `inv.repeat` and `list.identical`
    fn unrepeated(&mut self, reading: &Reading, change: &Change) -> Option<Difference> {
        let machine = self.oracle.machine();
        let Reading { stack, values, .. } = *reading;
        let place = Place { stack, depth: machine.depth(stack), mode: machine.mode() };
        let result = MatrixResult { values, place, listed: change.listed, position: self.position };
        let unrepeated = self.seen.first_results.compare(reading.top.lineage, result)?;
        let Unrepeated::Unlawfully { first, element: at } = unrepeated else {
            let behaviour = "gave other bits in another mode or at another depth";
            self.note(Rule::InvSuggested, &change.call, behaviour);
            return None;
        };
        let rule =
            if first.listed == change.listed { Rule::InvRepeat } else { Rule::ListIdentical };
        let message = format!(
            "element {at} of the {} matrix is {}, but the same command on the same matrix gave {} before",
            reading.stack, reading.values[at], first.values[at]
        );
        Some(Difference {
            item: Some(Item::Top(reading.stack)),
            ..Difference::new(rule, Symptom::Matrix, message)
        })
    }
}
