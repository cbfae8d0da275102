//! The conversions from state to the type that a query asks for.

/// Where a query writes, and as what type. An answer that does not fit is cut short.
#[derive(Debug)]
pub enum Params<'a> {
    /// `GLboolean`
    Boolean(&'a mut [u8]),
    /// `GLint`
    Integer(&'a mut [i32]),
    /// `GLfixed`
    Fixed(&'a mut [i32]),
    /// `GLfloat`
    Float(&'a mut [f32]),
    /// `GLdouble`
    Double(&'a mut [f64]),
}

fn fill<T>(cells: &mut [T], values: &[impl Copy + Into<f64>], convert: impl Fn(f64) -> T) {
    for (cell, &value) in cells.iter_mut().zip(values) {
        *cell = convert(value.into());
    }
}

/// Saturates at the ends of the range.
fn nearest(value: f64) -> i32 {
    libm::round(value) as i32
}

impl Params<'_> {
    pub(crate) fn numbers(self, values: &[impl Copy + Into<f64>]) {
        match self {
            Params::Boolean(cells) => fill(cells, values, |value| u8::from(value != 0.0)),
            Params::Integer(cells) => fill(cells, values, nearest),
            Params::Fixed(cells) => fill(cells, values, |value| nearest(value * 65536.0)),
            Params::Float(cells) => fill(cells, values, |value| value as f32),
            Params::Double(cells) => fill(cells, values, |value| value),
        }
    }

    pub(crate) fn count(self, count: usize) {
        self.numbers(&[count as f64]);
    }

    pub(crate) fn flag(self, on: bool) {
        self.count(on.into());
    }

    /// An enum is not scaled, even as a `GLfixed`.
    pub(crate) fn name(self, name: u32) {
        match self {
            Params::Fixed(cells) => Params::Integer(cells).numbers(&[name]),
            other => other.numbers(&[name]),
        }
    }

    /// As integers, colors spread −1 to 1 over the whole range.
    pub(crate) fn color(self, color: &[f32]) {
        match self {
            Params::Integer(cells) => {
                fill(cells, color, |part| ((f64::from(u32::MAX) * part - 1.0) / 2.0) as i32);
            }
            other => other.numbers(color),
        }
    }
}
