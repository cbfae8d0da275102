//! `orthodox bench`, which `scripts/bench` runs. It is hidden, since it is for maintainers.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::bench::Bench;
use crate::target::TargetArgs;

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
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    Bench {
        driver: &*args.target.open()?,
        driver_words: args.target.words(),
        piglit: &args.piglit,
        calls: args.calls.into(),
        folder: tempfile::tempdir()?.path(),
        out: &mut std::io::stdout(),
    }
    .run()?;
    Ok(ExitCode::SUCCESS)
}
