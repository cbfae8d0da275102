//! Counts how often a finding comes back when its case is replayed.

use orthodox_reports::{Finding, Seen, Symptom};

/// How many more times a doubtful case is replayed. With this many each way, a crash that comes at
/// random is put down to reloading at most one time in 256.
pub(crate) const RETRIES: usize = 4;

/// Whether the two are one finding, in two replays of a case. A crash may move from call to call.
fn is_alike(a: &Finding, b: &Finding) -> bool {
    (a.status, a.symptom) == (b.status, b.symptom)
        && (a.rule == b.rule || a.symptom == Symptom::Breakdown)
}

pub(crate) fn is_among(finding: &Finding, replay: &[Finding]) -> bool {
    replay.iter().any(|other| is_alike(other, finding))
}

/// How a finding fared in its own replay and in `retries`, each of which is a list of findings.
pub(crate) fn seen(finding: &Finding, retries: &[Vec<Finding>]) -> Seen {
    let repeats = retries.iter().filter_map(|retry| retry.iter().find(|it| is_alike(it, finding)));
    let repeats = Vec::from_iter(repeats);
    let bits = |finding: &Finding, at: usize| {
        let value = finding.numbers.as_ref()?.observed.get(at)?;
        Some((finding.position, value.0.to_bits()))
    };
    let count = finding.numbers.as_ref().map_or(0, |numbers| numbers.observed.len());
    let varies = |&at: &usize| repeats.iter().any(|repeat| bits(repeat, at) != bits(finding, at));
    Seen {
        times: 1 + repeats.len(),
        of: 1 + retries.len(),
        varying: (0..count).filter(varies).collect(),
    }
}

/// Stores the count, and says it in the message of a finding that does not always come.
pub(crate) fn record(finding: &mut Finding, seen: Seen) {
    let count = format!("seen {} of {} times: ", seen.times, seen.of);
    finding.seen = Some(seen);
    if finding.is_sporadic() {
        finding.message.insert_str(0, &count);
    }
}
