//! The last of what a target printed.

use orthodox_reports::printable;

const KEPT_BYTES: usize = 600;
const SHOWN_LINES: usize = 4;

#[derive(Default)]
pub(crate) struct Log(Vec<u8>);

impl Log {
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(&bytes[bytes.len().saturating_sub(KEPT_BYTES)..]);
        self.0.drain(..self.0.len().saturating_sub(KEPT_BYTES));
    }

    /// `event` and the last lines printed, as one line that is safe to show.
    pub(crate) fn explain(&self, event: &str) -> String {
        let text = String::from_utf8_lossy(&self.0);
        let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let tail = lines[lines.len().saturating_sub(SHOWN_LINES)..].join(" | ");
        let lead = if tail.is_empty() { "" } else { "; last output: " };
        printable(&format!("{event}{lead}{tail}")).into_owned()
    }
}
