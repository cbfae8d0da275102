//! Chooses the back end for a target.

use std::time::Duration;

use super::connection::{Target, TargetError};
use super::local::Local;
use super::offline::TranscriptFile;
use super::remote::{Launch, Remote};
use super::spec::TargetSpec;
use crate::builtin::Builtin;

/// `worker_args` make this program a worker for the same target, if it needs one.
pub(crate) fn open(
    spec: TargetSpec,
    worker_args: Vec<String>,
    timeout: Duration,
) -> Result<Box<dyn Target>, TargetError> {
    Ok(match spec {
        TargetSpec::Builtin => Box::new(Local(Builtin::desktop)),
        TargetSpec::BuiltinGles1 => Box::new(Local(Builtin::gles1)),
        TargetSpec::Native(native) => Box::new(worker(worker_args, timeout)?.forking(&native)),
        TargetSpec::Agent(command) => Box::new(Remote::new(Launch::Agent(command), timeout)),
        TargetSpec::Transcript(path) => Box::new(TranscriptFile::open(&path)?),
    })
}

/// The text that this program greets with when it is started with these arguments.
pub(crate) fn worker_greeting(args: Vec<String>, timeout: Duration) -> Result<String, TargetError> {
    worker(args, timeout)?.greeting()
}

fn worker(args: Vec<String>, timeout: Duration) -> Result<Remote, TargetError> {
    let program = std::env::current_exe()
        .map_err(|error| TargetError(format!("cannot find this program's file: {error}")))?;
    Ok(Remote::new(Launch::Worker(program, args), timeout))
}
