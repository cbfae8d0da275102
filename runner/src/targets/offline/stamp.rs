//! Two tapes by which a transcript shows the release whose tapes it answers.
//!
//! A reply names its tape by a checksum that covers the probe. So a tape with no ops, whose probe
//! spells a text, brings that text's checksum back from any agent, and makes no GL call.

use orthodox_cases::{Call, Entry, Suite};

use crate::replay::Tape;
use crate::targets::description::Release;
use crate::targets::protocol::TapeId;

/// Raise it when the survey, the probe or the planner writes other tapes for the same cases.
const REVISION: u32 = 6;

/// This release's stamp, then one that is the same in every release that has a stamp.
pub(super) fn tapes() -> [Tape; 2] {
    let (version, suite) = (env!("CARGO_PKG_VERSION"), Suite::shipped_hash());
    [spelling(&format!("{version} {REVISION} {suite}")), spelling("stamp")]
}

/// The release whose tapes a transcript answers, by the tapes that it `holds`.
pub(super) fn release(holds: impl Fn(TapeId) -> bool) -> Release {
    match tapes().map(|tape| holds(TapeId::of(&tape))) {
        [true, _] => Release::This,
        [false, true] => Release::Other,
        [false, false] => Release::BeforeStamp,
    }
}

fn spelling(text: &str) -> Tape {
    let probe = text.bytes().map(|byte| Call::new(Entry::MatrixMode, &[byte])).collect();
    Tape { probe, ..Tape::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_release_is_known_by_the_common_stamp_which_never_changes() {
        assert_eq!(release(|id| id.to_string() == "acbf0e5ecd887919"), Release::Other);
    }
}
