//! A finding as lines of text, for the terminal and for the formats that quote it.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::listing::Listed;
use crate::model::{CaseResult, Finding, Numbers, Pass, Status};
use crate::numbers::Element;
use crate::rules::RuleText;
use crate::text::{counted, listed, printable};

/// Says what sets a finding of the blind pass apart.
pub(super) const BLIND: &str = "Seen in the blind pass, with no query between the calls.";

/// The styles of one output.
#[derive(Clone, Copy)]
pub(super) struct Palette {
    pub(super) strong: Style,
    pub(super) faint: Style,
    pub(super) good: Style,
    pub(super) doubtful: Style,
    pub(super) bad: Style,
}

impl Palette {
    pub(super) const COLOUR: Palette = Palette {
        strong: Style::new().bold(),
        faint: Style::new().dimmed(),
        good: AnsiColor::Green.on_default().bold(),
        doubtful: AnsiColor::Yellow.on_default().bold(),
        bad: AnsiColor::Red.on_default().bold(),
    };

    pub(super) const NONE: Palette = Palette {
        strong: Style::new(),
        faint: Style::new(),
        good: Style::new(),
        doubtful: Style::new(),
        bad: Style::new(),
    };

    pub(super) fn of(self, status: Status) -> Style {
        match status {
            Status::Pass => self.good,
            Status::Warn => self.doubtful,
            Status::Skip => self.faint,
            Status::Fail | Status::Crash | Status::Timeout => self.bad,
        }
    }

    /// One line: a label in the margin, then the text.
    pub(super) fn field(self, out: &mut dyn Write, label: &str, text: &str) -> io::Result<()> {
        let faint = self.faint;
        writeln!(out, "  {faint}{label:<12}{faint:#}  {}", printable(text))
    }

    /// A case's skip reason or its first few findings.
    pub(super) fn case(
        self,
        out: &mut dyn Write,
        case: &CaseResult,
        most: usize,
    ) -> io::Result<()> {
        if let Some(departure) = &case.departure {
            writeln!(out, "Regression {}: {}", printable(&case.id), printable(departure))?;
        } else if let Some(skip) = &case.skip {
            writeln!(out, "Skip {}: {}", printable(&case.id), printable(&skip.reason))?;
        }
        for finding in case.findings.iter().take(most) {
            let (style, status) = (self.of(finding.status), finding.status);
            let (id, rule) = (printable(&case.id), printable(&finding.rule));
            writeln!(out, "{style}{status}{style:#} {id}: {rule}")?;
            self.finding(out, finding)?;
        }
        match case.findings.len().saturating_sub(most) {
            0 => Ok(()),
            rest => {
                writeln!(out, "results.json has {} of this case.", counted(rest, "more finding"))
            }
        }
    }

    /// All that is known of a fault, to follow its title.
    pub(super) fn fault(self, out: &mut dyn Write, shown: &Listed<'_>) -> io::Result<()> {
        let (fault, entry_points) = (&shown.fault, shown.entry_points());
        if entry_points.len() > 1 {
            self.field(out, "entry points", &listed(&entry_points, 4))?;
        }
        if !fault.shrunk {
            self.field(out, "example", &fault.example)?;
            return self.finding(out, &fault.finding);
        }
        self.field(out, "shrunk from", &fault.example)?;
        self.field(out, "rule", &format!("{}: {}", fault.rule, RuleText::of(&fault.rule).cited()))?;
        let steps = fault.steps();
        self.calls(out, "calls", steps.omitted, &steps.calls)?;
        if let Some(call) = fault.earlier_site() {
            self.field(out, "wrong at", call)?;
        }
        self.outcome(out, &fault.finding)
    }

    fn finding(self, out: &mut dyn Write, finding: &Finding) -> io::Result<()> {
        self.field(out, "rule", &RuleText::of(&finding.rule).cited())?;
        let mut steps = finding.steps();
        steps.calls.pop();
        self.calls(out, "after", steps.omitted, &steps.calls)?;
        self.field(out, "call", &finding.call)?;
        self.outcome(out, finding)
    }

    fn calls(
        self,
        out: &mut dyn Write,
        label: &str,
        omitted: usize,
        calls: &[String],
    ) -> io::Result<()> {
        let omitted = (omitted > 0).then(|| format!("… {}", counted(omitted, "earlier call")));
        for (index, call) in omitted.iter().chain(calls).enumerate() {
            self.field(out, if index == 0 { label } else { "" }, call)?;
        }
        Ok(())
    }

    fn outcome(self, out: &mut dyn Write, finding: &Finding) -> io::Result<()> {
        if !finding.message.is_empty() {
            self.field(out, "finding", &finding.message)?;
        }
        if finding.pass == Pass::Blind {
            self.field(out, "", BLIND)?;
        }
        if let Some(cause) = finding.cause {
            self.field(out, "likely cause", cause.sentence())?;
        }
        if let Some(numbers) = &finding.numbers {
            writeln!(out)?;
            self.matrices(out, numbers, "    ")?;
            writeln!(out)?;
            self.differences(out, numbers, "    ")?;
        }
        Ok(())
    }

    /// Expected beside observed, with a star after each wrong element.
    pub(super) fn matrices(
        self,
        out: &mut dyn Write,
        numbers: &Numbers,
        indent: &str,
    ) -> io::Result<()> {
        let [(left_name, left), (right_name, right)] = numbers.sides();
        let (left_widths, right_widths) = (widths(&left), widths(&right));
        let left_name = format!("{left_name} {}", printable(&numbers.subject));
        let used = left_widths.iter().map(|width| width + 2).sum::<usize>() + 3;
        let room = used.max(left_name.chars().count());
        let faint = self.faint;
        writeln!(out, "{indent}{faint}{left_name:room$}   {right_name}{faint:#}")?;
        for (left, right) in left.iter().zip(&right) {
            let left = row(left, &left_widths, self.good, ' ');
            let right = row(right, &right_widths, self.bad, '*');
            writeln!(out, "{indent}{left}{:gap$}   {right}", "", gap = room - used)?;
        }
        Ok(())
    }

    /// One side alone, with `mark` after each wrong element.
    pub(super) fn matrix(
        self,
        out: &mut dyn Write,
        rows: &[Vec<Element>],
        mark: char,
    ) -> io::Result<()> {
        let widths = widths(rows);
        rows.iter().try_for_each(|it| writeln!(out, "{}", row(it, &widths, self.strong, mark)))
    }

    pub(super) fn differences(
        self,
        out: &mut dyn Write,
        numbers: &Numbers,
        indent: &str,
    ) -> io::Result<()> {
        let heading = ["element", "expected", "observed", "difference", "allowance"];
        let wrong = numbers.differences().into_iter();
        let wrong = wrong.map(|d| [d.element, d.expected, d.observed, d.difference, d.allowance]);
        let lines: Vec<[String; 5]> =
            [heading.map(String::from)].into_iter().chain(wrong).collect();
        let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
        let widths: [usize; 5] = std::array::from_fn(width);
        for (index, line) in lines.iter().enumerate() {
            let style = if index == 0 { self.faint } else { Style::new() };
            write!(out, "{indent}{style}{:1$}", line[0], widths[0])?;
            for (text, width) in line.iter().zip(widths).skip(1) {
                write!(out, "  {text:>width$}")?;
            }
            writeln!(out, "{style:#}")?;
        }
        Ok(())
    }
}

fn widths(rows: &[Vec<Element>]) -> Vec<usize> {
    let width = |column| {
        rows.iter().filter_map(|row| row.get(column)).map(|e: &Element| e.text.len()).max()
    };
    (0..4).map_while(width).collect()
}

fn row(elements: &[Element], widths: &[usize], marked: Style, mark: char) -> String {
    let cell = |(column, &width): (usize, &usize)| match elements.get(column) {
        Some(Element { text, wrong: true }) => format!(" {marked}{text:>width$}{mark}{marked:#}"),
        Some(Element { text, .. }) => format!(" {text:>width$} "),
        None => " ".repeat(width + 2),
    };
    format!("[{} ]", widths.iter().enumerate().map(cell).collect::<String>())
}

impl CaseResult {
    /// Its skip reason or its first few findings, without colour.
    pub(super) fn plain_text(&self, most: usize) -> io::Result<String> {
        let mut text = Vec::new();
        Palette::NONE.case(&mut text, self, most)?;
        String::from_utf8(text).map_err(io::Error::other)
    }
}
