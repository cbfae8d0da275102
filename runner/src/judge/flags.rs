//! What the error flags may hold, for a target with one flag or with several.

use orthodox_cases::{Rule, enums};
use orthodox_oracle::{Codes, Raised};

/// An error that must be reported before `GL_NO_ERROR` is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Due {
    pub(super) raised: Raised,
    /// The line that raised it.
    pub(super) line: usize,
    /// The codes that settle it: its own, and any that may have held the flag already.
    settled_by: Codes,
}

/// How the codes that a target reported break the rules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ErrorMismatch {
    /// Nothing was reported.
    Missing(Due),
    /// Only a later error was reported.
    Overwritten(Due, u32),
    Wrong(Due, u32),
    Unexpected(u32),
}

#[derive(Debug, Default)]
pub(super) struct Flags {
    due: Option<Due>,
    /// Every code raised since the flags were last seen clear. Any may be reported, and repeated.
    lawful: Codes,
    /// The last code read that did not settle `due`.
    instead: Option<u32>,
    /// The errors that an open point permits, with their lines.
    pub(super) optional: Vec<(Rule, usize)>,
}

impl Flags {
    pub(super) fn raise(&mut self, raised: Raised, line: usize) {
        self.lawful = self.lawful | raised.codes;
        if raised.optional {
            self.optional.push((raised.rule, line));
        } else if self.due.is_none() {
            self.due = Some(Due { raised, line, settled_by: self.lawful });
        }
    }

    pub(super) fn due(&self) -> Option<Due> {
        self.due
    }

    /// Takes the result of one `glGetError`.
    pub(super) fn read(&mut self, code: u32) -> Option<ErrorMismatch> {
        if code == enums::NO_ERROR {
            let Flags { due, instead, .. } = std::mem::take(self);
            return due.map(|due| {
                instead.map_or(ErrorMismatch::Missing(due), |code| {
                    ErrorMismatch::Overwritten(due, code)
                })
            });
        }
        if !self.lawful.contains(code) {
            return Some(
                self.due
                    .take()
                    .map_or(ErrorMismatch::Unexpected(code), |due| ErrorMismatch::Wrong(due, code)),
            );
        }
        self.due.take_if(|due| due.settled_by.contains(code));
        self.instead = self.due.map(|_| code);
        None
    }

    /// Takes all the codes up to `GL_NO_ERROR`.
    pub(super) fn drain(&mut self, codes: &[u32]) -> Option<ErrorMismatch> {
        codes.iter().chain(&[enums::NO_ERROR]).fold(None, |first, &code| {
            let mismatch = self.read(code);
            first.or(mismatch)
        })
    }
}

#[cfg(test)]
mod tests {
    use orthodox_cases::enums::{
        INVALID_ENUM as ENUM, INVALID_VALUE as VALUE, STACK_UNDERFLOW as UNDER,
    };
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::nothing(&[], &[], "")]
    #[case::one_flag(&[(ENUM, false), (VALUE, false)], &[ENUM], "")]
    #[case::two_flags_in_any_order(&[(ENUM, false), (VALUE, false)], &[VALUE, ENUM], "")]
    #[case::repeated(&[(ENUM, false)], &[ENUM, ENUM], "")]
    #[case::optional_left_out(&[(ENUM, true)], &[], "")]
    #[case::optional_holds_the_flag(&[(ENUM, true), (VALUE, false)], &[ENUM], "")]
    #[case::missing(&[(ENUM, false)], &[], "Missing")]
    #[case::missing_after_optional(&[(ENUM, true), (VALUE, false)], &[], "Missing")]
    #[case::last_error_wins(&[(ENUM, false), (VALUE, false)], &[VALUE], "Overwritten")]
    #[case::wrong(&[(ENUM, false)], &[UNDER], "Wrong")]
    #[case::one_too_many(&[(ENUM, false)], &[ENUM, UNDER], "Unexpected")]
    fn a_drain_is_judged(
        #[case] raised: &[(u32, bool)],
        #[case] codes: &[u32],
        #[case] mismatch: &str,
    ) {
        let mut flags = Flags::default();
        for &(code, optional) in raised {
            flags.raise(
                Raised { code, codes: Codes::of(code), rule: Rule::ErrorFirst, optional },
                0,
            );
        }
        let found = flags.drain(codes).map(|mismatch| format!("{mismatch:?}")).unwrap_or_default();
        assert_eq!(found.split('(').next(), Some(mismatch));
        assert_eq!(flags.drain(&[]), None, "the flags are clear afterwards");
    }
}
