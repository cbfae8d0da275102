//! `report.md`: the short form of a report, for a merge request.
//!
//! It holds no times, so that a summary kept in a repository changes only with the results.

use std::io::{self, Write};

use super::markup::{code, text};
use super::plain::{BLIND, Palette};
use crate::commands::Grade;
use crate::compare::Comparison;
use crate::listing::{BY_RULE, Listed};
use crate::model::{Pass, Results};
use crate::rules::RuleText;
use crate::table::{LEGEND, NO_TABLE, word};
use crate::text::{counted, listed, printable};
use crate::verdict::DISCLAIMER;

/// How many faults are shown in full, and how many items a list may have.
const MOST_SHOWN: usize = 20;

pub(crate) fn report(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# Orthodox: {}\n", results.verdict())?;
    writeln!(out, "{}. {DISCLAIMER}\n", results.count_line())?;
    results.gaps().iter().try_for_each(|gap| writeln!(out, "> {}\n", text(gap)))?;
    results.glu_line().iter().try_for_each(|line| writeln!(out, "{line}\n"))?;
    if let Some(error) = &results.error {
        writeln!(out, "> **Error:** {}\n", text(error))?;
    }
    if results.judged_a_case() {
        commands(out, results)?;
    }
    writeln!(out, "## How it was tested\n")?;
    results.notes.iter().try_for_each(|note| writeln!(out, "> {}\n", text(note)))?;
    let Results { target, suite, .. } = results;
    let facts = [
        ("Target", code(&target.name)),
        ("Vendor", text(&target.vendor)),
        ("Renderer", text(&target.renderer)),
        ("Version", text(&target.version)),
        ("Suite", text(&suite.version)),
        ("Suite hash", code(&suite.hash)),
        ("Repeat with", code(&results.repeat_command())),
    ];
    for (name, value) in facts.iter().filter(|(_, value)| !value.is_empty()) {
        writeln!(out, "- {name}: {value}")?;
    }
    if let Some(line) = results.baseline_line() {
        writeln!(out, "\n## Baseline\n\n{}", text(&line))?;
    }
    for change in results.baseline_changes() {
        writeln!(out, "\n- {}: {}", change.heading, text(&listed(&change.lines, MOST_SHOWN)))?;
    }

    let listing = results.listing();
    let faults = &listing.faults;
    fault_table(out, "Faults", faults)?;
    if let Some(caveat) = listing.caveat() {
        writeln!(out, "\n> {caveat}")?;
    }
    faults.iter().take(MOST_SHOWN).try_for_each(|shown| fault_section(out, shown, results))?;
    if faults.len() > MOST_SHOWN {
        writeln!(out, "\n`report.html` shows the other {}.", faults.len() - MOST_SHOWN)?;
    }
    let unexplained = results.unexplained();
    if !unexplained.is_empty() {
        writeln!(out, "\nFailed with no finding: {}", text(&listed(&unexplained, MOST_SHOWN)))?;
    }
    fault_table(out, "Warnings", &listing.warnings)?;
    skips(out, results)?;
    open_points(out, results)
}

fn commands(out: &mut dyn Write, results: &Results) -> io::Result<()> {
    let Some(rows) = results.table() else { return writeln!(out, "{NO_TABLE}\n") };
    writeln!(out, "| Command | Result | Errors | Note |\n|---|---|---|---|")?;
    for row in rows {
        let [result, errors] = row.says.grades.both().map(grade);
        let (forms, remarks) = (forms(&row.forms), text(&row.says.remarks_text()));
        writeln!(out, "| {forms} | {result} | {errors} | {remarks} |")?;
    }
    writeln!(out, "\n{LEGEND}\n")
}

fn compared_commands(out: &mut dyn Write, comparison: &Comparison<'_>) -> io::Result<()> {
    if comparison.commands.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n## Commands that differ or are wrong\n")?;
    let runs = 1..=comparison.runs.len();
    let headings: String = runs.clone().map(|n| format!(" Run {n}: result, errors |")).collect();
    writeln!(out, "| Command |{headings}\n|---|{}", "---|".repeat(runs.count()))?;
    for row in &comparison.commands {
        let cells = row.says.iter().map(|grades| match grades {
            Some(grades) => grades.both().map(grade).join(", "),
            None => "no row".into(),
        });
        writeln!(out, "| {} | {} |", forms(&row.forms), Vec::from_iter(cells).join(" | "))?;
    }
    Ok(())
}

fn forms(names: &[&str]) -> String {
    Vec::from_iter(names.iter().map(|name| code(name))).join(", ")
}

fn grade(grade: Option<Grade>) -> String {
    if grade == Some(Grade::Wrong) { format!("**{}**", word(grade)) } else { word(grade) }
}

fn fault_table(out: &mut dyn Write, heading: &str, faults: &[Listed<'_>]) -> io::Result<()> {
    if !faults.is_empty() {
        writeln!(
            out,
            "\n## {heading}\n\n| | Title | Cases | Rule | Finding |\n|--:|---|--:|---|---|"
        )?;
    }
    for shown in faults {
        let Listed { number, fault, .. } = shown;
        let (title, cases, rule) = (title(shown), fault.cases.len(), code(&fault.rule));
        let (call, message) = (code(&fault.finding.call), text(&fault.finding.message));
        writeln!(out, "| {number} | {title} | {cases} | {rule} | {call} {message} |")?;
    }
    Ok(())
}

fn title(shown: &Listed<'_>) -> String {
    let title = text(&shown.fault.title);
    if shown.is_marked { format!("{title} ({BY_RULE})") } else { title }
}

fn fault_section(out: &mut dyn Write, shown: &Listed<'_>, results: &Results) -> io::Result<()> {
    let (fault, example) = (&shown.fault, &shown.fault.finding);
    writeln!(out, "\n### {}. {}\n", shown.number, title(shown))?;
    writeln!(out, "{}", text(&RuleText::of(&fault.rule).cited()))?;
    if let Some(cause) = example.cause {
        writeln!(out, "\n**Likely cause:** {}", text(cause.sentence()))?;
    }
    if example.pass == Pass::Blind {
        writeln!(out, "\n{BLIND}")?;
    }
    // An indented block has no fence that its text could close.
    let indent = "    ";
    writeln!(out)?;
    let steps = fault.steps();
    if steps.omitted > 0 {
        writeln!(out, "{indent}… {}", counted(steps.omitted, "earlier call"))?;
    }
    for call in &steps.calls {
        writeln!(out, "{indent}{}", printable(call))?;
    }
    if let Some(numbers) = &example.numbers {
        writeln!(out)?;
        Palette::NONE.matrices(out, numbers, indent)?;
        writeln!(out)?;
        Palette::NONE.differences(out, numbers, indent)?;
    }
    writeln!(out)?;
    let entry_points = shown.entry_points();
    if !entry_points.is_empty() {
        write!(out, "Seen through {}. ", text(&listed(&entry_points, 6)))?;
    }
    match (&fault.reproducer, &fault.why_no_reproducer) {
        (Some(_), _) => writeln!(out, "As a C program: `faults/{}.c`", shown.number),
        (None, Some(_)) => writeln!(out, "{}", text(&shown.why_no_program())),
        (None, None) => {
            writeln!(out, "For a C program: {}", code(&results.reproduce_command(fault)))
        }
    }
}

fn compared_faults(out: &mut dyn Write, comparison: &Comparison<'_>) -> io::Result<()> {
    if comparison.faults.is_empty() {
        return Ok(());
    }
    let runs = comparison.runs.len();
    let headings: String = (1..=runs).map(|n| format!(" Run {n} |")).collect();
    writeln!(out, "\n## Faults\n\n| Fault |{headings}\n|---|{}", "---|".repeat(runs))?;
    for row in &comparison.faults {
        let cells: String = row.cells.iter().map(|cell| format!(" {cell} |")).collect();
        writeln!(out, "| {} |{cells}", text(&row.title))?;
    }
    Ok(())
}

fn skips(out: &mut dyn Write, results: &Results) -> io::Result<()> {
    let groups = results.skips();
    if !groups.is_empty() {
        writeln!(out, "\n## Skipped\n\n| Cases | Reason |\n|--:|---|")?;
    }
    for group in groups {
        let gap = if group.gap { " (a gap in the verdict)" } else { "" };
        writeln!(out, "| {} | {}{gap} |", group.cases.len(), text(group.reason))?;
    }
    Ok(())
}

fn open_points(out: &mut dyn Write, results: &Results) -> io::Result<()> {
    let points = results.open_points();
    if !points.is_empty() {
        writeln!(out, "\n## Open points\n\n| Rule | What the target did |\n|---|---|")?;
    }
    for (rule, behaviours) in points {
        let phrases: Vec<_> = behaviours.iter().map(|behaviour| text(behaviour.phrase)).collect();
        writeln!(out, "| {} | {} |", code(rule), phrases.join("; "))?;
    }
    Ok(())
}

pub(crate) fn comparison(comparison: &Comparison<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "# Orthodox: {} compared\n\n{DISCLAIMER}\n",
        counted(comparison.runs.len(), "run")
    )?;
    writeln!(out, "| Run | Target | Verdict | Cases |\n|--:|---|---|---|")?;
    for (number, results) in (1..).zip(&comparison.runs) {
        let (title, verdict) = (text(&results.target.title()), results.verdict());
        writeln!(out, "| {number} | {title} | {verdict} | {} |", results.count_line())?;
    }
    if let Some(caveat) = comparison.caveat() {
        writeln!(out, "\n> {caveat}")?;
    }
    for (number, notes) in (1..).zip(&comparison.notes) {
        notes.iter().try_for_each(|note| writeln!(out, "\n> Run {number}: {}", text(note)))?;
    }
    compared_commands(out, comparison)?;
    compared_faults(out, comparison)?;
    for change in comparison.changes.iter().flatten() {
        writeln!(out, "\n## {}: {}\n", change.heading, counted(change.count, "case"))?;
        for (fault, ids) in &change.groups {
            let shown: Vec<_> = ids.iter().map(|id| code(id)).collect();
            writeln!(out, "- {}: {}", text(fault), listed(&shown, MOST_SHOWN))?;
        }
    }
    if comparison.changes.as_ref().is_some_and(Vec::is_empty) {
        writeln!(out, "\nNothing broke and nothing was fixed.")?;
    }

    writeln!(out, "\n## Rules\n")?;
    if comparison.notable_rows.is_empty() {
        return writeln!(out, "The runs agree on every rule, and break none.");
    }
    let runs: String = (1..=comparison.runs.len()).map(|n| format!(" Run {n} |")).collect();
    writeln!(out, "| Rule | Section |{runs}\n|---|---|{}", "---|".repeat(comparison.runs.len()))?;
    for row in &comparison.notable_rows {
        let cells: String = row.cells.iter().map(|cell| format!(" {cell} |")).collect();
        writeln!(out, "| {} | {} |{cells}", code(row.rule.id), text(row.rule.section))?;
    }
    writeln!(out, "\nThe runs agree on the other {}.", counted(comparison.other_rows.len(), "rule"))
}
