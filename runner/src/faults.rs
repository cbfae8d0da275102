//! Diagnoses the failures of a run, within a budget, and makes the faults that its report stores.

use std::time::{Duration, Instant};

use orthodox_cases::Case;
use orthodox_reports::StoredFault;

use crate::diagnose::{FailedCase, Fault, explain};
use crate::execute::Executed;
use crate::plan::Profile;
use crate::pool::Pool;
use crate::reproduce::{Setting, attach};
use crate::targets::{Connection, Remembering, Target, TargetError};

/// How to diagnose a run.
pub(crate) struct Diagnosis<'a> {
    pub(crate) target: &'a dyn Target,
    pub(crate) profile: &'a Profile,
    pub(crate) setting: &'a Setting,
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
            let faults = explain(&pool, profile, failed, shrinking_ends, self.progress)?;
            let store = move |connection: &mut dyn Connection, mut fault: Fault| {
                let mut stored = fault.finish(connection, profile, all_ends);
                attach(connection, profile, &fault.failure, setting, &mut stored).map(|()| stored)
            };
            pool.map_slow_first(faults, |it| it.failure.draws(), store)?.into_iter().collect()
        })
    }
}
