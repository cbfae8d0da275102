//! What the error flags may hold, for a target with one flag or with several.

use orthodox_cases::{Rule, enums};

use super::{Codes, ExpectedError};

/// An error that `glGetError` must report before it gives `GL_NO_ERROR`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DueError {
    /// The error.
    pub error: ExpectedError,
    /// The index of the call that raised it.
    pub line: usize,
    /// The codes that count as reporting it: its own, and any that may have held the flag already.
    pub reported_by: Codes,
}

/// How the codes that `glGetError` gave break the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorMismatch {
    /// The error that was not reported. `None` if only a code too many was.
    pub due: Option<DueError>,
    /// The code that was given in its place, which may be `GL_NO_ERROR`.
    pub got: u32,
    /// Whether a later call did raise that code, so that the flag failed to keep the first.
    pub is_overwritten: bool,
}

/// The errors that `glGetError` must and may report (§2.5).
#[derive(Clone, Debug, Default)]
pub struct ErrorFlags {
    due: Option<DueError>,
    lawful: Codes,
    /// The last lawful code read that did not report `due`.
    read_instead: Option<u32>,
    optional: Vec<(Rule, usize)>,
}

impl ErrorFlags {
    /// Records an error of the call with the index `line`.
    pub fn raise(&mut self, error: ExpectedError, line: usize) {
        self.lawful = self.lawful | error.codes;
        if error.optional {
            self.optional.push((error.rule, line));
        } else if self.due.is_none() {
            self.due = Some(DueError { error, line, reported_by: self.lawful });
        }
    }

    /// The first required error that has not been reported yet.
    pub fn due(&self) -> Option<DueError> {
        self.due
    }

    /// Every code raised since the flags were last seen clear. Any may be reported, and repeated.
    pub fn lawful(&self) -> Codes {
        self.lawful
    }

    /// The open rules that have permitted an error since this was last asked, with their lines.
    pub fn take_optional(&mut self) -> Vec<(Rule, usize)> {
        std::mem::take(&mut self.optional)
    }

    /// Judges the result of one `glGetError`.
    pub fn read(&mut self, code: u32) -> Option<ErrorMismatch> {
        if code == enums::NO_ERROR {
            let ErrorFlags { due, read_instead, .. } = std::mem::take(self);
            let (got, is_overwritten) = (read_instead.unwrap_or(code), read_instead.is_some());
            return due.is_some().then_some(ErrorMismatch { due, got, is_overwritten });
        }
        if !self.lawful.contains(code) {
            return Some(ErrorMismatch { due: self.due.take(), got: code, is_overwritten: false });
        }
        self.due.take_if(|due| due.reported_by.contains(code));
        self.read_instead = self.due.map(|_| code);
        None
    }

    /// Judges all the codes that `glGetError` gave before `GL_NO_ERROR`.
    pub fn drain(&mut self, codes: &[u32]) -> Option<ErrorMismatch> {
        codes.iter().chain(&[enums::NO_ERROR]).fold(None, |first, &code| first.or(self.read(code)))
    }

    /// Follows one `glGetError` whose result is not known. It may have cleared any flag, or left
    /// others set.
    pub fn read_unseen(&mut self) {
        (self.due, self.read_instead) = (None, None);
    }
}

#[cfg(test)]
mod tests {
    use orthodox_cases::enums::{
        INVALID_ENUM as ENUM, INVALID_VALUE as VALUE, STACK_UNDERFLOW as UNDER,
    };
    use rstest::rstest;

    use super::*;

    /// The flags after these errors, each with whether it is optional.
    fn flags_after(errors: &[(u32, bool)]) -> ErrorFlags {
        let mut flags = ErrorFlags::default();
        for &(code, optional) in errors {
            flags
                .raise(ExpectedError { optional, ..ExpectedError::new(code, Rule::ErrorFirst) }, 0);
        }
        flags
    }

    #[rstest]
    #[case::nothing(&[], &[], None)]
    #[case::one_flag(&[(ENUM, false), (VALUE, false)], &[ENUM], None)]
    #[case::two_flags_in_any_order(&[(ENUM, false), (VALUE, false)], &[VALUE, ENUM], None)]
    #[case::repeated(&[(ENUM, false)], &[ENUM, ENUM], None)]
    #[case::optional_left_out(&[(ENUM, true)], &[], None)]
    #[case::optional_holds_the_flag(&[(ENUM, true), (VALUE, false)], &[ENUM], None)]
    #[case::missing(&[(ENUM, false)], &[], Some((Some(ENUM), 0, false)))]
    #[case::missing_after_optional(&[(ENUM, true), (VALUE, false)], &[], Some((Some(VALUE), 0, false)))]
    #[case::last_error_wins(&[(ENUM, false), (VALUE, false)], &[VALUE], Some((Some(ENUM), VALUE, true)))]
    #[case::wrong(&[(ENUM, false)], &[UNDER], Some((Some(ENUM), UNDER, false)))]
    #[case::one_too_many(&[(ENUM, false)], &[ENUM, UNDER], Some((None, UNDER, false)))]
    fn a_drain_is_judged(
        #[case] errors: &[(u32, bool)],
        #[case] codes: &[u32],
        #[case] due_got_overwritten: Option<(Option<u32>, u32, bool)>,
    ) {
        let mut flags = flags_after(errors);
        let parts =
            |it: ErrorMismatch| (it.due.map(|due| due.error.code), it.got, it.is_overwritten);
        assert_eq!(flags.drain(codes).map(parts), due_got_overwritten);
        assert_eq!(flags.drain(&[]), None, "the flags are clear afterwards");
    }

    #[rstest]
    #[case::one_flag(&[], true)]
    #[case::either_flag_is_left(&[ENUM], true)]
    #[case::never_raised(&[UNDER], false)]
    fn after_an_unseen_read_no_error_is_due(#[case] codes: &[u32], #[case] is_lawful: bool) {
        let mut flags = flags_after(&[(ENUM, false), (VALUE, false)]);
        flags.read_unseen();
        assert_eq!(flags.drain(codes).is_none(), is_lawful);
    }
}
