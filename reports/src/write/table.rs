//! The table of commands as lines of text, for the terminal and for the formats that quote it.

use std::cmp::Reverse;
use std::io::{self, Write};

use anstyle::Style;

use super::plain::Palette;
use crate::commands::Grade;
use crate::compare::Comparison;
use crate::model::Results;
use crate::table::{Graded, NO_TABLE, Row, word};
use crate::text::{clipped, counted};

/// With the verdict above them, they fit a terminal of 24 lines.
const MOST_ROWS: usize = 18;

impl Results {
    /// The whole table, without colour.
    pub(super) fn plain_table(&self) -> io::Result<String> {
        let mut text = Vec::new();
        match self.table() {
            Some(rows) => Palette::NONE.commands(&mut text, &rows)?,
            None => writeln!(text, "{NO_TABLE}")?,
        }
        String::from_utf8(text).map_err(io::Error::other)
    }

    /// As much of the table as fits one screen.
    pub(super) fn write_short_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(mut rows) = self.table() else { return writeln!(out, "{NO_TABLE}") };
        join_alike(&mut rows);
        if rows.len() <= MOST_ROWS {
            return Palette::COLOUR.commands(out, &rows);
        }
        rows.sort_by_key(|row| Reverse(gravity(row)));
        let (shown, rest) = rows.split_at(MOST_ROWS - 1);
        Palette::COLOUR.commands(out, shown)?;
        let wrong = rest.iter().filter(|row| row.says.grades.any_wrong()).count();
        writeln!(out, "report.md has {}, {wrong} of them wrong.", counted(rest.len(), "more row"))
    }
}

fn gravity(row: &Row<'_, Graded>) -> [bool; 2] {
    row.says.grades.both().map(|grade| grade == Some(Grade::Wrong))
}

/// While there are too many rows, puts commands that read alike in one, the least grave first.
fn join_alike(rows: &mut Vec<Row<'_, Graded>>) {
    while rows.len() > MOST_ROWS {
        let alike = |at: usize| rows.iter().filter(|row| row.says == rows[at].says).count();
        let joinable = (0..rows.len()).filter(|&at| alike(at) > 1);
        let Some(at) = joinable.min_by_key(|&at| (gravity(&rows[at]), Reverse(alike(at)))) else {
            return;
        };
        let mut joined = rows.remove(at);
        let others = rows.extract_if(.., |row| row.says == joined.says);
        joined.forms.extend(others.flat_map(|row| row.forms));
        rows.push(joined);
    }
}

impl Palette {
    fn commands(self, out: &mut dyn Write, rows: &[Row<'_, Graded>]) -> io::Result<()> {
        let (width, strong) = (label_width(rows), self.strong);
        writeln!(out, "{strong}{:width$}  Result    Errors{strong:#}", "Command")?;
        for row in rows {
            let style = if row.says.grades.any_wrong() { strong } else { Style::new() };
            let [result, errors] = row.says.grades.both().map(|grade| self.cell(grade));
            let (label, remarks) = (row.label(), clipped(&row.says.remarks_text(), 120));
            let line = format!("{style}{label:width$}{style:#}  {result}  {errors}  {remarks}");
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    /// The commands that differ between the runs, or are wrong in one.
    pub(super) fn compared_commands(
        self,
        out: &mut dyn Write,
        comparison: &Comparison<'_>,
    ) -> io::Result<()> {
        let (shown, rest) = comparison.commands.split_at(comparison.commands.len().min(MOST_ROWS));
        let (width, strong) = (label_width(shown), self.strong);
        let runs: String = (1..=comparison.runs.len()).map(|n| format!("  Run {n:<14}")).collect();
        let heading = format!("{:width$}{runs}", "Command");
        writeln!(out, "{strong}{}  (result, errors){strong:#}", heading.trim_end())?;
        for row in shown {
            let cells = row.says.iter().map(|grades| match grades {
                Some(grades) => grades.both().map(|grade| self.cell(grade)).join("  "),
                None => format!("{:18}", "no row"),
            });
            let line = format!("{:width$}  {}", row.label(), Vec::from_iter(cells).join("  "));
            writeln!(out, "{}", line.trim_end())?;
        }
        match rest.len() {
            0 => Ok(()),
            rest => writeln!(out, "report.md has {}.", counted(rest, "more row")),
        }
    }

    /// Eight wide. Capitals make a wrong one stand out in a log with no colour.
    fn cell(self, grade: Option<Grade>) -> String {
        let (style, text) = match grade {
            Some(Grade::Wrong) => (self.bad, word(grade).to_uppercase()),
            Some(Grade::Right) => (self.good.effects(anstyle::Effects::new()), word(grade)),
            Some(Grade::Untested) | None => (self.faint, word(grade)),
        };
        format!("{style}{text}{style:#}{:1$}", "", 8 - text.len())
    }
}

fn label_width<T>(rows: &[Row<'_, T>]) -> usize {
    rows.iter().map(|row| row.label().chars().count()).fold("Command".len(), usize::max)
}
