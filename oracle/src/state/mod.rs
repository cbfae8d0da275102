//! The state of a context.

mod flags;

pub use flags::{DueError, ErrorFlags, ErrorMismatch};
