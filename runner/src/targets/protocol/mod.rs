//! The line protocol between the runner and a worker or an agent. `docs/agent.md` defines it.

#[cfg(test)]
mod agent_side;
mod lines;
mod log;
mod packing;
mod raw;
mod reader;
mod request;
#[cfg(test)]
mod tests;
mod wire;
mod writer;

#[cfg(test)]
pub(super) use agent_side::{AgentRequest, RequestReader};
pub(super) use lines::{Lines, PackedReplies};
pub(super) use log::Log;
pub(super) use raw::{Request, Requests};
pub(super) use reader::{DescriptionReader, Opening, ReplyError, TapeReader, read_greeting};
pub(super) use request::{RequestWriter, TapeId};
pub(super) use wire::{BUILT, CAN, CHECKSUM_FACTOR, CHECKSUM_START, KNOWS, MARK, VERSION};
pub(super) use writer::ReplyWriter;
