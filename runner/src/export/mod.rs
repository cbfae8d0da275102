//! What other tools can take from Orthodox.

mod expanded;
mod expected;
mod schema;

pub(crate) use expanded::expanded;
pub(crate) use expected::{expected, stack_key};
pub(crate) use schema::schema;
