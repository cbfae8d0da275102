//! A target in other processes, which are started again when they break down.

mod process;
mod seats;

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Once, OnceLock};
use std::time::Duration;

use orthodox_cases::Call;
use orthodox_reports::printable;

use super::connection::{Connection, Target, TargetError};
use super::description::Description;
use super::os::interrupt;
use super::protocol::{DescriptionReader, ReplyError, RequestWriter, TapeReader, read_greeting};
use super::worker::OSMESA;
use crate::replay::{Breakdown, Interruption, Op, Tape, Transcript};
use process::{Process, Stop};
use seats::{Seat, Seats, Turn};

pub(super) use process::Launch;

pub(super) struct Remote {
    launch: Launch,
    timeout: Duration,
    /// The first greeting. A process that greets otherwise has reached another driver.
    place: OnceLock<String>,
    /// For agents. Each job has a worker of its own.
    seats: Option<Seats<Agent>>,
    said_crowded: Once,
    /// Whether its workers get their later contexts by loading its library again.
    reloads: AtomicBool,
    /// Whether that has hung, and so would cost a time-out each time.
    hangs_in_reloading: AtomicBool,
    packs: AtomicBool,
}

impl Remote {
    pub(super) fn new(launch: Launch, timeout: Duration) -> Remote {
        let seats = matches!(launch, Launch::Agent(_)).then(Seats::new);
        let (place, reloads, hangs_in_reloading, packs) = Default::default();
        Remote {
            launch,
            timeout,
            place,
            seats,
            said_crowded: Once::new(),
            reloads,
            hangs_in_reloading,
            packs,
        }
    }

    /// The text that a new process greets with.
    pub(super) fn greeting(self) -> Result<String, TargetError> {
        self.start()?;
        Ok(self.place.into_inner().unwrap_or_default())
    }

    fn start(&self) -> Result<Agent, TargetError> {
        let mut process = Process::spawn(&self.launch)
            .map_err(|error| TargetError(format!("cannot start the target's process: {error}")))?;
        let requests = RequestWriter::start(&mut process.outbox);
        let place = match process.listen(self.timeout, |reply| read_greeting(reply).map(Some)) {
            Ok(place) => place,
            Err(stop) => return Err(self.unreachable(process, stop)),
        };
        let first = self.place.get_or_init(|| place.clone());
        if *first != place {
            return Err(TargetError(format!("the target moved from {first:?} to {place:?}")));
        }
        self.reloads.store(process.is_reloading(), Ordering::Relaxed);
        Ok(Agent { process, requests, used: false, seat: None })
    }

    /// An idle agent or a new one, when there is one to be had.
    fn agent(&self) -> Result<Agent, TargetError> {
        let Some(seats) = &self.seats else { return self.start() };
        loop {
            let mut seat = match seats.take() {
                Turn::Idle(agent) => return Ok(agent),
                Turn::Start(seat) => seat,
            };
            match self.start() {
                Ok(agent) => {
                    seat.has_started();
                    return Ok(Agent { seat: Some(seat), ..agent });
                }
                Err(error) => self.go_on_with_fewer(Some(seat), error)?,
            }
        }
    }

    /// Takes the failure of a new process for a lack of room, if others were running.
    fn go_on_with_fewer(&self, seat: Option<Seat>, error: TargetError) -> Result<(), TargetError> {
        if interrupt::requested() || !seat.is_some_and(Seat::give_up) {
            return Err(error);
        }
        self.said_crowded.call_once(|| {
            // A note is no reason to fail.
            let _ = writeln!(
                io::stderr(),
                "note: going on with fewer agents than jobs. For one, {error}"
            );
        });
        Ok(())
    }

    /// The error for a process that stopped through no fault of a case.
    fn unreachable(&self, process: Process, stop: Stop) -> TargetError {
        let cause = match stop {
            Stop::BadReply(ReplyError::Refused(why)) => {
                let mut lines: Vec<_> = why.lines().map(printable).collect();
                let last = lines.pop().unwrap_or_default();
                lines.push(process.explain(&last).into());
                lines.join("\n")
            }
            stop => match (self.breakdown(process, stop), &self.launch) {
                (Err(interrupted), _) => return interrupted,
                (Ok((_, detail)), Launch::Agent(script)) => format!("`{script}` {detail}"),
                (Ok((_, detail)), Launch::Worker(..)) => format!("its worker {detail}"),
            },
        };
        TargetError(format!("the target cannot start: {cause}"))
    }

    /// Ends a process that has stopped, and says what happened to it.
    fn breakdown(
        &self,
        mut process: Process,
        stop: Stop,
    ) -> Result<(Breakdown, String), TargetError> {
        let seconds = self.timeout.as_secs_f64();
        let (breakdown, event) = match stop {
            Stop::Interrupted => return Err(TargetError("interrupted".into())),
            Stop::Silent => (Breakdown::Timeout, format!("made no progress for {seconds} s")),
            Stop::Gone => (Breakdown::Crash, process.close()),
            Stop::BadReply(error) => (Breakdown::Crash, error.to_string()),
        };
        Ok((breakdown, process.explain(&event)))
    }
}

impl Target for Remote {
    fn connect(&self) -> Result<Box<dyn Connection + '_>, TargetError> {
        Ok(Box::new(RemoteConnection { remote: self, idle: None }))
    }

    fn pack(&self) {
        self.packs.store(true, Ordering::Relaxed);
    }
}

/// A process that has greeted.
struct Agent {
    process: Process,
    requests: RequestWriter,
    /// Whether it has had a context before. If so, a new process may succeed where it fails.
    used: bool,
    /// Is last, so that it is given up only when the process is gone.
    seat: Option<Seat>,
}

/// The savings that a replay may make.
#[derive(Clone, Copy, Default)]
struct Manner {
    is_hasty: bool,
    is_packed: bool,
}

struct RemoteConnection<'a> {
    remote: &'a Remote,
    idle: Option<Agent>,
}

impl RemoteConnection<'_> {
    /// Without `is_hasty`, it is one that need not load its library again for the next tape.
    fn agent(&mut self, is_hasty: bool) -> Result<Agent, TargetError> {
        if self.reloads()
            && !is_hasty
            && let Some(mut spent) = self.idle.take()
        {
            spent.process.close();
        }
        self.idle.take().map_or_else(|| self.remote.agent(), Ok)
    }

    fn put_back(&mut self, agent: Agent) {
        match &self.remote.seats {
            Some(seats) => seats.put_back(agent),
            None => self.idle = Some(agent),
        }
    }

    fn replay_all(
        &mut self,
        tapes: &[&Tape],
        is_hasty: bool,
    ) -> Result<Vec<Transcript>, TargetError> {
        let mut transcripts = Vec::with_capacity(tapes.len());
        let mut manner = Manner { is_hasty, is_packed: self.remote.packs.load(Ordering::Relaxed) };
        while transcripts.len() < tapes.len() {
            transcripts.extend(self.replay_some(&tapes[transcripts.len()..], manner)?);
            // Packed replies do not say where a tape broke off.
            if manner.is_packed && transcripts.pop_if(|last| last.interruption.is_some()).is_some()
            {
                manner.is_packed = false;
            }
            let count = transcripts.len();
            if let Some(last) = transcripts.last_mut().filter(|last| last.interruption.is_some()) {
                self.replay_up_to_stop(tapes[count - 1], last)?;
                break;
            }
        }
        Ok(transcripts)
    }

    /// Replays on one process, until one tape is interrupted or the process makes no more contexts.
    fn replay_some(
        &mut self,
        tapes: &[&Tape],
        manner: Manner,
    ) -> Result<Vec<Transcript>, TargetError> {
        let is_hasty = manner.is_hasty && !self.remote.hangs_in_reloading.load(Ordering::Relaxed);
        let mut agent = self.agent(is_hasty)?;
        let tapes = if self.reloads() && !is_hasty { &tapes[..1] } else { tapes };
        agent.process.forget_output();
        let mut transcripts = Vec::new();
        let mut unsent = tapes.iter();
        let mut awaited = VecDeque::new();
        loop {
            while (awaited.len() < 2 || !agent.process.has_backlog())
                && let Some(&tape) = unsent.next()
            {
                let write =
                    if manner.is_packed { RequestWriter::packed_tape } else { RequestWriter::tape };
                awaited
                    .push_back((tape, write(&mut agent.requests, &mut agent.process.outbox, tape)));
            }
            let Some((tape, id)) = awaited.pop_front() else { break };
            let mut reader = TapeReader::new(tape, id);
            match agent.process.listen(self.remote.timeout, |reply| reader.take(reply)) {
                Ok(replies) => transcripts.push(Transcript { replies, interruption: None }),
                Err(stop) => {
                    transcripts.extend(self.stopped_transcript(agent, stop, tape, reader)?);
                    return Ok(transcripts);
                }
            }
            agent.used = true;
        }
        self.put_back(agent);
        Ok(transcripts)
    }

    /// The transcript of the tape at which a process stopped, unless a new process should try it.
    fn stopped_transcript(
        &self,
        agent: Agent,
        stop: Stop,
        tape: &Tape,
        reader: TapeReader,
    ) -> Result<Option<Transcript>, TargetError> {
        let Agent { seat, mut process, used, .. } = agent;
        let position = process.position();
        if !reader.begun() && position.is_none() {
            match stop {
                Stop::Gone if used => {
                    process.close();
                    return Ok(None);
                }
                Stop::Silent if used => {
                    self.remote.hangs_in_reloading.store(true, Ordering::Relaxed);
                    return Ok(None);
                }
                Stop::BadReply(ReplyError::Refused(_)) if used => return Ok(None),
                Stop::BadReply(ReplyError::Refused(_)) => {
                    let error = self.remote.unreachable(process, stop);
                    return self.remote.go_on_with_fewer(seat, error).map(|()| None);
                }
                _ => {}
            }
        }
        let op = position.map(|at| at.op).filter(|&op| op < tape.ops.len()).or(reader.running());
        let probe_call = position.and_then(|at| at.probe_call).filter(|&call| {
            call < tape.probe.len() && op.is_some_and(|op| tape.ops[op] == Op::Probe)
        });
        let is_placed = position.is_some() || reader.has_announced() || !reader.begun();
        let replies =
            if matches!(stop, Stop::BadReply(_)) { vec![] } else { reader.into_replies() };
        let (breakdown, detail) = self.remote.breakdown(process, stop)?;
        let interruption = Some(Interruption { breakdown, op, is_placed, probe_call, detail });
        Ok(Some(Transcript { replies, interruption }))
    }

    /// Learns, by replaying a part of the tape again, what its interruption left unknown.
    fn replay_up_to_stop(
        &mut self,
        tape: &Tape,
        transcript: &mut Transcript,
    ) -> Result<(), TargetError> {
        let Transcript { replies, interruption: Some(stop) } = transcript else { return Ok(()) };
        let Some(op) = stop.op else { return Ok(()) };
        let mut part = Tape { probe: tape.probe.clone(), ops: tape.ops[..op].to_vec() };
        match self.remote.launch {
            // A worker takes its unsent replies with it, and they may show what led up to this.
            Launch::Worker(..) => {
                let whole = self
                    .replay_some(&[&part], Manner::default())?
                    .pop()
                    .filter(|it| it.interruption.is_none());
                if let Some(again) = whole {
                    *replies = again.replies;
                }
            }
            // An agent announces a probe as one op, so its calls are spelled out.
            Launch::Agent(_) if stop.breakdown == Breakdown::Crash && tape.ops[op] == Op::Probe => {
                let current = part.ops.iter().rev().find_map(|op| match op {
                    Op::Call(call) => Some(call.context()),
                    Op::Drain | Op::Probe => None,
                });
                let there = |call: &Call| call.clone().on_context(current.unwrap_or(0));
                part.ops.extend(tape.probe.iter().filter_map(there).map(Op::Call));
                let again = self
                    .replay_some(&[&part], Manner::default())?
                    .pop()
                    .and_then(|it| it.interruption);
                stop.probe_call = again.and_then(|again| again.op?.checked_sub(op));
            }
            Launch::Agent(_) => {}
        }
        Ok(())
    }
}

impl Connection for RemoteConnection<'_> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        let mut agent = self.agent(false)?;
        agent.requests.describe(&mut agent.process.outbox);
        let mut reader = DescriptionReader::default();
        match agent.process.listen(self.remote.timeout, |reply| reader.take(reply)) {
            Ok(description) => {
                self.put_back(Agent { used: true, ..agent });
                Ok(description)
            }
            Err(_) if agent.used => {
                drop(agent);
                self.describe()
            }
            Err(stop) => Err(self.remote.unreachable(agent.process, stop)),
        }
    }

    fn notes(&self) -> Vec<String> {
        let greeting = self.remote.place.get().map_or("", String::as_str);
        match self.remote.launch {
            Launch::Worker(..) => greeting.lines().skip(1).map(Into::into).collect(),
            Launch::Agent(_) => Vec::new(),
        }
    }

    fn is_on_glx(&self) -> bool {
        self.remote.place.get().is_some_and(|place| place.lines().next() == Some("GLX"))
    }

    fn is_osmesa(&self) -> bool {
        matches!(self.remote.launch, Launch::Worker(..))
            && self.remote.place.get().is_some_and(|place| place == OSMESA)
    }

    fn replay(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        self.replay_all(tapes, false)
    }

    fn replay_hastily(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        self.replay_all(tapes, true)
    }

    fn reloads(&self) -> bool {
        self.remote.reloads.load(Ordering::Relaxed)
    }
}

impl Drop for RemoteConnection<'_> {
    fn drop(&mut self) {
        // No more agents were started than there are jobs, so the last job ends the last agent.
        let shared = || self.remote.seats.as_ref()?.take_idle();
        if let Some(mut agent) = self.idle.take().or_else(shared) {
            agent.process.close();
        }
    }
}
