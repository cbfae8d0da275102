//! Runs the suite on a Rust implementation, from that implementation's own tests.

use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Completion, Failed, Trial};
use orthodox_cases::{Case, Suite};
use orthodox_reports::{FORMAT, Results, RunInfo, SuiteInfo};

use crate::Context;
use crate::execute::{default_jobs, execute, try_case};
use crate::plan::{Profile, discover};
use crate::targets::{Local, Target, TargetError};

/// The `main` of a `harness = false` test. Each shipped case is a test of its own, on contexts
/// that `fresh` makes. A case that the implementation cannot run is ignored, with its reason.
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
    let shared = Arc::new((target, profile));
    let trials = cases.into_iter().map(|case| {
        let shared = shared.clone();
        Trial::ignorable_test(case.id.clone(), move || trial(&shared.0, &shared.1, &case))
    });
    libtest_mimic::run(&arguments, trials.collect()).exit_code()
}

fn profile_of(target: &dyn Target) -> Result<Profile, TargetError> {
    discover(&mut *target.connect()?)
}

fn trial(target: &dyn Target, profile: &Profile, case: &Case) -> Result<Completion, Failed> {
    let result = try_case(&mut *target.connect()?, profile, case)?.into_result(case, 0.0);
    if result.status.is_failure() {
        let mut findings = anstream::StripStream::new(Vec::new());
        result.write_findings(&mut findings)?;
        return Err(String::from_utf8_lossy(&findings.into_inner()).into());
    }
    Ok(result.skip.map_or(Completion::Completed, |skip| Completion::ignored_with(skip.reason)))
}

/// Runs the cases of `suite` on contexts that `fresh` makes, for a caller that wants the results
/// as data or as reports. Fails if the suite has errors, or the implementation cannot be tested.
pub fn run_suite<C: Context>(
    suite: &Suite,
    fresh: impl Fn() -> C + Sync,
) -> Result<Results, Box<dyn std::error::Error>> {
    if let Some(error) = suite.errors.first() {
        return Err(error.clone().into());
    }
    let target = Local(fresh);
    let profile = profile_of(&target)?;
    let cases: Vec<&Case> = suite.cases.iter().collect();
    let executed = execute(&target, &profile, &cases, default_jobs(), &mut ());
    executed.lost.map_or(Ok(()), Err)?;
    Ok(Results {
        format: FORMAT,
        target: profile.info(std::any::type_name::<C>()),
        suite: suite_info(suite),
        run: RunInfo { selected: cases.len(), partial: executed.stopped, ..RunInfo::default() },
        accuracy: executed.accuracy,
        cases: executed.cases,
    })
}

pub(crate) fn suite_info(suite: &Suite) -> SuiteInfo {
    SuiteInfo {
        version: env!("CARGO_PKG_VERSION").into(),
        hash: suite.hash.clone(),
        shipped: suite.hash == Suite::shipped_hash(),
        cases: suite.written,
    }
}
