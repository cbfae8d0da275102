//! Discovery from a transcript, which answers only the tapes that were written before it.
//!
//! The trials depend on each other's results, so they can take several trips to the device. Until a
//! transcript has them all, its queries are taken at their word, as they are in the first release's.

use orthodox_cases::{Call, Entry, Feature, Limit, Scalar};

use super::limits::{MOST_STACKS, ask_sizes, counts_stacks};
use super::trial::Bench;
use super::{Options, claims, survey, try_observers};
use crate::plan::{Observers, Probe, Profile};
use crate::replay::{Reply, Tape};
use crate::targets::{Connection, Description, Release, Start, TargetError, tape_of};

const ANOTHER_TRIP: &str = "This target's queries or claims cannot be taken at their word, but the tapes were planned before that was known. Write them again with `orthodox tapes` from this transcript, until it no longer asks for another trip.";

const AS_ES_1_1: &str = "The transcript is from another release, which tested OpenGL ES 1.0 as 1.1, and it is judged as that. Write new tapes to test the target as ES 1.0.";

/// What the next file of tapes is to be planned from.
pub(crate) struct NextTrip {
    pub(crate) profile: Profile,
    /// The tapes that must go before the cases'.
    pub(crate) trials: Vec<Tape>,
    /// Whether the cases' tapes will have to be written again, once these trials are answered.
    pub(crate) is_provisional: bool,
}

/// Says, by being in a transcript, that its cases were planned from the finished trials.
fn seal() -> Tape {
    Tape {
        probe: [Call::new(Entry::MatrixMode, &[u32::from_be_bytes(*b"seal")])].into(),
        ..Tape::default()
    }
}

pub(crate) fn for_tapes(
    connection: &mut dyn Connection,
    options: &Options,
) -> Result<NextTrip, TargetError> {
    let description = connection.describe()?;
    let tried = try_observers(Bench::new(connection, &description), &description, options)?;
    let (mut trials, is_incomplete, profile) =
        (tried.bench.asked, tried.bench.is_incomplete, tried.profile);
    if !is_incomplete {
        trials.push(seal());
        return Ok(NextTrip { profile, trials, is_provisional: false });
    }
    // Asking for the observers behind these ones too saves a trip for each.
    let mut bench = Bench::new(connection, &description);
    bench.fears_the_worst = true;
    trials.extend(try_observers(bench, &description, options)?.bench.asked);
    let untried = at_their_word(connection, &description, options)?;
    Ok(NextTrip { is_provisional: is_rough(&profile, &untried), profile: untried, trials })
}

pub(super) fn for_run(
    connection: &mut dyn Connection,
    description: &Description,
    options: &Options,
) -> Result<Profile, TargetError> {
    match planned_as_es_1_1(connection, description, options) {
        Some(profile) => Ok(profile),
        None => as_described(connection, description, options),
    }
}

fn is_of_this_release(description: &Description) -> bool {
    description.access.recording.is_some_and(|recording| recording.release == Release::This)
}

/// Earlier releases planned ES 1.0 as 1.1. If the target has all of 1.1, their tapes use its
/// queries, and can be judged only as that.
fn planned_as_es_1_1(
    connection: &mut dyn Connection,
    description: &Description,
    options: &Options,
) -> Option<Profile> {
    let is_es_1_0 = claims::literally(description)?.offers(Feature::Es10);
    if !is_es_1_0 || is_of_this_release(description) {
        return None;
    }
    let version = description.version.as_ref().map(|text| text.replacen("1.0", "1.1", 1));
    let later = Description { version, ..description.clone() };
    let mut profile = as_described(connection, &later, options).ok()?;
    if profile.capabilities.offers(Feature::Es10) || !profile.info("").missing.is_empty() {
        return None;
    }
    profile.description = description.clone();
    profile.notes.push(AS_ES_1_1.into());
    Some(profile)
}

fn as_described(
    connection: &mut dyn Connection,
    description: &Description,
    options: &Options,
) -> Result<Profile, TargetError> {
    let is_sealed = connection.replay(&[&seal()], Start::Strict).is_ok();
    let tried = try_observers(Bench::new(connection, description), description, options)?;
    let (is_complete, profile) = (!tried.bench.is_incomplete, tried.profile);
    if is_sealed && is_complete {
        return Ok(profile);
    }
    if is_sealed && is_of_this_release(description) {
        return Err(TargetError("the transcript lacks some of the trials of its observers. Give `run` the --assume and --exclude-errors that `orthodox tapes` had; if the agent stopped early, run it again with --resume".into()));
    }
    let mut untried = at_their_word(connection, description, options)?;
    let is_rough = is_rough(&profile, &untried);
    if is_complete && !is_rough {
        return Ok(profile);
    }
    untried.notes.extend(is_rough.then(|| ANOTHER_TRIP.into()));
    Ok(untried)
}

/// Whether the trials, as far as they have got, call for other tapes than the survey alone does.
fn is_rough(tried: &Profile, untried: &Profile) -> bool {
    // The survey clears its frame with floats.
    let has_unsurveyed_frame =
        tried.capabilities.has_frame && !tried.capabilities.offers(Feature::Floats);
    tried.observers != Observers::default()
        || !untried.missing_queries.is_empty()
        || has_unsurveyed_frame
        || tried.capabilities.claims() != untried.capabilities.claims()
        || Entry::ALL
            .iter()
            .any(|&entry| tried.capabilities.has(entry) != untried.capabilities.has(entry))
}

/// The profile that follows from the survey: each query that wrote anything is trusted.
fn at_their_word(
    connection: &mut dyn Connection,
    description: &Description,
    options: &Options,
) -> Result<Profile, TargetError> {
    let (mut answered, mut missing_queries) = (Vec::new(), Vec::new());
    let literal = claims::literally(description);
    let mut questions = survey::questions();
    questions.retain(|(when, _)| literal.as_ref().is_some_and(|target| when.holds(target)));
    let mut target = match literal.clone() {
        Some(target) => target,
        None => claims::tested_as(description, options.assumption.as_ref())?.capabilities,
    };
    for (_, query) in questions {
        let (name, scalar) = (query.word(0), query.entry().output().unwrap_or(Scalar::Int));
        let transcript = connection
            .replay(&[&tape_of(std::slice::from_ref(&query))], Start::Strict)?
            .pop()
            .unwrap_or_default();
        let value = match transcript.replies.first() {
            Some(Reply::Call(answer)) => {
                answer.cells.first().map(|&bits| scalar.value_of(bits) as i32)
            }
            _ => None,
        };
        match (value, Limit::queried_by(name)) {
            (Some(_), None) => answered.push(query),
            (Some(value), Some(limit)) if value <= MOST_STACKS || !counts_stacks(limit) => {
                target.set_limit(limit, value)
            }
            _ => missing_queries.push(name),
        }
    }
    ask_sizes(&mut Bench::new(connection, description), &mut target)?;
    let spared: Vec<u32> = survey::spared(&target).collect();
    target.unanswered.extend(missing_queries.iter().chain(&spared));
    missing_queries.sort_unstable();
    let (draws, calls) = survey::frame_test();
    if literal.is_some() && draws.holds(&target) {
        // A target that breaks down while drawing has a frame, and the cases will say where.
        let frame =
            connection.replay(&[&tape_of(&calls)], Start::Strict)?.pop().unwrap_or_default();
        let is_white =
            |reply: &Reply| matches!(reply, Reply::Call(frame) if survey::is_white_frame(frame));
        target.has_frame = frame.interruption.is_some() || frame.replies.iter().any(is_white);
    }
    Ok(Profile {
        probe: Probe::new(&target, &Observers::default(), |query| answered.contains(query)),
        has_tried_observers: false,
        spares_errors: options.spares_errors,
        missing_queries,
        ..Profile::blank(description.clone(), target)
    })
}

#[cfg(test)]
mod tests {
    use orthodox_cases::Suite;
    use rstest::rstest;

    use super::*;
    use crate::Builtin;
    use crate::discover::discover;
    use crate::plan::Plan;
    use crate::replay::Transcript;
    use crate::targets::{Local, Recording, Target, TranscriptFile};

    /// Stands for a sealed transcript from before the [`survey::sizes`] were asked for.
    struct WithoutSizes<'a>(&'a mut dyn Connection);

    impl Connection for WithoutSizes<'_> {
        fn describe(&mut self) -> Result<Description, TargetError> {
            let mut description = self.0.describe()?;
            description.access.recording =
                Some(Recording { release: Release::This, ends_cleanly: true });
            Ok(description)
        }

        fn replay(
            &mut self,
            tapes: &[&Tape],
            start: Start,
        ) -> Result<Vec<Transcript>, TargetError> {
            if survey::sizes().any(|(.., query)| tapes.contains(&&tape_of(&[query]))) {
                return Err(TargetError("no such tape".into()));
            }
            self.0.replay(tapes, start)
        }
    }

    /// Stands for an earlier release's transcript of a target that says it is ES 1.0.
    struct Es10<'a>(&'a mut dyn Connection);

    impl Connection for Es10<'_> {
        fn describe(&mut self) -> Result<Description, TargetError> {
            let mut description = self.0.describe()?;
            description.version = Some("OpenGL ES-CM 1.0".into());
            description.access.recording =
                Some(Recording { release: Release::Other, ends_cleanly: true });
            Ok(description)
        }

        fn replay(
            &mut self,
            tapes: &[&Tape],
            start: Start,
        ) -> Result<Vec<Transcript>, TargetError> {
            self.0.replay(tapes, start)
        }
    }

    #[rstest]
    #[case((1, 0), Feature::Es10)]
    #[case((1, 1), Feature::Es11)]
    fn an_old_transcript_of_es_1_0_is_judged_as_1_1_only_if_it_has_all_of_that(
        #[case] version: (u32, u32),
        #[case] judged_as: Feature,
    ) {
        let target = Local(|| Builtin::new(orthodox_builtin::Config { version, ..Builtin::GLES1 }));
        let profile = discover(&mut Es10(&mut *target.connect().unwrap()), &Options::default());
        assert!(profile.unwrap().capabilities.offers(judged_as));
    }

    #[test]
    fn a_transcript_without_the_sizes_keeps_its_trials_and_its_tapes() {
        let target = Local(Builtin::desktop);
        let connection = &mut *target.connect().unwrap();
        let live = discover(connection, &Options::default()).unwrap();
        let stored = discover(&mut WithoutSizes(connection), &Options::default()).unwrap();
        assert!(stored.has_tried_observers);
        let is_sized = |id: &str| id.starts_with("shader.unit.3") || id == "magnified.viewport";
        for case in Suite::shipped().cases.iter().filter(|case| is_sized(&case.id)) {
            let [stored, live] = [&stored, &live].map(|it| Plan::new(case, it).unwrap());
            assert_eq!(stored.tapes(), live.tapes(), "{}", case.id);
        }
    }

    /// Mesa, as the first release's agent described it.
    fn old_agent() -> Profile {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/files/mesa.txt");
        discover(&mut &TranscriptFile::open(path.as_ref()).unwrap(), &Options::default()).unwrap()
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
