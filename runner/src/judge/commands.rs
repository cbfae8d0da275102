//! What one case shows of each command, for the table of commands.
//!
//! A command is graded only where nothing else could be at fault: it is called directly, the state
//! is read straight after it, and nothing before it in the case could have gone wrong unseen.

use std::collections::BTreeMap;
use std::ops::Range;

use orthodox_cases::{Call, Command, Entry, MatrixOp, Stack, enums};
use orthodox_oracle::Line;
use orthodox_reports::{CommandResult, Grade, Status, Symptom};

use super::walk::Seen;
use crate::plan::{Item, Means, Plan};

/// Whether a call is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Legality {
    Legal,
    /// The specification leaves it open.
    Doubtful,
    Illegal,
}

/// One failure of the stepwise pass. Findings would not do, since a case keeps one of each kind.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    /// How many calls had been made.
    pub(super) position: usize,
    /// The line at fault, where that is certain.
    pub(super) line: Option<usize>,
    pub(super) status: Status,
    pub(super) symptom: Symptom,
    pub(super) item: Option<Item>,
    pub(super) is_unmoved_or_near: bool,
}

pub(crate) fn has_row(entry: Entry) -> bool {
    entry.command().matrix_op().is_some()
        || matches!(entry.command(), Command::SelectMode | Command::SelectUnit)
}

pub(super) fn only_reads(call: &Call) -> bool {
    matches!(
        call.command(),
        Command::Get
            | Command::GetIndexed
            | Command::QueryMatrix
            | Command::ReadError
            | Command::Wait
    )
}

struct Grader<'a> {
    plan: &'a Plan<'a>,
    legality: &'a [Legality],
    /// The lines before this one are calls that have a row, or queries. Each is legal, or was seen
    /// to change nothing.
    plain: usize,
    /// The lines before this one use no list and no attributes.
    direct: usize,
    rows: BTreeMap<Entry, CommandResult>,
}

pub(super) fn grade(plan: &Plan, seen: &Seen) -> BTreeMap<Entry, CommandResult> {
    let calls = || plan.script.calls().zip(&seen.legality);
    let probe = &plan.profile.probe;
    // The client's unit has no say in the matrices, once it is seen to leave the active one alone.
    let is_aside = |call: &Call| {
        call.command() == Command::SelectClientUnit && probe.query(Item::Unit).is_some()
    };
    let is_simple = |call: &Call| has_row(call.entry()) || only_reads(call) || is_aside(call);
    let shows_its_effect = |call: &Call| match call.command() {
        Command::SelectMode => probe.query(Item::Mode).is_some(),
        Command::SelectUnit => probe.query(Item::Unit).is_some(),
        command => {
            let moves = matches!(command.matrix_op(), Some(MatrixOp::Push | MatrixOp::Pop));
            let has_depth = |stack| moves && probe.query(Item::Depth(stack)).is_some();
            plan.script.stacks.iter().all(|&stack| probe.reads(stack) || has_depth(stack))
        }
    };
    let is_harmless = |line: usize, call, legality| match legality {
        Legality::Legal => true,
        Legality::Doubtful => false,
        Legality::Illegal => shows_its_effect(call) && seen.is_confirmed[line],
    };
    let plain = calls()
        .enumerate()
        .take_while(|&(line, (call, &legality))| {
            let is_read = plan.script.lines[line].rest.is_some();
            is_read && is_simple(call) && is_harmless(line, call, legality)
        })
        .count();
    let is_direct = |call: &Call| {
        is_simple(call) || matches!(call.command(), Command::BeginPrimitive | Command::EndPrimitive)
    };
    let direct = calls().take_while(|(call, _)| is_direct(call)).count();
    let mut grader =
        Grader { plan, legality: &seen.legality, plain, direct, rows: BTreeMap::new() };

    let mut end = seen.is_confirmed.len();
    for failure in &seen.failures {
        let last = failure.position.checked_sub(1).map(|line| grader.call(line));
        if last.is_some_and(|call| call.entry().answers()) && failure.item.is_none() {
            continue;
        }
        if !grader.blame(failure) {
            end = failure.position;
            break;
        }
    }
    let confirmed: Vec<usize> = (0..end).filter(|&line| seen.is_confirmed[line]).collect();
    grader.credit(&confirmed);
    grader.rows
}

impl<'a> Grader<'a> {
    fn call(&self, line: usize) -> &'a Call {
        &self.plan.script.lines[line].call
    }

    fn op(&self, line: usize) -> Option<MatrixOp> {
        self.call(line).command().matrix_op()
    }

    fn moves(&self, line: usize) -> bool {
        matches!(self.op(line), Some(MatrixOp::Push | MatrixOp::Pop))
    }

    /// The lines between the checkpoint before `position` and that one.
    fn window(&self, position: usize) -> Range<usize> {
        let lines = &self.plan.script.lines[..position.saturating_sub(1)];
        lines.iter().rposition(|line| line.rest.is_some()).map_or(0, |last| last + 1)
            ..position.min(self.legality.len())
    }

    fn mark(&mut self, entry: Entry, result: Grade, errors: Grade, note: Option<&str>) {
        let mut row = CommandResult::new(result, errors);
        row.note = note.map(str::to_owned);
        self.rows.entry(entry).or_default().absorb(row);
    }

    /// Marks the command at fault, if there is one. Says whether judging went on from a known state.
    fn blame(&mut self, failure: &Failure) -> bool {
        let window = self.window(failure.position);
        let illegal: Vec<usize> =
            window.clone().filter(|&line| self.legality[line] == Legality::Illegal).collect();
        let misdirected = &self.plan.profile.observers.misdirected;
        let selector = self.plan.script.stacks.iter().find_map(|&stack| match stack {
            // Units that share a stack all do so.
            Stack::Texture(_) => {
                misdirected.get(&Stack::Texture(0)).or(misdirected.get(&Stack::Texture(1)))
            }
            _ => misdirected.get(&stack),
        });
        if let Some(&selector) = selector.filter(|_| illegal.is_empty()) {
            self.mark(
                selector,
                Grade::Wrong,
                Grade::Untested,
                Some("later commands go to another stack"),
            );
            return false;
        }
        if let [line] = illegal[..] {
            if line < self.direct && selector.is_none() && has_row(self.call(line).entry()) {
                self.mark(self.call(line).entry(), Grade::Untested, Grade::Wrong, None);
            }
            return false;
        }
        let is_graded = |&line: &usize| {
            line < self.plain
                && has_row(self.call(line).entry())
                && !self.plan.tests_initial_state()
        };
        let Some(line) = failure.line.filter(is_graded) else { return false };
        let moves = self.moves(line);
        let was_refused =
            |earlier| self.moves(earlier) && self.legality[earlier] == Legality::Illegal;
        if moves && !self.reads_depths() && (0..line).any(was_refused) {
            // That one may have moved the stack all the same.
            return false;
        }
        if failure.item.is_none()
            && failure.symptom == Symptom::Matrix
            && self.may_be_misplaced(line)
        {
            return false;
        }
        let mut note = match (failure.status, failure.symptom) {
            (Status::Crash, _) => Some("crashes"),
            (Status::Timeout, _) => Some("hangs"),
            (_, Symptom::Error) if self.op(line) == Some(MatrixOp::Push) => {
                Some("overflows too early")
            }
            (_, Symptom::Error) => Some("refuses a legal call"),
            _ => None,
        };
        if self.op(line) == Some(MatrixOp::Pop) && !self.reads_depths() {
            // Without a depth to read, a push that did nothing shows only now: as an underflow, or
            // as the matrix from a lower level.
            note = note.or(Some("a pop does not bring back what was pushed"));
            let may_be_push = !(failure.is_unmoved_or_near && self.plan.profile.handles_errors());
            let push = (0..line).rfind(|&earlier| self.op(earlier) == Some(MatrixOp::Push));
            if let Some(push) = push.filter(|_| may_be_push) {
                self.mark(self.call(push).entry(), Grade::Wrong, Grade::Untested, note);
            }
        }
        self.mark(self.call(line).entry(), Grade::Wrong, Grade::Untested, note);
        !moves && failure.symptom == Symptom::Matrix && failure.item.is_some()
    }

    /// A view shows only the product of two stacks. So if an earlier projection command went to the
    /// projection stack whatever the mode, as some do, a later command is the first to show it.
    fn may_be_misplaced(&self, line: usize) -> bool {
        let is_suspect = |earlier: &Line| {
            matches!(earlier.call.command(), Command::Matrix(MatrixOp::Frustum | MatrixOp::Ortho))
                && earlier.rest.is_some_and(|(mode, _)| mode != enums::PROJECTION)
        };
        let projects = matches!(self.op(line), Some(MatrixOp::Frustum | MatrixOp::Ortho));
        !projects && self.plan.script.lines[..line].iter().any(is_suspect)
    }

    fn reads_depths(&self) -> bool {
        self.plan
            .script
            .stacks
            .iter()
            .all(|&stack| self.plan.profile.probe.query(Item::Depth(stack)).is_some())
    }

    /// `confirmed` are the lines after which the errors and the state were seen to be right.
    fn credit(&mut self, confirmed: &[usize]) {
        let is_coarse = self
            .plan
            .profile
            .observers
            .viewer
            .is_some_and(|viewer| matches!(viewer.means, Means::Triangles { .. }));
        let note = (is_coarse && !self.plan.views.is_empty()).then_some("seen by drawing only");
        let results: Vec<usize> = confirmed
            .iter()
            .copied()
            .filter(|&line| line < self.plain && self.op(line).is_some())
            .filter(|&line| self.legality[line] == Legality::Legal)
            .collect();
        let last_pop =
            results.iter().copied().filter(|&line| self.op(line) == Some(MatrixOp::Pop)).max();
        let reads_depths = self.reads_depths();
        for &line in &results {
            if self.op(line) != Some(MatrixOp::Push) || reads_depths || last_pop > Some(line) {
                self.mark(self.call(line).entry(), Grade::Right, Grade::Untested, note);
            }
        }
        // A selection shows in where a later command goes.
        for line in 0..results.into_iter().max().unwrap_or(0) {
            let call = self.call(line);
            let selects = has_row(call.entry())
                && self.op(line).is_none()
                && self.legality[line] == Legality::Legal;
            if selects && ![enums::MODELVIEW, enums::TEXTURE0].contains(&call.word(0)) {
                self.mark(call.entry(), Grade::Right, Grade::Untested, None);
            }
        }
        for &line in confirmed {
            if line < self.direct
                && self.legality[line] == Legality::Illegal
                && has_row(self.call(line).entry())
            {
                self.mark(self.call(line).entry(), Grade::Untested, Grade::Right, None);
            }
        }
    }
}
