//! The kinds of call that set off known faults.
//!
//! A fault can end the judging of a program, cancels its blind pass, and hides later findings under
//! the same rule. So most programs leave these calls out.

use orthodox_cases::{Call, Capabilities, Command, Scalar};
use orthodox_oracle::Machine;

use super::known::culprit;
use super::names::MATRICES;
use super::random::Random;
use crate::shrink::Specimen;

/// One program in this many makes some of the calls all the same, for other faults in them.
const DARING_PERIOD: u32 = 4;

/// A kind of call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Trigger {
    command: Command,
    /// The type of its numbers, unless it fails.
    scalar: Option<Scalar>,
    reads_matrix: bool,
    fails: bool,
}

impl Trigger {
    pub(super) fn new(call: &Call, fails: bool) -> Trigger {
        let command = call.command();
        let scalar = call.entry().params().last().map(|param| param.scalar()).filter(|_| !fails);
        let is_query = matches!(command, Command::Get | Command::GetIndexed);
        let reads_matrix = is_query && MATRICES.contains(&call.word(0));
        Trigger { command, scalar, reads_matrix, fails }
    }

    /// The kind of each call of a specimen.
    pub(super) fn of_each(specimen: &Specimen, target: &Capabilities) -> Vec<Trigger> {
        let mut machine = Machine::new(target, &specimen.absent);
        let mut fails = |call| machine.advance(call).is_ok_and(|advance| advance.may_raise);
        specimen.calls.iter().map(|call| Trigger::new(call, fails(call))).collect()
    }

    /// Of the calls of a cut specimen, the one that programs can best do without.
    pub(super) fn rarest(specimen: &Specimen, target: &Capabilities) -> Option<Trigger> {
        use Command::*;
        const RAREST_FIRST: [Command; 6] =
            [SetTexGenMode, SetTexels, SetTexGenPlane, SetClipPlane, SetLight, RestoreAttribs];
        let kinds = Trigger::of_each(specimen, target);
        // A program that could not close a list or a primitive would have little else judged.
        let closes =
            |kind: &Trigger| !kind.fails && matches!(kind.command, CloseList | EndPrimitive);
        let end = culprit(specimen).map_or(kinds.len(), |line| line + 1);
        let at_fault = kinds[..end].iter().copied().rfind(|kind| !closes(kind));
        let failing = kinds.iter().copied().chain(at_fault).rfind(|kind| kind.fails);
        let find = |command| kinds.iter().copied().find(|kind| kind.command == command);
        failing.or(RAREST_FIRST.into_iter().find_map(find)).or(at_fault)
    }

    /// Whether the two are forms of one command.
    pub(super) fn is_akin(self, other: Trigger) -> bool {
        let plain = |command| match command {
            Command::NamedMatrix(_) | Command::Matrix(_) if self.fails => None,
            Command::NamedMatrix(op) => Some(Command::Matrix(op)),
            Command::GetIndexed => Some(Command::Get),
            Command::SetTexGenPlane => Some(Command::SetClipPlane),
            other => Some(other),
        };
        self.fails == other.fails && plain(self.command) == plain(other.command)
    }
}

/// The triggers that are known, in the order that they were learnt.
#[derive(Clone, Default)]
pub(super) struct Triggers {
    of_faults: Vec<Trigger>,
    /// No program makes these, since each would cost a time-out.
    of_hangs: Vec<Trigger>,
}

impl Triggers {
    pub(super) fn learn(&mut self, trigger: Trigger, hangs: bool) {
        let known = if hangs { &mut self.of_hangs } else { &mut self.of_faults };
        if !known.contains(&trigger) {
            known.push(trigger);
        }
    }

    /// Those that one program leaves out, and whether that is all of them.
    pub(super) fn to_avoid(&self, random: &mut Random) -> (Vec<Trigger>, bool) {
        let dares = random.one_in(DARING_PERIOD);
        let mut avoided = self.of_faults.clone();
        avoided.retain(|_| !dares || random.one_in(2));
        let is_all = avoided.len() == self.of_faults.len();
        avoided.extend(&self.of_hangs);
        (avoided, is_all)
    }
}
