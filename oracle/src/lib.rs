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
mod bound;
mod check;
mod commands;
mod eval;
mod machine;
mod numeric;
mod oracle;
mod picture;
mod pipeline;
mod reference;
mod refusal;
mod script;
mod shader;
mod state;

pub use answer::{Answer, Written};
pub use bound::{Bound, Fit};
pub use check::check;
pub use commands::RulesAtStake;
pub use eval::{Evaluated, Evaluation, evaluate};
pub use machine::{Advance, Executed, Machine};
pub use oracle::{Expectation, Oracle};
pub use picture::{Blemish, Picture};
pub use reference::reference_targets;
pub use refusal::Refusal;
pub use script::{Line, Obstacle, Script};
pub use state::{Change, Codes, DueError, ErrorFlags, ErrorMismatch, ExpectedError, Shared, Top};

/// The M of a call that sets C = M or C = C·M, rounded to doubles, column by column.
pub fn operand(call: &orthodox_cases::Call) -> Option<[f64; 16]> {
    let arithmetic = numeric::Arithmetic::of(&reference_targets()[0]);
    commands::matrices::operand(arithmetic, call).map(|m| m.values)
}
