//! Cases that the agent cannot replay, through no fault of the implementation behind it.

use orthodox_cases::{Act, Call, Case};
use orthodox_reports::Skip;

use super::profile::Profile;

/// Such a skip is no gap: a verdict must not get worse because the suite has grown.
pub(super) fn check(case: &Case, profile: &Profile) -> Result<(), Skip> {
    let Profile { description, capabilities, .. } = profile;
    if description.takes_every_call() {
        return Ok(());
    }
    // The script says what is wrong with a case that does not unroll, or that GL cannot spell.
    let mut reason = None;
    for (_, act) in case.unroll(capabilities).unwrap_or_default() {
        let Act::Call(call) = act else { continue };
        let Some(entry) = capabilities.spelling(call.entry()) else { return Ok(()) };
        reason = reason.or_else(|| description.why_not(entry, &call));
    }
    reason.map_or(Ok(()), |reason| Err(Skip { reason, gap: false }))
}

/// The same for a script's calls. A case that did not unroll for [`check`] may have done so with
/// the least limits.
pub(super) fn check_calls<'c>(
    mut calls: impl Iterator<Item = &'c Call>,
    profile: &Profile,
) -> Result<(), Skip> {
    if profile.description.takes_every_call() {
        return Ok(());
    }
    let reason = calls.find_map(|call| profile.description.why_not(call.entry(), call));
    reason.map_or(Ok(()), |reason| Err(Skip { reason, gap: false }))
}
