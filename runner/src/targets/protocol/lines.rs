//! Splits a target's output into replies and log text, in bounded memory.

use memchr::{memchr, memmem};

use super::wire::MARK;

/// The longest reply. An extension string, the longest in practice, has some 10 kB.
const LONGEST_REPLY: usize = 1 << 18;

/// Output that has arrived and is not yet read.
#[derive(Default)]
pub(crate) struct Lines {
    buffer: Vec<u8>,
    start: usize,
}

impl Lines {
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        self.buffer.drain(..self.start);
        self.start = 0;
        self.buffer.extend_from_slice(bytes);
    }

    /// The next whole reply, without its mark and line end. Text before it goes to `log`.
    pub(crate) fn next_reply(&mut self, mut log: impl FnMut(&[u8])) -> Option<&[u8]> {
        while let Some(length) = memchr(b'\n', &self.buffer[self.start..]) {
            let line = &self.buffer[self.start..=self.start + length];
            self.start += line.len();
            let (stray, reply) = Lines::split(line);
            if !stray.is_empty() {
                log(stray);
            }
            if reply.is_some() {
                return reply;
            }
        }
        let excess = self.unread().len().saturating_sub(LONGEST_REPLY);
        log(&self.unread()[..excess]);
        self.start += excess;
        None
    }

    /// The start of a line that has no end yet.
    pub(crate) fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// The log text and the reply that one line holds.
    pub(crate) fn split(line: &[u8]) -> (&[u8], Option<&[u8]>) {
        let mark = MARK.as_bytes();
        let at = if line.starts_with(mark) { Some(0) } else { memmem::find(line, mark) };
        match at {
            Some(at) => (&line[..at], Some(line[at + mark.len()..].trim_ascii_end())),
            None => (line, None),
        }
    }
}
