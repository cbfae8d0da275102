//! Plain numbers: matrices of doubles, and calls whose numbers are given as what they mean, whether
//! the entry point takes `GLfixed` or not.

use std::array::from_fn;

use orthodox_cases::{Call, Capabilities, Entry, FIXED_ONE, Feature, Scalar, enums};

/// Column by column.
pub(crate) type Matrix = [f64; 16];

pub(crate) const IDENTITY: Matrix =
    [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

pub(crate) fn product(a: &Matrix, b: &Matrix) -> Matrix {
    from_fn(|at| (0..4).map(|k| a[4 * k + at % 4] * b[at / 4 * 4 + k]).sum())
}

pub(crate) fn transposed(m: &Matrix) -> Matrix {
    from_fn(|at| m[4 * (at % 4) + at / 4])
}

/// A call with the first of these values, where a `GLfixed` is given as the number that it means.
pub(crate) fn call_with_reals(entry: Entry, values: impl IntoIterator<Item = f64>) -> Call {
    let most = if entry.takes_any_length() { usize::MAX } else { entry.least_values() };
    let mut raw: Vec<f64> = values.into_iter().take(most).collect();
    if may_take_fixed(entry) {
        for (at, scalar) in entry.value_types_for(raw.len()).enumerate().take(raw.len()) {
            raw[at] *= unit(entry.type_in_call(scalar, &raw[..at]));
        }
    }
    Call::new(entry, &raw)
}

/// As that, and quicker for the usual call.
pub(crate) fn call_with_slice<V: Copy + Into<f64>>(entry: Entry, values: &[V]) -> Call {
    match may_take_fixed(entry) || entry.takes_any_length() {
        true => call_with_reals(entry, values.iter().map(|&value| value.into())),
        false => Call::new(entry, &values[..entry.least_values()]),
    }
}

fn may_take_fixed(entry: Entry) -> bool {
    entry.type_chooser().is_some() || entry.params().iter().any(|it| it.scalar() == Scalar::Fixed)
}

/// The inverse of [`call_with_reals`].
pub(crate) fn reals_of(call: &Call) -> Vec<f64> {
    let args = call.args().map(|(param, raw)| (unit(call.scalar_of(param)), raw));
    args.flat_map(|(unit, raw)| raw.iter().map(move |raw| raw / unit)).collect()
}

/// What 1 is in a type.
fn unit(scalar: Scalar) -> f64 {
    if scalar == Scalar::Fixed { FIXED_ONE } else { 1.0 }
}

/// `glVertexPointer` for vertices of `size` numbers, which are floats unless the target has none.
pub(crate) fn vertex_array(target: &Capabilities, size: u32, reals: &[f64]) -> Call {
    let kind = if target.offers(Feature::Floats) { enums::FLOAT } else { enums::FIXED };
    let header = [size, kind, 0].map(f64::from).into_iter();
    call_with_reals(Entry::VertexPointer, header.chain(reals.iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[rstest::rstest]
    #[case("glVertexPointer(2, GL_FIXED, 0, {32768, -65536})", [0.5, -1.0])]
    #[case("glVertexPointer(2, GL_FLOAT, 0, {1, 2, 3, 4, 0.5, -1})", [0.5, -1.0])]
    fn an_array_keeps_its_length_and_its_type(#[case] text: &str, #[case] last: [f64; 2]) {
        let call: Call = text.parse().unwrap();
        assert!(reals_of(&call).ends_with(&last));
        assert_eq!(call_with_reals(call.entry(), reals_of(&call)), call);
        assert_eq!(call.to_string().parse(), Ok(call));
    }
}
