//! Tells in a few replays which fault a shader's failure would be shrunk to.
//!
//! Each replay of a shader costs a compile, and its failures keep some twenty calls. But where a
//! later draw goes wrong, the fault's key rests only on which draws are needed.

use orthodox_cases::{Call, Command};
use orthodox_reports::Symptom;

use super::Failure;
use super::examine::{beyond_fixed_vertices, starts_a_draw};
use super::key::{FaultKey, Kind, Topic};
use super::likeness::Change;
use super::shader::chooses_shader;
use super::shrink::Shrinker;
use super::steps::{draws, reads_pipeline, switches};

/// Each round that does not decide leaves a draw out.
const MOST_ROUNDS: usize = 8;

/// Says of each call, with its index, whether it is among some that a key rests on.
type Ground<'a> = &'a dyn Fn(usize, &Call) -> bool;

/// The key that a failure has if all its draws are needed, where that is one of a shader's later draws.
pub(super) fn apparent_key(failure: &Failure) -> Option<FaultKey> {
    let line = failure.finding.line.filter(|&line| reads_pipeline(&failure.calls[line]))?;
    let is_aside = |call: &Call| {
        switches(call) || matches!(call.command(), Command::RunLists | Command::SetListBase)
    };
    if failure.finding.symptom != Symptom::Answer || failure.calls[..line].iter().any(is_aside) {
        return None;
    }
    let key = beyond_fixed_vertices(failure, line)?.key;
    matches!(key.kind, Kind::Applied(Topic::ShaderAgain | Topic::ShaderRebound)).then_some(key)
}

impl Shrinker<'_> {
    /// The [`apparent_key`], once all that it rests on is seen to be needed.
    pub(super) fn foresee(&mut self) -> Option<FaultKey> {
        for _ in 0..MOST_ROUNDS {
            let key = apparent_key(self.best())?;
            let calls = self.best().calls[..self.best().finding.position].to_vec();
            let last = calls.iter().rposition(starts_a_draw)?;
            let split = match key.kind {
                Kind::Applied(Topic::ShaderRebound) => {
                    calls[..last].iter().rposition(chooses_shader)?
                }
                _ => last,
            };
            let is_earlier = |at, call: &Call| {
                at < split && (draws(call) || call.command() == Command::ReadFrame)
            };
            let is_later = |at, call: &Call| at >= split && draws(call);
            let grounds: [Ground; 3] = [&is_earlier, &is_later, &|_, call| chooses_shader(call)];
            let is_spare = |ground: Ground| {
                self.attempt_without(
                    &|at| calls.get(at).is_none_or(|call| ground(at, call)),
                    Change::Fewer,
                )
            };
            if !grounds.into_iter().any(is_spare) {
                return Some(key).filter(|_| !self.was_stopped());
            }
        }
        None
    }
}
