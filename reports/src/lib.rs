//! The results model and its writers.
#![forbid(unsafe_code)]

mod model;

pub use model::*;
