//! The C library's allocator.

/// Suits it to a process that makes and frees the same things over and over, such as contexts and tapes.
pub(crate) fn tune() {
    #[cfg(target_env = "gnu")]
    for (parameter, value) in [
        // Small blocks are joined as they are freed, and not all at once when a large one is wanted.
        (libc::M_MXFAST, 0),
        // Memory that went back to the system would cost a fault for each page when it is used again.
        (libc::M_MMAP_THRESHOLD, 4 << 20),
        (libc::M_TRIM_THRESHOLD, 16 << 20),
    ] {
        // SAFETY: it only sets a parameter.
        unsafe { libc::mallopt(parameter, value) };
    }
}
