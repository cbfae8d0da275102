//! Shrinks in one context, which is put back into its initial state after each tape.
//!
//! A new context costs more than a short tape, and a driver compiles its shaders again in each.
//! But a used one may hide or add something, so only a fresh one can make a failure the best.

use orthodox_cases::enums::MODELVIEW;
use orthodox_cases::{Call, Command, Feature};
use orthodox_reports::Status;

use super::undo::undoing;
use super::{Change, Shrinker};
use crate::diagnose::Failure;
use crate::plan::Profile;
use crate::replay::{Op, Tape, Transcript, calls_among};
use crate::targets::{Connection, Description, Kept, Start, TargetError};

/// Shaders are not deleted, so a context is given up when it has linked so many.
const MOST_LINKS: usize = 32;

impl Shrinker<'_> {
    /// Takes a stage of the search in a used context if that will do, and else in fresh ones.
    pub(in crate::diagnose) fn take_stage(&mut self, stage: fn(&mut Shrinker)) {
        let rehearsed = self.rehearse(stage);
        let is_confirmed = |failure: Failure| {
            let is_new = failure.calls != self.best.calls;
            !is_new || self.confirm(&failure).map(|failure| self.advance_to(failure)).is_some()
        };
        if !rehearsed.is_some_and(is_confirmed) {
            stage(self);
        }
    }

    /// What the stage comes to, if that fails in a used context.
    fn rehearse(&mut self, stage: fn(&mut Shrinker)) -> Option<Failure> {
        let Shrinker { profile, ref best, deadline, .. } = *self;
        let is_smooth = profile.reads_errors() && !profile.spares_errors;
        (is_smooth
            && best.finding.status == Status::Fail
            && profile.description.access.can_keep_context)
            .then_some(())?;
        let mut rehearsal = Rehearsal::new(self.connection, profile, &best.absent);
        let mut shrinker = Shrinker::new(&mut rehearsal, profile, best.clone()).until(deadline);
        stage(&mut shrinker);
        let found = shrinker.best;
        // The context may have come to hide the fault, and then the last tries have told nothing.
        Shrinker::new(&mut rehearsal, profile, found.clone()).confirm(&found).map(|_| found)
    }

    /// The failure that its calls give now, if that is the same.
    fn confirm(&mut self, failure: &Failure) -> Option<Failure> {
        let failures = self.replay(failure.calls.clone(), failure.finding.pass)?;
        failures.into_iter().find(|it| Change::Fewer.keeps(failure, it))
    }
}

/// A connection that gives a tape the context of the last one, where it can.
pub(crate) struct Rehearsal<'a> {
    connection: &'a mut dyn Connection,
    profile: &'a Profile,
    absent: &'a [Feature],
    /// What a check reads in a fresh context.
    initial: Option<Transcript>,
    /// `None` unless a context is kept and has passed its check.
    used: Option<Wear>,
    /// Whether undoing has brought the target down.
    is_off: bool,
}

/// What a context has been through.
#[derive(Default)]
struct Wear {
    links: usize,
    has_array: bool,
}

impl Wear {
    fn add(mut self, tape: &Tape) -> Wear {
        for command in calls_among(&tape.ops).map(Call::command) {
            self.links += usize::from(command == Command::Link);
            self.has_array |= command == Command::EnableArray;
        }
        self
    }

    /// No call here disables an array, so a draw that has enabled none needs a fresh context.
    fn allows(&self, tape: &Tape) -> bool {
        let commands = calls_among(&tape.ops).map(Call::command);
        let mut before = commands.take_while(|&it| it != Command::EnableArray);
        self.links < MOST_LINKS
            && !(self.has_array
                && before.any(|it| matches!(it, Command::Draw | Command::DrawIndexed)))
    }
}

impl<'a> Rehearsal<'a> {
    pub(crate) fn new(
        connection: &'a mut dyn Connection,
        profile: &'a Profile,
        absent: &'a [Feature],
    ) -> Rehearsal<'a> {
        Rehearsal { connection, profile, absent, initial: None, used: None, is_off: false }
    }

    fn replay_one(&mut self, tape: &Tape) -> Result<Option<Transcript>, TargetError> {
        let Profile { capabilities, probe, observers, .. } = self.profile;
        let used = self.used.take().filter(|wear| wear.allows(tape));
        let Some(calls) =
            undoing(calls_among(&tape.ops), capabilities, self.absent).filter(|_| !self.is_off)
        else {
            return Ok(self.connection.replay(&[tape], Start::Cheap)?.pop());
        };
        let of = |ops| Tape { probe: probe.calls.clone(), ops };
        let undo = of(calls.into_iter().map(Op::Call).chain([Op::Drain]).collect());
        let restoring = probe.restore(MODELVIEW, 0).map(Op::Call);
        let reading = observers.setup.iter().cloned().chain([Op::Probe]);
        let check = of(reading.chain(restoring).chain([Op::Drain]).collect());

        let mut kept = if used.is_some() { Kept::Used } else { Kept::Fresh };
        if self.initial.is_none() {
            self.initial = self.connection.replay(&[&check], Start::In(kept))?.pop();
            kept = Kept::Used;
        }
        let mut transcripts = self.connection.replay(&[tape, &undo, &check], Start::In(kept))?;
        self.is_off = transcripts.iter().skip(1).any(|it| it.interruption.is_some());
        if transcripts.get(2) == self.initial.as_ref() {
            self.used = Some(used.unwrap_or_default().add(tape));
        }
        transcripts.truncate(1);
        Ok(transcripts.pop())
    }
}

impl Connection for Rehearsal<'_> {
    fn describe(&mut self) -> Result<Description, TargetError> {
        self.connection.describe()
    }

    fn replay(&mut self, tapes: &[&Tape], _: Start) -> Result<Vec<Transcript>, TargetError> {
        let mut transcripts = Vec::with_capacity(tapes.len());
        for tape in tapes {
            let transcript = self.replay_one(tape)?.unwrap_or_default();
            if transcripts.push_mut(transcript).interruption.is_some() {
                break;
            }
        }
        Ok(transcripts)
    }
}
