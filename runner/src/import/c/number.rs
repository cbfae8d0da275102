//! C's numbers and their arithmetic, as on 64-bit Linux.

use orthodox_cases::Scalar;

/// A type of number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numeric {
    Bool,
    Signed(u8),
    Unsigned(u8),
    Float,
    Double,
    /// The text does not give the type, so only arithmetic on which all types agree has a result.
    Untyped,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    /// With the low 64 bits of its value.
    Whole(Numeric, i64),
    Float(f32),
    Double(f64),
}

impl Numeric {
    pub(super) const INT: Numeric = Numeric::Signed(32);
    pub(super) const SIZE: Numeric = Numeric::Unsigned(64);

    /// The types of C's and GL's headers.
    pub(super) fn named(name: &str) -> Option<Numeric> {
        use Numeric::*;
        Some(match name {
            "float" | "GLfloat" | "GLclampf" | "FLOAT" => Float,
            "double" | "GLdouble" | "GLclampd" => Double,
            "bool" | "_Bool" => Bool,
            "char" | "GLbyte" | "GLchar" | "int8_t" => Signed(8),
            "GLubyte" | "GLboolean" | "uint8_t" | "Uint8" | "u8" | "BYTE" => Unsigned(8),
            "short" | "GLshort" | "int16_t" => Signed(16),
            "GLushort" | "uint16_t" | "Uint16" | "u16" => Unsigned(16),
            "int" | "GLint" | "GLsizei" | "GLfixed" | "GLclampx" | "int32_t" | "BOOL" => Signed(32),
            "unsigned" | "uint32_t" | "Uint32" | "u32" | "UINT" => Unsigned(32),
            "GLuint" | "GLenum" | "GLbitfield" => Unsigned(32),
            "long" | "int64_t" | "GLint64" | "ssize_t" | "ptrdiff_t" | "intptr_t" => Signed(64),
            "uint64_t" | "GLuint64" | "size_t" | "uintptr_t" => Unsigned(64),
            _ => return None,
        })
    }

    pub(super) fn of(scalar: Scalar) -> Numeric {
        Numeric::named(scalar.c_name()).expect("GL's types are named")
    }

    pub(super) fn bytes(self) -> usize {
        match self {
            Numeric::Bool => 1,
            Numeric::Signed(bits) | Numeric::Unsigned(bits) => usize::from(bits / 8),
            Numeric::Float => 4,
            Numeric::Double | Numeric::Untyped => 8,
        }
    }

    /// Whether the bytes of one read as the same number in the other, give or take the sign.
    pub(super) fn is_like(self, other: Numeric) -> bool {
        use Numeric::{Signed, Unsigned};
        self == other
            || matches!((self, other), (Signed(a), Unsigned(b)) | (Unsigned(a), Signed(b)) if a == b)
    }

    /// The type in which C computes with both.
    pub(super) fn common(self, other: Numeric) -> Numeric {
        use Numeric::*;
        let ranks = [Double, Float, Untyped, Unsigned(64), Signed(64), Unsigned(32)];
        ranks.into_iter().find(|&rank| rank == self || rank == other).unwrap_or(Numeric::INT)
    }

    /// The integer of this type that has the low bits of `whole`.
    fn wrap(self, whole: i128) -> Number {
        let spare = 128 - 8 * self.bytes();
        let value = match self {
            Numeric::Unsigned(_) => ((whole as u128) << spare >> spare) as i64,
            _ => (whole << spare >> spare) as i64,
        };
        Number::Whole(self, value)
    }

    /// `None` unless the type has this integer.
    pub(super) fn exactly(self, whole: i128) -> Option<Number> {
        Some(self.wrap(whole)).filter(|number| number.whole() == Some(whole))
    }

    /// `None` where C has no result.
    pub(super) fn convert(self, number: Number) -> Option<Number> {
        match (self, number.whole()) {
            (Numeric::Bool, _) => Some(Number::Whole(self, number.is_true().into())),
            (Numeric::Float, Some(whole)) => Some(Number::Float(whole as f32)),
            (Numeric::Float, None) => Some(Number::Float(number.real() as f32)),
            (Numeric::Double, _) => Some(Number::Double(number.real())),
            (Numeric::Untyped, Some(whole)) => self.exactly(whole),
            (Numeric::Untyped, None) => Some(number),
            (_, Some(whole)) => Some(self.wrap(whole)),
            (_, None) if number.real().is_nan() => None,
            (_, None) => self.exactly(number.real() as i128),
        }
    }
}

impl Number {
    pub(super) fn int(value: i32) -> Number {
        Number::Whole(Numeric::INT, value.into())
    }

    pub(super) fn truth(holds: bool) -> Number {
        Number::int(holds.into())
    }

    pub(super) fn parse(text: &str) -> Option<Number> {
        use Numeric::{Signed, Unsigned};
        let text = text.to_ascii_lowercase();
        let whole = text.trim_end_matches(['u', 'l']);
        let (digits, radix) = match whole.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0b", digits)) => (digits, 2),
            _ => (whole, if whole.starts_with('0') { 8 } else { 10 }),
        };
        if digits.chars().all(|c| c.is_digit(radix.max(10))) {
            let (value, suffix) = (u64::from_str_radix(digits, radix).ok()?, &text[whole.len()..]);
            // It has the first type that holds it, of those that its spelling allows.
            let allows = |numeric: &Numeric| match numeric {
                _ if numeric.bytes() == 4 && suffix.contains('l') => false,
                Signed(_) => !suffix.contains('u'),
                _ => suffix.contains('u') || radix != 10,
            };
            let types = [Signed(32), Unsigned(32), Signed(64), Unsigned(64)].into_iter();
            return types.filter(allows).find_map(|numeric| numeric.exactly(value.into()));
        }
        let digits = text.strip_suffix('f').unwrap_or(&text);
        match (radix, text.ends_with('f')) {
            (16, is_float) => {
                let value = hexf_parse::parse_hexf64(digits, false).ok()?;
                Some(if is_float { Number::Float(value as f32) } else { Number::Double(value) })
            }
            (_, true) => digits.parse().ok().map(Number::Float),
            (_, false) => digits.parse().ok().map(Number::Double),
        }
    }

    pub(super) fn of(self) -> Numeric {
        match self {
            Number::Whole(of, _) => of,
            Number::Float(_) => Numeric::Float,
            Number::Double(_) => Numeric::Double,
        }
    }

    pub(super) fn is_true(self) -> bool {
        self.real() != 0.0
    }

    pub(super) fn real(self) -> f64 {
        match self {
            Number::Whole(Numeric::Unsigned(64), bits) => bits as u64 as f64,
            Number::Whole(_, value) => value as f64,
            Number::Float(value) => value.into(),
            Number::Double(value) => value,
        }
    }

    /// `None` for a float or a double.
    pub(super) fn whole(self) -> Option<i128> {
        match self {
            Number::Whole(Numeric::Unsigned(64), bits) => Some((bits as u64).into()),
            Number::Whole(_, value) => Some(value.into()),
            _ => None,
        }
    }

    /// `None` where C has no result.
    pub(super) fn unary(self, operator: &str) -> Option<Number> {
        match (operator, self) {
            ("-", Number::Float(value)) => Some(Number::Float(-value)),
            ("-", Number::Double(value)) => Some(Number::Double(-value)),
            ("-", _) => Number::int(0).binary("-", self),
            ("~", _) => self.binary("^", Number::int(-1)),
            _ => self.of().common(Numeric::INT).convert(self),
        }
    }

    /// `None` where C has no result, or where it depends on a type that is not given.
    pub(super) fn binary(self, operator: &str, other: Number) -> Option<Number> {
        let is_shift = matches!(operator, "<<" | ">>");
        let common = self.of().common(if is_shift { Numeric::INT } else { other.of() });
        let left = common.convert(self)?;
        let right = if is_shift { other } else { common.convert(other)? };
        let wholes = left.whole().zip(right.whole());
        let order = match wholes {
            Some((a, b)) => Some(a.cmp(&b)),
            None => left.real().partial_cmp(&right.real()),
        };
        let holds = |test: fn(std::cmp::Ordering) -> bool| order.is_some_and(test);
        let (x, y) = (left.real(), right.real());
        // A double holds enough bits that rounding twice is the same as float arithmetic.
        let real = |value| common.convert(Number::Double(value));
        match (operator, wholes) {
            ("<", _) => Some(Number::truth(holds(|order| order.is_lt()))),
            (">", _) => Some(Number::truth(holds(|order| order.is_gt()))),
            ("<=", _) => Some(Number::truth(holds(|order| order.is_le()))),
            (">=", _) => Some(Number::truth(holds(|order| order.is_ge()))),
            ("==", _) => Some(Number::truth(holds(|order| order.is_eq()))),
            ("!=", _) => Some(Number::truth(!holds(|order| order.is_eq()))),
            (_, Some((a, b))) => whole_arithmetic(common, a, operator, b),
            ("+", None) => real(x + y),
            ("-", None) => real(x - y),
            ("*", None) => real(x * y),
            ("/", None) => real(x / y),
            _ => None,
        }
    }
}

fn whole_arithmetic(of: Numeric, a: i128, operator: &str, b: i128) -> Option<Number> {
    let shift = u32::try_from(b).ok().filter(|&shift| shift < 8 * of.bytes() as u32);
    let exact = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a.wrapping_mul(b),
        "/" => a.checked_div(b)?,
        "%" => of.exactly(a.checked_div(b)?).map(|_| a % b)?,
        "<<" => a << shift?,
        ">>" => a >> shift?,
        "&" => a & b,
        "|" => a | b,
        _ => a ^ b,
    };
    match of {
        Numeric::Untyped => {
            let is_plain = match operator {
                "+" | "-" | "*" => true,
                "/" => a % b == 0,
                _ => a >= 0 && b >= 0,
            };
            let is_small = i32::try_from(exact).is_ok() || matches!(operator, "&" | "|");
            if is_plain && is_small { of.exactly(exact) } else { None }
        }
        // Signed overflow is undefined, but GCC and Clang let a shift reach the sign.
        Numeric::Signed(_) if operator != "<<" => of.exactly(exact),
        _ => Some(of.wrap(exact)),
    }
}
