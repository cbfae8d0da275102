//! The command line.

mod agent;
#[cfg(feature = "bench")]
pub mod bench;
mod eval;
mod export;
mod fuzz;
mod gtest;
mod import;
mod info;
mod list;
mod progress;
mod report;
mod reproduce;
mod run;
mod select;
mod show;
mod tapes;
mod target;
mod worker;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::RangedU64ValueParser;
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use orthodox_reports::{OutDir, Results, Verdict, printable};

/// Someone who forgets `--target` must not take the result for their driver's.
const NO_TARGET: &str = "No --target was given, so Orthodox's own built-in implementation was \
    tested. To test a driver, pass --target gl, gles1 or lib:PATH.";

/// A conformance suite for OpenGL's fixed-function matrix commands
#[derive(Parser)]
#[command(
    name = "orthodox",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  orthodox run --target gl --out report      check the system's driver
  orthodox run my_cases.yaml --target lib:./libmygl.so
  orthodox eval 'glRotatef(30, 0, 0, 1)' --digits 40

Exit status: 0 if nothing failed beyond the baseline, 1 if something did, and 2 for bad input,
no case selected or none judged, or a target that cannot start."
)]
enum Cli {
    /// Run cases on a target
    #[command(after_help = "\
Examples:
  orthodox run --target gl --out report
  orthodox run --target gles1 --filter 'frustum.*' --verbose
  orthodox run --target gl --baseline my-fails.txt --shard 1/4 --out shard1")]
    Run(Box<run::Args>),
    /// List case ids, one a line
    #[command(after_help = "Examples:\n  orthodox list --rule 'stack.*'\n  orthodox list --rules")]
    List(list::Args),
    /// Print a case with everything expanded, as a case file that runs
    #[command(after_help = "\
Examples:
  orthodox show attrib.last_unit
  orthodox show attrib.last_unit --target gl > mine.yaml")]
    Show(show::Args),
    /// Say what a target is and supports
    #[command(after_help = "Example:\n  orthodox info --target gl")]
    Info(info::Args),
    /// Ask the oracle alone what some calls give
    #[command(after_help = "\
Example:
  orthodox eval 'glMatrixMode(GL_PROJECTION)' 'glFrustum(0, 2, 0, 2, 1, 3)' --digits 100 --json")]
    Eval(eval::Args),
    /// Render saved results again, or compare several
    #[command(
        after_help = "Example:\n  orthodox report old/results.json new/results.json --out changes"
    )]
    Report(report::Args),
    /// Join the results of all the shards of one run
    #[command(after_help = "Example:\n  orthodox merge shard*/results.json --out report")]
    Merge(report::MergeArgs),
    /// Write a small C program that shows a failing case's fault
    #[command(after_help = "\
Examples:
  orthodox reproduce \"$CASE_ID\" --target gl --out repro.c
  orthodox reproduce found/mode_invalid_matrixmode.yaml --target gl")]
    Reproduce(reproduce::Args),
    /// Try random programs on a target, and shrink each distinct finding to a case
    #[command(after_help = "\
Examples:
  orthodox fuzz --target gl --seed 1 --calls 1000000 --out found
  orthodox fuzz --target gl --seed 2 --time 600 --known found --out more")]
    Fuzz(fuzz::Args),
    /// Turn pasted C, or an apitrace trace or dump, into a case file
    #[command(after_help = "\
Examples:
  orthodox import report.c -D width=800 -D height=600 --out report.yaml
  orthodox import game.trace --out game.yaml
  apitrace dump game.trace | orthodox import - --out game.yaml")]
    Import(import::Args),
    /// Copy out the shipped cases, their schema, or the oracle's expected values
    #[command(
        subcommand,
        after_help = "\
Examples:
  orthodox export cases --out cases
  orthodox export schema > case.schema.json
  orthodox export expected --filter 'frustum.*' > expected.json"
    )]
    Export(export::What),
    /// Write the C agent, which makes any implementation a target
    #[command(
        after_help = "Examples:\n  orthodox agent --out agent.c\n  orthodox agent --context wgl --out agent.c"
    )]
    Agent(agent::Args),
    /// Write tapes to a file, for an agent with no live connection
    #[command(after_help = "\
Example:
  orthodox tapes --out survey.tapes
  ./agent survey.tapes survey.txt        on the device
  orthodox tapes --target transcript:survey.txt --out cases.tapes
  ./agent cases.tapes cases.txt          on the device; after a crash, again with --resume
  orthodox run --target transcript:cases.txt")]
    Tapes(tapes::Args),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(orthodox completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Worker(worker::Args),
}

/// The whole of the `orthodox` binary.
#[doc(hidden)]
pub fn cli_main() -> ExitCode {
    crate::targets::heap::tune();
    let mut words: Vec<OsString> = std::env::args_os().collect();
    // A deqp-runner suite file gives its binary no arguments but GoogleTest's own.
    if words.get(1).is_some_and(|first| first.as_encoded_bytes().starts_with(b"--gtest_")) {
        words.insert(1, "run".into());
    }
    let matches = Cli::command().try_get_matches_from(&words).unwrap_or_else(|error| {
        if error.use_stderr() {
            set_last_reports_aside(&words);
        }
        error.exit()
    });
    let result = match Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Cli::Run(args) => run::main(*args, has_target(&matches)),
        Cli::List(args) => list::main(args),
        Cli::Show(args) => show::main(args),
        Cli::Info(args) => info::main(args),
        Cli::Eval(args) => eval::main(args),
        Cli::Report(args) => report::report(args),
        Cli::Merge(args) => report::merge(args),
        Cli::Reproduce(args) => reproduce::main(args),
        Cli::Fuzz(args) => fuzz::main(args, has_target(&matches)),
        Cli::Import(args) => import::main(args),
        Cli::Export(what) => export::main(what),
        Cli::Agent(args) => agent::main(args),
        Cli::Tapes(args) => tapes::main(args),
        Cli::Completions { shell } => completions(shell),
        Cli::Worker(args) => worker::main(args),
    };
    result.unwrap_or_else(|error| {
        if error.downcast_ref().is_some_and(is_closed_pipe) {
            return ExitCode::SUCCESS;
        }
        // There is nowhere left to say that stderr is closed.
        let _ = writeln!(io::stderr(), "error: {error:#}");
        ExitCode::from(2)
    })
}

/// A run with a bad flag must not leave the last run's reports for a CI job to collect either.
fn set_last_reports_aside(words: &[OsString]) {
    let words = Vec::from_iter(words.iter().map(|word| word.to_string_lossy()));
    let words = Vec::from_iter(words.iter().flat_map(|word| word.splitn(2, '=')));
    let out =
        words.array_windows().find(|[flag, _]| *flag == "--out").map(|[_, out]| Path::new(out));
    if let (Some(&"run"), Some(out)) = (words.get(1), out.filter(|out| out.is_dir())) {
        let inputs = words.iter().map(PathBuf::from).filter(|word| word != out);
        // The bad flag is the error to show.
        _ = OutDir::claim(out, &Vec::from_iter(inputs));
    }
}

/// Whether `--target` or its variable was given, to a command that takes it.
fn has_target(matches: &ArgMatches) -> bool {
    let source = matches.subcommand().and_then(|(_, flags)| flags.value_source("target"));
    source != Some(ValueSource::DefaultValue)
}

/// How `run` and `merge` end.
fn exit_status(report: &Results, strict: bool) -> anyhow::Result<ExitCode> {
    if let Some(error) = &report.error {
        anyhow::bail!("{}", printable(error));
    }
    let is_incomplete = matches!(report.verdict(), Verdict::Incomplete(_));
    Ok(ExitCode::from(u8::from(report.fails() || strict && is_incomplete)))
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<ExitCode> {
    // The generator panics if its writer fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "orthodox", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}

/// Each job is a thread and a process, so a slip of the finger must not ask for a million.
fn job_count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=1024)
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// For a command whose exit status is a verdict, which a reader that has left must not change.
fn tolerate_closed_pipe(printed: io::Result<()>) -> io::Result<()> {
    printed.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
}
