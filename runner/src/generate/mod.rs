//! Writes programs of GL calls. The same seed gives the same program on every machine.

mod beside;
mod names;
mod pixels;
mod program;
mod random;
mod scenes;
mod sequences;
mod shaders;
mod trigger;
mod usage;
mod values;

pub(crate) use program::{Program, Repertoire};
pub(crate) use trigger::{Trigger, Triggers};

/// So many programs of a seed are to find the common faults soon. The later ones are to be cheap.
pub(crate) const FIRST_PROGRAMS: u64 = 128;
