//! A target in other processes, which are started again when they break down.

mod child;
mod connection;
mod incidents;
mod process;
mod seats;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once, OnceLock};
use std::time::Duration;

use orthodox_reports::printable;

use super::connection::{Connection, Incident, Target, TargetError};
use super::description::Access;
use super::os::group::Ending;
use super::os::interrupt;
use super::protocol::{ReplyError, RequestWriter, read_greeting};
use super::spec::Native;
use super::worker::OSMESA;
use crate::replay::{Breakdown, Tape};
use child::Forkers;
use connection::RemoteConnection;
use incidents::{Incidents, Moment};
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
    /// What that was shown to cause. From then on each tape gets a new process.
    harm_of_reloading: OnceLock<String>,
    incidents: Incidents,
    /// Whether a tape in a kept context has hung, and so would cost a time-out each time.
    hangs_in_kept: AtomicBool,
    packs: AtomicBool,
    /// Whether it is seen to need many processes, so that forking them pays.
    forks: AtomicBool,
    /// Whether its workers can be forked. That ends if one does not start.
    can_fork: AtomicBool,
    forkers: Forkers,
    /// For a layer, the next worker. It starts the driver meanwhile, and loads the layer once it is used.
    spare: Option<Mutex<Option<Process>>>,
}

impl Remote {
    pub(super) fn new(launch: Launch, timeout: Duration) -> Remote {
        let seats = matches!(launch, Launch::Agent(_)).then(Seats::new);
        let (place, reloads, harm_of_reloading, packs, forks, forkers) = Default::default();
        Remote {
            launch,
            timeout,
            place,
            seats,
            said_crowded: Once::new(),
            reloads,
            harm_of_reloading,
            incidents: Incidents::default(),
            hangs_in_kept: false.into(),
            packs,
            forks,
            can_fork: false.into(),
            forkers,
            spare: None,
        }
    }

    /// Has a layer's workers forked after the first, and a driver's once one has broken down.
    pub(super) fn forking(self, target: &Native) -> Remote {
        let (forks, can_fork) = (target.under().is_some(), target.system_driver().is_some());
        let spare = forks.then(Mutex::default);
        Remote { forks: forks.into(), can_fork: can_fork.into(), spare, ..self }
    }

    /// The text that a new process greets with.
    pub(super) fn greeting(self) -> Result<String, TargetError> {
        self.start()?;
        Ok(self.place.into_inner().unwrap_or_default())
    }

    /// Is known once a process has greeted.
    fn access(&self) -> Access {
        if matches!(self.launch, Launch::Agent(_)) {
            return Access::default();
        }
        let greeting = self.place.get().map_or("", String::as_str);
        Access {
            notes: greeting.lines().skip(1).map(Into::into).collect(),
            is_glx: greeting.lines().next() == Some("GLX"),
            is_osmesa: greeting == OSMESA,
            can_glance: true,
            can_keep_context: true,
            reloads: self.reloads.load(Ordering::Relaxed),
            ..Access::default()
        }
    }

    fn start(&self) -> Result<Agent, TargetError> {
        let forks = [&self.forks, &self.can_fork].iter().all(|it| it.load(Ordering::Relaxed));
        if forks && self.place.get().is_some() {
            // If a second fork starts, then forking was not what stopped the first.
            let mut first_crash = None;
            for _ in 0..2 {
                match self.greet(self.fork()) {
                    Ok(agent) => {
                        self.incidents.count(Moment::Start, first_crash);
                        return Ok(agent);
                    }
                    Err(failed) => first_crash = failed.crash,
                }
            }
            self.can_fork.store(false, Ordering::Relaxed);
        }
        let mut started = self.greet(Process::spawn(&self.launch, None));
        let crash = started.as_mut().err().and_then(|failed| failed.crash.take());
        self.incidents.count(Moment::Start, crash);
        started.map_err(|failed| failed.error)
    }

    /// A new worker, or the spare one, whose place the new one takes.
    fn fork(&self) -> io::Result<Process> {
        loop {
            let new = Process::spawn(&self.launch, Some(&self.forkers))?;
            let Some(spare) = &self.spare else { return Ok(new) };
            if let Some(older) = spare.lock().expect("no job panics").replace(new) {
                return Ok(older);
            }
        }
    }

    fn greet(&self, process: io::Result<Process>) -> Result<Agent, FailedStart> {
        let mut process = process
            .map_err(|error| TargetError(format!("cannot start the target's process: {error}")))?;
        let requests = RequestWriter::start(&mut process.outbox);
        let place = match process.listen(self.timeout, |reply| read_greeting(reply).map(Some)) {
            Ok(place) => place,
            Err(stop) => return Err(self.unreachable(process, stop)),
        };
        let first = self.place.get_or_init(|| place.clone());
        if *first != place {
            return Err(TargetError(format!("the target moved from {first:?} to {place:?}")).into());
        }
        self.reloads.store(process.is_reloading(), Ordering::Relaxed);
        Ok(Agent { process, requests, used: false, history: Vec::new(), seat: None })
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
    fn unreachable(&self, mut process: Process, stop: Stop) -> FailedStart {
        let has_crashed =
            matches!(stop, Stop::Gone) && process.close().is_some_and(Ending::is_crash);
        let mut crash = None;
        let cause = match stop {
            Stop::BadReply(ReplyError::Refused(why)) => {
                let mut lines: Vec<_> = why.lines().map(printable).collect();
                let last = lines.pop().unwrap_or_default();
                lines.push(process.explain(&last, &self.launch).into());
                lines.join("\n")
            }
            stop => {
                let (breakdown, detail) = match self.breakdown(process, stop) {
                    Ok(stopped) => stopped,
                    Err(interrupted) => return interrupted.into(),
                };
                crash = has_crashed.then(|| (breakdown, detail.clone()));
                match &self.launch {
                    Launch::Agent(script) => format!("`{script}` {detail}"),
                    Launch::Worker(..) => format!("its worker {detail}"),
                }
            }
        };
        FailedStart { error: TargetError(format!("the target cannot start: {cause}")), crash }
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
            Stop::Gone => match process.close() {
                Some(ending) => (Breakdown::Crash, ending.to_string()),
                None => (Breakdown::Crash, "closed its output".into()),
            },
            Stop::BadReply(error) => (Breakdown::Crash, error.to_string()),
        };
        self.forks.store(true, Ordering::Relaxed);
        Ok((breakdown, process.explain(&event, &self.launch)))
    }

    /// What happened to a used process that gave no further context. It is free to refuse or to exit.
    fn breakdown_between_tapes(
        &self,
        mut process: Process,
        stop: Stop,
    ) -> Result<Option<(Breakdown, String)>, TargetError> {
        let has_given_up = match stop {
            Stop::Gone => !process.close().is_some_and(Ending::is_crash),
            Stop::BadReply(ReplyError::Refused(_)) => true,
            _ => false,
        };
        if has_given_up { Ok(None) } else { self.breakdown(process, stop).map(Some) }
    }

    /// Lets an idle process end. Says whether it crashed in that.
    fn retire(&self, mut agent: Agent) -> bool {
        let crash = agent.process.close().filter(|ending| ending.is_crash());
        let explain = |crash: Ending| agent.process.explain(&crash.to_string(), &self.launch);
        self.incidents.count(Moment::Exit, crash.map(explain).map(|it| (Breakdown::Crash, it)));
        crash.is_some()
    }
}

/// Why a process is of no use.
struct FailedStart {
    error: TargetError,
    crash: Option<(Breakdown, String)>,
}

impl From<TargetError> for FailedStart {
    fn from(error: TargetError) -> FailedStart {
        FailedStart { error, crash: None }
    }
}

impl Target for Remote {
    fn connect(&self) -> Result<Box<dyn Connection + '_>, TargetError> {
        Ok(Box::new(RemoteConnection::to(self)))
    }

    fn pack(&self) {
        self.packs.store(true, Ordering::Relaxed);
    }

    fn incidents(&self) -> Vec<Incident> {
        self.incidents.list()
    }

    fn harm_of_reloading(&self) -> Option<String> {
        self.harm_of_reloading.get().cloned()
    }
}

/// A process that has greeted.
struct Agent {
    process: Process,
    requests: RequestWriter,
    /// Whether it has had a context before. If so, a new process may succeed where it fails.
    used: bool,
    /// The tapes that it has replayed, if it reloads its library between them.
    history: Vec<Arc<Tape>>,
    /// Is last, so that it is given up only when the process is gone.
    seat: Option<Seat>,
}
