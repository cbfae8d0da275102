//! Every kind of target, through the real binary.

mod agent;
mod baselines;
mod bench;
mod breakdowns;
mod calls;
mod consoles;
mod contexts;
mod crowding;
mod egl;
mod forking;
mod inputs;
mod library;
mod offline;
mod quick;
mod registry;
mod reloading;
mod rough;
mod sporadic;
mod system;
