//! What the fuzzer makes of the broken implementations and of the lawful ones.

use orthodox::Shrunk;

use crate::broken::{self, Mutant};
use crate::rig::Variant;
use crate::{lawful, misses};

fn failures(variant: Variant, calls: u64) -> Vec<Shrunk> {
    let mut findings = variant.fuzz(calls).findings;
    findings.retain(|shrunk| shrunk.finding.status.is_failure());
    findings
}

pub(crate) fn describe(failures: &[Shrunk]) -> String {
    let line = |Shrunk { calls, finding, .. }: &Shrunk| {
        let calls: Vec<_> = calls.iter().map(ToString::to_string).collect();
        format!(
            "\n  {}, {:?}: {}: {}",
            finding.rule,
            finding.pass,
            finding.message,
            calls.join("; ")
        )
    };
    failures.iter().map(line).collect()
}

pub(crate) fn assert_spared(variant: Variant, calls: u64) {
    let failures = failures(variant, calls);
    assert!(failures.is_empty(), "{}", describe(&failures));
}

/// Gives each mutant ever more calls, until it is found.
fn assert_found(check: &str, mutants: &[&Mutant], budgets: &[u64]) {
    let shortest = |mutant: &&Mutant| {
        let lengths = |&calls| failures(mutant.variant, calls).into_iter().map(|it| it.calls.len());
        budgets.iter().find_map(|calls| lengths(calls).min())
    };
    let shortest = Vec::from_iter(mutants.iter().map(shortest));
    let outcomes = mutants.iter().zip(&shortest).map(|(it, length)| (it.name, length.is_none()));
    let lengths = Vec::from_iter(shortest.iter().flatten().copied());
    let (found, short) = (lengths.len(), lengths.iter().filter(|&&length| length <= 5).count());
    println!("{found} of {} mutants found, {short} shrunk to 5 calls or fewer", mutants.len());
    misses::assert_known(check, &Vec::from_iter(outcomes));
    assert!(short * 2 > found);
}

#[test]
fn most_of_a_sample_of_mutants_are_found_at_once() {
    assert_found("short fuzzing", &broken::all().step_by(10).collect::<Vec<_>>(), &[4_000, 20_000]);
}

#[test]
#[ignore = "takes a while"]
fn all_but_the_known_misses_are_found_within_200_000_calls() {
    assert_found("fuzzing", &broken::all().collect::<Vec<_>>(), &[4_000, 30_000, 200_000]);
}

/// `CALLS=1000000` takes too long for CI.
#[test]
#[ignore = "takes a while"]
fn a_long_run_fails_no_lawful_variant() {
    let calls = std::env::var("CALLS").map_or(100_000, |calls| calls.parse().unwrap());
    let mut failed = Vec::new();
    for &(name, variant) in lawful::ALL {
        let failures = failures(variant, calls);
        println!("{name}: {} failures{}", failures.len(), describe(&failures));
        failed.extend(failures.first().map(|_| name));
    }
    assert!(failed.is_empty(), "{failed:?}");
}
