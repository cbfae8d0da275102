//! What the runner sends: written here for every target, and read here by the worker.

use std::fmt;
use std::io::{self, BufRead};
use std::sync::Arc;

use orthodox_cases::{Call, Entry, ObjectName};

use super::packing::Packer;
use super::wire::{Checksum, VERSION, Words, hex, put_number};
use crate::replay::{Op, Tape};

/// The checksum of a tape's probe and ops, which ties replies to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TapeId(pub(super) u64);

impl TapeId {
    pub(crate) fn of(tape: &Tape) -> TapeId {
        RequestWriter::default().tape(&mut Vec::new(), tape)
    }
}

impl fmt::Display for TapeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:x}", self.0)
    }
}

/// Writes the requests for one agent, which remembers the probe.
#[derive(Default)]
pub(crate) struct RequestWriter {
    probe: Arc<[Call]>,
    probe_sum: Checksum,
    ops: Vec<u8>,
    packer: Packer,
}

impl RequestWriter {
    /// Writes the opening line.
    pub(crate) fn start(out: &mut Vec<u8>) -> RequestWriter {
        out.extend(b"orthodox");
        put_number(out, VERSION);
        out.push(b'\n');
        RequestWriter::default()
    }

    pub(crate) fn describe(&self, out: &mut Vec<u8>) {
        out.extend(b"describe\n");
    }

    /// Has the agent skip the next tape unless this holds.
    pub(crate) fn condition(&self, out: &mut Vec<u8>, postfix: &str) {
        out.extend(format!("if {postfix}\n").bytes());
    }

    /// As [`RequestWriter::tape`], for an agent that [can unpack it](crate::targets::Ability::Packing).
    pub(crate) fn packed_tape(&mut self, out: &mut Vec<u8>, tape: &Tape) -> TapeId {
        let mut text = Vec::new();
        let id = self.tape(&mut text, tape);
        self.packer.pack(&text, out);
        id
    }

    pub(crate) fn tape(&mut self, out: &mut Vec<u8>, tape: &Tape) -> TapeId {
        if !Arc::ptr_eq(&self.probe, &tape.probe) && self.probe != tape.probe {
            out.extend(b"probe\n");
            let start = out.len();
            tape.probe.iter().for_each(|call| put_call(out, call));
            self.probe_sum = Checksum::default();
            self.probe_sum.add(&out[start..]);
            out.extend(b"end\n");
            self.probe = Arc::clone(&tape.probe);
        }
        self.ops.clear();
        for op in &tape.ops {
            match op {
                Op::Call(call) => put_call(&mut self.ops, call),
                Op::Drain => self.ops.extend(b"d\n"),
                Op::Probe => self.ops.extend(b"p\n"),
            }
        }
        let mut sum = self.probe_sum;
        sum.add(b"\n");
        sum.add(&self.ops);
        out.extend(b"tape");
        put_number(out, sum.0);
        out.push(b'\n');
        out.extend_from_slice(&self.ops);
        out.extend(b"end\n");
        TapeId(sum.0)
    }
}

fn put_call(out: &mut Vec<u8>, call: &Call) {
    if call.context() > 0 {
        out.extend(format!("on {:x} ", call.context()).bytes());
    }
    if let Some(name) = call.result_name() {
        out.extend(format!("set {:x} ", name.number()).bytes());
    }
    out.extend_from_slice(call.entry().name().as_bytes());
    let mut index = 0;
    for (param, values) in call.args() {
        for &value in values {
            match call.name_at(index) {
                Some(name) => out.extend(format!(" n{:x}", name.number()).bytes()),
                None => put_number(out, call.scalar_of(param).to_bits(value)),
            }
            index += 1;
        }
    }
    out.push(b'\n');
}

/// One thing to do on a fresh context.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Describe,
    Replay(TapeId, Tape),
}

/// Reads what a [`RequestWriter`] wrote.
pub(crate) struct RequestReader<R> {
    input: R,
    line: Vec<u8>,
    values: Vec<f64>,
    probe: Arc<[Call]>,
}

impl<R: BufRead> RequestReader<R> {
    pub(crate) fn new(input: R) -> RequestReader<R> {
        RequestReader { input, line: Vec::new(), values: Vec::new(), probe: Arc::default() }
    }

    /// The next request, or `None` at the end of the input.
    pub(crate) fn next_request(&mut self) -> io::Result<Option<Request>> {
        while self.read_line()? {
            let mut words = Words(&self.line);
            match (words.next().unwrap_or_default(), words.last_number()) {
                (b"orthodox", Some(VERSION)) => {}
                (b"describe", None) => return Ok(Some(Request::Describe)),
                (b"probe", None) => self.probe = self.block(Self::call)?.into(),
                (b"tape", Some(id)) => {
                    let tape = Tape { ops: self.block(Self::op)?, probe: Arc::clone(&self.probe) };
                    return Ok(Some(Request::Replay(TapeId(id), tape)));
                }
                _ => return Err(self.unreadable()),
            }
        }
        Ok(None)
    }

    fn read_line(&mut self) -> io::Result<bool> {
        self.line.clear();
        self.input.read_until(b'\n', &mut self.line)?;
        Ok(self.line.pop().is_some())
    }

    /// The lines up to `end`.
    fn block<T>(&mut self, parse: impl Fn(&mut Self) -> Option<T>) -> io::Result<Vec<T>> {
        let mut items = Vec::new();
        while self.read_line()? {
            if self.line == b"end" {
                return Ok(items);
            }
            items.push(parse(self).ok_or_else(|| self.unreadable())?);
        }
        Err(io::ErrorKind::UnexpectedEof.into())
    }

    fn op(&mut self) -> Option<Op> {
        match &self.line[..] {
            b"d" => Some(Op::Drain),
            b"p" => Some(Op::Probe),
            _ => self.call().map(Op::Call),
        }
    }

    fn call(&mut self) -> Option<Call> {
        let mut words = Words(&self.line);
        let (mut context, mut result) = (0, None);
        let entry = loop {
            match words.next()? {
                b"on" => context = words.number()?,
                b"set" => result = Some(ObjectName::new(words.number()?)),
                name => break Entry::named(str::from_utf8(name).ok()?)?,
            }
        };
        self.values.clear();
        let count = if entry.takes_any_length() { Words(words.0).count() } else { 0 };
        let (mut types, mut names) = (entry.value_types_for(count), Vec::new());
        for (index, word) in words.enumerate() {
            let number = word.strip_prefix(b"n");
            let bits = hex(number.unwrap_or(word))?;
            if number.is_some() {
                names.push((index, ObjectName::new(bits.try_into().ok()?)));
            }
            self.values.push(entry.type_in_call(types.next()?, &self.values).value_of(bits));
        }
        let call = Call::checked(entry, &self.values)?.on_context(context)?;
        let call = result.into_iter().try_fold(call, Call::with_result_name)?;
        names.into_iter().try_fold(call, |call, (index, name)| call.with_name_at(index, name))
    }

    fn unreadable(&self) -> io::Error {
        let problem = format!("unreadable request: {}", self.line.escape_ascii());
        io::Error::new(io::ErrorKind::InvalidData, problem)
    }
}
