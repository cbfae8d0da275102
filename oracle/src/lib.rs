//! What the specification allows after each call: exact values, allowances and error codes.
//!
//! The oracle does no I/O and calls no GL.
//!
//! ```
//! use orthodox_cases::Stack;
//! use orthodox_oracle::{Fit, Oracle, reference_targets};
//!
//! let mut oracle = Oracle::new(&reference_targets()[0], &[]);
//! oracle.step(&"glRotatef(30, 0, 0, 1)".parse()?)?;
//! let sine = oracle.top(Stack::Modelview).unwrap().bounds[1];
//! assert_eq!(sine.value, 0.5);
//! assert_eq!(sine.fit(0.50001), Fit::Allowed);
//! assert_eq!(sine.fit(0.501), Fit::Wrong);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod answer;
mod blame;
mod bound;
mod check;
mod eval;
mod ledger;
mod machine;
mod model;
mod numeric;
mod pipeline;
mod reference;
mod script;
mod state;

pub use answer::{Answer, Written};
pub use blame::Blame;
pub use bound::{Bound, Fit};
pub use check::check;
pub use eval::{Evaluated, Evaluation, evaluate};
pub use ledger::{Change, Top};
pub use machine::{Advance, Codes, Machine, Raised, Refusal};
pub use model::{Oracle, Outcome};
pub use pipeline::{Blemish, Picture};
pub use reference::reference_targets;
pub use script::{Line, Obstacle, Script};
pub use state::{DueError, ErrorFlags, ErrorMismatch};

/// The M of a call that sets C = M or C = C·M, rounded to doubles, column by column.
pub fn operand(call: &orthodox_cases::Call) -> Option<[f64; 16]> {
    numeric::operand(numeric::Arithmetic::of(&reference_targets()[0]), call).map(|m| m.values)
}
