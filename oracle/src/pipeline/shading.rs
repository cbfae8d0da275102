//! Runs a shader on the matrices that are in force.

use std::array::from_fn;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;
use std::rc::Rc;

use orthodox_cases::enums::RESCALE_NORMAL;
use orthodox_cases::{Rule, Stack};

use super::Modelled;
use super::number::{Number, Source, Varying};
use super::vertex::Stage;
use crate::numeric::{Ball, Radius, inverse, inverse_of_product};
use crate::shader::{Base, Node, Shader, Slot};

pub(super) type Slots = BTreeMap<Slot, Varying>;

/// The rows of a built-in matrix, or the rule that leaves it open.
type Rows = Rc<Result<[[Ball; 4]; 4], Rule>>;

/// The built-in matrices that one primitive has used so far, and whether each is an inverse.
#[derive(Default)]
pub(super) struct Uniforms(AssertUnwindSafe<RefCell<Vec<Known>>>);

/// A matrix, whether it is inverted, and its rows. Each is whole once stored, so a panic spoils none.
type Known = ((Base, bool), Rows);

impl Uniforms {
    fn rows(&self, stage: &Stage, base: Base, inverts: bool) -> Rows {
        let mut known = self.0.borrow_mut();
        if let Some((_, rows)) = known.iter().find(|(key, _)| *key == (base, inverts)) {
            return rows.clone();
        }
        known.push_mut(((base, inverts), Rc::new(stage.built_in(base, inverts)))).1.clone()
    }
}

impl Stage<'_> {
    /// `shader.matrices`, `shader.normal` and `program.bindings`
    fn built_in(&self, base: Base, inverts: bool) -> Result<[[Ball; 4]; 4], Rule> {
        let (arithmetic, top) = (self.arithmetic, |stack| self.stacks.matrix(stack));
        let [projection, modelview] = [Stack::Projection, Stack::Modelview].map(top);
        let made;
        let matrix = match base {
            Base::Top(stack) => top(stack),
            Base::Product if inverts => {
                return inverse_of_product(arithmetic, projection, modelview)
                    .ok_or(Rule::ApplySingular);
            }
            Base::Product => {
                made = projection.times(arithmetic, modelview);
                &made
            }
            Base::Corner => {
                made = modelview.corner(arithmetic);
                &made
            }
        };
        match (matrix.open, inverts) {
            (Some(rule), _) => Err(rule),
            (None, false) => Ok(matrix.rows(arithmetic)),
            (None, true) => inverse(arithmetic, matrix).ok_or(Rule::ApplySingular),
        }
    }

    /// §2.11.3 gives two rescale factors: one from the matrix alone, and one that makes the current
    /// normal a unit long. It is 1 while rescaling is off, but GLSL does not say that the uniform is.
    fn normal_scale(&self, uniforms: &Uniforms) -> Result<Number, Rule> {
        self.stacks
            .matrix(Stack::Modelview)
            .is_affine(self.arithmetic)
            .then_some(())
            .ok_or(Rule::ApplyNormal)?;
        let rows = uniforms.rows(self, Base::Corner, true);
        let inverse = rows.as_ref().as_ref().map_err(|rule| *rule)?;
        let factor = self.length(&inverse[2]).reciprocal();
        // For the initial normal the two are the same.
        let of_normal = self.state.normal.map(|[x, y, z]| {
            let normal = self.given([x, y, z, 0.0]);
            self.length(&self.row_times(&normal.balls[..3], inverse)).reciprocal()
        });
        let one = (!self.state.is_on(RESCALE_NORMAL, 0)).then(|| self.arithmetic.argument(1.0));
        let source = Some(Source::NormalScale(factor.value));
        Ok(Number { choices: [factor].into_iter().chain(of_normal).chain(one).collect(), source })
    }

    /// What a shader makes of `inputs`. What it does not write may be anything.
    pub(super) fn run(
        &self,
        shader: &Shader,
        inputs: &Slots,
        uniforms: &Uniforms,
    ) -> Modelled<Slots> {
        let arithmetic = self.arithmetic;
        let mut numbers: Vec<Number> = Vec::with_capacity(shader.nodes.len());
        let (mut open, mut position) = (None, None);
        for node in &shader.nodes {
            let number = match node {
                Node::Constant(value @ (0.0 | 1.0 | -1.0)) => Ok(arithmetic.exact(*value).into()),
                Node::Constant(value) => Ok(arithmetic.argument(*value).into()),
                Node::Input(slot, at) => {
                    let input =
                        inputs.get(slot).ok_or("a shader's input that nothing has written")?;
                    input.open.map_or(Ok(input.numbers[*at].clone()), Err)
                }
                Node::Element { of, row, column } => match &*uniforms
                    .rows(self, of.base, of.inverts)
                {
                    Ok(rows) => {
                        let ball =
                            if of.transposes { &rows[*column][*row] } else { &rows[*row][*column] };
                        // The shader's format may be narrower than the stack's.
                        let radius = arithmetic.rounded(ball.value, Radius::ZERO);
                        let source = Some(Source::Element(of.clone(), *row, *column, ball.value));
                        Ok(Number { choices: vec![ball.clone().widened(radius)], source })
                    }
                    Err(rule) => Err(*rule),
                },
                Node::NormalScale => self.normal_scale(uniforms),
                Node::FixedPosition(at) => {
                    let clip = position.get_or_insert_with(|| {
                        let eye = self.transformed(
                            Stack::Modelview,
                            &inputs[&Slot::Position].vector(),
                            Rule::ApplyVertex,
                        );
                        self.transformed(Stack::Projection, &eye, Rule::ApplyVertex)
                    });
                    let number = Number {
                        choices: vec![clip.balls[*at].clone()],
                        source: Some(Source::FixedPosition),
                    };
                    clip.open.map_or(Ok(number), Err)
                }
                Node::Dot(pairs) => Ok(Number::dot(
                    arithmetic,
                    pairs.iter().map(|pair| pair.map(|id| &numbers[id])),
                )),
                Node::Unary(op, id) => Ok(numbers[*id].unary(arithmetic, *op)),
                Node::Binary(op, a, b) => Ok(numbers[*a].binary(*op, &numbers[*b])),
            };
            open = open.or(number.as_ref().err().copied());
            numbers.push(number.unwrap_or_else(|_| arithmetic.unknown().into()));
        }
        let output = |ids: &[Option<usize>; 4]| {
            let is_unknown =
                ids.iter().flatten().any(|&id| !numbers[id].hull().radius.is_bounded());
            let numbers: [Number; 4] = from_fn(|at| {
                ids[at].map_or_else(|| arithmetic.unknown().into(), |id| numbers[id].clone())
            });
            let rule = numbers.iter().find_map(|it| it.source.as_ref()).map(Source::rule);
            Varying {
                numbers,
                open: open.filter(|_| is_unknown),
                rules: rule.into_iter().collect(),
            }
        };
        Ok(shader.outputs.iter().map(|(slot, ids)| (slot.clone(), output(ids))).collect())
    }
}
