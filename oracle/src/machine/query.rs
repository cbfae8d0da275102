//! What each `glGet` name asks for, and when it is an error.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Feature, Limit, Rule, Scalar, Stack};

use super::{Codes, Decision, Effect, Layout, Machine, Question, Raised, Refusal};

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
        _ => Limit::queried_by(name)
            .map_or((Feature::Any, Rule::GetMatrix), |limit| (limit.feature(), limit.rule())),
    };
    let transposed = name == TRANSPOSE_CURRENT_MATRIX
        || matches!(stack_part(name), Some((_, Part::Top(Layout::Rows))));
    [owner].into_iter().chain(transposed.then_some((Feature::Transpose, Rule::GetTranspose)))
}

fn ask(question: Question) -> Decision {
    Decision::to(Effect::Ask(question))
}

/// A query that may give anything, or fail in any way.
fn open(rule: Rule) -> Decision {
    ask(Question::Open(rule))
        .and(Raised::new(INVALID_OPERATION, rule).or(Codes::ANY_INVALID).optional())
}

impl Machine<'_> {
    fn read(&self, stack: Stack, part: Part, rule: Rule) -> Decision {
        ask(match part {
            Part::Top(layout) => Question::Top { stack, layout, rule },
            Part::Depth => Question::Count(self.depth(stack), rule),
        })
    }

    pub(super) fn get(&self, call: &Call) -> Result<Decision, Refusal> {
        let name = call.word(0);
        for (feature, rule) in features(name) {
            if let Some(raised) = self.without(feature, rule)? {
                return Ok(Decision::failing(raised));
            }
        }
        if self.target.unanswered.contains(&name) {
            return Err(Refusal::Gap(format!("the target does not answer {}", text(name))));
        }
        if let Some((mode, part)) = stack_part(name) {
            let Some(stack) = self.stack_of(mode) else {
                return Ok(Decision::failing(Raised::new(INVALID_OPERATION, Rule::TexBeyondQuery)));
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
            return Ok(self.read(stack, part, rule));
        }
        Ok(match name {
            CURRENT_MATRIX => self.current(COLUMNS, Rule::ProgramCurrent),
            TRANSPOSE_CURRENT_MATRIX => self.current(ROWS, Rule::ProgramCurrent),
            CURRENT_MATRIX_STACK_DEPTH => self.current(Part::Depth, Rule::ProgramCurrent),
            MATRIX_MODE => ask(Question::Enum(self.mode, Rule::GetMatrix)),
            ACTIVE_TEXTURE => ask(Question::Enum(TEXTURE0 + self.unit, Rule::TexActive)),
            CLIENT_ACTIVE_TEXTURE => {
                ask(Question::Enum(TEXTURE0 + self.client_unit, Rule::TexActive))
            }
            ATTRIB_STACK_DEPTH => {
                ask(Question::Count(self.attribs.len() as u32, Rule::AttribDepth))
            }
            CURRENT_RASTER_COLOR | CURRENT_RASTER_TEXTURE_COORDS..=CURRENT_RASTER_DISTANCE => {
                self.raster_query(call)?
            }
            // No version or extension gives these a meaning as a query.
            0 | MODELVIEW | PROJECTION | TEXTURE | 0xA000.. => {
                Decision::failing(Raised::new(INVALID_ENUM, Rule::GetMatrix))
            }
            _ => match Limit::queried_by(name) {
                Some(limit) => ask(Question::Limit(limit)),
                None => return Err(Refusal::unmodelled(format!("the query {}", text(name)))),
            },
        })
    }

    pub(super) fn current_matrix(&self, layout: Layout, rule: Rule) -> Decision {
        self.current(Part::Top(layout), rule)
    }

    fn current(&self, part: Part, rule: Rule) -> Decision {
        let Some(stack) = self.selected() else { return open(Rule::ProgramCurrentTexture) };
        let decision = self.read(stack, part, rule);
        if rule == Rule::ProgramCurrent
            && self.mode == TEXTURE
            && self.target.offers(Feature::BothPrograms)
        {
            return decision
                .and(Raised::new(INVALID_OPERATION, Rule::ProgramCurrentTexture).optional());
        }
        decision
    }

    pub(super) fn get_indexed(&self, call: &Call) -> Result<Decision, Refusal> {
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
            self.require(Feature::Transpose)?;
        }
        let stack = if program {
            self.require(Feature::DirectStatePrograms)?;
            (!self.reaches(index, Limit::ProgramMatrices)?).then_some(Stack::Program(index))
        } else {
            self.check_unit_is_known(index)?;
            self.unit_stack(index)
        };
        Ok(match stack {
            Some(stack) => self.read(stack, part, Rule::DsaGet),
            None => Decision::failing(
                Raised::new(INVALID_VALUE, Rule::DsaGetRange).or(Codes::ANY_INVALID),
            ),
        })
    }
}
