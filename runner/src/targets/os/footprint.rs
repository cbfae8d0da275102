//! What this process holds that a library could have left behind.

use std::ffi::{CStr, OsStr, OsString, c_int, c_void};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

/// A shared library that is loaded.
pub(crate) struct Loaded {
    /// As the loader found it. It is empty for the program itself.
    pub(crate) path: PathBuf,
    pub(crate) addresses: Range<usize>,
}

pub(crate) struct Footprint {
    pub(crate) libraries: Vec<Loaded>,
    pub(crate) threads: u64,
    pub(crate) resident_kilobytes: u64,
    pub(crate) environment: Vec<(OsString, OsString)>,
}

impl Footprint {
    /// `None` where the system does not tell.
    pub(crate) fn now() -> Option<Footprint> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let field = |name: &str| {
            let rest = status.lines().find_map(|line| line.strip_prefix(name))?;
            rest.split_whitespace().next()?.parse().ok()
        };
        Some(Footprint {
            libraries: loaded(),
            threads: field("Threads:")?,
            resident_kilobytes: field("VmRSS:")?,
            environment: std::env::vars_os().collect(),
        })
    }
}

pub(super) fn loaded() -> Vec<Loaded> {
    unsafe extern "C" fn note(info: *mut libc::dl_phdr_info, _: usize, all: *mut c_void) -> c_int {
        // SAFETY: the loader gives a record with a C string and so many headers, and hands `all` on.
        let (info, name, headers, all) = unsafe {
            let info = &*info;
            let headers = std::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into());
            (info, CStr::from_ptr(info.dlpi_name), headers, &mut *all.cast::<Vec<Loaded>>())
        };
        let segments = headers.iter().filter(|header| header.p_type == libc::PT_LOAD);
        let ends = segments.flat_map(|it| [it.p_vaddr, it.p_vaddr + it.p_memsz]);
        let ends = ends.map(|end| info.dlpi_addr.wrapping_add(end) as usize);
        all.push(Loaded {
            path: OsStr::from_bytes(name.to_bytes()).into(),
            addresses: ends.clone().min().unwrap_or(0)..ends.max().unwrap_or(0),
        });
        0
    }
    let mut all = Vec::<Loaded>::new();
    // SAFETY: `note` takes its last argument for just such a list.
    unsafe { libc::dl_iterate_phdr(Some(note), (&raw mut all).cast()) };
    all
}
