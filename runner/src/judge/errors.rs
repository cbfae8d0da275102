//! Judges what `glGetError` gave, and chooses the rule that a wrong error breaks.

use crate::plan::Item;
use orthodox_cases::{Command, MatrixOp, Rule, Stack, enums};
use orthodox_oracle::ErrorMismatch;
use orthodox_reports::{Pass, Skip, Symptom};

use super::difference::Difference;
use super::walk::{Stop, Walk};

impl Walk<'_, '_> {
    /// Judges one of the case's own calls of `glGetError`.
    pub(super) fn read_error(&mut self, code: u32, in_primitive: bool) -> Result<(), Stop> {
        if in_primitive {
            if code != enums::NO_ERROR {
                let message =
                    format!("it returned {} between Begin and End, not 0", enums::text(code));
                self.report(Difference::new(Rule::BeginGeterror, Symptom::Error, message));
                return Err(Stop::StateUnknown);
            }
            return Ok(());
        }
        self.stop_at_unrelated_error(&[code])?;
        self.flags.read(code).map_or(Ok(()), |mismatch| self.report_wrong_error(mismatch))
    }

    /// Ends the walk at the two errors that are no fault of the matrix commands.
    pub(super) fn stop_at_unrelated_error(&mut self, codes: &[u32]) -> Result<(), Stop> {
        if codes.contains(&enums::OUT_OF_MEMORY) {
            let why = "the target raised GL_OUT_OF_MEMORY, after which its state is undefined";
            self.report(Difference {
                rule: Rule::ErrorOnlyListed,
                ..Difference::inconclusive(why)
            });
        } else if codes.contains(&enums::INVALID_FRAMEBUFFER_OPERATION)
            && !self.plan.profile.capabilities.has_frame
        {
            let reason = "the target's context has no framebuffer".into();
            self.judgement.skip = Some(Skip { reason, gap: true });
        } else {
            return Ok(());
        }
        Err(Stop::StateUnknown)
    }

    pub(super) fn report_wrong_error(&mut self, mismatch: ErrorMismatch) -> Result<(), Stop> {
        let ErrorMismatch { due, got, is_overwritten, .. } = mismatch;
        let line = due.map(|due| due.line).or(self.recent.line);
        let command = line.or(self.position.checked_sub(1)).map(|line| self.line(line).command());
        let rule = match due {
            Some(due) => due.error.rule,
            None if self.position == 0 => Rule::ErrorFirst,
            None => self.recent.rules.error.unwrap_or(Rule::ErrorOnlyListed),
        };
        let wrong = Difference::new(rule, Symptom::Error, message(mismatch));
        let difference = Difference { line, raised: Some(got), ..wrong };
        let (is_blind, is_unexpected) = (self.pass == Pass::Blind, due.is_none());
        let own_error = matches!(
            rule,
            Rule::ListZero | Rule::ListCallLists | Rule::BeginCalllist | Rule::DsaBadUnit
        );
        let mut difference = match command {
            // The stepwise pass saw each error raised, so here the flag did not keep the first.
            _ if is_blind && is_overwritten => {
                Difference { rule: Rule::ErrorSequence, ..difference }.under(Rule::ErrorFirst)
            }
            _ if is_blind && is_unexpected => {
                Difference { rule: Rule::ErrorOnlyListed, line: None, ..difference }
            }
            _ if is_blind => Difference { rule: Rule::ErrorFirst, ..difference },
            _ if is_overwritten => Difference { related: vec![Rule::ErrorFirst], ..difference },
            // A query shares its checkpoint with other calls only in an open list.
            Some(Command::Get) if is_unexpected && self.recent.calls > 1 => {
                Difference { related: vec![Rule::ListImmediate], ..difference }
            }
            _ if is_unexpected => difference,
            Some(Command::RunList | Command::RunLists) if rule == Rule::BeginCalllist => {
                Difference { related: vec![Rule::BeginCommands], ..difference }
            }
            _ if own_error => difference,
            Some(Command::RunList | Command::RunLists) => difference.under(Rule::ListErrors),
            Some(Command::NamedMatrix(_)) if rule != Rule::BeginCommands => {
                difference.under(Rule::DsaErrors)
            }
            _ => difference,
        };
        if got == enums::NO_ERROR && command.is_some_and(Command::runs_lists) {
            // The command may never have reached the list.
            difference.related.extend([Rule::ListCompile, Rule::ListCompiled]);
        }
        self.report(difference);
        // The probe reads the mode, the unit and the stacks, so judging can go on after a command
        // that touches only those. What any other command did in place of failing is unknown.
        command
            .is_some_and(|command| self.probe_covers(command))
            .then_some(())
            .ok_or(Stop::StateUnknown)
    }

    fn probe_covers(&self, command: Command) -> bool {
        let profile = self.plan.profile;
        let reads = |item| !profile.has_tried_observers || profile.probe.query(item).is_some();
        let reads_each = |item: fn(Stack) -> Item| {
            self.plan.script.stacks.iter().all(|&stack| reads(item(stack)))
        };
        match (command, command.matrix_op()) {
            (_, Some(MatrixOp::Push | MatrixOp::Pop)) => {
                reads_each(Item::Top) && reads_each(Item::Depth)
            }
            (_, Some(_)) => reads_each(Item::Top),
            (Command::SelectMode, _) => reads(Item::Mode),
            (Command::SelectUnit, _) => reads(Item::Unit),
            (other, _) => matches!(other, Command::Get | Command::GetIndexed),
        }
    }
}

fn message(ErrorMismatch { due, got, is_overwritten, .. }: ErrorMismatch) -> String {
    let expected = due.map_or("no error".into(), |due| due.error.codes.to_string());
    match got {
        enums::NO_ERROR => format!("expected {expected}, but no error was raised"),
        _ if is_overwritten => {
            format!("expected {expected}, but got only the later {}", enums::error_text(got))
        }
        _ => format!("expected {expected}, but got {}", enums::error_text(got)),
    }
}
