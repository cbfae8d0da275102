//! Joins the results of a run's shards.

use std::collections::BTreeSet;

use crate::model::{BETWEEN_CASES, CaseResult, Results, Shard};
use crate::same::joined;
use crate::shell::without_options;
use crate::text::{listed, printable};

/// Why some results are not the shards of one run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// No results were given.
    #[error("there are no results to merge")]
    Nothing,
    /// The results at this position, from 1, are of no shard.
    #[error("results file {0} is not of a shard: its run had no `--shard K/N`")]
    NotAShard(usize),
    /// Two runs were split differently.
    #[error("shards {0} and {1} split the run into different numbers of shards")]
    DifferentCount(Shard, Shard),
    /// A shard was given twice.
    #[error("shard {0} is doubled: it was given more than once")]
    Doubled(Shard),
    /// The first shard that was not given, and how many were.
    #[error("shard {0} is missing: only {1} of {count} were given", count = .0.count)]
    Missing(Shard, usize),
    /// Two shards disagree on what was run, or on what.
    #[error("shards {first} and {other} have a different {what}")]
    Different {
        /// The first shard.
        first: Shard,
        /// The one that departs from it.
        other: Shard,
        /// What differs, and how.
        what: String,
    },
    /// A case is in another shard than its place in the selection gives.
    #[error("the shards have a different selection: case `{}` does not belong in shard {shard}", printable(.id))]
    Misplaced {
        /// The case.
        id: String,
        /// Where it is.
        shard: Shard,
    },
}

impl Results {
    /// The whole run, from each of its shards once, in any order. It has a table of commands if
    /// they all do, and an error if none of them judged a case. Faults that share a key are one.
    pub fn merge(shards: Vec<Results>) -> Result<Results, MergeError> {
        let mut shards: Vec<(Shard, Results)> = (1..)
            .zip(shards)
            .map(|(position, results)| match results.run.shard {
                Some(shard) if (1..=shard.count).contains(&shard.index) => Ok((shard, results)),
                _ => Err(MergeError::NotAShard(position)),
            })
            .collect::<Result<_, _>>()?;
        shards.sort_by_key(|(shard, _)| shard.index);
        check_one_run(&shards)?;
        check_each_once(&shards)?;
        check_places(&shards)?;

        let mut shards = shards.into_iter().map(|(shard, mut results)| {
            results.run.partial = results.run.partial.map(|why| format!("{why} (shard {shard})"));
            results
        });
        let mut whole = shards.next().ok_or(MergeError::Nothing)?;
        whole.run.shard = None;
        whole.run.command = without_options(&whole.run.command, &["--shard"]);
        for shard in shards {
            whole.commands = whole.commands.zip(shard.commands).map(|(mut table, more)| {
                for (entry_point, command) in more {
                    table.entry(entry_point).or_default().absorb(command);
                }
                table
            });
            if let Some(faults) = shard.faults {
                whole.faults.get_or_insert_default().extend(faults);
            }
            whole.notes.extend(shard.notes);
            whole.error = whole.error.or(shard.error);
            whole.run.seconds += shard.run.seconds;
            whole.run.partial = whole.run.partial.or(shard.run.partial);
            whole.cases.extend(shard.cases);
            for (entry_point, accuracy) in shard.accuracy {
                whole.accuracy.entry(entry_point).or_default().absorb(accuracy);
            }
        }
        whole.cases.sort_by(|a, b| a.id.cmp(&b.id));
        whole.cases.dedup_by(|later, first| later.id == first.id && join(first, later));
        let mut noted = BTreeSet::new();
        whole.notes.retain(|note| noted.insert(note.clone()));
        // A shard has an error only if it knows what is wrong with the target.
        let known = whole.error.take();
        whole.require_a_judged_case(None);
        whole.error = whole.error.map(|guessed| known.unwrap_or(guessed));
        if let Some(mut faults) = whole.faults.take() {
            faults.retain(|fault| fault.shrunk);
            whole.set_faults(joined(faults));
        }
        Ok(whole)
    }
}

/// Makes one result of two shards' crashes between cases. It fails the run if either did.
fn join(first: &mut CaseResult, later: &mut CaseResult) -> bool {
    if later.fails() {
        std::mem::swap(first, later);
    }
    first.findings.append(&mut later.findings);
    true
}

fn check_one_run(shards: &[(Shard, Results)]) -> Result<(), MergeError> {
    let ((first, model), rest) = shards.split_first().ok_or(MergeError::Nothing)?;
    for (other, results) in rest {
        if other.count != first.count {
            return Err(MergeError::DifferentCount(*first, *other));
        }
        let mut pairs = identity(model).into_iter().zip(identity(results));
        if let Some(((name, ours), (_, theirs))) = pairs.find(|(ours, theirs)| ours != theirs) {
            let only = |these: &[String], those: &[String]| {
                let only: Vec<_> = these.iter().filter(|item| !those.contains(item)).collect();
                if only.is_empty() { "none".into() } else { format!("`{}`", listed(&only, 4)) }
            };
            let what = format!("{name}: {} against {}", only(&ours, &theirs), only(&theirs, &ours));
            return Err(MergeError::Different { first: *first, other: *other, what });
        }
    }
    Ok(())
}

/// What all shards of a run have in common.
fn identity(results: &Results) -> Vec<(&'static str, Vec<String>)> {
    let Results { target, suite, run, .. } = results;
    // Paths differ between the machines of a farm.
    let settings = run.environment.iter().filter(|(_, value)| !value.contains('/'));
    let options = ["--shard", "--out", "--jobs", "--timeout"];
    let arguments = without_options(run.command.get(1..).unwrap_or_default(), &options);
    vec![
        ("target", vec![target.name.clone()]),
        ("target vendor", vec![target.vendor.clone()]),
        ("target renderer", vec![target.renderer.clone()]),
        ("target version", vec![target.version.clone()]),
        ("set of target extensions", target.extensions.clone()),
        ("target limit", target.limits.iter().map(|(name, n)| format!("{name}={n}")).collect()),
        ("set of gaps in the target", target.missing.clone()),
        ("target setting", settings.map(|(name, value)| format!("{name}={value}")).collect()),
        ("suite version", vec![suite.version.clone()]),
        ("suite hash", vec![suite.hash.clone()]),
        ("selection", vec![format!("{} of {} cases", run.selected, suite.cases)]),
        ("selection or command", vec![arguments.join(" ")]),
    ]
}

/// The shards are sorted by index.
fn check_each_once(shards: &[(Shard, Results)]) -> Result<(), MergeError> {
    if let Some([(doubled, _), _]) = shards.array_windows().find(|[a, b]| a.0 == b.0) {
        return Err(MergeError::Doubled(*doubled));
    }
    let count = shards.first().map_or(0, |(shard, _)| shard.count);
    match (1..=count).find(|&index| shards.get(index - 1).is_none_or(|(s, _)| s.index != index)) {
        Some(index) => Err(MergeError::Missing(Shard { index, count }, shards.len())),
        None => Ok(()),
    }
}

/// No case is in two shards, and unless some have no result, each is in its own.
fn check_places(shards: &[(Shard, Results)]) -> Result<(), MergeError> {
    let mut cases: Vec<(&str, Shard)> = shards
        .iter()
        .flat_map(|(shard, results)| results.cases.iter().map(|case| (&*case.id, *shard)))
        .filter(|(id, _)| *id != BETWEEN_CASES)
        .collect();
    cases.sort_by_key(|(id, _)| *id);
    let whole = shards.iter().all(|(_, results)| results.run.selected == cases.len());
    let mut seen = BTreeSet::new();
    for (place, (id, shard)) in cases.into_iter().enumerate() {
        if !seen.insert(id) || (whole && place % shard.count + 1 != shard.index) {
            return Err(MergeError::Misplaced { id: id.to_owned(), shard });
        }
    }
    Ok(())
}
