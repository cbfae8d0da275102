//! How a campaign's calls are shared among its programs, and those among its rounds.

use crate::generate::Part;

/// Rounds start small, so that common faults are known early, and grow to this many calls.
const LARGEST_ROUND: usize = 1 << 20;

/// The programs of each round, which come to `calls` in all.
pub(super) fn rounds(mut calls: u64, glances: bool) -> impl Iterator<Item = Vec<Part>> {
    let (mut index, mut made) = (0, 0);
    std::iter::from_fn(move || {
        let (most, mut round, mut size) = ((made / 2).min(LARGEST_ROUND), Vec::new(), 0);
        while calls > 0 && (round.len() < 2 || size + Part::of(index, glances).length <= most) {
            let part = round.push_mut(Part::of(index, glances));
            part.length = calls.min(part.length as u64) as usize;
            (index, size, calls) = (index + 1, size + part.length, calls - part.length as u64);
        }
        made = size.saturating_add(made);
        Some(round).filter(|it| !it.is_empty())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[rstest::rstest]
    fn the_programs_come_in_order_and_to_the_calls_asked_for(
        #[values(0, 1, 2000, 256_001, 10_000_000)] calls: u64,
        #[values(false, true)] glances: bool,
    ) {
        let size = |round: &[Part]| round.iter().map(|part| part.length).sum::<usize>();
        let parts = Vec::from_iter(rounds(calls, glances).flatten());
        assert!(parts.iter().zip(0..).all(|(part, index)| part.index == index && part.length > 0));
        assert_eq!(size(&parts) as u64, calls);
        assert!(rounds(calls, glances).all(|round| size(&round) <= LARGEST_ROUND));
    }
}
