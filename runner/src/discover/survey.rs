//! The questions that a target is asked before any case, each with the claims that promise it.
//!
//! The conditions are data, so that an agent with no live connection can test them by itself.

use orthodox_cases::{Call, Capabilities, Entry, FRAME_SIDE, Feature, Limit, Stack, enums};

use crate::replay::Observation;

/// Something that a target's claims and entry points settle.
#[derive(Clone, Debug)]
pub(super) enum Condition {
    Offers(Feature),
    Has(Entry),
    Not(Box<Condition>),
    Any(Vec<Condition>),
    All(Vec<Condition>),
}

use Condition::{All, Any, Has, Not, Offers};

impl Condition {
    pub(super) fn holds(&self, target: &Capabilities) -> bool {
        match self {
            Offers(feature) => target.offers(*feature),
            Has(entry) => target.has(*entry),
            Not(inner) => !inner.holds(target),
            Any(parts) => parts.iter().any(|part| part.holds(target)),
            All(parts) => parts.iter().all(|part| part.holds(target)),
        }
    }

    /// The postfix form that the protocol's `if` takes.
    pub(super) fn postfix(&self) -> String {
        let chain = |parts: &[Condition], operator| {
            let parts = parts.iter().map(Condition::postfix);
            parts.reduce(|left, right| format!("{left} {right} {operator}")).unwrap_or_default()
        };
        match self {
            Offers(feature) => feature_postfix(*feature).into(),
            Has(entry) if entry.feature() == Feature::Any => entry.to_string(),
            Has(entry) => format!("{entry} {} and", feature_postfix(entry.feature())),
            Not(inner) => format!("{} not", inner.postfix()),
            Any(parts) => chain(parts, "or"),
            All(parts) => chain(parts, "and"),
        }
    }
}

fn feature_postfix(feature: Feature) -> &'static str {
    match feature {
        Feature::Any => "gl1.0 es1.0 or",
        Feature::Desktop => "gl1.0",
        Feature::Es => "es1.0",
        Feature::Floats => "lite not",
        Feature::Es11 => "es1.1",
        Feature::Es11Common => "es1.1 lite not and",
        Feature::DesktopOrEs11 => "gl1.0 es1.1 or",
        Feature::FloatQueries => "gl1.0 es1.1 or lite not and",
        Feature::Shaders => "gl2.0",
        Feature::Multitexture => "gl1.3 es1.0 or GL_ARB_multitexture or",
        Feature::ColorMatrix => "GL_ARB_imaging GL_SGI_color_matrix or gl1.0 and",
        Feature::ProgramMatrices => "GL_ARB_vertex_program GL_ARB_fragment_program or gl1.0 and",
        Feature::CoordinateSets => {
            "gl2.0 GL_ARB_fragment_program or GL_ARB_fragment_shader or GL_ARB_vertex_shader or \
             GL_NV_fragment_program or gl1.0 and"
        }
        Feature::CombinedUnits => "gl2.0 GL_ARB_vertex_shader or gl1.0 and",
        Feature::MatrixGet => "es1.1 GL_OES_matrix_get or",
        Feature::OesFixedState => "gl1.0 es1.1 or GL_OES_fixed_point and",
        _ => unreachable!("no question depends on {feature:?}"),
    }
}

/// The whole survey for a file of tapes: the calls of each tape, after its condition in postfix.
pub(crate) fn for_tapes_file() -> impl Iterator<Item = (String, Vec<Call>)> {
    let sizes = sizes().map(|(when, _, call)| (when, call));
    let questions = questions().into_iter().chain(sizes).map(|(when, call)| (when, vec![call]));
    questions.chain([frame_test()]).map(|(when, calls)| (when.postfix(), calls))
}

/// The limits that only say which cases fit, each with its query. Older transcripts lack these.
pub(super) fn sizes() -> impl Iterator<Item = (Condition, Limit, Call)> {
    Limit::ALL.iter().copied().filter(|limit| !limit.is_tested()).map(|limit| {
        let (possible, call) = query(Entry::GetIntegerv, limit.name());
        (All(vec![matters(limit), possible]), limit, call)
    })
}

fn tested_limits() -> impl Iterator<Item = Limit> {
    Limit::ALL.iter().copied().filter(|limit| limit.is_tested())
}

/// Each tested limit, and each query that the probe would rely on.
pub(super) fn questions() -> Vec<(Condition, Call)> {
    let mut questions = Vec::new();
    let reports = |feature| All(vec![Offers(Feature::DesktopOrEs11), Offers(feature)]);
    let counts = tested_limits().map(|limit| (matters(limit), limit.name())).chain([
        (Offers(Feature::DesktopOrEs11), enums::MATRIX_MODE),
        (reports(Feature::Multitexture), enums::ACTIVE_TEXTURE),
    ]);
    for (promised, name) in counts {
        questions.extend(first_of(&promised, count_queries(name)));
    }
    let stacks = [
        (Feature::Any, Stack::Modelview),
        (Feature::Any, Stack::Projection),
        (Feature::Any, Stack::Texture(0)),
        (Feature::ColorMatrix, Stack::Color),
        // The CURRENT_MATRIX queries answer in the initial mode too.
        (Feature::ProgramMatrices, Stack::Program(0)),
    ];
    for (feature, stack) in stacks {
        questions.extend(first_of(&Offers(feature), matrix_queries(stack)));
        questions.extend(first_of(&reports(feature), count_queries(stack.depth_name())));
    }
    questions
}

/// The limits that a target must report.
pub(super) fn promised_limits(target: &Capabilities) -> impl Iterator<Item = Limit> {
    tested_limits().filter(|&limit| matters(limit).holds(target))
}

/// The limits that the claims promise, but that are not asked for because the target lacks the
/// calls which they limit. Such a target cannot be expected to know them.
pub(super) fn spared(target: &Capabilities) -> impl Iterator<Item = u32> {
    let limits = [Limit::AttribDepth, Limit::ListNesting, Limit::ClipPlanes, Limit::Lights];
    let is_spared =
        |limit: &Limit| target.offers(limit.feature()) && !matters(*limit).holds(target);
    limits.into_iter().filter(is_spared).map(Limit::name)
}

/// Clears to white and reads the frame back.
pub(super) fn frame_test() -> (Condition, Vec<Call>) {
    let side = FRAME_SIDE as u32;
    let calls = vec![
        Call::new(Entry::ClearColor, &[1; 4]),
        Call::new(Entry::Clear, &[enums::COLOR_BUFFER_BIT]),
        Call::new(Entry::ReadPixels, &[0, 0, side, side, enums::RGBA, enums::UNSIGNED_BYTE]),
    ];
    (All(calls.iter().map(|call| Has(call.entry())).collect()), calls)
}

pub(super) fn is_white(pixel: u64) -> bool {
    pixel & 0xE0E0_E000 == 0xE0E0_E000
}

pub(super) fn is_white_frame(frame: &Observation) -> bool {
    frame.cells.len() == FRAME_SIDE * FRAME_SIDE && frame.cells.iter().copied().all(is_white)
}

/// Whether the target has the limit, and a call that it limits.
fn matters(limit: Limit) -> Condition {
    use Entry::*;
    let any = |entries: &[Entry]| Any(entries.iter().copied().map(Has).collect());
    match limit {
        Limit::AttribDepth => Has(PushAttrib),
        Limit::ListNesting => Has(CallList),
        Limit::ClipPlanes => any(&[ClipPlane, ClipPlanef, ClipPlanex, ClipPlanexOES]),
        Limit::Lights => any(&[Lightfv, Lightxv]),
        Limit::GreenBits => frame_test().0,
        Limit::DepthBits => Has(DepthRange),
        Limit::ViewportSide => Has(Viewport),
        _ => Offers(limit.feature()),
    }
}

fn query(entry: Entry, name: u32) -> (Condition, Call) {
    (Has(entry), Call::new(entry, &[name]))
}

fn count_queries(name: u32) -> Vec<(Condition, Call)> {
    [Entry::GetIntegerv, Entry::GetFloatv, Entry::GetDoublev].map(|entry| query(entry, name)).into()
}

fn matrix_queries(stack: Stack) -> Vec<(Condition, Call)> {
    let plain = [Entry::GetFloatv, Entry::GetDoublev].map(|e| query(e, stack.matrix_name()));
    let by_bits = stack.bits_name().map(|name| query(Entry::GetIntegerv, name));
    let by_bits = by_bits.map(|(has, call)| (All(vec![has, Offers(Feature::MatrixGet)]), call));
    plain.into_iter().chain(by_bits).collect()
}

/// Narrows the conditions, so that of several ways to ask only the first possible one is used.
fn first_of(promised: &Condition, ways: Vec<(Condition, Call)>) -> Vec<(Condition, Call)> {
    let mut earlier = vec![promised.clone()];
    let narrow = |(possible, call): (Condition, Call)| {
        let condition = All(earlier.iter().cloned().chain([possible.clone()]).collect());
        earlier.push(Not(Box::new(possible)));
        (condition, call)
    };
    ways.into_iter().map(narrow).collect()
}
