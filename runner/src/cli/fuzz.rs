//! `orthodox fuzz`.

use std::io::{self, Write};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::ensure;
use glob::Pattern;
use indicatif::HumanCount;
use orthodox_reports::{OutDir, Results, printable};

use super::progress::Progress;
use super::select::{Selection, rule_pattern};
use super::target::{TargetArgs, seconds};
use super::{NO_TARGET, tolerate_closed_pipe};
use crate::diagnose::Failure;
use crate::execute::{between_cases, default_jobs};
use crate::fuzz::{Campaign, Known, Tally, save};
use crate::targets::interrupt;

const DEFAULT_CALLS: u64 = 1_000_000;
/// How many of a finding's last calls are printed.
const CALLS_SHOWN: usize = 8;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    target: TargetArgs,
    /// The same seed gives the same programs and findings
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// How many calls to make [default: 1000000, or no limit with --time]
    #[arg(long, value_name = "N")]
    calls: Option<NonZeroU64>,
    /// Start no more programs after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    /// Write each new finding here, as a case file
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// How many programs to run at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = super::job_count())]
    jobs: Option<usize>,
    /// Set aside the faults that these case files or this results.json show; may be repeated
    #[arg(long, value_name = "FILE|DIR")]
    known: Vec<PathBuf>,
    /// Set aside the faults under matching rules, such as 'dsa.*'; may be repeated
    #[arg(long, value_name = "GLOB", value_parser = rule_pattern)]
    ignore_rule: Vec<Pattern>,
    /// Print only the totals, as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn main(args: Args, has_target: bool) -> anyhow::Result<ExitCode> {
    ensure!(
        args.target.reach().is_some(),
        "fuzzing needs a live target, and a transcript holds only the answers to earlier tapes"
    );
    let out = OutDir::open(&args.out)?;
    let known = args.read_known()?;
    interrupt::install();
    let start = Instant::now();
    let target = args.target.open()?;
    let profile = args.target.discover(&mut *target.connect()?, false)?;

    let usual = if args.time.is_some() { u64::MAX } else { DEFAULT_CALLS };
    let calls = args.calls.map_or(usual, u64::from);
    let timed = args.time.filter(|_| args.calls.is_none());
    let length = timed.map_or(calls, |time| time.as_secs().max(1));
    let bar = Progress::new(if timed.is_some() { "seconds" } else { "calls" }, length);
    let campaign = Campaign {
        target: &*target,
        profile: &profile,
        known: &known,
        seed: args.seed,
        calls,
        deadline: args.time.and_then(|time| start.checked_add(time)),
        jobs: args.jobs.unwrap_or_else(default_jobs),
        progress: &|calls| match timed {
            Some(_) => bar.set(start.elapsed().as_secs(), length),
            None => bar.advance(calls),
        },
    };
    let mut found = 0;
    let mut troubles: Vec<anyhow::Error> = Vec::new();
    let tally = campaign.run(&mut |failure, title| {
        found += 1;
        bar.remark(format!("{found} found"));
        let path = save(&failure, out.path()).map_err(|error| troubles.push(error.into())).ok();
        if !args.json {
            let printed = bar.suspend(|| print_finding(&failure, &title, path.as_deref()));
            troubles.extend(tolerate_closed_pipe(printed).err().map(Into::into));
        }
    });
    drop(bar);

    for finding in between_cases(&*target).into_iter().flat_map(|result| result.findings) {
        found += 1;
        let line = format!("{} {}: {}\n", finding.status, finding.rule, finding.message);
        // It has no calls, and so no case file.
        let mut out: Box<dyn Write> =
            if args.json { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
        tolerate_closed_pipe(writeln!(out, "{line}"))?;
    }

    let print = if args.json { print_json } else { print_summary };
    tolerate_closed_pipe(print(&tally, found, args.seed, start.elapsed()))?;
    if !has_target && !args.json {
        tolerate_closed_pipe(writeln!(io::stdout(), "{NO_TARGET}"))?;
    }
    troubles.into_iter().try_for_each(Err)?;
    tally.check(found, &profile)?;
    Ok(ExitCode::from(u8::from(found > 0)))
}

impl Args {
    fn read_known(&self) -> anyhow::Result<Known> {
        let mut known = Known::default();
        known.rules.clone_from(&self.ignore_rule);
        for path in &self.known {
            if path.extension().is_some_and(|extension| extension == "json") {
                known.add_report(path, &Results::read(path)?);
            } else if !path.read_dir().is_ok_and(|mut files| files.next().is_none()) {
                // An empty folder is what a run that found nothing leaves.
                known.cases.extend(Selection::of(vec![path.clone()]).load()?.cases);
            }
        }
        Ok(known)
    }
}

fn print_finding(failure: &Failure, title: &str, path: Option<&Path>) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    let finding = &failure.finding;
    writeln!(stdout, "{} {}: {}", finding.status, finding.rule, printable(title))?;
    writeln!(stdout, "  {}", printable(&finding.message))?;
    let hidden = failure.calls.len().saturating_sub(CALLS_SHOWN);
    if hidden > 0 {
        writeln!(stdout, "    ({hidden} earlier)")?;
    }
    for call in &failure.calls[hidden..] {
        writeln!(stdout, "    {call}")?;
    }
    if let Some(path) = path {
        writeln!(stdout, "  {}", printable(&path.to_string_lossy()))?;
    }
    writeln!(stdout)
}

fn print_json(tally: &Tally, found: usize, seed: u64, time: Duration) -> io::Result<()> {
    let totals = serde_json::json!({
        "seed": seed,
        "calls": tally.calls,
        "judged": tally.judged,
        "running_seconds": time.saturating_sub(tally.shrinking).as_secs_f64(),
        "shrinking_seconds": tally.shrinking.as_secs_f64(),
        "findings": found,
        "set_aside": tally.set_aside,
    });
    writeln!(io::stdout(), "{totals}")
}

fn print_summary(tally: &Tally, found: usize, seed: u64, time: Duration) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    let [running, shrinking] =
        [time.saturating_sub(tally.shrinking), tally.shrinking].map(|time| time.as_secs_f64());
    let [calls, judged, rate] =
        [tally.calls, tally.judged, (tally.judged as f64 / running) as u64].map(HumanCount);
    let ending = match interrupt::requested() {
        true => ", then interrupted",
        false if tally.always_hangs() => ", then stopped because every program hangs",
        false => "",
    };
    writeln!(stdout, "Seed {seed}: {calls} calls, of which {judged} were judged{ending}.")?;
    writeln!(
        stdout,
        "{running:.1} s at {rate} judged calls a second, and {shrinking:.1} s of shrinking."
    )?;
    writeln!(stdout, "New findings: {found}. Set aside as known: {}.", tally.set_aside)
}
