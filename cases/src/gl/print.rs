//! A call's text.

use std::fmt::{self, Write as _};

use super::{Call, Command, Param, Scalar, enums};

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.result_name() {
            write!(f, "{name} = ")?;
        }
        write!(f, "{}(", self.entry())?;
        let mut index = 0;
        for (param, values) in self.args().filter(|(param, _)| param.is_written()) {
            f.write_str(if index == 0 { "" } else { ", " })?;
            match (param, self.name_at(index)) {
                (_, Some(name)) => write!(f, "{name}")?,
                (Param::Value(scalar), _) => self.write_value(f, scalar, values[0])?,
                (Param::SOURCE, _) => write_text(f, values)?,
                _ => write_array(f, param.scalar(), values)?,
            }
            index += values.len();
        }
        f.write_str(")")?;
        match self.context() {
            0 => Ok(()),
            context => write!(f, " on context {context}"),
        }
    }
}

impl Call {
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

fn write_array(f: &mut fmt::Formatter, scalar: Scalar, values: &[f64]) -> fmt::Result {
    f.write_str("{")?;
    for (index, &value) in values.iter().enumerate() {
        f.write_str(match index {
            0 => "",
            _ if index % 4 == 0 || values.len() <= 4 => ", ",
            _ => ",",
        })?;
        f.write_str(&number_text(scalar, value))?;
    }
    f.write_str("}")
}

fn write_text(f: &mut fmt::Formatter, bytes: &[f64]) -> fmt::Result {
    f.write_char('"')?;
    for byte in bytes.iter().map(|&byte| byte as u8) {
        match byte {
            b'\n' => f.write_str("\\n")?,
            b'"' | b'\\' => write!(f, "\\{}", char::from(byte))?,
            // In a case file, `$` would start a name.
            b' '..=b'~' if byte != b'$' => f.write_char(byte.into())?,
            _ => write!(f, "\\{byte:03o}")?,
        }
    }
    f.write_char('"')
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
