//! The exact result of some calls, to any number of digits.

use orthodox_cases::limits::DIGIT_CALLS;
use orthodox_cases::{Call, Capabilities, Case, Rule, Stack};
use rug::Float;

use crate::numeric::Arithmetic;
use crate::oracle::Oracle;
use crate::reference::reference_targets;
use crate::refusal::Refusal;
use crate::script::{Obstacle, Script};

/// Bits beyond those of the digits asked for.
const GUARD_BITS: u32 = 128;
/// The most bits that are spent against cancellation between very large and very small terms.
const MOST_EXTRA_BITS: u32 = 4400;

/// The state after some calls, on the first reference target that has them all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluation {
    /// The modelview and projection stacks, and each other one that the calls changed.
    pub stacks: Vec<Evaluated>,
    /// The matrix mode.
    pub mode: u32,
    /// Each error code that must be raised, in order.
    pub errors: Vec<u32>,
    /// The open points that the calls reach.
    pub open: Vec<Rule>,
}

/// The state of one stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluated {
    /// Which stack.
    pub stack: Stack,
    /// Its depth.
    pub depth: u32,
    /// Its top in decimal, column by column. `NaN` where the formulas give no number.
    pub elements: Vec<String>,
}

/// Computes what `calls` leave, with each element rounded to `digits` significant digits.
pub fn evaluate(calls: &[Call], digits: usize) -> Result<Evaluation, Refusal> {
    let case = Case::of_calls(String::new(), calls.to_vec(), &[]);
    let mut attempts =
        reference_targets().iter().map(|target| Ok((Script::new(&case, target)?, target)));
    let first: Result<_, Obstacle> = attempts.next().expect("there are reference targets");
    let (script, target) = match first {
        Err(obstacle) => attempts.find_map(Result::ok).ok_or(obstacle.refusal)?,
        Ok(found) => found,
    };

    if script.cost.saturating_mul(digits) > DIGIT_CALLS {
        return Err(Refusal::Beyond(format!(
            "digits times calls is more than the limit of {DIGIT_CALLS}"
        )));
    }

    // Terms may cancel down to the last bit of the smallest argument.
    let spread =
        |value: &f64| if value.is_normal() { value.abs().log2().abs() as u32 + 53 } else { 1100 };
    let widest =
        |call: &Call| call.values().iter().filter(|&&value| value != 0.0).map(spread).max();
    let extra =
        calls.iter().filter_map(widest).fold(0, |sum, bits| (sum + 2 * bits).min(MOST_EXTRA_BITS));
    let precision = (digits as f64 * std::f64::consts::LOG2_10) as u32 + GUARD_BITS + extra;
    let (_, coarse) = run(&script, target, precision)?;
    let (mut evaluation, fine) = run(&script, target, 2 * precision)?;
    for ((stack, coarse), fine) in evaluation.stacks.iter_mut().zip(coarse).zip(fine) {
        stack.elements =
            coarse.iter().zip(&fine).map(|(coarse, fine)| decimal(coarse, fine, digits)).collect();
    }
    Ok(evaluation)
}

fn run(
    script: &Script,
    target: &Capabilities,
    precision: u32,
) -> Result<(Evaluation, Vec<Vec<Float>>), Refusal> {
    let mut oracle =
        Oracle::computing(target, &[], Arithmetic::of(target).with_precision(precision));
    let (mut errors, mut open) = (Vec::new(), Vec::new());
    for line in &script.lines {
        let expected = oracle.step(&line.call)?;
        errors
            .extend(expected.raised.iter().filter(|error| !error.optional).map(|error| error.code));
        open.extend(expected.undefined);
    }
    open.extend(oracle.changes().filter_map(|(_, change)| change.opened));
    open.sort();
    open.dedup();

    let mut touched = script.stacks.clone();
    touched.extend([Stack::Modelview, Stack::Projection]);
    let matrices = oracle.stacks().expect("the oracle computes");
    let tops = touched.iter().map(|&stack| matrices.matrix(stack).exact(precision)).collect();
    let machine = oracle.machine();
    let evaluated = |stack| Evaluated { stack, depth: machine.depth(stack), elements: Vec::new() };
    let stacks = touched.into_iter().map(evaluated).collect();
    Ok((Evaluation { stacks, mode: machine.mode(), errors, open }, tops))
}

/// The digits of a value that was computed twice, the second time with twice the bits.
fn decimal(coarse: &Float, fine: &Float, digits: usize) -> String {
    if !fine.is_finite() {
        return fine.to_f64().to_string();
    }
    // What is left of an exact zero is rounding error, which more bits change out of recognition.
    let change = Float::with_val(fine.prec(), fine - coarse).abs();
    if fine.is_zero() || change >= fine.clone().abs() / 2 {
        return "0".into();
    }
    let (negative, mantissa, exponent) = fine.to_sign_string_exp(10, Some(digits));
    let (mantissa, point) = (mantissa.trim_end_matches('0'), exponent.unwrap_or(0));
    let length = mantissa.len() as i32;
    let magnitude = match point {
        -5..=0 => format!("0.{}{mantissa}", "0".repeat(point.unsigned_abs() as usize)),
        1.. if point < length => {
            format!("{}.{}", &mantissa[..point as usize], &mantissa[point as usize..])
        }
        1..=21 => format!("{mantissa}{}", "0".repeat((point - length) as usize)),
        _ if length == 1 => format!("{mantissa}e{}", point - 1),
        _ => format!("{}.{}e{}", &mantissa[..1], &mantissa[1..], point - 1),
    };
    if negative { format!("-{magnitude}") } else { magnitude }
}
