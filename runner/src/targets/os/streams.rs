//! Pipes and sockets that never block, and a worker's standard streams.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};

pub(crate) fn nonblocking(fd: OwnedFd) -> io::Result<File> {
    rustix::io::ioctl_fionbio(&fd, true)?;
    Ok(fd.into())
}

/// Waits until `sink` has room or a source has data, and says which do. A stream that has ended
/// counts as ready, and one that is `None` never does.
pub(crate) fn ready(sink: Option<&File>, sources: [Option<&File>; 2], wait: Duration) -> [bool; 3] {
    let streams =
        [(sink, PollFlags::OUT), (sources[0], PollFlags::IN), (sources[1], PollFlags::IN)];
    let open = streams.iter().filter_map(|&(file, events)| Some(PollFd::new(file?, events)));
    let mut polled: Vec<_> = open.collect();
    // A failure, such as a signal, leaves none ready.
    let _ = poll(&mut polled, Some(&wait.try_into().unwrap_or_default()));
    let mut answers = polled.iter().map(|stream| !stream.revents().is_empty());
    streams.map(|(file, _)| file.is_some() && answers.next() == Some(true))
}

/// Takes this process's stdin and stdout, and leaves nothing there that a driver could disturb.
pub(crate) fn take_stdin_and_stdout() -> io::Result<(File, File)> {
    let stdin = io::stdin().as_fd().try_clone_to_owned()?;
    let stdout = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok((stdin.into(), stdout.into()))
}
