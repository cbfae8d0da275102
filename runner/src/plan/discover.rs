//! Finds out what a target has, asking only for what its claims promise.

use orthodox_cases::{
    Api, Call, Capabilities, Claims, Entry, FRAME_SIDE, Feature, Limit, Scalar, enums,
};
use orthodox_reports::TargetInfo;

use super::probe::Probe;
use super::survey;
use crate::replay::{Observation, Reply, Transcript};
use crate::targets::{Connection, Description, TargetError, tape_of};

/// The most stacks of one kind that a probe will sweep after every call.
const MOST_STACKS: u32 = 256;

/// All that is known of a target before any case runs.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub(crate) description: Description,
    pub(crate) capabilities: Capabilities,
    pub(crate) probe: Probe,
}

impl Profile {
    /// The target as reports show it. `name` is the value of `--target`.
    pub(crate) fn info(&self, name: &str) -> TargetInfo {
        let Description { vendor, renderer, version, extensions, .. } = &self.description;
        let target = &self.capabilities;
        let stated = version.as_deref().and_then(|text| Claims::parse(text, ""));
        let strings = [
            (enums::VENDOR, vendor.is_some()),
            (enums::RENDERER, renderer.is_some()),
            (enums::VERSION, stated.is_some()),
            (enums::EXTENSIONS, extensions.is_some()),
        ];
        let strings = strings.into_iter().filter(|(_, given)| !given);
        let strings = strings.map(|(name, _)| format!("glGetString({})", enums::text(name)));
        let was_asked = |name: &&u32| survey::spared(target).all(|spared| spared != **name);
        let queries = target.unanswered.iter().filter(was_asked);
        let queries = queries.map(|&name| format!("glGet({})", enums::text(name)));
        let entries = target.missing_entries().filter(|&entry| self.description.knows(entry));
        let entries = entries.map(|entry| entry.to_string());
        let limit = |&limit: &Limit| Some((enums::text(limit.name()).into(), target.limit(limit)?));
        TargetInfo {
            name: name.into(),
            vendor: vendor.clone().unwrap_or_default(),
            renderer: renderer.clone().unwrap_or_default(),
            version: version.clone().unwrap_or_default(),
            extensions: target.claims().extensions.iter().cloned().collect(),
            limits: Limit::ALL.iter().filter_map(limit).collect(),
            missing: strings.chain(entries).chain(queries).collect(),
        }
    }
}

pub(crate) fn discover(connection: &mut dyn Connection) -> Result<Profile, TargetError> {
    let description = connection.describe()?;
    let mut capabilities = claimed(&description)?;
    let promised = survey::questions().into_iter().filter(|(when, _)| when.holds(&capabilities));
    let questions: Vec<Call> = promised.map(|(_, call)| call).collect();
    let answers = connection.ask(&questions)?;
    if let Some(stop) = &answers.interruption {
        let call = stop.op.and_then(|op| questions.get(op));
        let place = call.map_or("on a fresh context".into(), |call| format!("in {call}"));
        let detail = &stop.detail;
        return Err(TargetError(format!("the target stopped {place}, before any case: {detail}")));
    }
    for (call, answer) in questions.iter().zip(observations(&answers)) {
        record(&mut capabilities, call, answer);
    }
    let spared: Vec<_> = survey::spared(&capabilities).collect();
    capabilities.unanswered.extend(spared);
    let (draws, calls) = survey::frame_test();
    if draws.holds(&capabilities) {
        // A target that breaks down while drawing has a frame, and the cases will say where.
        let shows = |frame: &Transcript| {
            frame.interruption.is_some() || observations(frame).any(is_white_frame)
        };
        capabilities.has_frame = connection.replay(&[&tape_of(&calls)])?.iter().any(shows);
    }

    let counts = [
        ("texture coordinate sets", capabilities.coordinate_sets()),
        ("program matrices", capabilities.at_least(Limit::ProgramMatrices)),
    ];
    if let Some((what, count)) = counts.into_iter().find(|&(_, count)| count > MOST_STACKS) {
        let problem = format!("the target reports {count} {what}; the limit is {MOST_STACKS}");
        return Err(TargetError(problem));
    }
    Ok(Profile { description, probe: Probe::new(&capabilities), capabilities })
}

/// Without a version string, the floor is version 1.1 of the API that the entry points suggest.
fn claimed(description: &Description) -> Result<Capabilities, TargetError> {
    let exports = |entry| description.entries.contains(&entry);
    if !description.entries.iter().any(|entry| entry.command().matrix_op().is_some()) {
        return Err(TargetError(
            "the target has none of the matrix commands. A library must export them itself, as \
             glLoadIdentity and so on; an agent must be linked to them, as the top of its file says"
                .into(),
        ));
    }
    let extensions = description.extensions.as_deref().unwrap_or_default();
    let version = description.version.as_deref().unwrap_or_default();
    let stated = Claims::parse(version, extensions);
    let later_es = stated.as_ref().is_some_and(|it| it.api != Api::Desktop && it.version.0 > 1);
    if later_es || version.contains("(Core Profile)") {
        return Err(TargetError(format!(
            "the target is {version:?}, which has no matrix commands"
        )));
    }
    let claims_are_known = stated.is_some() && description.extensions.is_some();
    let claims = stated.unwrap_or_else(|| {
        let desktop = description.entries.iter().any(|entry| entry.feature() == Feature::Desktop);
        let es = [Entry::Frustumf, Entry::Orthof, Entry::Translatex].into_iter().any(exports);
        Claims {
            api: if es && !desktop { Api::EsCommon } else { Api::Desktop },
            version: (1, 1),
            extensions: extensions.split_whitespace().map(str::to_owned).collect(),
        }
    });
    let mut capabilities = Capabilities::new(claims, exports);
    capabilities.claims_are_known = claims_are_known;
    Ok(capabilities)
}

fn record(target: &mut Capabilities, query: &Call, answer: &Observation) {
    let name = query.word(0);
    match (answer.cells.first(), Limit::queried_by(name)) {
        (None, _) => drop(target.unanswered.insert(name)),
        (Some(&bits), Some(limit)) => {
            let scalar = query.entry().output().unwrap_or(Scalar::Int);
            target.set_limit(limit, scalar.value_of(bits) as i32);
        }
        (Some(_), None) => {}
    }
}

fn is_white_frame(frame: &Observation) -> bool {
    frame.cells.len() == FRAME_SIDE * FRAME_SIDE
        && frame.cells.iter().all(|pixel| pixel & 0xE0E0_E000 == 0xE0E0_E000)
}

fn observations(transcript: &Transcript) -> impl Iterator<Item = &Observation> {
    transcript.replies.iter().filter_map(|reply| match reply {
        Reply::Call(observation) => Some(observation),
        _ => None,
    })
}
