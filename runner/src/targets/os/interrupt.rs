//! Turns SIGINT and SIGTERM into a request to stop, so that the results so far can be written.

use std::ffi::c_int;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::UNIX_EPOCH;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level::{emulate_default_handler, register};

/// `timeout` signals its child and then its whole group. That is one request, not two.
const REPEAT_MILLISECONDS: u64 = 100;

/// When the first signal came, in milliseconds of the system's clock, or 0.
static REQUESTED_AT: AtomicU64 = AtomicU64::new(0);

/// From now on the first signal only sets [`requested`]. A second one kills at once.
pub(crate) fn install() {
    for signal in [SIGINT, SIGTERM] {
        // SAFETY: the handler uses only an atomic and async-signal-safe functions.
        unsafe { register(signal, move || on_signal(signal)) }.expect("these can be caught");
    }
}

pub(crate) fn requested() -> bool {
    REQUESTED_AT.load(Ordering::Relaxed) != 0
}

fn on_signal(signal: c_int) {
    let now = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64).max(1);
    let first = REQUESTED_AT.compare_exchange(0, now, Ordering::Relaxed, Ordering::Relaxed);
    if first.is_err_and(|first| now.abs_diff(first) > REPEAT_MILLISECONDS) {
        // It fails only for a signal that it does not know.
        let _ = emulate_default_handler(signal);
    }
}
