//! One word of shared memory, in which a worker says what it is running without a system call.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicU64, Ordering};

use rustix::mm::{MapFlags, ProtFlags, mmap};

/// Where in a tape a worker is. An `op` past the last means that the context is being destroyed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) op: usize,
    pub(crate) probe_call: Option<usize>,
}

/// The runner's side.
pub(crate) struct Watch(File);

impl Watch {
    /// A watch, and the file to hand to the worker.
    pub(crate) fn new() -> io::Result<(Watch, File)> {
        let file = tempfile::tempfile()?;
        file.write_all_at(&[0; 8], 0)?;
        Ok((Watch(file.try_clone()?), file))
    }

    /// `None` between tapes.
    pub(crate) fn position(&self) -> Option<Position> {
        let mut bytes = [0; 8];
        self.0.read_exact_at(&mut bytes, 0).ok()?;
        let word = u64::from_ne_bytes(bytes);
        let index = |half: u64| (half as u32 as usize).checked_sub(1);
        Some(Position { op: index(word >> 32)?, probe_call: index(word) })
    }
}

/// The worker's side.
#[derive(Clone, Copy)]
pub(crate) struct Beacon(&'static AtomicU64);

impl Beacon {
    pub(crate) fn map(file: &File) -> io::Result<Beacon> {
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: a new mapping, at an address of the system's choice, disturbs no memory.
        let address = unsafe { mmap(std::ptr::null_mut(), 8, access, MapFlags::SHARED, file, 0) }?;
        // SAFETY: the mapping is aligned to a page, is never unmapped, and is written only here.
        Ok(Beacon(unsafe { AtomicU64::from_ptr(address.cast()) }))
    }

    pub(crate) fn show(self, position: Option<Position>) {
        let half = |index: Option<usize>| index.map_or(0, |index| index as u64 + 1);
        let word = position.map_or(0, |at| half(Some(at.op)) << 32 | half(at.probe_call));
        self.0.store(word, Ordering::Relaxed);
    }
}
