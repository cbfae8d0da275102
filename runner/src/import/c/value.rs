//! What an expression gives, and why that may be unknown.

use super::memory::Place;
use super::number::Number;
use super::tree::{Id, Program, Span};

#[derive(Clone)]
pub(super) enum Value {
    /// Also a null pointer.
    Number(Number),
    Pointer(Place),
    Function(Id),
    Unknown(Unknown),
}

/// The name or the expression that has no known value.
#[derive(Clone, Copy)]
pub(super) struct Unknown {
    pub(super) span: Span,
    pub(super) why: Why,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Why {
    /// It comes from outside the text.
    NotGiven,
    Undefined,
    Untyped,
    Unfollowed,
    OtherType,
    Aliased,
    Unreadable,
    OtherLanguage,
}

impl Why {
    pub(super) fn at(self, span: Span) -> Unknown {
        Unknown { span, why: self }
    }
}

impl Unknown {
    /// If it is unknown for any other reason, the text may well decide it.
    pub(super) fn is_not_given(self) -> bool {
        self.why == Why::NotGiven
    }

    /// The end of a sentence about something that depends on it.
    pub(super) fn explained(self, program: &Program) -> String {
        let shown = program.text(self.span);
        let is_word = shown.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
        let flag =
            if is_word { format!("-D {shown}=VALUE") } else { format!("-D '{shown}=VALUE'") };
        let reason = match self.why {
            Why::NotGiven if shown.starts_with("GL_") => {
                let names = orthodox_cases::enums::all().map(|(name, _)| name);
                &format!("which is no enum of GL{}", orthodox_cases::suggestion(&shown, names))
            }
            Why::NotGiven => &format!("whose value the text does not give; give one with {flag}"),
            Why::Undefined => "whose value C does not define",
            Why::Untyped => "whose value depends on a type that the text does not give",
            Why::Unfollowed => {
                &format!("whose value `import` does not follow; give a number with {flag}")
            }
            Why::OtherType => &format!(
                "which comes from a structure or another type that `import` does not follow; give a number with {flag}"
            ),
            Why::Aliased => {
                "which may have changed through a pointer that `import` does not follow"
            }
            Why::Unreadable => &format!(
                "which occurs at line {} in code that is no plain C",
                program.line(self.span)
            ),
            Why::OtherLanguage => "whose value depends on the language, and this may not be C",
        };
        format!("`{shown}`, {reason}")
    }
}

impl Value {
    pub(super) fn number(&self) -> Result<Number, Unknown> {
        match self {
            Value::Number(number) => Ok(*number),
            Value::Pointer(place) => Err(Why::Unfollowed.at(place.name())),
            Value::Function(_) => Err(Why::Unfollowed.at(Span::default())),
            Value::Unknown(unknown) => Err(*unknown),
        }
    }

    /// As a length or an index.
    pub(super) fn count(&self) -> Option<usize> {
        self.number().ok()?.whole()?.try_into().ok()
    }

    pub(super) fn is_true(&self) -> Result<bool, Unknown> {
        match self {
            Value::Pointer(_) | Value::Function(_) => Ok(true),
            _ => self.number().map(Number::is_true),
        }
    }

    pub(super) fn unknown(&self) -> Option<Unknown> {
        if let Value::Unknown(unknown) = self { Some(*unknown) } else { None }
    }
}

/// What a result of these values is unknown for. A value that is merely not given comes last.
pub(super) fn first_unknown<'v>(values: impl IntoIterator<Item = &'v Value>) -> Option<Unknown> {
    values.into_iter().filter_map(Value::unknown).min_by_key(|unknown| unknown.is_not_given())
}

impl From<Unknown> for Value {
    fn from(unknown: Unknown) -> Value {
        Value::Unknown(unknown)
    }
}

impl From<Result<Number, Unknown>> for Value {
    fn from(number: Result<Number, Unknown>) -> Value {
        number.map_or_else(Value::Unknown, Value::Number)
    }
}
