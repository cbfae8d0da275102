//! Decides which functions run, and in what order.

use foldhash::{HashMap, HashSet};
use orthodox_cases::Call;

use super::Problem;
use super::doubt::Lasts;
use super::library::{self, changes_matrices};
use super::number::Number;
use super::run::{Flow, Ran, Run, Stop};
use super::token::Kind;
use super::tree::{Function, Id, Program, Span};
use super::value::{Value, Why};
use crate::import::Summary;

/// What the text's functions call, and what calls them.
#[derive(Default)]
pub(super) struct Calls<'a> {
    pub(super) definitions: HashMap<Id, Vec<&'a Function>>,
    /// For each name, the functions that have it in their bodies.
    users: HashMap<&'a str, Vec<&'a str>>,
    reach_matrices: HashSet<&'a str>,
    /// The tokens that name a function which shows a frame, by their index.
    frame_ends: Vec<usize>,
    /// The names that come after a `&`.
    pub(super) addressed: HashSet<&'a str>,
    /// Whether a string has `%n`, with which `printf` writes to an argument.
    pub(super) prints_counts: bool,
    /// The functions that are handed to GLUT or GLFW.
    pub(super) callbacks: HashSet<Id>,
    /// GLUT's reshape function, and the size of its window.
    pub(super) reshape: Option<Id>,
    pub(super) window: Option<Vec<Value>>,
    /// The functions that have run with no caller in the text, by their bodies.
    started: HashSet<Span>,
    pub(super) has_main: bool,
    /// Whether a function was called that is neither the text's nor a known library's.
    pub(super) has_left_text: bool,
}

impl<'a> Calls<'a> {
    pub(super) fn of(program: &'a Program) -> Calls<'a> {
        let mut calls = Calls::default();
        for function in &program.functions {
            let (name, body) =
                (&*program.symbols[function.id].name, program.tokens(function.body.span));
            let is_shader =
                body.iter().any(|token| token.is("gl_Position") || token.is("gl_FragColor"));
            // A test may define GL's functions, to print their arguments.
            if is_shader || orthodox_cases::Entry::named(name).is_some() {
                continue;
            }
            calls.has_main |= name == "main";
            calls.definitions.entry(function.id).or_default().push(function);
            for token in body.iter().filter(|token| token.kind == Kind::Name) {
                let users = calls.users.entry(&token.text).or_default();
                if users.last() != Some(&name) {
                    users.push(name);
                }
            }
        }
        (calls.reach_matrices, _) = calls.callers_of(changes_matrices);
        let after_ampersand = program.tokens.windows(2).filter(|pair| pair[0].is("&"));
        calls.addressed = after_ampersand.map(|pair| &*pair[1].text).collect();
        calls.prints_counts = program.tokens.iter().any(|token| token.text.contains("%n"));
        let (showers, _) = calls.callers_of(library::shows_frame);
        let is_shower = |name| showers.contains(name) || library::shows_frame(name);
        let callees = program.tokens.windows(2).enumerate().filter(|(_, pair)| pair[1].is("("));
        calls.frame_ends =
            callees.filter(|(_, pair)| is_shower(&*pair[0].text)).map(|(at, _)| at).collect();
        calls
    }

    /// The functions that use such a name, themselves or through others. Also gives the work done.
    pub(super) fn callers_of(&self, is_wanted: impl Fn(&str) -> bool) -> (HashSet<&'a str>, usize) {
        let mut names = Vec::from_iter(self.users.keys().copied().filter(|name| is_wanted(name)));
        let (mut callers, mut work) = (HashSet::default(), self.users.len());
        while let Some(name) = names.pop() {
            let users = self.users.get(name).map_or(&[][..], Vec::as_slice);
            work += users.len();
            names.extend(users.iter().filter(|user| callers.insert(**user)));
        }
        (callers, work)
    }

    pub(super) fn reaches_matrices(&self, name: &str) -> bool {
        self.reach_matrices.contains(name) || changes_matrices(name)
    }

    pub(super) fn shows_frame(&self, span: Span) -> bool {
        let first = self.frame_ends.partition_point(|&at| at < span.range().start);
        self.frame_ends.get(first).is_some_and(|at| span.range().contains(at))
    }
}

/// Takes the end of the program for the end of one function.
fn until_exit(ran: Ran<()>) -> Ran<()> {
    if let Err(Stop::Exit) = ran { Ok(()) } else { ran }
}

impl<'a> Run<'a> {
    /// The kept calls, each with its line.
    pub(super) fn whole_text(mut self) -> Result<(Vec<(Call, u32)>, Summary), Problem> {
        match self.outer_statements().and_then(|()| self.functions()) {
            Ok(()) | Err(Stop::Exit) => Ok(self.recorder.finish()),
            Err(Stop::Refused(problem)) => Err(problem),
        }
    }

    /// Runs what stands outside the functions.
    fn outer_statements(&mut self) -> Ran<()> {
        for statement in &self.program.statements {
            if let Flow::Return(_) = self.statement(statement)? {
                if !self.program.starts_in_block {
                    break;
                }
                // The condition that it stands under may be cut off.
                self.start_doubt(Why::Unfollowed.at(statement.span), Lasts::Function)?;
            }
        }
        for lasts in [Lasts::Round, Lasts::Loop, Lasts::Function] {
            self.end_doubts(0, lasts);
        }
        Ok(())
    }

    fn own_functions(&self) -> Vec<&'a Function> {
        let is_defined = |function: &&Function| self.calls.definitions.contains_key(&function.id);
        self.program.functions.iter().filter(is_defined).collect()
    }

    fn start(&mut self, function: &'a Function, arguments: Vec<Value>) -> Ran<()> {
        self.line = self.program.line(function.body.span);
        if self.calls.started.insert(function.body.span) {
            self.call(function, arguments)?;
        }
        Ok(())
    }

    fn functions(&mut self) -> Ran<()> {
        if !self.calls.has_main {
            until_exit(self.first_frame())?;
            return self.run_uncalled();
        }
        let id = self.program.globals["main"];
        let &[main] = self.definitions(id) else { return self.refuse_overload(id) };
        until_exit(self.start(main, Vec::new()).and_then(|()| self.first_frame()))?;
        for function in self.own_functions() {
            let (name, body) = (self.name(function.id), function.body.span);
            let is_used = self.program.symbols[function.id].uses > 0;
            if is_used || self.calls.started.contains(&body) || !self.calls.reaches_matrices(name) {
                continue;
            }
            self.line = self.program.line(body);
            let is_cut_off =
                !self.program.tokens(main.body.span).last().is_some_and(|token| token.is("}"));
            if function.parameters.is_empty() && (self.calls.has_left_text || is_cut_off) {
                return self.refuse(format!(
                    "the text does not call `{name}`, but code that it lacks may"
                ));
            }
            let warning = "a function with matrix commands is never called, and is left out";
            self.recorder.summary.warnings.entry(warning).or_insert(self.line as usize);
        }
        Ok(())
    }

    /// Calls what GLUT calls for a first frame in which no key is pressed.
    pub(super) fn first_frame(&mut self) -> Ran<()> {
        let size = self.calls.window.clone().unwrap_or(vec![Value::Number(Number::int(300)); 2]);
        if let Some(&[reshape]) = self.calls.reshape.map(|id| self.definitions(id)) {
            self.start(reshape, size)?;
        }
        if self.calls.callbacks.is_empty() {
            return Ok(());
        }
        self.spend(self.program.functions.len())?;
        for function in self.own_functions() {
            let draws = function.parameters.is_empty()
                && self.calls.reaches_matrices(self.name(function.id));
            if draws && self.calls.callbacks.contains(&function.id) {
                self.start(function, Vec::new())?;
            }
        }
        Ok(())
    }

    /// With no `main`, runs each function that nothing else calls, if it can bear on a kept call.
    fn run_uncalled(&mut self) -> Ran<()> {
        let Program { symbols, globals, .. } = self.program;
        let is_state = |name: &str| {
            library::is_kept_beside_matrices(name)
                || globals.get(name).is_some_and(|&id| symbols[id].is_variable)
        };
        let (users_of_state, _) = self.calls.callers_of(is_state);
        let (askers, _) = self.calls.callers_of(library::is_kept_beside_matrices);
        let mut uncalled = self.own_functions();
        let is_one_of_several = uncalled.len() > 1;
        uncalled.retain(|function| {
            let name = &**self.name(function.id);
            let own_uses = self
                .program
                .tokens(function.body.span)
                .windows(2)
                .filter(|pair| pair[0].is(name) && pair[1].is("("));
            symbols[function.id].uses as usize <= own_uses.count()
                && (self.calls.reaches_matrices(name) || users_of_state.contains(name))
        });
        let makes_calls = |function: &&Function| {
            let name = &**self.name(function.id);
            self.calls.reaches_matrices(name) || askers.contains(name)
        };
        uncalled.truncate(uncalled.iter().rposition(makes_calls).map_or(0, |last| last + 1));
        for function in uncalled {
            if is_one_of_several {
                self.line = self.program.line(function.body.span);
                self.note("functions that the text does not call are run once each, in its order");
            }
            until_exit(self.start(function, Vec::new()))?;
        }
        Ok(())
    }

    pub(super) fn refuse_overload<T>(&mut self, id: Id) -> Ran<T> {
        self.line = self.program.line(self.definitions(id)[1].body.span);
        self.refuse(format!("`{}` is defined more than once, which is not C", self.name(id)))
    }

    /// Gives up on a function that unknown code may call at any time.
    pub(super) fn lose_function(&mut self, id: Id) -> Ran<()> {
        let name = self.name(id);
        if self.calls.reaches_matrices(name) {
            return self.refuse(format!(
                "`{name}` changes matrices, and goes where its calls cannot be followed"
            ));
        }
        match self.definitions(id) {
            [function, ..] => self.spoil(id, function.body.span),
            [] => Ok(()),
        }
    }

    /// Gives up on a name that is used out of sight at `span`, and on all that its function uses.
    pub(super) fn spoil(&mut self, id: Id, span: Span) -> Ran<()> {
        let mut reached = vec![id];
        while let Some(id) = reached.pop() {
            if self.spoiled.contains_key(&id) {
                continue;
            }
            self.spoiled.insert(id, span);
            if let Some(place) = self.variables[id].clone() {
                self.step(|run| run.escape(&Value::Pointer(place)))?;
            }
            for function in self.definitions(id) {
                let tokens = self.program.tokens(function.body.span).iter();
                reached.extend(tokens.filter_map(|token| self.program.globals.get(&token.text)));
            }
        }
        Ok(())
    }
}
