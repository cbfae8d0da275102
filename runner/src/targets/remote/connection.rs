//! One job's replays on a target in other processes.

use std::collections::VecDeque;
use std::sync::atomic::Ordering;

use orthodox_cases::Call;

use super::process::{Launch, Stop};
use super::{Agent, Remote};
use crate::replay::{Breakdown, Interruption, Op, Tape, Transcript};
use crate::targets::connection::{Connection, Kept, TargetError};
use crate::targets::description::Description;
use crate::targets::protocol::{DescriptionReader, ReplyError, TapeReader};
use crate::targets::worker::OSMESA;

/// The savings that a replay may make.
#[derive(Clone, Copy, Default)]
struct Manner {
    is_hasty: bool,
    is_packed: bool,
    /// The first tape's context, if all are to share one.
    kept: Option<Kept>,
}

pub(super) struct RemoteConnection<'a> {
    remote: &'a Remote,
    idle: Option<Agent>,
}

impl RemoteConnection<'_> {
    pub(super) fn to(remote: &Remote) -> RemoteConnection<'_> {
        RemoteConnection { remote, idle: None }
    }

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
        let is_packed = self.remote.packs.load(Ordering::Relaxed);
        let manner = Manner { is_hasty, is_packed, kept: None };
        while transcripts.len() < tapes.len() {
            transcripts.extend(self.replay_some(&tapes[transcripts.len()..], manner)?);
            let count = transcripts.len();
            if let Some(last) = transcripts.last_mut().filter(|last| last.interruption.is_some()) {
                // Packed replies do not say where a tape broke off. It counts even if it does not again.
                if manner.is_packed {
                    let again = self.replay_some(&[tapes[count - 1]], Manner::default())?.pop();
                    again
                        .into_iter()
                        .filter(|it| it.interruption.is_some())
                        .for_each(|it| *last = it);
                }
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
        let (mut awaited, mut kept) = (VecDeque::new(), manner.kept);
        loop {
            while (awaited.len() < 2 || !agent.process.has_backlog())
                && let Some(&tape) = unsent.next()
            {
                let (requests, out) = (&mut agent.requests, &mut agent.process.outbox);
                let id = match self.remote.launch {
                    Launch::Worker(..) => requests.raw_tape(out, tape, kept),
                    Launch::Agent(_) if manner.is_packed => requests.packed_tape(out, tape),
                    Launch::Agent(_) => requests.tape(out, tape),
                };
                awaited.push_back((tape, id));
                kept = kept.and(Some(Kept::Used));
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
                    _ => None,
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

    fn can_glance(&self) -> bool {
        matches!(self.remote.launch, Launch::Worker(..))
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

    fn can_keep_context(&self) -> bool {
        matches!(self.remote.launch, Launch::Worker(..))
            && !self.remote.hangs_in_kept.load(Ordering::Relaxed)
    }

    fn replay_in(&mut self, kept: Kept, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        let manner = Manner { is_hasty: true, is_packed: false, kept: Some(kept) };
        loop {
            // A worker that can make no more contexts ends before the first tape.
            let transcripts = self.replay_some(tapes, manner)?;
            let stop = transcripts.last().and_then(|it| it.interruption.as_ref());
            let has_hung = stop.is_some_and(|it| it.breakdown == Breakdown::Timeout);
            self.remote.hangs_in_kept.fetch_or(has_hung, Ordering::Relaxed);
            if !transcripts.is_empty() || tapes.is_empty() {
                return Ok(transcripts);
            }
        }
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
