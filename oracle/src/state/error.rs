//! The errors that a call raises.

use std::fmt;

use orthodox_cases::{Rule, enums};

/// A set of GL error codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Codes(u8);

impl Codes {
    /// What a call may raise where the specification demands an error and names none.
    pub(crate) const ANY_INVALID: Codes = Codes(0b111);
    pub(crate) const ANY: Codes = Codes(0b1_1111);

    /// The set of this one code, which is empty for a code that no matrix command raises.
    pub fn of(code: u32) -> Codes {
        match code {
            enums::INVALID_ENUM..=enums::STACK_UNDERFLOW => {
                Codes(1 << (code - enums::INVALID_ENUM))
            }
            _ => Codes(0),
        }
    }

    /// Whether `code` is in the set.
    pub fn contains(self, code: u32) -> bool {
        self.0 & Codes::of(code).0 != 0
    }

    /// The codes, in ascending order.
    pub fn iter(self) -> impl Iterator<Item = u32> {
        (enums::INVALID_ENUM..=enums::STACK_UNDERFLOW).filter(move |&code| self.contains(code))
    }
}

impl std::ops::BitOr for Codes {
    type Output = Codes;

    fn bitor(self, other: Codes) -> Codes {
        Codes(self.0 | other.0)
    }
}

impl fmt::Display for Codes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<_> = self.iter().map(enums::text).collect();
        let last = names.pop().unwrap_or_default();
        if names.is_empty() {
            f.write_str(&last)
        } else {
            write!(f, "{} or {last}", names.join(", "))
        }
    }
}

/// An error that one command must or may raise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExpectedError {
    /// The code that fits best.
    pub code: u32,
    /// Every lawful code, `code` among them (`error.choice`).
    pub codes: Codes,
    /// The rule that calls for it.
    pub rule: Rule,
    /// Whether raising nothing is lawful too.
    pub optional: bool,
}

impl ExpectedError {
    pub(crate) fn new(code: u32, rule: Rule) -> ExpectedError {
        ExpectedError { code, codes: Codes::of(code), rule, optional: false }
    }

    pub(crate) fn or(self, others: Codes) -> ExpectedError {
        ExpectedError { codes: self.codes | others, ..self }
    }

    pub(crate) fn optional(self) -> ExpectedError {
        ExpectedError { optional: true, ..self }
    }
}
