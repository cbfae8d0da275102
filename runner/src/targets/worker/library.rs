//! A shared library that exports GL's names.

use std::ffi::{CStr, CString, OsStr, c_int, c_void};
use std::mem::{MaybeUninit, transmute};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::ptr::null;

use anyhow::{Context as _, Result, bail, ensure};
use orthodox_cases::Entry;

use super::driver::Driver;
use super::system::System;

type Create = unsafe extern "C" fn() -> c_int;
type Destroy = unsafe extern "C" fn();

/// It is never unloaded.
pub(super) struct Library {
    handle: *mut c_void,
    file: PathBuf,
    create: Option<Create>,
    destroy: Option<Destroy>,
    /// The context that a translation layer sits on.
    under: Option<System>,
}

impl Library {
    pub(super) fn open(path: &Path, under: Option<System>) -> Result<Library> {
        let cannot_load = || format!("cannot load {}", path.display());
        let file = path.canonicalize().with_context(cannot_load)?;
        // Without a slash, the loader would search the system's folders and not this one.
        let name = CString::new(std::path::absolute(path)?.as_os_str().as_bytes())?;
        // SAFETY: the name is a C string. Running this library's code is what the user asked for.
        let handle = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW | own_names_first()) };
        if handle.is_null() {
            // SAFETY: straight after a failure, `dlerror` gives a C string.
            let cause = unsafe { CStr::from_ptr(libc::dlerror()) };
            bail!("{}: {}", cannot_load(), cause.to_string_lossy());
        }
        let mut library = Library { handle, file, create: None, destroy: None, under };
        let create = library.find(c"orthodox_create_context");
        let destroy = library.find(c"orthodox_destroy_context");
        // SAFETY: these are the documented types of the two functions, and null becomes `None`.
        unsafe {
            library.create = transmute::<*const c_void, Option<Create>>(create);
            library.destroy = transmute::<*const c_void, Option<Destroy>>(destroy);
        }
        Ok(library)
    }

    fn holds(&self, address: *const c_void) -> bool {
        let mut info = MaybeUninit::<libc::Dl_info>::uninit();
        // SAFETY: on success `dladdr` fills `info`, whose file name is then a C string.
        let owner = unsafe {
            if libc::dladdr(address, info.as_mut_ptr()) == 0 {
                return false;
            }
            CStr::from_ptr(info.assume_init().dli_fname)
        };
        let owner = Path::new(OsStr::from_bytes(owner.to_bytes()));
        owner == self.file || owner.canonicalize().is_ok_and(|owner| owner == self.file)
    }
}

/// The flag that keeps a GL which is already in the process from catching the library's calls of
/// its own exports. It is used only where there is one, since sanitizers refuse it.
fn own_names_first() -> c_int {
    let mut names = Entry::ALL.iter().filter_map(|entry| CString::new(entry.name()).ok());
    // SAFETY: the name is a C string.
    let taken =
        names.any(|name| !unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) }.is_null());
    let flag = cfg_select! {
        target_env = "gnu" => libc::RTLD_DEEPBIND,
        _ => 0,
    };
    if taken { flag } else { 0 }
}

impl Driver for Library {
    fn place(&self) -> &str {
        self.under.as_ref().map_or("", System::place)
    }

    /// `dlsym` also searches the library's dependencies, which may include the system's GL.
    fn find(&self, name: &CStr) -> *const c_void {
        // SAFETY: the handle is open, and the name is a C string.
        let address = unsafe { libc::dlsym(self.handle, name.as_ptr()) };
        if !address.is_null() && self.holds(address) { address } else { null() }
    }

    fn create_context(&mut self) -> Result<()> {
        // SAFETY: `open` found the function, and it takes no arguments.
        let made = self.create.is_none_or(|create| unsafe { create() } != 0);
        ensure!(made, "orthodox_create_context returned 0");
        Ok(())
    }

    fn destroy_context(&mut self) -> bool {
        if let Some(destroy) = self.destroy {
            // SAFETY: `open` found the function, and it takes no arguments.
            unsafe { destroy() };
        }
        self.create.is_some() && self.destroy.is_some() && self.under.is_none()
    }
}
