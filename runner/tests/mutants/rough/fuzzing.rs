//! Behind its edges, a clean implementation is still fuzzed, and only the edges are found.

use orthodox::{Entry, Shrunk};
use orthodox_reports::Symptom;
use rstest::rstest;

use super::edge::{Edge, Part};
use super::edges::ABORT_ON_ERROR;
use super::layer::Layer;
use super::queries::subject;
use super::{check_all, named, title};
use crate::fuzzing::describe;
use crate::rig::DESKTOP;

const PERCENT: u64 = 80;

/// Whether a finding tells of this edge.
fn shows(edge: &Edge, Shrunk { calls, finding, .. }: &Shrunk) -> bool {
    let is_at = |entry: Entry| finding.call.starts_with(entry.name());
    let asks = |part| calls.iter().any(|call| subject(call) == Some(part) && is_at(call.entry()));
    let is_in = |&part: &Part| match part {
        Part::Errors => {
            finding.symptom == Symptom::Error || finding.message.contains(ABORT_ON_ERROR)
        }
        Part::Start => finding.rule.starts_with("init."),
        Part::Pixels | Part::Api => is_at(Entry::ReadPixels),
        _ => finding.rule.starts_with("query.") || asks(part),
    };
    *edge.faults.end() > 0 && edge.parts.iter().any(is_in)
}

fn complaints(edges: &[&'static Edge], calls: u64) -> Vec<String> {
    let mut fuzzed = match Layer::new(DESKTOP, edges).fuzz(calls) {
        Ok(fuzzed) => fuzzed,
        Err(error) => return vec![format!("{} is not fuzzed: {error}", title(edges))],
    };
    fuzzed.findings.retain(|shrunk| shrunk.finding.status.is_failure());
    let percent = fuzzed.judged * 100 / calls;
    println!("{}: {percent}% judged, {} found", title(edges), fuzzed.findings.len());
    fuzzed.findings.retain(|shrunk| !edges.iter().any(|edge| shows(edge, shrunk)));
    let too_few = (percent < PERCENT).then(|| format!("only {percent}% of the calls are judged"));
    let others =
        (!fuzzed.findings.is_empty()).then(|| format!("finds{}", describe(&fuzzed.findings)));
    too_few.into_iter().chain(others).collect()
}

#[rstest]
#[case("depths_count_from_0")]
#[case("no_load")]
#[case("errors_abort")]
#[case("triangles_only")]
fn most_calls_are_judged(#[case] title: &str) {
    let complaints = complaints(&named(title), 4_000);
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
#[ignore = "takes a while"]
fn most_calls_are_judged_behind_any() {
    check_all("all", |edges| complaints(edges, 20_000));
}
