//! How a campaign's calls are shared among its programs, and those among its rounds.

use crate::generate::Part;

/// Rounds start small, so that common faults are known early, and grow to this many calls.
const LARGEST_ROUND: usize = 1 << 20;

/// A fault can end the judging of a program. Where a round loses one call in this many so, the
/// longest programs would lose most of theirs.
const ONE_LOST_IN: u64 = 20;

pub(super) struct Schedule {
    calls_left: u64,
    /// How many programs and calls the rounds so far have had.
    programs: u64,
    made: usize,
    can_glance: bool,
    is_sturdy: bool,
}

impl Schedule {
    pub(super) fn new(calls: u64, can_glance: bool) -> Schedule {
        Schedule { calls_left: calls, programs: 0, made: 0, can_glance, is_sturdy: true }
    }

    pub(super) fn next_round(&mut self) -> Option<Vec<Part>> {
        let (most, mut round, mut size) = ((self.made / 2).min(LARGEST_ROUND), Vec::new(), 0);
        while self.calls_left > 0 {
            let mut part = Part::of(self.programs, self.can_glance && self.is_sturdy);
            if round.len() >= 2 && size + part.length > most {
                break;
            }
            part.length = self.calls_left.min(part.length as u64) as usize;
            self.calls_left -= part.length as u64;
            self.programs += 1;
            size += round.push_mut(part).length;
        }
        self.made = size.saturating_add(self.made);
        Some(round).filter(|it| !it.is_empty())
    }

    /// Hears how many of the last round's calls were judged.
    pub(super) fn hear(&mut self, calls: u64, judged: u64) {
        self.is_sturdy = (calls - judged) * ONE_LOST_IN < calls;
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    fn the_programs_come_in_order_and_to_the_calls_asked_for(
        #[values(0, 1, 2000, 256_001, 10_000_000)] calls: u64,
        #[values(false, true)] can_glance: bool,
    ) {
        let size = |round: &[Part]| round.iter().map(|part| part.length).sum::<usize>();
        let mut schedule = Schedule::new(calls, can_glance);
        let rounds = Vec::from_iter(std::iter::from_fn(|| schedule.next_round()));
        let parts = rounds.concat();
        assert!(parts.iter().zip(0..).all(|(part, index)| part.index == index && part.length > 0));
        assert_eq!(size(&parts) as u64, calls);
        assert!(rounds.iter().all(|round| size(round) <= LARGEST_ROUND));
    }

    #[rstest]
    #[case::sturdy(true, 99, 48_000)]
    #[case::rough(true, 80, 8000)]
    #[case::an_agent(false, 100, 8000)]
    fn the_longest_programs_are_for_targets_that_get_through_them(
        #[case] can_glance: bool,
        #[case] percent_judged: u64,
        #[case] longest: usize,
    ) {
        let mut schedule = Schedule::new(1_000_000, can_glance);
        schedule.hear(100, percent_judged);
        let parts = std::iter::from_fn(|| schedule.next_round()).flatten();
        assert_eq!(parts.map(|part| part.length).max(), Some(longest));
    }
}
