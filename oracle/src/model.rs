//! The oracle proper: the machine, with the numbers that follow from it.

use orthodox_cases::{Call, Capabilities, Command, Feature, Limit, Rule, Scalar, Stack};

use crate::ledger::Ledger;
use crate::machine::{Effect, Event, Layout, Question, Route};
use crate::numeric::{Arithmetic, Radius};
use crate::pipeline::Pipeline;
use crate::{Answer, Blame, Bound, Change, Machine, Raised, Refusal, Top, Written};

/// What one call must and may do, apart from its change to the state.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The errors, in order. A display list may raise several.
    pub raised: Vec<Raised>,
    /// What a query gives back. `glGetError` has none, except between Begin and End.
    pub answer: Option<Answer>,
    /// The rules at stake.
    pub blame: Blame,
    /// The open point after which the specification does not say what state the context is in.
    pub undefined: Option<Rule>,
}

/// What the specification allows of one context after each call.
pub struct Oracle<'a> {
    machine: Machine<'a>,
    /// Absent when only errors and selectors are wanted.
    numbers: Option<Numbers>,
}

struct Numbers {
    ledger: Ledger,
    pipeline: Pipeline,
    /// The type of the query by which tops are observed.
    reader: Scalar,
}

impl<'a> Oracle<'a> {
    /// A fresh context of `target`. See [`Machine::new`] for `absent`.
    pub fn new(target: &'a Capabilities, absent: &[Feature]) -> Oracle<'a> {
        Oracle::computing(target, absent, Arithmetic::of(target))
    }

    /// An oracle that does no arithmetic: it gives errors, selectors and depths, but no answers,
    /// tops or changes.
    pub fn without_numbers(target: &'a Capabilities, absent: &[Feature]) -> Oracle<'a> {
        Oracle { machine: Machine::new(target, absent), numbers: None }
    }

    pub(crate) fn computing(
        target: &'a Capabilities,
        absent: &[Feature],
        arithmetic: Arithmetic,
    ) -> Oracle<'a> {
        let numbers = Numbers {
            ledger: Ledger::new(arithmetic),
            pipeline: Pipeline::new(arithmetic),
            reader: Scalar::Float,
        };
        Oracle { machine: Machine::new(target, absent), numbers: Some(numbers) }
    }

    /// The selectors and depths.
    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    pub(crate) fn ledger(&self) -> Option<&Ledger> {
        self.numbers.as_ref().map(|numbers| &numbers.ledger)
    }

    /// Makes a call.
    pub fn step(&mut self, call: &Call) -> Result<Outcome, Refusal> {
        let mut outcome = Outcome::default();
        let numbers = &mut self.numbers;
        self.machine.step(call, &mut |machine, event| {
            outcome.blame = Blame::of(&event).over(outcome.blame);
            outcome.raised.extend(event.decision.raised.map(|raised| match event.route {
                Route::Listed(_) if raised.rule == Rule::BeginCommands => {
                    Raised { rule: Rule::BeginCalllist, ..raised }
                }
                _ => raised,
            }));
            if let Effect::Undefined(rule) = event.decision.effect {
                outcome.undefined = outcome.undefined.or(Some(rule));
            }
            if let Some(numbers) = numbers {
                outcome.answer = numbers.follow(machine, &event);
            }
        })?;
        Ok(outcome)
    }

    /// What the query that [`Oracle::observe`] hears from may report for the top of `stack`.
    pub fn top(&self, stack: Stack) -> Option<Top> {
        self.ledger().map(|ledger| ledger.top(stack, true))
    }

    /// What has been done to each stack since it was last observed.
    pub fn changes(&self) -> impl Iterator<Item = (Stack, &Change)> {
        self.ledger()
            .into_iter()
            .flat_map(|ledger| &ledger.changes)
            .map(|(stack, change)| (*stack, change))
    }

    /// Takes what a query of type `reader` reported as the top of `stack`, right or wrong, so that
    /// the next call is judged from it and not from a bound on the whole chain.
    pub fn observe(&mut self, stack: Stack, values: [f64; 16], reader: Scalar) {
        if let Some(numbers) = &mut self.numbers {
            numbers.reader = reader;
            numbers.ledger.observe(stack, values);
        }
    }
}

impl Numbers {
    fn follow(&mut self, machine: &Machine, event: &Event) -> Option<Answer> {
        let Event { call, route, decision } = *event;
        match decision.effect {
            Effect::Matrix { stack, .. } => self.ledger.pause(call.command(), Some(stack)),
            // `list.identical`: calling a list is no pause.
            _ if call.command() == Command::RunList => {}
            _ => self.ledger.pause(call.command(), None),
        }
        match decision.effect {
            Effect::Matrix { stack, op, open } => self.ledger.apply(stack, op, open, call, route),
            Effect::Ask(question) => {
                let answer = self.answer(machine, call, question);
                return Some(Answer { may_fail: decision.raised.is_some(), ..answer });
            }
            Effect::Proceed => self.pipeline.apply(call, machine, &self.ledger),
            Effect::Nothing | Effect::Undefined(_) => {}
        }
        let raised = decision.raised.filter(|_| call.entry().answers())?;
        let inside = matches!(raised.rule, Rule::BeginGet | Rule::BeginGeterror);
        let rule = if inside { raised.rule } else { Rule::ErrorNoEffect };
        Some(Answer { result: Some(0), ..Answer::new(rule, Written::Nothing) })
    }

    fn answer(&mut self, machine: &Machine, call: &Call, question: Question) -> Answer {
        let scalar = call.entry().output().unwrap_or(Scalar::Int);
        let whole = |rule, bound| {
            let answer = Answer::cells(rule, scalar, [bound]);
            let is_plain = matches!(scalar, Scalar::Int | Scalar::Double);
            if is_plain { answer } else { answer.converted_to(scalar) }
        };
        match question {
            Question::Top { stack, layout, rule } => self.matrix(call, stack, layout, rule),
            Question::Count(count, rule) => whole(rule, Bound::exact(count.into())),
            // `get.fixed`: an enum is not scaled.
            Question::Enum(name, rule) if scalar == Scalar::Fixed => {
                Answer::new(rule, Written::Cells(scalar, vec![Bound::exact(name.into())]))
                    .converted_to(scalar)
            }
            Question::Enum(name, rule) => whole(rule, Bound::exact(name.into())),
            Question::Limit(limit) => match limit_bound(machine.target(), limit) {
                Ok(reported) => whole(limit.rule(), reported),
                Err(permitted) => Answer::cells(limit.rule(), scalar, [permitted]),
            },
            Question::Pipeline => self.pipeline.answer(call, machine, &self.ledger),
            Question::Open(rule) => {
                Answer { open: Some(rule), ..Answer::new(rule, Written::Anything) }
            }
        }
    }

    fn matrix(&self, call: &Call, stack: Stack, layout: Layout, rule: Rule) -> Answer {
        let scalar = call.entry().output().unwrap_or(Scalar::Float);
        let Top { bounds, open, .. } = self.ledger.top(stack, scalar == self.reader);
        let mut answer = match layout {
            Layout::Columns => Answer::cells(rule, scalar, bounds).converted_to(scalar),
            Layout::Rows => {
                Answer::cells(rule, scalar, (0..16).map(|at| bounds[4 * (at % 4) + at / 4]))
                    .converted_to(scalar)
            }
            Layout::FloatBits => Answer::cells(rule, Scalar::Float, bounds),
            Layout::MantissaExponent => Answer {
                result: open.is_none().then_some(0),
                ..Answer::new(rule, Written::MantissaExponent(bounds.into()))
            },
        };
        // No probe has checked this matrix, so the commands that made it are suspects too.
        if let Some(change) = self.ledger.changes.get(&stack) {
            answer.related.extend(change.related.iter().copied().chain([change.rule]));
        }
        Answer { open, ..answer }
    }
}

/// The value that the target first reported if that is lawful, and else the lawful range.
fn limit_bound(target: &Capabilities, limit: Limit) -> Result<Bound, Bound> {
    let permitted = limit.permitted(target.claims());
    match target.limit(limit).filter(|value| permitted.contains(value)) {
        // A float cannot hold every large limit.
        Some(value) if value > 1 << 24 => {
            Ok(Bound::around(value.into(), Radius::both(f64::from(value) / 1e5)))
        }
        Some(value) => Ok(Bound::exact(value.into())),
        None => {
            let [least, most] = [permitted.start(), permitted.end()].map(|&end| f64::from(end));
            Err(Bound::between(least, least, most))
        }
    }
}
