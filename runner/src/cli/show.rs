//! `orthodox show`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use orthodox_reports::printable;

use super::select::find_case;
use super::target::TargetArgs;
use crate::export::expanded;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The id of a case, or a file that holds just one case
    #[arg(value_name = "ID")]
    case: String,
    /// Case files, or folders of them [default: the shipped suite]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    target: TargetArgs,
}

pub(super) fn main(args: Args) -> anyhow::Result<ExitCode> {
    let case = find_case("show", &args.case, &args.paths)?;
    let profile = args.target.discover(&mut *args.target.open()?.connect()?, false)?;
    let name = args.target.name();
    let text = expanded(&case, &profile.capabilities, &name)
        .with_context(|| format!("`{}` cannot be expanded for {}", case.id, printable(&name)))?;
    io::stdout().write_all(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
