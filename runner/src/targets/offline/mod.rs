//! A target with no live connection: tapes go out in one file, and replies come back in another.

mod recording;
mod tapes;

pub(crate) use recording::Recording;
pub(crate) use tapes::TapesFile;
