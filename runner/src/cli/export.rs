//! `orthodox export`.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use orthodox_cases::shipped_files;
use orthodox_reports::{OutDir, public_target_name, write_atomically};

use super::select::Selection;
use super::target::TargetArgs;
use crate::export::{expected, schema};

/// The version of the JSON that `export expected` prints.
const FORMAT: u32 = 1;

#[derive(clap::Subcommand)]
pub(super) enum What {
    /// Copy the shipped case files to a folder
    Cases {
        /// The folder; a file there that has been edited is never replaced
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Print a JSON Schema for case files
    Schema,
    /// Print the oracle's expected values as JSON, for a target's version and limits
    Expected(Box<Expected>),
}

#[derive(clap::Args)]
pub(super) struct Expected {
    #[command(flatten)]
    target: TargetArgs,
    #[command(flatten)]
    selection: Selection,
}

pub(super) fn main(what: What) -> anyhow::Result<ExitCode> {
    let mut stdout = BufWriter::new(std::io::stdout().lock());
    match what {
        What::Cases { out } => {
            writeln!(stdout, "Wrote {} files to {}", copy_cases(&out)?, out.display())?
        }
        What::Schema => writeln!(stdout, "{:#}", schema())?,
        What::Expected(args) => write_expected(&mut stdout, &args)?,
    }
    stdout.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn copy_cases(folder: &Path) -> anyhow::Result<usize> {
    OutDir::open(folder)?;
    let files = shipped_files();
    for (name, text) in &files {
        let path = folder.join(name);
        let differs = std::fs::read(&path).is_ok_and(|old| old != text.as_bytes());
        ensure!(
            !differs,
            "{}: it differs from the shipped file, so nothing was written",
            path.display()
        );
    }
    files
        .iter()
        .try_for_each(|(name, text)| write_atomically(&folder.join(name), text.as_bytes()))?;
    Ok(files.len())
}

/// One case a line, so that memory stays flat and the output can be searched.
fn write_expected(
    out: &mut impl Write,
    Expected { target, selection }: &Expected,
) -> anyhow::Result<()> {
    let suite = selection.load()?;
    let cases = selection.share(&selection.choose(&suite)?);
    let profile = target.discover(&mut *target.open()?.connect()?, selection.exclude_errors)?;
    let info = serde_json::to_string(&profile.info(&public_target_name(&target.name())))?;
    write!(out, "{{\"format\": {FORMAT}, \"target\": {info}, \"cases\": [")?;
    for (index, case) in cases.iter().enumerate() {
        write!(
            out,
            "{}\n{}",
            if index == 0 { "" } else { "," },
            expected(case, &profile.capabilities)
        )?;
    }
    Ok(writeln!(out, "\n]}}")?)
}
