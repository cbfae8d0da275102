//! What can go wrong with a file.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::text::printable;

/// A file that cannot be read or written. The message holds the whole cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused a read, or the file is too large.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// Why.
        cause: io::Error,
    },
    /// The system refused a write.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// Why.
        cause: io::Error,
    },
    /// An output would replace a file that the same command reads.
    #[error("{}: the output would replace this input, so nothing was written", path.display())]
    IsInput {
        /// The file.
        path: PathBuf,
    },
    /// An output that the user did not name would replace a file of theirs.
    #[error(
        "{}: Orthodox did not write this file, and so does not replace it; move it, or choose another --out{}",
        path.display(),
        saved_in.as_ref().map_or(String::new(), |it| format!(". The reports are in {}", it.display()))
    )]
    NotOurs {
        /// The file.
        path: PathBuf,
        /// Where the reports went instead, if they were made already.
        saved_in: Option<PathBuf>,
    },
    /// Results from a later release.
    #[error(
        "{}: the results have format {format}, which is newer than format {}; \
         update Orthodox to read them",
        path.display(),
        crate::FORMAT
    )]
    NewerFormat {
        /// The file.
        path: PathBuf,
        /// Its `format`.
        format: u64,
    },
    /// A file that holds something other than results.
    #[error("{}: not an Orthodox results file: {}", path.display(), printable(cause))]
    NotResults {
        /// The file.
        path: PathBuf,
        /// What is wrong, and where.
        cause: String,
    },
    /// Every bad line of the baseline, the skip list and the flake list.
    #[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
    Lines(Vec<Problem>),
}

impl Error {
    pub(crate) fn reading(path: &Path) -> impl FnOnce(io::Error) -> Error {
        |cause| Error::Read { path: path.to_owned(), cause }
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Error {
        |cause| Error::Write { path: path.to_owned(), cause }
    }
}

/// One bad line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The file.
    pub path: PathBuf,
    /// The line, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.path.display(), self.line, printable(&self.message))
    }
}
