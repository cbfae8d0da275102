//! Finds the mistakes in a case that only the oracle can see.

use orthodox_cases::limits::{CALLS, RUN_CALLS};
use orthodox_cases::{Capabilities, Case, CaseError, Command, Pin, Pinned, Stack, enums};

use crate::{ErrorFlags, Line, Obstacle, Oracle, Refusal, Script, reference_targets};

/// A pin may differ from the exact value by this share of itself, or of a hundredth of the largest
/// element, which covers a source that computed in single precision or did not round arguments.
const PIN_ACCURACY: f64 = 1e-5;

/// The mistakes in `cases`: calls that the oracle cannot judge, and pins that it disagrees with on
/// every reference target. A mistake in a case with parameters is given once.
pub fn check(cases: &[Case]) -> Vec<CaseError> {
    let mut errors: Vec<CaseError> = Vec::new();
    let mut calls = 0;
    for case in cases {
        let same_step = |known: &CaseError, new: &CaseError| {
            (&known.place.file, known.place.line, new.place.step)
                == (&new.place.file, new.place.line, known.place.step)
        };
        if let Err(error) = check_case(case, &mut calls)
            && !errors.last().is_some_and(|known| same_step(known, &error))
        {
            errors.push(error);
        }
        if calls > RUN_CALLS {
            errors.push(
                case.place().error(format!(
                    "the cases make more calls in all than the limit of {RUN_CALLS}"
                )),
            );
            break;
        }
    }
    errors
}

/// Adds the work that it does to `calls`.
fn check_case(case: &Case, calls: &mut usize) -> Result<(), CaseError> {
    let mut first = None;
    let mut tried = Vec::new();
    for target in reference_targets() {
        let script = Script::new(case, target);
        *calls += match &script {
            Ok(script) => script.cost,
            Err(Obstacle { refusal: Refusal::Beyond(_), .. }) => CALLS / 10,
            Err(_) => 0,
        };
        match script {
            // The same commands with the same errors would only give the same numbers.
            Ok(script) if tried.contains(&(script.cost, script.errors.clone())) => {}
            Ok(script) => match check_pins(case, &script, target)
                .and_then(|()| check_reads(case, &script, target))
            {
                Ok(()) => return Ok(()),
                Err(error) => {
                    first = first.or(Some(error));
                    tried.push((script.cost, script.errors));
                }
            },
            // No other target would change that, and trying them all could take long.
            Err(Obstacle { step, refusal: Refusal::Beyond(cause) }) => {
                let place = step.map_or_else(|| case.place().clone(), |step| case.place_of(step));
                return Err(first.unwrap_or_else(|| place.error(cause)));
            }
            Err(_) => {}
        }
    }
    // A case may need a target that no reference is like. Then only its pins are a mistake.
    match first {
        Some(error) => Err(error),
        None if case.has_pins() => {
            Err(case.place().error("no reference target can check its pins"))
        }
        None => Ok(()),
    }
}

/// Refuses a case that reads back something which the oracle has lost track of.
fn check_reads(case: &Case, script: &Script, target: &Capabilities) -> Result<(), CaseError> {
    let reads =
        |line: &Line| matches!(line.call.command(), Command::ReadFrame | Command::SetRenderMode);
    let Some(last) = script.lines.iter().rposition(reads) else { return Ok(()) };
    let mut oracle = Oracle::new(target, &script.absent);
    for (line, step) in script.lines[..=last].iter().zip(&script.steps) {
        let refusal =
            oracle.step(&line.call).err().or(oracle.unmodelled().map(Refusal::unmodelled));
        if let Some(refusal) = refusal {
            return Err(case.place_of(*step).error(refusal.to_string()));
        }
    }
    Ok(())
}

fn check_pins(case: &Case, script: &Script, target: &Capabilities) -> Result<(), CaseError> {
    let mut oracle = match script.pins.iter().any(|(.., pin)| matches!(pin, Pin::Matrix(..))) {
        true => Oracle::new(target, &script.absent),
        false => Oracle::without_numbers(target, &script.absent),
    };
    // The errors since the last error pin or `glGetError`.
    let mut flags = ErrorFlags::default();
    // A pin straight after `glGetError` is about what it returned, so clearing waits for a call.
    let mut were_read = false;
    let mut done = 0;
    for &(lines, step, pin) in &script.pins {
        let mistake = |cause: String| case.place_of(step).error(cause);
        for (index, line) in script.lines[..lines].iter().enumerate().skip(done) {
            if were_read {
                flags = ErrorFlags::default();
            }
            let outcome =
                oracle.step(&line.call).map_err(|refusal| mistake(refusal.to_string()))?;
            were_read = line.call.command() == Command::ReadError && outcome.raised.is_empty();
            outcome.raised.into_iter().for_each(|error| flags.raise(error, index));
        }
        done = lines;
        check_pin(pin, &oracle, &mut flags)
            .map_err(|cause| mistake(format!("the pin contradicts the oracle: {cause}")))?;
    }
    Ok(())
}

fn check_pin(pin: &Pin, oracle: &Oracle, flags: &mut ErrorFlags) -> Result<(), String> {
    let machine = oracle.machine();
    let resolved = |stack| match stack {
        Stack::Texture(_) => Stack::Texture(machine.unit()),
        other => other,
    };
    let differ = |what: String, pinned: String, actual: String| {
        if pinned == actual { Ok(()) } else { Err(format!("{what} is {actual}, not {pinned}")) }
    };
    match *pin {
        Pin::Error(code) => {
            let actual = std::mem::take(flags).read(code).map_or(code, |mismatch| {
                mismatch.due.map_or(enums::NO_ERROR, |due| due.error.code)
            });
            differ(
                "the error".into(),
                enums::error_text(code).into(),
                enums::error_text(actual).into(),
            )
        }
        Pin::Mode(mode) => {
            differ("the mode".into(), enums::text(mode).into(), enums::text(machine.mode()).into())
        }
        Pin::Depth(stack, depth) => {
            let actual = machine.depth(resolved(stack));
            differ(format!("the {} depth", resolved(stack)), depth.to_string(), actual.to_string())
        }
        Pin::Matrix(stack, ref pinned) => {
            let stack = resolved(stack);
            let top = oracle.top(stack).expect("a matrix pin gets an oracle with numbers");
            check_matrix(stack, pinned, top.bounds.map(|bound| bound.value))
        }
    }
}

fn check_matrix(stack: Stack, pinned: &[Pinned; 16], exact: [f64; 16]) -> Result<(), String> {
    let largest = exact.iter().fold(0.0, |largest, value| value.abs().max(largest));
    for (at, (&Pinned { value, rounding }, exact)) in pinned.iter().zip(exact).enumerate() {
        let tolerance = rounding + PIN_ACCURACY * exact.abs().max(largest / 100.0);
        if (value - exact).abs() > tolerance || !(value - exact).is_finite() {
            let place = format!("element {at} (row {}, column {})", at % 4, at / 4);
            return Err(format!("{place} of the {stack} matrix is {exact}, not {value}"));
        }
    }
    Ok(())
}
