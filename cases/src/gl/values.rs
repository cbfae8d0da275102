//! The arguments of one call. Tapes copy millions of them, so a copy allocates nothing.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// Enough for all but the arrays and planes.
const FEW: usize = 4;

/// It fills a word, and its spare values tag the enums round it. So they are copied word by word.
#[derive(Clone, Copy)]
#[repr(usize)]
pub(super) enum Count {
    Zero,
    One,
    Two,
    Three,
    Four,
}

#[derive(Clone)]
pub(super) enum Values {
    Few(Count, [f64; FEW]),
    Many(Arc<[f64]>),
}

impl Values {
    #[inline]
    pub(super) fn of(mut values: impl ExactSizeIterator<Item = f64>) -> Values {
        use Count::*;
        match [Zero, One, Two, Three, Four].get(values.len()) {
            Some(&count) => Values::Few(count, [(); FEW].map(|()| values.next().unwrap_or(0.0))),
            None => Values::Many(values.collect()),
        }
    }
}

impl Deref for Values {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        match self {
            Values::Few(count, few) => &few[..*count as usize],
            Values::Many(many) => many,
        }
    }
}

impl DerefMut for Values {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        match self {
            Values::Few(count, few) => &mut few[..*count as usize],
            Values::Many(many) => Arc::make_mut(many),
        }
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}
