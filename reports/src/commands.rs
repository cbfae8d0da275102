//! What a run shows about each entry point: the `commands` of `results.json`.

use std::cmp::Reverse;
use std::fmt;

use serde::{Deserialize, Serialize};

/// What the cases showed of one side of a command. More evidence can only raise it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Grade {
    /// No such call was judged.
    #[default]
    Untested,
    /// Some were judged, and none was wrong.
    Right,
    /// At least one was wrong.
    Wrong,
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Grade::Untested => "untested",
            Grade::Right => "right",
            Grade::Wrong => "wrong",
        })
    }
}

/// One entry point's row in the table of commands. The default is untested.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CommandResult {
    /// What its legal calls do to the matrices.
    pub result: Grade,
    /// What its illegal calls do.
    pub errors: Grade,
    /// Whether no call of it is illegal on this target, so that `errors` has nothing to test.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub no_illegal_calls: bool,
    /// A few words, such as "seen by drawing only". Tables add the likely cause by themselves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

impl CommandResult {
    /// A row with these grades and no note.
    pub fn new(result: Grade, errors: Grade) -> CommandResult {
        CommandResult { result, errors, ..CommandResult::default() }
    }

    /// Takes in further evidence: wrong over right over untested. The note is that of the evidence
    /// with the higher `result`, and does not depend on the order in which the evidence comes.
    pub fn absorb(&mut self, other: CommandResult) {
        if other.claim_to_note() > self.claim_to_note() {
            self.note = other.note;
        }
        self.result = self.result.max(other.result);
        self.errors = self.errors.max(other.errors);
        self.no_illegal_calls |= other.no_illegal_calls;
    }

    fn claim_to_note(&self) -> (Grade, Option<Reverse<&String>>) {
        (self.result, self.note.as_ref().map(Reverse))
    }
}
