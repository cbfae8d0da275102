//! `orthodox bench`, which `scripts/bench` runs. It is hidden, since it is for maintainers.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use super::target::TargetArgs;
use crate::bench::Bench;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    target: TargetArgs,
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

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    let table = Bench {
        driver: &*args.target.open()?,
        driver_words: args.target.words(),
        piglit: &args.piglit,
        calls: args.calls.into(),
        rounds: args.rounds,
        folder: tempfile::tempdir()?.path(),
    }
    .run()?;
    write!(std::io::stdout(), "{table}")?;
    Ok(ExitCode::SUCCESS)
}
