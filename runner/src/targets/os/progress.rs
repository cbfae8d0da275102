//! Shared memory, in which a worker says what it is running without a system call.
//!
//! The first word is its position, and the second whether it reloads its library.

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
        file.write_all_at(&[0; 16], 0)?;
        Ok((Watch(file.try_clone()?), file))
    }

    fn word(&self, index: u64) -> Option<u64> {
        let mut bytes = [0; 8];
        self.0.read_exact_at(&mut bytes, 8 * index).ok()?;
        Some(u64::from_ne_bytes(bytes))
    }

    /// Whether each context after the worker's first comes from loading its library again.
    pub(crate) fn is_reloading(&self) -> bool {
        self.word(1) == Some(1)
    }

    /// `None` between tapes.
    pub(crate) fn position(&self) -> Option<Position> {
        let word = self.word(0)?;
        let index = |half: u64| (half as u32 as usize).checked_sub(1);
        Some(Position { op: index(word >> 32)?, probe_call: index(word) })
    }
}

/// The worker's side.
#[derive(Clone, Copy)]
pub(crate) struct Beacon(&'static [AtomicU64; 2]);

impl Beacon {
    pub(crate) fn map(file: &File) -> io::Result<Beacon> {
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: a new mapping, at an address of the system's choice, disturbs no memory.
        let address = unsafe { mmap(std::ptr::null_mut(), 16, access, MapFlags::SHARED, file, 0) }?;
        // SAFETY: the mapping is aligned to a page, is never unmapped, and is written only here.
        Ok(Beacon(unsafe { &*address.cast() }))
    }

    pub(crate) fn show_reloading(self) {
        self.0[1].store(1, Ordering::Relaxed);
    }

    pub(crate) fn show(self, position: Option<Position>) {
        let half = |index: Option<usize>| index.map_or(0, |index| index as u64 + 1);
        let word = position.map_or(0, |at| half(Some(at.op)) << 32 | half(at.probe_call));
        self.0[0].store(word, Ordering::Relaxed);
    }
}
