//! Turns a failure into things that show it: a case file, pictures, and a C program that needs no
//! Orthodox.
//!
//! The judge follows a target step by step, from what it last reported. A program cannot, so the
//! calls are replayed bare, just as the program will make them, and the program makes the
//! check that the judge finds them to fail.

mod arguments;
mod focus;
mod forms;
mod pictures;
mod platform;
mod search;
mod source;
mod statements;

use orthodox_cases::Case;
use orthodox_reports::StoredFault;

use crate::case_file::CaseFile;
use crate::diagnose::{Failure, Shrinker};
use crate::plan::{Means, Profile};
use crate::targets::{Connection, TargetError};
pub(crate) use platform::Setting;
use search::{Allowance, demonstrate};
use source::Heading;

/// Why a failure has no program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoProgram {
    #[error(
        "the failure did not come back, or it is within what rounding may add up to over the calls that it needs"
    )]
    NotShown,
    #[error("it shows only in a frame whose rows the target gives in the wrong order")]
    UpsideDown,
}

/// The program for a case's failure, which is cut down first.
pub(crate) fn reproduce(
    connection: &mut dyn Connection,
    profile: &Profile,
    (case, failure): (&Case, Failure),
    setting: &Setting,
) -> Result<Result<String, NoProgram>, TargetError> {
    let mut shrinker = Shrinker::new(connection, profile, failure.clone());
    shrinker.cut();
    let mut why = NoProgram::NotShown;
    // Cutting can leave a difference that is only just beyond the allowance of one step.
    for failure in [shrinker.finish(), failure] {
        match demonstrate(connection, profile, &failure, Allowance::AMPLE)? {
            Ok(demonstration) => {
                let heading = Heading {
                    title: "Shows a fault in an OpenGL implementation. Written by `orthodox reproduce`.",
                    finding: &failure.finding,
                    case: format!("{}. {}", case.id, case.about),
                };
                let platform = setting.platform(profile, &demonstration.ops);
                return Ok(Ok(source::program(&demonstration, &heading, profile, &platform)));
            }
            Err(reason) => why = reason,
        }
    }
    Ok(Err(why))
}

/// Gives a fault the case file, the pictures and the reproducer of its shrunk failure.
pub(crate) fn attach(
    connection: &mut dyn Connection,
    profile: &Profile,
    failure: &Failure,
    setting: &Setting,
    fault: &mut StoredFault,
) -> Result<(), TargetError> {
    let Failure { calls, absent, finding } = failure;
    fault.case_file = Some(CaseFile::shrunk(&fault.title, finding.rule, calls, absent).to_string());
    fault.pictures = pictures::take(connection, profile, failure)?;
    match demonstrate(connection, profile, failure, Allowance::BRIEF)? {
        Ok(demonstration) => {
            let case = format!("Orthodox shrank it from {}.", fault.example);
            let heading = Heading { title: &fault.title, finding, case };
            let platform = setting.platform(profile, &demonstration.ops);
            fault.reproducer = Some(source::program(&demonstration, &heading, profile, &platform));
            fault.build = Some(platform.build_command());
        }
        Err(why) => fault.why_no_reproducer = Some(why.to_string()),
    }
    Ok(())
}

/// Whether the failure was seen by a view whose rows the judge turns over.
fn is_upside_down(failure: &Failure, profile: &Profile) -> bool {
    let means = profile.observers.viewer.map(|viewer| viewer.means);
    failure.finding.seen_by.is_some()
        && matches!(means, Some(Means::Triangles { is_upside_down: true, .. }))
}
