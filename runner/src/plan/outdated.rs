//! Cases that the agent cannot replay, through no fault of the implementation behind it.

use orthodox_cases::{Act, Case};
use orthodox_reports::Skip;

use super::discover::Profile;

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

#[cfg(test)]
mod tests {
    use orthodox_cases::{Entry, Suite};
    use rstest::rstest;

    use crate::plan::{Plan, Profile, discover};
    use crate::targets::TranscriptFile;

    /// Mesa, as the first release's agent described it.
    fn old_agent() -> Profile {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/files/mesa.txt");
        discover(&mut &TranscriptFile::open(path.as_ref()).unwrap()).unwrap()
    }

    #[rstest]
    #[case("glCompileShader(1)", "glCompileShader; write it again")]
    #[case("glVertexPointer(2, GL_FLOAT, 0, {1, 2})", "arrays of any length; write it again")]
    #[case("glCallList(name1)", "object names; write it again")]
    #[case("glFlush() on context 1", "no second context")]
    fn what_an_old_agent_cannot_replay_is_no_gap(#[case] call: &str, #[case] words: &str) {
        let suite =
            Suite::parse("a.yaml".as_ref(), &format!("cases: [{{name: a, steps: ['{call}']}}]"));
        let skip = Plan::new(&suite.cases[0], &old_agent()).err().unwrap();
        assert!(!skip.gap && skip.reason.contains(words), "{skip:?}");
    }

    #[test]
    fn an_entry_point_is_missing_only_if_the_agent_looked_for_it() {
        let mut profile = old_agent();
        let claims = profile.capabilities.claims().clone();
        profile.capabilities = orthodox_cases::Capabilities::new(claims, |it| it != Entry::Flush);
        assert_eq!(profile.info("").missing, ["glFlush"]);
        profile.description.unknown_entries.insert(Entry::Flush);
        assert_eq!(profile.info("").missing, [""; 0]);
    }
}
