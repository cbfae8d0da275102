//! Asks for each limit, and keeps those that can be believed.

use orthodox_cases::{Call, Capabilities, Limit, Scalar, enums};

use super::state::Discovery;
use super::survey;
use super::trial::Bench;
use crate::plan::{ObserverFault, count_queries};
use crate::replay::Reply;
use crate::targets::{TargetError, tape_of};

/// The most stacks of one kind that a probe will sweep after every call.
pub(super) const MOST_STACKS: i32 = 256;
/// A second function often answers an unknown name with whatever was in memory, so what it gives is
/// believed only up to this.
const LARGEST_SECOND_ANSWER: f64 = 4096.0;

impl Discovery<'_> {
    pub(super) fn try_limits(&mut self) -> Result<(), TargetError> {
        let target = self.target();
        for limit in survey::promised_limits(&target) {
            let queries = count_queries(&target, limit.name());
            let first = queries.first().cloned();
            let works = self.first_that_works(queries, |this, query| {
                let mut trial = this.trial(&target);
                let step = trial.step(query);
                let answers = this.bench.run(trial)?;
                let believed = |value| match is_plausible(
                    limit,
                    value,
                    Some(query) == first.as_ref(),
                    &target,
                ) {
                    true => Ok(value as i32),
                    false => Err(answers.query_fault(step, format!("it gives {value}"))),
                };
                let value: Result<_, ObserverFault> =
                    answers.count(step).and_then(|value| value.map(believed).transpose());
                Ok(value
                    .map(|value| value.into_iter().for_each(|value| this.keep_limit(limit, value)))
                    .err())
            })?;
            self.note_name(limit.name(), first.as_ref(), works.as_ref());
        }
        self.profile.capabilities.unanswered.extend(survey::spared(&target));
        ask_sizes(&mut self.bench, &mut self.profile.capabilities)
    }

    fn keep_limit(&mut self, limit: Limit, value: i32) {
        self.has_answered = true;
        if counts_stacks(limit) && value > MOST_STACKS {
            let name = enums::text(limit.name());
            self.profile.notes.push(format!("{name} is {value}, but no more than {MOST_STACKS} can be tested, so only the least that is lawful is."));
            self.profile.missing_queries.push(limit.name());
        } else {
            self.profile.capabilities.set_limit(limit, value);
        }
    }

    /// Records that a name has no right answer, if some query for it was `tried` and none `works`.
    pub(super) fn note_name(&mut self, name: u32, tried: Option<&Call>, works: Option<&Call>) {
        let is_gl = |query: &Call| query.entry() != orthodox_cases::Entry::MatrixHook;
        if tried.is_some_and(is_gl) && !works.is_some_and(is_gl) {
            self.profile.observers.unanswered.insert(name);
            self.profile.missing_queries.push(name);
        }
    }
}

/// Asks for the limits that only say which cases fit. With no answer, every case is tried.
pub(super) fn ask_sizes(bench: &mut Bench, target: &mut Capabilities) -> Result<(), TargetError> {
    for (when, limit, query) in survey::sizes() {
        let tape = tape_of(&[query]);
        if !when.holds(target) || bench.lacks(&tape) {
            continue;
        }
        let replies = bench.replay(&tape)?.unwrap_or_default().replies;
        let Some(Reply::Call(answer)) = replies.first() else { continue };
        // The viewport has a width and a height. A value below the least must not spare a target any case.
        let smallest = answer.cells.iter().map(|&bits| Scalar::Int.value_of(bits) as i32).min();
        if let Some(value) = smallest.filter(|it| limit.permitted(target.claims()).contains(it)) {
            target.set_limit(limit, value);
        }
    }
    Ok(())
}

pub(super) fn counts_stacks(limit: Limit) -> bool {
    matches!(limit, Limit::TextureUnits | Limit::TextureCoords | Limit::ProgramMatrices)
}

/// Whether `value` can be a limit at all. One that is merely too small is the stack's fault.
fn is_plausible(limit: Limit, value: f64, is_first_query: bool, target: &Capabilities) -> bool {
    let least = f64::from(*limit.permitted(target.claims()).start());
    let range =
        if is_first_query { least.min(1.0)..=f64::MAX } else { least..=LARGEST_SECOND_ANSWER };
    range.contains(&value) && value.fract() == 0.0 && value != f64::from(limit.name())
}
