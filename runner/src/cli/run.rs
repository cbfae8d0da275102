//! `orthodox run`.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::ensure;
use orthodox_cases::{Case, Suite};
use orthodox_reports::{
    CaseResult, Expectations, OutDir, Results, RunInfo, Skip, Status, StoredFault,
    is_driver_variable,
};

use super::gtest::{self, GtestArgs};
use super::progress::Progress;
use super::select::Selection;
use super::target::{TargetArgs, seconds};
use super::{NO_TARGET, exit_status, tolerate_closed_pipe};
use crate::execute::{Executed, Supervisor, default_jobs, execute};
use crate::faults::Diagnosis;
use crate::plan::Profile;
use crate::report::{Share, suite_info};
use crate::reproduce::Setting;
use crate::targets::{Ability, Target, TargetSpec, interrupt};

/// Diagnosis may take this long by default, however quick the cases were.
const LEAST_DIAGNOSIS_TIME: Duration = Duration::from_secs(60);

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    target: TargetArgs,
    /// Write results.json, results.csv, failures.csv, junit.xml, report.md, report.html and faults/ here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Print the findings of every case, and the calls and matrices of each fault
    #[arg(long, short)]
    verbose: bool,
    /// How many cases to run at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = super::job_count())]
    jobs: Option<usize>,
    /// Known failures, as `id,Status` lines; only a difference from them fails the run
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Regular expressions, one a line, for cases not to run; may be repeated
    #[arg(long, value_name = "FILE")]
    skips: Vec<PathBuf>,
    /// Regular expressions, one a line, for cases that never fail the run; may be repeated
    #[arg(long, value_name = "FILE")]
    flakes: Vec<PathBuf>,
    /// Exit with status 1 if the verdict is "incomplete"
    #[arg(long)]
    strict: bool,
    /// Stop after this many unexpected failures, crashes and time-outs; 0 never stops
    #[arg(long, value_name = "N", default_value_t = 0)]
    max_failures: usize,
    /// Stop after this many unexpected time-outs; 0 never stops
    #[arg(long, value_name = "N", default_value_t = 20)]
    max_timeouts: usize,
    /// Spend at most about this long on shrinking the failures to their faults [default: as long as the cases took, or 60 if that is more]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    diagnosis_time: Option<Duration>,
    /// Do not shrink the failures, and group them by rule
    #[arg(long, conflicts_with = "diagnosis_time")]
    no_diagnosis: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    gtest: GtestArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A summary for people
    Text,
    /// TAP version 13, for meson and other harnesses
    Tap,
}

struct Watcher<'a> {
    args: &'a Args,
    expectations: &'a Expectations,
    progress: Progress,
    gtest: Option<gtest::Printer>,
    failures: usize,
    timeouts: usize,
}

impl Supervisor for Watcher<'_> {
    fn skip(&self, case: &Case) -> Option<Skip> {
        self.expectations.skip(&case.id)
    }

    fn suspects(&self, result: &CaseResult) -> bool {
        self.expectations.fails_further(result)
    }

    fn finished(&mut self, result: &mut CaseResult) -> ControlFlow<String> {
        self.expectations.mark(result);
        self.progress.advance(1);
        if self.gtest.as_mut().is_some_and(|printer| printer.add(result).is_err()) {
            return ControlFlow::Break("the output was closed".into());
        }
        if !result.fails() {
            return ControlFlow::Continue(());
        }
        self.failures += 1;
        // A query that hung in its trial is not made again, and so costs no time.
        let has_waited = result.seconds >= self.args.target.timeout().as_secs_f64();
        self.timeouts += usize::from(result.status == Status::Timeout && has_waited);
        self.progress.remark(format!("{} failed", self.failures));
        if self.failures == self.args.max_failures {
            ControlFlow::Break(format!("stopped after {} failures (--max-failures)", self.failures))
        } else if self.timeouts > 0 && self.timeouts == self.args.max_timeouts {
            ControlFlow::Break(format!(
                "stopped after {} time-outs (--max-timeouts)",
                self.timeouts
            ))
        } else {
            ControlFlow::Continue(())
        }
    }
}

pub(super) fn main(args: Args, has_target: bool) -> anyhow::Result<ExitCode> {
    let start = Instant::now();
    let lists = [args.baseline.as_slice(), &args.skips, &args.flakes].concat();
    let inputs = [lists, args.selection.paths.clone(), args.target.files()].concat();
    let out = args.out.as_deref().filter(|_| !args.gtest.is_listing());
    let out = out.map(|out| OutDir::claim(out, &inputs)).transpose()?;
    // A harness shows none of the notes, and may have dropped the variable on the way.
    ensure!(
        has_target || !args.gtest.is_running(),
        "no target was given: pass --target, or set ORTHODOX_TARGET in the harness's own \
         environment. For Orthodox's built-in implementation, the target is `builtin`"
    );
    let prepare = || {
        let expectations =
            Expectations::read_all(args.baseline.as_deref(), &args.skips, &args.flakes)?;
        interrupt::install();
        let target = args.target.open()?;
        let profile =
            args.target.discover(&mut *target.connect()?, args.selection.exclude_errors)?;
        anyhow::Ok((expectations, target, profile))
    };
    // A bad choice of cases is refused before the target starts. Otherwise the two go on together.
    let is_gtest = args.gtest.is_running() || args.gtest.is_listing();
    let (suite, prepared) = match args.selection.is_everything() && !is_gtest {
        true => std::thread::scope(|scope| {
            let (loading, prepared) = (scope.spawn(Suite::shipped), prepare());
            (loading.join().expect("the shipped suite loads"), Some(prepared))
        }),
        false => (args.selection.load()?, None),
    };
    let chosen = args.selection.choose(&suite)?;
    let whole_run = chosen.len();
    let chosen = args.gtest.narrow(chosen)?;
    let cases = args.selection.share(&chosen);
    if args.gtest.is_listing() {
        gtest::write_list(&cases)?;
        return Ok(ExitCode::SUCCESS);
    }
    let (expectations, target, profile) = prepared.unwrap_or_else(prepare)?;
    if args.selection.quick && profile.description.can(Ability::Packing) {
        target.pack();
    }
    let progress = Progress::new("cases", cases.len() as u64);
    let gtest = args.gtest.is_running().then(|| gtest::Printer::new(cases.len()));
    let mut watcher = Watcher {
        args: &args,
        expectations: &expectations,
        progress,
        gtest,
        failures: 0,
        timeouts: 0,
    };
    let jobs =
        args.jobs.unwrap_or_else(|| if args.gtest.is_running() { 1 } else { default_jobs() });
    let mut executed = execute(&*target, &profile, &cases, jobs, &mut watcher);
    tolerate_closed_pipe(watcher.gtest.take().map_or(Ok(()), gtest::Printer::finish))?;
    drop(watcher);
    let budget = args.diagnosis_time.unwrap_or(start.elapsed().max(LEAST_DIAGNOSIS_TIME));
    let diagnosed = args.diagnose((&*target, &profile), (budget, jobs), &mut executed, &cases);

    let lost = executed.lost.as_ref().map(ToString::to_string);
    let run = RunInfo {
        command: args.words(),
        environment: driver_environment(),
        selected: chosen.len(),
        shard: args.selection.shard,
        seconds: start.elapsed().as_secs_f64(),
        ..RunInfo::default()
    };
    let share = if cases.len() == whole_run { Share::Whole } else { Share::Part };
    let mut report =
        executed.into_report((&args.target.name(), &profile), suite_info(&suite), run, share);
    report.notes.extend((!has_target).then(|| NO_TARGET.into()));
    report.notes.extend(expectations.notes(suite.cases.iter().map(|case| case.id.as_str())));
    expectations.apply(&mut report, suite.cases.iter().map(|case| case.id.as_str()));
    match diagnosed {
        Some(Ok(faults)) => report.set_faults(faults),
        Some(Err(error)) => report.notes.push(format!("Diagnosis could not be finished: {error}")),
        None if args.spares_the_link() && !args.no_diagnosis && report.fails() => {
            report.notes.push(
                "With --quick, an agent's failures are shrunk only if --diagnosis-time is given."
                    .into(),
            )
        }
        None => {}
    }
    // The summary is printed even if the files cannot be written, so that nothing is lost.
    let written = out.as_ref().map_or(Ok(()), |out| out.write_reports(&report));
    tolerate_closed_pipe(args.print(&report, out.as_ref().filter(|_| written.is_ok())))?;
    written?;
    lost.map_or_else(|| exit_status(&report, args.strict), |lost| Err(anyhow::anyhow!(lost)))
}

impl Args {
    /// Whether diagnosis is left out since it could send more than all the cases did.
    fn spares_the_link(&self) -> bool {
        self.selection.quick
            && self.diagnosis_time.is_none()
            && matches!(self.target.spec(), TargetSpec::Agent(_))
    }

    /// `None` where there is to be no diagnosis, or no live target to do it on.
    fn diagnose(
        &self,
        (target, profile): (&dyn Target, &Profile),
        (budget, jobs): (Duration, usize),
        executed: &mut Executed,
        cases: &[&Case],
    ) -> Option<anyhow::Result<Vec<StoredFault>>> {
        let is_off = self.no_diagnosis || self.gtest.is_running() || self.spares_the_link();
        let reach = self.target.reach().filter(|_| !is_off && executed.lost.is_none())?;
        let setting = Setting { name: self.target.name(), reach, timeout: self.target.timeout() };
        let bar = Progress::new("failures explained", 1);
        let diagnosis = Diagnosis {
            target,
            profile,
            setting: self.out.is_some().then_some(&setting),
            budget: Some(budget),
            jobs,
            progress: &|done, all| bar.set(done as u64, all as u64),
        };
        Some(diagnosis.run(executed, cases).map_err(Into::into))
    }

    fn print(&self, report: &Results, out: Option<&OutDir>) -> std::io::Result<()> {
        let mut stdout = anstream::stdout().lock();
        if self.gtest.is_running() {
            return gtest::write_ending(&mut stdout, report);
        }
        if self.format == Format::Tap {
            return report.write_tap(&mut stdout);
        }
        if !self.verbose {
            return report.write_summary(&mut stdout, out);
        }
        for case in &report.cases {
            case.write_findings(&mut stdout)?;
        }
        report.write_full_summary(&mut stdout, out)
    }

    /// The command that repeats the run.
    fn words(&self) -> Vec<String> {
        let mut words = vec!["orthodox".into(), "run".into()];
        words.extend(self.selection.words());
        words.extend(self.target.words());
        for (flag, file) in [
            ("--baseline", self.baseline.as_slice()),
            ("--skips", &self.skips),
            ("--flakes", &self.flakes),
        ] {
            words.extend(file.iter().flat_map(|file| [flag.into(), file.display().to_string()]));
        }
        words.extend(self.strict.then(|| "--strict".into()));
        words
    }
}

fn driver_environment() -> BTreeMap<String, String> {
    let text = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
        Some((name.into_string().ok()?, value.into_string().ok()?))
    };
    std::env::vars_os().filter_map(text).filter(|(name, _)| is_driver_variable(name)).collect()
}
