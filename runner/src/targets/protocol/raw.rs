//! Tapes and replies as bytes, between the runner and a worker. Both are the same program, so this
//! is no part of the agents' protocol, and may change.
//!
//! A block is a line with a keyword and a length, and then so many bytes.

use std::io::{self, BufRead};
use std::sync::Arc;

use bytemuck::{Pod, bytes_of, cast_slice, pod_read_unaligned};
use orthodox_cases::{Call, Entry, ObjectName};

use super::request::TapeId;
use super::wire::{VERSION, Words, put_number};
use crate::replay::{Observation, Op, Reply, Tape};

/// The keyword of a block of replies.
pub(super) const REPLIES: &str = "raw";

const CALL: u8 = 0;
const DRAIN: u8 = 1;
const PROBE: u8 = 2;
/// Among ops, a call with object names. Among replies, a call that wrote to its input.
const OTHER_CALL: u8 = 3;

pub(super) fn put_block(out: &mut Vec<u8>, keyword: &str, bytes: &[u8]) {
    out.extend_from_slice(keyword.as_bytes());
    put_number(out, bytes.len() as u64);
    out.push(b'\n');
    out.extend_from_slice(bytes);
}

/// The length of the block of replies that this line opens, if it opens one.
pub(super) fn length_of_replies(line: &[u8]) -> Option<usize> {
    let mut words = Words(line);
    words.next().filter(|word| *word == REPLIES.as_bytes()).and_then(|_| words.last_number())
}

fn put_count(out: &mut Vec<u8>, count: usize) {
    out.extend_from_slice(bytes_of(&(count as u32)));
}

fn put_row<T: Pod>(out: &mut Vec<u8>, row: &[T]) {
    put_count(out, row.len());
    out.extend_from_slice(cast_slice(row));
}

pub(super) fn put_op(out: &mut Vec<u8>, op: &Op) {
    match op {
        Op::Call(call) => put_call(out, call),
        Op::Drain => out.push(DRAIN),
        Op::Probe => out.push(PROBE),
    }
}

pub(super) fn put_call(out: &mut Vec<u8>, call: &Call) {
    let [low, high] = (call.entry() as u16).to_ne_bytes();
    let kind = if call.has_names() { OTHER_CALL } else { CALL };
    out.extend_from_slice(&[kind, low, high, call.context() as u8]);
    put_row(out, call.values());
    if call.has_names() {
        let places = (0..call.values().len()).filter(|&at| call.name_at(at).is_some());
        put_row(out, &Vec::from_iter(places));
        put_row(out, call.result_name().map(ObjectName::number).as_slice());
    }
}

pub(super) fn put_reply(out: &mut Vec<u8>, reply: &Reply) {
    match reply {
        Reply::Call(observation) => {
            out.push(CALL);
            put_observation(out, observation);
        }
        Reply::Drain(codes) => {
            out.push(DRAIN);
            put_row(out, codes);
        }
        Reply::Probe(changes) => {
            out.push(PROBE);
            put_count(out, changes.len());
            for (index, observation) in changes {
                put_count(out, *index);
                put_observation(out, observation);
            }
        }
        Reply::WroteInput(op) => {
            out.push(OTHER_CALL);
            put_count(out, *op);
        }
    }
}

fn put_observation(out: &mut Vec<u8>, observation: &Observation) {
    out.extend_from_slice(bytes_of(&[observation.result, observation.underrun.into()]));
    put_row(out, &observation.cells);
}

/// The part of a block that is not yet read.
pub(super) struct Block<'a>(pub(super) &'a [u8]);

impl Block<'_> {
    fn one<T: Pod>(&mut self) -> Option<T> {
        self.0.split_off(..size_of::<T>()).map(pod_read_unaligned)
    }

    fn count(&mut self) -> Option<usize> {
        self.one::<u32>()?.try_into().ok()
    }

    fn row<T: Pod>(&mut self) -> Option<impl ExactSizeIterator<Item = T>> {
        let length = self.count()?.checked_mul(size_of::<T>())?;
        Some(self.0.split_off(..length)?.chunks_exact(size_of::<T>()).map(pod_read_unaligned))
    }

    /// `values` is room to work in.
    fn op(&mut self, values: &mut Vec<f64>) -> Option<Op> {
        let has_names = match self.one()? {
            DRAIN => return Some(Op::Drain),
            PROBE => return Some(Op::Probe),
            kind => kind == OTHER_CALL,
        };
        let (entry, context) = (self.one::<u16>()?, self.one::<u8>()?);
        values.clear();
        values.extend(self.row::<f64>()?);
        let entry = *Entry::ALL.get(usize::from(entry))?;
        let mut call = Call::checked(entry, values)?.on_context(context.into())?;
        if has_names {
            let named = |call: Call, at| call.with_name_at(at, ObjectName::new(values[at] as u8));
            call = self.row()?.try_fold(call, named)?;
            call = self.row()?.map(ObjectName::new).try_fold(call, Call::with_result_name)?;
        }
        Some(Op::Call(call))
    }

    fn ops(mut self) -> Option<Vec<Op>> {
        let (mut ops, mut values) = (Vec::with_capacity(self.0.len() / 16), Vec::new());
        while !self.0.is_empty() {
            ops.push(self.op(&mut values)?);
        }
        Some(ops)
    }

    pub(super) fn reply(&mut self) -> Option<Reply> {
        Some(match self.one()? {
            CALL => Reply::Call(self.observation()?),
            DRAIN => Reply::Drain(self.row()?.collect()),
            PROBE => {
                let changes =
                    (0..self.count()?).map(|_| Some((self.count()?, self.observation()?)));
                Reply::Probe(changes.collect::<Option<_>>()?)
            }
            OTHER_CALL => Reply::WroteInput(self.count()?),
            _ => return None,
        })
    }

    fn observation(&mut self) -> Option<Observation> {
        let [result, underrun] = self.one::<[u32; 2]>()?;
        Some(Observation { result, underrun: underrun != 0, cells: self.row()?.collect() })
    }
}

/// One thing to do on a fresh context.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Describe,
    Replay(TapeId, Tape),
}

/// Reads what the runner sends to a worker.
pub(crate) struct Requests<R> {
    input: R,
    bytes: Vec<u8>,
    probe: Arc<[Call]>,
}

impl<R: BufRead> Requests<R> {
    pub(crate) fn new(input: R) -> Requests<R> {
        Requests { input, bytes: Vec::new(), probe: Arc::default() }
    }

    /// The next request, or `None` at the end of the input.
    pub(crate) fn next_request(&mut self) -> io::Result<Option<Request>> {
        loop {
            let mut line = Vec::new();
            self.input.read_until(b'\n', &mut line)?;
            let Some(_) = line.pop() else { return Ok(None) };
            let mut words = Words(&line);
            match (words.next().unwrap_or_default(), words.last_number()) {
                (b"orthodox", Some(VERSION)) => {}
                (b"describe", None) => return Ok(Some(Request::Describe)),
                (b"probe", Some(length)) => {
                    let call = |op| if let Op::Call(call) = op { Some(call) } else { None };
                    self.probe = self.ops(length)?.into_iter().filter_map(call).collect();
                }
                (b"tape", Some(length)) => {
                    let tape = Tape { ops: self.ops(length)?, probe: Arc::clone(&self.probe) };
                    return Ok(Some(Request::Replay(TapeId(length), tape)));
                }
                _ => return Err(unreadable()),
            }
        }
    }

    fn ops(&mut self, length: u64) -> io::Result<Vec<Op>> {
        self.bytes.resize(length as usize, 0);
        self.input.read_exact(&mut self.bytes)?;
        Block(&self.bytes).ops().ok_or_else(unreadable)
    }
}

fn unreadable() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "unreadable request")
}
