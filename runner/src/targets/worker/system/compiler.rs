//! Keeps Mesa's GLSL compiler started.
//!
//! Mesa builds GLSL's built-in functions for the first context that compiles, and frees them with
//! the last. That takes as long as making three contexts, so one idle context holds on to them.

use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;
use std::ptr::null;

use orthodox_cases::enums::VERTEX_SHADER;

/// A process that makes fewer contexts than this would gain nothing.
pub(super) const WORTH_AFTER: usize = 24;

type Create = unsafe extern "system" fn(u32) -> u32;
type Source = unsafe extern "system" fn(u32, i32, *const *const c_char, *const i32);
type Compile = unsafe extern "system" fn(u32);

/// Compiles a shader in the current context.
///
/// # Safety
/// `find` must give null, or the GL function of that name.
pub(super) unsafe fn start(find: impl Fn(&CStr) -> *const c_void) -> Option<()> {
    // SAFETY: these are the functions' types, null becomes `None`, and the text is a C string.
    unsafe {
        let create = transmute::<*const c_void, Option<Create>>(find(c"glCreateShader"))?;
        let source = transmute::<*const c_void, Option<Source>>(find(c"glShaderSource"))?;
        let compile = transmute::<*const c_void, Option<Compile>>(find(c"glCompileShader"))?;
        let shader = create(VERTEX_SHADER);
        source(shader, 1, &c"void main() {}".as_ptr(), null());
        compile(shader);
    }
    Some(())
}
