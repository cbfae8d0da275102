//! Tapes and replies as bytes, between the runner and a worker. Both are the same program, so this
//! is no part of the agents' protocol, and may change.
//!
//! A block is a line with a keyword and a length, and then so many bytes.

use std::io::{self, BufRead};

use bytemuck::{Pod, bytes_of, cast_slice, pod_read_unaligned};
use orthodox_cases::{Call, Entry};
use smallvec::SmallVec;

use super::request::TapeId;
use super::wire::{VERSION, Words, put_number};
use crate::replay::{Observation, Op, Ops, Places, Reply};
use crate::targets::connection::Kept;

/// The keyword of a block of replies.
pub(super) const REPLIES: &str = "raw";

const CALL: u8 = 0;
const DRAIN: u8 = 1;
const PROBE: u8 = 2;
const WROTE_INPUT: u8 = 3;
const GLANCE: u8 = 4;

/// For calls of 0 to 17 values, for longer ones, and for glances.
const ROOMS: usize = 20;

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
        Op::Glance(places) => {
            out.push(GLANCE);
            out.extend_from_slice(&places.0);
        }
    }
}

pub(super) fn put_call(out: &mut Vec<u8>, call: &Call) {
    out.extend_from_slice(&[CALL, call.values().len().min(ROOMS - 2) as u8]);
    call.write_bytes(out);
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
            put_changes(out, changes);
        }
        Reply::Glance(codes, changes) => {
            out.push(GLANCE);
            put_row(out, codes);
            put_changes(out, changes);
        }
        Reply::WroteInput(op) => {
            out.push(WROTE_INPUT);
            put_count(out, *op);
        }
    }
}

fn put_changes(out: &mut Vec<u8>, changes: &[(usize, Observation)]) {
    put_count(out, changes.len());
    for (index, observation) in changes {
        put_count(out, *index);
        put_observation(out, observation);
    }
}

fn put_observation(out: &mut Vec<u8>, observation: &Observation) {
    out.extend_from_slice(bytes_of(&[observation.result, observation.underrun.into()]));
    put_row(out, &observation.cells);
}

/// The part of a block that is not yet read.
pub(super) struct Block<'a>(pub(super) &'a [u8]);

impl<'a> Block<'a> {
    fn one<T: Pod>(&mut self) -> Option<T> {
        self.0.split_off(..size_of::<T>()).map(pod_read_unaligned)
    }

    fn count(&mut self) -> Option<usize> {
        self.one::<u32>()?.try_into().ok()
    }

    fn row<T: Pod>(&mut self) -> Option<impl ExactSizeIterator<Item = T> + use<'a, T>> {
        let length = self.count()?.checked_mul(size_of::<T>())?;
        Some(self.0.split_off(..length)?.chunks_exact(size_of::<T>()).map(pod_read_unaligned))
    }

    #[inline]
    pub(super) fn reply(&mut self) -> Option<Reply> {
        Some(match self.one()? {
            CALL => Reply::Call(self.observation()?),
            DRAIN => Reply::Drain(self.row()?.collect()),
            PROBE => Reply::Probe(self.changes()?.into_vec()),
            GLANCE => Reply::Glance(self.row()?.collect(), self.changes()?),
            WROTE_INPUT => Reply::WroteInput(self.count()?),
            _ => return None,
        })
    }

    #[inline]
    fn changes(&mut self) -> Option<SmallVec<[(usize, Observation); 1]>> {
        let count = self.count().filter(|&count| count <= self.0.len())?;
        let mut changes = SmallVec::with_capacity(count);
        for _ in 0..count {
            changes.push((self.count()?, self.observation()?));
        }
        Some(changes)
    }

    #[inline]
    fn observation(&mut self) -> Option<Observation> {
        let [result, underrun] = self.one::<[u32; 2]>()?;
        Some(Observation { result, underrun: underrun != 0, cells: self.row()?.collect() })
    }
}

/// One thing to do, as a rule on a fresh context.
pub(crate) enum Request<'a> {
    Describe,
    /// With the tape's probe and ops.
    Replay(TapeId, &'a [Call], RawOps<'a>, Option<Kept>),
}

impl Request<'_> {
    pub(crate) fn kept(&self) -> Option<Kept> {
        if let Request::Replay(.., kept) = *self { kept } else { None }
    }
}

/// A tape's ops, each read when it is wanted. A long tape would not stay in the cache.
pub(crate) struct RawOps<'a> {
    block: Block<'a>,
    /// The last op that had each number of values, whose memory the next one takes over.
    last: Box<[Op; ROOMS]>,
}

impl<'a> RawOps<'a> {
    fn new(bytes: &'a [u8]) -> RawOps<'a> {
        RawOps { block: Block(bytes), last: Box::new([const { Op::Drain }; _]) }
    }

    #[inline]
    fn read(&mut self) -> Option<&Op> {
        match self.block.one()? {
            DRAIN => Some(&Op::Drain),
            PROBE => Some(&Op::Probe),
            GLANCE => {
                self.last[ROOMS - 1] = Op::Glance(Places(self.block.one()?));
                self.last.last()
            }
            CALL => {
                let op = self.last.get_mut(usize::from(self.block.one::<u8>()?))?;
                if !matches!(op, Op::Call(_)) {
                    *op = Op::Call(Call::bare(Entry::Flush));
                }
                let Op::Call(call) = op else { return None };
                call.read_bytes(&mut self.block.0).map(|()| &*op)
            }
            _ => None,
        }
    }
}

impl Ops for RawOps<'_> {
    #[inline]
    fn next_op(&mut self) -> Option<&Op> {
        (!self.block.0.is_empty())
            .then(|| self.read().expect("a tape's bytes stay as the runner wrote them"))
    }
}

/// Reads what the runner sends to a worker.
pub(crate) struct Requests<R> {
    input: R,
    bytes: Vec<u8>,
    probe: Vec<Call>,
}

impl<R: BufRead> Requests<R> {
    pub(crate) fn new(input: R) -> Requests<R> {
        Requests { input, bytes: Vec::new(), probe: Vec::new() }
    }

    /// The next request, or `None` at the end of the input.
    pub(crate) fn next_request(&mut self) -> io::Result<Option<Request<'_>>> {
        loop {
            let mut line = Vec::new();
            self.input.read_until(b'\n', &mut line)?;
            let Some(_) = line.pop() else { return Ok(None) };
            let mut words = Words(&line);
            match (words.next().unwrap_or_default(), words.last_number()) {
                (b"orthodox", Some(VERSION)) => {}
                (b"describe", None) => return Ok(Some(Request::Describe)),
                (b"probe", Some(length)) => {
                    self.read_block(length)?;
                    let mut ops = RawOps::new(&self.bytes);
                    self.probe.clear();
                    while let Some(Op::Call(call)) = ops.next_op() {
                        self.probe.push(call.clone());
                    }
                }
                (keyword @ (b"tape" | b"first" | b"next"), Some(length)) => {
                    let kept = match keyword {
                        b"first" => Some(Kept::Fresh),
                        b"next" => Some(Kept::Used),
                        _ => None,
                    };
                    self.read_block(length)?;
                    let ops = RawOps::new(&self.bytes);
                    return Ok(Some(Request::Replay(TapeId(length), &self.probe, ops, kept)));
                }
                _ => return Err(unreadable()),
            }
        }
    }

    fn read_block(&mut self, length: u64) -> io::Result<()> {
        self.bytes.resize(length as usize, 0);
        self.input.read_exact(&mut self.bytes)
    }
}

fn unreadable() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "unreadable request")
}
