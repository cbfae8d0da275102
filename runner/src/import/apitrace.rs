//! Has apitrace turn a binary trace into text.

use std::io::{BufReader, ErrorKind, Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context as _, bail, ensure};
use orthodox_cases::excerpt;

use super::{Blobs, Part, Summary, import};

/// As [`import`], for the trace in `file`.
pub(crate) fn import_binary(
    name: &str,
    file: &Path,
    write: impl FnMut(Part) -> anyhow::Result<()>,
) -> anyhow::Result<Summary> {
    let (path, folder, mut log) =
        (std::path::absolute(file)?, tempfile::tempdir()?, tempfile::tempfile()?);
    let dump = |flags: &[&str], out: Stdio| {
        let mut command = Command::new("apitrace");
        command.arg("dump").args(flags).arg(&path).current_dir(&folder);
        match command.stdin(Stdio::null()).stdout(out).stderr(log.try_clone()?).spawn() {
            Err(error) if error.kind() == ErrorKind::NotFound => bail!(
                "{name}: it is a binary trace, and apitrace is not installed to read it; \
                 install that, or give the text that `apitrace dump` prints"
            ),
            child => child.context("cannot start apitrace"),
        }
    };
    // Textures and buffers are blobs too, and may take gigabytes, so these few are fetched apart.
    dump(&["--blobs", "--grep=^glCallLists$"], Stdio::null())?.wait()?;
    let mut child = dump(&["--thread-ids=yes", "--color=never"], Stdio::piped())?;
    let text = orthodox_cases::text::decoded(child.stdout.take().expect("it is piped"));
    let blobs = Blobs { folders: vec![folder.path().into()], by_call_number: true };
    let summary = import(&format!("the dump of {name}"), text, &blobs, write);
    let status = child.wait()?;
    let (summary, mut said) = (summary?, String::new());
    log.rewind()?;
    BufReader::new(log).take(1 << 16).read_to_string(&mut said).unwrap_or_default();
    let last = excerpt(said.lines().last().unwrap_or_default());
    ensure!(status.success(), "{name}: `apitrace dump` failed ({status}): {last}");
    Ok(summary)
}
