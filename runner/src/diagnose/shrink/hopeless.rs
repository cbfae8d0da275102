//! Tells with no replay, or with half of one, that some calls will not do.

use orthodox_cases::{Call, Case};
use orthodox_oracle::Oracle;
use orthodox_reports::{Pass, Status, Symptom};

use super::{Change, LONG, REMEMBERED_LENGTH, Shrinker};
use crate::diagnose::steps::reads_pipeline;
use crate::judge::is_right_blind;
use crate::plan::Plan;
use crate::replay::Transcript;

impl Shrinker<'_> {
    pub(super) fn is_hopeless(&mut self, calls: &[Call], change: Change) -> bool {
        let finding = &self.best.finding;
        if finding.status != Status::Fail || calls.len() > LONG {
            return false;
        }
        // A driver compiles shaders for a draw in each context, which is slower than the oracle.
        let is_drawn = self.best.draws() && finding.symptom == Symptom::Answer;
        let needs_blind_pass =
            finding.pass == Pass::Blind && matches!(change, Change::Fewer | Change::Rounded);
        is_drawn && self.reads_more_unmodelled(calls)
            || needs_blind_pass && (is_drawn || self.shows_blind()) && self.is_right_blind(calls)
    }

    /// False for a failure that shows only when the two passes are compared.
    pub(super) fn shows_blind(&mut self) -> bool {
        let calls = self.best.calls.clone();
        self.best.finding.status == Status::Fail
            && calls.len() <= REMEMBERED_LENGTH
            && !self.is_right_blind(&calls)
    }

    pub(super) fn is_right_blind(&mut self, calls: &[Call]) -> bool {
        let case = Case::of_calls(String::new(), calls.into(), &self.best.absent);
        let (Ok(plan), Some(replies)) = (Plan::new(&case, self.profile), self.ending(calls.into()))
        else {
            return false;
        };
        is_right_blind(&plan, &Transcript { replies, interruption: None })
    }

    /// Such a read cannot fail, and a case file that holds one is refused.
    pub(super) fn reads_more_unmodelled(&self, calls: &[Call]) -> bool {
        let count = |calls: &[Call]| {
            let end = calls.iter().rposition(reads_pipeline).map_or(0, |last| last + 1);
            let mut oracle = Oracle::new(&self.profile.capabilities, &self.best.absent);
            let is_unmodelled =
                |call: &&Call| oracle.step(call).is_ok() && oracle.unmodelled().is_some();
            calls[..end].iter().filter(is_unmodelled).count()
        };
        let own = count(calls);
        own > 0 && own > count(&self.best.calls)
    }
}
