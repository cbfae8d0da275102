//! What other tools can take from Orthodox.

mod expected;
mod schema;

pub(crate) use expected::{expected, stack_key};
pub(crate) use schema::schema;
