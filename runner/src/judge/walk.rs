//! Follows one pass through its transcript, call by call.

use std::collections::BTreeMap;

use orthodox_cases::{Call, Command, Rule};
use orthodox_oracle::{ErrorFlags, Expectation, ExpectedError, Oracle, RulesAtStake};
use orthodox_reports::{Pass, Status, Symptom};

use super::commands::{Failure, Legality};
use super::difference::Difference;
use super::follow_on::WrongMatrix;
use super::repeat::FirstResults;
use super::top::Reading;
use super::view::Unconfirmed;
use super::{Judgement, Replies};
use crate::plan::Item;
use crate::plan::{Plan, Stretch};
use crate::replay::{Observation, Op, Reply, Transcript};

static UNREAD: Observation = Observation { result: 0, underrun: false, cells: Vec::new() };

/// Why a walk ends before its tape does.
pub(super) enum Stop {
    /// The replies ran out.
    CutShort,
    /// The oracle no longer knows the target's state.
    StateUnknown,
    /// Something has failed, which is all that screening asks.
    Failed,
}

/// What a pass saw, for the next one to compare with.
pub(super) struct Seen<'a> {
    pub(super) cut_short: bool,
    /// See [`Judgement::judged`].
    pub(super) judged: usize,
    /// Whether the state kept in step with the oracle's to the end.
    pub(super) state_was_right: bool,
    /// What the case's own queries gave, `glGetError` apart.
    answers: Vec<&'a Observation>,
    /// What each call of the probe last gave.
    pub(super) snapshot: Vec<&'a Observation>,
    pub(super) first_results: FirstResults,
    /// Each error that had to be raised or might be, with its line.
    pub(super) errors: Vec<(usize, ExpectedError)>,
    /// Of each line that was reached.
    pub(super) legality: Vec<Legality>,
    /// Of each line, whether the errors and the state were seen to be right after it.
    pub(super) is_confirmed: Vec<bool>,
    pub(super) failures: Vec<Failure>,
    /// Whether a view confirmed any change.
    pub(super) was_viewed: bool,
}

/// The calls since the last checkpoint.
#[derive(Default)]
pub(super) struct RecentCalls {
    pub(super) calls: usize,
    /// The rules that they break if the errors or the state turn out wrong.
    pub(super) rules: RulesAtStake,
    /// The last line that could have changed a stack.
    pub(super) line: Option<usize>,
    pub(super) undefined: Option<(Rule, usize)>,
    /// Whether a command had to fail.
    pub(super) has_failure: bool,
    /// Whether anything was found wrong or doubtful.
    pub(super) has_finding: bool,
    pub(super) has_changed_context: bool,
}

pub(super) struct Walk<'a, 'j> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) pass: Pass,
    pub(super) replies: Replies<'a>,
    pub(super) judgement: &'j mut Judgement,
    pub(super) oracle: Oracle<'a>,
    pub(super) flags: ErrorFlags,
    pub(super) recent: RecentCalls,
    /// How many calls have been made.
    pub(super) position: usize,
    pub(super) seen: Seen<'a>,
    /// In the blind pass, what the stepwise one saw. The same bits need not be judged again.
    pub(super) earlier: Option<&'j Seen<'a>>,
    pub(super) last_wrong_matrix: Option<WrongMatrix>,
    /// The selectors that were wrong at the last checkpoint, and what they read as.
    pub(super) last_wrong_integers: Vec<(Item, f64)>,
    pub(super) unconfirmed: Unconfirmed,
    /// The pop of attributes or the list that last had a say in a mode that cannot be read.
    unread_mode: Option<(Rule, usize)>,
    /// The error flags and the last probe of each context that is not current.
    others: BTreeMap<usize, (ErrorFlags, Vec<&'a Observation>)>,
    /// What the probe last gave on this context, from a change of context until the next probe.
    pub(super) own_snapshot: Option<Vec<&'a Observation>>,
    /// Room for the indices of the probe's calls that a checkpoint must look at.
    pub(super) places: Vec<usize>,
    /// Room for its readings, which are large.
    pub(super) tops: Vec<Reading>,
}

impl Seen<'_> {
    /// Whether the blind pass saw the same bits, so that only its errors are left to judge.
    pub(super) fn agrees_with(&self, plan: &Plan, blind: &Transcript) -> bool {
        let queries = plan.script.lines.iter().filter(|line| line.call.entry().answers());
        let answers = queries.zip(&blind.replies).filter_map(|(line, reply)| match reply {
            Reply::Call(observation) if line.call.command() != Command::ReadError => {
                Some(observation)
            }
            _ => None,
        });
        let probe = blind.replies.iter().rev().find_map(|reply| match reply {
            Reply::Probe(changes) => {
                Some(changes.iter().map(|(at, observation)| (*at, observation)))
            }
            _ => None,
        });
        let snapshot =
            self.snapshot.iter().copied().enumerate().filter(|(_, seen)| **seen != UNREAD);
        answers.eq(self.answers.iter().copied()) && probe.is_some_and(|probe| probe.eq(snapshot))
    }
}

impl<'a, 'j> Walk<'a, 'j> {
    pub(super) fn stepwise(
        plan: &'a Plan,
        transcript: &'a Transcript,
        judgement: &'j mut Judgement,
    ) -> Self {
        let snapshot = vec![&UNREAD; plan.profile.probe.calls.len()];
        let oracle = if judgement.is_screening { Oracle::in_doubles } else { Oracle::new };
        Walk {
            plan,
            pass: Pass::Stepwise,
            replies: Replies(transcript.replies.iter()),
            judgement,
            oracle: oracle(&plan.profile.capabilities, &plan.script.absent),
            flags: ErrorFlags::default(),
            recent: RecentCalls::default(),
            position: 0,
            seen: Seen {
                cut_short: false,
                judged: 0,
                state_was_right: true,
                answers: Vec::new(),
                errors: Vec::new(),
                snapshot,
                first_results: FirstResults::for_calls(plan.script.lines.len()),
                legality: Vec::with_capacity(plan.script.lines.len()),
                is_confirmed: vec![false; plan.script.lines.len()],
                failures: Vec::new(),
                was_viewed: false,
            },
            earlier: None,
            last_wrong_matrix: None,
            last_wrong_integers: Vec::new(),
            unconfirmed: Unconfirmed::default(),
            unread_mode: None,
            others: BTreeMap::new(),
            own_snapshot: None,
            places: Vec::new(),
            tops: Vec::new(),
        }
    }

    pub(super) fn blind(
        plan: &'a Plan,
        transcript: &'a Transcript,
        earlier: &'j Seen<'a>,
        judgement: &'j mut Judgement,
    ) -> Self {
        let mut walk = Walk {
            pass: Pass::Blind,
            earlier: Some(earlier),
            ..Walk::stepwise(plan, transcript, judgement)
        };
        if plan.setup.is_empty() && plan.views.is_empty() && earlier.agrees_with(plan, transcript) {
            walk.oracle = Oracle::without_numbers(&plan.profile.capabilities, &plan.script.absent);
        }
        walk
    }

    pub(super) fn run(mut self) -> Seen<'a> {
        let plan = self.plan;
        let end = plan.stretches(self.pass).try_for_each(|stretch| match stretch {
            _ if self.judgement.is_screening && !self.seen.failures.is_empty() => Err(Stop::Failed),
            Stretch::Call(index, line) => self.call(index, &line.call),
            Stretch::Checkpoint { view, .. } => self.checkpoint(view),
            Stretch::Setup(ops) => ops
                .iter()
                .filter(|op| **op == Op::Drain)
                .try_for_each(|_| self.replies.drain().map(drop).ok_or(Stop::CutShort)),
        });
        self.seen.cut_short = matches!(end, Err(Stop::CutShort));
        self.seen.state_was_right &= end.is_ok();
        self.seen
    }

    pub(super) fn report(&mut self, mut difference: Difference) {
        if let Some((rule, line)) = self.unread_mode.filter(|_| difference.rule == Rule::ModeSelect)
        {
            // A command that lands on another stack is how a wrong mode shows.
            let message = format!(
                "it left another matrix mode: at {}, {}",
                self.line(self.position - 1),
                difference.message
            );
            difference = Difference { rule, line: Some(line), message, cause: None, ..difference };
        }
        if self.recent.has_changed_context && difference.status == Status::Fail {
            let is_of_list = self.line(self.position - 1).command().runs_lists();
            let rule = if is_of_list { Rule::ContextLists } else { Rule::ContextOwnState };
            difference = Difference { cause: None, ..difference.under(rule) };
        }
        if matches!(
            difference.rule,
            Rule::ListIdentical | Rule::ListNesting | Rule::ListDefine | Rule::ListCompiled
        ) && difference.status == Status::Fail
        {
            let made = || (0..self.position).map(|at| self.line(at));
            if made().last().is_some_and(|call| call.context() > 0) {
                difference = difference.under(Rule::ContextLists);
            } else if made()
                .any(|call| matches!(call.command(), Command::RunLists | Command::SetListBase))
            {
                difference = Difference { cause: None, ..difference.under(Rule::ListCallLists) };
            }
        }
        let about_state =
            matches!(difference.symptom, Symptom::Error | Symptom::State | Symptom::Matrix);
        self.seen.state_was_right &= !(about_state && difference.status == Status::Fail);
        self.recent.has_finding = true;
        if difference.status == Status::Fail {
            let Difference { line, status, symptom, item, is_unmoved_or_near, .. } = difference;
            self.seen.failures.push(Failure {
                position: self.position,
                line,
                status,
                symptom,
                item,
                is_unmoved_or_near,
            });
        }
        self.judgement.add(&self.plan.script.lines, self.pass, self.position, difference);
    }

    pub(super) fn line(&self, index: usize) -> &'a Call {
        &self.plan.script.lines[index].call
    }

    fn make_current(&mut self, context: usize) {
        let fresh = || (ErrorFlags::default(), vec![&UNREAD; self.seen.snapshot.len()]);
        let (flags, snapshot) = self.others.remove(&context).unwrap_or_else(fresh);
        let left =
            self.own_snapshot.replace(snapshot).unwrap_or_else(|| self.seen.snapshot.clone());
        let flags = std::mem::replace(&mut self.flags, flags);
        self.others.insert(self.oracle.machine().context(), (flags, left));
        self.recent.has_changed_context = true;
    }

    fn call(&mut self, index: usize, call: &Call) -> Result<(), Stop> {
        if call.context() != self.oracle.machine().context() {
            self.make_current(call.context());
        }
        let Ok(Expectation { raised: ref errors, ref answer, blame: rules, undefined }) =
            self.oracle.step(call)
        else {
            unreachable!("the script was accepted by the same machine");
        };
        self.position = index + 1;
        self.recent.calls += 1;
        self.recent.rules = rules.over(self.recent.rules);
        self.recent.line = rules.stacks.map(|_| index).or(self.recent.line);
        self.recent.undefined = self.recent.undefined.or(undefined.map(|rule| (rule, index)));
        self.seen.legality.push(match errors.iter().any(|error| !error.optional) {
            true => Legality::Illegal,
            false if errors.is_empty() && undefined.is_none() => Legality::Legal,
            false => Legality::Doubtful,
        });
        let profile = self.plan.profile;
        if profile.has_tried_observers && profile.probe.query(Item::Mode).is_none() {
            self.unread_mode = match call.command() {
                Command::RestoreAttribs => Some((Rule::AttribMode, index)),
                Command::RunList | Command::RunLists | Command::CloseList => {
                    Some((Rule::ListCompiled, index))
                }
                Command::SelectMode if !errors.is_empty() => Some((errors[0].rule, index)),
                Command::SelectMode if !self.oracle.machine().in_list() => None,
                _ => self.unread_mode,
            };
        }
        for error in errors {
            self.flags.raise(*error, index);
            self.seen.errors.push((index, *error));
            self.recent.has_failure |= !error.optional;
        }
        if !call.entry().answers() {
            return Ok(());
        }
        let observation = self.replies.call().ok_or(Stop::CutShort)?;
        if self.recent.undefined.is_some() {
            return Ok(());
        }
        if call.command() == Command::ReadError {
            return self.read_error(observation.result, !errors.is_empty());
        }
        let earlier = self.earlier.and_then(|earlier| earlier.answers.get(self.seen.answers.len()));
        self.seen.answers.push(observation);
        if let Some(answer) = answer.as_ref().filter(|_| earlier != Some(&observation)) {
            self.check_answer(call, answer, observation);
        }
        Ok(())
    }
}
