//! The discrete half of GL: selectors, depths, display lists, and which call raises which error.
//!
//! It does no arithmetic, so planning can run it cheaply.

mod control;
mod decision;
mod matrix;
mod query;
mod raised;
mod vertex;

use std::collections::BTreeMap;
use std::rc::Rc;

use orthodox_cases::limits::LIST_CALLS;
use orthodox_cases::{
    Call, Capabilities, Command, Entry, Feature, InBeginEnd, Limit, MatrixOp, Rule, Stack, enums,
};

pub use decision::Refusal;
pub(crate) use decision::{Decision, Effect, Layout, Question};
pub use raised::{Codes, Raised};

/// The deepest nesting of lists that the oracle follows, whatever a target allows.
const DEEPEST_LIST: u32 = 1024;

/// How a command came to be decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Direct,
    /// Recorded under `GL_COMPILE`, and not run.
    Recorded,
    RecordedAndRun,
    /// Run from a list at this depth of nesting.
    Listed(u32),
}

/// One command, of the many that a `glCallList` may come to.
pub(crate) struct Event<'c> {
    pub(crate) call: &'c Call,
    pub(crate) route: Route,
    pub(crate) decision: Decision,
}

/// What a call came to, in brief.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Advance {
    /// Whether an error is lawful.
    pub may_raise: bool,
    /// Whether an error is due.
    pub must_raise: bool,
    /// Whether the whole state is undefined afterwards.
    pub is_undefined: bool,
}

#[derive(Clone)]
struct Recording {
    name: u32,
    runs_too: bool,
    calls: Vec<Call>,
    /// Whether a Begin or End was recorded, which a driver may track while it compiles.
    has_primitive: bool,
}

#[derive(Clone, Copy)]
struct SavedSelectors {
    mask: u32,
    mode: u32,
    unit: u32,
}

/// The state of a context, less its numbers.
#[derive(Clone)]
pub struct Machine<'a> {
    target: &'a Capabilities,
    absent: Vec<Feature>,
    mode: u32,
    unit: u32,
    client_unit: u32,
    /// The depth of each stack that has been pushed.
    depths: BTreeMap<Stack, u32>,
    primitive: Option<u32>,
    recording: Option<Recording>,
    lists: BTreeMap<u32, Rc<[Call]>>,
    list_calls: usize,
    attribs: Vec<SavedSelectors>,
    has_feedback_buffer: bool,
    in_feedback: bool,
}

impl<'a> Machine<'a> {
    /// A fresh context. An enum of a feature that `target` lacks is refused, unless the feature is
    /// in `absent`: then it is an invalid enum.
    pub fn new(target: &'a Capabilities, absent: &[Feature]) -> Machine<'a> {
        Machine {
            target,
            absent: absent.to_vec(),
            mode: enums::MODELVIEW,
            unit: 0,
            client_unit: 0,
            depths: BTreeMap::new(),
            primitive: None,
            recording: None,
            lists: BTreeMap::new(),
            list_calls: 0,
            attribs: Vec::new(),
            has_feedback_buffer: false,
            in_feedback: false,
        }
    }

    /// The matrix mode.
    pub fn mode(&self) -> u32 {
        self.mode
    }

    /// The index of the active texture unit.
    pub fn unit(&self) -> u32 {
        self.unit
    }

    /// The depth of a stack.
    pub fn depth(&self, stack: Stack) -> u32 {
        self.depths.get(&stack).copied().unwrap_or(1)
    }

    /// The stack that matrix commands act on, unless the active unit has none.
    pub fn selected(&self) -> Option<Stack> {
        self.stack_of(self.mode)
    }

    /// Whether a `glBegin` has run without its `glEnd`.
    pub fn in_primitive(&self) -> bool {
        self.primitive.is_some()
    }

    /// Whether a display list is open.
    pub fn in_list(&self) -> bool {
        self.recording.is_some()
    }

    pub(crate) fn primitive(&self) -> Option<u32> {
        self.primitive
    }

    pub(crate) fn target(&self) -> &'a Capabilities {
        self.target
    }

    /// Makes a call. One that is refused has no effect, but a list may have run in part.
    pub fn advance(&mut self, call: &Call) -> Result<Advance, Refusal> {
        let mut advance = Advance::default();
        self.step(call, &mut |_, Event { decision, .. }| {
            advance.may_raise |= decision.raised.is_some();
            advance.must_raise |= decision.fails();
            advance.is_undefined |= matches!(decision.effect, Effect::Undefined(_));
        })?;
        Ok(advance)
    }

    /// Makes a call, and tells `sink` of each command that it comes to, once that has taken effect.
    pub(crate) fn step(
        &mut self,
        call: &Call,
        sink: &mut impl FnMut(&Machine, Event),
    ) -> Result<(), Refusal> {
        let Some(recording) = self.recording.as_ref().filter(|_| call.entry().is_compiled()) else {
            return self.run(call, Route::Direct, sink);
        };
        if call.command() == Command::Draw {
            return Err(Refusal::unmodelled("glDrawArrays in a display list"));
        }
        if recording.runs_too {
            self.run(call, Route::RecordedAndRun, sink)?;
        } else {
            let suspect = recording.has_primitive
                || call.command() != Command::Vertex && self.decide(call)?.raised.is_some();
            let early = Raised::new(enums::INVALID_OPERATION, Rule::ListCompileErrors);
            let raised = suspect.then_some(early.or(Codes::ANY).optional());
            let decision = Decision { effect: Effect::Nothing, raised };
            sink(self, Event { call, route: Route::Recorded, decision });
        }
        if let Some(recording) = &mut self.recording {
            recording.calls.push(call.clone());
            recording.has_primitive |=
                matches!(call.command(), Command::BeginPrimitive | Command::EndPrimitive);
        }
        Ok(())
    }

    fn run(
        &mut self,
        call: &Call,
        route: Route,
        sink: &mut impl FnMut(&Machine, Event),
    ) -> Result<(), Refusal> {
        let mut decision = self.decide(call)?;
        let level = if let Route::Listed(level) = route { level + 1 } else { 1 };
        let mut list = None;
        if call.command() == Command::RunList && !decision.fails() {
            if level > self.target.at_least(Limit::ListNesting) {
                decision.effect = Effect::Undefined(Rule::ListNesting);
            } else {
                list = self.lists.get(&call.word(0)).cloned();
            }
        } else if !decision.fails() {
            self.commit(call, decision.effect);
        }
        sink(self, Event { call, route, decision });

        let Some(list) = list else { return Ok(()) };
        self.list_calls += list.len();
        if self.list_calls > LIST_CALLS || level > DEEPEST_LIST {
            return Err(Refusal::Beyond(format!(
                "the display lists pass the limit of {LIST_CALLS} calls or {DEEPEST_LIST} levels"
            )));
        }
        list.iter().try_for_each(|inner| self.run(inner, Route::Listed(level), sink))
    }

    fn decide(&self, call: &Call) -> Result<Decision, Refusal> {
        use Command::*;
        let decision = match call.command() {
            Matrix(op) | NamedMatrix(op) => self.matrix_command(call, op)?,
            SelectMode => self.select_mode(call.word(0))?,
            SelectUnit => self.select_unit(call.word(0), self.target.selectable_units())?,
            SelectClientUnit => self.select_unit(call.word(0), self.target.coordinate_sets())?,
            Get => self.get(call)?,
            GetIndexed => self.get_indexed(call)?,
            QueryMatrix => self.current_matrix(Layout::MantissaExponent, Rule::GetQueryMatrix),
            ReadError | Wait => Decision::to(Effect::Nothing),
            BeginPrimitive | EndPrimitive | OpenList | CloseList | RunList | ReserveLists
            | ForgetLists | SaveAttribs | RestoreAttribs => self.control(call)?,
            _ => self.vertex_command(call)?,
        };
        Ok(if self.in_primitive() { inside_primitive(call.entry(), decision) } else { decision })
    }

    fn commit(&mut self, call: &Call, effect: Effect) {
        match (effect, call.command()) {
            (Effect::Matrix { stack, op: MatrixOp::Push, .. }, _) => {
                *self.depths.entry(stack).or_insert(1) += 1;
            }
            (Effect::Matrix { stack, op: MatrixOp::Pop, .. }, _) => {
                *self.depths.entry(stack).or_insert(1) -= 1;
            }
            (_, Command::SelectMode) => self.mode = call.word(0),
            (_, Command::SelectUnit) => self.unit = call.word(0) - enums::TEXTURE0,
            (_, Command::SelectClientUnit) => self.client_unit = call.word(0) - enums::TEXTURE0,
            (_, Command::SetFeedbackBuffer) => self.has_feedback_buffer = true,
            (_, Command::SetRenderMode) => self.in_feedback = call.word(0) == enums::FEEDBACK,
            _ => self.commit_control(call),
        }
    }

    /// `Ok(None)` if the target has `feature`, or the error that its enums raise where it has not.
    fn without(&self, feature: Feature, rule: Rule) -> Result<Option<Raised>, Refusal> {
        if self.target.offers(feature) {
            Ok(None)
        } else if self.absent.contains(&feature) {
            Ok(Some(Raised::new(enums::INVALID_ENUM, rule)))
        } else {
            Err(Refusal::needs(feature))
        }
    }

    fn require(&self, feature: Feature) -> Result<(), Refusal> {
        self.target.offers(feature).then_some(()).ok_or_else(|| Refusal::needs(feature))
    }

    /// Whether `count` has reached `limit`, which a target that does not report it cannot show.
    fn reaches(&self, count: u32, limit: Limit) -> Result<bool, Refusal> {
        let reached = count >= self.target.at_least(limit);
        match reached && self.target.limit(limit).is_none() {
            true => Err(Refusal::unreported(limit)),
            false => Ok(reached),
        }
    }
}

/// What becomes of a decision between Begin and End.
fn inside_primitive(entry: Entry, outside: Decision) -> Decision {
    let rule = match entry.in_begin_end() {
        InBeginEnd::Legal => return outside,
        InBeginEnd::Undefined if !outside.fails() => {
            return Decision::to(Effect::Undefined(Rule::BeginClient));
        }
        _ if entry == Entry::GetError => Rule::BeginGeterror,
        _ if entry.is_query() => Rule::BeginGet,
        _ => Rule::BeginCommands,
    };
    let refused = Decision::failing(Raised::new(enums::INVALID_OPERATION, rule));
    outside.raised.map_or(refused, |other| refused.and(other))
}
