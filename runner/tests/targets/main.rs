//! Every kind of target, through the real binary.

mod registry;
