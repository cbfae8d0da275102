//! Loads a shared library, and finds the functions that it exports itself.

use std::ffi::{CStr, c_int, c_void};
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::path::Path;
use std::ptr::null;
use std::sync::OnceLock;

use anyhow::{Context as _, Result};
use libloading::os::unix::{Library, RTLD_NOW};

use super::footprint::{Loaded, loaded};

/// Dropping it leaves it loaded.
pub(crate) struct SharedLibrary {
    library: ManuallyDrop<Library>,
    addresses: Range<usize>,
}

impl SharedLibrary {
    /// `exports` are names that the library may both export and call.
    pub(crate) fn open<'a>(
        path: &Path,
        exports: impl Iterator<Item = &'a str>,
    ) -> Result<SharedLibrary> {
        let file = path.canonicalize()?;
        // Without a slash, the loader would search the system's folders and not this one.
        let name = std::path::absolute(path)?;
        let flags = RTLD_NOW | own_names_first(exports);
        // SAFETY: running this library's code is what the user asked for.
        let library = ManuallyDrop::new(unsafe { Library::open(Some(&name), flags) }?);
        let is_own =
            |it: &Loaded| it.path == name || it.path.canonicalize().is_ok_and(|it| it == file);
        let own = loaded().into_iter().rfind(is_own).context("the loader does not list it")?;
        Ok(SharedLibrary { library, addresses: own.addresses })
    }

    /// The address of an export, or null. The loader also searches the library's dependencies,
    /// which may include the system's GL, and what it finds there does not count.
    pub(crate) fn find(&self, name: &CStr) -> *const c_void {
        let address = address_in(&self.library, name.to_bytes_with_nul());
        address.filter(|address| self.addresses.contains(&address.addr())).unwrap_or(null())
    }

    /// Closes it, and says whether it is gone. A loader may keep a library, as it does many in C++.
    ///
    /// # Safety
    /// Nothing that was found in it may be used afterwards.
    pub(crate) unsafe fn unload(self) -> bool {
        ManuallyDrop::into_inner(self.library).close().is_ok()
            && loaded().iter().all(|it| it.addresses != self.addresses)
    }
}

/// A part of a driver, found as the system's loader finds it. It is never unloaded.
pub(crate) struct SystemLibrary(ManuallyDrop<Library>);

impl SystemLibrary {
    pub(crate) fn open(name: &Path) -> Result<SystemLibrary> {
        // SAFETY: running the driver's code is what the user asked for.
        Ok(SystemLibrary(ManuallyDrop::new(unsafe { Library::new(name) }?)))
    }

    /// Loads and binds it ahead of the driver's own call for it, if that can be done.
    pub(crate) fn preload(path: &Path) {
        // SAFETY: as in `open`.
        std::mem::forget(unsafe { Library::open(Some(path), RTLD_NOW) });
    }

    /// The address of an export of the library or of its dependencies, or null.
    pub(crate) fn find(&self, name: &CStr) -> *const c_void {
        address_in(&self.0, name.to_bytes_with_nul()).unwrap_or(null())
    }
}

fn address_in(library: &Library, name: &[u8]) -> Option<*const c_void> {
    // SAFETY: any symbol can be read as an address.
    unsafe { library.get::<*const c_void>(name) }.ok().map(|symbol| *symbol)
}

/// The flag that keeps a GL which is already in the process from catching the library's calls of
/// its own exports. It is used only where there is one, since sanitizers refuse it.
fn own_names_first<'a>(mut exports: impl Iterator<Item = &'a str>) -> c_int {
    // A library that is loaded again is bound as it was at first.
    static TAKEN: OnceLock<bool> = OnceLock::new();
    let process = Library::this();
    let taken =
        *TAKEN.get_or_init(|| exports.any(|name| address_in(&process, name.as_bytes()).is_some()));
    let flag = cfg_select! {
        target_env = "gnu" => libc::RTLD_DEEPBIND,
        _ => 0,
    };
    if taken { flag } else { 0 }
}
