//! What one command comes to, before any arithmetic.
//!
//! Deciding changes nothing, so that a list can be compiled and a case planned cheaply. The effect
//! is carried out afterwards, by whoever keeps the state that it changes.

use orthodox_cases::{Call, Limit, MatrixOp, Rule, Stack};

use super::RulesAtStake;
use crate::answer::Answer;
use crate::pipeline::Gl;
use crate::refusal::Refusal;
use crate::state::{Context, ExpectedError};

/// How a command came to be decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Direct,
    /// Recorded under `GL_COMPILE`, and not run.
    Recorded,
    RecordedAndRun,
    /// Run from a list at this depth of nesting.
    Listed(u32),
}

/// What a command does beyond its own [`Context`].
#[derive(Clone, Copy)]
pub(crate) enum Effect {
    Nothing,
    /// `open` is the rule that leaves the result unspecified, where an error may take its place.
    Matrix {
        stack: Stack,
        op: MatrixOp,
        open: Option<Rule>,
    },
    List(ListAction),
    /// Changes the vertex pipeline.
    Pipeline(fn(&mut Gl, &Call)),
    /// Reads a matrix, a selector or a limit.
    Get(Question),
    /// Reads the vertex pipeline.
    Read(fn(&mut Gl, &Call) -> Answer),
}

impl Effect {
    /// The matrix stack that it changes.
    pub(crate) fn stack(self) -> Option<Stack> {
        if let Effect::Matrix { stack, .. } = self { Some(stack) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum ListAction {
    Open {
        name: u32,
        executes: bool,
    },
    Close,
    Call(u32),
    /// `glCallLists`
    CallEach,
    Delete {
        first: u32,
        count: u32,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Question {
    Top {
        stack: Stack,
        layout: Layout,
        rule: Rule,
    },
    Count(u32, Rule),
    Enum(u32, Rule),
    Limit(Limit),
    /// Any answer is lawful.
    Open(Rule),
}

#[derive(Clone, Copy)]
pub(crate) enum Layout {
    Columns,
    Rows,
    FloatBits,
    MantissaExponent,
}

#[derive(Clone, Copy)]
pub(crate) struct Decision {
    pub(crate) error: Option<ExpectedError>,
    /// The rule after which the specification does not say what state the context is in.
    pub(crate) undefined: Option<Rule>,
    /// What the command would do if it were legal. See [`Decision::effect`].
    pub(crate) intent: Effect,
    /// Its change to the context, if it is legal.
    pub(crate) update: Option<fn(&mut Context, &Call)>,
    /// The rules at stake, if it is legal and called directly.
    pub(super) rules: RulesAtStake,
}

impl Decision {
    pub(super) const NOTHING: Decision = Decision::to(Effect::Nothing);

    pub(super) const fn to(intent: Effect) -> Decision {
        Decision { error: None, undefined: None, intent, update: None, rules: RulesAtStake::NONE }
    }

    pub(super) fn pipeline(change: fn(&mut Gl, &Call)) -> Decision {
        Decision::to(Effect::Pipeline(change))
    }

    pub(super) fn reading(answer: fn(&mut Gl, &Call) -> Answer) -> Decision {
        Decision::to(Effect::Read(answer))
    }

    pub(super) fn failing(error: ExpectedError) -> Decision {
        Decision::NOTHING.and(error)
    }

    pub(super) fn updating(self, update: fn(&mut Context, &Call)) -> Decision {
        Decision { update: Some(update), ..self }
    }

    pub(super) fn under(self, rules: RulesAtStake) -> Decision {
        Decision { rules, ..self }
    }

    /// Adds an error that applies. Of several, any one may be raised (`error.choice`).
    pub(super) fn and(self, next: ExpectedError) -> Decision {
        let error = match self.error {
            None => next,
            Some(first) if first.optional && !next.optional => next.or(first.codes),
            Some(first) => first.or(next.codes),
        };
        Decision { error: Some(error), ..self }
    }

    pub(super) fn unless(self, condition: bool, code: u32, rule: Rule) -> Decision {
        if condition { self.and(ExpectedError::new(code, rule)) } else { self }
    }

    pub(crate) fn fails(&self) -> bool {
        self.error.is_some_and(|error| !error.optional)
    }

    /// `error.no-effect`: a command that fails does nothing.
    pub(crate) fn effect(&self) -> Effect {
        if self.fails() || self.undefined.is_some() { Effect::Nothing } else { self.intent }
    }
}

/// Refuses `call` unless the oracle models it.
pub(super) fn modelled(call: &Call, is_modelled: bool) -> Result<(), Refusal> {
    is_modelled.then_some(()).ok_or_else(|| Refusal::unmodelled_call(call))
}

/// Whether the first arguments of `call` are these.
pub(super) fn starts_with(call: &Call, words: &[u32]) -> bool {
    words.iter().zip(call.values()).all(|(&word, &value)| f64::from(word) == value)
}
