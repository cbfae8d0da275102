//! Every kind of target, through the real binary.

mod agent;
mod bench;
mod breakdowns;
mod library;
mod offline;
mod registry;
mod system;
