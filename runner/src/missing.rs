//! What a target lacks that no run may pass over: a matrix command, or any way to see its matrices.

use std::collections::BTreeSet;

use orthodox_cases::{Act, Case, Claims, Command, Entry};
use orthodox_reports::{EXPORTS, Finding, Symptom};

use crate::judge::has_row;
use crate::plan::Profile;

/// One finding for each matrix command that a skipped case calls, and that the target lacks though its
/// version requires it.
pub(crate) fn missing_commands(case: &Case, profile: &Profile) -> Vec<Finding> {
    let Profile { description, capabilities, .. } = profile;
    // A target that shows nothing is most likely not set up, and that has an error of its own.
    if description.access.declares_entries || why_unobservable(profile).is_some() {
        return Vec::new();
    }
    // A conforming library may hand out its extensions only through GetProcAddress.
    let version = Claims { extensions: BTreeSet::new(), ..capabilities.claims().clone() };
    let is_required = |&entry: &Entry| {
        has_row(entry) && version.offer(entry.feature()) && description.knows(entry)
    };
    let missing = Vec::from_iter(capabilities.missing_entries().filter(is_required));
    if missing.is_empty() {
        return Vec::new();
    }
    let mut called = BTreeSet::new();
    for (_, act) in case.unroll(capabilities).unwrap_or_default() {
        if let Act::Call(call) = act {
            called.extend(capabilities.spelling(call.entry()));
        }
    }
    let finding = |entry: Entry| Finding {
        rule: EXPORTS.into(),
        call: entry.name().into(),
        symptom: Symptom::Missing,
        message: format!("the target lacks {entry}, which its version requires"),
        ..Finding::default()
    };
    missing.into_iter().filter(|entry| called.contains(entry)).map(finding).collect()
}

/// What is probably wrong with a target on which no case at all can be judged.
pub(crate) fn why_unobservable(profile: &Profile) -> Option<&'static str> {
    if profile.seen_stacks().next().is_some() {
        return None;
    }
    let says = &profile.description;
    let is_silent = [&says.vendor, &says.renderer, &says.version].iter().all(|it| it.is_none());
    let has_queries = says.entries.iter().any(|entry| entry.command() == Command::Get);
    Some(if is_silent && has_queries {
        "the target gives no string and answers no query, so it probably has no current context. \
         Have its glue make one in orthodox_create_context; for a prebuilt library, link that function \
         to `orthodox agent`, whose --context writes it for the common window systems. If the library \
         uses the system's context, add --under gl, gles1 or gles2. For the system's driver, use --target gl"
    } else {
        "no query, raster position, feedback or triangle shows the target's matrices, so there is nothing to observe them with. Have its glue export orthodox_get_matrix, which reads one directly"
    })
}
