//! The C library's allocator, which a driver shares with its worker.

/// Has small blocks joined as they are freed. Each context frees thousands, and glibc would
/// otherwise put that off until the next context asks for a large one, which is slower.
pub(crate) fn join_freed_blocks() {
    // SAFETY: it only sets a parameter.
    #[cfg(target_env = "gnu")]
    unsafe { libc::mallopt(libc::M_MXFAST, 0) };
}
