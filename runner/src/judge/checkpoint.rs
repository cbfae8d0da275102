//! Judges one reading of the errors and the whole state. One fault gives one finding, so of all
//! that is wrong at a checkpoint only the most basic is reported.

use orthodox_cases::{Call, Command, MatrixOp, Rule, Scalar, Stack, enums};
use orthodox_oracle::Change;
use orthodox_reports::{Cause, Pass, Symptom};

use super::answer::extent_message;
use super::cause;
use super::commands::Legality;
use super::compare::{has_extent, is_cut_short};
use super::difference::Difference;
use super::follow_on::WrongMatrix;
use super::top::Reading;
use super::walk::{RecentCalls, Stop, Walk};
use crate::plan::View;
use crate::plan::{Item, matrix_scalar};
use crate::replay::{DRAIN_LIMIT, Observation};

/// A matrix mode, an active unit or a stack depth that is not what it should be.
struct WrongInteger {
    item: Item,
    expected: f64,
    observed: f64,
}

/// What a probe showed of the state that changed or should have.
struct Readings {
    wrong_integers: Vec<WrongInteger>,
    tops: Vec<Reading>,
}

impl<'a> Walk<'a, '_> {
    pub(super) fn checkpoint(&mut self, view: Option<&View>) -> Result<(), Stop> {
        let (codes, changes, observations, probe_codes) = match self.replies.glance() {
            Some(([], changes)) if self.screens_glance(changes).is_some() => return Ok(()),
            Some((codes, changes)) => (codes, changes, Vec::new(), &[][..]),
            None => (
                self.drain()?,
                self.replies.probe().ok_or(Stop::CutShort)?,
                self.view_replies(view)?,
                self.drain()?,
            ),
        };
        self.stop_at_unrelated_error(codes)?;
        if let Some((rule, line)) = self.recent.undefined {
            return Err(self.undefined(rule, line, codes));
        }
        if codes.len() == DRAIN_LIMIT {
            let message = format!(
                "glGetError still gives {} after {DRAIN_LIMIT} calls",
                enums::text(codes[0])
            );
            self.report(Difference::new(Rule::ErrorFirst, Symptom::Error, message));
            return Err(Stop::StateUnknown);
        }

        self.note_optional_errors(codes);
        let failed_line = self.flags.due().map(|due| due.line);
        let mismatch = self.flags.drain(codes);
        // This may end the walk before the probe is read, as when the target is still in a Begin.
        mismatch.map_or(Ok(()), |mismatch| self.report_wrong_error(mismatch))?;
        let Readings { mut wrong_integers, mut tops } = self.read_state(changes)?;
        // A mode or unit that has the same wrong value as last time was reported then.
        let wrong = wrong_integers.iter().map(|integer| (integer.item, integer.observed)).collect();
        let stuck = std::mem::replace(&mut self.last_wrong_integers, wrong);
        wrong_integers.retain(|integer| !stuck.contains(&(integer.item, integer.observed)));
        let difference =
            mismatch.is_none().then(|| self.state_difference(&wrong_integers, &tops, failed_line));
        if let Some(Some(difference)) = difference {
            let is_subject = |top: &&Reading| difference.item == Some(Item::Top(top.stack));
            if let Some(reading) = tops.iter().find(is_subject) {
                self.last_wrong_matrix = Some(WrongMatrix::of(&difference, reading));
            }
            self.report(self.with_related_rules(difference, &tops));
        } else if let (None, Some(&code)) = (mismatch, probe_codes.first()) {
            let message = format!("reading the state back raised {}", enums::text(code));
            self.report(Difference::new(Rule::ErrorOnlyListed, Symptom::Error, message));
        }

        let is_conclusive =
            tops.iter().all(|reading| reading.top.open.is_none() && !reading.is_inconclusive);
        self.confirm(is_conclusive && tops.iter().any(|reading| self.is_changed(reading.stack)));
        let probe = &self.plan.profile.probe;
        if wrong_integers.iter().any(|integer| !probe.restores(integer.item)) {
            self.seen.judged += if is_conclusive { self.recent.calls } else { 0 };
            return Err(Stop::StateUnknown);
        }
        for &Reading { stack, values, scalar, .. } in &tops {
            self.oracle.observe(stack, values, scalar);
        }
        tops.clear();
        self.tops = tops;
        let is_viewed = view.map_or(Ok(true), |view| self.judge_view(view, &observations))?;
        self.seen.judged += if is_conclusive && is_viewed { self.recent.calls } else { 0 };
        self.recent = RecentCalls::default();
        Ok(())
    }

    /// Notes the recent calls that nothing was wrong with. A legal one must have been seen to work.
    fn confirm(&mut self, has_read_a_change: bool) {
        let (recent, legality) = (&self.recent, &self.seen.legality);
        let is_seen = |line: &usize| {
            has_read_a_change && recent.calls == 1 || legality[*line] == Legality::Illegal
        };
        if !recent.has_finding {
            let lines = (self.position - recent.calls..self.position).filter(is_seen);
            lines.for_each(|line| self.seen.is_confirmed[line] = true);
        }
    }

    fn is_changed(&self, stack: Stack) -> bool {
        self.oracle.changes().any(|(changed, _)| changed == stack)
    }

    fn drain(&mut self) -> Result<&'a [u32], Stop> {
        if self.plan.drains() { self.replies.drain().ok_or(Stop::CutShort) } else { Ok(&[]) }
    }

    /// Looks only at what changed in the target or in the oracle: the rest is as it was last time.
    fn read_state(&mut self, changes: &'a [(usize, Observation)]) -> Result<Readings, Stop> {
        let probe = &self.plan.profile.probe;
        let own = self.own_snapshot.take();
        let mut places = std::mem::take(&mut self.places);
        if self.position == 0 || self.pass == Pass::Blind || own.is_some() {
            places.extend(0..probe.items.len());
        } else {
            let touched = self.oracle.changes().flat_map(|it| [Item::Top(it.0), Item::Depth(it.0)]);
            let due = [Item::Mode, Item::Unit].into_iter().chain(touched);
            due.for_each(|item| places.extend(probe.index_of(item)));
            places.extend(changes.iter().map(|(at, _)| at));
            places.sort_unstable();
            places.dedup();
        }

        let mut changes = changes.iter().peekable();
        let mut readings =
            Readings { wrong_integers: Vec::new(), tops: std::mem::take(&mut self.tops) };
        for at in places.drain(..) {
            let changed = changes.next_if(|(index, _)| *index == at);
            let now = changed.map_or(self.seen.snapshot[at], |(_, observation)| observation);
            let before = own.as_ref().unwrap_or(&self.seen.snapshot)[at];
            self.seen.snapshot[at] = now;
            if let Some(item) = probe.items[at]
                && self.earlier.is_none_or(|earlier| earlier.snapshot[at] != now)
            {
                self.read_item(at, item, before, now, &mut readings)?;
            }
        }
        self.places = places;
        Ok(readings)
    }

    fn read_item(
        &mut self,
        at: usize,
        item: Item,
        before: &Observation,
        now: &Observation,
        into: &mut Readings,
    ) -> Result<(), Stop> {
        let query = &self.plan.profile.probe.calls[at];
        let length = if let Item::Top(_) = item { 16 } else { 1 };
        if let Item::Top(stack) = item
            && is_cut_short(now, length)
            && self.oracle.top(stack).is_some_and(|top| top.open.is_some())
        {
            return Ok(());
        }
        if !has_extent(now, &(length..=length)) {
            let problem = extent_message(now, &(length..=length));
            let difference =
                Difference::new(Rule::GetMatrix, Symptom::Extent, format!("{query} {problem}"));
            let difference = match self.has_loaded_guards(item, now) {
                true => Difference {
                    message: "the list loaded what its array held later, and not what it held when recorded".into(),
                    ..difference.under(Rule::ListCapture)
                },
                false => difference,
            };
            self.report(Difference { item: Some(item), ..difference });
            if now.cells.len() < length {
                return Err(Stop::StateUnknown);
            }
        }
        let machine = self.oracle.machine();
        let expected = f64::from(match item {
            Item::Mode => machine.mode(),
            Item::Unit => enums::TEXTURE0 + machine.unit(),
            Item::Depth(stack) => machine.depth(stack),
            Item::Top(stack) => {
                let scalar = matrix_scalar(query);
                if let Some(values) = matrix(now, scalar)
                    && let Some(top) = self.oracle.top(stack)
                {
                    into.tops.push(Reading {
                        stack,
                        scalar,
                        before: matrix(before, scalar),
                        values,
                        is_inconclusive: top.is_inconclusive(),
                        top,
                    });
                }
                return Ok(());
            }
        });
        let observed = integer(query, now);
        if observed != expected {
            into.wrong_integers.push(WrongInteger { item, expected, observed });
        }
        Ok(())
    }

    /// The replay overwrites each array with guard values. Loaded, they look like no output at all.
    fn has_loaded_guards(&self, item: Item, now: &Observation) -> bool {
        let mut listed = self.oracle.changes().filter(|(_, change)| change.listed);
        now.cells.is_empty() && listed.any(|(stack, _)| item == Item::Top(stack))
    }

    /// `failed_line` is the call, if any, that had to fail and did raise its error.
    fn state_difference(
        &mut self,
        wrong_integers: &[WrongInteger],
        tops: &[Reading],
        failed_line: Option<usize>,
    ) -> Option<Difference> {
        let disturbed = |integer: &&WrongInteger| match integer.item {
            Item::Depth(stack) => !self.is_changed(stack),
            _ => true,
        };
        if let Some(integer) = wrong_integers.iter().find(disturbed) {
            let moved = wrong_integers.len() > 1 && matches!(integer.item, Item::Depth(_));
            let ran = failed_line.is_some_and(|line| self.took_effect(line, integer));
            let cause =
                ran.then_some(Cause::RunDespiteError).or(moved.then_some(Cause::OtherStack));
            return Some(Difference { cause, ..self.integer_difference(integer) });
        }
        if let Some(reading) =
            tops.iter().find(|reading| !self.is_changed(reading.stack) && !reading.fits())
        {
            let difference = self.disturbed_top(reading);
            let missed = |stack| tops.iter().any(|top| top.stack == stack && top.was_ignored());
            let hit_this_stack = |(stack, change): (Stack, &Change)| {
                missed(stack) && cause::was_applied(&change.call, reading)
            };
            let cause = match failed_line {
                Some(line) => {
                    cause::was_applied(self.line(line), reading).then_some(Cause::RunDespiteError)
                }
                None => self.oracle.changes().any(hit_this_stack).then_some(Cause::OtherStack),
            };
            return Some(Difference { cause, ..difference });
        }
        if let Some(integer) = wrong_integers.first() {
            return Some(self.integer_difference(integer));
        }
        let mut worst: Option<Difference> = None;
        for reading in tops {
            if let Some(difference) = self.changed_top(reading)
                && worst.as_ref().is_none_or(|worst| worst.status < difference.status)
            {
                worst = Some(difference);
            }
        }
        worst
    }

    fn took_effect(&self, line: usize, integer: &WrongInteger) -> bool {
        let call = self.line(line);
        let step = integer.observed - integer.expected;
        match (integer.item, call.command(), call.command().matrix_op()) {
            (Item::Mode, Command::SelectMode, _) | (Item::Unit, Command::SelectUnit, _) => {
                integer.observed == call.values()[0]
            }
            (Item::Depth(_), _, Some(MatrixOp::Push)) => step == 1.0,
            (Item::Depth(_), _, Some(MatrixOp::Pop)) => step == -1.0,
            _ => false,
        }
    }

    fn integer_difference(
        &self,
        &WrongInteger { item, expected, observed }: &WrongInteger,
    ) -> Difference {
        let rules = self.recent.rules;
        let named = |what: &str| {
            let [observed, expected] = [observed, expected].map(|value| enums::text(value as u32));
            format!("the {what} is {observed}, not {expected}")
        };
        let initial = |rule| (self.position == 0).then_some(rule);
        let mut related = Vec::new();
        let (rule, message) = match item {
            Item::Mode => (initial(Rule::InitMode).or(rules.mode), named("matrix mode")),
            Item::Unit => (initial(Rule::InitMode).or(rules.unit), named("active unit")),
            Item::Depth(stack) | Item::Top(stack) => {
                let change = self.oracle.changes().find(|(changed, _)| *changed == stack);
                related.extend(change.iter().flat_map(|(_, change)| &change.related));
                let rule =
                    change.map(|(_, change)| change.rule).or(self.untouched_stack_rule(stack));
                (rule, format!("the {stack} stack is {observed} deep, not {expected}"))
            }
        };
        let difference = Difference::new(rule.unwrap_or(Rule::ModeSelect), Symptom::State, message);
        Difference { related, item: Some(item), line: self.named_line(), ..difference }
    }

    /// The rule that a change to `stack` breaks, when no command should have made one.
    pub(super) fn untouched_stack_rule(&self, stack: Stack) -> Option<Rule> {
        match (self.position, self.recent.rules.stacks, stack) {
            (0, ..) => Some(Rule::InitStacks),
            (_, rule @ Some(Rule::TexActive), Stack::Texture(_)) => rule,
            (_, Some(Rule::TexActive), _) => Some(Rule::ModeSelect),
            (_, rule, _) => rule,
        }
    }

    /// The line that a finding about the state names. The blind pass cannot tell which it was.
    pub(super) fn named_line(&self) -> Option<usize> {
        self.recent.line.filter(|_| self.pass == Pass::Stepwise)
    }
}

/// The selector or depth that a probe call wrote.
pub(super) fn integer(query: &Call, observation: &Observation) -> f64 {
    query.entry().output().unwrap_or(Scalar::Int).value_of(observation.cells[0])
}

/// The matrix that a probe call read, if it wrote one.
pub(super) fn matrix(observation: &Observation, scalar: Scalar) -> Option<[f64; 16]> {
    let cells = observation.cells.first_chunk::<16>()?;
    let mut values = [0.0; 16];
    for (value, &bits) in values.iter_mut().zip(cells) {
        *value =
            if scalar == Scalar::Float { Scalar::Float } else { Scalar::Double }.value_of(bits);
    }
    Some(values)
}
