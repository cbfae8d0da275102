//! One running worker or agent: its streams, its time limit and its end.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use super::child::{Child, Forkers};
use crate::targets::os::group::{Ending, shell};
use crate::targets::os::interrupt;
use crate::targets::os::progress::{Position, Watch};
use crate::targets::os::streams::{nonblocking, ready};
use crate::targets::protocol::{Lines, Log, ReplyError};

/// The longest wait between looks at the clock, the child and the interrupt flag.
const TICK: Duration = Duration::from_millis(20);
/// How long a process whose streams have closed gets to end by itself.
const GRACE: Duration = Duration::from_millis(500);
/// A pipe's capacity, so that one read empties it.
const CHUNK_BYTES: usize = 1 << 16;

/// How to start a process that speaks the protocol.
pub(crate) enum Launch {
    /// This program with these arguments.
    Worker(PathBuf, Vec<String>),
    /// A shell command.
    Agent(String),
}

/// Why listening ended before the awaited reply.
pub(super) enum Stop {
    Interrupted,
    Silent,
    Gone,
    BadReply(ReplyError),
}

/// Each stream is `None` once it has closed.
pub(super) struct Process {
    child: Child,
    watch: Option<Watch>,
    requests: Option<File>,
    replies: Option<File>,
    stderr: Option<File>,
    /// Requests that wait to be sent, from `sent` on.
    pub(super) outbox: Vec<u8>,
    sent: usize,
    chunk: Box<[u8]>,
    lines: Lines,
    log: Log,
}

impl Process {
    pub(super) fn spawn(launch: &Launch, forkers: Option<&Forkers>) -> io::Result<Process> {
        let (stderr, their_stderr) = io::pipe()?;
        let (command, watch, ours, theirs): (_, _, [OwnedFd; 2], [OwnedFd; 2]) = match launch {
            // A child inherits just three files, so one socket carries both directions.
            Launch::Worker(program, args) => {
                let (watch, shared) = Watch::new()?;
                let (ours, theirs) = UnixStream::pair()?;
                let mut command = Command::new(program);
                command.args(args);
                (
                    command,
                    Some(watch),
                    [ours.try_clone()?.into(), ours.into()],
                    [shared.into(), theirs.into()],
                )
            }
            Launch::Agent(script) => {
                let ((stdin, requests), (replies, stdout)) = (io::pipe()?, io::pipe()?);
                (
                    shell(script),
                    None,
                    [requests.into(), replies.into()],
                    [stdin.into(), stdout.into()],
                )
            }
        };
        let ([requests, replies], [stdin, stdout]) = (ours, theirs);
        Ok(Process {
            requests: Some(nonblocking(requests)?),
            replies: Some(nonblocking(replies)?),
            stderr: Some(nonblocking(stderr.into())?),
            child: Child::start(command, [stdin, stdout, their_stderr.into()], forkers)?,
            lines: if watch.is_some() { Lines::of_worker() } else { Lines::default() },
            watch,
            outbox: Vec::new(),
            sent: 0,
            chunk: vec![0; CHUNK_BYTES].into(),
            log: Log::default(),
        })
    }

    /// Whether enough requests are waiting to keep the process busy.
    pub(super) fn has_backlog(&self) -> bool {
        self.outbox.len() - self.sent >= CHUNK_BYTES
    }

    /// Where a worker is. An agent says so in its replies.
    pub(super) fn position(&self) -> Option<Position> {
        self.watch.as_ref()?.position()
    }

    /// Whether it is a worker that gets its later contexts by loading its library again.
    pub(super) fn is_reloading(&self) -> bool {
        self.watch.as_ref().is_some_and(Watch::is_reloading)
    }

    /// Sends the outbox, and hands each reply to `take` until that gives a value.
    pub(super) fn listen<T>(
        &mut self,
        timeout: Duration,
        mut take: impl FnMut(&[u8]) -> Result<Option<T>, ReplyError>,
    ) -> Result<T, Stop> {
        let (mut idle, mut position, mut exited) = (Duration::ZERO, None, false);
        let mut lap = Instant::now();
        loop {
            let mut advanced = false;
            while let Some(reply) = self.lines.next_reply(|text| self.log.push(text)) {
                match take(reply).map_err(Stop::BadReply)? {
                    Some(value) => return Ok(value),
                    None => advanced = true,
                }
            }
            if interrupt::requested() {
                return Err(Stop::Interrupted);
            }
            if self.replies.is_none() {
                return Err(Stop::Gone);
            }
            if advanced || std::mem::replace(&mut position, self.position()) != position {
                idle = Duration::ZERO;
            } else if idle > timeout {
                return Err(if exited { Stop::Gone } else { Stop::Silent });
            }
            let arrived = self.exchange(TICK);
            // A much longer wait means that the runner was suspended, which is no hang.
            idle += std::mem::replace(&mut lap, Instant::now()).elapsed().min(10 * TICK);
            // A child of the process may hold the stream open after the process has died.
            if !arrived {
                if exited {
                    return Err(Stop::Gone);
                }
                exited = self.child.ending().is_some();
            }
        }
    }

    /// Lets the process end by itself, so that it can write a trace or coverage data. Says how,
    /// if it does.
    pub(super) fn close(&mut self) -> Option<Ending> {
        (self.requests, self.replies) = (None, None);
        let since = Instant::now();
        loop {
            let ending = self.child.ending();
            self.exchange(Duration::ZERO);
            if ending.is_some() || since.elapsed() > GRACE || interrupt::requested() {
                return ending;
            }
            std::thread::sleep(Duration::from_micros(200));
        }
    }

    /// What it printed for earlier tapes says nothing of the next one.
    pub(super) fn forget_output(&mut self) {
        self.exchange(Duration::ZERO);
        self.log = Log::default();
    }

    /// Kills the process, and gives `event` with what it printed.
    pub(super) fn explain(mut self, event: &str, launch: &Launch) -> String {
        self.log.push(Lines::split(self.lines.unread()).0);
        self.replies = None;
        self.exchange(Duration::ZERO);
        match launch {
            Launch::Worker(..) => self.log.explain(event, ""),
            Launch::Agent(script) => self.log.explain(event, script),
        }
    }

    /// Waits until a stream is ready, and moves one chunk on each. Says whether output arrived.
    fn exchange(&mut self, wait: Duration) -> bool {
        let sending = self.requests.as_ref().filter(|_| self.sent < self.outbox.len());
        let sources = [self.stderr.as_ref(), self.replies.as_ref()];
        let [requests, stderr, replies] = ready(sending, sources, wait);
        if requests {
            self.sent += transfer(&mut self.requests, |file| file.write(&self.outbox[self.sent..]));
            if 2 * self.sent >= self.outbox.len() {
                self.outbox.drain(..std::mem::take(&mut self.sent));
            }
        }
        if stderr {
            let count = transfer(&mut self.stderr, |file| file.read(&mut self.chunk));
            self.log.push(&self.chunk[..count]);
        }
        if replies {
            let count = transfer(&mut self.replies, |file| file.read(&mut self.chunk));
            self.lines.push(&self.chunk[..count]);
        }
        replies
    }
}

/// Reads or writes once, and closes a stream that has ended or broken. Gives the bytes moved.
fn transfer(stream: &mut Option<File>, io: impl FnOnce(&mut File) -> io::Result<usize>) -> usize {
    match stream.as_mut().map(io) {
        Some(Ok(count @ 1..)) => return count,
        Some(Err(e)) if matches!(e.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
        _ => *stream = None,
    }
    0
}
