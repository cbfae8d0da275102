//! The oracle proper: the machine, with the numbers that follow from it.

use std::collections::BTreeMap;
use std::mem::replace;

use orthodox_cases::{Call, Capabilities, Feature, Rule, Scalar, Stack};

use crate::answer::{Answer, Written};
use crate::commands::{Effect, Route, RulesAtStake, matrices, queries};
use crate::machine::{Event, Machine};
use crate::numeric::Arithmetic;
use crate::picture::Picture;
use crate::pipeline::{Gl, Pipeline, Stage};
use crate::refusal::Refusal;
use crate::state::{Change, Context, ExpectedError, Stacks, Top};

/// What one call must and may do, apart from its change to the state.
#[derive(Clone, Debug, Default)]
pub struct Expectation {
    /// The errors, in order. A display list may raise several.
    pub raised: Vec<ExpectedError>,
    /// What a query gives back. `glGetError` has none, except between Begin and End.
    pub answer: Option<Answer>,
    /// The rules at stake.
    pub blame: RulesAtStake,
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
    /// The context that `stacks` and `pipeline` are of.
    context: usize,
    stacks: Stacks,
    pipeline: Pipeline,
    /// Those of the other contexts.
    others: BTreeMap<usize, (Stacks, Pipeline)>,
    /// The type of the query by which tops are observed.
    reader: Scalar,
}

impl<'a> Oracle<'a> {
    /// A fresh context of `target`. See [`Machine::new`] for `absent`.
    pub fn new(target: &'a Capabilities, absent: &[Feature]) -> Oracle<'a> {
        Oracle::computing(target, absent, Arithmetic::of(target))
    }

    /// As [`Oracle::new`], for a target that is known to hold numbers beyond 16.16. Its
    /// OES_fixed_point then excuses nothing.
    pub fn in_floating_point(target: &'a Capabilities, absent: &[Feature]) -> Oracle<'a> {
        Oracle::computing(target, absent, Arithmetic::of(target).storing(&[f64::MAX]))
    }

    /// As [`Oracle::new`], but quick: it computes in doubles, and takes their error off each allowance.
    /// What it allows, the exact oracle allows too. What it does not allow is for that one to judge.
    pub fn in_doubles(target: &'a Capabilities, absent: &[Feature]) -> Oracle<'a> {
        Oracle::computing(target, absent, Arithmetic::of(target).in_doubles())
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
            context: 0,
            others: BTreeMap::new(),
            stacks: Stacks::new(arithmetic),
            pipeline: Pipeline::default(),
            reader: Scalar::Float,
        };
        Oracle { machine: Machine::new(target, absent), numbers: Some(numbers) }
    }

    /// The selectors and depths.
    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    pub(crate) fn stacks(&self) -> Option<&Stacks> {
        self.numbers.as_ref().map(|numbers| &numbers.stacks)
    }

    /// Makes a call.
    pub fn step(&mut self, call: &Call) -> Result<Expectation, Refusal> {
        let mut expected = Expectation::default();
        let numbers = &mut self.numbers;
        self.machine.step(call, &mut |context, event| {
            expected.blame = RulesAtStake::of(event.decision, event.route).over(expected.blame);
            expected.raised.extend(event.decision.error.map(|error| match event.route {
                Route::Listed(_) if error.rule == Rule::BeginCommands => {
                    ExpectedError { rule: Rule::BeginCalllist, ..error }
                }
                _ => error,
            }));
            expected.undefined = expected.undefined.or(event.decision.undefined);
            if let Some(numbers) = numbers {
                expected.answer = numbers.follow(context, &event);
            }
        })?;
        Ok(expected)
    }

    /// What the last call read back that rests on something which is not modelled. Its answer then
    /// allows anything. The text completes "the oracle does not model …".
    pub fn unmodelled(&self) -> Option<&'static str> {
        self.numbers.as_ref()?.pipeline.unmodelled
    }

    /// What the query that [`Oracle::observe`] hears from may report for the top of `stack`.
    pub fn top(&self, stack: Stack) -> Option<Top> {
        self.stacks().map(|stacks| stacks.top(stack, true))
    }

    /// The [lineage](Top::lineage) of the top of `stack`, if that is specified and conclusive, and
    /// allows `values`. It is quicker than [`Oracle::top`], which may allow more.
    pub fn plainly_allows(&self, stack: Stack, values: &[f64; 16]) -> Option<u64> {
        self.stacks()?.plainly_allows(stack, values)
    }

    /// How near to the near or far plane, in normalized depth, a vertex like this one may lawfully be
    /// clipped either way. It is for choosing vertices, and judges nothing.
    pub fn depth_doubt(&self, vertex: [f64; 4]) -> Option<f64> {
        let Numbers { stacks, pipeline, .. } = self.numbers.as_ref()?;
        Some(Stage::new(self.machine.target(), &pipeline.state, stacks).depth_doubt(vertex))
    }

    /// What has been done to each stack since it was last observed.
    pub fn changes(&self) -> impl Iterator<Item = (Stack, &Change)> {
        let changes = self.stacks().map_or(&[][..], |stacks| &stacks.changes);
        changes.iter().map(|(stack, change)| (*stack, change))
    }

    /// Takes what a query of type `reader` reported as the top of `stack`, right or wrong, so that
    /// the next call is judged from it and not from a bound on the whole chain.
    pub fn observe(&mut self, stack: Stack, values: [f64; 16], reader: Scalar) {
        if let Some(numbers) = &mut self.numbers {
            numbers.reader = reader;
            numbers.stacks.observe(stack, values);
        }
    }
}

impl Numbers {
    fn make_current(&mut self, context: usize) {
        let fresh = || (Stacks::new(self.stacks.arithmetic), Pipeline::default());
        let (stacks, pipeline) = self.others.remove(&context).unwrap_or_else(fresh);
        let left = (replace(&mut self.stacks, stacks), replace(&mut self.pipeline, pipeline));
        self.others.insert(replace(&mut self.context, context), left);
        // Contexts may have one frame, or each its own.
        self.pipeline.picture =
            Picture::unknown("a frame that is not cleared after a change of context");
    }

    /// Carries out a command's effect, and gives its answer if it has one.
    fn follow(&mut self, context: &Context, event: &Event) -> Option<Answer> {
        let Event { call, route, decision, .. } = *event;
        let effect = decision.effect();
        if context.index != self.context {
            self.make_current(context.index);
        }
        self.pipeline.unmodelled = None;
        // `list.identical`: calling a list is no pause.
        if !call.command().runs_lists() {
            self.stacks.pause(call.command(), effect.stack());
        }
        let mut gl = Gl { pipeline: &mut self.pipeline, context, stacks: &self.stacks };
        let lawful = |answer| Some(Answer { may_fail: decision.error.is_some(), ..answer });
        match effect {
            Effect::Get(question) => {
                return lawful(queries::answer(&gl, self.reader, call, question));
            }
            Effect::Read(read) => return lawful(read(&mut gl, call)),
            Effect::Pipeline(change) => change(&mut gl, call),
            Effect::Matrix { stack, op, open } => {
                matrices::execute(&mut self.stacks, stack, op, open, call, route);
            }
            Effect::Nothing | Effect::List(_) => {}
        }
        // A query that fails returns 0 and writes nothing.
        let error = decision.error.filter(|_| call.entry().answers())?;
        let inside = matches!(error.rule, Rule::BeginGet | Rule::BeginGeterror);
        let rule = if inside { error.rule } else { Rule::ErrorNoEffect };
        Some(Answer { result: Some(0), ..Answer::new(rule, Written::Nothing) })
    }
}
