//! Writes programs of GL calls. The same seed gives the same program on every machine.

mod names;
mod program;
mod random;
mod sequences;
mod trigger;
mod usage;
mod values;

pub(crate) use program::{Program, Repertoire};
pub(crate) use trigger::{Trigger, Triggers};
