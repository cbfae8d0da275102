//! Goes back from a finding to its cause: a call that it needs, and that goes wrong by itself.

use orthodox_cases::{Call, Command};
use orthodox_reports::{Cause, Pass, Status, Symptom};

use super::{Failure, Shrinker};
use crate::diagnose::steps::reads_pipeline;

/// Up to this length, each start of the calls is tried.
const MOST_STARTS: usize = 48;

impl Shrinker<'_> {
    pub(super) fn take_earlier_failure(&mut self) -> bool {
        if self.best.finding.status == Status::Timeout {
            return false;
        }
        let earlier = self
            .first_failure()
            .or_else(|| self.failing_start())
            .or_else(|| self.failure_outside_primitive())
            .or_else(|| self.failure_on_empty_stacks());
        earlier.is_some_and(|failure| self.advance_to(failure))
    }

    fn first_of(&mut self, calls: Vec<Call>, last: Pass) -> Option<Failure> {
        self.replay(calls, last)?.into_iter().find(|it| it.finding.position > 0)
    }

    /// A query is judged by the matrix that the target had, right or wrong.
    fn is_apart_from(&self, earlier: &Failure) -> bool {
        let finding = &self.best.finding;
        finding.symptom == Symptom::Answer
            && earlier.finding.symptom == Symptom::Matrix
            && !finding.call.as_ref().is_some_and(reads_pipeline)
            && !has_list(&self.best.calls)
    }

    fn first_failure(&mut self) -> Option<Failure> {
        let first = self.first_of(self.best.calls.clone(), self.best.finding.pass)?;
        (first.order() < self.best.order() && !self.is_apart_from(&first)).then_some(first)
    }

    /// Nothing is read in a list, in a primitive or in the blind pass, until it ends.
    fn failing_start(&mut self) -> Option<Failure> {
        let (calls, pass) = (self.best.calls.clone(), self.best.finding.pass);
        let steps = self.steps();
        let is_unread =
            |&end: &usize| pass == Pass::Blind || steps[end].in_list || steps[end].in_primitive;
        let ends = 1..self.best.finding.position.min(calls.len()).min(MOST_STARTS);
        ends.filter(is_unread).find_map(|end| {
            // The stepwise pass of all the calls has shown what that of their start would.
            if pass == Pass::Blind && self.shows_blind() && self.is_right_blind(&calls[..end]) {
                return None;
            }
            let failure = self.first_of(calls[..end].to_vec(), pass)?;
            (failure.calls.len() < calls.len() && !self.is_apart_from(&failure)).then_some(failure)
        })
    }

    /// A command that a list mishandles is also mishandled there between Begin and End.
    fn failure_outside_primitive(&mut self) -> Option<Failure> {
        let mut calls = self.best.calls.clone();
        calls.retain(|it| !matches!(it.command(), Command::BeginPrimitive | Command::EndPrimitive));
        if !has_list(&calls) || calls == self.best.calls || calls.iter().any(reads_pipeline) {
            return None;
        }
        let failure = self.first_of(calls.clone(), Pass::Blind)?;
        let inlined = self.without_lists(&calls)?;
        self.first_of(inlined, Pass::Blind).is_none().then_some(failure)
    }

    /// A push or a pop that reaches the wrong stack may find that one full or empty.
    fn failure_on_empty_stacks(&mut self) -> Option<Failure> {
        let Failure { calls, finding, .. } = self.best.clone();
        let line = finding.line.filter(|_| finding.symptom == Symptom::Error)?;
        let is_kept =
            |(at, call): &(usize, Call)| *at == line || call.command().matrix_op().is_none();
        let fewer: Vec<Call> =
            calls.iter().cloned().enumerate().filter(is_kept).map(|it| it.1).collect();
        let failure = self.first_of(Some(fewer).filter(|it| *it != calls)?, finding.pass)?;
        (failure.finding.cause == Some(Cause::OtherStack)).then_some(failure)
    }
}

pub(in crate::diagnose) fn has_list(calls: &[Call]) -> bool {
    calls.iter().any(|call| call.command() == Command::OpenList)
}
