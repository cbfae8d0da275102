//! `orthodox report` and `orthodox merge`, which work from saved results.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use orthodox_reports::{Comparison, OutDir, Results, spare_inputs};

use super::{exit_status, tolerate_closed_pipe};

const RESULTS: &str = "results.json";

#[derive(clap::Args)]
pub(super) struct Args {
    /// results.json files, or the folders that hold them
    #[arg(value_name = "RESULTS", required = true)]
    results: Vec<PathBuf>,
    /// The folder to write the reports to
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write or update a baseline that the run meets; other lines and your comments stay
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    /// Print the calls and matrices of each fault
    #[arg(long, short)]
    verbose: bool,
}

#[derive(clap::Args)]
pub(super) struct MergeArgs {
    #[command(flatten)]
    files: Args,
    /// Exit with status 1 if the verdict is "incomplete"
    #[arg(long)]
    strict: bool,
}

impl Args {
    fn files(&self) -> Vec<PathBuf> {
        let file = |path: &PathBuf| if path.is_dir() { path.join(RESULTS) } else { path.clone() };
        self.results.iter().map(file).collect()
    }

    fn read(&self) -> anyhow::Result<Vec<Results>> {
        Ok(self.files().iter().map(|file| Results::read(file)).collect::<Result<_, _>>()?)
    }

    /// Checks that the outputs replace neither an input nor each other, and opens `--out`. With
    /// `is_rendering`, that may be the folder of the one input.
    fn open_out(&self, is_rendering: bool) -> anyhow::Result<Option<OutDir>> {
        let inputs = self.files();
        self.write_baseline.iter().try_for_each(|baseline| spare_inputs(baseline, &inputs))?;
        let Some(out) = &self.out else { return Ok(None) };
        if let Some(baseline) = &self.write_baseline {
            let folder = OutDir::open(out)?.path().canonicalize()?;
            let own_folder = std::path::absolute(baseline)?.with_file_name("").canonicalize();
            let place =
                own_folder.unwrap_or_default().join(baseline.file_name().unwrap_or_default());
            ensure!(
                OutDir::report_paths(&folder).all(|report| report != place),
                "{}: --out writes a file of this name, so give the baseline another",
                baseline.display()
            );
        }
        let holds_input = spare_inputs(&out.join(RESULTS), &inputs).is_err();
        Ok(Some(match is_rendering && holds_input {
            true => OutDir::beside_results(out)?,
            false => OutDir::claim(out, &inputs)?,
        }))
    }

    fn render(&self, report: &Results, out: Option<OutDir>) -> anyhow::Result<()> {
        out.as_ref().map_or(Ok(()), |out| out.write_reports(report))?;
        if let Some(path) = &self.write_baseline {
            report.write_baseline(path)?;
        }
        let write = if self.verbose { Results::write_full_summary } else { Results::write_summary };
        Ok(tolerate_closed_pipe(write(report, &mut anstream::stdout().lock(), out.as_ref()))?)
    }

    fn compare(&self) -> anyhow::Result<()> {
        ensure!(
            self.write_baseline.is_none(),
            "--write-baseline takes one run; merge shards first"
        );
        let reports = Vec::from_iter(self.read()?.iter().map(Results::for_publishing));
        let comparison = Comparison::new(&reports);
        let mut stdout = anstream::stdout().lock();
        if let Some(out) = self.out.as_deref().map(OutDir::open).transpose()? {
            out.write_comparison(&comparison)?;
            let page = out.path().join("report.html");
            tolerate_closed_pipe(writeln!(stdout, "Reports: {}", page.display()))?;
        }
        Ok(tolerate_closed_pipe(comparison.write_summary(&mut stdout))?)
    }
}

/// Rendering succeeds whatever the results say.
pub(super) fn report(args: Args) -> anyhow::Result<ExitCode> {
    if args.results.len() == 1 {
        let out = args.open_out(true)?;
        args.render(&args.read()?[0], out)?;
    } else {
        args.compare()?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Exits as the whole run would have.
pub(super) fn merge(MergeArgs { files, strict }: MergeArgs) -> anyhow::Result<ExitCode> {
    let out = files.open_out(false)?;
    let report = Results::merge(files.read()?)?;
    files.render(&report, out)?;
    exit_status(&report, strict)
}
