//! Writes programs of GL calls. The same seed gives the same program on every machine.

mod names;
mod program;
mod random;
mod reals;
mod sequences;
mod trigger;
mod usage;
mod values;

pub(crate) use program::{Program, Repertoire};
pub(crate) use reals::{IDENTITY, call_with_reals, reals_of};
pub(crate) use trigger::{Trigger, Triggers};
