//! Which of its built-in matrices a failing shader shows.

use orthodox_cases::enums::{FRAGMENT_PROGRAM, VERTEX_PROGRAM};
use orthodox_cases::{Call, Command};

use super::Failure;

/// A built-in matrix, in GLSL or in an ARB program alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shown {
    pub(super) base: Base,
    pub(super) is_inverse: bool,
    pub(super) is_transpose: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Base {
    Modelview,
    Projection,
    Product,
    Texture,
    Program,
    Normal,
    NormalScale,
    FixedPosition,
}

/// How each name starts. Of two that start alike, the longer is first.
const STEMS: [(&str, Base); 13] = [
    ("gl_ModelViewProjectionMatrix", Base::Product),
    ("gl_ModelViewMatrix", Base::Modelview),
    ("gl_ProjectionMatrix", Base::Projection),
    ("gl_TextureMatrix", Base::Texture),
    ("gl_NormalMatrix", Base::Normal),
    ("gl_NormalScale", Base::NormalScale),
    ("ftransform", Base::FixedPosition),
    ("ARB_position_invariant", Base::FixedPosition),
    ("state.matrix.mvp", Base::Product),
    ("state.matrix.modelview", Base::Modelview),
    ("state.matrix.projection", Base::Projection),
    ("state.matrix.texture", Base::Texture),
    ("state.matrix.program", Base::Program),
];

impl Shown {
    /// With its name: the matrix that the finding speaks of, or else the first in a shader.
    pub(super) fn by(failure: &Failure) -> Option<(Shown, String)> {
        let mut sources = failure.calls.iter().filter_map(Call::source).peekable();
        sources.peek()?;
        [failure.finding.message.clone()].into_iter().chain(sources).find_map(|text| {
            let mut words = text.split(|it: char| !it.is_alphanumeric() && !"_.[]".contains(it));
            words.find_map(Shown::named)
        })
    }

    fn named(word: &str) -> Option<(Shown, String)> {
        let &(_, base) = STEMS.iter().find(|(stem, _)| word.starts_with(stem))?;
        let (name, small) = (word.split(".row").next()?, word.to_lowercase());
        let (is_inverse, is_transpose) = (small.contains("inv"), small.contains("trans"));
        let has_forms = base != Base::FixedPosition;
        let (is_inverse, is_transpose) = (is_inverse && has_forms, is_transpose && has_forms);
        Some((Shown { base, is_inverse, is_transpose }, name.into()))
    }

    /// Whether one mistake would spoil both: they come from one stack, or are made in one way.
    pub(super) fn is_akin_to(self, other: Shown) -> bool {
        use Base::*;
        let has_forms = |it: Shown| !matches!(it.base, Normal | NormalScale | FixedPosition);
        let form = |it: Shown| (it.is_inverse, it.is_transpose);
        let feeds = |from: Shown, to: Shown| match (from.base, to.base) {
            (Modelview | Projection | Product, FixedPosition) => form(from) == (false, false),
            (Modelview, Normal | NormalScale) => form(from) == (false, false),
            _ => false,
        };
        self.base == other.base
            || has_forms(self) && has_forms(other) && form(self) == form(other)
            || feeds(self, other)
            || feeds(other, self)
    }
}

/// Whether a call puts a shader or an ARB program into use, or out of it.
pub(super) fn chooses_shader(call: &Call) -> bool {
    match call.command() {
        Command::Switch { .. } => matches!(call.word(0), VERTEX_PROGRAM | FRAGMENT_PROGRAM),
        other => other == Command::UseShaders,
    }
}
