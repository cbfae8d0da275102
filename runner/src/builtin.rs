//! The built-in implementation as a [`Context`].

use orthodox_cases::{Call, Entry};

use crate::{Context, Output};

/// A context of the built-in implementation.
pub struct Builtin;

impl Builtin {
    /// A fresh desktop GL context.
    pub fn desktop() -> Builtin {
        Builtin
    }

    /// A fresh OpenGL ES 1.1 context.
    pub fn gles1() -> Builtin {
        Builtin
    }
}

impl Context for Builtin {
    fn has(&self, _: Entry) -> bool {
        false
    }

    fn string(&mut self, _: u32) -> Option<String> {
        None
    }

    fn call(&mut self, _: &Call, _: &mut Output) -> u32 {
        0
    }
}
