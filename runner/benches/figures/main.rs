//! The figures of `docs/figures.md`. A shared machine's speed drifts, so the two sides of each ratio
//! are measured one after the other, in every round.

mod table;
mod timed;

use std::fmt::Write as _;
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, ExitCode};

use anyhow::{Context as _, Result, ensure};
use clap::Parser;
use orthodox::bench::Driver;
use orthodox::{Results, Status};
use tempfile::TempDir;

use table::Table;
use timed::{Timed, time};

/// How many checks one run of piglit's matrix test makes.
const PIGLIT_CHECKS: f64 = 54.0;
/// It takes so little time that it is run this often, and counts at its fastest.
const PIGLIT_RUNS: usize = 20;
const ORTHODOX: &str = env!("CARGO_BIN_EXE_orthodox");
const JOBS: usize = 2;
const SEED: u64 = 1;

/// Measures the speeds of docs/figures.md
#[derive(Parser)]
struct Args {
    #[command(flatten)]
    driver: Driver,
    /// piglit's ext_direct_state_access-matrix-commands
    #[arg(long, value_name = "FILE")]
    piglit: PathBuf,
    /// The binary of the first release, to compare the suite's time with
    #[arg(long, value_name = "FILE")]
    released: Option<PathBuf>,
    /// A layer that needs `--under gles2`, such as gl4es, to compare with the driver
    #[arg(long, value_name = "FILE")]
    layer: Option<PathBuf>,
    /// The size of the shorter fuzzing runs
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    calls: u32,
    /// How often to measure each figure
    #[arg(long, value_name = "N", default_value_t = 3)]
    rounds: u32,
}

fn main() -> Result<ExitCode> {
    if std::env::args_os().nth(1).is_some_and(|command| command == "worker") {
        return Ok(orthodox::cli_main());
    }
    // Cargo adds this flag.
    let words = std::env::args_os().filter(|word| word != "--bench");
    let Args { driver, piglit, released, layer, calls, rounds } = Args::parse_from(words);
    let (released, layer) = (released.map(absolute).transpose()?, layer.map(absolute).transpose()?);
    let bench = Bench {
        driver,
        piglit,
        released,
        layer,
        calls: calls.into(),
        rounds,
        folder: TempDir::new()?,
    };
    print!("{}", bench.run()?);
    Ok(ExitCode::SUCCESS)
}

struct Bench {
    driver: Driver,
    piglit: PathBuf,
    released: Option<PathBuf>,
    layer: Option<PathBuf>,
    /// The usual size of a fuzzing run.
    calls: u64,
    rounds: u32,
    folder: TempDir,
}

#[derive(Clone, Copy, PartialEq)]
enum On {
    Builtin,
    Driver,
}

/// What `orthodox fuzz --json` prints.
#[derive(serde::Deserialize)]
struct Totals {
    judged: f64,
    running_seconds: f64,
}

/// A fuzzing run.
struct Fuzzing {
    timed: Timed,
    judged: f64,
    /// Judged calls a second, leaving out the time spent shrinking findings.
    rate: f64,
}

impl Fuzzing {
    fn overall_rate(&self) -> f64 {
        self.judged / self.timed.seconds
    }
}

impl Bench {
    fn run(&self) -> Result<Table> {
        // This also fills the driver's shader cache.
        self.orthodox("run --out suite", JOBS, On::Driver)?;
        let results = Results::read(&self.folder.path().join("suite/results.json"))?;
        self.write_plain_cases("few.yaml", results.cases.len())?;
        self.write_plain_cases("many.yaml", 10 * results.cases.len())?;

        let mut table = Table::default();
        for round in 1..=self.rounds {
            eprintln!("Round {round} of {}", self.rounds);
            self.suite(&mut table)?;
            self.fuzzing(&mut table)?;
            self.builtin(&mut table)?;
        }
        Ok(table)
    }

    fn command(&self, program: &Path, words: &str, jobs: usize, on: On) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).env_remove("ORTHODOX_TARGET");
        command.args(words.split(' ')).args(["--jobs", &jobs.to_string()]);
        command.args(self.driver.words().iter().filter(|_| on == On::Driver));
        command
    }

    fn orthodox(&self, words: &str, jobs: usize, on: On) -> Result<Timed> {
        time(&mut self.command(ORTHODOX.as_ref(), words, jobs, on))
    }

    /// How many cases the run that wrote to `folder` did not skip.
    fn cases_run(&self, folder: &str) -> Result<usize> {
        let results = Results::read(&self.folder.path().join(folder).join("results.json"))?;
        Ok(results.cases.iter().filter(|case| case.status != Status::Skip).count())
    }

    fn suite(&self, table: &mut Table) -> Result<()> {
        let released = || {
            let run = |program: &PathBuf| time(&mut self.command(program, "run", JOBS, On::Driver));
            self.released.as_ref().map(run).transpose().map(|it| it.map(|it| it.seconds))
        };
        let (cases, before) = (self.cases_run("suite")?, released()?);
        let plain = self.orthodox("run --no-diagnosis", JOBS, On::Driver)?.seconds;
        let between = released()?;
        let diagnosed = self.orthodox("run", JOBS, On::Driver)?;
        let after = released()?;
        table.note("The suite on the driver, without diagnosis: seconds", plain);
        if let [Some(before), Some(between), Some(after)] = [before, between, after] {
            table.note("… against the first release", plain / before.midpoint(between));
            table.note("… and with diagnosis", diagnosed.seconds / between.midpoint(after));
        }
        table.note(
            "… against making its contexts alone",
            plain / self.driver.make_contexts(2 * cases, JOBS)?,
        );
        table.note("… MB in the largest process, with diagnosis", diagnosed.megabytes);
        if let Some(layer) = &self.layer {
            let words = "run --no-diagnosis --out layer --under gles2";
            let mut command = self.command(ORTHODOX.as_ref(), words, JOBS, On::Builtin);
            let timed = time(command.arg(format!("--target=lib:{}", layer.display())))?;
            let [own, drivers] =
                [timed.seconds / self.cases_run("layer")? as f64, plain / cases as f64];
            table.note("The layer: time for each case, against the driver's", own / drivers);
            table.note("… its MB", timed.megabytes);
        }
        Ok(())
    }

    fn fuzzing(&self, table: &mut Table) -> Result<()> {
        let usual = self.fuzz(self.calls, JOBS, On::Driver)?;
        let piglit = self.piglit()?;
        let long = self.fuzz(10 * self.calls, JOBS, On::Driver)?;
        let piglit = piglit.midpoint(self.piglit()?);
        table.note("piglit's matrix test: checks a second", piglit);
        table.note("Fuzzing the driver, ten times the calls: judged calls a second", long.rate);
        table.note("… against piglit", long.rate / piglit);
        table.note("… against piglit, with shrinking", long.overall_rate() / piglit);
        table.note("… time against the usual size", long.timed.seconds / usual.timed.seconds);
        table.note("… memory against the usual size", long.timed.megabytes / usual.timed.megabytes);
        table.note("… MB in the largest process", long.timed.megabytes);
        Ok(())
    }

    fn builtin(&self, table: &mut Table) -> Result<()> {
        let seconds = |words| self.orthodox(words, JOBS, On::Builtin).map(|timed| timed.seconds);
        table.note("The suite on the built-in implementation: seconds", seconds("run")?);
        let few = seconds("run few.yaml --out plain")?;
        table.note("… time for ten times the cases", seconds("run many.yaml --out plain")? / few);

        let usual = self.fuzz(self.calls, JOBS, On::Builtin)?.timed;
        let Fuzzing { timed: long, rate, .. } = self.fuzz(10 * self.calls, JOBS, On::Builtin)?;
        table.note("Fuzzing the built-in implementation: judged calls a second", rate);
        table.note("… time for ten times the calls", long.seconds / usual.seconds);
        table.note("… memory for ten times the calls", long.megabytes / usual.megabytes);
        Ok(())
    }

    fn write_plain_cases(&self, file: &str, cases: usize) -> Result<()> {
        let mut text = String::from("cases:\n");
        for n in 0..cases {
            writeln!(text, "- name: c{n}\n  steps:\n  - glPushMatrix()")?;
            writeln!(text, "  - glRotatef({}, 1, 2, 3)\n  - glTranslatef({n}, 2, 3)", n % 360)?;
            writeln!(text, "  - glOrtho(0, 1, 0, 2, 0, 3)\n  - glPopMatrix()")?;
        }
        Ok(std::fs::write(self.folder.path().join(file), text)?)
    }

    fn fuzz(&self, calls: u64, jobs: usize, on: On) -> Result<Fuzzing> {
        let words = format!("fuzz --seed {SEED} --calls {calls} --out found --json");
        let timed = self.orthodox(&words, jobs, on)?;
        let Totals { judged, running_seconds } =
            serde_json::from_str(&timed.stdout).context("cannot read the totals of fuzz")?;
        Ok(Fuzzing { timed, judged, rate: judged / running_seconds })
    }

    /// Its checks a second.
    fn piglit(&self) -> Result<f64> {
        let mut piglit = Command::new(&self.piglit);
        piglit.args(["-auto", "-fbo"]).env("PIGLIT_PLATFORM", "surfaceless_egl");
        (0..PIGLIT_RUNS).try_fold(0.0, |fastest, _| {
            let Timed { seconds, stdout, .. } = time(&mut piglit)?;
            ensure!(stdout.contains("\"pass\""), "piglit's test did not pass");
            Ok((PIGLIT_CHECKS / seconds).max(fastest))
        })
    }
}
