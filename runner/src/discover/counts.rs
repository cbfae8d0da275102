//! Tries the queries of the matrix mode, the active unit and the stack depths.
//!
//! A command that does not work leaves its query truthful, so what the matrices showed of the
//! commands is taken into account.

use orthodox_cases::{Call, Entry, Feature, Stack, enums};

use super::state::{Discovery, can_push, can_select, elsewhere, tried_stacks};
use super::trial::{Answers, Step, selecting};
use crate::plan::{ObserverFault, count_queries, unit_setter};
use crate::replay::Op;
use crate::targets::TargetError;

impl Discovery<'_> {
    pub(super) fn try_counts(&mut self) -> Result<(), TargetError> {
        let target = self.target();
        if !target.offers(Feature::DesktopOrEs11) {
            return Ok(());
        }
        let modes = [Stack::Projection, Stack::Texture(0), Stack::Modelview]
            .map(|stack| (stack, stack.mode()));
        self.try_name(enums::MATRIX_MODE, |this, query| {
            this.try_selector(query, target.callable(Entry::MatrixMode), &modes)
        })?;
        if target.offers(Feature::Multitexture) {
            let units = (0..target.coordinate_sets().min(2)).rev();
            let units: Vec<_> =
                units.map(|unit| (Stack::Texture(unit), enums::TEXTURE0 + unit)).collect();
            self.try_name(enums::ACTIVE_TEXTURE, |this, query| {
                this.try_selector(query, unit_setter(&target), &units)
            })?;
        }
        for stacks in tried_stacks(&target) {
            self.try_name(stacks[0].depth_name(), |this, query| {
                stacks
                    .iter()
                    .find_map(|&stack| this.try_depth(query, stack).transpose())
                    .transpose()
            })?;
        }
        Ok(())
    }

    fn try_name(
        &mut self,
        name: u32,
        try_one: impl FnMut(&mut Self, &Call) -> Result<Option<ObserverFault>, TargetError>,
    ) -> Result<(), TargetError> {
        let queries = count_queries(&self.profile.capabilities, name);
        let first = queries.first().cloned();
        let works = self.first_that_works(queries, try_one)?;
        self.note_name(name, first.as_ref(), works.as_ref());
        Ok(())
    }

    /// `choices` are the values to give `setter`, each with a stack that shows whether it took.
    fn try_selector(
        &mut self,
        query: &Call,
        setter: Option<Entry>,
        choices: &[(Stack, u32)],
    ) -> Result<Option<ObserverFault>, TargetError> {
        let target = self.target();
        let misdirected = &self.profile.observers.misdirected;
        let mut trial = self.trial(&target);
        let initial = trial.step(query);
        let mut steps = Vec::new();
        for &(stack, value) in choices {
            if let Some(setter) = setter.filter(|setter| misdirected.get(&stack) != Some(setter)) {
                steps.push((value, trial.step(&Call::new(setter, &[value])), trial.step(query)));
            }
        }
        let answers = self.bench.run(trial)?;
        let text = |value: f64| enums::text(value as u32);
        let mut check = || {
            let Some(first) = answers.count(initial)? else { return Ok(()) };
            self.has_answered = true;
            // Another value that could be set is a wrong initial state, if the query is right after that.
            let is_settable = match query.word(0) {
                enums::MATRIX_MODE => {
                    Stack::all(&target).any(|stack| f64::from(stack.mode()) == first)
                }
                _ => (0..target.selectable_units())
                    .any(|unit| f64::from(enums::TEXTURE0 + unit) == first),
            };
            if !is_settable {
                return Err(answers
                    .query_fault(initial, format!("it gives {} in a new context", text(first))));
            }
            for &(value, set, step) in &steps {
                if let Some(seen) = answers
                    .count(step)?
                    .filter(|&seen| seen != f64::from(value) && !answers.raised(set))
                {
                    return Err(answers.query_fault(
                        step,
                        format!("it gives {}, not {}", text(seen), enums::text(value)),
                    ));
                }
            }
            Ok(())
        };
        Ok(check().err())
    }

    fn try_depth(
        &mut self,
        query: &Call,
        stack: Stack,
    ) -> Result<Option<ObserverFault>, TargetError> {
        let target = self.target();
        let mut trial = self.trial(&target);
        trial.select(stack);
        let mut steps = vec![(1.0, trial.step(query))];
        let mut moves = Vec::new();
        if can_push(stack, &target) {
            moves.push(trial.step(&Call::bare(Entry::PushMatrix)));
            steps.push((2.0, trial.step(query)));
            if let Some(mode) = elsewhere(stack, &target) {
                trial.make([mode]);
                steps.push((2.0, trial.step(query)));
                trial.select(stack);
            }
            moves.push(trial.step(&Call::bare(Entry::PopMatrix)));
            steps.push((1.0, trial.step(query)));
        }
        let answers = self.bench.run(trial)?;
        // A pop that underflows bears out a query which says that the push did nothing.
        let is_refused = |&step: &Step| answers.raised(step) || answers.breakdown(step).is_some();
        let commands_work = !moves.iter().any(is_refused)
            && self.pop_restores.get(&stack) != Some(&false)
            && !self.profile.observers.misdirected.contains_key(&stack);
        steps.truncate(if commands_work { steps.len() } else { 1 });
        let is_one_more = |&(due, step): &(f64, Step)| answers.count(step) == Ok(Some(due + 1.0));
        if steps.iter().all(is_one_more) && self.starts_pushed(stack)? {
            let calls = selecting(stack, &target).into_iter().chain([Call::bare(Entry::PopMatrix)]);
            self.profile.observers.setup.extend(calls.map(Op::Call));
            self.starts_wrong = true;
            return Ok(None);
        }
        Ok(wrong_depth(&answers, &steps).err())
    }

    /// Whether `stack` can be popped once in a new context, and only once.
    fn starts_pushed(&mut self, stack: Stack) -> Result<bool, TargetError> {
        let target = self.target();
        if !self.profile.handles_errors()
            || !can_select(stack, &target)
            || !target.has(Entry::PopMatrix)
        {
            return Ok(false);
        }
        let mut trial = self.trial(&target);
        trial.select(stack);
        let pops = [(); 2].map(|()| trial.step(&Call::bare(Entry::PopMatrix)));
        let answers = self.bench.run(trial)?;
        Ok(pops.map(|pop| answers.errors(pop))
            == [Some(&[][..]), Some(&[enums::STACK_UNDERFLOW][..])])
    }
}

fn wrong_depth(answers: &Answers, steps: &[(f64, Step)]) -> Result<(), ObserverFault> {
    steps.iter().try_for_each(|&(due, step)| match answers.count(step)? {
        Some(seen) if seen != due => {
            Err(answers.query_fault(step, format!("it gives {seen}, not {due}")))
        }
        _ => Ok(()),
    })
}
