//! Sixteen exact numbers, whose memory is used again.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use rug::{Assign, Float};

/// Enough for the operands and the result of one step.
const SPARES: usize = 8;

thread_local! {
    static POOL: RefCell<Vec<Vec<Float>>> = const { RefCell::new(Vec::new()) };
}

#[derive(Debug)]
pub(super) struct Centres(Vec<Float>);

impl Centres {
    pub(super) fn of(precision: u32, values: &[f64; 16]) -> Centres {
        let spare = POOL.with_borrow_mut(Vec::pop).filter(|spare| spare[0].prec() == precision);
        let mut centres = spare.unwrap_or_else(|| vec![Float::new(precision); 16]);
        for (centre, &value) in centres.iter_mut().zip(values) {
            centre.assign(value);
        }
        Centres(centres)
    }
}

impl Drop for Centres {
    fn drop(&mut self) {
        // The pool is gone if the thread is ending, and then the memory is simply freed.
        let _ = POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            if pool.len() < SPARES {
                pool.push(std::mem::take(&mut self.0));
            }
        });
    }
}

impl Deref for Centres {
    type Target = [Float];

    fn deref(&self) -> &[Float] {
        &self.0
    }
}

impl DerefMut for Centres {
    fn deref_mut(&mut self) -> &mut [Float] {
        &mut self.0
    }
}
