//! Querying GL state: what each `glGet` name asks for, when it is an error, and its answer.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Capabilities, Feature, Limit, Rule, Scalar, Stack};

use super::decision::{Layout, Question};
use super::{Decision, Effect, RulesAtStake, raster};
use crate::answer::{Answer, Written};
use crate::bound::Bound;
use crate::numeric::Radius;
use crate::pipeline::Gl;
use crate::refusal::Refusal;
use crate::state::{Codes, Context, ExpectedError, Stacks, Top};

pub(super) fn get(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    Ok(changing_nothing(get_named(context, call)?, RulesAtStake::state(Rule::GetMatrix)))
}

pub(super) fn get_indexed(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let rules =
        RulesAtStake { stacks: Some(Rule::DsaGet), ..RulesAtStake::state(Rule::DsaSelectors) };
    Ok(changing_nothing(get_at_index(context, call)?, rules))
}

pub(super) fn query_matrix(context: &Context) -> Decision {
    let query = current(context, Part::Top(Layout::MantissaExponent), Rule::GetQueryMatrix);
    changing_nothing(query, RulesAtStake::state(Rule::GetMatrix))
}

/// Adds the rules that a query breaks if it changes the state.
fn changing_nothing(query: Decision, rules: RulesAtStake) -> Decision {
    query.under(query.rules.over(rules))
}

/// What a name reads of a stack.
#[derive(Clone, Copy)]
enum Part {
    Top(Layout),
    Depth,
}

const COLUMNS: Part = Part::Top(Layout::Columns);
const ROWS: Part = Part::Top(Layout::Rows);
const BITS: Part = Part::Top(Layout::FloatBits);

/// The mode whose stack a name reads, and what it reads of it.
fn stack_part(name: u32) -> Option<(u32, Part)> {
    Some(match name {
        MODELVIEW_MATRIX => (MODELVIEW, COLUMNS),
        PROJECTION_MATRIX => (PROJECTION, COLUMNS),
        TEXTURE_MATRIX => (TEXTURE, COLUMNS),
        COLOR_MATRIX => (COLOR, COLUMNS),
        TRANSPOSE_MODELVIEW_MATRIX => (MODELVIEW, ROWS),
        TRANSPOSE_PROJECTION_MATRIX => (PROJECTION, ROWS),
        TRANSPOSE_TEXTURE_MATRIX => (TEXTURE, ROWS),
        TRANSPOSE_COLOR_MATRIX => (COLOR, ROWS),
        MODELVIEW_MATRIX_FLOAT_AS_INT_BITS => (MODELVIEW, BITS),
        PROJECTION_MATRIX_FLOAT_AS_INT_BITS => (PROJECTION, BITS),
        TEXTURE_MATRIX_FLOAT_AS_INT_BITS => (TEXTURE, BITS),
        MODELVIEW_STACK_DEPTH => (MODELVIEW, Part::Depth),
        PROJECTION_STACK_DEPTH => (PROJECTION, Part::Depth),
        TEXTURE_STACK_DEPTH => (TEXTURE, Part::Depth),
        COLOR_MATRIX_STACK_DEPTH => (COLOR, Part::Depth),
        _ => return None,
    })
}

/// The extensions that the oracle does not model, and that give the value of `name` a meaning of
/// their own as a query.
fn other_owner(name: u32) -> Option<Feature> {
    match name {
        CURRENT_MATRIX | CURRENT_MATRIX_STACK_DEPTH => Some(Feature::NvProgramMatrices),
        MAX_PROGRAM_MATRICES | MAX_PROGRAM_MATRIX_STACK_DEPTH => Some(Feature::NvProgramMatrices),
        TRANSPOSE_MODELVIEW_MATRIX | TRANSPOSE_PROJECTION_MATRIX => Some(Feature::PathRendering),
        MODELVIEW => Some(Feature::VertexBlend),
        _ => None,
    }
}

/// A query that fails with `error`, unless another extension of the target's has its value.
fn invalid(context: &Context, name: u32, error: ExpectedError) -> Decision {
    match other_owner(name) {
        Some(feature) if context.target.offers(feature) => open(error.rule),
        _ => Decision::failing(error),
    }
}

/// Whether a name reads state that changes. OES_matrix_get's names have a feature of their own.
fn is_dynamic(name: u32) -> bool {
    match stack_part(name) {
        Some((_, part)) => !matches!(part, Part::Top(Layout::FloatBits)),
        None => matches!(name, MATRIX_MODE | ACTIVE_TEXTURE | CLIENT_ACTIVE_TEXTURE),
    }
}

fn tested_limit(name: u32) -> Option<Limit> {
    Limit::queried_by(name).filter(|limit| limit.is_tested())
}

/// The features without which a name is an invalid enum, each with the rule that says so.
fn features(name: u32) -> impl Iterator<Item = (Feature, Rule)> {
    let owner = match (name, stack_part(name)) {
        (_, Some((COLOR, _))) | (MAX_COLOR_MATRIX_STACK_DEPTH, _) => {
            (Feature::ColorMatrix, Rule::ModeColor)
        }
        (_, Some((_, Part::Top(Layout::FloatBits)))) => (Feature::MatrixGet, Rule::GetBits),
        (CURRENT_MATRIX | TRANSPOSE_CURRENT_MATRIX | CURRENT_MATRIX_STACK_DEPTH, _) => {
            (Feature::ProgramMatrices, Rule::ProgramCurrent)
        }
        (ACTIVE_TEXTURE | CLIENT_ACTIVE_TEXTURE, _) => (Feature::Multitexture, Rule::TexPerUnit),
        (ATTRIB_STACK_DEPTH, _) => (Feature::Desktop, Rule::AttribDepth),
        (CURRENT_RASTER_COLOR | CURRENT_RASTER_TEXTURE_COORDS..=CURRENT_RASTER_DISTANCE, _) => {
            (Feature::Desktop, Rule::ObserveRaster)
        }
        _ => tested_limit(name)
            .map_or((Feature::Any, Rule::GetMatrix), |limit| (limit.feature(), limit.rule())),
    };
    let transposed = name == TRANSPOSE_CURRENT_MATRIX
        || matches!(stack_part(name), Some((_, Part::Top(Layout::Rows))));
    [owner].into_iter().chain(transposed.then_some((Feature::Transpose, Rule::GetTranspose)))
}

fn ask(question: Question) -> Decision {
    let legal_by = match question {
        Question::Top { rule, .. } | Question::Count(_, rule) => Some(rule),
        Question::Enum(..) | Question::Limit(_) | Question::Open(_) => None,
    };
    Decision::to(Effect::Get(question)).under(RulesAtStake::NONE.legal_by(legal_by))
}

/// A query that may give anything, or fail in any way.
fn open(rule: Rule) -> Decision {
    ask(Question::Open(rule))
        .and(ExpectedError::new(INVALID_OPERATION, rule).or(Codes::ANY_INVALID).optional())
}

fn read(context: &Context, stack: Stack, part: Part, rule: Rule) -> Decision {
    ask(match part {
        Part::Top(layout) => Question::Top { stack, layout, rule },
        Part::Depth => Question::Count(context.depth(stack), rule),
    })
}

fn get_named(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let name = call.word(0);
    for (feature, rule) in features(name) {
        if let Some(error) = context.without(feature, rule)? {
            return Ok(invalid(context, name, error));
        }
    }
    if is_dynamic(name) && !call.entry().is_hook() {
        context.require(Feature::DesktopOrEs11)?;
    }
    if context.target.unanswered.contains(&name) {
        return Err(Refusal::Gap(format!("the target does not answer {}", text(name))));
    }
    if let Some((mode, part)) = stack_part(name) {
        let Some(stack) = context.stack_of(mode) else {
            return Ok(Decision::failing(ExpectedError::new(
                INVALID_OPERATION,
                Rule::TexBeyondQuery,
            )));
        };
        let rule = match part {
            Part::Top(Layout::FloatBits) if call.entry().output() != Some(Scalar::Int) => {
                return Ok(open(Rule::GetBits));
            }
            Part::Top(Layout::FloatBits) => Rule::GetBits,
            Part::Top(Layout::Rows) => Rule::GetTranspose,
            _ if mode == TEXTURE => Rule::TexQuery,
            _ => Rule::GetMatrix,
        };
        return Ok(read(context, stack, part, rule));
    }
    Ok(match name {
        CURRENT_MATRIX => current(context, COLUMNS, Rule::ProgramCurrent),
        TRANSPOSE_CURRENT_MATRIX => current(context, ROWS, Rule::ProgramCurrent),
        CURRENT_MATRIX_STACK_DEPTH => current(context, Part::Depth, Rule::ProgramCurrent),
        MATRIX_MODE => ask(Question::Enum(context.mode, Rule::GetMatrix)),
        ACTIVE_TEXTURE => ask(Question::Enum(TEXTURE0 + context.unit, Rule::TexActive)),
        CLIENT_ACTIVE_TEXTURE => {
            ask(Question::Enum(TEXTURE0 + context.client_unit, Rule::TexActive))
        }
        ATTRIB_STACK_DEPTH => ask(Question::Count(context.attribs.len() as u32, Rule::AttribDepth)),
        CURRENT_RASTER_COLOR | CURRENT_RASTER_TEXTURE_COORDS..=CURRENT_RASTER_DISTANCE => {
            raster::get(context, call)?
        }
        // No version has these as a query. IBM's and PGI's names lie between the two ranges.
        0 | MODELVIEW | PROJECTION | TEXTURE | 0xA000..0x1_9000 | 0x1_B000.. => {
            invalid(context, name, ExpectedError::new(INVALID_ENUM, Rule::GetMatrix))
        }
        _ => match tested_limit(name) {
            Some(limit) => ask(Question::Limit(limit)),
            None => return Err(Refusal::unmodelled(format!("the query {}", text(name)))),
        },
    })
}

fn current(context: &Context, part: Part, rule: Rule) -> Decision {
    let Some(stack) = context.selected() else { return open(Rule::ProgramCurrentTexture) };
    let decision = read(context, stack, part, rule);
    if rule == Rule::ProgramCurrent
        && context.mode == TEXTURE
        && context.target.offers(Feature::BothPrograms)
    {
        return decision
            .and(ExpectedError::new(INVALID_OPERATION, Rule::ProgramCurrentTexture).optional());
    }
    decision
}

fn get_at_index(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let (name, index) = (call.word(0), call.word(1));
    let (program, part) = match (name, stack_part(name)) {
        (TEXTURE_MATRIX | TRANSPOSE_TEXTURE_MATRIX | TEXTURE_STACK_DEPTH, Some((_, part))) => {
            (false, part)
        }
        (PROGRAM_MATRIX, _) => (true, COLUMNS),
        (TRANSPOSE_PROGRAM_MATRIX, _) => (true, ROWS),
        (PROGRAM_MATRIX_STACK_DEPTH, _) => (true, Part::Depth),
        _ => return Err(Refusal::unmodelled(format!("the indexed query {}", text(name)))),
    };
    if let Part::Top(Layout::Rows) = part {
        context.require(Feature::Transpose)?;
    }
    let stack = if program {
        context.require(Feature::DirectStatePrograms)?;
        (!context.reaches(index, Limit::ProgramMatrices)?).then_some(Stack::Program(index))
    } else {
        context.check_unit_is_known(index)?;
        context.unit_stack(index)
    };
    Ok(match stack {
        Some(stack) => read(context, stack, part, Rule::DsaGet),
        None => Decision::failing(
            ExpectedError::new(INVALID_VALUE, Rule::DsaGetRange).or(Codes::ANY_INVALID),
        ),
    })
}

/// `reader` is the type of the query by which tops are observed, which must repeat itself exactly.
pub(crate) fn answer(gl: &Gl, reader: Scalar, call: &Call, question: Question) -> Answer {
    let scalar = call.entry().output().unwrap_or(Scalar::Int);
    let whole = |rule, bound| {
        let answer = Answer::cells(rule, scalar, [bound]);
        let is_plain = matches!(scalar, Scalar::Int | Scalar::Double);
        if is_plain { answer } else { answer.converted_to(scalar) }
    };
    match question {
        Question::Top { stack, layout, rule } => {
            matrix(gl.stacks, reader, call, stack, layout, rule)
        }
        Question::Count(count, rule) => whole(rule, Bound::exact(count.into())),
        // `get.fixed`: an enum is not scaled.
        Question::Enum(name, rule) if scalar == Scalar::Fixed => {
            Answer::new(rule, Written::Cells(scalar, vec![Bound::exact(name.into())]))
                .converted_to(scalar)
        }
        Question::Enum(name, rule) => whole(rule, Bound::exact(name.into())),
        Question::Limit(limit) => match limit_bound(gl.context.target, limit) {
            Ok(reported) => whole(limit.rule(), reported),
            Err(permitted) => Answer::cells(limit.rule(), scalar, [permitted]),
        },
        Question::Open(rule) => Answer { open: Some(rule), ..Answer::new(rule, Written::Anything) },
    }
}

fn matrix(
    stacks: &Stacks,
    reader: Scalar,
    call: &Call,
    stack: Stack,
    layout: Layout,
    rule: Rule,
) -> Answer {
    let scalar = call.entry().output().unwrap_or(Scalar::Float);
    let Top { bounds, open, .. } = stacks.top(stack, scalar == reader);
    let mut answer = match layout {
        Layout::Columns => Answer::cells(rule, scalar, bounds).converted_to(scalar),
        Layout::Rows => {
            Answer::cells(rule, scalar, (0..16).map(|at| bounds[4 * (at % 4) + at / 4]))
                .converted_to(scalar)
        }
        Layout::FloatBits => Answer::cells(rule, Scalar::Float, bounds),
        Layout::MantissaExponent => Answer {
            result: open.is_none().then_some(0),
            ..Answer::new(rule, Written::MantissaExponent(bounds.into()))
        },
    };
    // No probe has checked this matrix, so the commands that made it are suspects too.
    if let Some(change) = stacks.change(stack) {
        answer.related.extend(change.related.iter().copied().chain([change.rule]));
    }
    Answer { open, ..answer }
}

/// The value that the target first reported if that is lawful, and else the lawful range.
fn limit_bound(target: &Capabilities, limit: Limit) -> Result<Bound, Bound> {
    let permitted = limit.permitted(target.claims());
    match target.limit(limit).filter(|value| permitted.contains(value)) {
        // A float cannot hold every large limit.
        Some(value) if value > 1 << 24 => {
            Ok(Bound::around(value.into(), Radius::both(f64::from(value) / 1e5)))
        }
        Some(value) => Ok(Bound::exact(value.into())),
        None => {
            let [least, most] = [permitted.start(), permitted.end()].map(|&end| f64::from(end));
            Err(Bound::between(least, least, most))
        }
    }
}
