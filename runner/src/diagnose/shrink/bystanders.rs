//! Guesses that a wrong answer needs only the calls that the right one rests on.
//!
//! The oracle finds those with no replay. In a random program most calls are bystanders.

use orthodox_cases::Call;
use orthodox_oracle::{Oracle, Written};
use orthodox_reports::Symptom;

use super::thin::{thin, without};
use super::{Change, Shrinker};

/// With fewer calls there is little to gain, and with more the oracle would take longer than the target.
const LENGTHS: std::ops::Range<usize> = 16..512;

impl Shrinker<'_> {
    pub(super) fn leave_out_bystanders(&mut self) {
        let finding = &self.best.finding;
        let is_worth = |end: &usize| LENGTHS.contains(end) && finding.symptom == Symptom::Answer;
        let Some(end) = finding.line.filter(is_worth) else { return };
        let calls = self.best.calls[..=end].to_vec();
        let Some(due) = self.last_answer(calls.iter()) else { return };

        let mut needed = Vec::from_iter(0..end);
        thin(end, &mut |gone| {
            let fewer = without(&needed, gone);
            let answer = self.last_answer(fewer.iter().chain([&end]).map(|&at| &calls[at]));
            needed = Some(fewer).filter(|_| answer.as_ref() == Some(&due))?;
            Some(needed.len())
        });

        // A fault may need some of the others all the same. Then it may need fewer of the slow draws.
        let is_slow = self.best.draws();
        let mut will_do = |others: &[usize]| {
            let is_kept = |at| at == end || needed.contains(&at) || others.contains(&at);
            self.attempt_fewer(without(&calls, &|at| !is_kept(at)), Change::Fewer)
        };
        let mut others = Vec::from_iter((0..end).filter(|at| !needed.contains(at)));
        if !will_do(&[]) && !is_slow {
            thin(others.len(), &mut |gone| {
                others = Some(without(&others, gone)).filter(|fewer| will_do(fewer))?;
                Some(others.len())
            });
        }
    }

    fn last_answer<'c>(&self, mut calls: impl Iterator<Item = &'c Call>) -> Option<Written> {
        let mut oracle = Oracle::in_doubles(&self.profile.capabilities, &self.best.absent);
        let answer = calls.try_fold(None, |_, call| oracle.step(call).map(|it| it.answer));
        Some(answer.ok()??.output)
    }
}
