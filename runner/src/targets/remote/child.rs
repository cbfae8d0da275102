//! The two ways to a new process.

use std::io;
use std::os::fd::OwnedFd;
use std::process::Command;
use std::sync::{Arc, Mutex};

use crate::targets::os::fork::Forker;
use crate::targets::os::group::{Ending, Group};

/// The processes that can fork a worker of one target, and have none running.
#[derive(Clone, Default)]
pub(super) struct Forkers(Arc<Mutex<Vec<Forker>>>);

/// Dropping it kills the process.
pub(super) enum Child {
    Spawned(Group),
    /// The forker is `None` only while this is dropped.
    Forked(Option<Forker>, Forkers),
}

impl Child {
    /// Starts it with this stdin, stdout and stderr.
    pub(super) fn start(
        mut command: Command,
        streams: [OwnedFd; 3],
        forkers: Option<&Forkers>,
    ) -> io::Result<Child> {
        let Some(forkers) = forkers else {
            let [stdin, stdout, stderr] = streams;
            command.stdin(stdin).stdout(stdout).stderr(stderr);
            return Group::spawn(command).map(Child::Spawned);
        };
        command.arg("--forks");
        let idle = forkers.0.lock().expect("no job panics").pop();
        let mut forker = idle.map_or_else(|| Forker::spawn(command), Ok)?;
        forker.fork(&streams)?;
        Ok(Child::Forked(Some(forker), forkers.clone()))
    }

    /// How it ended, if it has.
    pub(super) fn ending(&mut self) -> Option<Ending> {
        match self {
            Child::Spawned(group) => group.ending(),
            Child::Forked(forker, _) => forker.as_mut()?.ending(),
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if let Child::Forked(forker, forkers) = self {
            let idle = forker.take_if(Forker::is_idle);
            forkers.0.lock().expect("no job panics").extend(idle);
        }
    }
}
