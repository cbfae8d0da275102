//! Writes programs of GL calls. The same seed gives the same program on every machine.

mod beside;
mod names;
mod part;
mod pixels;
mod program;
mod random;
mod scenes;
mod sequences;
mod shaders;
mod trigger;
mod usage;
mod values;

pub(crate) use part::{EARLY_CALLS, Part};
pub(crate) use program::{Program, Repertoire};
pub(crate) use trigger::{Trigger, Triggers};
