//! One call of one entry point, and its text.

use std::fmt;

use smallvec::SmallVec;

use super::{Command, Entry, FIXED_ONE, Param, Scalar, enums};

/// Tapes hold millions of calls, and all but the arrays and planes fit without an allocation.
type Values = SmallVec<[f64; 4]>;

/// An entry point with its arguments, each already rounded to its C type.
///
/// It prints as in C, without output pointers, and parses back to the same bits.
#[derive(Debug)]
pub struct Call {
    entry: Entry,
    values: Values,
}

impl Call {
    /// A call with these arguments, arrays spread out and `GLfixed` values raw.
    ///
    /// # Panics
    /// If the entry point cannot take this number of values.
    pub fn new<V: Copy + Into<f64>>(entry: Entry, values: &[V]) -> Call {
        let count = values.len();
        Call::checked(entry, values).unwrap_or_else(|| panic!("{entry} cannot take {count} values"))
    }

    /// As [`Call::new`], but `None` for a wrong number of values.
    pub fn checked<V: Copy + Into<f64>>(entry: Entry, values: &[V]) -> Option<Call> {
        let params = entry.params();
        let (open, fixed) = match params.iter().position(|param| param.has_any_length()) {
            Some(at) => (true, &params[..at]),
            None => (false, params),
        };
        let least: usize = fixed.iter().map(|param| param.values()).sum();
        if values.len() < least || values.len() > least && !open {
            return None;
        }
        let mut values: Values = values.iter().map(|&value| value.into()).collect();
        for (value, scalar) in values.iter_mut().zip(entry.open_value_types()) {
            *value = scalar.narrow(*value);
        }
        Some(Call { entry, values })
    }

    /// A call of an entry point that takes no values.
    pub fn bare(entry: Entry) -> Call {
        Call::new::<f64>(entry, &[])
    }

    /// The entry point.
    pub fn entry(&self) -> Entry {
        self.entry
    }

    /// What the entry point does.
    pub fn command(&self) -> Command {
        self.entry.command()
    }

    /// The arguments, arrays spread out and `GLfixed` values raw.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether an array has another length than the one in [`Entry::params`].
    pub fn has_own_length(&self) -> bool {
        self.args().any(|(param, values)| values.len() != param.values())
    }

    /// The value at `index`, which is an enum, a mask or a name.
    pub fn word(&self, index: usize) -> u32 {
        self.values[index] as u32
    }

    /// The `N` values from `first` on as real numbers: a `GLfixed` 65536 reads as 1.
    pub fn reals<const N: usize>(&self, first: usize) -> [f64; N] {
        let fixed = self.entry.params().last().map(|param| param.scalar()) == Some(Scalar::Fixed);
        let unit = if fixed { FIXED_ONE } else { 1.0 };
        std::array::from_fn(|i| self.values[first + i] / unit)
    }

    /// Each C parameter with its values, which are none for an output.
    pub fn args(&self) -> impl Iterator<Item = (Param, &[f64])> {
        let mut rest = self.values();
        self.entry.params().iter().map(move |&param| {
            let count = if param.has_any_length() { rest.len() } else { param.values() };
            let (own, later) = rest.split_at(count);
            rest = later;
            (param, own)
        })
    }

    fn write_value(&self, f: &mut fmt::Formatter, scalar: Scalar, value: f64) -> fmt::Result {
        let holds_enum = matches!(
            self.command(),
            Command::SetTexGenMode | Command::SetFilter | Command::SetTexels
        );
        let draws = matches!(self.command(), Command::BeginPrimitive | Command::Draw);
        match scalar {
            Scalar::Enum if draws && value <= 9.0 => f.write_str(enums::PRIMITIVES[value as usize]),
            Scalar::Enum => f.write_str(&enums::text(value as u32)),
            Scalar::Int if holds_enum && value > 255.0 => f.write_str(&enums::text(value as u32)),
            Scalar::Bitfield => f.write_str(&enums::mask_text(value as u32)),
            _ => f.write_str(&number_text(scalar, value)),
        }
    }
}

impl Entry {
    /// As [`Entry::value_types`], but endless where a call chooses an array's length.
    pub fn open_value_types(self) -> impl Iterator<Item = Scalar> {
        self.params().iter().flat_map(|param| {
            let count = if param.has_any_length() { usize::MAX } else { param.values() };
            std::iter::repeat_n(param.scalar(), count)
        })
    }
}

/// The shortest C text that gives `value` back when it is passed as a `scalar`.
pub fn number_text(scalar: Scalar, value: f64) -> String {
    if value.is_nan() {
        return "NAN".into();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-INFINITY" } else { "INFINITY" }.into();
    }
    if value == 0.0 && value.is_sign_negative() {
        return "-0.0".into();
    }
    if value.fract() == 0.0 && value.abs() < 1e10 {
        return format!("{value}");
    }
    let short = format!("{:?}", value as f32);
    // C reads an unsuffixed literal as a double, and rounding twice can miss the float.
    let survives = short.parse().is_ok_and(|read| scalar.narrow(read) == value);
    if survives { short } else { format!("{value:?}") }
}

impl Clone for Call {
    /// `SmallVec`'s own clone goes value by value.
    fn clone(&self) -> Call {
        Call { entry: self.entry, values: Values::from_slice(&self.values) }
    }
}

impl PartialEq for Call {
    fn eq(&self, other: &Call) -> bool {
        let bits = |value: &f64| value.to_bits();
        self.entry == other.entry && self.values.iter().map(bits).eq(other.values.iter().map(bits))
    }
}

impl Eq for Call {}

impl std::hash::Hash for Call {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.entry.hash(state);
        for value in &self.values {
            state.write_u64(value.to_bits());
        }
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}(", self.entry)?;
        let written = self.args().filter(|(param, _)| param.is_written());
        for (position, (param, values)) in written.enumerate() {
            f.write_str(if position == 0 { "" } else { ", " })?;
            if let Param::Value(scalar) = param {
                self.write_value(f, scalar, values[0])?;
                continue;
            }
            f.write_str("{")?;
            for (index, &value) in values.iter().enumerate() {
                f.write_str(match index {
                    0 => "",
                    _ if index % 4 == 0 || values.len() <= 4 => ", ",
                    _ => ",",
                })?;
                f.write_str(&number_text(param.scalar(), value))?;
            }
            f.write_str("}")?;
        }
        f.write_str(")")
    }
}
