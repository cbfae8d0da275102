//! `report.html`: one self-contained page, from the templates in `templates/`.

mod detail;
mod picture;
mod plot;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use askama::Template;

use self::plot::Plot;
use crate::commands::Grade;
use crate::compare::{Comparison, RuleAcrossRuns};
use crate::listing::{BY_RULE, Listed, Listing};
use crate::model::{CaseResult, Results, Status};
use crate::rules::{RuleCounts, RuleStatus, RuleText, all_rules};
use crate::stored::Harm;
use crate::table::{Graded, LEGEND, NO_TABLE, Row, word};
use crate::text::{clipped, counted, listed, printable};
use crate::verdict::{DISCLAIMER, Verdict};

#[derive(Template)]
#[template(path = "report.html")]
struct ReportPage<'a> {
    results: &'a Results,
    table: Option<Vec<Row<'a, Graded>>>,
    /// The faults, then the warnings.
    faults: Vec<FaultRow<'a>>,
    caveat: Option<&'static str>,
    rules: Vec<RuleRow<'a>>,
    /// Gravest first.
    cases: Vec<CaseRow<'a>>,
    plot: Plot<'a>,
}

struct FaultRow<'a> {
    listed: Listed<'a>,
    /// "F1" or "W1".
    name: String,
    /// Its example as HTML, if there is room.
    example: Option<String>,
    /// Its files as HTML, if there is room. A warning has none.
    files: Option<String>,
}

struct RuleRow<'a> {
    text: RuleText<'a>,
    status: RuleStatus,
    cases: usize,
    /// The names of the faults that have a finding under it.
    faults: Vec<String>,
}

struct CaseRow<'a> {
    case: &'a CaseResult,
    /// Its places in [`ReportPage::rules`]. The page's script turns these and `faults` into links,
    /// which would otherwise take most of the page.
    rules: Vec<usize>,
    /// Its places in [`ReportPage::faults`].
    faults: Vec<usize>,
    /// Its `about` as HTML, if there is room.
    about: String,
    /// As many of its findings as there is room for, as HTML.
    findings: Vec<String>,
}

pub(crate) fn report(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let listing = results.listing();
    let caveat = listing.caveat();
    let faults = fault_rows(listing);
    let rules = rule_rows(results, &faults);
    let cases = case_rows(results, &rules, &faults);
    let (table, plot) = (results.table(), Plot::of(&results.accuracy));
    let mut page = ReportPage { results, table, faults, caveat, rules, cases, plot };
    detail::fill(&mut page).map_err(askama::Error::into_io_error)?;
    page.write_into(out)
}

fn fault_rows<'a>(listing: Listing<'a>) -> Vec<FaultRow<'a>> {
    let row = |listed: Listed<'a>| {
        let letter = if listed.fault.harm == Harm::Warning { 'W' } else { 'F' };
        FaultRow { name: format!("{letter}{}", listed.number), listed, example: None, files: None }
    };
    listing.faults.into_iter().chain(listing.warnings).map(row).collect()
}

fn rule_rows<'a>(results: &'a Results, faults: &[FaultRow<'_>]) -> Vec<RuleRow<'a>> {
    let counts = RuleCounts::of(results);
    let row = |text: RuleText<'a>| {
        let against = faults.iter().filter(|row| row.listed.breaks(text.id));
        let faults = against.map(|row| row.name.clone()).collect();
        RuleRow { text, status: counts.status(text.id), cases: counts.count(text.id).cases, faults }
    };
    all_rules(&[results]).into_iter().map(row).collect()
}

fn case_rows<'a>(
    results: &'a Results,
    rules: &[RuleRow<'_>],
    faults: &[FaultRow<'_>],
) -> Vec<CaseRow<'a>> {
    let rule_places: BTreeMap<&str, usize> = rules.iter().map(|row| row.text.id).zip(0..).collect();
    let mut fault_places: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (place, row) in faults.iter().enumerate() {
        row.listed
            .fault
            .cases
            .iter()
            .for_each(|id| fault_places.entry(id).or_default().push(place));
    }
    let row = |case: &'a CaseResult| CaseRow {
        case,
        rules: case.all_rules().iter().map(|id| rule_places[id]).collect(),
        faults: fault_places.remove(&*case.id).unwrap_or_default(),
        about: String::new(),
        findings: Vec::new(),
    };
    let mut rows: Vec<_> = results.cases.iter().map(row).collect();
    rows.sort_by_key(|row| match row.case.status {
        Status::Crash | Status::Timeout => 0,
        Status::Fail => 1,
        Status::Warn => 2,
        Status::Pass => 3,
        Status::Skip => 4,
    });
    rows
}

impl<'a> ReportPage<'a> {
    fn failures(&self) -> Vec<&FaultRow<'a>> {
        self.faults.iter().filter(|row| row.is_failure()).collect()
    }

    fn warnings(&self) -> Vec<&FaultRow<'a>> {
        self.faults.iter().filter(|row| !row.is_failure()).collect()
    }

    /// The heading of the fault at `place`, if it is the first that does its harm.
    fn heading_at(&self, place: &usize) -> Option<&'static str> {
        let harm = |place: usize| self.faults[place].listed.fault.harm;
        (*place == 0 || harm(place - 1) != harm(*place)).then(|| harm(*place).heading())
    }

    /// The sentence under the verdict.
    fn headline(&self) -> String {
        let cases: Vec<_> = self.results.gl_cases().collect();
        let faults =
            self.failures().iter().filter(|row| row.listed.fault.harm != Harm::Glu).count();
        let ran = counted(cases.iter().filter(|case| case.status != Status::Skip).count(), "case");
        let failed = cases.iter().filter(|case| case.status.is_failure()).count();
        match (self.results.verdict(), faults) {
            (Verdict::Conformant, _) => format!("The whole suite ran: {ran}, and none failed."),
            (Verdict::Incomplete(_), _) => {
                "Nothing failed, but this run cannot show conformance.".into()
            }
            (Verdict::NotConformant, 0) => format!("{failed} of {ran} failed."),
            (Verdict::NotConformant, faults) => {
                format!("{failed} of {ran} failed, from {}.", counted(faults, "distinct fault"))
            }
        }
    }

    /// The outcomes that occur, for the status filter.
    fn outcomes(&self) -> BTreeSet<String> {
        let outcomes = self.results.cases.iter().filter_map(|case| case.outcome);
        outcomes.map(|outcome| format!("{outcome:?}")).collect()
    }

    fn rules_with(&self, status: &RuleStatus) -> usize {
        self.rules.iter().filter(|row| row.status == *status).count()
    }

    fn cut_cases(&self) -> usize {
        let lost_about = |row: &CaseRow<'_>| row.about.is_empty() && !row.case.about.is_empty();
        self.cases.iter().filter(|row| row.left_out() > 0 || lost_about(row)).count()
    }
}

impl FaultRow<'_> {
    fn is_failure(&self) -> bool {
        self.listed.fault.harm != Harm::Warning
    }
}

impl CaseRow<'_> {
    fn left_out(&self) -> usize {
        self.case.findings.len() - self.findings.len()
    }
}

#[derive(Template)]
#[template(path = "comparison.html")]
struct ComparisonPage<'a> {
    comparison: &'a Comparison<'a>,
}

impl ComparisonPage<'_> {
    fn tables(&self) -> [&[RuleAcrossRuns<'_>]; 2] {
        [&self.comparison.notable_rows, &self.comparison.other_rows]
    }
}

pub(crate) fn comparison(comparison: &Comparison<'_>, out: &mut dyn Write) -> io::Result<()> {
    ComparisonPage { comparison }.write_into(out)
}

/// Foreign text as the templates show it. They escape it.
fn shown(text: &str) -> String {
    clipped(text, 600)
}

/// The CSS class that colours a run's verdict.
fn verdict_class(results: &Results) -> Status {
    match results.verdict() {
        Verdict::Conformant => Status::Pass,
        Verdict::NotConformant => Status::Fail,
        Verdict::Incomplete(_) => Status::Warn,
    }
}

/// The CSS class that colours a grade.
fn grade_class(grade: Option<Grade>) -> Status {
    match grade {
        Some(Grade::Right) => Status::Pass,
        Some(Grade::Wrong) => Status::Fail,
        Some(Grade::Untested) | None => Status::Skip,
    }
}
