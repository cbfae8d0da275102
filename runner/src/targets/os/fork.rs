//! A process that forks on request, one child at a time.
//!
//! It is sent the child's three standard streams, and answers with the child's wait status.

use std::io::{self, ErrorKind, IoSlice, IoSliceMut, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus, Stdio};

use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags, recvmsg, sendmsg,
};
use rustix::process::{Pid, WaitOptions, waitpid};

use super::footprint::Footprint;
use super::group::{Ending, Group};

const STREAMS_BYTES: usize = rustix::cmsg_space!(ScmRights(3));

/// The runner's side. Dropping it kills the process and all that it has started.
pub(crate) struct Forker {
    group: Group,
    socket: UnixStream,
    /// How its last child ended.
    ending: Option<Ending>,
}

impl Forker {
    /// `command` is to call [`fork_on_request`] with its stdout.
    pub(crate) fn spawn(mut command: Command) -> io::Result<Forker> {
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_nonblocking(true)?;
        command.stdin(Stdio::null()).stdout(OwnedFd::from(theirs)).stderr(Stdio::null());
        Ok(Forker { group: Group::spawn(command)?, socket, ending: None })
    }

    /// Asks for a child with this stdin, stdout and stderr.
    pub(crate) fn fork(&mut self, streams: &[OwnedFd; 3]) -> io::Result<()> {
        let (streams, mut room) =
            (streams.each_ref().map(AsFd::as_fd), [MaybeUninit::uninit(); STREAMS_BYTES]);
        let mut control = SendAncillaryBuffer::new(&mut room);
        control.push(SendAncillaryMessage::ScmRights(&streams));
        self.ending = None;
        sendmsg(&self.socket, &[IoSlice::new(&[0])], &mut control, SendFlags::empty())?;
        Ok(())
    }

    /// How the child ended, if it has.
    pub(crate) fn ending(&mut self) -> Option<Ending> {
        if self.ending.is_none() {
            let mut status = [0; size_of::<i32>()];
            self.ending = match self.socket.read_exact(&mut status) {
                Ok(()) => Some(Ending(ExitStatus::from_raw(i32::from_ne_bytes(status)))),
                Err(error) if error.kind() == ErrorKind::WouldBlock => None,
                Err(_) => self.group.ending(),
            };
        }
        self.ending
    }

    /// Whether it can be asked for another child.
    pub(crate) fn is_idle(&mut self) -> bool {
        self.ending().is_some() && self.group.ending().is_none()
    }
}

/// The child, or `None` in the child itself. Fails unless this is the only thread.
pub(crate) fn fork() -> io::Result<Option<Pid>> {
    if Footprint::now().is_none_or(|it| it.threads > 1) {
        return Err(io::Error::other("cannot fork with several threads"));
    }
    // SAFETY: there is no other thread that could hold a lock.
    match unsafe { libc::fork() } {
        -1 => Err(io::Error::last_os_error()),
        child => Ok(Pid::from_raw(child)),
    }
}

/// The wait status of a child, once it has ended.
pub(crate) fn wait_for(child: Pid) -> io::Result<i32> {
    let ended = rustix::io::retry_on_intr(|| waitpid(Some(child), WaitOptions::empty()))?;
    Ok(ended.map_or(0, |(_, status)| status.as_raw()))
}

/// Returns in each child, with its streams in place. In this process it ends only in an error.
pub(crate) fn fork_on_request(mut socket: UnixStream) -> io::Result<()> {
    loop {
        let mut room = [MaybeUninit::uninit(); STREAMS_BYTES];
        let mut control = RecvAncillaryBuffer::new(&mut room);
        recvmsg(&socket, &mut [IoSliceMut::new(&mut [0])], &mut control, RecvFlags::empty())?;
        let streams = control.drain().find_map(|message| match message {
            RecvAncillaryMessage::ScmRights(streams) => Vec::from_iter(streams).try_into().ok(),
            _ => None,
        });
        let [stdin, stdout, stderr]: [OwnedFd; 3] = streams.ok_or(ErrorKind::UnexpectedEof)?;
        let Some(child) = fork()? else {
            rustix::stdio::dup2_stdin(stdin)?;
            rustix::stdio::dup2_stdout(stdout)?;
            return Ok(rustix::stdio::dup2_stderr(stderr)?);
        };
        drop((stdin, stdout, stderr));
        socket.write_all(&wait_for(child)?.to_ne_bytes())?;
    }
}
