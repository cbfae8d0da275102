//! Asks the target the questions that a shrunk failure leaves open.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, Entry, MatrixOp, Stack};
use orthodox_reports::{Cause, Pass};

use super::examine::Blame;
use super::key::{Kind, Subject};
use super::likeness::{Change, is_imprecise};
use super::shrink::{Shrinker, entries};
use super::steps::{Offence, Step};
use crate::plan::{Item, Profile, call_with_reals};

/// A fault in this many commands, all alike, is in code that they share.
const SHARED_BY: usize = 3;
/// A query is tried in only the last so many gaps between calls.
const MOST_GAPS: usize = 24;

/// Arguments that take no shortcut, and that need all of a float's bits.
pub(super) fn ordinary_arguments(op: MatrixOp) -> Vec<f64> {
    match op {
        MatrixOp::Identity | MatrixOp::Push | MatrixOp::Pop => vec![],
        MatrixOp::Translate | MatrixOp::Scale => vec![1.23, 2.34, 3.45],
        MatrixOp::Rotate => vec![40.0, 1.0, 2.0, 3.0],
        MatrixOp::Frustum | MatrixOp::Ortho => vec![-1.3, 2.1, -0.7, 1.9, 1.1, 7.3],
        _ => (0..16).map(|at| f64::from(at * 7 % 16) / 10.0 + 0.11).collect(),
    }
}

/// The calls that make a target catch up with what it has put off: a query, and each selector again.
pub(super) fn barrier(step: &Step, profile: &Profile) -> Vec<Call> {
    if step.in_primitive || step.in_list {
        return Vec::new();
    }
    let query = profile.probe.query(Item::Top(Stack::Modelview)).filter(|it| !it.entry().is_hook());
    let flush = profile.capabilities.callable(Entry::Finish).map(Call::bare);
    let select = |command, name: u32| {
        Some(Call::new(*entries(command, &profile.capabilities).first()?, &[name]))
    };
    let mode = select(Command::SelectMode, step.mode);
    let unit = select(Command::SelectUnit, TEXTURE0 + step.unit);
    [query.cloned().or(flush), mode, unit].into_iter().flatten().collect()
}

impl Shrinker<'_> {
    /// Finds whether the fault is in many commands. If so, the plainest takes the blame.
    pub(super) fn generalize(&mut self, blame: &Blame) -> Option<Subject> {
        use MatrixOp::*;
        let (line, finding) = (blame.line?, &self.best().finding);
        let (call, pass) = (self.best().calls[line].clone(), finding.pass);
        let is_in_primitive = self.steps()[line].offence() == Some(Offence::InPrimitive);
        let can_be_shared = match blame.key.kind {
            // Three formulas can each be wrong in their own way.
            Kind::Effect(_) => {
                finding.cause.is_some_and(|cause| cause != Cause::Ignored)
                    || is_imprecise(finding)
                    || finding.numbers.is_none()
                    || blame.key.stack != Some(Stack::Modelview)
                    || self.best().calls[..line].iter().any(|it| it.command().matrix_op().is_none())
            }
            Kind::Unreported(offence) | Kind::Misreported(offence) => {
                offence != Offence::Own || matches!(call.command(), Command::NamedMatrix(_))
            }
            Kind::Observer(_)
            | Kind::Initial(_)
            | Kind::WrittenInput
            | Kind::Answer(_)
            | Kind::Value(_)
            | Kind::Applied(_)
            | Kind::Contexts
            | Kind::Thread
            | Kind::ListNames => false,
            _ => true,
        };
        let (form, name, subject): (fn(MatrixOp) -> Command, _, _) = match call.command() {
            _ if !can_be_shared => return None,
            Command::NamedMatrix(_) => {
                (Command::NamedMatrix, Some(call.values()[0]), Subject::NamedCommands)
            }
            Command::Matrix(_) => (Command::Matrix, None, Subject::Commands),
            _ if is_in_primitive => (Command::Matrix, None, Subject::Commands),
            _ => return None,
        };
        let target = &self.profile.capabilities;
        let plainest = |command, values: Vec<f64>| {
            Some(call_with_reals(*entries(command, target).first()?, values))
        };
        let of_matrices = [Translate, Scale, Rotate, Identity, Mult, Ortho]
            .map(|op| plainest(form(op), name.into_iter().chain(ordinary_arguments(op)).collect()));
        let others = [Command::Get, Command::Wait, Command::ReadError]
            .map(|it| plainest(it, vec![MODELVIEW_MATRIX.into()]).filter(|_| is_in_primitive));
        let (mut first, mut count) = (None, 1);
        for other in of_matrices.into_iter().chain(others).flatten() {
            let is_own = other.command() == call.command();
            let Some(failure) = self.alike(pass, self.replacing(line, &[other]), Change::StandIn)
            else {
                continue;
            };
            // Its other calls may have a fault of their own, which any stand-in would then share.
            if failure.finding.line == self.best().finding.line {
                first.get_or_insert(failure);
                count += usize::from(!is_own);
            }
            if count == SHARED_BY {
                break;
            }
        }
        // Nor is it this call's fault if it shows as well with nothing in the call's place.
        self.adopt(first.filter(|_| count == SHARED_BY)?);
        Some(subject)
    }

    /// For a failure of the blind pass: the call that goes wrong unless the state is read next to
    /// it, and whether that reading must follow it.
    pub(super) fn out_of_order(&mut self) -> Option<(usize, bool)> {
        let (steps, calls) = (self.steps(), self.best().calls.clone());
        let mut cures = |at: &usize| {
            let with_barrier = [&calls[..*at], &barrier(&steps[*at], self.profile), &calls[*at..]];
            self.replay(with_barrier.concat(), Pass::Blind).is_some_and(|it| it.is_empty())
        };
        let gaps: Vec<usize> = (calls.len().saturating_sub(MOST_GAPS).max(1)..calls.len())
            .filter(&mut cures)
            .collect();
        let (pending, next) = (gaps.first()? - 1, *gaps.last()?);
        let is_ordinary = |at: usize| calls[at].command().matrix_op().is_some();
        Some(if is_ordinary(next) && !is_ordinary(pending) {
            (pending, true)
        } else {
            (next, false)
        })
    }
}
