//! Runs statements.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::doubt::{Doubt, Lasts};
use super::library::{self, Foreign};
use super::memory::{Memory, Place};
use super::number::Number;
use super::recorder::Recorder;
use super::start::Calls;
use super::token::Kind;
use super::tree::{Action, Expr, Form, Function, Id, Loop, Program, Span, Statement, Unreadable};
use super::value::{Unknown, Value, Why};
use super::{Define, Problem};

/// The most statements and expressions that are run, and the deepest that they nest.
const MOST_STEPS: usize = 20_000_000;
const DEPTH: usize = 400;

/// Why the run ends early.
pub(super) enum Stop {
    Exit,
    Refused(Problem),
}

pub(super) type Ran<T> = Result<T, Stop>;

pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

/// An object that lives to the end of its block.
pub(super) struct Local {
    /// `None` for a reference, which owns none.
    pub(super) object: Option<Place>,
    /// Its name, and what that stood for before, in an outer call of the same function.
    pub(super) hides: Option<(Id, Option<Place>)>,
}

pub(super) struct Run<'a> {
    pub(super) program: &'a Program,
    pub(super) defines: &'a [Define],
    pub(super) calls: Calls<'a>,
    pub(super) recorder: Recorder,
    pub(super) foreign: HashMap<Rc<str>, Foreign>,

    pub(super) memory: Memory,
    /// By id.
    pub(super) variables: Vec<Option<Place>>,
    pub(super) locals: Vec<Local>,
    /// Static variables and strings, by where they are written.
    pub(super) statics: HashMap<Span, Place>,
    /// The names that unreadable code may use in any way, each with a place where it does.
    pub(super) spoiled: HashMap<Id, Span>,
    /// Why the last value that went into a member of this name is unknown. The empty name stands
    /// for all that an unknown pointer points to.
    pub(super) members: HashMap<Rc<str>, Why>,

    pub(super) doubts: Vec<Doubt>,
    /// What a `return` that this function may have taken depends on.
    pub(super) returned: Option<Unknown>,
    /// Whether the innermost loop shows a frame in each round.
    pub(super) draws_frames: bool,
    /// How often a way out of the program or of such a loop was taken to stay shut.
    pub(super) exits_passed: usize,

    pub(super) line: u32,
    pub(super) steps: usize,
    depth: usize,
}

impl<'a> Run<'a> {
    pub(super) fn new(program: &'a Program, defines: &'a [Define]) -> Run<'a> {
        Run {
            program,
            defines,
            calls: Calls::of(program),
            recorder: Recorder::default(),
            foreign: HashMap::default(),
            memory: Memory::default(),
            variables: vec![None; program.symbols.len()],
            locals: Vec::new(),
            statics: HashMap::default(),
            spoiled: HashMap::default(),
            members: HashMap::default(),
            doubts: Vec::new(),
            returned: None,
            draws_frames: false,
            exits_passed: 0,
            line: 1,
            steps: 0,
            depth: 0,
        }
    }

    pub(super) fn name(&self, id: Id) -> &'a Rc<str> {
        &self.program.symbols[id].name
    }

    pub(super) fn definitions(&self, id: Id) -> &[&'a Function] {
        self.calls.definitions.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(super) fn note(&mut self, note: &'static str) {
        self.recorder.summary.notes.entry(note).or_insert(self.line as usize);
    }

    pub(super) fn refuse<T>(&self, cause: String) -> Ran<T> {
        Err(Stop::Refused(Problem { line: self.line, cause }))
    }

    pub(super) fn spend(&mut self, steps: usize) -> Ran<()> {
        self.steps += steps;
        if self.steps > MOST_STEPS {
            return self.refuse(format!("the code runs past the limit of {MOST_STEPS} steps"));
        }
        Ok(())
    }

    /// Does one step of the run, within its limits.
    pub(super) fn step<T>(&mut self, work: impl FnOnce(&mut Self) -> Ran<T>) -> Ran<T> {
        self.spend(1)?;
        if self.depth == DEPTH {
            return self.refuse(format!("the code nests deeper than the limit of {DEPTH}"));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Ran<T>) -> Ran<T> {
        let outer = self.locals.len();
        let result = work(self);
        for Local { object, hides } in self.locals.drain(outer..).rev() {
            object.inspect(Place::destroy);
            if let Some((id, hidden)) = hides {
                self.variables[id] = hidden;
            }
        }
        result
    }

    fn in_turn(&mut self, statements: &[Statement]) -> Ran<Flow> {
        for statement in statements {
            match self.statement(statement)? {
                Flow::Next => {}
                flow => return Ok(flow),
            }
        }
        Ok(Flow::Next)
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> Ran<Flow> {
        self.line = self.program.line(statement.span);
        self.step(|run| run.action(statement))
    }

    fn action(&mut self, Statement { span, action }: &Statement) -> Ran<Flow> {
        match action {
            Action::Nothing | Action::Case(_) => {}
            Action::Evaluate(expression) => _ = self.value(expression)?,
            Action::Declare(all) => all.iter().try_for_each(|one| self.declare(one))?,
            Action::Block(statements) => return self.scoped(|run| run.in_turn(statements)),
            Action::If(condition, then, otherwise) => {
                return self.branch(condition, then, otherwise.as_deref());
            }
            Action::Loop(repetition) => return self.breakable(|run| run.repeat(repetition)),
            Action::Switch(value, body) => return self.breakable(|run| run.switch(value, body)),
            Action::StrayCase if self.recorder.is_empty() => {}
            Action::StrayCase => self.start_doubt(Why::Unreadable.at(*span), Lasts::Function)?,
            Action::Break => return Ok(Flow::Break),
            Action::Continue => return Ok(Flow::Continue),
            Action::Return(None) => return Ok(Flow::Return(Why::Undefined.at(*span).into())),
            Action::Return(Some(value)) => return self.value(value).map(Flow::Return),
            Action::Goto { goes_back } => match self.doubt() {
                // It is taken for a way out after an error.
                Some(doubt) if !goes_back && doubt.unknown.is_not_given() => {
                    return Ok(Flow::Return(doubt.unknown.into()));
                }
                _ => return self.refuse("a `goto` cannot be followed".into()),
            },
            Action::Unreadable(unreadable) => self.pass_over(unreadable)?,
        }
        Ok(Flow::Next)
    }

    fn pass_over(&mut self, Unreadable { problem, names, jump }: &Unreadable) -> Ran<()> {
        self.spend(names.len())?;
        for &(id, span) in names {
            if self.calls.reaches_matrices(self.name(id)) {
                let cause =
                    format!("{}, so code that makes matrix calls cannot be run", problem.cause);
                return Err(Stop::Refused(Problem { line: problem.line, cause }));
            }
            self.spoil(id, span)?;
        }
        if let Some(jump) = jump {
            let is_return = self.program.tokens(*jump)[0].is("return");
            let lasts = if is_return { Lasts::Function } else { Lasts::Text };
            self.start_doubt(Why::Unreadable.at(*jump), lasts)?;
        }
        self.note("text that cannot be read as C, and calls no matrix command, is left out");
        self.forget_escaped(Why::Aliased)
    }

    fn branch(
        &mut self,
        test: &Expr,
        then: &Statement,
        otherwise: Option<&Statement>,
    ) -> Ran<Flow> {
        let otherwise =
            |run: &mut Self| otherwise.map_or(Ok(Flow::Next), |otherwise| run.statement(otherwise));
        let unknown = match self.value(test)?.is_true() {
            Ok(true) => return self.statement(then),
            Ok(false) => return otherwise(self),
            Err(unknown) => unknown,
        };
        let first = self.in_doubt(unknown, |run| run.statement(then))?;
        let second = self.in_doubt(unknown, otherwise)?;
        if let (Flow::Return(one), Flow::Return(other)) = (&first, &second) {
            self.escape(one)?;
            self.escape(other)?;
            return Ok(Flow::Return(unknown.into()));
        }
        self.may_jump(first, unknown)?;
        self.may_jump(second, unknown).map(|()| Flow::Next)
    }

    /// Runs a loop or a `switch`, which is where a `break` ends.
    fn breakable(&mut self, work: impl FnOnce(&mut Self) -> Ran<Flow>) -> Ran<Flow> {
        let (outer, draws_frames) = (self.doubts.len(), std::mem::take(&mut self.draws_frames));
        let flow = self.scoped(work);
        self.draws_frames = draws_frames;
        match (flow?, self.end_doubts(outer, Lasts::Loop)) {
            (Flow::Break, _) => Ok(Flow::Next),
            (flow, Some(unknown)) => self.may_jump(flow, unknown).map(|()| Flow::Next),
            (flow, None) => Ok(flow),
        }
    }

    fn switch(&mut self, value: &Expr, body: &[Statement]) -> Ran<Flow> {
        self.spend(body.len())?;
        let (value, mut start) = (self.value(value)?.number(), Ok(body.len()));
        for (at, statement) in body.iter().enumerate() {
            let label = match &statement.action {
                Action::Case(Some(label)) => self.value(label)?.number(),
                Action::Case(None) => {
                    start = value.map(|_| at);
                    continue;
                }
                _ => continue,
            };
            // A label is converted to the value's type.
            let converted =
                |value: Number, label| value.binary("==", value.unary("+")?.of().convert(label)?);
            match value.and_then(|value| Ok(converted(value, label?))) {
                Ok(Some(is_equal)) if !is_equal.is_true() => continue,
                Ok(Some(_)) => start = Ok(at),
                Ok(None) => start = Err(Why::Untyped.at(statement.span)),
                Err(unknown) => start = Err(unknown),
            }
            break;
        }
        let unknown = match start {
            Ok(start) => return self.in_turn(&body[start..]),
            Err(unknown) => unknown,
        };
        for statement in body {
            let flow = self.in_doubt(unknown, |run| run.statement(statement))?;
            if !matches!(flow, Flow::Break) {
                self.may_jump(flow, unknown)?;
            }
        }
        Ok(Flow::Next)
    }

    fn holds(&mut self, condition: &Option<Expr>) -> Ran<Result<bool, Unknown>> {
        let Some(condition) = condition else { return Ok(Ok(true)) };
        self.line = self.program.line(condition.span);
        Ok(self.scoped(|run| run.value(condition))?.is_true())
    }

    /// One round of a loop with its step. It gives [`Flow::Next`] if the loop goes on.
    fn round(&mut self, repetition: &Loop) -> Ran<Flow> {
        let outer = self.doubts.len();
        let flow = self.scoped(|run| run.statement(&repetition.body))?;
        match (flow, self.end_doubts(outer, Lasts::Round)) {
            (Flow::Next | Flow::Continue, _) => {}
            (flow, Some(unknown)) => self.may_jump(flow, unknown)?,
            (flow, None) => return Ok(flow),
        }
        self.holds(&repetition.step).map(|_| Flow::Next)
    }

    fn repeat(&mut self, repetition: &Loop) -> Ran<Flow> {
        let Loop { start, condition, step, body, tests_first } = repetition;
        let line = self.line;
        if let Some(start) = start {
            self.statement(start)?;
        }
        let counts = |condition: &Expr| {
            matches!(condition.form, Form::Binary("<" | "<=" | ">" | ">=", _) | Form::Assign { .. })
        };
        self.draws_frames = step.is_none()
            && !condition.as_ref().is_some_and(counts)
            && self.calls.shows_frame(body.span);
        let is_endless = self.draws_frames && self.has_no_end(repetition)?;
        let outer = self.doubts.len();
        let mut holds = if *tests_first { self.holds(condition)? } else { Ok(true) };
        let unknown = loop {
            let is_last_frame = match holds {
                Ok(false) => return Ok(Flow::Next),
                Ok(true) => is_endless,
                Err(unknown) if self.draws_frames && unknown.is_not_given() => true,
                Err(unknown) => break unknown,
            };
            let (exits, returned) = (self.exits_passed, self.returned.take());
            let gl_state = self.recorder.state();
            let (flow, body_changes) = self.watching(|run| run.round(repetition))?;
            let may_end = self.exits_passed > exits || self.returned.is_some();
            self.returned = self.returned.or(returned);
            if !matches!(flow, Flow::Next) {
                return Ok(flow);
            }
            if let Some(doubt) = self.doubts.get(outer) {
                break doubt.unknown;
            }
            let mut has_changed = body_changes;
            if !is_last_frame {
                let (next, test_changes) = self.watching(|run| run.holds(condition))?;
                holds = next;
                has_changed |= test_changes;
            }
            if self.draws_frames
                && (is_last_frame || may_end || holds.is_err_and(Unknown::is_not_given))
            {
                self.note("a loop that draws frames is run once");
                return Ok(Flow::Next);
            }
            if !has_changed && self.recorder.state() == gl_state && matches!(holds, Ok(true)) {
                self.line = line;
                return self.refuse("nothing in the text ends this loop".into());
            }
        };
        self.repeat_in_doubt(repetition, unknown).map(|()| Flow::Next)
    }

    /// Runs rounds until one makes nothing more unknown.
    fn repeat_in_doubt(&mut self, repetition: &Loop, unknown: Unknown) -> Ran<()> {
        let was_repeating = self.recorder.is_repeating;
        loop {
            let (flow, has_changed) = self.watching(|run| {
                run.in_doubt(unknown, |run| {
                    let flow = run.round(repetition)?;
                    run.holds(&repetition.condition).map(|_| flow)
                })
            })?;
            self.may_jump(flow, unknown)?;
            // The calls that are left out are counted in the first round only.
            self.recorder.is_repeating = was_repeating || has_changed;
            if !has_changed {
                return Ok(());
            }
        }
    }

    /// Whether nothing that the loop runs can change its condition or leave it.
    fn has_no_end(&mut self, Loop { condition, body, .. }: &Loop) -> Ran<bool> {
        let tested =
            self.program.tokens(condition.as_ref().map_or(Span::default(), |test| test.span));
        let names = tested.iter().filter(|token| token.kind == Kind::Name);
        let variables =
            names.map(|token| &*token.text).filter(|name| library::constant(name).is_none());
        let ways_out = HashSet::from_iter(variables.chain(["exit", "abort"]));
        let changes_itself = tested.windows(2).any(|pair| {
            pair[0].kind == Kind::Name && pair[1].is("(")
                || pair.iter().any(|token| token.is("++") || token.is("--"))
        });
        let (callers, work) = self.calls.callers_of(|name| ways_out.contains(name));
        let body = self.program.tokens(body.span);
        self.spend(work + body.len())?;
        let ends = |name: &str| {
            callers.contains(name)
                || ways_out.contains(name)
                || matches!(name, "break" | "return" | "goto")
        };
        let is_shared = ways_out.iter().any(|name| self.calls.addressed.contains(name));
        Ok(!changes_itself && !is_shared && !body.iter().any(|token| ends(&token.text)))
    }
}
