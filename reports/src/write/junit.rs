//! `junit.xml`, as GitLab, Jenkins and GitHub's actions read it.

use std::io::{self, Write};

use askama::Template;

use crate::model::{CaseResult, Outcome, Results, Status};
use crate::text::printable;

/// How many findings of a case are quoted. CI servers refuse very large files.
const MOST_FINDINGS: usize = 2;

#[derive(Template)]
#[template(path = "junit.xml")]
struct Junit<'a> {
    results: &'a Results,
    properties: Vec<(&'static str, String)>,
    tests: Vec<Test>,
    /// The verdict, the table of commands and the notes.
    summary: String,
}

struct Test {
    group: String,
    name: String,
    seconds: f64,
    /// `failure`, `error` or `skipped`; none for a success.
    element: Option<&'static str>,
    label: String,
    message: String,
    detail: String,
}

impl Junit<'_> {
    fn count(&self, element: &str) -> usize {
        self.tests.iter().filter(|test| test.element == Some(element)).count()
    }
}

pub(crate) fn report(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let mut tests: Vec<_> = results.cases.iter().map(test).collect::<io::Result<_>>()?;
    // Without these, a viewer would show a run that was cut short or judged nothing as a success.
    let errors = [
        ("the run is complete", "Partial", &results.run.partial),
        ("a case is judged", "NothingJudged", &results.error),
    ];
    tests.extend(errors.into_iter().filter_map(|(name, label, why)| {
        Some(Test {
            group: "orthodox".into(),
            name: name.into(),
            seconds: 0.0,
            element: Some("error"),
            label: label.into(),
            message: printable(why.as_ref()?).into(),
            detail: String::new(),
        })
    }));
    let mut summary = format!("Verdict: {}\n", results.verdict());
    if results.judged_a_case() {
        summary += &results.plain_table()?;
    }
    summary.extend(results.notes.iter().map(|note| format!("{}\n", printable(note))));
    let properties = [
        ("verdict", &results.verdict().to_string()),
        ("target", &results.target.name),
        ("vendor", &results.target.vendor),
        ("renderer", &results.target.renderer),
        ("version", &results.target.version),
        ("suite.version", &results.suite.version),
        ("suite.hash", &results.suite.hash),
    ]
    .map(|(name, value)| (name, printable(value).into_owned()));
    Junit { results, properties: properties.into(), tests, summary }.write_into(out)
}

fn test(case: &CaseResult) -> io::Result<Test> {
    let element = match case.status {
        Status::Crash | Status::Timeout if case.fails() => Some("error"),
        _ if case.fails() => Some("failure"),
        Status::Skip => Some("skipped"),
        _ => None,
    };
    let message = match (case.outcome, &case.skip, case.findings.first()) {
        (Some(Outcome::UnexpectedImprovement), ..) => "the baseline expects worse".to_owned(),
        _ if let Some(departure) = &case.departure => departure.clone(),
        (_, Some(skip), _) => skip.reason.clone(),
        (_, _, Some(finding)) => format!("{}: {}", finding.rule, finding.message),
        (_, None, None) => String::new(),
    };
    let detail = match case.status {
        Status::Skip => String::new(),
        _ => case.plain_text(MOST_FINDINGS)?,
    };
    Ok(Test {
        group: printable(case.id.rsplit_once('.').map_or("orthodox", |(group, _)| group)).into(),
        name: printable(&case.id).into(),
        seconds: case.seconds,
        element,
        label: case.label(),
        message: printable(&message).into(),
        detail,
    })
}
