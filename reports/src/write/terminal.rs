//! What a person reads at the end of a run. Colour is ANSI escapes, for the caller to strip.

use std::io::{self, Write};

use anstyle::Style;

use super::plain::Palette;
use crate::compare::Comparison;
use crate::fault::Fault;
use crate::files::OutDir;
use crate::model::{CaseResult, Results};
use crate::report::Report;
use crate::rules::RuleStatus;
use crate::text::{counted, listed, printable};
use crate::verdict::{DISCLAIMER, Verdict};

const PALETTE: Palette = Palette::COLOUR;
const STRONG: Style = PALETTE.strong;
const FAINT: Style = PALETTE.faint;

/// How many lines a list may take. The files have the rest.
const MOST_LINES: usize = 20;

impl CaseResult {
    /// Writes every finding of this case, or why it was skipped, in colour. A pass writes nothing.
    pub fn write_findings(&self, out: &mut dyn Write) -> io::Result<()> {
        PALETTE.case(out, self, usize::MAX)
    }
}

impl Report {
    /// Writes each fault once, the skips, the baseline's differences and the notes, then the verdict
    /// and the table of commands, in colour. `files` is where the reports were written.
    pub fn write_summary(&self, out: &mut dyn Write, files: Option<&OutDir>) -> io::Result<()> {
        let results = &self.results;
        results.write_details(out)?;
        if !self.notes.is_empty() {
            writeln!(out, "\n{STRONG}How it was tested{STRONG:#}")?;
            self.notes.iter().try_for_each(|note| writeln!(out, "  {}", printable(note)))?;
        }
        writeln!(out, "\n{FAINT}{DISCLAIMER}{FAINT:#}")?;
        if let Some(files) = files {
            writeln!(out, "Reports: {}", files.path().join("report.html").display())?;
        }
        writeln!(out, "{} ({:.1} s)", results.count_line(), results.run.seconds)?;
        write!(out, "Verdict: {}", coloured(&results.verdict()))?;
        match results.faults().len() {
            0 => writeln!(out)?,
            count => writeln!(out, ", with {}", counted(count, "distinct fault"))?,
        }
        results.gaps().iter().try_for_each(|gap| writeln!(out, "  {gap}"))?;
        if let Some(error) = &self.error {
            writeln!(out, "{0}Error{0:#}: {1}", PALETTE.bad, printable(error))?;
        }
        if results.judged_a_case() {
            writeln!(out)?;
            self.write_short_table(out)?;
        }
        Ok(())
    }
}

impl Results {
    /// As [`Report::write_summary`], with no table of commands.
    pub fn write_summary(&self, out: &mut dyn Write) -> io::Result<()> {
        Report::from(self.clone()).write_summary(out, None)
    }

    fn write_details(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{STRONG}Target{STRONG:#} {}", printable(&self.target.title()))?;
        let (faults, warnings) = (self.faults(), self.warnings());
        for (kind, group) in [("Warning", &warnings), ("Fault", &faults)] {
            for (number, fault) in (1..).zip(group) {
                write_fault(out, &format!("{kind} {number} of {}", group.len()), fault)?;
            }
        }
        let unexplained = self.unexplained();
        if !unexplained.is_empty() {
            writeln!(out, "\n{STRONG}Failed with no finding{STRONG:#}")?;
            write_list(out, "  ", &unexplained)?;
        }
        self.write_skips(out)?;
        if let Some(line) = self.baseline_line() {
            writeln!(out, "\n{STRONG}{}{STRONG:#}", printable(&line))?;
        }
        for change in self.baseline_changes() {
            writeln!(out, "  {}:", change.heading)?;
            write_list(out, "    ", &change.ids)?;
        }
        Ok(())
    }

    fn write_skips(&self, out: &mut dyn Write) -> io::Result<()> {
        let line = |group: &crate::counts::SkipGroup<'_>| {
            let gap = if group.gap { " (a gap in the verdict)" } else { "" };
            format!("{:>5}  {}{gap}", group.cases.len(), group.reason)
        };
        let lines: Vec<_> = self.skips().iter().map(line).collect();
        if !lines.is_empty() {
            writeln!(out, "\n{STRONG}Skipped{STRONG:#}")?;
        }
        write_list(out, "  ", &lines)
    }
}

fn write_fault(out: &mut dyn Write, heading: &str, fault: &Fault<'_>) -> io::Result<()> {
    let (style, title) = (PALETTE.of(fault.status), fault.title());
    let title = printable(&title);
    writeln!(
        out,
        "\n{style}{heading}{style:#}: {STRONG}{title}{STRONG:#}, in {}",
        fault.case_count()
    )?;
    if fault.entry_points.len() > 1 {
        PALETTE.field(out, "entry points", &listed(&fault.entry_points, 4))?;
    }
    PALETTE.field(out, "example", &fault.example_case.id)?;
    PALETTE.finding(out, fault.example, fault.cause)
}

fn write_list(out: &mut dyn Write, indent: &str, lines: &[impl AsRef<str>]) -> io::Result<()> {
    for line in lines.iter().take(MOST_LINES) {
        writeln!(out, "{indent}{}", printable(line.as_ref()))?;
    }
    match lines.len().saturating_sub(MOST_LINES) {
        0 => Ok(()),
        rest => writeln!(out, "{indent}and {rest} more"),
    }
}

fn coloured(verdict: &Verdict) -> String {
    let style = match verdict {
        Verdict::Conformant => PALETTE.good,
        Verdict::NotConformant => PALETTE.bad,
        Verdict::Incomplete(_) => PALETTE.doubtful,
    };
    format!("{style}{verdict}{style:#}")
}

impl Comparison<'_> {
    /// Writes each run's verdict, the rules worth a look, what broke and what was fixed, and
    /// the commands worth a look, in colour.
    pub fn write_summary(&self, out: &mut dyn Write) -> io::Result<()> {
        for ((number, results), notes) in (1..).zip(&self.runs).zip(&self.notes) {
            writeln!(
                out,
                "{STRONG}Run {number}{STRONG:#}  {}",
                printable(&results.target.title())
            )?;
            writeln!(out, "       {}; {}", coloured(&results.verdict()), results.count_line())?;
            write_list(out, "       ", notes)?;
        }
        if let Some(caveat) = self.caveat() {
            writeln!(out, "{caveat}")?;
        }
        self.write_rules(out)?;
        for change in self.changes.iter().flatten() {
            writeln!(
                out,
                "\n{STRONG}{}{STRONG:#}: {}",
                change.heading,
                counted(change.count, "case")
            )?;
            for (fault, ids) in &change.groups {
                writeln!(out, "  {}: {}", printable(fault), listed(ids, 3))?;
            }
        }
        if self.changes.as_ref().is_some_and(Vec::is_empty) {
            writeln!(out, "\nNothing broke and nothing was fixed.")?;
        }
        writeln!(out, "{FAINT}{DISCLAIMER}{FAINT:#}")?;
        if !self.commands.is_empty() {
            writeln!(out)?;
            PALETTE.compared_commands(out, self)?;
        }
        Ok(())
    }

    fn write_rules(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(width) = self.notable_rows.iter().map(|row| row.rule.id.len()).max() else {
            return writeln!(out, "\nThe runs agree on every rule, and break none.");
        };
        write!(out, "\n{STRONG}{:width$}", "Rule")?;
        (1..=self.runs.len()).try_for_each(|number| write!(out, "  Run {number:<7}"))?;
        writeln!(out, "{STRONG:#}")?;
        for row in &self.notable_rows {
            write!(out, "{:width$}", printable(row.rule.id))?;
            for cell in &row.cells {
                let style = match cell.status {
                    RuleStatus::Fail => PALETTE.bad,
                    RuleStatus::Warn => PALETTE.doubtful,
                    RuleStatus::Pass => PALETTE.good,
                    _ => FAINT,
                };
                write!(out, "  {style}{cell:<11}{style:#}")?;
            }
            writeln!(out)?;
        }
        let rest = self.other_rows.len();
        writeln!(out, "The runs agree on the other {}.", counted(rest, "rule"))
    }
}
