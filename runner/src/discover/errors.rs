//! Tries `glGetError`, and whether illegal calls are reported at all.

use orthodox_cases::{Call, Entry, MatrixOp, enums};
use orthodox_reports::Status;

use super::state::Discovery;
use super::trial::{Answers, Step, Trial};
use crate::plan::{Observer, ObserverFault, matrix_call};
use crate::replay::DRAIN_LIMIT;
use crate::targets::TargetError;

/// A target that misses one error has one faulty command. It takes this many to show more than that.
const FEWEST_MISSED: usize = 2;

impl Discovery<'_> {
    /// Reads the errors of a new context. Every later trial does so too, if this works.
    pub(super) fn try_get_error(&mut self) -> Result<(), TargetError> {
        if self.profile.reads_errors() {
            let target = self.target();
            let mut trial = Trial::new(&target, true);
            let drain = trial.drain();
            let answers = self.bench.run(trial)?;
            self.starts_wrong |= answers.raised(drain);
            self.profile.observers.faults.extend(get_error_fault(&answers, drain));
        }
        Ok(())
    }

    /// Makes illegal calls until one is reported. It comes last, since they may corrupt the target.
    pub(super) fn try_illegal_calls(&mut self) -> Result<(), TargetError> {
        if !self.profile.handles_errors() {
            return Ok(());
        }
        let target = self.target();
        let calls = [
            target.has(Entry::MatrixMode).then(|| Call::new(Entry::MatrixMode, &[0])),
            matrix_call(MatrixOp::Frustum, &[-1.0, 1.0, -1.0, 1.0, -1.0, 1.0], &target),
            target.has(Entry::GetFloatv).then(|| Call::new(Entry::GetFloatv, &[0])),
            matrix_call(MatrixOp::Pop, &[], &target),
        ];
        let mut misses = Vec::new();
        for call in calls.into_iter().flatten() {
            let mut trial = self.trial(&target);
            let (step, drain) = (trial.step(&call), trial.drain());
            let answers = self.bench.run(trial)?;
            let silence = || {
                (Status::Fail, "it raised no error, and nor did any other illegal call".to_owned())
            };
            match (answers.breakdown(step), answers.errors(step)) {
                (None, Some([_, ..])) => {
                    self.has_answered = true;
                    self.profile.observers.faults.extend(get_error_fault(&answers, drain));
                    return Ok(());
                }
                (None, None) if answers.interruption.is_none() && !self.bench.fears_the_worst => {
                    return Ok(());
                }
                (breakdown, _) => {
                    let (status, message) = breakdown.unwrap_or_else(silence);
                    misses.push(ObserverFault {
                        status,
                        ..answers.fault(Observer::ErrorFlags, step, message)
                    });
                }
            }
        }
        if misses.len() >= FEWEST_MISSED {
            self.profile.observers.faults.push(misses.swap_remove(0));
        }
        Ok(())
    }
}

fn get_error_fault(answers: &Answers, drain: Step) -> Option<ObserverFault> {
    let stuck = answers.errors(drain).filter(|codes| codes.len() == DRAIN_LIMIT).map(|codes| {
        (
            Status::Fail,
            format!("it still gives {} after {DRAIN_LIMIT} calls", enums::text(codes[0])),
        )
    });
    let (status, message) = answers.breakdown(drain).or(stuck)?;
    Some(ObserverFault { status, ..answers.fault(Observer::GetError, drain, message) })
}
