//! A library that makes its contexts as OSMesa does.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::transmute;
use std::ptr::null_mut;

use anyhow::{Result, ensure};
use orthodox_cases::{CONTEXTS, FRAME_SIDE, LONE_CONTEXT, enums};

use super::driver::Driver;
use super::library::Library;

/// What its worker greets with.
pub(crate) const OSMESA: &str = "OSMesa";

type Create = unsafe extern "C" fn(u32, *mut c_void) -> *mut c_void;
type MakeCurrent = unsafe extern "C" fn(*mut c_void, *mut c_void, u32, c_int, c_int) -> u8;
type Destroy = unsafe extern "C" fn(*mut c_void);
type Find = unsafe extern "C" fn(*const c_char) -> *const c_void;

pub(super) struct Osmesa {
    create: Create,
    make_current: MakeCurrent,
    destroy: Destroy,
    find: Find,
    /// Null until each is asked for.
    contexts: [*mut c_void; CONTEXTS],
    /// Is never freed.
    frame: *mut u32,
}

impl Osmesa {
    /// `None` unless the library exports OSMesa's functions.
    pub(super) fn of(library: &Library) -> Option<Osmesa> {
        let export = |name| Some(library.find(name)).filter(|address| !address.is_null());
        // SAFETY: these are the types in `osmesa.h`, and a library is never unloaded.
        unsafe {
            Some(Osmesa {
                create: transmute::<*const c_void, Create>(export(c"OSMesaCreateContext")?),
                make_current: transmute::<*const c_void, MakeCurrent>(export(
                    c"OSMesaMakeCurrent",
                )?),
                destroy: transmute::<*const c_void, Destroy>(export(c"OSMesaDestroyContext")?),
                find: transmute::<*const c_void, Find>(export(c"OSMesaGetProcAddress")?),
                contexts: [null_mut(); _],
                frame: vec![0; FRAME_SIDE * FRAME_SIDE].leak().as_mut_ptr(),
            })
        }
    }
}

impl Driver for Osmesa {
    fn place(&self) -> &str {
        OSMESA
    }

    fn find(&self, name: &CStr) -> *const c_void {
        // SAFETY: it is given a C string.
        unsafe { (self.find)(name.as_ptr()) }
    }

    fn create_context(&mut self) -> Result<()> {
        ensure!(self.make_current(0), "OSMesa gave no context");
        Ok(())
    }

    fn make_current(&mut self, index: usize) -> bool {
        if self.contexts[index].is_null() {
            let shared = if index == LONE_CONTEXT { null_mut() } else { self.contexts[0] };
            // SAFETY: the shared context is null or alive.
            self.contexts[index] = unsafe { (self.create)(enums::RGBA, shared) };
        }
        let (context, frame, side) = (self.contexts[index], self.frame.cast(), FRAME_SIDE as c_int);
        // SAFETY: the context is alive, and the frame has four bytes for each pixel.
        !context.is_null()
            && unsafe { (self.make_current)(context, frame, enums::UNSIGNED_BYTE, side, side) != 0 }
    }

    fn release_context(&mut self) -> bool {
        // SAFETY: nulls release the current context.
        unsafe { (self.make_current)(null_mut(), null_mut(), enums::UNSIGNED_BYTE, 0, 0) != 0 }
    }

    fn destroy_context(&mut self) -> bool {
        self.release_context();
        let contexts = std::mem::replace(&mut self.contexts, [null_mut(); _]);
        for context in contexts.into_iter().rev().filter(|it| !it.is_null()) {
            // SAFETY: each is alive, and is destroyed once.
            unsafe { (self.destroy)(context) };
        }
        true
    }
}
