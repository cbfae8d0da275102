//! What a query must give back.

use orthodox_cases::{Rule, Scalar};

use crate::bound::{Bound, too_wide};
use crate::picture::Picture;

/// The lawful answers to one query.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The rule that wrong values break.
    pub rule: Rule,
    /// Other rules that the values rest on. A fault under one of those would show here too.
    pub related: Vec<Rule>,
    /// The return value, where it is specified.
    pub result: Option<u32>,
    /// What is written through the pointers.
    pub output: Written,
    /// The rule that leaves some of the values unspecified.
    pub open: Option<Rule>,
    /// Whether failing, and writing nothing, is lawful too.
    pub may_fail: bool,
}

/// What a query writes.
#[derive(Clone, Debug, PartialEq)]
pub enum Written {
    /// Nothing at all.
    Nothing,
    /// Exactly these cells, each read as the scalar.
    Cells(Scalar, Vec<Bound>),
    /// These floats first, and then anything up to the size of the feedback buffer.
    Feedback(Vec<Bound>, usize),
    /// A matrix as 16 mantissas and 16 exponents.
    MantissaExponent(Vec<Bound>),
    /// The frame's pixels.
    Pixels(Picture),
    /// The specification does not say.
    Anything,
}

impl Answer {
    pub(crate) fn new(rule: Rule, output: Written) -> Answer {
        Answer { rule, related: Vec::new(), result: None, output, open: None, may_fail: false }
    }

    /// Real numbers, as a query of type `scalar` reports them.
    pub(crate) fn cells(
        rule: Rule,
        scalar: Scalar,
        bounds: impl IntoIterator<Item = Bound>,
    ) -> Answer {
        let cells = bounds.into_iter().map(|bound| bound.queried_as(scalar)).collect();
        Answer::new(rule, Written::Cells(scalar, cells))
    }

    /// Makes a wrong answer count against the conversion to `scalar`, if that has a rule, unless
    /// the state is wrong as a float too.
    pub(crate) fn converted_to(mut self, scalar: Scalar) -> Answer {
        let conversion = match scalar {
            Scalar::Int => Rule::GetInteger,
            Scalar::Boolean => Rule::GetBoolean,
            Scalar::Fixed => Rule::GetFixed,
            Scalar::Double => Rule::GetFloat,
            _ => return self,
        };
        self.related.push(std::mem::replace(&mut self.rule, conversion));
        self
    }

    /// Whether the allowance is too wide to reject anything, though no open point explains it.
    pub fn is_inconclusive(&self) -> bool {
        self.open.is_none()
            && match &self.output {
                Written::Cells(Scalar::Float | Scalar::Double, bounds)
                | Written::MantissaExponent(bounds) => too_wide(bounds),
                // Rounding to a whole number leaves a narrow allowance that looks wide beside 0.
                Written::Cells(_, bounds) => bounds.iter().any(Bound::is_unbounded),
                Written::Feedback(bounds, _) => {
                    bounds.chunks(13).any(|point| too_wide(&point[1..5]))
                }
                Written::Pixels(picture) => picture.is_inconclusive(),
                Written::Anything => true,
                Written::Nothing => false,
            }
    }
}
