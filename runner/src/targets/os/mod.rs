//! The system calls that `std` does not make.

pub(super) mod group;
pub(crate) mod interrupt;
pub(super) mod progress;
