//! The sixteen exact elements of a matrix, whose memory is used again.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use rug::{Assign, Float};

/// Enough for the operands and the result of one step.
const SPARES: usize = 8;

thread_local! {
    static POOL: RefCell<Vec<Vec<Float>>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, Debug)]
pub(super) struct Elements(Vec<Float>);

impl Elements {
    pub(super) fn of(precision: u32, values: &[f64; 16]) -> Elements {
        let spare = POOL.with_borrow_mut(Vec::pop).filter(|spare| spare[0].prec() == precision);
        let mut elements = spare.unwrap_or_else(|| vec![Float::new(precision); 16]);
        for (element, &value) in elements.iter_mut().zip(values) {
            element.assign(value);
        }
        Elements(elements)
    }
}

impl Drop for Elements {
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

impl Deref for Elements {
    type Target = [Float];

    fn deref(&self) -> &[Float] {
        &self.0
    }
}

impl DerefMut for Elements {
    fn deref_mut(&mut self) -> &mut [Float] {
        &mut self.0
    }
}
