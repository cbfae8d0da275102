//! The results of a run: their model, the verdict and faults that follow from them, baselines, and
//! every form in which they are written.
//!
//! ```
//! use orthodox_reports::{OutDir, Results, Verdict};
//!
//! let results: Results = serde_json::from_str(
//!     r#"{"format": 1, "target": {"renderer": "Toy", "version": "1.1"}, "cases": [
//!         {"id": "mode.texture_unit", "status": "Fail",
//!          "findings": [{"rule": "mode.invalid", "call": "glMatrixMode(GL_TEXTURE0)"}]}]}"#,
//! )?;
//! assert_eq!(results.verdict(), Verdict::NotConformant);
//! assert_eq!(results.faults()[0].rule, "mode.invalid");
//!
//! let folder = tempfile::tempdir()?;
//! OutDir::open(folder.path())?.write_reports(&results)?;
//! assert_eq!(Results::read(&folder.path().join("results.json"))?, results);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod baseline;
mod commands;
mod compare;
mod compare_faults;
mod counts;
mod error;
mod expect;
mod fault;
mod float;
mod glu;
mod listing;
mod merge;
mod model;
mod numbers;
mod out_dir;
mod pictures;
mod publish;
mod read;
mod remarks;
mod replacement;
mod rules;
mod same;
mod shell;
mod statement;
mod stored;
mod table;
mod text;
mod verdict;
mod write;

pub use baseline::Baseline;
pub use commands::{CommandResult, Grade};
pub use compare::Comparison;
pub use error::{Error, Problem};
pub use expect::{Expectations, Patterns};
pub use fault::Fault;
pub use float::Number;
pub use merge::MergeError;
pub use model::*;
pub use out_dir::OutDir;
pub use pictures::Pictures;
pub use publish::{is_driver_variable, public_target_name, without_home};
pub use replacement::{Replacement, spare_inputs, write_atomically};
pub use shell::shell_word;
pub use stored::{Harm, StoredFault};
pub use text::printable;
pub use verdict::Verdict;
