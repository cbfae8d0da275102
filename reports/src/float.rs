//! Floating-point numbers in JSON, which has no NaN or infinity.

use serde::{Deserialize, Serialize};

/// An `f64` that survives JSON: NaN and the infinities are stored as strings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.is_finite() {
            true => serializer.serialize_f64(self.0),
            false => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Number, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Stored {
            Finite(f64),
            Text(String),
        }
        match Stored::deserialize(deserializer)? {
            Stored::Finite(value) => Ok(Number(value)),
            Stored::Text(text) => text.parse().map(Number).map_err(serde::de::Error::custom),
        }
    }
}

/// Stores a plain `f64` as a [`Number`], since JSON's `null` for an infinity would not read back.
pub(crate) mod as_number {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Number;

    pub(crate) fn serialize<S: Serializer>(value: &f64, to: S) -> Result<S::Ok, S::Error> {
        Number(*value).serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
        Number::deserialize(from).map(|number| number.0)
    }
}
