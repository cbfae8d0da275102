//! Makes a fault ready for a report.

use std::time::Instant;

use orthodox_cases::Call;
use orthodox_reports::{Status, StoredFault};

use super::extent::Extent;
use super::fault::Fault;
use super::key::Kind;
use super::shrink::Shrinker;
use crate::plan::Profile;
use crate::targets::{Cheaply, Connection};

/// What further replays add to a fault's failure.
#[derive(Default)]
pub(crate) struct Polish {
    extent: Extent,
    /// The failure with its numbers rounded.
    simpler: Option<super::Failure>,
}

impl Fault {
    /// Rounds its numbers as far as the target allows, and finds out how far it goes.
    pub(crate) fn polish(
        &self,
        connection: &mut dyn Connection,
        profile: &Profile,
        deadline: Option<Instant>,
    ) -> Polish {
        if !self.can_be_replayed() {
            return Polish::default();
        }
        let cheap = &mut Cheaply(connection);
        let mut shrinker = Shrinker::new(cheap, profile, self.failure.clone()).until(deadline);
        let extent = self.extent(&mut shrinker);
        shrinker.take_stage(|it| it.simplify_numbers());
        let simpler =
            Some(shrinker.finish()).filter(|it| self.is_confirmed(it, connection, profile));
        Polish { extent, simpler }
    }

    /// Whether the two have the same [`Polish`].
    pub(crate) fn is_shown_as(&self, other: &Fault) -> bool {
        let [own, other] = [self, other]
            .map(|it| (it.blame.key, it.blame.line, &it.failure.calls, &it.failure.absent));
        own == other
    }

    /// Takes its polish, and gives it its title.
    pub(crate) fn finish(
        &mut self,
        Polish { extent, simpler }: Polish,
        profile: &Profile,
    ) -> StoredFault {
        simpler.into_iter().for_each(|it| self.follow(it));
        let (title, harm) = (self.title(&extent, profile), self.harm(profile));
        let mut stored = StoredFault::new(title, harm, self.failure.finding.clone().into());
        stored.calls = self.failure.calls.iter().map(Call::to_string).collect();
        stored.cases = self.cases.iter().cloned().collect();
        stored.key = self.blame.key.to_string();
        stored.also = self.also.iter().map(ToString::to_string).collect();
        stored.example.clone_from(&self.example);
        stored
    }

    /// A faulty observer is left out of the calls that a profile plans, and a hang costs time.
    fn can_be_replayed(&self) -> bool {
        !matches!(self.blame.key.kind, Kind::Observer(_))
            && self.failure.finding.status != Status::Timeout
    }

    /// Takes a simpler failure, if the call at fault can still be told in it.
    fn follow(&mut self, simpler: super::Failure) {
        let Some(line) = self.blame.line else { return };
        let entry = self.failure.calls[line].entry();
        let later = self.failure.calls[line..].iter().filter(|call| call.entry() == entry).count();
        let mut lines =
            (0..simpler.calls.len()).rev().filter(|&at| simpler.calls[at].entry() == entry);
        if let Some(line) = lines.nth(later - 1) {
            (self.failure, self.blame.line) = (simpler, Some(line));
        }
    }
}
