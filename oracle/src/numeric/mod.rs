//! Exact values, each with a bound on how far lawful arithmetic may stray from it.

mod arithmetic;
mod ball;
mod elements;
pub(crate) mod formulas;
pub(crate) mod glu;
mod inverse;
mod matrix;
mod real;
mod rotation;

pub(crate) use arithmetic::{Arithmetic, Radius, TINY};
pub(crate) use ball::Ball;
pub(crate) use inverse::{inverse, inverse_of_product};
pub(crate) use matrix::Matrix;
