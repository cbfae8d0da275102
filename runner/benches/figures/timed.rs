//! Times whole commands, start-up included.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context as _, Result, ensure};

pub(crate) struct Timed {
    pub(crate) seconds: f64,
    /// The peak resident memory of the largest process, workers included.
    pub(crate) megabytes: f64,
    pub(crate) stdout: String,
}

/// Status 1 is a result, such as a driver's fault, and no error.
pub(crate) fn time(command: &mut Command) -> Result<Timed> {
    let start = Instant::now();
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
    let mut stdout = String::new();
    child.stdout.take().context("there is no pipe")?.read_to_string(&mut stdout)?;
    let mut status = 0;
    // SAFETY: zeros are a valid `rusage`, both pointers are to locals, and the child is ours.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage), usage)
    };
    ensure!(
        waited > 0 && libc::WIFEXITED(status) && libc::WEXITSTATUS(status) <= 1,
        "{command:?} failed"
    );
    Ok(Timed {
        seconds: start.elapsed().as_secs_f64(),
        megabytes: usage.ru_maxrss as f64 * 1024e-6,
        stdout,
    })
}
