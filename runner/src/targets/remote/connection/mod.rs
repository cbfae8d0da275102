//! One job's replays on a target in other processes.

mod reloading;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use orthodox_cases::Call;
use orthodox_reports::Finding;

use super::incidents::Moment;
use super::process::{Launch, Stop};
use super::{Agent, Remote};
use crate::replay::{Breakdown, Interruption, Op, Tape, Transcript};
use crate::targets::connection::{Connection, Doubt, Kept, Start, TargetError};
use crate::targets::description::Description;
use crate::targets::protocol::{DescriptionReader, ReplyError, TapeReader};

/// The savings that a replay may make.
#[derive(Clone, Copy, Default)]
struct Manner {
    is_cheap: bool,
    is_packed: bool,
    /// The first tape's context, if all are to share one.
    kept: Option<Kept>,
}

/// What one process gave for some tapes.
struct Replayed {
    transcripts: Vec<Transcript>,
    failed_reload: Option<FailedReload>,
}

/// A crash or a hang as the library was loaded again for the next tape.
struct FailedReload {
    breakdown: (Breakdown, String),
    /// The tapes that the process had replayed.
    history: Vec<Arc<Tape>>,
}

pub(super) struct RemoteConnection<'a> {
    remote: &'a Remote,
    idle: Option<Agent>,
    /// The tapes that came before the last cheap replay in its process. `None` if it could not reload.
    earlier: Option<Vec<Arc<Tape>>>,
}

impl RemoteConnection<'_> {
    pub(super) fn to(remote: &Remote) -> RemoteConnection<'_> {
        RemoteConnection { remote, idle: None, earlier: None }
    }

    /// Without `is_cheap`, it is one that need not load its library again for the next tape.
    fn agent(&mut self, is_cheap: bool) -> Result<Agent, TargetError> {
        if self.reloads() && !is_cheap {
            self.retire();
        }
        self.idle.take().map_or_else(|| self.remote.agent(), Ok)
    }

    /// Ends the idle process. Says whether it crashed in that.
    fn retire(&mut self) -> bool {
        self.idle.take().is_some_and(|agent| self.remote.retire(agent))
    }

    fn reloads(&self) -> bool {
        self.remote.reloads.load(Ordering::Relaxed)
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
        is_cheap: bool,
    ) -> Result<Vec<Transcript>, TargetError> {
        let mut transcripts = Vec::with_capacity(tapes.len());
        let is_packed = self.remote.packs.load(Ordering::Relaxed);
        let mut manner = Manner { is_cheap, is_packed, kept: None };
        while transcripts.len() < tapes.len() {
            let replayed = self.replay_some(&tapes[transcripts.len()..], manner)?;
            transcripts.extend(replayed.transcripts);
            let count = transcripts.len();
            if let Some(failed) = replayed.failed_reload {
                self.look_into_reload(failed, tapes[count])?;
                manner.is_cheap = false;
            }
            if let Some(last) = transcripts.last_mut().filter(|last| last.interruption.is_some()) {
                // Packed replies do not say where a tape broke off. It counts even if it does not again.
                if manner.is_packed {
                    let again = self.replay_plainly(tapes[count - 1])?;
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

    fn replay_trials(&mut self, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        let mut transcripts = Vec::new();
        for tape in tapes {
            let mut transcript = self.replay_all(&[tape], false)?.pop().unwrap_or_default();
            let mut crash = None;
            if transcript.interruption.as_ref().is_some_and(|it| it.breakdown == Breakdown::Crash)
                && let Some(again) = self.replay_all(&[tape], false)?.pop()
                && again.interruption.is_none()
            {
                crash = std::mem::replace(&mut transcript, again).interruption;
            }
            self.remote.incidents.count(Moment::Trial, crash.map(|it| (it.breakdown, it.detail)));
            if transcripts.push_mut(transcript).interruption.is_some() {
                break;
            }
        }
        Ok(transcripts)
    }

    fn replay_in(&mut self, kept: Kept, tapes: &[&Tape]) -> Result<Vec<Transcript>, TargetError> {
        let manner = Manner { is_cheap: true, is_packed: false, kept: Some(kept) };
        if kept == Kept::Fresh && !self.may_reload() {
            self.retire();
        }
        loop {
            // A worker that can make no more contexts ends before the first tape.
            let transcripts = self.replay_some(tapes, manner)?.transcripts;
            let stop = transcripts.last().and_then(|it| it.interruption.as_ref());
            let has_hung = stop.is_some_and(|it| it.breakdown == Breakdown::Timeout);
            self.remote.hangs_in_kept.fetch_or(has_hung, Ordering::Relaxed);
            if !transcripts.is_empty() || tapes.is_empty() {
                return Ok(transcripts);
            }
        }
    }

    /// One tape, with no savings and no second try.
    fn replay_plainly(&mut self, tape: &Tape) -> Result<Option<Transcript>, TargetError> {
        Ok(self.replay_some(&[tape], Manner::default())?.transcripts.pop())
    }

    /// Replays on one process, until one tape is interrupted or the process makes no more contexts.
    fn replay_some(&mut self, tapes: &[&Tape], manner: Manner) -> Result<Replayed, TargetError> {
        let mut agent = self.agent(manner.is_cheap)?;
        let tapes = if self.reloads() && !manner.is_cheap { &tapes[..1] } else { tapes };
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
                Err(stop)
                    if agent.used && !reader.begun() && agent.process.position().is_none() =>
                {
                    let breakdown = self.remote.breakdown_between_tapes(agent.process, stop)?;
                    if self.reloads() {
                        let failed_reload = breakdown
                            .map(|breakdown| FailedReload { breakdown, history: agent.history });
                        return Ok(Replayed { transcripts, failed_reload });
                    }
                    self.remote.incidents.count(Moment::NextContext, breakdown);
                    return Ok(Replayed { transcripts, failed_reload: None });
                }
                Err(stop) => {
                    transcripts.extend(self.stopped_transcript(agent, stop, tape, reader)?);
                    return Ok(Replayed { transcripts, failed_reload: None });
                }
            }
            if agent.used {
                let moment = if self.reloads() { Moment::Reload } else { Moment::NextContext };
                self.remote.incidents.count(moment, None);
            }
            if self.reloads() && manner.kept.is_none() {
                agent.history.push(Arc::new(tape.clone()));
            }
            agent.used = true;
        }
        self.put_back(agent);
        Ok(Replayed { transcripts, failed_reload: None })
    }

    /// The transcript of the tape at which a process stopped, unless a new process should try it.
    fn stopped_transcript(
        &self,
        agent: Agent,
        stop: Stop,
        tape: &Tape,
        reader: TapeReader,
    ) -> Result<Option<Transcript>, TargetError> {
        let Agent { seat, process, .. } = agent;
        let position = process.position();
        let is_refusal = matches!(stop, Stop::BadReply(ReplyError::Refused(_)));
        if is_refusal && !reader.begun() && position.is_none() {
            let error = self.remote.unreachable(process, stop).error;
            return self.remote.go_on_with_fewer(seat, error).map(|()| None);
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
                let whole = self.replay_plainly(&part)?.filter(|it| it.interruption.is_none());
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
                let again = self.replay_plainly(&part)?.and_then(|it| it.interruption);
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
                Ok(Description { access: self.remote.access(), ..description })
            }
            Err(stop) if agent.used => {
                let breakdown = self.remote.breakdown_between_tapes(agent.process, stop)?;
                drop(agent.seat);
                self.remote.incidents.count(Moment::NextContext, breakdown);
                self.describe()
            }
            Err(stop) => Err(self.remote.unreachable(agent.process, stop).error),
        }
    }

    fn replay(&mut self, tapes: &[&Tape], start: Start) -> Result<Vec<Transcript>, TargetError> {
        match start {
            Start::Strict => self.replay_all(tapes, false),
            Start::Trial => self.replay_trials(tapes),
            Start::In(kept) if !self.remote.hangs_in_kept.load(Ordering::Relaxed) => {
                self.replay_in(kept, tapes)
            }
            Start::Cheap | Start::In(_) => self.replay_cheaply(tapes),
        }
    }

    fn settle(&mut self, doubt: Doubt) -> Result<Vec<Finding>, TargetError> {
        self.retry(doubt)
    }
}

impl Drop for RemoteConnection<'_> {
    fn drop(&mut self) {
        // No more agents were started than there are jobs, so the last job ends the last agent.
        let shared = || self.remote.seats.as_ref()?.take_idle();
        if let Some(agent) = self.idle.take().or_else(shared) {
            self.remote.retire(agent);
        }
    }
}
