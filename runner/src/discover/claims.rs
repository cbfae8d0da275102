//! Decides what to test a target as: by its strings, its exports and the user's word.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use orthodox_cases::{Api, Capabilities, Claims, Entry, Feature};
use orthodox_reports::printable;

use crate::plan::{Profile, unit_setter};
use crate::targets::{Description, TargetError};

/// The value of `--assume`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Assumption {
    version: Option<(Api, (u32, u32))>,
    extensions: BTreeSet<String>,
}

impl FromStr for Assumption {
    type Err = String;

    fn from_str(text: &str) -> Result<Assumption, String> {
        const EXAMPLE: &str = "give a version, extensions or both, such as '1.3 GL_EXT_direct_state_access' or 'ES 1.1'";
        let words =
            text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        let (extensions, mut words): (Vec<_>, Vec<_>) =
            words.partition(|word| word.starts_with("GL_"));
        words.retain(|word| !["gl", "opengl"].contains(&&*word.to_lowercase()));
        let number = |word: &str| {
            let numbers = word
                .split_once('.')
                .and_then(|(major, minor)| Some((major.parse().ok()?, minor.parse().ok()?)));
            numbers.filter(|&(major, _)| major > 0).ok_or(format!(
                "`{}` is no version and no GL_ extension; {EXAMPLE}",
                printable(word)
            ))
        };
        let version = match words[..] {
            [] if extensions.is_empty() => return Err(EXAMPLE.into()),
            [] => None,
            [version] => Some((Api::Desktop, number(version)?)),
            [api, version] => Some(match &*api.to_uppercase() {
                "ES" | "GLES" | "ES-CM" => (Api::EsCommon, number(version)?),
                "ES-CL" => (Api::EsLite, number(version)?),
                _ => {
                    return Err(number(api)
                        .and(number(version))
                        .err()
                        .unwrap_or(format!("there are two versions; {EXAMPLE}")));
                }
            }),
            _ => return Err(EXAMPLE.into()),
        };
        if version.is_some_and(|(api, (major, _))| api != Api::Desktop && major > 1) {
            return Err("only version 1 of OpenGL ES has the matrix commands".into());
        }
        Ok(Assumption { version, extensions: extensions.into_iter().map(str::to_owned).collect() })
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let version = self.version.map(|(api, (major, minor))| match api {
            Api::Desktop => format!("{major}.{minor}"),
            Api::EsCommon => format!("ES {major}.{minor}"),
            Api::EsLite => format!("ES-CL {major}.{minor}"),
        });
        f.write_str(
            &version
                .into_iter()
                .chain(self.extensions.iter().cloned())
                .collect::<Vec<_>>()
                .join(" "),
        )
    }
}

/// What a target is tested as, with notes that say so where that is not what it states.
pub(super) fn tested_as(
    description: &Description,
    assumption: Option<&Assumption>,
) -> Result<Profile, TargetError> {
    profile(description, assumption, false)
}

/// The same with texture units, if an exported `glActiveTexture` is the only way to select one.
pub(super) fn with_guessed_units(
    description: &Description,
    assumption: Option<&Assumption>,
) -> Option<Profile> {
    let plain = tested_as(description, assumption).ok()?;
    let has_version =
        assumption.and_then(|it| it.version).or(stated_version(description)).is_some();
    let is_unclaimed = description.entries.contains(&Entry::ActiveTexture)
        && unit_setter(&plain.capabilities).is_none();
    (is_unclaimed && !has_version).then(|| profile(description, assumption, true).ok())?
}

fn profile(
    description: &Description,
    assumption: Option<&Assumption>,
    guesses_units: bool,
) -> Result<Profile, TargetError> {
    let exports = |entry| description.entries.contains(&entry);
    if !description.entries.iter().any(|entry| entry.command().matrix_op().is_some()) {
        return Err(TargetError(
            "the target has none of the matrix commands. A library must export them itself, as \
             glLoadIdentity and so on; an agent must be linked to them, as the top of its file says"
                .into(),
        ));
    }
    let text = description.version.as_deref().unwrap_or_default();
    let assumed = assumption.and_then(|it| it.version);
    if text.contains("(Core Profile)") && assumed.is_none() {
        return Err(TargetError(format!(
            "the target is {text:?}, which has no matrix commands. Ask for a compatibility context"
        )));
    }
    let stated = stated_version(description);
    let (api, version) = assumed.or(stated).unwrap_or_else(|| amounts_to(description));
    let listed = description
        .extensions
        .as_deref()
        .unwrap_or_default()
        .split(|c: char| c.is_whitespace() || c == ',');
    let guessed = guesses_units.then_some("GL_ARB_multitexture");
    let listed = listed.filter(|name| !name.is_empty()).chain(guessed).map(str::to_owned);
    let extensions =
        listed.chain(assumption.iter().flat_map(|it| it.extensions.iter().cloned())).collect();
    let mut target = Capabilities::new(Claims { api, version, extensions }, |entry| {
        description.entries.contains(&entry)
    });
    target.claims_are_known = assumed.or(stated).is_some() && description.extensions.is_some();
    if guesses_units {
        let core = Entry::ALL.iter().filter(|it| it.feature() == Feature::CoreMultitexture);
        core.for_each(|&entry| target.admit(entry));
    }

    let mut notes = Vec::new();
    if let Some(assumption) = assumption {
        notes.push(format!("Tested with --assume '{assumption}', in addition to or in place of what the target states."));
        let is_known = |name: &&String| {
            Feature::ALL.iter().any(|it| it.extensions().iter().any(|known| known.name() == *name))
        };
        notes.extend(
            assumption
                .extensions
                .iter()
                .filter(|name| !is_known(name))
                .map(|name| format!("Assuming {name} changes nothing: no case depends on it.")),
        );
    }
    if assumed.or(stated).is_none() {
        let says = description
            .version
            .as_ref()
            .map_or("states no version".into(), |text| format!("says it is {text:?}"));
        let tested = Assumption {
            version: Some((api, version)),
            extensions: guessed.map(str::to_owned).into_iter().collect(),
        };
        notes.push(format!("The target {says}, but its exports amount to OpenGL {tested}, and it was tested as that. --assume chooses another version."));
    }
    if target.offers(Feature::Es10) {
        notes.push("OpenGL ES 1.0 has no clip planes, and no queries of the mode, the unit or the depths. --assume 'ES 1.1' tests those too.".into());
    }
    if api == Api::EsCommon && ![Entry::Frustumf, Entry::Orthof].into_iter().any(exports) {
        let is_wanted = |entry: &&Entry| {
            entry.feature() == Feature::Desktop
                && (entry.command().matrix_op().is_some()
                    || entry.stand_ins().next().is_some()
                    || matches!(entry, Entry::Begin | Entry::End | Entry::Vertex3f))
        };
        let desktop: Vec<Entry> = description.entries.iter().filter(is_wanted).copied().collect();
        desktop.iter().for_each(|&entry| target.admit(entry));
        if !desktop.is_empty() {
            notes.push(format!("The target says it is OpenGL ES, but has desktop names such as {}, which were tested.", desktop[0]));
        }
    }
    let mut unclaimed = Vec::new();
    for (flag, entries) in unclaimed_by_flag(description, &target, assumption) {
        let names: Vec<_> = entries.iter().map(|entry| entry.name()).collect();
        notes.push(format!(
            "Exported but not claimed: {}. To test them: --assume '{flag}'",
            names.join(", ")
        ));
        unclaimed.extend(entries.into_iter().map(|entry| (entry, flag.to_string())));
    }
    Ok(Profile { notes, unclaimed, ..Profile::blank(description.clone(), target) })
}

/// The version that the target states, if that is one with the matrix commands.
fn stated_version(description: &Description) -> Option<(Api, (u32, u32))> {
    let Claims { api, version, .. } = Claims::parse(description.version.as_deref()?, "")?;
    // A library may give the number of its own release, such as 1.6.
    let exists = match api {
        Api::Desktop => matches!(version, (1, ..=5) | (2, ..=1) | (3, ..=3) | (4.., _)),
        Api::EsCommon | Api::EsLite => version.0 == 1,
    };
    exists.then_some((api, version))
}

/// The least version that has the target's matrix commands.
fn amounts_to(description: &Description) -> (Api, (u32, u32)) {
    let has_all = |feature| {
        let mut entries = Entry::ALL.iter().filter(|entry| entry.feature() == feature);
        entries.all(|entry| description.entries.contains(entry))
    };
    match floor_api(description) {
        Api::Desktop if has_all(Feature::Gl13) && has_all(Feature::CoreMultitexture) => {
            (Api::Desktop, (1, 3))
        }
        api => (api, (1, 1)),
    }
}

fn floor_api(description: &Description) -> Api {
    let exports = |entry| description.entries.contains(&entry);
    let is_desktop = description.entries.iter().any(|entry| entry.feature() == Feature::Desktop);
    let is_es = [Entry::Frustumf, Entry::Orthof, Entry::Translatex].into_iter().any(exports);
    if is_es && !is_desktop { Api::EsCommon } else { Api::Desktop }
}

/// The claims as an agent reads them when it chooses among the survey's questions: with extensions
/// apart only at spaces, and 1.1 for no version. `None` for a later OpenGL ES.
pub(super) fn literally(description: &Description) -> Option<Capabilities> {
    let stated = description.version.as_deref().and_then(|text| Claims::parse(text, ""));
    let is_stated = stated.is_some();
    let (api, version) = stated.map_or((floor_api(description), (1, 1)), |it| (it.api, it.version));
    if api != Api::Desktop && version.0 > 1 {
        return None;
    }
    let extensions = description
        .extensions
        .as_deref()
        .unwrap_or_default()
        .split_whitespace()
        .map(str::to_owned)
        .collect();
    let mut target = Capabilities::new(Claims { api, version, extensions }, |entry| {
        description.entries.contains(&entry)
    });
    target.claims_are_known = is_stated && description.extensions.is_some();
    Some(target)
}

/// The matrix commands that are exported and not claimed, with the assumption that would test them.
fn unclaimed_by_flag(
    description: &Description,
    target: &Capabilities,
    assumption: Option<&Assumption>,
) -> Vec<(Assumption, Vec<Entry>)> {
    let is_matrix_command = |entry: &&Entry| entry.command().matrix_op().is_some();
    // A loader hands out an address for any name.
    if Entry::ALL.iter().filter(is_matrix_command).all(|entry| description.entries.contains(entry))
    {
        return Vec::new();
    }
    let exported = description.entries.iter().filter(|entry| {
        is_matrix_command(entry) || entry.command() == orthodox_cases::Command::SelectUnit
    });
    let is_alias = |entry: &Entry| {
        entry.stand_ins().any(|other| target.has(other) && other.params() == entry.params())
    };
    let mut untested: Vec<Entry> =
        exported.copied().filter(|&entry| !target.has(entry) && !is_alias(&entry)).collect();

    let Claims { api, version, extensions } = target.claims();
    let base = assumption.cloned().unwrap_or_default();
    let mut groups = Vec::new();
    for other in [None, Some((Api::Desktop, (1, 3))), Some((Api::EsCommon, (1, 1)))] {
        let (api, version) = other.unwrap_or((*api, *version));
        let mut flag = Assumption { version: other.or(base.version), ..base.clone() };
        let mut claims = Claims { api, version, extensions: extensions.clone() };
        let mut gained = Vec::new();
        for &entry in &untested {
            let needed =
                entry.feature().extensions().first().filter(|_| !claims.offer(entry.feature()));
            let mut wider = claims.clone();
            wider.extensions.extend(needed.map(|it| it.name().to_owned()));
            if wider.offer(entry.feature()) {
                flag.extensions.extend(needed.map(|it| it.name().to_owned()));
                claims = wider;
                gained.push(entry);
            }
        }
        untested.retain(|entry| !gained.contains(entry));
        groups.extend((!gained.is_empty()).then_some((flag, gained)));
    }
    groups
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("1.3", "1.3")]
    #[case(" OpenGL 1.3, GL_EXT_direct_state_access ", "1.3 GL_EXT_direct_state_access")]
    #[case("GL_b GL_a", "GL_a GL_b")]
    #[case("es 1.1", "ES 1.1")]
    #[case("GL_OES_fixed_point OpenGL ES-CL 1.0", "ES-CL 1.0 GL_OES_fixed_point")]
    fn an_assumption_is_read(#[case] text: &str, #[case] printed: &str) {
        let assumption: Assumption = text.parse().unwrap();
        assert_eq!(assumption.to_string(), printed);
        assert_eq!(printed.parse(), Ok(assumption));
    }

    #[rstest]
    #[case("", "give a version")]
    #[case("13", "`13` is no version")]
    #[case("1.3 ARB_imaging", "`ARB_imaging` is no version")]
    #[case("1.3 1.4", "two versions")]
    #[case("ES", "`ES` is no version")]
    #[case("ES 2.0", "only version 1")]
    fn a_bad_assumption_says_why(#[case] text: &str, #[case] cause: &str) {
        let error = text.parse::<Assumption>().unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
