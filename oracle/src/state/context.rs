//! The state of one context that decides which calls are errors. It holds no matrix.

use orthodox_cases::{Call, Capabilities, Feature, Limit, Rule, Stack, enums};

use super::by_stack::ByStack;
use super::{Arrays, ExpectedError, Objects, Programs};
use crate::refusal::Refusal;

/// The display list between `glNewList` and `glEndList`.
#[derive(Clone)]
pub(crate) struct OpenList {
    pub(crate) name: u32,
    /// Whether its mode is `GL_COMPILE_AND_EXECUTE`.
    pub(crate) executes: bool,
    pub(crate) calls: Vec<Call>,
    /// Whether a Begin or End was recorded, which a driver may track while it compiles.
    pub(crate) has_primitive: bool,
}

/// One level of the attribute stack.
#[derive(Clone, Copy)]
pub(crate) struct SavedSelectors {
    pub(crate) mask: u32,
    pub(crate) mode: u32,
    pub(crate) unit: u32,
    pub(crate) list_base: u32,
    pub(crate) programs_enabled: [bool; 2],
}

#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub(crate) target: &'a Capabilities,
    absent: Vec<Feature>,
    /// Which of a case's contexts it is.
    pub(crate) index: usize,
    pub(crate) mode: u32,
    pub(crate) unit: u32,
    pub(crate) client_unit: u32,
    /// How many matrices each stack has below its top.
    pub(crate) pushes: ByStack<u32>,
    /// The argument of the `glBegin` that is open.
    pub(crate) primitive: Option<u32>,
    pub(crate) open_list: Option<OpenList>,
    pub(crate) attribs: Vec<SavedSelectors>,
    pub(crate) list_base: u32,
    pub(crate) arrays: Arrays,
    pub(crate) programs: Programs,
    /// They are handed on to a context that shares them.
    pub(crate) objects: Objects,
    /// The format of the texture's image, once it has one.
    pub(crate) image: Option<u32>,
    pub(crate) has_feedback_buffer: bool,
    pub(crate) has_select_buffer: bool,
    pub(crate) render_mode: u32,
    /// The name stack of selection.
    pub(crate) names: Vec<u32>,
    /// See [`crate::Script::may_exceed`].
    pub(crate) may_exceed: Option<&'static str>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(target: &'a Capabilities, absent: &[Feature]) -> Context<'a> {
        Context {
            target,
            absent: absent.to_vec(),
            mode: enums::MODELVIEW,
            unit: 0,
            client_unit: 0,
            pushes: ByStack::default(),
            primitive: None,
            open_list: None,
            attribs: Vec::new(),
            list_base: 0,
            arrays: Arrays::default(),
            programs: Programs::default(),
            objects: Objects::default(),
            image: None,
            has_feedback_buffer: false,
            has_select_buffer: false,
            render_mode: enums::RENDER,
            names: Vec::new(),
            may_exceed: None,
            index: 0,
        }
    }

    /// A fresh context of the same target.
    pub(crate) fn sibling(&self, index: usize) -> Context<'a> {
        Context { index, ..Context::new(self.target, &self.absent) }
    }

    /// GLX raises `GLXBadContextState` where this refuses (GLX 1.4 §3.1).
    pub(crate) fn check_can_be_released(&self) -> Result<(), Refusal> {
        let when = if self.primitive.is_some() {
            "between glBegin and glEnd"
        } else if self.render_mode != enums::RENDER {
            "in feedback or selection mode"
        } else {
            return Ok(());
        };
        Err(Refusal::unmodelled(format!("a change of context or thread {when}")))
    }

    pub(crate) fn depth(&self, stack: Stack) -> u32 {
        1 + self.pushes.get(stack).unwrap_or(&0)
    }

    /// The stack that matrix commands act on, unless the active unit has none.
    pub(crate) fn selected(&self) -> Option<Stack> {
        self.stack_of(self.mode)
    }

    /// The stack that a valid mode selects, unless the active unit has none.
    pub(crate) fn stack_of(&self, mode: u32) -> Option<Stack> {
        match mode {
            enums::MODELVIEW => Some(Stack::Modelview),
            enums::PROJECTION => Some(Stack::Projection),
            enums::COLOR => Some(Stack::Color),
            enums::TEXTURE => self.unit_stack(self.unit),
            _ => Some(Stack::Program(mode - enums::MATRIX0)),
        }
    }

    pub(crate) fn unit_stack(&self, unit: u32) -> Option<Stack> {
        (unit < self.target.coordinate_sets()).then_some(Stack::Texture(unit))
    }

    pub(crate) fn active_unit_has_stack(&self) -> bool {
        self.unit_stack(self.unit).is_some()
    }

    pub(crate) fn check_unit_is_known(&self, unit: u32) -> Result<(), Refusal> {
        match self.unit_stack(unit).is_some() || self.target.units_are_known() {
            true => Ok(()),
            false => Err(Refusal::Gap("the target does not say how many units it has".into())),
        }
    }

    /// `Ok(None)` if the target has `feature`, or the error that its enums raise where it has not.
    pub(crate) fn without(
        &self,
        feature: Feature,
        rule: Rule,
    ) -> Result<Option<ExpectedError>, Refusal> {
        if self.target.offers(feature) {
            Ok(None)
        } else if self.absent.contains(&feature) {
            Ok(Some(ExpectedError::new(enums::INVALID_ENUM, rule)))
        } else {
            Err(Refusal::needs(feature))
        }
    }

    pub(crate) fn require(&self, feature: Feature) -> Result<(), Refusal> {
        self.target.offers(feature).then_some(()).ok_or_else(|| Refusal::needs(feature))
    }

    /// Refuses what needs more than the target has reported.
    pub(crate) fn require_size(&self, needed: u32, limit: Limit) -> Result<(), Refusal> {
        if self.target.limit(limit).is_some() && needed > self.target.at_least(limit) {
            let name = enums::text(limit.name());
            return Err(Refusal::Needs(format!("a {name} of {needed}")));
        }
        Ok(())
    }

    /// Whether `count` has reached `limit`, which a target that does not report it cannot show.
    pub(crate) fn reaches(&self, count: u32, limit: Limit) -> Result<bool, Refusal> {
        let reached = count >= self.target.at_least(limit);
        match reached && self.target.limit(limit).is_none() {
            true => Err(Refusal::unreported(limit)),
            false => Ok(reached),
        }
    }
}
