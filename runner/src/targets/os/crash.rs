//! Lets a worker die as a C program would.

use std::mem::MaybeUninit;
use std::ptr::null;

use super::footprint::loaded;

/// Takes away Rust's watch for stack overflows, which swallows the first `raise` of its signals.
/// A sanitizer's handler stays.
pub(crate) fn let_signals_kill() {
    let program = loaded().into_iter().next().map_or(0..0, |it| it.addresses);
    for signal in [libc::SIGSEGV, libc::SIGBUS] {
        let mut action = MaybeUninit::<libc::sigaction>::zeroed();
        // SAFETY: all zeros are a valid action, and the first call only reads the one in force.
        unsafe {
            libc::sigaction(signal, null(), action.as_mut_ptr());
            if program.contains(&action.assume_init().sa_sigaction) {
                libc::signal(signal, libc::SIG_DFL);
            }
        }
    }
}
