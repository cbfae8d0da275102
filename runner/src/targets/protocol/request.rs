//! What the runner sends.

use std::fmt;
use std::sync::Arc;

use orthodox_cases::Call;

use super::packing::Packer;
use super::raw;
use super::wire::{Checksum, VERSION, put_number};
use crate::replay::{Op, Tape};
use crate::targets::connection::Kept;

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

    /// As [`RequestWriter::tape`], for a worker. Its id is only the length of its ops.
    pub(crate) fn raw_tape(
        &mut self,
        out: &mut Vec<u8>,
        tape: &Tape,
        kept: Option<Kept>,
    ) -> TapeId {
        if self.lacks_probe(tape) {
            self.ops.clear();
            tape.probe.iter().for_each(|call| raw::put_call(&mut self.ops, call));
            raw::put_block(out, "probe", &self.ops);
            self.probe = Arc::clone(&tape.probe);
        }
        self.ops.clear();
        tape.ops.iter().for_each(|op| raw::put_op(&mut self.ops, op));
        let keyword = match kept {
            None => "tape",
            Some(Kept::Fresh) => "first",
            Some(Kept::Used) => "next",
        };
        raw::put_block(out, keyword, &self.ops);
        TapeId(self.ops.len() as u64)
    }

    fn lacks_probe(&self, tape: &Tape) -> bool {
        !Arc::ptr_eq(&self.probe, &tape.probe) && self.probe != tape.probe
    }

    pub(crate) fn tape(&mut self, out: &mut Vec<u8>, tape: &Tape) -> TapeId {
        if self.lacks_probe(tape) {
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
                Op::Glance(_) => unreachable!("agents are sent no glances"),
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
