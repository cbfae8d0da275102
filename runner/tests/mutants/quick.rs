//! What `--quick` catches. Its cases are chosen by what they cover, and it knows no mutant.

use std::collections::HashSet;
use std::process::Command;

use orthodox::Case;

use crate::rig::share;
use crate::{broken, misses};

#[test]
fn all_but_the_known_misses_fail_a_quick_run() {
    let listed = Command::new(env!("CARGO_BIN_EXE_orthodox")).args(["list", "--quick"]).output();
    let listed = String::from_utf8(listed.unwrap().stdout).unwrap();
    let ids: HashSet<&str> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    // The cases of its own rule catch most, and are soon run.
    let survives = |mutant: &&broken::Mutant| {
        [true, false].into_iter().all(|is_own| {
            let is_next = |_, case: &Case| {
                ids.contains(&*case.id) && case.rules.contains(&mutant.rule) == is_own
            };
            !mutant.variant.results(is_next).cases.iter().any(|case| case.status.is_failure())
        })
    };
    let outcomes = Vec::from_iter(broken::all().map(|mutant| (mutant.name, survives(&mutant))));
    let caught = outcomes.iter().filter(|(_, survives)| !survives).count();
    println!("{caught} of {} mutants fail {} cases", outcomes.len(), ids.len());
    misses::assert_known("--quick", &outcomes);
    assert!(ids.len() * 5 < share(|_, _| false).written * 2, "it is no longer about a third");
}
