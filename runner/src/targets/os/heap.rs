//! The C library's allocator.

/// Suits it to a process that makes and frees the same things over and over, such as tapes.
pub(crate) fn tune() {
    keep_freed_memory(8 << 20, 48 << 20);
}

/// A driver's largest blocks stay mostly unused, such as Mesa's 2.6 MB for each level of attributes.
/// Fresh pages spare it their clearing.
pub(crate) fn tune_for_a_driver() {
    keep_freed_memory(2 << 20, 16 << 20);
}

/// Memory that went back to the system would cost a fault for each page when it is used again.
#[cfg_attr(not(target_env = "gnu"), expect(unused_variables))]
fn keep_freed_memory(largest_block: i32, most_bytes: i32) {
    #[cfg(target_env = "gnu")]
    for (parameter, value) in [
        // Small blocks are joined as they are freed, and not all at once when a large one is wanted.
        (libc::M_MXFAST, 0),
        (libc::M_MMAP_THRESHOLD, largest_block),
        (libc::M_TRIM_THRESHOLD, most_bytes),
    ] {
        // SAFETY: it only sets a parameter.
        unsafe { libc::mallopt(parameter, value) };
    }
}
