//! Turns SIGINT and SIGTERM into a request to stop, so that the results so far can be written.

use std::ffi::c_int;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::UNIX_EPOCH;

/// `timeout` signals its child and then its whole group. That is one request, not two.
const ECHO_MILLISECONDS: u64 = 100;

/// When the first signal came, in milliseconds of the system's clock, or 0.
static REQUESTED_AT: AtomicU64 = AtomicU64::new(0);

/// From now on the first signal only sets [`requested`]. A second one kills at once.
pub(crate) fn install() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        // SAFETY: the handler uses only an atomic and async-signal-safe functions.
        unsafe { libc::signal(signal, on_signal as extern "C" fn(c_int) as libc::sighandler_t) };
    }
}

pub(crate) fn requested() -> bool {
    REQUESTED_AT.load(Ordering::Relaxed) != 0
}

extern "C" fn on_signal(signal: c_int) {
    let now = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64).max(1);
    let first = REQUESTED_AT.compare_exchange(0, now, Ordering::Relaxed, Ordering::Relaxed);
    if first.is_err_and(|first| now.abs_diff(first) > ECHO_MILLISECONDS) {
        // SAFETY: both are async-signal-safe, and take no pointers.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
