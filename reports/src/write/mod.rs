//! One module for each form of output.

pub(crate) mod csv;
pub(crate) mod html;
pub(crate) mod junit;
pub(crate) mod markdown;
mod plain;
mod table;
mod tap;
mod terminal;
