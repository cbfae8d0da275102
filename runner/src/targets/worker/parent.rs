//! Spares a target's many workers the loading of the system's driver.
//!
//! They are forked from a process that has loaded the driver's libraries, and has called nothing in
//! them. A layer over it is loaded only by each worker.

use std::ffi::OsStr;
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;

use anyhow::{Result, ensure};

use super::system;
use crate::targets::os::footprint::Footprint;
use crate::targets::os::fork::{fork, fork_on_request, wait_for};
use crate::targets::os::loader::SystemLibrary;
use crate::targets::os::streams::take_stdin_and_stdout;
use crate::targets::spec::SystemDriver;

/// Returns in each new worker.
pub(crate) fn fork_workers(driver: &SystemDriver) -> Result<()> {
    let (_, socket) = take_stdin_and_stdout()?;
    for path in libraries_of(driver)?.split(|&byte| byte == 0).filter(|path| !path.is_empty()) {
        SystemLibrary::preload(OsStr::from_bytes(path).as_ref());
    }
    Ok(fork_on_request(OwnedFd::from(socket).into())?)
}

/// Their paths, each ended by a zero. A child finds them out, since starting a driver starts threads.
fn libraries_of(driver: &SystemDriver) -> Result<Vec<u8>> {
    let (mut reader, mut writer) = io::pipe()?;
    let Some(scout) = fork()? else {
        let opened = system::open(driver);
        let libraries = Footprint::now().filter(|_| opened.is_ok()).map(|it| it.libraries);
        let is_told = libraries.is_some_and(|all| {
            all.iter().all(|it| {
                writer.write_all(&[it.path.as_os_str().as_bytes(), &[0]].concat()).is_ok()
            })
        });
        std::process::exit((!is_told).into());
    };
    drop(writer);
    let mut paths = Vec::new();
    reader.read_to_end(&mut paths)?;
    ensure!(wait_for(scout)? == 0, "the driver does not start");
    Ok(paths)
}
