//! `orthodox worker`, which only the runner starts.

use std::process::ExitCode;

use super::target::TargetArgs;
use crate::targets::{TargetSpec, worker};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    target: TargetArgs,
    /// List the machine's EGL devices and GLX instead
    #[arg(long)]
    platforms: bool,
    /// Fork a worker on each request instead
    #[arg(long)]
    forks: bool,
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    match args.target.spec() {
        _ if args.platforms => worker::list_platforms(args.target.egl_library())?,
        TargetSpec::Native(native) => {
            native.system_driver().filter(|_| args.forks).map_or(Ok(()), worker::fork_workers)?;
            worker::serve(&native)?;
        }
        _ => anyhow::bail!("{} needs no worker", args.target.name()),
    }
    Ok(ExitCode::SUCCESS)
}
