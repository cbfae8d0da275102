//! Tells with no replay, or with half of one, that some calls will not do.
//!
//! That is worth it where a failure draws, since a driver compiles shaders for it in each context.

use orthodox_cases::{Call, Case};
use orthodox_oracle::Oracle;
use orthodox_reports::{Pass, Symptom};

use super::{Change, LONG, Shrinker};
use crate::diagnose::steps::reads_pipeline;
use crate::judge::is_right_blind;
use crate::plan::Plan;
use crate::replay::Transcript;

impl Shrinker<'_> {
    pub(super) fn is_hopeless(&mut self, calls: &[Call], change: Change) -> bool {
        let finding = &self.best.finding;
        if !self.best.draws() || finding.symptom != Symptom::Answer || calls.len() > LONG {
            return false;
        }
        let needs_blind_pass =
            finding.pass == Pass::Blind && matches!(change, Change::Fewer | Change::Rounded);
        self.reads_more_unmodelled(calls) || needs_blind_pass && self.is_right_blind(calls)
    }

    fn is_right_blind(&mut self, calls: &[Call]) -> bool {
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
