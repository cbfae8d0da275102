//! The vocabulary of GL calls.

mod call;
mod capabilities;
mod command;
mod entry;
pub mod enums;
mod extension;
mod feature;
mod limit;
mod param;
mod print;
pub mod registry;
mod stack;
mod table;
mod types;
mod values;

pub use call::{CONTEXTS, Call, LONE_CONTEXT, ObjectName};
pub use capabilities::Capabilities;
pub use command::{Command, GluOp, MatrixOp};
pub use extension::Extension;
pub use feature::{Api, Claims, Feature};
pub use limit::Limit;
pub use param::{FIXED_ONE, Param, Scalar};
pub use print::number_text;
pub use stack::Stack;
pub use table::{Entry, FEEDBACK_CAPACITY, FRAME_SIDE, InBeginEnd};
