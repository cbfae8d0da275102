//! `results.csv` and `failures.csv`, as deqp-runner writes them: sorted, bare and unquoted.

use std::io::{self, Write};

use crate::model::{CaseResult, Results};

pub(crate) fn results(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    sorted(results)
        .try_for_each(|case| writeln!(out, "{},{},{:.6}", case.id, case.label(), case.seconds))
}

pub(crate) fn failures(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    sorted(results)
        .filter(|case| case.fails())
        .try_for_each(|case| writeln!(out, "{},{}", case.id, case.label()))
}

fn sorted(results: &Results) -> impl Iterator<Item = &CaseResult> {
    let mut cases: Vec<_> = results.cases.iter().collect();
    cases.sort_by_key(|case| &case.id);
    cases.into_iter()
}
