//! The kinds of call that set off known faults.
//!
//! A fault can end the judging of a program, cancels its blind pass, and hides later findings under
//! the same rule. So most programs leave these calls out.

use orthodox_cases::{Call, Command, MatrixOp, Scalar};
use orthodox_oracle::Machine;

use super::names::MATRICES;
use super::part::Part;
use super::random::Random;

/// A kind of call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Trigger {
    pub(crate) command: Command,
    /// The type of its numbers, unless it fails.
    scalar: Option<Scalar>,
    detail: Detail,
    pub(crate) fails: bool,
}

/// What tells a call from others of its command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Detail {
    None,
    ReadsMatrix,
    LacksStack,
    /// What a legal call turns on or off.
    Switch(u32),
    /// The kinds of matrix that a shader shows, in either language.
    ShowsMatrix,
    ShowsInverse,
    ShowsNormals,
}

impl Trigger {
    pub(crate) fn new(call: &Call, fails: bool) -> Trigger {
        // What fails in a list does so however that is called.
        let is_list = fails && call.command().runs_lists();
        let command = if is_list { Command::RunList } else { call.command() };
        let scalar = call.entry().params().last().map(|param| param.scalar()).filter(|_| !fails);
        let detail = match command {
            Command::Get | Command::GetIndexed if MATRICES.contains(&call.word(0)) => {
                Detail::ReadsMatrix
            }
            Command::Switch { .. } if !fails => Detail::Switch(call.word(0)),
            _ => Detail::None,
        };
        Trigger { command, scalar, detail, fails }
    }

    /// The kind of a shader or an ARB program with this in its text.
    pub(crate) fn of_shader(text: &str) -> Trigger {
        let detail = match text {
            _ if text.contains("gl_Normal") => Detail::ShowsNormals,
            _ if text.contains("Inverse") || text.contains(".inv") => Detail::ShowsInverse,
            _ => Detail::ShowsMatrix,
        };
        Trigger { command: Command::UseShaders, scalar: None, detail, fails: false }
    }

    /// The kind of an illegal call. All that lack a stack to work on miss one check, if any do.
    pub(crate) fn failing(call: &Call, machine: &Machine) -> Trigger {
        let own = Trigger::new(call, true);
        let needs_stack = own.command.matrix_op().is_some()
            || own.command.runs_lists()
            || matches!(own.command, Command::Glu(_));
        match needs_stack && machine.unit() >= machine.target().coordinate_sets() {
            true => Trigger {
                command: Command::Matrix(MatrixOp::Identity),
                detail: Detail::LacksStack,
                ..own
            },
            false => own,
        }
    }

    /// Whether the two are forms of one command.
    pub(crate) fn is_same_command(self, other: Trigger) -> bool {
        let plain = |command| match command {
            Command::NamedMatrix(_) | Command::Matrix(_) if self.fails => None,
            Command::NamedMatrix(op) => Some(Command::Matrix(op)),
            Command::GetIndexed => Some(Command::Get),
            Command::SetTexGenPlane => Some(Command::SetClipPlane),
            other => Some(other),
        };
        let is_switch = matches!(self.detail, Detail::Switch(_));
        self.fails == other.fails
            && plain(self.command) == plain(other.command)
            && (!is_switch || self.detail == other.detail)
    }
}

/// The triggers that are known, in the order that they were learnt.
#[derive(Clone, Default)]
pub(crate) struct Triggers {
    of_faults: Vec<Trigger>,
    /// No program makes these, since each would cost a time-out.
    of_hangs: Vec<Trigger>,
    /// Whether a fault has needed a `glBegin` in a list. That takes code of its own in a driver,
    /// whose faults a long program sets off by ever new calls.
    pub(crate) has_listed_primitive: bool,
}

impl Triggers {
    pub(crate) fn learn(&mut self, trigger: Trigger, hangs: bool) {
        let known = if hangs { &mut self.of_hangs } else { &mut self.of_faults };
        if !known.contains(&trigger) {
            known.push(trigger);
        }
    }

    /// Those that one program leaves out, and whether that is all of them.
    pub(super) fn to_avoid(&self, random: &mut Random, part: Part) -> (Vec<Trigger>, bool) {
        let retries = part.retry_period.is_some_and(|period| random.one_in(period));
        let mut avoided = self.of_faults.clone();
        avoided.retain(|_| !retries || random.one_in(2));
        let is_all = avoided.len() == self.of_faults.len();
        avoided.extend(&self.of_hangs);
        (avoided, is_all)
    }
}
