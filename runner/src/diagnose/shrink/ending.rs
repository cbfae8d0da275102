//! Guesses that a failure needs only its last few calls, and what they find set up.
//!
//! Most do. Guessing so is quick, and for a hang the wrong guesses cost no time-out.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use orthodox_cases::{Call, Command};
use orthodox_reports::Status;

use super::{Change, LONG, Shrinker};
use crate::diagnose::shader::chooses_shader;
use crate::diagnose::steps::{draws, reads_pipeline};

/// More calls than this that build shaders are a random program's, whose scenes each build their own.
const MOST_SHADER_CALLS: usize = 48;

impl Shrinker<'_> {
    pub(super) fn keep_the_end(&mut self) {
        let (calls, end) = (self.best.calls.clone(), self.best.finding.position);
        let growth = if self.best.finding.status == Status::Timeout { 2 } else { 3 };
        let lengths = std::iter::successors(Some(1), |length| Some(length * growth));
        for start in lengths.take_while(|&length| length < end).map(|length| end - length) {
            let before = &calls[..start];
            let guesses = [
                Some(BTreeSet::new()),
                Some(selectors_and_shaders(before)),
                (end > LONG).then(|| state(before)),
                (end > LONG && self.best.draws()).then(|| all_but_drawing(before)),
            ];
            let is_enough = |kept: BTreeSet<usize>| {
                self.attempt_without(
                    &|at| !(start..end).contains(&at) && !kept.contains(&at),
                    Change::Fewer,
                )
            };
            if guesses.into_iter().flatten().any(is_enough) {
                return;
            }
        }
        self.attempt_without(&|at| at >= end, Change::Fewer);
    }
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

/// That makes a long tape, and yet a far quicker one than with its draws and their shaders.
fn all_but_drawing(calls: &[Call]) -> BTreeSet<usize> {
    use Command::*;
    let is_kept = |&at: &usize| {
        let (call, command) = (&calls[at], calls[at].command());
        let draws = matches!(command, Vertex | ClearFrame)
            || command.sends_primitives()
            || command.draws_pixels();
        !draws && !reads_pipeline(call) && !command.is_about_shaders() && !chooses_shader(call)
    };
    (0..calls.len()).filter(is_kept).chain(selectors_and_shaders(calls)).collect()
}
