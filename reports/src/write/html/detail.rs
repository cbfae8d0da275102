//! Fills a page with findings for as long as it stays small enough to mail and quick to open.

use askama::Template;
use askama::filters::{Html, escape};

use super::picture::Frames;
use super::{ReportPage, shown};
use crate::listing::Steps;
use crate::model::{Finding, Pass};
use crate::out_dir::fault_files::{FOLDER, FaultFile};
use crate::rules::RuleText;
use crate::stored::StoredFault;
use crate::text::{counted, printable};
use crate::write::plain::BLIND;

/// A page stays under 3 MB, with a margin for the note on what is left out.
const MOST_BYTES: usize = 2_900_000;

#[derive(Template)]
#[template(path = "finding.html")]
struct Detail<'a> {
    finding: &'a Finding,
    steps: Steps,
    /// The call that goes wrong, unless it is the last.
    site: Option<&'a str>,
    frames: Option<Frames>,
    /// Whether to say the rule and the message, which a fault's own heading does for its example.
    headed: bool,
}

impl<'a> Detail<'a> {
    fn of_finding(finding: &'a Finding) -> Detail<'a> {
        Detail { finding, steps: finding.steps(), site: None, frames: None, headed: true }
    }

    fn of_fault(fault: &'a StoredFault) -> Detail<'a> {
        Detail {
            finding: &fault.finding,
            steps: fault.steps(),
            site: fault.earlier_site(),
            frames: fault.pictures.as_ref().and_then(Frames::of),
            headed: false,
        }
    }
}

#[derive(Template)]
#[template(path = "files.html")]
struct Files {
    files: Vec<FaultFile>,
}

/// The bytes that are left.
struct ByteBudget(usize);

impl ByteBudget {
    fn take(&mut self, html: String) -> Option<String> {
        self.0 = self.0.checked_sub(html.len())?;
        Some(html)
    }
}

/// Adds the faults' examples, then their files, then each case's `about`, then the cases' findings.
pub(super) fn fill(report: &mut ReportPage<'_>) -> askama::Result<()> {
    let mut budget = ByteBudget(MOST_BYTES.saturating_sub(report.render()?.len()));
    for row in &mut report.faults {
        row.example = budget.take(Detail::of_fault(&row.listed.fault).render()?);
    }
    for row in report.faults.iter_mut().filter(|row| row.is_failure()) {
        let files = row.listed.files(report.results).map_err(askama::Error::custom)?;
        row.files = budget.take(Files { files }.render()?);
    }
    let kept_for_findings = budget.0 / 3;
    budget.0 -= kept_for_findings;
    for row in &mut report.cases {
        let about = escape(shown(&row.case.about), Html)?.to_string();
        row.about = budget.take(about).unwrap_or_default();
    }
    budget.0 += kept_for_findings;

    // Every case gets one finding before any gets two, and the cases of rare faults go first.
    let mut waiting: Vec<_> = report.cases.iter_mut().collect();
    waiting.sort_by_key(|row| {
        row.faults.iter().map(|&at| report.faults[at].listed.fault.cases.len()).min()
    });
    while !waiting.is_empty() {
        waiting.retain(|row| row.left_out() > 0);
        for row in &mut waiting {
            let finding = &row.case.findings[row.findings.len()];
            match budget.take(Detail::of_finding(finding).render()?) {
                Some(html) => row.findings.push(html),
                None => return Ok(()),
            }
        }
    }
    Ok(())
}
