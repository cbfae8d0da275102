//! A target with no live connection: tapes go out in one file, and replies come back in another.

mod stamp;
mod tapes;
mod transcript;

pub(crate) use tapes::TapesFile;
pub(crate) use transcript::TranscriptFile;
