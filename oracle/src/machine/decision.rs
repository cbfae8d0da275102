//! What one command comes to, before any arithmetic.

use orthodox_cases::{Feature, Limit, MatrixOp, Rule, Stack};

use super::Raised;

/// Why the oracle cannot say what a call does on some target.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// It tests something that the target does not claim. The text completes "needs …".
    #[error("needs {0}")]
    Needs(String),
    /// It applies to the target, but the target lacks an entry point, a query or a string.
    #[error("{0}")]
    Gap(String),
    /// It is outside the part of GL that the oracle models, or past a limit on size.
    #[error("{0}")]
    Beyond(String),
}

impl Refusal {
    pub(crate) fn needs(feature: Feature) -> Refusal {
        Refusal::Needs(feature.provider().into())
    }

    pub(crate) fn unreported(limit: Limit) -> Refusal {
        let name = orthodox_cases::enums::text(limit.name());
        Refusal::Gap(format!("the target does not report {name}"))
    }

    pub(crate) fn unknown_claims() -> Refusal {
        Refusal::Gap("the target does not state its version and extensions".into())
    }

    pub(crate) fn unmodelled(what: impl std::fmt::Display) -> Refusal {
        Refusal::Beyond(format!("the oracle does not model {what}"))
    }
}

/// What a query asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Top {
        stack: Stack,
        layout: Layout,
        rule: Rule,
    },
    Count(u32, Rule),
    Enum(u32, Rule),
    Limit(Limit),
    /// Something that the vertex pipeline holds. The call says what.
    Pipeline,
    /// Any answer is lawful.
    Open(Rule),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Columns,
    Rows,
    FloatBits,
    MantissaExponent,
}

/// What a command does if it raises no error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Nothing,
    /// `open` is the rule that leaves the result unspecified, where an error may take its place.
    Matrix {
        stack: Stack,
        op: MatrixOp,
        open: Option<Rule>,
    },
    Ask(Question),
    /// It changes the machine's own state, or the pipeline's, as its arguments say.
    Proceed,
    /// From here on the specification does not say what state the context is in.
    Undefined(Rule),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decision {
    pub(crate) effect: Effect,
    pub(crate) raised: Option<Raised>,
}

impl Decision {
    pub(super) const PROCEED: Decision = Decision::to(Effect::Proceed);

    pub(super) const fn to(effect: Effect) -> Decision {
        Decision { effect, raised: None }
    }

    pub(super) fn failing(raised: Raised) -> Decision {
        Decision::PROCEED.and(raised)
    }

    /// Adds an error that applies. Of several, any one may be raised (`error.choice`).
    pub(super) fn and(self, next: Raised) -> Decision {
        let raised = match self.raised {
            None => next,
            Some(first) if first.optional && !next.optional => next.or(first.codes),
            Some(first) => first.or(next.codes),
        };
        let effect = if raised.optional { self.effect } else { Effect::Nothing };
        Decision { effect, raised: Some(raised) }
    }

    pub(super) fn unless(self, condition: bool, code: u32, rule: Rule) -> Decision {
        if condition { self.and(Raised::new(code, rule)) } else { self }
    }

    pub(crate) fn fails(&self) -> bool {
        self.raised.is_some_and(|raised| !raised.optional)
    }
}
