//! What must stay the same while a failure is shrunk, so that it does not slide into another bug.

use orthodox_cases::{Call, Command, Entry, Rule};
use orthodox_reports::{Cause, Number, Pass, Symptom};

use super::Failure;
use super::shrink::{LONG, has_list};
use crate::judge::Finding;

/// A wrong value this near the right one, as a share of the largest, is a matter of precision.
const NEAR: f64 = 0.02;

/// What was done to the calls, and so how like the old finding the new one must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Change {
    /// Calls were left out, or got other numbers or another stack. The same function must go wrong
    /// in the same way.
    Fewer,
    /// Numbers were rounded. As that, and round numbers must not make it look like another mistake.
    Rounded,
    /// The calls say the same in other words. The same wrong values must come back.
    Respelt,
    /// A stored plane or light is read back, where its effect was seen before.
    ReadBack,
    /// Another command took the place of the one at fault. It must go wrong in the same way.
    StandIn,
}

impl Change {
    pub(super) fn keeps(self, old: &Failure, new: &Failure) -> bool {
        let loses_list = has_list(&old.calls) && !has_list(&new.calls);
        let is_long = old.calls.len() > LONG;
        let (old, new) = (&old.finding, &new.finding);
        // In a long program, chance may have hidden from the stepwise pass what the blind one found.
        let shows_sooner = (self, old.pass, new.pass)
            == (Change::Fewer, Pass::Blind, Pass::Stepwise)
            && (old.status, old.rule, old.symptom) == (new.status, new.rule, new.symptom);
        is_long && shows_sooner
            || self.keeps_finding(old, new) && (!loses_list || are_wrong_alike(old, new))
    }

    /// False where no replay of `calls` is needed to tell that they do not keep the failure.
    pub(super) fn may_keep(self, old: &Failure, calls: &[Call]) -> bool {
        let finding = &old.finding;
        let is_tied = matches!(self, Change::Fewer | Change::Rounded)
            && finding.line.is_some()
            && finding.symptom != Symptom::Breakdown;
        // The calls that close a list or a primitive are added where they are missing.
        let is_added =
            |call: &&Call| matches!(call.command(), Command::CloseList | Command::EndPrimitive);
        let needed = finding.call.as_ref().filter(|call| is_tied && !is_added(call));
        needed.is_none_or(|needed| calls.iter().any(|call| call.command() == needed.command()))
    }

    fn keeps_finding(self, old: &Finding, new: &Finding) -> bool {
        // A wrong initial state shows whatever the calls are.
        if old.status != new.status || (old.position == 0) != (new.position == 0) {
            return false;
        }
        // Memory that was spoilt can bring a target down anywhere.
        if old.symptom == Symptom::Breakdown {
            return true;
        }
        let same_symptom = symptom(old) == symptom(new) && old.raised == new.raised;
        match self {
            Change::Fewer => {
                let same_site =
                    old.site() == new.site() || old.line.is_none() && new.line.is_none();
                let keeps_cause = telling(old.cause).is_none_or(|_| old.cause == new.cause);
                same_symptom
                    && same_site
                    && keeps_cause
                    && old.seen_by.is_some() == new.seen_by.is_some()
            }
            Change::Rounded => {
                let keeps_manner =
                    old.cause == new.cause && (is_imprecise(old) || !is_imprecise(new));
                Change::Fewer.keeps_finding(old, new) && keeps_manner
            }
            Change::Respelt => same_symptom && are_wrong_alike(old, new),
            Change::ReadBack => {
                new.symptom == Symptom::Answer && new.line == Some(new.position - 1)
            }
            Change::StandIn => same_symptom && old.pass == new.pass && manner(old) == manner(new),
        }
    }
}

/// A command on the wrong stack shows as a wrong depth or as a wrong matrix, whichever it changes.
fn symptom(finding: &Finding) -> Symptom {
    if finding.symptom == Symptom::State { Symptom::Matrix } else { finding.symptom }
}

/// The cause, unless it is one that other mistakes also give for some arguments.
pub(super) fn telling(cause: Option<Cause>) -> Option<Cause> {
    use Cause::*;
    cause.filter(|cause| !matches!(cause, Ignored | TooFewBits | OtherStack | RunDespiteError))
}

fn manner(finding: &Finding) -> (Option<Cause>, bool) {
    (telling(finding.cause), is_imprecise(finding))
}

/// The largest error, as a share of the largest value that is due.
pub(super) fn relative_error(finding: &Finding) -> Option<f64> {
    let numbers = finding.numbers.as_ref()?;
    Some(distance(&numbers.expected, &numbers.observed))
}

pub(super) fn is_imprecise(finding: &Finding) -> bool {
    finding.cause == Some(Cause::TooFewBits)
        || finding.cause.is_none() && relative_error(finding).is_some_and(|error| error < NEAR)
}

fn distance(old: &[Number], new: &[Number]) -> f64 {
    let scale = old.iter().fold(f64::MIN_POSITIVE, |largest, it| it.0.abs().max(largest));
    let gap = |(old, new): (&Number, &Number)| match (old.0 - new.0).abs() {
        gap if gap.is_finite() => gap / scale,
        _ if old.0.is_finite() == new.0.is_finite() => 0.0,
        _ => f64::INFINITY,
    };
    old.iter().zip(new).map(gap).fold(0.0, f64::max)
}

fn are_wrong_alike(old: &Finding, new: &Finding) -> bool {
    let is_get = |entry: Entry| matches!(entry.command(), Command::Get | Command::GetIndexed);
    let entries = [old, new].map(|it| it.call.as_ref().map(|call| call.entry()));
    if old.symptom == Symptom::Answer && entries.iter().flatten().all(|&entry| is_get(entry)) {
        // Another type or layout gives other numbers. Each type has its own conversion to get wrong.
        let converts = |rule| matches!(rule, Rule::GetInteger | Rule::GetFixed | Rule::GetBoolean);
        let types = entries.map(|entry| entry.and_then(Entry::output));
        return types[0] == types[1] || !converts(new.rule) && new.rule != Rule::GetClamp;
    }
    match (&old.numbers, &new.numbers) {
        // A view shows where a vertex went, which differs with each way of drawing it.
        _ if old.seen_by.is_some() => telling(old.cause) == telling(new.cause),
        (Some(was), Some(is)) => {
            distance(&was.observed, &is.observed) < 1e-3 || is_imprecise(old) && is_imprecise(new)
        }
        (None, None) => true,
        // The blind pass and a list's end show what came of a wrong mode or depth.
        _ => old.pass == Pass::Blind || new.pass == Pass::Blind,
    }
}
