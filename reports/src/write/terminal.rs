//! What a person reads at the end of a run. Colour is ANSI escapes, for the caller to strip.

use std::io::{self, Write};

use anstyle::Style;

use super::plain::Palette;
use crate::compare::Comparison;
use crate::counts::SkipGroup;
use crate::listing::{BY_RULE, Listed, Listing, by_harm};
use crate::model::{CaseResult, Results};
use crate::out_dir::OutDir;
use crate::out_dir::fault_files::FOLDER;
use crate::rules::RuleStatus;
use crate::stored::Harm;
use crate::text::{clipped, counted, listed, printable};
use crate::verdict::{DISCLAIMER, Verdict};

const PALETTE: Palette = Palette::COLOUR;
const STRONG: Style = PALETTE.strong;
const FAINT: Style = PALETTE.faint;

/// How many lines a list may take. The files have the rest.
const MOST_LINES: usize = 20;
/// How many faults get a second line in a short summary.
const MOST_WITH_EVIDENCE: usize = 24;
/// How many reasons for gaps a short summary gives.
const MOST_GAPS: usize = 3;

/// How much a summary says.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Length {
    Short,
    Full,
}

impl CaseResult {
    /// Writes every finding of this case, or why it was skipped, in colour. A pass writes nothing.
    pub fn write_findings(&self, out: &mut dyn Write) -> io::Result<()> {
        PALETTE.case(out, self, usize::MAX)
    }
}

impl Results {
    /// Writes a line or two for each fault, the skips, the baseline's differences and the notes, then
    /// the verdict and the table of commands, in colour. `files` is where the reports were written.
    pub fn write_summary(&self, out: &mut dyn Write, files: Option<&OutDir>) -> io::Result<()> {
        self.summarize(out, files, Length::Short)
    }

    /// As [`Results::write_summary`], with each fault's calls and matrices, and each reason for a skip.
    pub fn write_full_summary(
        &self,
        out: &mut dyn Write,
        files: Option<&OutDir>,
    ) -> io::Result<()> {
        self.summarize(out, files, Length::Full)
    }

    fn summarize(
        &self,
        out: &mut dyn Write,
        files: Option<&OutDir>,
        length: Length,
    ) -> io::Result<()> {
        let (results, listing) = (self, self.listing());
        writeln!(out, "{STRONG}Target{STRONG:#} {}", printable(&results.target.title()))?;
        listing.write(out, length)?;
        results.write_details(out, length)?;
        if !self.notes.is_empty() {
            writeln!(out, "\n{STRONG}How it was tested{STRONG:#}")?;
            self.notes.iter().try_for_each(|note| writeln!(out, "  {}", printable(note)))?;
        }
        writeln!(out, "\n{FAINT}{DISCLAIMER}{FAINT:#}")?;
        let has_faults = !listing.faults.is_empty();
        if let Some(folder) = files.map(OutDir::path) {
            writeln!(out, "Reports: {}", folder.join("report.html").display())?;
            if has_faults {
                writeln!(
                    out,
                    "For each fault, a bug report to paste: {}",
                    folder.join(FOLDER).display()
                )?;
            }
        } else if has_faults && length == Length::Short {
            writeln!(
                out,
                "--verbose shows the matrices, and --out DIR writes a bug report for each fault."
            )?;
        }
        writeln!(out, "{} ({:.1} s)", results.count_line(), results.run.seconds)?;
        write!(out, "Verdict: {}", coloured(&results.verdict()))?;
        match listing.faults.iter().filter(|it| it.fault.harm != Harm::Glu).count() {
            0 => writeln!(out)?,
            count => writeln!(out, ", with {}", counted(count, "distinct fault"))?,
        }
        results.gaps().iter().try_for_each(|gap| writeln!(out, "  {gap}"))?;
        results.glu_line().iter().try_for_each(|line| writeln!(out, "{line}"))?;
        if let Some(error) = &self.error {
            writeln!(out, "{0}Error{0:#}: {1}", PALETTE.bad, printable(error))?;
        }
        if results.judged_a_case() {
            writeln!(out)?;
            self.write_short_table(out)?;
        }
        Ok(())
    }

    fn write_details(&self, out: &mut dyn Write, length: Length) -> io::Result<()> {
        let unexplained = self.unexplained();
        if !unexplained.is_empty() {
            writeln!(out, "\n{STRONG}Failed with no finding{STRONG:#}")?;
            write_list(out, "  ", &unexplained)?;
        }
        self.write_skips(out, length)?;
        if let Some(line) = self.baseline_line() {
            writeln!(out, "\n{STRONG}{}{STRONG:#}", printable(&line))?;
        }
        for change in self.baseline_changes() {
            writeln!(out, "  {}:", change.heading)?;
            write_list(out, "    ", &change.lines)?;
        }
        Ok(())
    }

    fn write_skips(&self, out: &mut dyn Write, length: Length) -> io::Result<()> {
        let groups = self.skips();
        let gaps = groups.iter().take_while(|group| group.gap).count();
        let named = match length {
            Length::Full => groups.len(),
            // One reason takes no more room than its count.
            Length::Short if groups.len() <= gaps.min(MOST_GAPS) + 1 => groups.len(),
            Length::Short => gaps.min(MOST_GAPS),
        };
        let line = |groups: &[SkipGroup<'_>], reason: &str| {
            let count: usize = groups.iter().map(|group| group.cases.len()).sum();
            let gap = if groups.first()?.gap { " (a gap in the verdict)" } else { "" };
            Some(format!("{count:>5}  {reason}{gap}"))
        };
        let (named, rest) = groups.split_at(named);
        let (other_gaps, unclaimed) = rest.split_at(gaps.saturating_sub(named.len()));
        let lines = named.chunks(1).map(|group| line(group, group[0].reason)).chain([
            line(other_gaps, &format!("for {}", counted(other_gaps.len(), "other reason"))),
            line(unclaimed, "do not apply to this target"),
        ]);
        let lines: Vec<_> = lines.flatten().collect();
        if !lines.is_empty() {
            writeln!(out, "\n{STRONG}Skipped{STRONG:#}")?;
        }
        write_list(out, "  ", &lines)
    }
}

impl Listing<'_> {
    fn write(&self, out: &mut dyn Write, length: Length) -> io::Result<()> {
        if let Some(caveat) = self.caveat() {
            writeln!(out, "{caveat}")?;
        }
        for (kind, group) in [("Fault", &self.faults), ("Warning", &self.warnings)] {
            for (heading, alike) in by_harm(group) {
                writeln!(out, "\n{STRONG}{heading}{STRONG:#}")?;
                for shown in alike {
                    let name = format!("{kind} {} of {}", shown.number, group.len());
                    write_fault(out, &name, shown, length)?;
                }
            }
        }
        Ok(())
    }
}

fn write_fault(
    out: &mut dyn Write,
    name: &str,
    shown: &Listed<'_>,
    length: Length,
) -> io::Result<()> {
    let fault = &shown.fault;
    let style = if fault.harm == Harm::Warning { PALETTE.doubtful } else { PALETTE.bad };
    let (title, cases) = (clipped(&fault.title, 200), shown.case_count());
    let grouping = match printable(&fault.rule) {
        _ if fault.shrunk => String::new(),
        rule if shown.is_marked => format!(" ({BY_RULE}: {rule})"),
        rule => format!(" ({rule})"),
    };
    let gap = if length == Length::Full { "\n" } else { "" };
    writeln!(out, "{gap}{style}{name}{style:#}: {STRONG}{title}{STRONG:#}, in {cases}{grouping}")?;
    match length {
        Length::Full => PALETTE.fault(out, shown),
        Length::Short if shown.number > MOST_WITH_EVIDENCE => Ok(()),
        Length::Short => writeln!(out, "    {}", fault.in_brief()),
    }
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
    /// Writes each run's verdict, the rules worth a look, the faults, what broke and what was fixed, and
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
        self.write_faults(out)?;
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

    fn write_faults(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.faults.is_empty() {
            return Ok(());
        }
        let runs: String = (1..=self.runs.len()).map(|n| format!("Run {n:<11}")).collect();
        writeln!(out, "\n{STRONG}{runs}Fault{STRONG:#}")?;
        for row in &self.faults {
            for cell in &row.cells {
                let style = if cell.is_present() { PALETTE.bad } else { FAINT };
                write!(out, "{style}{cell:<13}{style:#}  ")?;
            }
            writeln!(out, "{}", clipped(&row.title, 200))?;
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
