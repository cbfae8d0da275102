//! Diagnoses the failures of a run, within a budget, and makes the faults that its report stores.

use std::time::{Duration, Instant};

use orthodox_cases::Case;
use orthodox_reports::StoredFault;

use crate::diagnose::{FailedCase, Fault, explain};
use crate::execute::Executed;
use crate::plan::Profile;
use crate::pool::Pool;
use crate::reproduce::{Setting, attach};
use crate::targets::{Remembering, Target, TargetError};

/// How to diagnose a run.
pub(crate) struct Diagnosis<'a> {
    pub(crate) target: &'a dyn Target,
    pub(crate) profile: &'a Profile,
    /// For the reproducers. With none, the faults get no files.
    pub(crate) setting: Option<&'a Setting>,
    pub(crate) budget: Option<Duration>,
    pub(crate) jobs: usize,
    /// Hears how many failures are explained, and of how many.
    pub(crate) progress: &'a dyn Fn(usize, usize),
}

/// The share of the budget that is kept for rounding the numbers of the faults that were found.
const FINISHING_SHARE: f64 = 0.2;

impl Diagnosis<'_> {
    /// The faults behind the cases that fail the run. `cases` are those that were executed.
    pub(crate) fn run(
        &self,
        executed: &mut Executed,
        cases: &[&Case],
    ) -> Result<Vec<StoredFault>, TargetError> {
        let failed = cases.iter().filter_map(|&case| {
            Some(FailedCase { case, findings: executed.failures.remove(&case.id)? })
        });
        let failed: Vec<FailedCase> = failed.collect();
        if failed.is_empty() {
            return Ok(Vec::new());
        }
        let start = Instant::now();
        let after = |share| self.budget.and_then(|it| start.checked_add(it.mul_f64(share)));
        let (shrinking_ends, all_ends) = (after(1.0 - FINISHING_SHARE), after(1.0));
        let (profile, setting) = (self.profile, self.setting);
        let target = Remembering::new(self.target);
        std::thread::scope(|scope| {
            let pool = Pool::new(scope, &target, self.jobs.min(failed.len()));
            let polish = |fault: &Fault| {
                let fault = fault.clone();
                pool.start_when_idle(move |connection| fault.polish(connection, profile, all_ends))
            };
            let mut begun = Vec::new();
            let found = &mut |fault: &Fault| begun.push((fault.clone(), polish(fault)));
            let faults = explain(&pool, profile, failed, shrinking_ends, self.progress, found)?;

            let polishing = faults.iter().map(|fault| {
                let early = begun.extract_if(.., |it| it.0.is_shown_as(fault)).next();
                early.map_or_else(|| polish(fault), |it| it.1)
            });
            let mut storing = Vec::new();
            for (polishing, mut fault) in Vec::from_iter(polishing).into_iter().zip(faults) {
                let mut stored = fault.finish(polishing.wait()?, profile);
                storing.push(pool.start_when_idle(move |connection| {
                    let attach = |it| attach(connection, profile, &fault.failure, it, &mut stored);
                    setting.map_or(Ok(()), attach).map(|()| stored)
                }));
            }
            storing.into_iter().map(|stored| stored.wait()?).collect()
        })
    }
}
