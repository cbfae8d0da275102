//! `orthodox worker`, which only the runner starts.

use std::process::ExitCode;

use crate::targets::{TargetArgs, worker};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    target: TargetArgs,
    /// List the machine's EGL devices and GLX instead
    #[arg(long)]
    platforms: bool,
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    if args.platforms { worker::list_platforms() } else { worker::serve(&args.target) }?;
    Ok(ExitCode::SUCCESS)
}
