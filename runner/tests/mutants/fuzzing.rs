//! What the fuzzer makes of the broken implementations and of the lawful ones.

use orthodox::Shrunk;

use crate::broken::{self, Mutant};
use crate::lawful;
use crate::rig::Variant;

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

/// Gives each mutant ever more calls, until it is found. At least `percent` of them must be.
fn assert_found(mutants: &[&Mutant], budgets: &[u64], percent: usize) {
    let shortest = |mutant: &&Mutant| {
        let lengths = |&calls| failures(mutant.variant, calls).into_iter().map(|it| it.calls.len());
        let shortest = budgets.iter().find_map(|calls| lengths(calls).min());
        shortest.or_else(|| {
            println!("{} is not found", mutant.name);
            None
        })
    };
    let lengths: Vec<usize> = mutants.iter().filter_map(shortest).collect();
    let (found, short) = (lengths.len(), lengths.iter().filter(|&&length| length <= 5).count());
    println!("{found} of {} mutants found, {short} shrunk to 5 calls or fewer", mutants.len());
    assert!(found * 100 >= mutants.len() * percent);
    assert!(short * 2 > found);
}

#[test]
fn most_of_a_sample_of_mutants_are_found_at_once() {
    assert_found(&broken::all().step_by(10).collect::<Vec<_>>(), &[4_000, 20_000], 60);
}

#[test]
#[ignore = "takes a while"]
fn nine_mutants_in_ten_are_found_within_200_000_calls() {
    assert_found(&broken::all().collect::<Vec<_>>(), &[4_000, 30_000, 200_000], 90);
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
