//! The figures of `docs/figures.md`. A shared machine's speed drifts, so the two sides of each ratio
//! are measured one after the other, in every round.

mod table;
mod timed;

use std::fmt::Write as _;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Context as _, Result, ensure};
use clap::Parser;
use orthodox::bench::{Driver, Tapes};
use orthodox::{Results, Status};
use tempfile::TempDir;

use table::Table;
use timed::{Timed, time};

/// How many checks one run of piglit's matrix test makes.
const PIGLIT_CHECKS: f64 = 54.0;
/// It takes so little time that it is run this often, and counts at its fastest.
const PIGLIT_RUNS: usize = 20;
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
    /// The size of the shorter fuzzing runs
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    calls: u32,
    /// How often to measure each figure
    #[arg(long, value_name = "N", default_value_t = 5)]
    rounds: u32,
}

fn main() -> Result<ExitCode> {
    if std::env::args_os().nth(1).is_some_and(|command| command == "worker") {
        return Ok(orthodox::cli_main());
    }
    // Cargo adds this flag.
    let words = std::env::args_os().filter(|word| word != "--bench");
    let Args { driver, piglit, calls, rounds } = Args::parse_from(words);
    let bench = Bench { driver, piglit, calls: calls.into(), rounds, folder: TempDir::new()? };
    print!("{}", bench.run()?);
    Ok(ExitCode::SUCCESS)
}

struct Bench {
    driver: Driver,
    piglit: PathBuf,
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
        let contexts = 2 * results.cases.iter().filter(|case| case.status != Status::Skip).count();
        self.write_plain_cases("few.yaml", results.cases.len())?;
        self.write_plain_cases("many.yaml", 10 * results.cases.len())?;

        let mut table = Table::default();
        for round in 1..=self.rounds {
            eprintln!("Round {round} of {}", self.rounds);
            self.suite(contexts, &mut table)?;
            self.fuzzing(&mut table)?;
            self.builtin(&mut table)?;
        }
        // This comes last: the tapes are large, and a child's peak memory starts at its parent's.
        let tapes = self.driver.record(SEED, self.calls, JOBS)?;
        for _ in 0..self.rounds {
            let judged = self.fuzz(self.calls, JOBS, On::Driver)?.timed.seconds;
            let bare = self.driver.replay(&tapes, JOBS)?;
            table.note(
                "Fuzzing the driver: speed against replaying its tapes unjudged",
                bare / judged,
            );
        }
        Ok(table)
    }

    fn orthodox(&self, words: &str, jobs: usize, on: On) -> Result<Timed> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orthodox"));
        command.current_dir(&self.folder).env_remove("ORTHODOX_TARGET");
        command.args(words.split(' ')).args(["--jobs", &jobs.to_string()]);
        time(command.args(self.driver.words().iter().filter(|_| on == On::Driver)))
    }

    fn suite(&self, contexts: usize, table: &mut Table) -> Result<()> {
        let bare = self.driver.replay(&Tapes::empty(contexts), JOBS)?;
        let two = self.orthodox("run", JOBS, On::Driver)?.seconds;
        let one = self.orthodox("run", 1, On::Driver)?.seconds;
        table.note("The suite on the driver: seconds", two);
        table.note("… time against making its contexts alone", two / bare);
        table.note("… speed of two jobs against one", one / two);
        Ok(())
    }

    fn fuzzing(&self, table: &mut Table) -> Result<()> {
        let alone = self.fuzz(self.calls, 1, On::Driver)?;
        let usual = self.fuzz(self.calls, JOBS, On::Driver)?;
        let piglit = self.piglit()?;
        let long = self.fuzz(10 * self.calls, JOBS, On::Driver)?;
        table.note("piglit's matrix test: checks a second", piglit);
        table.note("Fuzzing the driver: judged calls a second", usual.rate);
        table.note("… against piglit", usual.rate / piglit);
        table.note("… against piglit, with shrinking", usual.overall_rate() / piglit);
        table.note("… speed of two jobs against one, without shrinking", usual.rate / alone.rate);
        table.note("… and with shrinking", usual.overall_rate() / alone.overall_rate());
        table.note("… MB in the largest process", usual.timed.megabytes);
        table.note("Ten times the calls on the driver: judged calls a second", long.rate);
        table.note("… that against piglit", long.rate / piglit);
        table.note("… that against piglit, with shrinking", long.overall_rate() / piglit);
        table.note("… its MB", long.timed.megabytes);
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
