//! What the table says of an entry point. Parsing, printing, replay, fuzzing and C output read this.

use super::table::{InList, InTrace, Row, TABLE};
use super::{Command, Entry, Feature, InBeginEnd, Param, Scalar};

impl Entry {
    #[inline]
    pub(super) fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// The entry point with exactly this C name.
    pub fn named(name: &str) -> Option<Entry> {
        static BY_NAME: std::sync::LazyLock<std::collections::HashMap<&str, Entry>> =
            std::sync::LazyLock::new(|| Entry::ALL.iter().map(|&e| (e.name(), e)).collect());
        BY_NAME.get(name).copied()
    }

    /// The C name, such as `glRotatef`.
    #[inline]
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Whether it is no part of GL, but a function that a target's glue may add.
    #[inline]
    pub fn is_hook(self) -> bool {
        !self.name().starts_with("gl")
    }

    /// Whether a target may do without it, whatever it claims: it is a hook, or GLU's.
    pub fn is_optional(self) -> bool {
        self.is_hook() || self.feature() == Feature::Glu
    }

    /// What it does, whatever its argument type.
    #[inline]
    pub fn command(self) -> Command {
        self.row().command
    }

    /// The C parameters, output pointers included.
    #[inline]
    pub fn params(self) -> &'static [Param] {
        self.row().params
    }

    /// What a target must offer for the entry point to exist.
    #[inline]
    pub fn feature(self) -> Feature {
        self.row().feature
    }

    /// The C return type, unless it is `void`.
    #[inline]
    pub fn returns(self) -> Option<Scalar> {
        self.row().result
    }

    /// The type of what a call leaves in memory. For `glRenderMode` that is the feedback buffer.
    #[inline]
    pub fn output(self) -> Option<Scalar> {
        self.row().buffer.or_else(|| self.written())
    }

    #[inline]
    fn written(self) -> Option<Scalar> {
        self.row().shape.written
    }

    /// Whether it reads state back through a pointer, as `glGetFloatv` and `glReadPixels` do.
    #[inline]
    pub fn is_query(self) -> bool {
        self.written().is_some()
    }

    /// Whether an open display list records it. If not, it runs at once.
    #[inline]
    pub fn is_compiled(self) -> bool {
        self.row().in_list == InList::Compiled
    }

    /// What a call of it is between `glBegin` and `glEnd`.
    #[inline]
    pub fn in_begin_end(self) -> InBeginEnd {
        self.row().in_begin_end
    }

    /// Whether it can change a matrix, or what a later call does to one.
    pub fn affects_matrices(self) -> bool {
        self.row().in_trace == InTrace::Imported
    }

    /// Whether a call gives anything back, as its result or through a pointer.
    #[inline]
    pub fn answers(self) -> bool {
        self.returns().is_some() || self.output().is_some()
    }

    /// The type of each value that a call carries, with arrays spread out.
    pub fn value_types(self) -> impl Iterator<Item = Scalar> {
        self.params().iter().flat_map(|param| std::iter::repeat_n(param.scalar(), param.values()))
    }

    /// Entry points that may stand in where an API lacks this one, best first: the same name with
    /// or without a vendor suffix, then a form with another type of argument.
    pub fn stand_ins(self) -> impl Iterator<Item = Entry> {
        self.row().stand_ins.iter().copied()
    }
}

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
