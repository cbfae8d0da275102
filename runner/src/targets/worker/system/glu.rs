//! The system's GLU.

use std::ffi::{CStr, c_char, c_void};
use std::path::Path;
use std::ptr::null;

use orthodox_cases::enums::VERSION;

use crate::targets::os::loader::SystemLibrary;

type GetString = unsafe extern "system" fn(u32) -> *const c_char;

/// `None` unless it is installed, and the GL that it is linked to leads to the current context.
pub(super) fn open() -> Option<SystemLibrary> {
    let glu = SystemLibrary::open(Path::new("libGLU.so.1")).ok()?;
    // SAFETY: this is the function's type, and null becomes `None`. With no context it gives null.
    let version = unsafe {
        std::mem::transmute::<*const c_void, Option<GetString>>(glu.find(c"glGetString"))?(VERSION)
    };
    (!version.is_null()).then_some(glu)
}

pub(super) fn find(glu: Option<&SystemLibrary>, name: &CStr) -> *const c_void {
    glu.map_or(null(), |glu| glu.find(name))
}
