//! The things that replay tapes.
//!
//! | Module | Is |
//! |---|---|
//! | `local` | A Rust implementation in this process |
//! | `worker` | A driver or a library, in a process of its own |
//! | `agent` | The C program that replays tapes anywhere else |
//! | `offline` | An agent that is reached through files |
//! | `remote` | The runner's side of a worker or a live agent |
//! | `protocol` | The lines that go between them |
//! | `os` | Every system call that `std` does not make |

mod agent;
mod connection;
mod description;
mod local;
mod offline;
mod open;
mod os;
mod protocol;
mod remembering;
mod remote;
mod spec;
pub(crate) mod worker;

pub(crate) use agent::{AgentContext, agent_source};
pub(crate) use connection::{
    Cheaply, Connection, Doubt, Incident, Kept, Start, Target, TargetError, tape_of,
};
pub(crate) use description::{Ability, Description, Recording, Release};
pub(crate) use local::Local;
pub(crate) use offline::{TapesFile, TranscriptFile};
pub(crate) use open::{open, worker_greeting};
pub(crate) use os::{heap, interrupt};
pub(crate) use remembering::Remembering;
pub(crate) use spec::{ContextKind, Native, Platform, Reach, SystemDriver, TargetSpec};
