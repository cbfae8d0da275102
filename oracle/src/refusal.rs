//! Why the oracle cannot judge a call.

use orthodox_cases::{Call, Feature, Limit, excerpt};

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

    pub(crate) fn unmodelled_call(call: &Call) -> Refusal {
        let text = call.to_string();
        let text =
            if call.entry().params().iter().any(|it| it.is_text()) { excerpt(&text) } else { text };
        Refusal::unmodelled(format!("`{text}` with these arguments or in this state"))
    }
}
