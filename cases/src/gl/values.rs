//! The arguments of one call. Tapes copy millions of them, so a copy allocates nothing.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// Enough for all but the arrays and planes.
const FEW: usize = 4;

#[derive(Clone)]
pub(super) enum Values {
    Few(u8, [f64; FEW]),
    Many(Arc<[f64]>),
}

impl Values {
    #[inline]
    pub(super) fn of(values: impl ExactSizeIterator<Item = f64>) -> Values {
        if values.len() > FEW {
            return Values::Many(values.collect());
        }
        let (count, mut few) = (values.len() as u8, [0.0; FEW]);
        few.iter_mut().zip(values).for_each(|(place, value)| *place = value);
        Values::Few(count, few)
    }
}

impl Deref for Values {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        match self {
            Values::Few(count, few) => &few[..usize::from(*count)],
            Values::Many(many) => many,
        }
    }
}

impl DerefMut for Values {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        match self {
            Values::Few(count, few) => &mut few[..usize::from(*count)],
            Values::Many(many) => Arc::make_mut(many),
        }
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}
