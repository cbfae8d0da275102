//! Replaces a file in one step: a reader sees all of the old contents or all of the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

/// The new contents of a file, which take its place on [`Replacement::commit`] and never otherwise.
///
/// A symbolic link is followed. A device or a pipe, such as `/dev/stdout`, is simply written to.
pub struct Replacement {
    path: PathBuf,
    sink: Sink,
}

enum Sink {
    Device(File),
    Temporary(NamedTempFile, PathBuf),
}

impl Replacement {
    /// Starts empty contents for `path`, whose folder must exist.
    pub fn new(path: &Path) -> Result<Replacement, Error> {
        let sink = || {
            if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
                return File::create(path).map(Sink::Device);
            }
            let place = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            Ok(Sink::Temporary(temporary_in(place.parent().unwrap_or(&place))?, place))
        };
        Ok(Replacement { sink: sink().map_err(Error::writing(path))?, path: path.into() })
    }

    /// Adds to the contents.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let file = match &mut self.sink {
            Sink::Device(file) => file,
            Sink::Temporary(file, _) => file.as_file_mut(),
        };
        file.write_all(bytes).map_err(Error::writing(&self.path))
    }

    /// Puts the contents in place.
    pub fn commit(self) -> Result<(), Error> {
        let Sink::Temporary(file, place) = self.sink else { return Ok(()) };
        let persisted = file.as_file().sync_all().and_then(|()| Ok(file.persist(place)?));
        persisted.map(drop).map_err(Error::writing(&self.path))
    }
}

/// A [`Replacement`] whose contents are all at hand.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut replacement = Replacement::new(path)?;
    replacement.write(contents.as_ref())?;
    replacement.commit()
}

/// Fails if `output` is one of a command's `inputs`, or a case file in a folder that is one.
pub fn spare_inputs(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let Ok(file) = fs::canonicalize(output) else { return Ok(()) };
    let is_case_file = file.extension().is_some_and(|it| it == "yaml" || it == "yml");
    let holds_it = |input: PathBuf| input == file || is_case_file && file.starts_with(input);
    if file.is_file() && inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(holds_it)) {
        return Err(Error::IsInput { path: output.into() });
    }
    Ok(())
}

/// A new file with the permissions of any other; tempfile's own are for the owner alone.
pub(crate) fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".orthodox-").make_in(folder, |path| File::create_new(path))
}
