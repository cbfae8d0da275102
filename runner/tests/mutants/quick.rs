//! What `--quick` catches. Its cases are chosen by what they cover, and it knows no mutant.

use std::collections::HashSet;
use std::process::Command;

use orthodox::Suite;

use crate::broken;
use crate::rig::share;

fn quick_cases() -> Suite {
    let listed = Command::new(env!("CARGO_BIN_EXE_orthodox")).args(["list", "--quick"]).output();
    let listed = String::from_utf8(listed.unwrap().stdout).unwrap();
    let ids: HashSet<&str> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    share(|_, case| ids.contains(&*case.id))
}

#[test]
fn nine_mutants_in_ten_fail_a_quick_run() {
    let suite = quick_cases();
    let survives = |mutant: &&broken::Mutant| !mutant.variant.run_suite(&suite).fails();
    let survivors: Vec<_> = broken::all().filter(survives).map(|mutant| mutant.name).collect();
    let (all, cases) = (broken::all().count(), suite.cases.len());
    println!(
        "{} of {all} mutants fail {cases} cases. These do not: {survivors:?}",
        all - survivors.len()
    );
    assert!(survivors.len() * 10 <= all && cases * 8 < suite.written);
}
