//! The mutants that each check is known to miss. They are named, so that one more is a regression.

use std::collections::BTreeSet;

/// `outcomes` has each name that the check tried, and whether it missed that one.
pub(crate) fn complaint(check: &str, outcomes: &[(impl AsRef<str>, bool)]) -> Option<String> {
    let lines = include_str!("misses.txt").lines();
    let listed =
        BTreeSet::from_iter(lines.filter_map(|it| it.strip_prefix(check)?.strip_prefix(": ")));
    let mut changes = String::new();
    for (name, is_missed) in outcomes {
        if *is_missed != listed.contains(name.as_ref()) {
            let sign = if *is_missed { '+' } else { '-' };
            changes += &format!("\n{sign} {check}: {}", name.as_ref());
        }
    }
    if outcomes.is_empty() {
        return Some(format!("{check} tried nothing"));
    }
    if changes.is_empty() { None } else { Some(format!("these differ from misses.txt:{changes}")) }
}

pub(crate) fn assert_known(check: &str, outcomes: &[(impl AsRef<str>, bool)]) {
    if let Some(complaint) = complaint(check, outcomes) {
        panic!("{complaint}");
    }
}
