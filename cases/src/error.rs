//! Errors in case files, each with its place.

use std::fmt;
use std::sync::Arc;

/// Where something stands in a case file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The file, as the user named it.
    pub file: Arc<str>,
    /// The line, from 1, or 0 for the file as a whole.
    pub line: usize,
    /// The case's id.
    pub case: Option<String>,
    /// The number, from 1, of the step in the case's own `steps`.
    pub step: Option<usize>,
}

impl Place {
    /// An error here.
    pub fn error(&self, cause: impl Into<String>) -> CaseError {
        CaseError { place: self.clone(), cause: cause.into() }
    }

    pub(crate) fn on_line(&self, line: usize) -> Place {
        Place { line, ..self.clone() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if self.line > 0 {
            write!(f, ":{}", self.line)?;
        }
        if let Some(case) = &self.case {
            write!(f, ": case {case}")?;
        }
        self.step.map_or(Ok(()), |step| write!(f, ", step {step}"))
    }
}

/// One mistake in a case file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct CaseError {
    /// Where it is.
    pub place: Place,
    /// What is wrong.
    pub cause: String,
}

/// Foreign text as it may appear in a message: on one line, short, and without control characters.
pub fn excerpt(text: &str) -> String {
    const MOST: usize = 100;
    let plain = |c: char| if c.is_control() { ' ' } else { c };
    let mut shown: String = text.trim().chars().take(MOST).map(plain).collect();
    if text.trim().chars().nth(MOST).is_some() {
        shown.push('…');
    }
    shown
}
