//! `orthodox import`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context as _, bail, ensure};
use orthodox_cases::{limits, text};
use orthodox_reports::{Replacement, printable, spare_inputs, write_atomically};

use crate::case_file::{CaseFile, Step};
use crate::import::{Blobs, Define, Kind, Part, Summary, import, import_binary, import_c};

/// The longest pasted C.
const C_BYTES: u64 = 16 << 20;
/// How many of the calls that were left out are named without `--verbose`.
const NAMES_SHOWN: usize = 12;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Pasted C, a trace, or the output of `apitrace dump`; - for standard input
    #[arg(value_name = "INPUT")]
    input: PathBuf,
    /// The case file to write; what one run cannot hold goes on in FILE-2, FILE-3, … [default for
    /// C: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// For C, the value of a name or an expression that the text leaves open; may be repeated
    #[arg(long, short = 'D', value_name = "NAME=VALUE")]
    define: Vec<Define>,
    /// Name every call that was left out
    #[arg(long, short)]
    verbose: bool,
}

/// The first line of FILE-2 and later, by which the next import knows that nobody named them.
const LATER_VOLUME: &str =
    "# The rest of an import. The next one to its first file replaces or removes this.\n";

fn volume_path(first: &Path, number: usize) -> PathBuf {
    let stem = first.file_stem().unwrap_or_default().display();
    if number == 1 { first.into() } else { first.with_file_name(format!("{stem}-{number}.yaml")) }
}

fn is_later_volume(path: &Path) -> bool {
    let mut start = [0; LATER_VOLUME.len()];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && start == LATER_VOLUME.as_bytes()
}

/// Removes what an earlier and longer import left, which would otherwise run with the new cases.
fn remove_volumes_after(first: &Path, count: usize) -> anyhow::Result<()> {
    let later = (count + 1..).map(|number| volume_path(first, number));
    for path in later.take_while(|path| path.exists()).filter(|path| is_later_volume(path)) {
        std::fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
    }
    Ok(())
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
        let path = volume_path(first, number);
        let mut file = Replacement::new(&path)?;
        if number > 1 {
            ensure!(
                !path.exists() || is_later_volume(&path),
                "{}: the cases that do not fit in --out would replace this file; move it, or \
                 choose another --out",
                path.display()
            );
            file.write(LATER_VOLUME.as_bytes())?;
        }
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
    let name = args.input.display().to_string();
    let source = if name == "-" { "/dev/stdin".into() } else { args.input.clone() };
    args.out.iter().try_for_each(|out| spare_inputs(out, std::slice::from_ref(&source)))?;
    let mut input: Box<dyn Read> = match name.as_str() {
        "-" => Box::new(io::stdin()),
        _ => Box::new(File::open(&args.input).with_context(|| name.clone())?),
    };
    let mut head = Vec::new();
    input.by_ref().take(Kind::HEAD_BYTES).read_to_end(&mut head).with_context(|| name.clone())?;
    let expects_c = args.out.is_none() || !args.define.is_empty();
    let (kind, input) = (Kind::of(&args.input, &head, expects_c), head.chain(input));
    let (summary, written) = match kind {
        Kind::C => from_c(&args, &name, input)?,
        Kind::Dump | Kind::Trace => from_trace(&args, &name, kind, input)?,
    };

    args.out.iter().try_for_each(|out| remove_volumes_after(out, written.len()))?;

    let mut report = vec![format!("Read {}.", counted(summary.calls, "call"))];
    report.extend(written);
    report.extend(left_out(&summary, args.verbose || kind == Kind::C));
    for (label, remarks) in [("Note", &summary.notes), ("Warning", &summary.warnings)] {
        report.extend(
            remarks.iter().map(|(text, line)| format!("{label}: {text} (first at line {line}).")),
        );
    }
    let mut out: Box<dyn Write> =
        if args.out.is_some() { Box::new(io::stdout()) } else { Box::new(io::stderr()) };
    report.iter().try_for_each(|line| writeln!(out, "{}", printable(line)))?;
    Ok(ExitCode::SUCCESS)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Gives a line for the file that it wrote.
fn from_c(args: &Args, name: &str, input: impl Read) -> anyhow::Result<(Summary, Vec<String>)> {
    let (mut text, mut input) = (String::new(), input.take(C_BYTES + 1));
    text::decoded(&mut input).read_to_string(&mut text).with_context(|| name.to_owned())?;
    ensure!(
        input.limit() > 0,
        "{name}: the file is larger than the limit of {} MiB",
        C_BYTES >> 20
    );
    let (calls, summary) = import_c(name, &text, &args.define)?;
    ensure!(
        !calls.is_empty(),
        "{name}: none of its {} affects the matrices; if code that is not here does, trace the real program with apitrace",
        counted(summary.calls, "call")
    );

    let (rules, needs, steps) = (Vec::new(), Vec::new(), Step::folded(&calls));
    let case = CaseFile {
        name: "pasted",
        about: "The matrix calls of some pasted C.",
        rules,
        needs,
        steps,
    };
    let text = format!("# Made by `orthodox import`.\n{case}");
    let Some(path) = &args.out else {
        io::stdout().write_all(text.as_bytes())?;
        return Ok((summary, Vec::new()));
    };
    write_atomically(path, text)?;
    Ok((
        summary,
        vec![format!("Wrote {} in 1 case to {}.", counted(calls.len(), "call"), path.display())],
    ))
}

/// Gives a line for each file that it wrote.
fn from_trace(
    args: &Args,
    name: &str,
    kind: Kind,
    mut input: impl Read,
) -> anyhow::Result<(Summary, Vec<String>)> {
    ensure!(
        args.define.is_empty(),
        "{name}: --define is for C, and this is read as a trace; name the file *.c"
    );
    let Some(out) = &args.out else {
        bail!("{name}: this is read as a trace, whose cases need --out FILE")
    };
    let mut full = Vec::new();
    let mut volume = Volume::start(out, 1)?;
    let write = |part| {
        if volume.is_full() {
            let next = Volume::start(out, full.len() + 2)?;
            full.push(std::mem::replace(&mut volume, next));
        }
        volume.add(part)
    };
    let summary = if kind == Kind::Dump {
        // apitrace writes blobs where it runs, which is where the dump is or where this runs.
        let folders = vec![args.input.with_file_name(""), PathBuf::new()];
        let text = text::decoded(input);
        import(name, text, &Blobs { folders, by_call_number: false }, write)?
    } else if name != "-" && args.input.is_file() {
        import_binary(name, &args.input, write)?
    } else {
        // apitrace cannot read a pipe.
        let mut copy = tempfile::NamedTempFile::new()?;
        io::copy(&mut input, &mut copy).with_context(|| name.to_owned())?;
        import_binary(name, copy.path(), write)?
    };
    ensure!(
        summary.calls > 0,
        "{name}: it holds no calls; give C, a .trace file, or the text that `apitrace dump` prints"
    );
    ensure!(volume.cases > 0, "{name}: none of its {} calls affects the matrices", summary.calls);

    let mut written = Vec::new();
    for Volume { path, file, cases, calls, .. } in full.into_iter().chain([volume]) {
        file.commit()?;
        written.push(format!(
            "Wrote {} in {} to {}.",
            counted(calls, "call"),
            counted(cases, "case"),
            path.display()
        ));
    }
    Ok((summary, written))
}

fn left_out(summary: &Summary, verbose: bool) -> Vec<String> {
    let mut counts: Vec<_> = summary.left_out.iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let total: usize = summary.left_out.values().sum();
    let rest = counts.split_off(if verbose { counts.len() } else { counts.len().min(NAMES_SHOWN) });
    let mut lines = vec![format!(
        "Left out {} with no effect on the matrices, and each glBegin and glEnd round none with one.",
        counted(total, "call")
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
