//! What `--quick` catches. Its cases are chosen by what they cover, and it knows no mutant.

use std::collections::HashSet;
use std::process::Command;

use orthodox::Case;

use crate::broken;
use crate::rig::share;

#[test]
fn nine_mutants_in_ten_fail_a_quick_run() {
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
    let survivors: Vec<_> = broken::all().filter(survives).map(|mutant| mutant.name).collect();
    let (all, caught) = (broken::all().count(), broken::all().count() - survivors.len());
    println!("{caught} of {all} mutants fail {} cases. These do not: {survivors:?}", ids.len());
    assert!(caught * 10 >= all * 9);
    assert!(ids.len() * 5 < share(|_, _| false).written * 2, "it is no longer about a third");
}
