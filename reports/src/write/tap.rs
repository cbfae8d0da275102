//! The Test Anything Protocol, version 13, as meson reads it.

use std::io::{self, Write};

use crate::model::{Outcome, Results, Status};
use crate::text::printable;
use crate::verdict::DISCLAIMER;

impl Results {
    /// Writes the whole run as TAP. A harness that reads it fails just when [`Results::fails`].
    pub fn write_tap(&self, out: &mut dyn Write) -> io::Result<()> {
        let results = self;
        results.write_tests(out)?;
        writeln!(out, "# Verdict: {}", results.verdict())?;
        results.gaps().iter().try_for_each(|gap| writeln!(out, "#   {gap}"))?;
        if results.judged_a_case() {
            self.plain_table()?.lines().try_for_each(|line| writeln!(out, "# {line}"))?;
        }
        self.notes.iter().try_for_each(|note| writeln!(out, "# {}", printable(note)))?;
        writeln!(out, "# {DISCLAIMER}")?;
        match results.run.partial.as_ref().or(self.error.as_ref()) {
            Some(why) => writeln!(out, "Bail out! {}", escaped(why)),
            None => Ok(()),
        }
    }

    fn write_tests(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "TAP version 13\n1..{}", self.cases.len())?;
        writeln!(out, "# Target {}", printable(&self.target.title()))?;
        for (number, case) in (1..).zip(&self.cases) {
            let (result, directive) = match (case.outcome, case.status) {
                (Some(Outcome::ExpectedFail), _) => ("not ok", " # TODO known failure".into()),
                (Some(Outcome::KnownFlake), status) if status.is_failure() => {
                    ("not ok", " # TODO known flake".into())
                }
                _ if case.fails() => ("not ok", String::new()),
                (_, Status::Skip) => {
                    let reason = case.skip.as_ref().map_or("", |skip| &skip.reason);
                    ("ok", format!(" # SKIP {}", escaped(reason)))
                }
                _ => ("ok", String::new()),
            };
            writeln!(out, "{result} {number} {}{directive}", escaped(&case.id))?;
            if case.outcome == Some(Outcome::UnexpectedImprovement) {
                writeln!(out, "# {}: update the baseline", case.label())?;
            }
            if case.fails() || case.status == Status::Warn {
                for line in case.plain_text(1)?.lines() {
                    writeln!(out, "{}", format!("# {line}").trim_end())?;
                }
            }
        }
        for id in self.run.baseline.iter().flat_map(|baseline| &baseline.unknown) {
            writeln!(out, "# The baseline's {} names no case of the suite.", printable(id))?;
        }
        Ok(())
    }
}

/// Text with no `#` to start a directive. TAP 13 has no escape for it that every harness knows.
fn escaped(text: &str) -> String {
    printable(text).replace('#', "\\u{23}")
}
