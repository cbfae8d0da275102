//! Plans cases for a target, replays them there, and judges what comes back.

mod builtin;
mod cli;
mod probe;
mod replay;
mod target;

pub use orthodox_cases::{Call, Entry, enums};
pub use replay::{Context, Output};
pub use {builtin::Builtin, cli::cli_main};
