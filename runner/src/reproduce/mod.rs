//! Turns a failure into a C program that shows it without Orthodox.
//!
//! The judge follows a target step by step, from what it last reported. A program cannot, so the
//! calls are replayed bare, just as the program will make them, and the program makes the
//! check that the judge finds them to fail.

mod search;
mod source;
mod statements;

use orthodox_cases::Case;

use crate::diagnose::{Failure, Shrinker};
use crate::plan::Profile;
use crate::targets::{Connection, TargetError};
pub(crate) use source::Setting;

/// The program's text. `None` if no check that every lawful implementation passes shows the failure.
pub(crate) fn reproduce(
    connection: &mut dyn Connection,
    profile: &Profile,
    (case, failure): (&Case, Failure),
    setting: &Setting,
) -> Result<Option<String>, TargetError> {
    let mut shrinker = Shrinker::new(connection, profile, failure.clone());
    shrinker.cut();
    // Cutting can leave a difference that is only just beyond the allowance of one step.
    for failure in [shrinker.finish(), failure] {
        if let Some(demonstration) = search::demonstrate(connection, profile, &failure)? {
            let finding = &failure.finding;
            return Ok(Some(source::program(&demonstration, finding, case, profile, setting)));
        }
    }
    Ok(None)
}
