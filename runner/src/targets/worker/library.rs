//! A shared library that exports GL's names.

use std::ffi::{CStr, c_int, c_void};
use std::mem::transmute;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use orthodox_cases::Entry;

use super::driver::Driver;
use super::reload::has_left_nothing;
use crate::targets::os::footprint::Footprint;
use crate::targets::os::loader::SharedLibrary;

type Create = unsafe extern "C" fn() -> c_int;
type MakeCurrent = unsafe extern "C" fn(c_int) -> c_int;
type Destroy = unsafe extern "C" fn();
type Flush = unsafe extern "system" fn();

pub(super) struct Library {
    library: SharedLibrary,
    create: Option<Create>,
    make_current: Option<MakeCurrent>,
    release: Option<Create>,
    destroy: Option<Destroy>,
    /// The context that a translation layer sits on.
    under: Option<Box<dyn Driver>>,
    path: PathBuf,
    /// The process before the library was first loaded.
    before: Option<Footprint>,
}

impl Library {
    pub(super) fn open(path: &Path, under: Option<Box<dyn Driver>>) -> Result<Library> {
        Library::load(path, under, Footprint::now())
    }

    fn load(
        path: &Path,
        under: Option<Box<dyn Driver>>,
        before: Option<Footprint>,
    ) -> Result<Library> {
        let library = SharedLibrary::open(path, Entry::ALL.iter().map(|entry| entry.name()))
            .with_context(|| format!("cannot load {}", path.display()))?;
        let create = library.find(c"orthodox_create_context");
        let make_current = library.find(c"orthodox_make_current");
        let release = library.find(c"orthodox_release_context");
        let destroy = library.find(c"orthodox_destroy_context");
        // SAFETY: these are the documented types of the functions, and null becomes `None`.
        unsafe {
            Ok(Library {
                create: transmute::<*const c_void, Option<Create>>(create),
                make_current: transmute::<*const c_void, Option<MakeCurrent>>(make_current),
                release: transmute::<*const c_void, Option<Create>>(release),
                destroy: transmute::<*const c_void, Option<Destroy>>(destroy),
                library,
                under,
                path: path.into(),
                before,
            })
        }
    }

    fn makes_fresh_contexts(&self) -> bool {
        self.create.is_some() && self.destroy.is_some() && self.under.is_none()
    }

    /// Whether neither its glue nor a driver beneath it makes contexts for it.
    pub(super) fn lacks_contexts(&self) -> bool {
        self.create.is_none() && self.under.is_none()
    }
}

impl Driver for Library {
    fn place(&self) -> &str {
        self.under.as_ref().map_or("", |under| under.place())
    }

    fn find(&self, name: &CStr) -> *const c_void {
        self.library.find(name)
    }

    fn find_glu(&self, name: &CStr) -> *const c_void {
        self.library.find(name)
    }

    fn has_glue(&self) -> bool {
        true
    }

    fn create_context(&mut self) -> Result<()> {
        // SAFETY: `open` found the function, and it takes no arguments.
        let made = self.create.is_none_or(|create| unsafe { create() } != 0);
        ensure!(made, "orthodox_create_context returned 0");
        Ok(())
    }

    fn make_current(&mut self, index: usize) -> bool {
        // SAFETY: `open` found the function, and it takes one `int`.
        self.make_current.is_some_and(|make_current| unsafe { make_current(index as c_int) } != 0)
    }

    fn release_context(&mut self) -> bool {
        let release = self.release.filter(|_| self.make_current.is_some());
        // SAFETY: `open` found the function, and it takes no arguments.
        release.is_some_and(|release| unsafe { release() } != 0)
    }

    fn destroy_context(&mut self) -> bool {
        if let Some(destroy) = self.destroy {
            // SAFETY: `open` found the function, and it takes no arguments.
            unsafe { destroy() };
        }
        self.makes_fresh_contexts()
    }

    fn can_reload(&self) -> bool {
        // A context that the glue makes and cannot destroy would outlive the library.
        let leaves_contexts = self.create.is_some() && self.destroy.is_none();
        self.before.is_some() && !self.makes_fresh_contexts() && !leaves_contexts
    }

    fn flush_before_unloading(&mut self) {
        if self.destroy.is_none() {
            // SAFETY: this is the type of `glFlush`, null becomes `None`, and the context is current.
            unsafe {
                transmute::<*const c_void, Option<Flush>>(self.find(c"glFlush")).map(|it| it())
            };
        }
    }

    unsafe fn reload(self: Box<Self>) -> Option<Box<dyn Driver>> {
        let Library { library, mut under, path, before, .. } = *self;
        // SAFETY: as the caller promises. The context is still current, for the library's clean-up.
        let is_fresh = unsafe { library.unload() }
            && under.as_mut().is_none_or(|it| it.destroy_context() && it.create_context().is_ok())
            && before.as_ref().is_some_and(|before| has_left_nothing(before, under.is_some()));
        if !is_fresh {
            // The driver's exit handlers may still use its display.
            std::mem::forget(under);
            return None;
        }
        Some(Box::new(Library::load(&path, under, before).ok()?))
    }
}
