//! Plans cases for a target, replays them there, and judges what comes back.
//!
//! To test a Rust implementation, implement [`Context`] for it. Then call [`test_main`] from a
//! `harness = false` test, or [`run_suite`], [`run_report`] or [`run_diagnosed`] for the results as
//! data:
//!
//! ```
//! use orthodox::{Builtin, Call, Context, Entry, Output, Suite};
//!
//! /// The built-in implementation, except that it forgets to scale.
//! struct Forgetful(Builtin);
//!
//! impl Context for Forgetful {
//!     fn has(&self, entry: Entry) -> bool {
//!         self.0.has(entry)
//!     }
//!
//!     fn string(&mut self, name: u32) -> Option<String> {
//!         self.0.string(name)
//!     }
//!
//!     fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
//!         if call.entry() == Entry::Scalef { 0 } else { self.0.call(call, out) }
//!     }
//! }
//!
//! let cases = "cases: [{name: scale, steps: ['glScalef(2, 3, 4)']}]";
//! let suite = Suite::parse("mine.yaml".as_ref(), cases);
//! let results = orthodox::run_suite(&suite, || Forgetful(Builtin::desktop()))?;
//! assert_eq!(results.faults()[0].rule, "scale.matrix");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! This is the only crate to depend on. The types that its functions take and return are here, and
//! their parts are in [`orthodox_cases`], [`orthodox_reports`] and [`orthodox_builtin`].

mod builtin;
mod case_file;
mod cli;
mod confirm;
mod diagnose;
mod discover;
mod execute;
mod export;
mod faults;
mod fuzz;
mod generate;
mod harness;
mod import;
mod judge;
mod missing;
mod plan;
mod pool;
mod quick;
mod replay;
mod report;
mod reproduce;
mod retry;
mod targets;
#[cfg(test)]
mod testing;

pub use builtin::Builtin;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub use cli::bench;
pub use cli::cli_main;
pub use fuzz::{Fuzzed, Shrunk, fuzz};
pub use harness::{run_diagnosed, run_report, run_suite, test_main};
pub use orthodox_builtin::Config;
pub use orthodox_cases::{
    Call, Case, CaseError, Command, Entry, Feature, MatrixOp, Param, Rule, Scalar, Suite, enums,
};
pub use orthodox_reports::{
    CaseResult, CommandResult, Fault, Finding, Grade, Harm, OutDir, Results, Status, StoredFault,
    Verdict,
};
pub use replay::{Context, Output};
pub use {orthodox_builtin, orthodox_cases, orthodox_reports};
