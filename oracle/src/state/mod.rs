//! What GL remembers: one model each of a context, of what contexts share, and of their parts.

mod by_stack;
mod context;
mod error;
mod flags;
mod objects;
mod shared;
mod stacks;

pub(crate) use by_stack::ByStack;
pub(crate) use context::{Context, OpenList, SavedSelectors};
pub use error::{Codes, ExpectedError};
pub use flags::{DueError, ErrorFlags, ErrorMismatch};
pub(crate) use objects::{ArraySource, Arrays, Named, Objects, Programs, Stages};
pub use shared::Shared;
pub use stacks::{Change, Top};
pub(crate) use stacks::{Origin, Stacks};
