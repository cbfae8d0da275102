//! Judges whether the calls left their input arrays alone.

use std::collections::HashSet;

use orthodox_cases::Rule;
use orthodox_reports::{CommandResult, Grade, Pass, Symptom};

use super::Judgement;
use super::commands::has_row;
use super::difference::Difference;
use crate::plan::Plan;
use crate::replay::{Op, Transcript};

impl Judgement {
    /// Adds the calls that wrote to their arrays. In a program, one with a `const` array would crash.
    pub(super) fn add_input_writers(&mut self, plan: &Plan, stepwise: &Transcript) {
        let mut entries = HashSet::new();
        for op in stepwise.input_writers() {
            let Some(Op::Call(call)) = plan.stepwise().ops.get(op) else { continue };
            if entries.contains(&call.entry()) {
                continue;
            }
            let (position, true) = plan.position_of(Pass::Stepwise, op) else { continue };
            entries.insert(call.entry());
            let message = "it wrote to the array that it was given".into();
            let difference = Difference::new(Rule::InputUnchanged, Symptom::Extent, message);
            let difference = Difference { line: Some(position - 1), ..difference };
            self.add(&plan.script.lines, Pass::Stepwise, position, difference);
            if has_row(call.entry()) {
                let row = CommandResult::new(Grade::Wrong, Grade::Untested);
                self.commands.entry(call.entry()).or_default().absorb(row);
            }
        }
    }
}
