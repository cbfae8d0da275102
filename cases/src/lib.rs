//! The vocabulary of GL calls, the case format, the rule catalogue and the embedded suite.
#![forbid(unsafe_code)]

mod gl;
mod rule;
pub mod text;

pub use gl::*;
pub use rule::{Rule, Standing};
