//! Runs calls on a context, with its display lists: the one interpreter of lists.
//!
//! It does no arithmetic, so planning can run it cheaply.

use std::rc::Rc;

use orthodox_cases::limits::LIST_CALLS;
use orthodox_cases::{
    Call, Capabilities, Command, Entry, Feature, LONE_CONTEXT, Limit, Rule, Stack, enums,
};

use crate::commands::lists::{self, ListAction};
use crate::commands::{Decision, Effect, Route, decide, matrices};
use crate::refusal::Refusal;
use crate::state::{Context, Objects, OpenList, Shared};

/// The deepest nesting of lists that the oracle follows, whatever a target allows.
const DEEPEST_LIST: u32 = 1024;

/// One command, of the many that a `glCallList` may come to, once it has taken effect.
pub(crate) struct Event<'c> {
    pub(crate) call: &'c Call,
    pub(crate) route: Route,
    pub(crate) decision: &'c Decision,
    shared: &'c Shared,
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

impl Advance {
    pub(crate) fn add(&mut self, decision: &Decision) {
        self.may_raise |= decision.error.is_some();
        self.must_raise |= decision.fails();
        self.is_undefined |= decision.undefined.is_some();
    }
}

/// One thing that a call does, with display lists resolved.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Executed<'c> {
    /// A command that is not about lists is executed. It may raise an error.
    Command(&'c Call),
    /// The list with this name is called. Its commands follow, if it is defined.
    ListCalled(u32, Option<&'c Rc<[Call]>>),
    /// The list with this name is defined.
    ListDefined(u32, &'c Rc<[Call]>),
    /// Lists are deleted: the first name, and how many.
    ListsDeleted(u32, u32),
}

/// The state of a context, less its numbers.
#[derive(Clone)]
pub struct Machine<'a> {
    context: Context<'a>,
    shared: Shared,
    /// The contexts that have been used, and are not current.
    others: Vec<Context<'a>>,
    /// What belongs to those of them that do not share with the current one.
    unshared: (Shared, Objects),
    /// How many commands lists have run.
    list_calls: usize,
}

impl<'a> Machine<'a> {
    /// A fresh context. An enum of a feature that `target` lacks is refused, unless the feature is
    /// in `absent`: then it is an invalid enum.
    pub fn new(target: &'a Capabilities, absent: &[Feature]) -> Machine<'a> {
        let (shared, others, unshared, list_calls) = Default::default();
        Machine { context: Context::new(target, absent), shared, others, unshared, list_calls }
    }

    /// The context that the last call was for. All else that the machine tells is of that one.
    pub fn context(&self) -> usize {
        self.context.index
    }

    /// The matrix mode.
    pub fn mode(&self) -> u32 {
        self.context.mode
    }

    /// The index of the active texture unit.
    pub fn unit(&self) -> u32 {
        self.context.unit
    }

    /// The depth of a stack.
    pub fn depth(&self, stack: Stack) -> u32 {
        self.context.depth(stack)
    }

    /// The depth of the attribute stack.
    pub fn attrib_depth(&self) -> usize {
        self.context.attribs.len()
    }

    /// The stack that matrix commands act on, unless the active unit has none.
    pub fn selected(&self) -> Option<Stack> {
        self.context.selected()
    }

    /// Whether a `glBegin` has run without its `glEnd`.
    pub fn in_primitive(&self) -> bool {
        self.context.primitive.is_some()
    }

    /// Whether a display list is open.
    pub fn in_list(&self) -> bool {
        self.context.open_list.is_some()
    }

    pub(crate) fn is_rendering(&self) -> bool {
        self.context.render_mode == enums::RENDER
    }

    /// See [`crate::Script::may_exceed`].
    pub(crate) fn may_exceed(&self) -> Option<&'static str> {
        self.others.iter().chain([&self.context]).find_map(|context| context.may_exceed)
    }

    /// The target that it stands for.
    pub fn target(&self) -> &'a Capabilities {
        self.context.target
    }

    /// Makes a call. One that is refused has no effect, but a list may have run in part.
    pub fn advance(&mut self, call: &Call) -> Result<Advance, Refusal> {
        let mut advance = Advance::default();
        self.step(call, &mut |_, event| advance.add(event.decision))?;
        Ok(advance)
    }

    /// Makes a call with the lists of `shared` in the place of the machine's own, and tells `each`
    /// what is executed, in order. The limit on what lists may run holds for each call apart.
    pub fn execute(
        &mut self,
        call: &Call,
        shared: &mut Shared,
        mut each: impl FnMut(Executed),
    ) -> Result<(), Refusal> {
        let open = self.context.open_list.as_ref().map(|list| list.name);
        let list_calls = std::mem::take(&mut self.list_calls);
        std::mem::swap(&mut self.shared, shared);
        let result =
            self.step(call, &mut |_, event| event.executed(open).into_iter().for_each(&mut each));
        std::mem::swap(&mut self.shared, shared);
        self.list_calls = list_calls;
        result
    }

    /// Makes a call, and tells `sink` of each command that it comes to.
    pub(crate) fn step(
        &mut self,
        call: &Call,
        sink: &mut impl FnMut(&Context, Event),
    ) -> Result<(), Refusal> {
        if call.has_names() && !call.command().is_about_shaders() {
            return Err(Refusal::unmodelled("the names that glGenLists gives"));
        }
        if call.context() != self.context.index {
            self.make_current(call.context())?;
        }
        let Some(list) = self.context.open_list.as_ref().filter(|_| call.entry().is_compiled())
        else {
            return self.run(call, Route::Direct, sink);
        };
        let recorded = lists::recorded(&self.context, call)?;
        if list.executes {
            self.run_any(call, Route::RecordedAndRun, sink)?;
        } else {
            let decision = &lists::compile(&self.context, list, call)?;
            sink(
                &self.context,
                Event { call, route: Route::Recorded, decision, shared: &self.shared },
            );
        }
        if let Some(list) = &mut self.context.open_list {
            list.calls.extend(recorded);
            list.has_primitive |=
                matches!(call.command(), Command::BeginPrimitive | Command::EndPrimitive);
        }
        Ok(())
    }

    /// `context.own-state`
    fn make_current(&mut self, index: usize) -> Result<(), Refusal> {
        self.context.check_can_be_released()?;
        let mut next = match self.others.iter().position(|other| other.index == index) {
            Some(at) => self.others.swap_remove(at),
            None => self.context.sibling(index),
        };
        next.objects = std::mem::take(&mut self.context.objects);
        if [index, self.context.index].contains(&LONE_CONTEXT) {
            std::mem::swap(&mut self.shared, &mut self.unshared.0);
            std::mem::swap(&mut next.objects, &mut self.unshared.1);
        }
        self.others.push(std::mem::replace(&mut self.context, next));
        Ok(())
    }

    /// `list.call-lists`
    fn run_each_list(
        &mut self,
        call: &Call,
        route: Route,
        sink: &mut impl FnMut(&Context, Event),
    ) -> Result<(), Refusal> {
        let base = self.context.list_base;
        for offset in lists::offsets(call) {
            // The specification does not say when the base is read, nor whether 0 is an error here.
            let name = base.wrapping_add(offset);
            if self.context.list_base != base || name == 0 {
                return Err(Refusal::unmodelled(
                    "glCallLists of list 0, or past a change of its base",
                ));
            }
            self.list_calls += 1;
            self.run_any(&Call::new(Entry::CallList, &[name]), route, sink)?;
        }
        Ok(())
    }

    /// Half of all calls are matrix commands, which need none of the rest.
    #[inline(always)]
    fn run(
        &mut self,
        call: &Call,
        route: Route,
        sink: &mut impl FnMut(&Context, Event),
    ) -> Result<(), Refusal> {
        let decision = match call.command() {
            _ if self.in_primitive() => return self.run_any(call, route, sink),
            Command::Matrix(op) => matrices::on_selected_stack(&self.context, call, op)?,
            Command::NamedMatrix(op) => matrices::on_named_stack(&self.context, call, op)?,
            _ => return self.run_any(call, route, sink),
        };
        if let Effect::Matrix { stack, op, .. } = decision.effect() {
            matrices::change_depth(&mut self.context, stack, op);
        }
        sink(&self.context, Event { call, route, decision: &decision, shared: &self.shared });
        Ok(())
    }

    fn run_any(
        &mut self,
        call: &Call,
        route: Route,
        sink: &mut impl FnMut(&Context, Event),
    ) -> Result<(), Refusal> {
        if matches!(route, Route::Listed(_))
            && call.command() == Command::Draw
            && self.in_primitive()
        {
            return Err(Refusal::unmodelled("a list that draws arrays, called after glBegin"));
        }
        let mut decided = decide(&self.context, call);
        let decision = decided.as_mut().map_err(|refusal| refusal.clone())?;
        if let Some(update) = decision.update.filter(|_| !decision.fails()) {
            update(&mut self.context, call);
        }
        let level = if let Route::Listed(level) = route { level + 1 } else { 1 };
        let mut called = None;
        match decision.effect() {
            Effect::Matrix { stack, op, .. } => {
                matrices::change_depth(&mut self.context, stack, op)
            }
            Effect::List(ListAction::Open { name, executes }) => {
                let list = OpenList { name, executes, calls: Vec::new(), has_primitive: false };
                self.context.open_list = Some(list);
            }
            Effect::List(ListAction::Close) => {
                if let Some(list) = self.context.open_list.take() {
                    self.shared.define_list(list.name, list.calls.into());
                }
            }
            Effect::List(ListAction::Call(_))
                if level > self.target().at_least(Limit::ListNesting) =>
            {
                decision.undefined = Some(Rule::ListNesting);
            }
            Effect::List(ListAction::Call(name)) => called = self.shared.list(name).cloned(),
            Effect::List(ListAction::Delete { first, count }) => {
                self.shared.delete_lists(first, count)
            }
            Effect::List(ListAction::CallEach)
            | Effect::Nothing
            | Effect::Pipeline(_)
            | Effect::Get(_)
            | Effect::Read(_) => {}
        }
        sink(&self.context, Event { call, route, decision, shared: &self.shared });

        if let Effect::List(ListAction::CallEach) = decision.effect() {
            return self.run_each_list(call, route, sink);
        }
        let Some(list) = called else { return Ok(()) };
        self.list_calls += list.len();
        if self.list_calls > LIST_CALLS || level > DEEPEST_LIST {
            return Err(Refusal::Beyond(format!(
                "the display lists pass the limit of {LIST_CALLS} calls or {DEEPEST_LIST} levels"
            )));
        }
        list.iter().try_for_each(|inner| self.run_any(inner, Route::Listed(level), sink))
    }
}

impl<'c> Event<'c> {
    /// `open` is the name of the list that was open before the call.
    fn executed(&self, open: Option<u32>) -> Option<Executed<'c>> {
        let Effect::List(_) = self.decision.intent else {
            return (self.route != Route::Recorded).then_some(Executed::Command(self.call));
        };
        let Effect::List(action) = self.decision.effect() else { return None };
        match action {
            ListAction::Open { .. } | ListAction::CallEach => None,
            ListAction::Close => Some(Executed::ListDefined(open?, self.shared.list(open?)?)),
            ListAction::Call(name) => Some(Executed::ListCalled(name, self.shared.list(name))),
            ListAction::Delete { first, count } => Some(Executed::ListsDeleted(first, count)),
        }
    }
}
