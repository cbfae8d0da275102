//! `faults/N.md`: one fault, as its maintainers would want it filed.

use std::io::{self, Write};

use super::markup::{code, code_block, text};
use super::plain::{BLIND, Palette};
use crate::listing::{BY_RULE, Listed};
use crate::model::{EXPORTS, Pass, Results, SURVIVES, Status};
use crate::rules::RuleText;
use crate::stored::StoredFault;
use crate::text::counted;
use crate::verdict::DISCLAIMER;

pub(crate) fn write(results: &Results, listed: &Listed<'_>, out: &mut dyn Write) -> io::Result<()> {
    let fault = &*listed.fault;
    writeln!(out, "# {}\n", text(&fault.title))?;
    let target = &results.target;
    let facts =
        [("Renderer", &target.renderer), ("Version", &target.version), ("Vendor", &target.vendor)];
    for (name, value) in facts.iter().filter(|(_, value)| !value.is_empty()) {
        writeln!(out, "- {name}: {}", text(value))?;
    }
    if !target.name.is_empty() {
        writeln!(out, "- Tested as: {}", code(&target.name))?;
    }
    for (name, value) in &results.run.environment {
        writeln!(out, "- Environment: {}", code(&format!("{name}={value}")))?;
    }
    let comes_of_calls = ![EXPORTS, SURVIVES].contains(&&*fault.rule);
    if comes_of_calls {
        calls(fault, out)?;
    }
    expected(fault, out)?;
    observed(fault, out)?;
    if comes_of_calls {
        reproducer(results, listed, out)?;
    }
    let (version, cases) = (text(&results.suite.version), listed.case_count());
    let example = code(&fault.example);
    writeln!(
        out,
        "\n---\n\nFound by Orthodox {version} in {cases}, such as {example}. {DISCLAIMER}"
    )
}

fn calls(fault: &StoredFault, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n## Calls\n")?;
    let steps = fault.steps();
    if steps.calls.is_empty() {
        return writeln!(out, "None: it shows in a new context.");
    }
    match fault.shrunk {
        true => writeln!(out, "In a new context:\n")?,
        false => writeln!(out, "The end of a case that was not shrunk ({BY_RULE}):\n")?,
    }
    let omitted = (steps.omitted > 0).then(|| format!("… {}", counted(steps.omitted, "call")));
    code_block(out, "", omitted.iter().chain(&steps.calls).map(String::as_str))?;
    if let Some(call) = fault.earlier_site() {
        writeln!(out, "\nThe call that goes wrong is {}.", code(call))?;
    }
    if fault.finding.pass == Pass::Blind {
        writeln!(out, "\n{BLIND}")?;
    }
    Ok(())
}

fn expected(fault: &StoredFault, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n## Expected\n")?;
    let rule = RuleText::of(&fault.rule);
    if matches!(fault.finding.status, Status::Crash | Status::Timeout) {
        write!(out, "Every call returns, whatever its arguments (§2.1.1, §2.5). ")?;
    }
    writeln!(out, "{}", text(rule.sentence))?;
    values(fault, Side::Expected, out)?;
    if !rule.section.is_empty() {
        let bare = if rule.section.starts_with('§') { "OpenGL 2.1 " } else { "" };
        writeln!(out, "\nSpecification: {bare}{}", text(rule.section))?;
    }
    Ok(())
}

fn observed(fault: &StoredFault, out: &mut dyn Write) -> io::Result<()> {
    let finding = &fault.finding;
    writeln!(out, "\n## Observed\n")?;
    match &*finding.message {
        "" => writeln!(out, "{}.", text(&fault.title))?,
        message if fault.rule == SURVIVES => writeln!(out, "This was {}.", text(message))?,
        message => writeln!(out, "At {}: {}.", code(&finding.call), text(message))?,
    }
    values(fault, Side::Observed, out)?;
    if let Some(cause) = finding.cause {
        writeln!(out, "\nLikely cause: {}", text(cause.sentence()))?;
    }
    Ok(())
}

enum Side {
    Expected,
    Observed,
}

fn values(fault: &StoredFault, side: Side, out: &mut dyn Write) -> io::Result<()> {
    let Some(numbers) = &fault.finding.numbers else { return Ok(()) };
    let [(_, expected), (_, observed)] = numbers.sides();
    let mut block = Vec::new();
    match side {
        Side::Expected => Palette::NONE.matrix(&mut block, &expected, ' ')?,
        Side::Observed => {
            Palette::NONE.matrix(&mut block, &observed, '*')?;
            writeln!(block)?;
            Palette::NONE.differences(&mut block, numbers, "")?;
        }
    }
    writeln!(out)?;
    code_block(out, "", String::from_utf8_lossy(&block).lines())
}

fn reproducer(results: &Results, listed: &Listed<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n## Reproducer\n")?;
    let Some(program) = listed.program() else {
        writeln!(out, "{}\n", text(&listed.why_no_program()))?;
        let command = match &listed.fault.case_file {
            Some(case) => {
                writeln!(out, "Saved as `{}.yaml`, this case shows it:\n", listed.number)?;
                code_block(out, "yaml", case.lines())?;
                writeln!(out)?;
                results.case_file_command(listed.number)
            }
            None => results.reproduce_command(&listed.fault),
        };
        return code_block(out, "sh", [&*command].into_iter());
    };
    let name = format!("{}.c", listed.number);
    writeln!(
        out,
        "`{name}`, below, exits with 1 while the fault is there and 0 once it is not.\n"
    )?;
    if let Some(command) = listed.build_command() {
        code_block(out, "sh", [&*command].into_iter())?;
        writeln!(out)?;
    }
    code_block(out, "c", program.lines())
}
