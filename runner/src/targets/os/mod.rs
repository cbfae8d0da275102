//! The system calls that `std` does not make.

pub(super) mod crash;
pub(super) mod footprint;
pub(super) mod fork;
pub(super) mod group;
pub(crate) mod heap;
pub(crate) mod interrupt;
pub(super) mod loader;
pub(super) mod progress;
pub(super) mod streams;
