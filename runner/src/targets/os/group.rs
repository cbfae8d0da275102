//! A process group that cannot outlive the runner.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{fmt, io};

use rustix::process::{Pid, Signal, kill_process_group};
use signal_hook::consts::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP};
use signal_hook::low_level::signal_name;

/// A child and all that it starts. Dropping this kills them.
pub(crate) struct Group {
    /// Leads the group, and kills it when its input closes: however the runner dies, that happens.
    keeper: Child,
    pub(crate) child: Child,
}

impl Group {
    pub(crate) fn spawn(mut command: Command) -> io::Result<Group> {
        let mut keeper = shell("read _; kill -s KILL 0")
            .env_clear()
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        match command.process_group(keeper.id().cast_signed()).spawn() {
            Ok(child) => Ok(Group { keeper, child }),
            Err(error) => keeper.wait().and(Err(error)),
        }
    }

    /// How the child ended, if it has.
    pub(crate) fn ending(&mut self) -> Option<Ending> {
        self.child.try_wait().ok().flatten().map(Ending)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // The keeper is not yet reaped, so the id is still this group's.
        let _ = kill_process_group(Pid::from_child(&self.keeper), Signal::KILL);
        // The child may have left the group. These fail only for a process that is gone.
        let _ = self.child.kill();
        let _ = self.child.wait();
        let _ = self.keeper.wait();
    }
}

pub(crate) fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(script);
    command
}

/// How a process ended.
#[derive(Clone, Copy)]
pub(crate) struct Ending(pub(super) ExitStatus);

impl Ending {
    /// Whether it died of a fault of its own, be it behind a shell.
    pub(crate) fn is_crash(self) -> bool {
        let signal = self.0.signal().or(self.0.code().map(|code| code - 128));
        matches!(signal, Some(SIGSEGV | SIGBUS | SIGILL | SIGFPE | SIGABRT | SIGTRAP))
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.signal(), self.0.code().unwrap_or_default()) {
            (Some(signal), _) => match signal_name(signal) {
                Some(name) => write!(f, "was killed by {name}"),
                None => write!(f, "was killed by signal {signal}"),
            },
            (None, code) => match signal_name(code - 128) {
                Some(name) => write!(f, "exited with status {code}, as a shell does after {name}"),
                None => write!(f, "exited with status {code}"),
            },
        }
    }
}
