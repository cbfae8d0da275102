//! An agent's side of the protocol, for the tests: it reads tapes and writes replies as text.

use std::io::{self, BufRead, Write};
use std::sync::Arc;

use orthodox_cases::{Call, Entry, ObjectName};

use super::wire::{VERSION, Words, hex, put_hex, put_number};
use super::{ReplyWriter, TapeId};
use crate::replay::{Observation, Op, Reply, Tape};

/// One thing to do on a fresh context.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum AgentRequest {
    Describe,
    Replay(TapeId, Tape),
}

/// Reads what a `RequestWriter` wrote.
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
    pub(crate) fn next_request(&mut self) -> io::Result<Option<AgentRequest>> {
        while self.read_line()? {
            let mut words = Words(&self.line);
            match (words.next().unwrap_or_default(), words.last_number()) {
                (b"orthodox", Some(VERSION)) => {}
                (b"describe", None) => return Ok(Some(AgentRequest::Describe)),
                (b"probe", None) => self.probe = self.block(Self::call)?.into(),
                (b"tape", Some(id)) => {
                    let tape = Tape { ops: self.block(Self::op)?, probe: Arc::clone(&self.probe) };
                    return Ok(Some(AgentRequest::Replay(TapeId(id), tape)));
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

impl<W: Write> ReplyWriter<W> {
    pub(super) fn spell_out(&mut self, reply: &Reply) {
        match reply {
            Reply::Call(observation) => self.line("r", |out| put_observation(out, observation)),
            Reply::Drain(codes) => {
                self.line("d", |out| codes.iter().for_each(|&code| put_number(out, code.into())));
            }
            Reply::Probe(changes) => {
                for (index, observation) in changes {
                    self.line("c", |out| {
                        put_number(out, *index as u64);
                        put_observation(out, observation);
                    });
                }
                self.line("p", |_| {});
            }
            Reply::Glance(..) => unreachable!("agents are sent no glances"),
            Reply::WroteInput(op) => self.line("w", |out| put_number(out, *op as u64)),
        }
    }
}

fn put_observation(out: &mut Vec<u8>, observation: &Observation) {
    put_number(out, observation.result.into());
    put_number(out, observation.underrun.into());
    for run in observation.cells.chunk_by(|a, b| a == b) {
        put_number(out, run[0]);
        if run.len() > 1 {
            out.push(b'*');
            put_hex(out, run.len() as u64);
        }
    }
}
