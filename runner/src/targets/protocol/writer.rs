//! Writes the worker's replies.

use std::io::{self, Write};

use orthodox_cases::enums;

use super::raw;
use super::request::TapeId;
use super::wire::{CAN, Checksum, KNOWS, MARK, VERSION, put_number, put_text};
use crate::replay::Reply;
use crate::targets::description::{Description, later_entries};

/// How much of a long tape's replies is gathered before it is sent.
const BATCH_BYTES: usize = 1 << 17;

pub(crate) struct ReplyWriter<W> {
    sink: W,
    pending: Vec<u8>,
    batch: Vec<u8>,
    sum: Checksum,
}

impl<W: Write> ReplyWriter<W> {
    pub(crate) fn new(sink: W) -> ReplyWriter<W> {
        ReplyWriter { sink, pending: Vec::new(), batch: Vec::new(), sum: Checksum::default() }
    }

    /// The first reply. `place` says which of the machine's drivers answers.
    pub(crate) fn greet(&mut self, place: &str) -> io::Result<()> {
        self.line("agent", |out| {
            put_number(out, VERSION);
            put_text(out, place);
        });
        self.flush()
    }

    pub(crate) fn fail(&mut self, why: &str) -> io::Result<()> {
        self.line("fail", |out| put_text(out, why));
        self.flush()
    }

    /// Answers `describe`, but for the closing [`ReplyWriter::end`].
    pub(crate) fn description(&mut self, description: &Description) {
        self.sum = Checksum::default();
        self.line("describe", |_| {});
        let strings = [
            (enums::VENDOR, &description.vendor),
            (enums::RENDERER, &description.renderer),
            (enums::VERSION, &description.version),
            (enums::EXTENSIONS, &description.extensions),
        ];
        for (name, text) in strings {
            let Some(text) = text else { continue };
            self.line("string", |out| {
                put_number(out, name.into());
                put_text(out, text);
            });
        }
        let entries = description.entries.iter().map(|entry| entry.to_string());
        let known = later_entries().filter(|&entry| description.knows(entry));
        let abilities = description.abilities.iter().map(|it| format!("{CAN}{}", it.word()));
        for name in entries.chain(known.map(|entry| format!("{KNOWS}{entry}"))).chain(abilities) {
            self.line("has", |out| put_text(out, &name));
        }
    }

    pub(crate) fn begin(&mut self, id: TapeId) {
        self.sum = Checksum::default();
        self.line("tape", |out| put_number(out, id.0));
    }

    pub(crate) fn reply(&mut self, reply: &Reply) -> io::Result<()> {
        raw::put_reply(&mut self.batch, reply);
        if self.batch.len() < BATCH_BYTES {
            return Ok(());
        }
        self.close_batch();
        self.flush()
    }

    fn close_batch(&mut self) {
        if !self.batch.is_empty() {
            self.pending.extend_from_slice(MARK.as_bytes());
            raw::put_block(&mut self.pending, raw::REPLIES, &self.batch);
            self.batch.clear();
        }
    }

    pub(crate) fn end(&mut self) -> io::Result<()> {
        self.close_batch();
        let sum = self.sum.0;
        self.line("end", |out| put_number(out, sum));
        self.flush()
    }

    pub(super) fn line(&mut self, keyword: &str, rest: impl FnOnce(&mut Vec<u8>)) {
        self.pending.extend_from_slice(MARK.as_bytes());
        let start = self.pending.len();
        self.pending.extend_from_slice(keyword.as_bytes());
        rest(&mut self.pending);
        // An empty text leaves a space, which a reader drops before it sums the line.
        self.pending.pop_if(|byte| *byte == b' ');
        self.pending.push(b'\n');
        self.sum.add(&self.pending[start..]);
    }

    fn flush(&mut self) -> io::Result<()> {
        let written = self.sink.write_all(&self.pending);
        self.pending.clear();
        written
    }
}
