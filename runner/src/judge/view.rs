//! Judges the matrices that no query reports, by what a view shows of them.

use std::collections::BTreeMap;

use orthodox_cases::{Call, Command, Entry, FRAME_SIDE, Rule, Stack};
use orthodox_oracle::{Answer, Fit, Oracle, Written, operand, reference_targets};
use orthodox_reports::{Cause, Pass, Symptom};

use super::cause;
use super::compare::compare;
use super::difference::Difference;
use super::walk::{Stop, Walk};
use crate::plan::{IDENTITY, Matrix, Means, View};
use crate::replay::Observation;

/// The changes to unqueried stacks that no view has confirmed yet.
#[derive(Default)]
pub(super) struct Unconfirmed {
    changes: Vec<Change>,
    /// For each such stack, how many commands it had had at the last checkpoint, and its top then.
    stacks: BTreeMap<Stack, (usize, Matrix)>,
}

/// What the calls between two checkpoints did to one stack.
struct Change {
    stack: Stack,
    rule: Rule,
    /// Whether its last command is a load, push or pop, and so multiplies nothing.
    loads: bool,
    /// The line and the top before it, if the change is one direct call's.
    by: Option<(usize, Matrix)>,
}

impl<'a> Walk<'a, '_> {
    /// Takes the replies to a view's calls from the transcript.
    pub(super) fn view_replies(&mut self, view: Option<&View>) -> Result<Vec<Observation>, Stop> {
        let queries =
            view.iter().flat_map(|view| &view.calls).filter(|call| call.entry().answers());
        let means = self.plan.profile.observers.viewer.map(|viewer| viewer.means);
        let reply = |_| {
            let mut observation = self.replies.call().ok_or(Stop::CutShort)?.clone();
            if let Some(Means::Triangles { is_upside_down: true, .. }) = means {
                observation.cells =
                    observation.cells.chunks(FRAME_SIDE).rev().flatten().copied().collect();
            }
            Ok(observation)
        };
        queries.map(reply).collect()
    }

    /// Judges a view, and says whether it confirms every change so far. A wrong matrix ends the walk,
    /// since a view cannot tell what the matrix is instead.
    pub(super) fn judge_view(
        &mut self,
        view: &View,
        observations: &[Observation],
    ) -> Result<bool, Stop> {
        self.note_unconfirmed();
        let mut is_conclusive = true;
        for ((call, answer), observation) in
            answers(&mut self.oracle, view).iter().zip(observations)
        {
            let observation = &only_what_it_shows(view, answer, observation);
            if let Some(failed) = compare(answer, observation).filter(|(_, fit)| *fit == Fit::Wrong)
            {
                let seen = self.answer_difference(call, answer, observation, failed);
                let difference = self.view_difference(view, observations, call, seen);
                self.report(difference);
                return Err(Stop::StateUnknown);
            }
            is_conclusive &= answer.open.is_none() && !answer.is_inconclusive();
        }
        let shown = self
            .unconfirmed
            .changes
            .extract_if(.., |change| is_conclusive && view.shows(change.stack));
        for change in shown {
            self.seen.was_viewed = true;
            change.by.iter().for_each(|&(line, _)| self.seen.is_confirmed[line] = true);
        }
        let is_confirmed = self.unconfirmed.changes.is_empty();
        let viewer = self.plan.profile.observers.viewer;
        self.unconfirmed.changes.retain(|change| viewer.is_some_and(|it| it.shows(change.stack)));
        Ok(is_confirmed)
    }

    fn note_unconfirmed(&mut self) {
        let Unconfirmed { changes, stacks } = &mut self.unconfirmed;
        for (stack, change) in
            self.oracle.changes().filter(|(stack, _)| !self.plan.profile.probe.reads(*stack))
        {
            let top =
                self.oracle.top(stack).map_or(IDENTITY, |top| top.bounds.map(|bound| bound.value));
            let (commands, before) =
                stacks.insert(stack, (change.commands, top)).unwrap_or((0, IDENTITY));
            if commands == change.commands {
                continue;
            }
            if cause::loads(&change.call) {
                changes.retain(|earlier| earlier.stack != stack);
            }
            let is_direct = self.recent.calls == 1 && !change.listed;
            changes.push(Change {
                stack,
                rule: change.rule,
                loads: cause::loads(&change.call) || operand(&change.call).is_none(),
                by: is_direct.then(|| (self.position - 1, before)),
            });
        }
    }

    /// Turns a wrong answer to one of a view's queries into a finding about the matrix.
    fn view_difference(
        &self,
        view: &View,
        observations: &[Observation],
        query: &Call,
        seen: Difference,
    ) -> Difference {
        let changes: Vec<&Change> =
            self.unconfirmed.changes.iter().filter(|change| view.shows(change.stack)).collect();
        let how = match query.command() {
            Command::ReadFrame => "triangles are drawn in the wrong place".into(),
            Command::SetRenderMode => format!("feedback is wrong: {}", seen.message),
            _ => format!("{query} is wrong for a raster position: {}", seen.message),
        };
        let (rule, subject) = match changes.last() {
            _ if self.position == 0 => {
                (Rule::InitStacks, "a matrix does not start as the identity".into())
            }
            Some(change) => (change.rule, format!("the {} matrix is wrong", change.stack)),
            None => (
                self.recent.rules.stacks.unwrap_or(Rule::ApplyVertex),
                "a matrix changed, and should not have".into(),
            ),
        };
        let mut related: Vec<Rule> = changes.iter().map(|change| change.rule).collect();
        let only = match changes[..] {
            [only] => only.by.filter(|_| self.pass == Pass::Stepwise).map(|by| (only.stack, by)),
            _ => None,
        };
        if only.is_none_or(|(_, (line, _))| {
            matches!(self.line(line).command(), Command::NamedMatrix(_))
        }) {
            related.extend(self.oracle.changes().flat_map(|(_, change)| &change.related));
        }
        let cause = only.and_then(|(stack, (line, before))| {
            self.view_cause(view, observations, stack, self.line(line), before)
        });
        let rule = match cause {
            Some(Cause::MultipliedOnTheLeft) => Rule::MultOrder,
            Some(Cause::AxisNotNormalized) => Rule::RotateNormalize,
            _ => rule,
        };
        // A view often cannot name the cause, so it follows the findings that could.
        match cause {
            Some(_) => related.retain(|other| changes.iter().all(|change| change.rule != *other)),
            None if related.contains(&Rule::RotateMatrix) => {
                related.extend([Rule::MultOrder, Rule::RotateNormalize])
            }
            None if changes.iter().any(|change| !change.loads) => related.push(Rule::MultOrder),
            None => {}
        }
        let line =
            only.map(|(_, (line, _))| line).or(self.named_line().filter(|_| changes.is_empty()));
        let difference = Difference::new(rule, Symptom::Matrix, format!("{subject}: {how}"));
        Difference {
            related,
            cause,
            line,
            numbers: seen.numbers,
            seen_by: Some(query.clone()),
            ..difference
        }
    }

    /// The usual mistake with which `call` would have given these observations, if only one would.
    fn view_cause(
        &self,
        view: &View,
        observations: &[Observation],
        stack: Stack,
        call: &Call,
        before: Matrix,
    ) -> Option<Cause> {
        let explains = |wrong: &Matrix, clips: bool| {
            let mut oracle = Oracle::new(&reference_targets()[0], &[]);
            for each in [Stack::Modelview, Stack::Projection, Stack::Texture(0)] {
                let due = self
                    .oracle
                    .top(each)
                    .map_or(IDENTITY, |top| top.bounds.map(|bound| bound.value));
                let mut top = if each == stack { *wrong } else { due };
                if each == Stack::Projection && !clips {
                    top.iter_mut().skip(2).step_by(4).for_each(|z| *z = 0.0);
                }
                let values = [&[each.mode().into()], &top[..]].concat();
                oracle
                    .step(&Call::new(Entry::MatrixLoaddEXT, &values))
                    .expect("the reference has every matrix command");
            }
            answers(&mut oracle, view).iter().zip(observations).all(|((_, answer), observation)| {
                let observation = &only_what_it_shows(view, answer, observation);
                answer.open.is_none()
                    && !answer.is_inconclusive()
                    && compare(answer, observation).is_none()
            })
        };
        // A small renderer may not clip in depth at all.
        let usual = cause::usual_results(call, before);
        [true, false].into_iter().find_map(|clips| {
            let mut causes = usual.iter().filter(|it| explains(&it.1, clips)).map(|it| it.0);
            let first = causes.next()?;
            Some(causes.all(|other| other == first).then_some(first))
        })?
    }
}

/// Makes a view's calls on `oracle`, and gives its queries with what each may answer.
fn answers<'v>(oracle: &mut Oracle, view: &'v View) -> Vec<(&'v Call, Answer)> {
    let step =
        |call| Some((call, oracle.step(call).expect("the oracle models what a view does").answer?));
    view.calls.iter().filter_map(step).collect()
}

/// Feedback always has a color and texture coordinates. Those that the view is not about are given
/// their right values, so that a fault in them is not laid on a matrix command.
fn only_what_it_shows(view: &View, answer: &Answer, seen: &Observation) -> Observation {
    const RECORD: usize = 13;
    let mut seen = seen.clone();
    if let Written::Feedback(bounds, _) = &answer.output {
        let unwanted = if view.shows(Stack::Texture(0)) { 5..9 } else { 5..RECORD };
        for (at, (cell, bound)) in seen.cells.iter_mut().zip(bounds).enumerate() {
            if unwanted.contains(&(at % RECORD)) {
                *cell = (bound.value as f32).to_bits().into();
            }
        }
    }
    seen
}
