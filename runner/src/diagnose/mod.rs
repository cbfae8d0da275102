//! Finds the fault behind a finding: shrinks its calls, blames one, and says what it shows.

mod avoid;
mod catalogue;
mod cure;
mod examine;
mod experiments;
mod explain;
mod extent;
mod failure;
mod fault;
mod foresee;
mod key;
mod likeness;
mod mistake;
mod shader;
mod shrink;
mod signature;
mod steps;
mod store;
mod stored_key;
#[cfg(test)]
mod tests;
mod title;
mod witness;

pub(crate) use cure::Cure;
pub(crate) use explain::{FailedCase, explain};
pub(crate) use failure::{CaseRun, Failure, find_failures};
pub(crate) use fault::Fault;
pub(crate) use key::Look;
#[cfg(test)]
pub(crate) use shrink::Rehearsal;
pub(crate) use shrink::{Shrinker, thin, without};
