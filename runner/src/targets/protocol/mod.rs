//! The line protocol between the runner and a worker or an agent. `docs/agent.md` defines it.

mod lines;
mod log;
mod packing;
mod reader;
mod request;
#[cfg(test)]
mod tests;
mod wire;
mod writer;

pub(super) use lines::{Lines, PackedReplies};
pub(super) use log::Log;
pub(super) use reader::{DescriptionReader, Opening, ReplyError, TapeReader, read_greeting};
pub(super) use request::{Request, RequestReader, RequestWriter, TapeId};
pub(super) use wire::{CAN, CHECKSUM_FACTOR, CHECKSUM_START, KNOWS, MARK, VERSION};
pub(super) use writer::ReplyWriter;
