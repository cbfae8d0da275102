//! A number in a shader. Where rounding decides which side of a jump it lands on, it is one of a few.

use std::rc::Rc;

use orthodox_cases::Rule;

use super::state::Vector;
use crate::numeric::{Arithmetic, Ball, Radius};
use crate::shader::{Binary, Unary, Uniform};

/// More choices than this become the one range that holds them all.
const MOST_CHOICES: usize = 4;

/// The built-in uniform that a number was made from.
#[derive(Clone, Debug)]
pub(super) enum Source {
    /// With its row, its column and its value.
    Element(Rc<Uniform>, usize, usize, f64),
    Matrix(Rc<Uniform>),
    NormalScale(f64),
    FixedPosition,
}

impl Source {
    pub(super) fn rule(&self) -> Rule {
        match self {
            Source::Element(of, ..) | Source::Matrix(of) => of.rule,
            Source::NormalScale(_) => Rule::ShaderNormal,
            Source::FixedPosition => Rule::ShaderPosition,
        }
    }

    pub(super) fn text(&self) -> String {
        let short = |value: f64| (value * 1e4).round() / 1e4 + 0.0;
        match self {
            Source::Element(of, row, column, value) => {
                format!("the {} in row {row}, column {column} of {}", short(*value), of.name)
            }
            Source::Matrix(of) => of.name.clone(),
            Source::NormalScale(value) => format!("the {} in gl_NormalScale", short(*value)),
            Source::FixedPosition => "ftransform()".into(),
        }
    }

    fn and(first: Option<Source>, second: &Option<Source>) -> Option<Source> {
        match (first, second) {
            (Some(Source::Element(of, ..)), Some(_)) => Some(Source::Matrix(of)),
            (first, _) => first.or_else(|| second.clone()),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Number {
    /// Never empty.
    pub(super) choices: Vec<Ball>,
    pub(super) source: Option<Source>,
}

impl From<Ball> for Number {
    fn from(ball: Ball) -> Number {
        Number { choices: vec![ball], source: None }
    }
}

impl Number {
    pub(super) fn hull(&self) -> Ball {
        self.choices[1..].iter().fold(self.choices[0].clone(), |hull, next| hull.or(next))
    }

    pub(super) fn map(&self, f: impl Fn(&Ball) -> Ball) -> Number {
        Number { choices: self.choices.iter().map(f).collect(), source: self.source.clone() }
    }

    fn limited(choices: Vec<Ball>, source: Option<Source>) -> Number {
        let number = Number { choices, source };
        match number.choices.len() > MOST_CHOICES {
            true => Number { choices: vec![number.hull()], ..number },
            false => number,
        }
    }

    fn is_exactly(&self, value: f64) -> bool {
        self.choices.iter().all(|it| it.value == value && it.radius == Radius::ZERO)
    }

    fn is_finite(&self) -> bool {
        self.choices.iter().all(|it| it.radius.is_bounded())
    }

    pub(super) fn unary(&self, arithmetic: Arithmetic, op: Unary) -> Number {
        let fractions = |ball: &Ball| {
            let [low, high] = ball.ends().map(f64::floor);
            let less = |whole: f64| (ball - &arithmetic.exact(whole)).clamped(0.0, 1.0);
            match high - low {
                0.0 => vec![less(low)],
                1.0 => vec![less(low), less(high)],
                _ => vec![arithmetic.between(0.0, 1.0)],
            }
        };
        match op {
            Unary::Negate => self.map(|it| -it.clone()),
            Unary::Abs => self.map(Ball::abs),
            Unary::Sqrt => self.map(Ball::sqrt),
            Unary::Fract => Number::limited(
                self.choices.iter().flat_map(fractions).collect(),
                self.source.clone(),
            ),
        }
    }

    pub(super) fn binary(&self, op: Binary, other: &Number) -> Number {
        let apply = |a: &Ball, b: &Ball| match op {
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a / b,
            Binary::Min | Binary::Max => match (a - b).is_non_negative() {
                Some(is_greater) => if is_greater == (op == Binary::Max) { a } else { b }.clone(),
                None => a.or(b),
            },
        };
        let choices =
            self.choices.iter().flat_map(|a| other.choices.iter().map(move |b| apply(a, b)));
        Number::limited(choices.collect(), Source::and(self.source.clone(), &other.source))
    }

    /// `fp.identities`: a term with an exact 0 in it adds nothing, not even rounding.
    pub(super) fn dot<'a>(
        arithmetic: Arithmetic,
        pairs: impl Iterator<Item = [&'a Number; 2]>,
    ) -> Number {
        let vanishes =
            |a: &Number, b: &Number| a.is_exactly(0.0) && a.source.is_none() && b.is_finite();
        let terms: Vec<_> = pairs.filter(|[a, b]| !vanishes(a, b) && !vanishes(b, a)).collect();
        // A lone product keeps the choices apart.
        if let [[a, b]] = terms[..]
            && a.choices.len() * b.choices.len() > 1
        {
            return a.binary(Binary::Multiply, b);
        }
        let source =
            terms.iter().flatten().fold(None, |source, it| Source::and(source, &it.source));
        let balls: Vec<[Ball; 2]> = terms.iter().map(|pair| pair.map(Number::hull)).collect();
        Number { choices: vec![arithmetic.dot(balls.iter().map(|[a, b]| (a, b)))], source }
    }
}

/// Four numbers on their way from one stage to the next.
#[derive(Clone, Debug)]
pub(super) struct Varying {
    pub(super) numbers: [Number; 4],
    pub(super) open: Option<Rule>,
    /// As in [`Vector`].
    pub(super) rules: Vec<Rule>,
}

impl From<Vector> for Varying {
    fn from(Vector { balls, open, rules }: Vector) -> Varying {
        Varying { numbers: balls.map(Number::from), open, rules }
    }
}

impl Varying {
    pub(super) fn vector(&self) -> Vector {
        Vector {
            balls: self.numbers.each_ref().map(Number::hull),
            open: self.open,
            rules: self.rules.clone(),
        }
    }

    /// All that may lie between this and another corner's.
    pub(super) fn towards(mut self, other: &Varying) -> Varying {
        for (own, other) in self.numbers.iter_mut().zip(&other.numbers) {
            if !own.choices.iter().map(Ball::ends).eq(other.choices.iter().map(Ball::ends)) {
                own.choices = vec![own.hull().or(&other.hull())];
            }
        }
        Varying { open: self.open.or(other.open), ..self }
    }
}
