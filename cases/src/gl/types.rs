//! How many values a call of an entry point holds, and the C types of those and of its parameters.

use super::{Command, Entry, Param, Scalar, enums};

/// What follows from an entry point's parameters, and is asked for at every call.
pub(super) struct Shape {
    least_values: usize,
    takes_any_length: bool,
    /// The type of its first output.
    pub(super) written: Option<Scalar>,
}

impl Shape {
    pub(super) const fn of(params: &[Param]) -> Shape {
        let [param, later @ ..] = params else {
            return Shape { least_values: 0, takes_any_length: false, written: None };
        };
        let mut shape = Shape::of(later);
        match *param {
            Param::Out(scalar, _) => shape.written = Some(scalar),
            _ if param.has_any_length() => shape.takes_any_length = true,
            _ => shape.least_values += param.values(),
        }
        shape
    }
}

impl Entry {
    /// Whether each call chooses the length of one of its arrays.
    #[inline]
    pub fn takes_any_length(self) -> bool {
        self.row().shape.takes_any_length
    }

    /// How many values a call holds beside such an array.
    #[inline]
    pub fn least_values(self) -> usize {
        self.row().shape.least_values
    }

    #[inline]
    pub(super) fn can_take(self, count: usize) -> bool {
        count == self.least_values() || count > self.least_values() && self.takes_any_length()
    }

    /// How many of a call's `count` values belong to `param`.
    #[inline]
    pub(super) fn values_of(self, param: Param, count: usize) -> usize {
        match param.has_any_length() {
            true => count.saturating_sub(self.least_values()),
            false => param.values(),
        }
    }

    /// As [`Entry::value_types`], for a call that holds `count` values.
    pub fn value_types_for(self, count: usize) -> impl Iterator<Item = Scalar> {
        let spread = move |&it: &Param| std::iter::repeat_n(it.scalar(), self.values_of(it, count));
        self.params().iter().flat_map(spread)
    }

    /// The index of the enum that says what type an array's elements have.
    #[inline]
    pub fn type_chooser(self) -> Option<usize> {
        match self.command() {
            Command::FillBuffer => Some(0),
            Command::SetVertexArray | Command::RunLists => Some(1),
            Command::DrawIndexed => Some(2),
            _ => None,
        }
    }

    /// The type that a value has after the `earlier` ones of its call, where the table says `scalar`.
    /// They differ only in an array that has a [chooser](Entry::type_chooser).
    #[inline]
    pub fn type_in_call(self, scalar: Scalar, earlier: &[f64]) -> Scalar {
        let chosen = self.type_chooser().and_then(|at| earlier.get(at)).map(|&name| name as u32);
        match (scalar, chosen) {
            (Scalar::Float, Some(enums::FIXED)) if self == Entry::VertexPointer => Scalar::Fixed,
            (Scalar::Float, Some(enums::ELEMENT_ARRAY_BUFFER)) if self == Entry::BufferData => {
                Scalar::Byte
            }
            (Scalar::Uint, Some(enums::FLOAT)) => Scalar::Float,
            (Scalar::Uint, Some(enums::BYTE | enums::SHORT | enums::INT)) => Scalar::Int,
            (Scalar::Uint, Some(enums::UNSIGNED_BYTE | enums::TWO_BYTES..=enums::FOUR_BYTES)) => {
                Scalar::Byte
            }
            _ => scalar,
        }
    }

    /// Whether the parameter at `index` is a `GLsizeiptr`, which is as wide as a pointer.
    #[inline]
    pub fn is_wide(self, index: usize) -> bool {
        self == Entry::BufferData && index == 1
    }

    /// The parameters' types, as a C prototype has them.
    pub fn c_params(self) -> String {
        let c_type = |(index, &param): (usize, &Param)| match param {
            _ if self.is_wide(index) => "ptrdiff_t".into(),
            Param::SOURCE => "const char *const *".into(),
            _ if param.has_any_length() => "const void *".into(),
            Param::Value(scalar) => scalar.c_name().into(),
            Param::In(scalar, _) | Param::Kept(scalar, _) => format!("const {} *", scalar.c_name()),
            Param::Out(scalar, _) | Param::Filled(scalar, _) => format!("{} *", scalar.c_name()),
        };
        let types: Vec<String> = self.params().iter().enumerate().map(c_type).collect();
        if types.is_empty() { "void".into() } else { types.join(", ") }
    }
}
