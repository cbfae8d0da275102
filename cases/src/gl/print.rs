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
                _ if param.is_text() => write_text(f, values)?,
                _ if values.is_empty() => f.write_str("NULL")?,
                _ => write_array(f, self.scalar_of(param), values)?,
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
    /// The C text of each parameter that is passed by value, and `None` for each pointer.
    pub fn value_texts(&self) -> impl Iterator<Item = Option<String>> {
        let mut index = 0;
        self.args().map(move |(param, values)| {
            let name = self.name_at(index);
            index += values.len();
            let Param::Value(scalar) = param else { return None };
            let text = fmt::from_fn(|f| self.write_value(f, scalar, values[0]));
            Some(name.map_or_else(|| text.to_string(), |name| name.to_string()))
        })
    }

    /// The shader or program that it hands to GL.
    pub fn source(&self) -> Option<String> {
        let (_, bytes) = self.args().find(|(param, _)| param.is_text())?;
        Some(bytes.iter().map(|&byte| char::from(byte as u8)).collect())
    }

    fn write_value(&self, f: &mut fmt::Formatter, scalar: Scalar, value: f64) -> fmt::Result {
        let holds_enum = matches!(
            self.command(),
            Command::SetTexGenMode | Command::SetFilter | Command::SetTexels
        );
        let draws = matches!(
            self.command(),
            Command::BeginPrimitive | Command::Draw | Command::DrawIndexed
        );
        let is_fog_mode = self.command() == Command::SetFog
            && self.word(0) == enums::FOG_MODE
            && [enums::LINEAR, enums::EXP, enums::EXP2].map(f64::from).contains(&value);
        match scalar {
            Scalar::Enum if draws && value <= 9.0 => f.write_str(enums::PRIMITIVES[value as usize]),
            Scalar::Enum => f.write_str(&enums::text(value as u32)),
            Scalar::Int if holds_enum && value > 255.0 => f.write_str(&enums::text(value as u32)),
            Scalar::Float if is_fog_mode => f.write_str(&enums::text(value as u32)),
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
