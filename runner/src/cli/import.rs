//! `orthodox import`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context as _, ensure};
use orthodox_cases::{limits, text};
use orthodox_reports::{Replacement, printable};

use crate::import::{Part, Summary, import};

/// How many of the calls that were left out are named without `--verbose`.
const NAMES_SHOWN: usize = 12;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The output of `apitrace dump`, or - for standard input
    #[arg(value_name = "DUMP")]
    dump: PathBuf,
    /// The case file to write; what one run cannot hold goes on in FILE-2, FILE-3, …
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Name every call that was left out
    #[arg(long, short)]
    verbose: bool,
}

/// One case file in the making, and how much it holds.
struct Volume {
    path: PathBuf,
    file: Replacement,
    cases: usize,
    calls: usize,
    listed: usize,
    bytes: u64,
}

impl Volume {
    fn start(first: &Path, number: usize) -> anyhow::Result<Volume> {
        let mut path = first.to_owned();
        if number > 1 {
            path.set_file_name(format!(
                "{}-{number}.yaml",
                first.file_stem().unwrap_or_default().display()
            ));
        }
        let mut file = Replacement::new(&path)?;
        file.write(b"# Made by `orthodox import`. A context's later parts first rebuild its state.\ncases:\n")?;
        Ok(Volume { path, file, cases: 0, calls: 0, listed: 0, bytes: 0 })
    }

    /// Whether the largest case might take it past a limit of `orthodox run`.
    fn is_full(&self) -> bool {
        self.cases == limits::CASES
            || self.calls + 10 * self.cases > limits::NODES - 2 * limits::CALLS
            || self.calls + self.listed > limits::RUN_CALLS - 2 * limits::LIST_CALLS
            || self.bytes > limits::FILE_BYTES / 4 * 3
    }

    fn add(&mut self, Part { context, number, calls, listed }: Part) -> anyhow::Result<()> {
        let mut text = Vec::new();
        writeln!(text, "  - name: context_{context}_part_{number:03}")?;
        writeln!(
            text,
            "    about: Part {number} of what the traced program did in its context {context}.\n    steps:"
        )?;
        calls.iter().try_for_each(|call| writeln!(text, "      - {call}"))?;
        self.cases += 1;
        self.calls += calls.len();
        self.listed += listed;
        self.bytes += text.len() as u64;
        Ok(self.file.write(&text)?)
    }
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    let name = args.dump.display().to_string();
    let same = std::fs::canonicalize(&args.dump)
        .is_ok_and(|dump| args.out.canonicalize().is_ok_and(|out| out == dump));
    ensure!(!same, "{name}: --out names the dump itself");
    let input: Box<dyn Read> = match name.as_str() {
        "-" => Box::new(io::stdin()),
        _ => Box::new(File::open(&args.dump).with_context(|| name.clone())?),
    };
    let input = text::decoded(input).with_context(|| name.clone())?;

    let mut full = Vec::new();
    let mut volume = Volume::start(&args.out, 1)?;
    let summary = import(&name, input, |part| {
        if volume.is_full() {
            let next = Volume::start(&args.out, full.len() + 2)?;
            full.push(std::mem::replace(&mut volume, next));
        }
        volume.add(part)
    })?;
    ensure!(
        summary.calls > 0,
        "{name}: it holds no calls; give the text that `apitrace dump` prints, not a .trace file"
    );
    ensure!(volume.cases > 0, "{name}: none of its {} calls affects the matrices", summary.calls);

    let mut report = vec![format!("Read {} calls.", summary.calls)];
    for Volume { path, file, cases, calls, .. } in full.into_iter().chain([volume]) {
        file.commit()?;
        let plural = if cases == 1 { "" } else { "s" };
        report.push(format!("Wrote {calls} calls in {cases} case{plural} to {}.", path.display()));
    }
    report.extend(left_out(&summary, args.verbose));
    report.extend(
        summary.notes.iter().map(|(note, line)| format!("Note: {note} (first at line {line}).")),
    );
    report.iter().try_for_each(|line| writeln!(io::stdout(), "{}", printable(line)))?;
    Ok(ExitCode::SUCCESS)
}

fn left_out(summary: &Summary, verbose: bool) -> Vec<String> {
    let mut counts: Vec<_> = summary.left_out.iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let total: usize = summary.left_out.values().sum();
    let rest = counts.split_off(if verbose { counts.len() } else { counts.len().min(NAMES_SHOWN) });
    let mut lines = vec![format!(
        "Left out {total} calls that do not affect the matrices, and each glBegin and glEnd round none that does."
    )];
    lines.extend(counts.iter().map(|(name, count)| format!("{count:>10}  {name}")));
    if !rest.is_empty() {
        let count: usize = rest.iter().map(|(_, count)| *count).sum();
        lines.push(format!(
            "{count:>10}  calls of {} other functions (--verbose names them)",
            rest.len()
        ));
    }
    lines
}
