//! Guesses that a failure needs only its last few calls, and what they find set up.
//!
//! Most do. Guessing so is quick, and for a hang the wrong guesses cost no time-out.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use orthodox_cases::enums::TEXTURE0;
use orthodox_cases::{Call, Command, Entry, MatrixOp, Stack};
use orthodox_oracle::Oracle;
use orthodox_reports::Status;

use super::{Change, LONG, Shrinker};
use crate::diagnose::shader::chooses_shader;
use crate::diagnose::steps::draws;
use crate::plan::{IDENTITY, matrix_call, unit_setter};

/// More calls than this that build shaders are a random program's, whose scenes each build their own.
const MOST_SHADER_CALLS: usize = 48;

impl Shrinker<'_> {
    pub(super) fn keep_the_end(&mut self) {
        let (calls, end) = (self.best.calls.clone(), self.best.finding.position);
        let growth = if self.best.finding.status == Status::Timeout { 2 } else { 3 };
        let lengths = std::iter::successors(Some(1), |length| Some(length * growth));
        for start in lengths.take_while(|&length| length < end).map(|length| end - length) {
            let start = start_of_frame(&calls[..start]);
            let before = &calls[..start];
            let guesses = [
                Some(BTreeSet::new()),
                Some(selectors_and_shaders(before)),
                (end > LONG).then(|| state(before)),
            ];
            let is_enough = |kept: BTreeSet<usize>| {
                self.attempt_without(
                    &|at| !(start..end).contains(&at) && !kept.contains(&at),
                    Change::Fewer,
                )
            };
            if guesses.into_iter().flatten().any(is_enough)
                || start > LONG && self.load_matrices(start)
            {
                return;
            }
        }
        self.attempt_without(&|at| at >= end, Change::Fewer);
    }

    /// Tries, in the place of the calls before `start`, their [`state`] and a load of each matrix.
    fn load_matrices(&mut self, start: usize) -> bool {
        let (before, rest) = self.best.calls[..self.best.finding.position].split_at(start);
        let mut calls: Vec<Call> = state(before).into_iter().map(|at| before[at].clone()).collect();
        let Some(loads) = self.loads_after(before) else { return false };
        calls.extend(loads.into_iter().chain(rest.iter().cloned()));
        calls.len() < self.best.finding.position && self.attempt(calls, Change::Fewer)
    }

    /// The calls that give a new context the tops and the selectors that `calls` leave.
    fn loads_after(&self, calls: &[Call]) -> Option<Vec<Call>> {
        let target = &self.profile.capabilities;
        let mut oracle = Oracle::in_doubles(target, &self.best.absent);
        calls.iter().try_for_each(|call| oracle.step(call).map(drop)).ok()?;
        let select_mode = |mode| Call::new(Entry::MatrixMode, &[mode]);
        let select_unit = |unit| unit_setter(target).map(|it| Call::new(it, &[TEXTURE0 + unit]));
        let mut loads = Vec::from_iter(select_unit(0));
        for stack in Stack::all(target) {
            let top = oracle.top(stack).filter(|top| top.open.is_none());
            let values = top.map_or(IDENTITY, |top| top.bounds.map(|bound| bound.value));
            if values != IDENTITY {
                if let Stack::Texture(unit) = stack {
                    loads.extend(select_unit(unit));
                }
                loads.push(select_mode(stack.mode()));
                loads.push(matrix_call(MatrixOp::Load, &values, target)?);
            }
        }
        loads.push(select_mode(oracle.machine().mode()));
        loads.extend(select_unit(oracle.machine().unit()));
        Some(loads)
    }
}

/// Where the frame that these calls leave unread was cleared, or else their end. A part of it says nothing.
fn start_of_frame(calls: &[Call]) -> usize {
    let last = calls
        .iter()
        .rposition(|it| matches!(it.command(), Command::ClearFrame | Command::ReadFrame));
    last.filter(|&at| calls[at].command() == Command::ClearFrame).unwrap_or(calls.len())
}

fn selectors_and_shaders(calls: &[Call]) -> BTreeSet<usize> {
    let last = |command| calls.iter().rposition(|it| it.command() == command);
    let sets_up =
        |&at: &usize| calls[at].command().is_about_shaders() || chooses_shader(&calls[at]);
    let mut kept: BTreeSet<usize> = (0..calls.len()).filter(sets_up).collect();
    if kept.len() > MOST_SHADER_CALLS {
        kept.clear();
    }
    kept.extend([Command::SelectMode, Command::SelectUnit].into_iter().filter_map(last));
    kept
}

/// Those, with the last definition of each list and the last call that sets each thing but a matrix.
fn state(calls: &[Call]) -> BTreeSet<usize> {
    use Command::*;
    let mut latest: HashMap<(Command, u32), Range<usize>> = HashMap::new();
    let mut list = None;
    for (at, call) in calls.iter().enumerate() {
        let (command, place) = match (call.command(), list) {
            (OpenList, None) => {
                list = Some(at);
                continue;
            }
            (CloseList, Some(start)) => (OpenList, list.take().unwrap_or(start)..at + 1),
            (command, None) if sets_state(call) => (command, at..at + 1),
            _ => continue,
        };
        let is_named = matches!(
            command,
            OpenList
                | Switch { .. }
                | SetClipPlane
                | SetLight
                | SetFilter
                | SetTexGenMode
                | SetTexGenPlane
        );
        let name = if is_named { calls[place.start].word(0) } else { 0 };
        latest.insert((command, name), place);
    }
    latest.into_values().flatten().chain(selectors_and_shaders(calls)).collect()
}

fn sets_state(call: &Call) -> bool {
    use Command::*;
    let command = call.command();
    let passes = command.matrix_op().is_some()
        || draws(call)
        || command.draws_pixels()
        || command.runs_lists();
    !passes
        && !call.entry().answers()
        && !command.is_about_shaders()
        && !matches!(command, SaveAttribs | RestoreAttribs | CloseList | ChangeThread | Wait)
}
