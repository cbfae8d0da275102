//! GLU's matrix functions. Arguments for which its specification gives no matrix are not modelled.

use orthodox_cases::{Call, GluOp, MatrixOp, Rule, Scalar};

use super::decision::modelled;
use super::{Decision, matrices};
use crate::answer::{Answer, Written};
use crate::bound::Bound;
use crate::numeric::{Arithmetic, Ball, Matrix, glu};
use crate::refusal::Refusal;
use crate::state::Context;

/// The M that a call multiplies by, and the rule that says so. `None` if it has none.
pub(super) fn definition(arithmetic: Arithmetic, op: GluOp, call: &Call) -> Option<(Matrix, Rule)> {
    Some(match op {
        GluOp::Perspective => (glu::perspective(arithmetic, call.reals(0))?, Rule::GluPerspective),
        GluOp::LookAt => {
            let view = |arithmetic| glu::look_at(arithmetic, call.reals(0));
            (view(arithmetic).or_else(|| view(arithmetic.exactly()))?, Rule::GluLookAt)
        }
        GluOp::Ortho2D => (glu::ortho_2d(arithmetic, call.reals(0))?, Rule::GluOrtho2D),
        GluOp::PickMatrix => (glu::pick(arithmetic, call.reals(0))?, Rule::GluPickMatrix),
        _ => return None,
    })
}

pub(super) fn multiply(context: &Context, call: &Call, op: GluOp) -> Result<Decision, Refusal> {
    let is_finite = call.values().iter().all(|value| value.is_finite());
    let arithmetic = Arithmetic::of(context.target).in_doubles();
    modelled(call, is_finite && definition(arithmetic, op, call).is_some())?;
    matrices::on_selected_stack(context, call, MatrixOp::Mult)
}

/// The function's result is `GL_TRUE`, with these coordinates. Without them it is open.
fn answer(rule: Rule, point: Option<[Ball; 3]>) -> Answer {
    match point.filter(|point| point.iter().all(|it| it.radius.is_bounded())) {
        Some(point) => {
            let bounds = point.map(|it| Bound::around(it.value, it.radius));
            Answer { result: Some(1), ..Answer::cells(rule, Scalar::Double, bounds) }
        }
        None => Answer { open: Some(Rule::FpDivzero), ..Answer::new(rule, Written::Anything) },
    }
}

pub(super) fn project() -> Decision {
    Decision::reading(|gl, call| {
        answer(
            Rule::GluProject,
            Some(glu::View::new(gl.stacks.arithmetic, call).project(call.reals(0))),
        )
    })
}

pub(super) fn unproject() -> Decision {
    Decision::reading(|gl, call| {
        answer(
            Rule::GluUnProject,
            glu::View::new(gl.stacks.arithmetic, call).unproject(call.reals(0)),
        )
    })
}
