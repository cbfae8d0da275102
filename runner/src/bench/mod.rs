//! The figures of `docs/figures.md`, all measured in one run so that their ratios mean something.

mod floor;
mod timed;

use std::fmt::Write as _;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context as _, Result};
use indicatif::HumanCount;
use orthodox_reports::{Results, Status};

use crate::target::Target;
use timed::{Timed, best_of};

/// How many checks one run of piglit's matrix test makes.
const PIGLIT_CHECKS: f64 = 54.0;
const JOBS: usize = 2;
const SEED: u64 = 1;

pub(crate) struct Bench<'a> {
    pub(crate) driver: &'a dyn Target,
    /// The flags that choose the driver.
    pub(crate) driver_words: Vec<String>,
    pub(crate) piglit: &'a Path,
    /// The usual size of a fuzzing run.
    pub(crate) calls: u64,
    pub(crate) folder: &'a Path,
    pub(crate) out: &'a mut dyn Write,
}

/// A fuzzing run.
struct Fuzzing {
    timed: Timed,
    judged: f64,
    /// Judged calls a second, leaving out the time spent shrinking findings.
    rate: f64,
}

fn count(value: f64) -> HumanCount {
    HumanCount(value as u64)
}

impl Bench<'_> {
    pub(crate) fn run(&mut self) -> Result<()> {
        writeln!(self.out, "| Measure | Result |\n|---|---|")?;
        self.suite()?;
        self.fuzzing()
    }

    fn row(&mut self, measure: &str, result: String) -> Result<()> {
        Ok(writeln!(self.out, "| {measure} | {result} |")?)
    }

    fn orthodox(&self, words: &str, jobs: usize, on_driver: bool) -> Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        command.current_dir(self.folder).env_remove("ORTHODOX_TARGET");
        command.args(words.split(' ')).args(["--jobs", &jobs.to_string()]);
        command.args(self.driver_words.iter().filter(|_| on_driver));
        Ok(command)
    }

    fn suite(&mut self) -> Result<()> {
        let builtin = best_of(3, &mut self.orthodox("run", JOBS, false)?)?.seconds;
        self.row("The suite on the built-in implementation", format!("{builtin:.2} s"))?;

        // The first run also fills the driver's shader cache.
        best_of(1, &mut self.orthodox("run --out suite", JOBS, true)?)?;
        let results = Results::read(&self.folder.join("suite/results.json"))?;
        let contexts = 2 * results.cases.iter().filter(|case| case.status != Status::Skip).count();
        let two = best_of(2, &mut self.orthodox("run", JOBS, true)?)?.seconds;
        let bare = floor::contexts(self.driver, contexts, JOBS)?.min(floor::contexts(
            self.driver,
            contexts,
            JOBS,
        )?);
        let one = best_of(1, &mut self.orthodox("run", 1, true)?)?.seconds;
        self.row("The suite on the driver", format!("{two:.1} s"))?;
        self.row(
            "… against making its contexts alone",
            format!("{:.2}× ({contexts} contexts in {bare:.1} s)", two / bare),
        )?;
        self.row("… two jobs against one", format!("{:.2}× as fast", one / two))?;

        let [few, many] = [1, 10].map(|times| self.plain_cases(times * results.cases.len()));
        self.row("Ten times the cases, built-in", format!("{:.1}× the time", many? / few?))
    }

    fn plain_cases(&self, cases: usize) -> Result<f64> {
        let mut text = String::from("cases:\n");
        for n in 0..cases {
            writeln!(
                text,
                "- name: c{n}\n  steps:\n  - glPushMatrix()\n  - glRotatef({}, 1, 2, 3)",
                n % 360
            )?;
            writeln!(
                text,
                "  - glTranslatef({n}, 2, 3)\n  - glOrtho(0, 1, 0, 2, 0, 3)\n  - glPopMatrix()"
            )?;
        }
        std::fs::write(self.folder.join("plain.yaml"), text)?;
        Ok(best_of(3, &mut self.orthodox("run plain.yaml --out plain", JOBS, false)?)?.seconds)
    }

    fn fuzz(&self, calls: u64, jobs: usize, on_driver: bool) -> Result<Fuzzing> {
        let words = format!("fuzz --seed {SEED} --calls {calls} --out found");
        let timed = best_of(1, &mut self.orthodox(&words, jobs, on_driver)?)?;
        let number_before = |words: &str| {
            let number =
                timed.stdout.rsplit_once(words).and_then(|(before, _)| before.rsplit(' ').next());
            let number = number.and_then(|number| number.replace(',', "").parse().ok());
            number.with_context(|| format!("fuzz printed no number before{words}"))
        };
        Ok(Fuzzing {
            judged: number_before(" were judged")?,
            rate: number_before(" judged calls a second")?,
            timed,
        })
    }

    fn fuzzing(&mut self) -> Result<()> {
        let mut piglit = Command::new(self.piglit);
        piglit.args(["-auto", "-fbo"]).env("PIGLIT_PLATFORM", "surfaceless_egl");
        let piglit = best_of(20, &mut piglit)?;
        anyhow::ensure!(piglit.stdout.contains("\"pass\""), "piglit's test did not pass");
        let piglit = PIGLIT_CHECKS / piglit.seconds;
        self.row("piglit's matrix test", format!("{} checks a second", count(piglit)))?;

        let (usual, long) =
            (self.fuzz(self.calls, JOBS, true)?, self.fuzz(10 * self.calls, JOBS, true)?);
        for (run, calls) in [(&usual, self.calls), (&long, 10 * self.calls)] {
            let Fuzzing { timed: Timed { seconds, megabytes, .. }, judged, rate } = run;
            let (ratio, overall) = (rate / piglit, judged / seconds / piglit);
            let result = format!(
                "{} judged calls a second, {ratio:.0}× piglit ({overall:.0}× with shrinking); {seconds:.0} s; {megabytes} MB",
                count(*rate)
            );
            self.row(&format!("Fuzzing the driver, {} calls", HumanCount(calls)), result)?;
        }
        let bare = floor::replay(self.driver, SEED, self.calls, JOBS)?;
        let share = 100.0 * bare / usual.timed.seconds;
        self.row(
            "… the shorter run against replaying its tapes unjudged",
            format!("{share:.0}% of that speed"),
        )?;
        let one = self.fuzz(self.calls, 1, true)?.timed.seconds;
        self.row("… two jobs against one", format!("{:.2}× as fast", one / usual.timed.seconds))?;

        let (usual, long) =
            (self.fuzz(self.calls, JOBS, false)?, self.fuzz(10 * self.calls, JOBS, false)?);
        self.row(
            "Fuzzing the built-in implementation",
            format!("{} judged calls a second", count(long.rate)),
        )?;
        let (short, long) = (usual.timed, long.timed);
        let growth = format!(
            "{:.1}× the time; {} MB against {}",
            long.seconds / short.seconds,
            long.megabytes,
            short.megabytes
        );
        self.row("… ten times the calls", growth)
    }
}
