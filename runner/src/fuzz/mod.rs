//! Tries seeded random programs on a target, and shrinks each distinct finding.

mod campaign;
mod file;
mod findings;
mod history;
mod known;
mod schedule;
mod trial;
mod triggers;

use orthodox_cases::Call;
use orthodox_reports::Finding;

pub(crate) use campaign::{Campaign, Tally};
pub(crate) use file::save;
pub(crate) use known::Known;

use crate::Context;
use crate::discover::{Options, discover};
use crate::execute::default_jobs;
use crate::missing::why_unobservable;
use crate::plan::Profile;
use crate::targets::{Local, Target, TargetError};

/// What [`fuzz`] did and found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fuzzed {
    /// How many of the calls were judged in full.
    pub judged: u64,
    /// One for each distinct fault, in the order found.
    pub findings: Vec<Shrunk>,
}

/// A finding, with the fewest and plainest calls that were seen to give it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shrunk {
    /// The fault, as a statement.
    pub title: String,
    /// The calls, for a fresh context.
    pub calls: Vec<Call>,
    /// What goes wrong.
    pub finding: Finding,
}

/// Makes `calls` random calls on contexts that `fresh` makes, as `orthodox fuzz` does. Fails if the
/// implementation cannot be tested, or no call could be judged.
///
/// ```
/// let fuzzed = orthodox::fuzz(1, 5_000, orthodox::Builtin::desktop)?;
/// assert_eq!(fuzzed.findings, []);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fuzz<C: Context>(
    seed: u64,
    calls: u64,
    fresh: impl Fn() -> C + Sync,
) -> Result<Fuzzed, Box<dyn std::error::Error>> {
    let target = Local(fresh);
    let campaign = Campaign {
        target: &target,
        profile: &discover(&mut *target.connect()?, &Options::default())?,
        known: &Known::default(),
        seed,
        calls,
        deadline: None,
        jobs: default_jobs(),
        progress: &|_| {},
    };
    let mut findings = Vec::new();
    let tally = campaign.run(&mut |failure, title| {
        findings.push(Shrunk { title, calls: failure.calls, finding: failure.finding.into() });
    });
    let judged = tally.judged;
    tally.check(findings.len(), campaign.profile)?;
    Ok(Fuzzed { judged, findings })
}

impl Tally {
    /// Fails if the target was lost, or if a campaign with `found` findings shows nothing of it.
    pub(crate) fn check(self, found: usize, profile: &Profile) -> Result<(), TargetError> {
        let shows_nothing = found + self.set_aside == 0 && self.judged == 0;
        match (why_unobservable(profile).filter(|_| shows_nothing), self.lost) {
            (Some(why), _) => Err(TargetError(format!("no call was judged: {why}"))),
            (None, Some(lost)) => Err(lost),
            (None, None) if shows_nothing => {
                Err(TargetError("no call was judged, so nothing is known of the target".into()))
            }
            (None, None) => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests;
