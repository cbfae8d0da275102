//! Says how a rough target was seen, and what would show more of it.

use std::collections::BTreeMap;

use orthodox_cases::{Entry, Rule, Stack, enums};
use orthodox_reports::Status;

use crate::plan::{Item, Means, Observer, ObserverFault, Profile};

const HOOK_ADVICE: &str = "To have them read directly, export `void orthodox_get_matrix(GLenum name, GLfloat *m)` from your glue: it does what glGetFloatv should for GL_MODELVIEW_MATRIX and the others.";

pub(super) fn notes(profile: &Profile, starts_wrong: bool) -> Vec<String> {
    let mut notes = Vec::new();
    let faults = &profile.observers.faults;
    let left_out = faulty(profile);
    if !left_out.is_empty() {
        notes.push(format!("Faulty, and so not relied on: {}.", left_out.join(", ")));
    }
    notes.extend(profile.observers.fault_of(&Observer::ErrorFlags).map(|fault| {
        let what = if fault.status == Status::Fail { "raise no error" } else { "stop the target" };
        format!(
            "Illegal calls {what}, which counts as one fault. --exclude-errors leaves them out."
        )
    }));
    if starts_wrong {
        notes.push("A new context starts wrong, so each case first sets the initial state.".into());
    }

    let stacks = [Stack::Modelview, Stack::Projection, Stack::Texture(0)];
    let named = |test: &dyn Fn(Stack) -> bool| {
        let name = |stack: Stack| {
            if stack == Stack::Texture(0) { "texture".into() } else { stack.to_string() }
        };
        Some(
            stacks
                .into_iter()
                .filter(|&stack| test(stack))
                .map(name)
                .collect::<Vec<String>>()
                .join(", "),
        )
        .filter(|names| !names.is_empty())
    };
    let query = |stack| profile.probe.query(Item::Top(stack));
    let viewer = profile.observers.viewer;
    let is_viewed =
        |stack| query(stack).is_none() && viewer.is_some_and(|viewer| viewer.shows(stack));
    let hooked =
        named(&|stack| query(stack).is_some_and(|query| query.entry() == Entry::MatrixHook));
    notes
        .extend(hooked.map(|names| format!("Matrices read through orthodox_get_matrix: {names}.")));
    notes.extend(named(&is_viewed).zip(viewer).map(|(names, viewer)| match viewer.means {
        Means::RasterPosition(_) => format!("Matrices judged by the raster position: {names}."),
        Means::Feedback => format!("Matrices judged by feedback: {names}."),
        Means::Triangles { .. } => {
            format!("Matrices judged by drawing triangles, which can miss a small error: {names}.")
        }
    }));
    notes.extend(
        named(&|stack| query(stack).is_none() && !is_viewed(stack))
            .map(|names| format!("Matrices that could not be seen: {names}.")),
    );
    if named(&|stack| query(stack).is_none()).is_some() {
        let hook_fault = faults.iter().find(|fault| matches!(&fault.observer, Observer::Query(it) if it.entry() == Entry::MatrixHook));
        notes.push(hook_fault.map_or(HOOK_ADVICE.into(), |fault| {
            format!("{} is of no use: {}.", fault.observer, fault.message)
        }));
    }
    notes
}

/// The faulty observers by name. Depths and limits come in numbers, so those are counted.
fn faulty(profile: &Profile) -> Vec<String> {
    let mut names: BTreeMap<Rule, Vec<String>> = BTreeMap::new();
    for ObserverFault { observer, .. } in &profile.observers.faults {
        let name = match observer {
            Observer::Query(query) if query.entry().is_hook() => continue,
            Observer::Query(query) if profile.observers.unanswered.contains(&query.word(0)) => {
                enums::text(query.word(0)).into()
            }
            Observer::ErrorFlags => continue,
            other => other.to_string(),
        };
        let alike = names.entry(observer.rule()).or_default();
        if !alike.contains(&name) {
            alike.push(name);
        }
    }
    let shorten = |(rule, names): (Rule, Vec<String>)| match (rule, names.len()) {
        (Rule::QueryDepth, count @ 3..) => {
            vec![format!("{} and {} other depths", names[0], count - 1)]
        }
        (Rule::QueryLimit, count @ 3..) => {
            vec![format!("{} and {} other limits", names[0], count - 1)]
        }
        _ => names,
    };
    names.into_iter().rev().flat_map(shorten).collect()
}
