//! What a worker needs of the implementation that it loads.

use std::ffi::{CStr, c_void};

use anyhow::Result;

/// A C implementation and its way of making contexts.
pub(super) trait Driver {
    /// Which of the machine's drivers is in use, if any. Further lines are notes for the user.
    fn place(&self) -> &str;

    /// The GL function of this name, or null.
    fn find(&self, name: &CStr) -> *const c_void;

    /// The GLU function of this name, or null. `find` may give a stub for any name that starts with `gl`.
    fn find_glu(&self, _name: &CStr) -> *const c_void {
        std::ptr::null()
    }

    /// Whether it may export hooks beside GL's functions.
    fn has_glue(&self) -> bool {
        false
    }

    /// Makes a fresh context current.
    fn create_context(&mut self) -> Result<()>;

    /// As [`Context::make_current`](crate::replay::Context::make_current).
    fn make_current(&mut self, index: usize) -> bool;

    /// Leaves the calling thread with no current context, so that another thread may take it.
    fn release_context(&mut self) -> bool;

    /// Destroys it and any others, and says whether this process can make another.
    fn destroy_context(&mut self) -> bool;

    /// Whether [`Driver::reload`] is its way to another context.
    fn can_reload(&self) -> bool {
        false
    }

    /// Has it draw what it has batched. A layer may crash on that as it is unloaded.
    fn flush_before_unloading(&mut self) {}

    /// The implementation unloaded and loaded again, if its state is then known to be fresh.
    ///
    /// # Safety
    /// No function that it found may be used afterwards.
    unsafe fn reload(self: Box<Self>) -> Option<Box<dyn Driver>> {
        None
    }
}
