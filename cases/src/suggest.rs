//! Suggestions for misspelt names.

/// `"; did you mean `X`?"` if one of `known` is close to `name`, and else nothing.
///
/// Letter case and a missing `gl` or `GL_` prefix do not count as differences.
pub fn suggestion<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> String {
    let core = |name: &str| {
        let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
        name.strip_prefix("gl_").or(name.strip_prefix("gl")).unwrap_or(&name).to_owned()
    };
    let wanted = core(name);
    known
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&wanted, &core(candidate.as_ref())), candidate))
        .filter(|(distance, _)| *distance <= ((wanted.len() + 1) / 3).min(4))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, best)| format!("; did you mean `{}`?", best.as_ref()))
        .unwrap_or_default()
}
