//! Gives a library that cannot make contexts a fresh start, without the cost of a new process.
//!
//! Its state is fresh if it has left this process and nothing of it has stayed behind. What cannot
//! be checked, such as memory that it reads without setting, is why failures are confirmed.

use crate::targets::os::footprint::{Footprint, Loaded};

/// What a library never frees is lost with each load. Beyond this much, a new process takes over.
const MOST_LEAKED_KILOBYTES: u64 = 80_000;
/// A thread of its own has no code left to run. But a driver starts some for each display that it opens.
const MOST_LEAKED_THREADS: u64 = 32;
/// How the names of a driver's own libraries start. Their state lives in their contexts.
const DRIVER_LIBRARIES: [&str; 3] = ["libGL", "libEGL", "libOpenGL"];

/// Whether the process is as it was `before` the library was first loaded.
pub(super) fn has_left_nothing(before: &Footprint, has_driver: bool) -> bool {
    // Paths compare part by part, which is slow.
    let was_there = |it: &Loaded| {
        before.libraries.iter().any(|old| old.path.as_os_str() == it.path.as_os_str())
    };
    // A layer opens the driver's GL, and seldom closes it.
    let is_drivers = |it: &Loaded| {
        let name = it.path.file_name().unwrap_or_default().to_string_lossy();
        has_driver
            && DRIVER_LIBRARIES.iter().any(|start| name.starts_with(start))
            && before.libraries.iter().any(|old| old.path.parent() == it.path.parent())
    };
    Footprint::now().is_some_and(|now| {
        now.libraries.iter().all(|it| was_there(it) || is_drivers(it))
            && now.threads <= before.threads + MOST_LEAKED_THREADS
            && now.environment == before.environment
            && now.resident_kilobytes <= before.resident_kilobytes + MOST_LEAKED_KILOBYTES
    })
}
