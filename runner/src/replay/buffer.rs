//! Memory that GL may keep a pointer to.

use std::ptr::NonNull;

/// The best alignment that an implementation could ask for.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Block([u8; 32]);

/// Bytes that are owned through a raw pointer.
///
/// A `Box` claims sole access whenever it is moved or borrowed, which would void the pointer that
/// GL kept from `glFeedbackBuffer` or `glVertexPointer`. Here every slice comes from the same raw
/// pointer as GL's, which stays good until the drop. No slice may live across a call into GL.
pub(crate) struct RawBuffer(NonNull<[Block]>);

// SAFETY: the buffer owns its bytes, and lends them by the same rules as a `Box`.
unsafe impl Send for RawBuffer {}
// SAFETY: as above.
unsafe impl Sync for RawBuffer {}

impl RawBuffer {
    /// At least `length` copies of `byte`.
    pub(crate) fn filled(byte: u8, length: usize) -> RawBuffer {
        let blocks = vec![Block([byte; _]); length.div_ceil(size_of::<Block>())];
        RawBuffer(NonNull::from(Box::leak(blocks.into_boxed_slice())))
    }

    /// The address to give to GL.
    pub(crate) fn pointer(&self) -> *mut u8 {
        self.0.as_ptr().cast()
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        // SAFETY: blocks are initialized bytes without padding, and live as long as `self`.
        unsafe { std::slice::from_raw_parts(self.pointer(), self.length()) }
    }

    pub(crate) fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `bytes`, and the borrow of `self` rules out any other slice.
        unsafe { std::slice::from_raw_parts_mut(self.pointer(), self.length()) }
    }

    fn length(&self) -> usize {
        self.0.len() * size_of::<Block>()
    }
}

impl Drop for RawBuffer {
    fn drop(&mut self) {
        // SAFETY: this is the box that `filled` leaked.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}
