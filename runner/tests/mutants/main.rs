//! The proof that the suite and the fuzzer catch broken implementations and spare lawful ones.
//!
//! Each is a [`rig::Variant`]: the built-in implementation behind a hook of a few lines. The plain
//! tests try each on a share of the suite. The ignored ones use all of it, and fuzz at length.

mod broken;
mod diagnosis;
mod es_1_0;
mod frames;
mod fuzzing;
mod lawful;
mod limits;
mod misses;
mod pairs;
mod quick;
mod rig;
mod rough;
mod sparse;
