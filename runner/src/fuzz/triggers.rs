//! Works out from a failure which kinds of call later programs should leave out.

use orthodox_cases::{Call, Capabilities, Command};
use orthodox_oracle::Machine;
use orthodox_reports::Symptom;

use crate::diagnose::{Failure, Fault};
use crate::generate::Trigger;

/// The kind of each call of the longest of a program's failures, and so of all the others.
pub(super) fn of_program(failures: &[Failure], target: &Capabilities) -> Vec<Trigger> {
    let longest = failures.iter().max_by_key(|it| it.calls.len());
    longest.map_or(Vec::new(), |it| of_each_call(it, target))
}

fn of_each_call(failure: &Failure, target: &Capabilities) -> Vec<Trigger> {
    let mut machine = Machine::new(target, &failure.absent);
    let kind = |call| match machine.advance(call).is_ok_and(|advance| advance.may_raise) {
        true => Trigger::failing(call, &machine),
        false => Trigger::new(call, false),
    };
    failure.calls.iter().map(kind).collect()
}

/// Whether a list has a `glBegin`, of calls that are all needed.
pub(super) fn has_listed_primitive(calls: &[Call]) -> bool {
    calls.split(|it| it.command() == Command::CloseList).any(|calls| {
        let mut listed = calls.iter().map(Call::command).skip_while(|&it| it != Command::OpenList);
        listed.any(|it| it == Command::BeginPrimitive)
    })
}

/// What programs should leave out for a fault, which is the plainest form of `cut`.
pub(super) fn to_avoid(fault: &Fault, cut: &Failure, target: &Capabilities) -> Vec<Trigger> {
    // The call at fault is as a rule a plain matrix command, which no program can do without.
    let shader = fault.failure.calls.iter().rev().find_map(Call::source);
    if let Some(text) = shader.filter(|_| fault.failure.finding.symptom == Symptom::Answer) {
        return vec![Trigger::of_shader(&text)];
    }
    let Some(rarest) = rarest(fault, target) else { return Vec::new() };
    let mut triggers = of_each_call(cut, target);
    // Another illegal call may have taken the place of the one that the program made.
    let illegal = triggers.iter().copied().rfind(|kind| kind.fails && rarest.fails);
    triggers.retain(|trigger| trigger.is_same_command(rarest));
    triggers.extend(illegal.into_iter().chain([rarest]));
    triggers
}

/// Of the calls of a fault, the one that programs can best do without.
fn rarest(fault: &Fault, target: &Capabilities) -> Option<Trigger> {
    use Command::*;
    const RAREST_FIRST: [Command; 7] = [
        SetTexGenMode,
        SetTexels,
        SetTexGenPlane,
        SetClipPlane,
        SetLight,
        RestoreAttribs,
        SetFeedbackBuffer,
    ];
    let kinds = of_each_call(&fault.failure, target);
    // A program that could not close a list or a primitive would have little else judged.
    let closes = |kind: &Trigger| !kind.fails && matches!(kind.command, CloseList | EndPrimitive);
    let end = fault.blame.line.map_or(kinds.len(), |line| line + 1);
    let at_fault = kinds[..end].iter().copied().rfind(|kind| !closes(kind));
    let failing = kinds.iter().copied().chain(at_fault).rfind(|kind| kind.fails);
    let find = |command| kinds.iter().copied().find(|kind| kind.command == command);
    failing.or(RAREST_FIRST.into_iter().find_map(find)).or(at_fault)
}
