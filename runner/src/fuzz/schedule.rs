//! How a campaign's calls are shared among its programs, and those among its rounds.

use std::ops::Range;

use crate::generate::FIRST_PROGRAMS;

/// Calls in each of the first programs, which are short since a fault may end their judging.
const FIRST_LENGTH: u64 = 2000;
/// Calls in a later program: enough that making its two contexts is a small part of the cost.
const LENGTH: u64 = 8000;
/// Rounds start small, so that common faults are known early, and grow to this many programs.
const LARGEST_ROUND: u64 = 128;

pub(super) fn calls_before(program: u64) -> u64 {
    let first = program.min(FIRST_PROGRAMS);
    first * FIRST_LENGTH + (program - first) * LENGTH
}

pub(super) fn programs_for(calls: u64) -> u64 {
    let first = calls.min(calls_before(FIRST_PROGRAMS));
    first.div_ceil(FIRST_LENGTH) + (calls - first).div_ceil(LENGTH)
}

/// The indices of the programs in each round.
pub(super) fn rounds(programs: u64) -> impl Iterator<Item = Range<u64>> {
    let after = move |start: u64| {
        (start < programs).then(|| start..programs.min(start + (start / 2).clamp(2, LARGEST_ROUND)))
    };
    std::iter::successors(after(0), move |round| after(round.end))
}
