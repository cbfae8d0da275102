//! What each of a seed's programs is for.
//!
//! The first ones are to find the common faults soon. After them most calls go to long programs,
//! since a pair of contexts costs as much as a few thousand calls.

const FIRST_PROGRAMS: u64 = 100;
const SHORT_LENGTH: usize = 2000;
/// How many calls the first programs make.
pub(crate) const EARLY_CALLS: u64 = FIRST_PROGRAMS * SHORT_LENGTH as u64;
/// Of the later programs, one in this many is short.
const SHORT_PERIOD: u64 = 8;
/// A driver compiles shaders to draw, which takes many programs' time. So of the first programs
/// one in 24 draws points and one in 12 whole scenes, and of the later ones one in this many does each.
const DRAWING_PERIOD: u64 = 10 * SHORT_PERIOD;

/// The part that one program plays.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub(crate) index: u64,
    /// How many calls it makes.
    pub(crate) length: usize,
    /// Whether it is there for its number of calls, and is meant to pass.
    pub(crate) is_long: bool,
    /// One such program in this many still makes some calls that set off known faults, since those
    /// may have others too.
    pub(super) retry_period: Option<u32>,
    pub(super) draws_points: bool,
    pub(crate) has_scenes: bool,
    /// Whether it uses further contexts and threads, which are slow to make.
    pub(super) switches: bool,
}

impl Part {
    /// `can_take_most` says whether the target can take the longest programs.
    pub(crate) fn of(index: u64, can_take_most: bool) -> Part {
        let first = Part {
            index,
            length: SHORT_LENGTH,
            is_long: false,
            retry_period: Some(4),
            draws_points: index % 24 == 2,
            has_scenes: index % 12 == 7,
            switches: index % 8 == 5,
        };
        if index < FIRST_PROGRAMS {
            return first;
        }
        let turn = (index - FIRST_PROGRAMS) % DRAWING_PERIOD;
        let later = Part { draws_points: turn == 0, has_scenes: turn == SHORT_PERIOD, ..first };
        let length = if can_take_most { 48_000 } else { 8000 };
        match turn.is_multiple_of(SHORT_PERIOD) {
            true if later.draws() => Part { length: 8000, retry_period: None, ..later },
            true => Part { retry_period: Some(1), ..later },
            false => Part { length, is_long: true, retry_period: None, ..later },
        }
    }

    pub(crate) fn draws(&self) -> bool {
        self.draws_points || self.has_scenes
    }

    /// Ranks programs by the time that they take.
    pub(crate) fn slowness(&self) -> u8 {
        if self.has_scenes { 2 } else { (self.is_long || self.draws_points).into() }
    }
}
