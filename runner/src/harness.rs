//! Runs the suite on a Rust implementation, from that implementation's own tests.

use std::process::ExitCode;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use libtest_mimic::{Arguments, Completion, Failed, Trial};
use orthodox_cases::{Case, Suite};
use orthodox_reports::{CaseResult, Results, RunInfo, Status, SuiteInfo};

use crate::Context;
use crate::discover::{Options, discover};
use crate::execute::{Executed, default_jobs, execute, try_case};
use crate::faults::Diagnosis;
use crate::missing::why_unobservable;
use crate::plan::{Plan, Profile};
use crate::report::{Share, suite_info};
use crate::reproduce::Setting;
use crate::targets::{Local, Reach, Target, TargetError};

/// The `main` of a `harness = false` test. Each shipped case is a test of its own, on contexts
/// that `fresh` makes. A case that the implementation cannot run is ignored, with its reason.
/// If all are, that is an error, unless a filter chose them and the implementation can be observed.
pub fn test_main<C: Context>(fresh: impl Fn() -> C + Send + Sync + 'static) -> ExitCode {
    let arguments = Arguments::from_args();
    let target = Local(fresh);
    let profile = match profile_of(&target) {
        Ok(profile) => profile,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };
    // nextest starts a process for each test, so loading the whole suite would be quadratic.
    let cases = match &arguments.filter {
        Some(id) if arguments.exact => Suite::shipped_case(id).into_iter().collect(),
        _ => Suite::shipped().cases,
    };
    let shared = Arc::new((target, profile, Mutex::new(Vec::new())));
    let trials = cases.into_iter().map(|case| {
        // nextest takes a test that ignores itself for passed, so it is told in the list.
        let is_ignored = arguments.list && cannot_run(&shared.0, &shared.1, &case);
        let shared = shared.clone();
        Trial::ignorable_test(case.id.clone(), move || {
            let (target, profile, results) = &*shared;
            let result = try_case(&mut *target.connect()?, profile, &case, &Default::default())?
                .into_result(&case, 0.0);
            let completion = completion(&result);
            results.lock()?.push(result);
            completion
        })
        .with_ignored_flag(is_ignored)
    });
    let conclusion = libtest_mimic::run(&arguments, trials.collect());

    let (_, profile, results) = &*shared;
    let cases = std::mem::take(&mut *results.lock().expect("no test panics with the lock"));
    // Listing the tests runs none, and nor may a filter that is meant for another test binary.
    if cases.is_empty() {
        return conclusion.exit_code();
    }
    let share =
        if conclusion.num_filtered_out > 0 || arguments.exact { Share::Part } else { Share::Whole };
    let executed = Executed { cases, ..Executed::default() };
    let report =
        executed.into_report(("", profile), SuiteInfo::default(), RunInfo::default(), share);
    report.error.map_or(conclusion.exit_code(), |error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn profile_of(target: &dyn Target) -> Result<Profile, TargetError> {
    discover(&mut *target.connect()?, &Options::default())
}

/// Only a case that the target cannot run in full is tried, since what is left of it may yet fail.
fn cannot_run(target: &dyn Target, profile: &Profile, case: &Case) -> bool {
    let status = || {
        Some(
            try_case(&mut *target.connect().ok()?, profile, case, &Default::default())
                .ok()?
                .status(),
        )
    };
    !Plan::new(case, profile).is_ok_and(|plan| plan.shortfall.is_none())
        && status() == Some(Status::Skip)
}

fn completion(result: &CaseResult) -> Result<Completion, Failed> {
    if result.status.is_failure() {
        let mut findings = anstream::StripStream::new(Vec::new());
        result.write_findings(&mut findings)?;
        return Err(String::from_utf8_lossy(&findings.into_inner()).into());
    }
    let reason = result.skip.as_ref().map(|skip| &skip.reason);
    Ok(reason.map_or(Completion::Completed, Completion::ignored_with))
}

/// Another name for [`run_report`].
pub fn run_suite<C: Context>(
    suite: &Suite,
    fresh: impl Fn() -> C + Sync,
) -> Result<Results, Box<dyn std::error::Error>> {
    run_report(suite, fresh)
}

/// Runs the cases of `suite` on contexts that `fresh` makes, for a caller that wants the results
/// as data or as reports. Fails if the suite has errors, or the implementation cannot be tested,
/// as when there is nothing to observe it with.
///
/// ```
/// use orthodox::{Builtin, Suite};
///
/// let cases = "cases: [{name: fixed, steps: ['glScalex(1, 2, 3)']}]";
/// let suite = Suite::parse("mine.yaml".as_ref(), cases);
/// assert!(!orthodox::run_report(&suite, Builtin::gles1)?.fails());
/// // Desktop GL has no such command, so this run judges nothing.
/// assert!(orthodox::run_report(&suite, Builtin::desktop)?.fails());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn run_report<C: Context>(
    suite: &Suite,
    fresh: impl Fn() -> C + Sync,
) -> Result<Results, Box<dyn std::error::Error>> {
    report_on(suite, &Local(fresh), std::any::type_name::<C>(), false)
}

/// As [`run_report`], and then shrinks the failures, however long that takes. The report's `faults`
/// has one titled entry for each cause.
///
/// ```
/// use orthodox::{Builtin, Config, Suite, orthodox_builtin::Limits};
///
/// let cases = "cases: [{name: deep, steps: ['glGetIntegerv(GL_MAX_MODELVIEW_STACK_DEPTH)']}]";
/// let suite = Suite::parse("mine.yaml".as_ref(), cases);
/// let limits = Limits { modelview_depth: 16, ..Limits::DEFAULT };
/// let shallow = || Builtin::new(Config { limits, ..Builtin::DESKTOP });
/// let faults = orthodox::run_diagnosed(&suite, shallow)?.faults.unwrap_or_default();
/// assert_eq!(faults[0].title, "GL_MAX_MODELVIEW_STACK_DEPTH is 16, and must be at least 32");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn run_diagnosed<C: Context>(
    suite: &Suite,
    fresh: impl Fn() -> C + Sync,
) -> Result<Results, Box<dyn std::error::Error>> {
    report_on(suite, &Local(fresh), std::any::type_name::<C>(), true)
}

fn report_on(
    suite: &Suite,
    target: &dyn Target,
    name: &str,
    diagnoses: bool,
) -> Result<Results, Box<dyn std::error::Error>> {
    if let Some(error) = suite.errors.first() {
        return Err(error.clone().into());
    }
    let profile = profile_of(target)?;
    let cases: Vec<&Case> = suite.cases.iter().collect();
    let mut executed = execute(target, &profile, &cases, default_jobs(), &mut ());
    executed.lost.take().map_or(Ok(()), Err)?;
    let run = RunInfo { selected: cases.len(), ..RunInfo::default() };
    let setting = &Setting { name: name.into(), reach: Reach::Other, timeout: Duration::MAX };
    let diagnosis = Diagnosis {
        target,
        profile: &profile,
        setting: Some(setting),
        budget: None,
        jobs: default_jobs(),
        progress: &|_, _| {},
    };
    let faults = diagnoses.then(|| diagnosis.run(&mut executed, &cases)).transpose()?;
    let mut report = executed.into_report((name, &profile), suite_info(suite), run, Share::Whole);
    faults.into_iter().for_each(|faults| report.set_faults(faults));
    match (&report.error, why_unobservable(&profile)) {
        (Some(error), Some(_)) => Err(error.as_str().into()),
        _ => Ok(report),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Call, Entry, Output};

    /// GL as it is with no current context.
    struct Mute;

    impl Context for Mute {
        fn has(&self, _: Entry) -> bool {
            true
        }

        fn string(&mut self, _: u32) -> Option<String> {
            None
        }

        fn call(&mut self, _: &Call, _: &mut Output) -> u32 {
            0
        }
    }

    #[test]
    fn an_implementation_that_answers_nothing_cannot_be_tested() {
        let suite = Suite::parse("a.yaml".as_ref(), "cases: [{name: a, steps: [glPushMatrix()]}]");
        let errors = [run_suite(&suite, || Mute).err(), crate::fuzz(1, 100, || Mute).err()];
        for error in errors {
            assert!(error.unwrap().to_string().contains("no current context"));
        }
    }
}
