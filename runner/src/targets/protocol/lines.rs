//! Splits a target's output into replies and log text, in bounded memory.

use memchr::{memchr, memmem, memrchr};

use super::packing::Unpacker;
use super::raw;
use super::wire::MARK;

/// The longest reply. An extension string, the longest in practice, has some 10 kB.
const LONGEST_REPLY: usize = 1 << 18;

/// Output that has arrived and is not yet read.
#[derive(Default)]
pub(crate) struct Lines {
    buffer: Vec<u8>,
    start: usize,
    packed: PackedReplies,
    /// Whether replies may come in [blocks](raw).
    takes_blocks: bool,
}

/// The replies in packed lines, which may part anywhere.
#[derive(Default)]
pub(crate) struct PackedReplies {
    unpacker: Unpacker,
    /// The start of a reply that has no end yet.
    unended: Vec<u8>,
}

impl PackedReplies {
    /// The lines that `reply` completes, as they would have come unpacked. `None` unless it is packed.
    pub(crate) fn unpack(&mut self, reply: &[u8]) -> Option<Vec<u8>> {
        self.unended.extend_from_slice(self.unpacker.unpack(reply)?);
        let end = memrchr(b'\n', &self.unended).map_or(0, |at| at + 1);
        let whole = self.unended[..end].split_inclusive(|&byte| byte == b'\n');
        let lines = whole.flat_map(|line| [MARK.as_bytes(), line]).flatten().copied().collect();
        self.unended.drain(..end);
        self.unended.truncate(LONGEST_REPLY);
        Some(lines)
    }
}

impl Lines {
    pub(crate) fn of_worker() -> Lines {
        Lines { takes_blocks: true, ..Lines::default() }
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) {
        self.buffer.drain(..self.start);
        self.start = 0;
        self.buffer.extend_from_slice(bytes);
    }

    /// The next whole reply, without its mark and line end, or a block with the line that opens it.
    /// Text before it goes to `log`.
    pub(crate) fn next_reply(&mut self, mut log: impl FnMut(&[u8])) -> Option<&[u8]> {
        while let Some(length) = memchr(b'\n', &self.buffer[self.start..]) {
            let line = &self.buffer[self.start..=self.start + length];
            let (stray, reply) = Lines::split(line);
            let first = self.start + stray.len() + MARK.len();
            let block = reply.filter(|_| self.takes_blocks).and_then(raw::length_of_replies);
            if let Some(length) = block.filter(|&length| length <= LONGEST_REPLY) {
                let end = self.start + line.len() + length;
                let whole = self.buffer.get(first..end)?;
                self.start = end;
                return Some(whole);
            }
            self.start += line.len();
            if !stray.is_empty() {
                log(stray);
            }
            let Some(reply) = reply else { continue };
            let place = first..first + reply.len();
            match self.packed.unpack(reply) {
                Some(lines) => drop(self.buffer.splice(..std::mem::take(&mut self.start), lines)),
                None => return Some(&self.buffer[place]),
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
