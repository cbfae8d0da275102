//! Modes, units, and the errors of the matrix commands.

use orthodox_cases::enums::{self, INVALID_ENUM, INVALID_OPERATION, INVALID_VALUE, TEXTURE0};
use orthodox_cases::{Call, Command, Feature, Limit, MatrixOp, Rule, Stack};

use super::{Codes, Decision, Effect, Machine, Raised, Refusal};
use crate::numeric::Arithmetic;

/// The modes of extensions that the oracle does not model. Elsewhere they are invalid.
const FOREIGN_MODES: [(u32, u32, Feature); 4] = [
    (enums::MATRIX0_NV, 8, Feature::NvProgramMatrices),
    (enums::MODELVIEW1, 1, Feature::VertexBlend),
    (enums::MODELVIEW2, 30, Feature::VertexBlend),
    (enums::MATRIX_PALETTE, 1, Feature::MatrixPalette),
];

/// How many `GL_TEXTUREi` and `GL_MATRIXi_ARB` names there are.
const NAMED: u32 = 32;

impl Machine<'_> {
    /// The stack that a valid mode selects, unless the active unit has none.
    pub(super) fn stack_of(&self, mode: u32) -> Option<Stack> {
        match mode {
            enums::MODELVIEW => Some(Stack::Modelview),
            enums::PROJECTION => Some(Stack::Projection),
            enums::COLOR => Some(Stack::Color),
            enums::TEXTURE => self.unit_stack(self.unit),
            _ => Some(Stack::Program(mode - enums::MATRIX0)),
        }
    }

    pub(super) fn unit_stack(&self, unit: u32) -> Option<Stack> {
        (unit < self.target.coordinate_sets()).then_some(Stack::Texture(unit))
    }

    /// The error for a value that is no matrix mode of this target.
    fn bad_mode(&self, mode: u32) -> Result<Option<Raised>, Refusal> {
        let program = mode.wrapping_sub(enums::MATRIX0);
        match mode {
            enums::MODELVIEW | enums::PROJECTION | enums::TEXTURE => return Ok(None),
            enums::COLOR => return self.without(Feature::ColorMatrix, Rule::ModeColor),
            _ if program < NAMED => {
                if let Some(raised) = self.without(Feature::ProgramMatrices, Rule::ModeInvalid)? {
                    return Ok(Some(raised));
                }
                let raised =
                    Raised::new(INVALID_ENUM, Rule::ProgramBadIndex).or(Codes::ANY_INVALID);
                return Ok(self.reaches(program, Limit::ProgramMatrices)?.then_some(raised));
            }
            _ => {}
        }
        match FOREIGN_MODES.iter().find(|(first, count, _)| mode.wrapping_sub(*first) < *count) {
            Some((.., feature)) if self.target.offers(*feature) => {
                Err(Refusal::Needs(format!("a target without {}", feature.provider())))
            }
            Some(_) if !self.target.claims_are_known => Err(Refusal::unknown_claims()),
            _ => Ok(Some(Raised::new(INVALID_ENUM, Rule::ModeInvalid))),
        }
    }

    pub(super) fn select_mode(&self, mode: u32) -> Result<Decision, Refusal> {
        Ok(match self.bad_mode(mode)? {
            Some(raised) => Decision::failing(raised),
            None => self.entering(mode, self.unit_stack(self.unit).is_none()),
        })
    }

    /// `tex.beyond-mode`: a failure would leave the old mode, so only the same mode is safe.
    pub(super) fn entering(&self, mode: u32, unit_has_no_stack: bool) -> Decision {
        if mode != enums::TEXTURE || !unit_has_no_stack {
            Decision::PROCEED
        } else if self.mode == mode {
            Decision::PROCEED.and(Raised::new(INVALID_OPERATION, Rule::TexBeyondMode).optional())
        } else {
            Decision::to(Effect::Undefined(Rule::TexBeyondMode))
        }
    }

    pub(super) fn select_unit(&self, name: u32, units: u32) -> Result<Decision, Refusal> {
        let unit = name.wrapping_sub(TEXTURE0);
        if name >= TEXTURE0 {
            self.check_unit_is_known(unit)?;
        }
        Ok(Decision::PROCEED.unless(unit >= units, INVALID_ENUM, Rule::TexSelectRange))
    }

    pub(super) fn check_unit_is_known(&self, unit: u32) -> Result<(), Refusal> {
        match self.unit_stack(unit).is_some() || self.target.units_are_known() {
            true => Ok(()),
            false => Err(Refusal::Gap("the target does not say how many units it has".into())),
        }
    }

    /// The stack that a direct-state command names, or the error if it names none.
    fn named_stack(&self, name: u32) -> Result<Result<Stack, Raised>, Refusal> {
        let unit = name.wrapping_sub(TEXTURE0);
        let stack = if unit < NAMED.max(self.target.selectable_units()) {
            self.check_unit_is_known(unit)?;
            if unit >= NAMED && self.unit_stack(unit).is_some() {
                return Err(Refusal::Needs("a unit below 32, since GL names no others".into()));
            }
            self.unit_stack(unit)
        } else if let Some(raised) = self.bad_mode(name)? {
            let plain = raised.rule == Rule::ModeInvalid;
            return Ok(Err(Raised {
                rule: if plain { Rule::DsaErrors } else { raised.rule },
                ..raised
            }));
        } else {
            self.stack_of(name)
        };
        let selectable = name == enums::TEXTURE || unit < self.target.selectable_units();
        let code = if selectable { INVALID_OPERATION } else { INVALID_ENUM };
        Ok(stack.ok_or(Raised::new(code, Rule::DsaBadUnit).or(Codes::ANY_INVALID)))
    }

    pub(super) fn matrix_command(&self, call: &Call, op: MatrixOp) -> Result<Decision, Refusal> {
        let named = matches!(call.command(), Command::NamedMatrix(_));
        let stack = match named {
            true => self.named_stack(call.word(0))?,
            false => self.selected().ok_or(Raised::new(INVALID_OPERATION, Rule::TexBeyondCoords)),
        };
        let bad_planes = match op {
            MatrixOp::Frustum | MatrixOp::Ortho => self.bad_planes(op, call.reals(named.into())),
            _ => None,
        };
        let decision = match stack {
            Ok(stack) => {
                let open = bad_planes.map(|raised| raised.rule);
                let depth = self.depth(stack);
                let full = op == MatrixOp::Push && self.reaches(depth, stack.capacity())?;
                Decision::to(Effect::Matrix { stack, op, open })
                    .unless(full, enums::STACK_OVERFLOW, Rule::StackOverflow)
                    .unless(
                        op == MatrixOp::Pop && depth == 1,
                        enums::STACK_UNDERFLOW,
                        Rule::StackUnderflow,
                    )
            }
            // A stack that is not there is as full and as empty as can be.
            Err(raised) => Decision::failing(raised.or(match op {
                MatrixOp::Push => Codes::of(enums::STACK_OVERFLOW),
                MatrixOp::Pop => Codes::of(enums::STACK_UNDERFLOW),
                _ => Codes::default(),
            })),
        };
        Ok(bad_planes.map_or(decision, |raised| decision.and(raised)))
    }

    fn bad_planes(&self, op: MatrixOp, planes: [f64; 6]) -> Option<Raised> {
        let [l, r, b, t, n, f] = planes;
        let frustum = op == MatrixOp::Frustum;
        let pairs = [(l, r), (b, t), (n, f)];
        let invalid = |rule| Raised::new(INVALID_VALUE, rule);
        let rule = if frustum { Rule::FrustumErrors } else { Rule::OrthoErrors };
        let arithmetic = Arithmetic::of(self.target);
        if planes.iter().any(|plane| !plane.is_finite()) {
            Some(invalid(Rule::FpNonfinite).optional())
        } else if frustum && (n <= 0.0 || f <= 0.0) {
            Some(invalid(rule))
        } else if pairs.iter().any(|(low, high)| low == high) {
            let before_1_1 =
                self.target.offers(Feature::Desktop) && self.target.claims().version < (1, 1);
            Some(if before_1_1 { invalid(Rule::ProjGl10).optional() } else { invalid(rule) })
        } else {
            let blurred = |&(a, b): &(f64, f64)| arithmetic.may_confuse(a, b);
            let near_zero = frustum && [(n, 0.0), (f, 0.0)].iter().any(blurred);
            (near_zero || pairs.iter().any(blurred))
                .then(|| invalid(Rule::ProjNearEqual).optional())
        }
    }
}
