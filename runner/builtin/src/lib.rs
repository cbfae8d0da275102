//! OpenGL's fixed-function matrix commands in safe, single-precision Rust, with just enough of the
//! pipeline to see the matrices at work: the raster position, feedback, selection, and primitives in a
//! small frame. Its shaders and ARB programs are arithmetic with no branches and no lookups.
//!
//! ```
//! use orthodox_builtin::{Config, Gl, Params, enums};
//!
//! let mut gl = Gl::new(Config::DESKTOP);
//! gl.matrix().rotate(90.0, [0.0, 0.0, 1.0]);
//! gl.matrix().translate([2.0, 0.0, 0.0]);
//!
//! let mut matrix = [0.0; 16];
//! gl.get(enums::MODELVIEW_MATRIX, Params::Float(&mut matrix));
//! assert_eq!(matrix[12..], [0.0, 2.0, 0.0, 1.0]);
//!
//! gl.matrix().pop();
//! assert_eq!(gl.get_error(), enums::STACK_UNDERFLOW);
//! ```
//!
//! One method serves the `f`, `d` and `x` forms of a command. The [`Config`] decides which enums
//! are accepted, and the caller decides which commands to export. GL state that has no name in
//! [`enums`] keeps its initial value, and naming it raises `GL_INVALID_ENUM`.
//!
//! The crate shares no code with the oracle, so that their agreement is evidence.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod array;
mod assembly;
mod attrib;
mod command;
mod config;
mod context;
pub mod enums;
mod feedback;
mod fog;
mod frame;
mod glsl;
mod glu;
mod light;
mod list;
mod matrix;
mod params;
mod pixels;
mod primitive;
mod program;
mod query;
mod select;
mod stack;
mod switch;
mod texgen;
mod texture;
mod vertex;
mod words;

pub use config::{Api, Config, Extensions, Limits};
pub use context::Gl;
pub use glu::{project, unproject};
pub use params::Params;
pub use stack::Selection;
