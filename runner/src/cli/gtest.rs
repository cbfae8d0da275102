//! GoogleTest's command line and output, as far as deqp-runner's `gtest-runner` reads them.

use std::collections::HashSet;
use std::io::{self, Write};

use glob::Pattern;
use orthodox_cases::Case;
use orthodox_reports::{CaseResult, Results, Status, printable};

#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "GoogleTest protocol")]
pub(super) struct GtestArgs {
    /// List the cases as GoogleTest does
    #[arg(long = "gtest_list_tests")]
    list: bool,
    /// Run these cases and print as GoogleTest does: PATTERN:PATTERN-EXCLUDED:EXCLUDED
    #[arg(long = "gtest_filter", value_name = "PATTERNS", allow_hyphen_values = true)]
    patterns: Option<String>,
}

impl GtestArgs {
    pub(super) fn is_listing(&self) -> bool {
        self.list
    }

    pub(super) fn is_running(&self) -> bool {
        self.patterns.is_some()
    }

    /// Those of `cases` that `--gtest_filter` names.
    pub(super) fn narrow<'a>(&self, mut cases: Vec<&'a Case>) -> anyhow::Result<Vec<&'a Case>> {
        let Some(filter) = &self.patterns else { return Ok(cases) };
        // A file's name may put a `-` in an id, and gtest-runner passes ids as they are.
        let ids: HashSet<&str> = filter.split(':').collect();
        if cases.iter().filter(|case| ids.contains(&*case.id)).count() == ids.len() {
            cases.retain(|case| ids.contains(&*case.id));
            return Ok(cases);
        }
        let (wanted, unwanted) = filter.split_once('-').unwrap_or((filter, ""));
        let patterns =
            |list: &str| list.split(':').map(Pattern::new).collect::<Result<Vec<_>, _>>();
        let (wanted, unwanted) =
            (patterns(if wanted.is_empty() { "*" } else { wanted })?, patterns(unwanted)?);
        let any = |patterns: &[Pattern], case: &Case| {
            patterns.iter().any(|pattern| pattern.matches(&case.id))
        };
        cases.retain(|case| any(&wanted, case) && !any(&unwanted, case));
        anyhow::ensure!(!cases.is_empty(), "no case is selected by --gtest_filter");
        Ok(cases)
    }
}

/// Each id's last part is the test, and the rest its group.
pub(super) fn write_list(cases: &[&Case]) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let mut last_group = "";
    for (group, test) in cases.iter().filter_map(|case| case.id.rsplit_once('.')) {
        if group != std::mem::replace(&mut last_group, group) {
            writeln!(out, "{group}.")?;
        }
        writeln!(out, "  {test}")?;
    }
    out.flush()
}

/// Prints each result as it comes, but for the last.
///
/// gtest-runner takes no test that was not listed, so the last answers for a crash between cases too.
pub(super) struct Printer {
    left: usize,
    last: Option<CaseResult>,
}

impl Printer {
    pub(super) fn new(cases: usize) -> Printer {
        Printer { left: cases, last: None }
    }

    pub(super) fn add(&mut self, result: &CaseResult) -> io::Result<()> {
        self.left = self.left.saturating_sub(1);
        match &mut self.last {
            Some(last) if result.fails() => {
                (last.status, last.outcome) = (result.status, None);
                last.findings.extend_from_slice(&result.findings);
            }
            Some(_) => {}
            None if self.left == 0 => self.last = Some(result.clone()),
            None => write_result(result)?,
        }
        Ok(())
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.last.iter().try_for_each(write_result)
    }
}

/// The findings come last, since gtest-runner takes brackets before the status for a status.
fn write_result(result: &CaseResult) -> io::Result<()> {
    let status = match result.status {
        _ if result.fails() => "  FAILED  ",
        Status::Skip => "  SKIPPED ",
        _ => "       OK ",
    };
    let mut text = anstream::StripStream::new(Vec::new());
    writeln!(
        text,
        "[ RUN      ] {0}\n[{status}] {0} ({1:.0} ms)",
        result.id,
        result.seconds * 1e3
    )?;
    result.write_findings(&mut text)?;
    io::stdout().lock().write_all(&text.into_inner())
}

/// The notes, and a test of its own that fails if no case was judged.
pub(super) fn write_ending(out: &mut dyn Write, report: &Results) -> io::Result<()> {
    if let Some(error) = &report.error {
        let (test, error) = ("orthodox.a_case_is_judged", printable(error));
        writeln!(out, "[ RUN      ] {test}\n[  FAILED  ] {test} (0 ms)\nerror: {error}")?;
    }
    report.notes.iter().try_for_each(|note| writeln!(out, "Note: {}", printable(note)))
}
