//! `orthodox report` and `orthodox merge`, which work from saved results.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use orthodox_reports::{Comparison, OutDir, Results, write_atomically};

use super::tolerate_closed_pipe;

#[derive(clap::Args)]
pub(super) struct Args {
    /// results.json files, or the folders that hold them
    #[arg(value_name = "RESULTS", required = true)]
    results: Vec<PathBuf>,
    /// The folder to write the reports to
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write a baseline that the run meets, with a reason above each group of lines
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
}

impl Args {
    fn read(&self) -> anyhow::Result<Vec<Results>> {
        let read = |path: &PathBuf| {
            Results::read(&if path.is_dir() { path.join("results.json") } else { path.clone() })
        };
        Ok(self.results.iter().map(read).collect::<Result<_, _>>()?)
    }

    fn render(&self, results: &Results) -> anyhow::Result<()> {
        if let Some(path) = &self.write_baseline {
            write_atomically(path, results.to_baseline().as_bytes())?;
        }
        self.emit(|out| out.write_reports(results), |mut out| results.write_summary(&mut out))
    }

    fn emit(
        &self,
        write: impl FnOnce(&OutDir) -> Result<(), orthodox_reports::Error>,
        print: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
    ) -> anyhow::Result<()> {
        let out = self.out.as_deref().map(OutDir::open).transpose()?;
        out.as_ref().map_or(Ok(()), write)?;
        let mut stdout = anstream::stdout().lock();
        let place =
            out.map(|out| format!("Reports: {}\n", out.path().join("report.html").display()));
        Ok(tolerate_closed_pipe(
            print(&mut stdout).and_then(|()| write!(stdout, "{}", place.unwrap_or_default())),
        )?)
    }
}

/// Rendering succeeds whatever the results say.
pub(super) fn report(args: Args) -> anyhow::Result<ExitCode> {
    match &args.read()?[..] {
        [results] => args.render(results)?,
        _ if args.write_baseline.is_some() => {
            anyhow::bail!("--write-baseline takes one run; merge shards first")
        }
        runs => {
            let comparison = Comparison::new(runs);
            args.emit(
                |out| out.write_comparison(&comparison),
                |mut out| comparison.write_summary(&mut out),
            )?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Exits as the whole run would have.
pub(super) fn merge(args: Args) -> anyhow::Result<ExitCode> {
    let results = Results::merge(args.read()?)?;
    args.render(&results)?;
    Ok(ExitCode::from(u8::from(results.fails())))
}
