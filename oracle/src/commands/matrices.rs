//! The matrix commands, in their classic and their direct-state forms.

use orthodox_cases::enums::{INVALID_OPERATION, INVALID_VALUE, STACK_OVERFLOW, STACK_UNDERFLOW};
use orthodox_cases::{Call, Command, Feature, MatrixOp, Rule, Scalar, Stack};

use super::selectors::named_stack;
use super::{Decision, Effect, Route, RulesAtStake, glu};
use crate::numeric::{Arithmetic, Matrix, formulas};
use crate::refusal::Refusal;
use crate::state::{Codes, Context, ExpectedError, Origin, Stacks};

/// What a command does to C, the top of its stack.
enum Operation {
    /// C = M
    Load(Matrix),
    /// C = C·M
    Multiply(Matrix),
    Push,
    Pop,
}

/// What each command does, and the rule that says so.
fn definition(arithmetic: Arithmetic, op: MatrixOp, call: &Call) -> (Operation, Rule) {
    use Operation::{Load, Multiply, Pop, Push};
    use formulas::{columns, frustum, ortho, rotate, rows, scale, translate};
    if let Command::Glu(op) = call.command()
        && let Some((m, rule)) = glu::definition(arithmetic, op, call)
    {
        return (Multiply(m), rule);
    }
    match op {
        MatrixOp::Identity => (Load(Matrix::identity()), Rule::LoadIdentity),
        MatrixOp::Load => (Load(columns(arithmetic, numbers(call))), Rule::LoadReplace),
        MatrixOp::LoadTranspose => (Load(rows(arithmetic, numbers(call))), Rule::TransposeCommands),
        MatrixOp::Mult => (Multiply(columns(arithmetic, numbers(call))), Rule::MultOrder),
        MatrixOp::MultTranspose => {
            (Multiply(rows(arithmetic, numbers(call))), Rule::TransposeCommands)
        }
        MatrixOp::Rotate => (Multiply(rotate(arithmetic, numbers(call))), Rule::RotateMatrix),
        MatrixOp::Translate => {
            (Multiply(translate(arithmetic, numbers(call))), Rule::TranslateMatrix)
        }
        MatrixOp::Scale => (Multiply(scale(arithmetic, numbers(call))), Rule::ScaleMatrix),
        MatrixOp::Frustum => (Multiply(frustum(arithmetic, numbers(call))), Rule::FrustumMatrix),
        MatrixOp::Ortho => (Multiply(ortho(arithmetic, numbers(call))), Rule::OrthoMatrix),
        MatrixOp::Push => (Push, Rule::StackPush),
        MatrixOp::Pop => (Pop, Rule::StackPop),
    }
}

fn is_named(call: &Call) -> bool {
    matches!(call.command(), Command::NamedMatrix(_))
}

/// The arguments, less the name of the stack that a direct-state form takes first.
fn numbers<const N: usize>(call: &Call) -> [f64; N] {
    call.reals(is_named(call).into())
}

#[inline(always)]
pub(crate) fn on_selected_stack(
    context: &Context,
    call: &Call,
    op: MatrixOp,
) -> Result<Decision, Refusal> {
    let stack = context.selected();
    let rule = if let Some(Stack::Texture(_)) = stack { Rule::TexActive } else { Rule::ModeSelect };
    let stack = stack.ok_or(ExpectedError::new(INVALID_OPERATION, Rule::TexBeyondCoords));
    on_stack(context, call, op, stack, RulesAtStake::state(rule))
}

#[inline(always)]
pub(crate) fn on_named_stack(
    context: &Context,
    call: &Call,
    op: MatrixOp,
) -> Result<Decision, Refusal> {
    let rules =
        RulesAtStake { stacks: Some(Rule::DsaModes), ..RulesAtStake::state(Rule::DsaSelectors) };
    on_stack(context, call, op, named_stack(context, call.word(0))?, rules.legal_by(Rule::DsaModes))
}

/// The errors of each command.
#[inline(always)]
fn on_stack(
    context: &Context,
    call: &Call,
    op: MatrixOp,
    stack: Result<Stack, ExpectedError>,
    rules: RulesAtStake,
) -> Result<Decision, Refusal> {
    use MatrixOp::*;
    let acting = |open| match stack {
        Ok(stack) => Decision::to(Effect::Matrix { stack, op, open }),
        Err(error) => Decision::failing(error),
    };
    let projecting = |rule| {
        let error = bad_planes(context, op, numbers(call), rule);
        let decision = acting(error.map(|error| error.rule)).under(rules.legal_by(rule));
        error.map_or(decision, |error| decision.and(error))
    };
    Ok(match (op, stack) {
        (
            Identity | Load | LoadTranspose | Mult | MultTranspose | Rotate | Translate | Scale,
            _,
        ) => acting(None).under(rules),
        (Frustum, _) => projecting(Rule::FrustumErrors),
        (Ortho, _) => projecting(Rule::OrthoErrors),
        (Push, Ok(stack)) => {
            let full = context.reaches(context.depth(stack), stack.capacity())?;
            acting(None)
                .unless(full, STACK_OVERFLOW, Rule::StackOverflow)
                .under(rules.legal_by(Rule::StackCapacity))
        }
        (Pop, Ok(stack)) => acting(None)
            .unless(context.depth(stack) == 1, STACK_UNDERFLOW, Rule::StackUnderflow)
            .under(rules.legal_by(Rule::StackPop)),
        // A stack that is not there is as full and as empty as can be.
        (Push, Err(error)) => Decision::failing(error.or(Codes::of(STACK_OVERFLOW))),
        (Pop, Err(error)) => Decision::failing(error.or(Codes::of(STACK_UNDERFLOW))),
    })
}

fn bad_planes(
    context: &Context,
    op: MatrixOp,
    planes: [f64; 6],
    rule: Rule,
) -> Option<ExpectedError> {
    let [l, r, b, t, n, f] = planes;
    let frustum = op == MatrixOp::Frustum;
    let pairs = [(l, r), (b, t), (n, f)];
    let invalid = |rule| ExpectedError::new(INVALID_VALUE, rule);
    let target = context.target;
    if planes.iter().any(|plane| !plane.is_finite()) {
        Some(invalid(Rule::FpNonfinite).optional())
    } else if frustum && (n <= 0.0 || f <= 0.0) {
        Some(invalid(rule))
    } else if pairs.iter().any(|(low, high)| low == high) {
        Some(if target.is_gl_1_0() { invalid(Rule::ProjGl10).optional() } else { invalid(rule) })
    } else {
        let arithmetic = Arithmetic::of(target);
        let blurred = |&(a, b): &(f64, f64)| arithmetic.may_confuse(a, b);
        let near_zero = frustum && [(n, 0.0), (f, 0.0)].iter().any(blurred);
        (near_zero || pairs.iter().any(blurred)).then(|| invalid(Rule::ProjNearEqual).optional())
    }
}

/// The part of a legal command's effect that needs no arithmetic.
pub(crate) fn change_depth(context: &mut Context, stack: Stack, op: MatrixOp) {
    if op == MatrixOp::Push {
        *context.pushes.entry(stack) += 1;
    } else if op == MatrixOp::Pop {
        *context.pushes.entry(stack) -= 1;
    }
}

/// Carries out a legal command. `open` is the rule, if any, that leaves its result unspecified.
pub(crate) fn execute(
    stacks: &mut Stacks,
    stack: Stack,
    op: MatrixOp,
    open: Option<Rule>,
    call: &Call,
    route: Route,
) {
    let (mut operation, formula) = definition(stacks.arithmetic, op, call);
    let origin = Origin {
        call,
        formula,
        manner: manner_rule(call, route),
        form: manner_rule(call, Route::Direct),
        listed: matches!(route, Route::Listed(_)),
    };
    if let Operation::Load(m) | Operation::Multiply(m) = &mut operation {
        let finite = call.values().iter().fold(true, |all, value| all & value.is_finite());
        m.open = open.or((!finite).then_some(Rule::FpNonfinite)).or(m.open);
    }
    match &operation {
        Operation::Load(m) => stacks.load(stack, m, origin),
        Operation::Multiply(m) => stacks.multiply(stack, m, origin),
        Operation::Push => stacks.push(stack, origin),
        Operation::Pop => stacks.pop(stack, origin),
    }
}

/// The M of a command that sets C = M or C = C·M; `None` for any other call.
pub(crate) fn operand(arithmetic: Arithmetic, call: &Call) -> Option<Matrix> {
    if let Command::Glu(op) = call.command() {
        return glu::definition(arithmetic, op, call).map(|(m, _)| m);
    }
    match definition(arithmetic, call.command().matrix_op()?, call).0 {
        Operation::Load(m) | Operation::Multiply(m) => Some(m),
        Operation::Push | Operation::Pop => None,
    }
}

/// The rule for the way in which a command was called, unless that is the plain one.
fn manner_rule(call: &Call, route: Route) -> Option<Rule> {
    let takes_fixed = || call.entry().params().iter().any(|param| param.scalar() == Scalar::Fixed);
    Some(match (route, call.entry().feature()) {
        (Route::Listed(_), _) if is_named(call) => Rule::DsaLists,
        (Route::Listed(1), _) => Rule::ListIdentical,
        (Route::Listed(_), _) => Rule::ListNesting,
        (Route::RecordedAndRun, _) => Rule::ListCompileExecute,
        _ if is_named(call) => Rule::DsaEquivalent,
        (_, Feature::OesSinglePrecision) => Rule::OesSingle,
        (_, Feature::Es) => Rule::OesCore,
        _ if takes_fixed() => Rule::OesFixed,
        _ => return None,
    })
}
