//! One traced context, cut into cases that each start from a fresh context.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use orthodox_cases::limits::{CALLS, LIST_CALLS};
use orthodox_cases::{Call, Capabilities, Command, Entry, Limit, Scalar, Stack, enums};
use orthodox_oracle::Oracle;

use super::Refusal;

/// A case ends at the first rest after this many commands, lists included.
const CASE_COMMANDS: usize = 10_000;

/// The display lists of contexts that share them.
pub(super) type Lists = Rc<RefCell<BTreeMap<u32, Rc<[Call]>>>>;

/// A finished case.
pub(crate) struct Part {
    pub(crate) context: usize,
    /// Its number within the context, from 1.
    pub(crate) number: usize,
    pub(crate) calls: Vec<Call>,
    /// The commands that its lists run.
    pub(crate) listed: usize,
}

struct Recording {
    name: u32,
    runs_too: bool,
    calls: Vec<Call>,
}

pub(super) struct Context<'a> {
    pub(super) lists: Lists,
    /// `None` once it cannot be known.
    pub(super) list_base: Option<u32>,
    /// Sees each command as it runs and never a list, since lists may come from other contexts.
    oracle: Oracle<'a>,
    nesting_limit: u32,
    /// The matrices of each stack that has been used, bottom first.
    stacks: BTreeMap<Stack, Vec<[f64; 16]>>,
    /// Each pushed mask, with the mode and the unit that it saved.
    attribs: Vec<[u32; 3]>,
    recording: Option<Recording>,
    /// The Begins since the last End. After two, the End closes the first and must stay.
    begins: usize,

    part: Part,
    /// How many of the case's calls only bring back the state that the last case ended in.
    preamble: usize,
    /// How many of its calls came before the Begin or the list that is open, if one is.
    rest: usize,
    /// The lists as the case has defined them.
    defined: BTreeMap<u32, Rc<[Call]>>,
}

impl<'a> Context<'a> {
    pub(super) fn new(number: usize, target: &'a Capabilities, lists: Lists) -> Context<'a> {
        Context {
            lists,
            list_base: Some(0),
            oracle: Oracle::new(target, &[]),
            nesting_limit: target.at_least(Limit::ListNesting),
            stacks: BTreeMap::new(),
            attribs: Vec::new(),
            recording: None,
            begins: 0,
            part: Part { context: number, number: 1, calls: Vec::new(), listed: 0 },
            preamble: 0,
            rest: 0,
            defined: BTreeMap::new(),
        }
    }

    pub(super) fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    /// Takes a call, and gives a case if that completes one.
    pub(super) fn add(&mut self, call: Call) -> Result<Option<Part>, Refusal> {
        let was_in_primitive = self.oracle.machine().in_primitive();
        match call.command() {
            Command::OpenList | Command::CloseList | Command::ForgetLists if was_in_primitive => {}
            Command::OpenList | Command::CloseList | Command::ForgetLists => {
                self.manage_lists(&call)
            }
            _ if self.recording.as_ref().is_none_or(|list| list.runs_too) => self.run(&call, 0)?,
            _ => {}
        }
        let recorded = !matches!(
            call.command(),
            Command::OpenList | Command::CloseList | Command::ForgetLists
        );
        if let Some(list) = self.recording.as_mut().filter(|_| recorded) {
            append(&mut list.calls, call.clone(), self.begins == 1);
        }
        let begins = match call.command() {
            Command::BeginPrimitive => self.begins + 1,
            Command::EndPrimitive => 0,
            _ => self.begins,
        };
        append(&mut self.part.calls, call, std::mem::replace(&mut self.begins, begins) == 1);

        if self.part.calls.len() > CALLS {
            return Err(Refusal(format!(
                "a display list or a glBegin spans more than {CALLS} calls"
            )));
        }
        if self.is_recording() || self.oracle.machine().in_primitive() {
            return Ok(None);
        }
        self.rest = self.part.calls.len();
        let is_full = self.rest - self.preamble + self.part.listed >= CASE_COMMANDS;
        Ok(is_full.then(|| self.cut()))
    }

    /// The last case, unless it would be empty.
    pub(super) fn finish(self) -> Option<Part> {
        (self.part.calls.len() > self.preamble).then_some(self.part)
    }

    /// A call that raises an error stays in the case, and changes nothing here.
    fn manage_lists(&mut self, call: &Call) {
        match (call.command(), &self.recording) {
            (Command::OpenList, None) if call.word(0) != 0 => {
                let (name, runs_too) = (call.word(0), call.word(1) == enums::COMPILE_AND_EXECUTE);
                let is_valid = runs_too || call.word(1) == enums::COMPILE;
                self.recording =
                    is_valid.then_some(Recording { name, runs_too, calls: Vec::new() });
            }
            (Command::CloseList, _) => {
                let Some(Recording { name, calls, .. }) = self.recording.take() else { return };
                let calls: Rc<[Call]> = calls.into();
                self.lists.borrow_mut().insert(name, calls.clone());
                self.defined.insert(name, calls);
            }
            (Command::ForgetLists, _) => {
                let names = call.word(0)..call.word(0).saturating_add(call.word(1));
                for lists in [&mut self.lists.borrow_mut(), &mut self.defined] {
                    lists.extract_if(names.clone(), |_, _| true).for_each(drop);
                }
            }
            _ => {}
        }
    }

    fn run(&mut self, call: &Call, level: u32) -> Result<(), Refusal> {
        if call.command() == Command::RunList {
            return if level < self.nesting_limit {
                self.run_list(call.word(0), level + 1)
            } else {
                Ok(())
            };
        }
        let outcome = self.oracle.step(call).map_err(|refusal| Refusal(refusal.to_string()))?;
        let machine = self.oracle.machine();
        match call.command() {
            _ if outcome.raised.iter().any(|raised| !raised.optional) => {}
            Command::SaveAttribs => {
                self.attribs.push([call.word(0), machine.mode(), machine.unit()])
            }
            Command::RestoreAttribs => _ = self.attribs.pop(),
            _ => {}
        }
        let changed = self.oracle.changes().next().map(|(stack, _)| stack);
        if let Some((stack, top)) = changed.and_then(|stack| Some((stack, self.oracle.top(stack)?)))
        {
            let values = top.bounds.map(|bound| Scalar::Float.narrow(bound.value));
            let layers = self.stacks.entry(stack).or_default();
            layers.resize(machine.depth(stack) as usize - 1, values);
            layers.push(values);
            self.oracle.observe(stack, values, Scalar::Float);
        }
        Ok(())
    }

    fn run_list(&mut self, name: u32, level: u32) -> Result<(), Refusal> {
        let list = self.lists.borrow().get(&name).cloned();
        if list.as_ref().map(Rc::as_ptr) != self.defined.get(&name).map(Rc::as_ptr) {
            // An earlier case or another context defined it.
            let calls = list.clone().unwrap_or_default();
            let definition = [Call::new(Entry::NewList, &[name, enums::COMPILE])].into_iter();
            let definition =
                definition.chain(calls.iter().cloned()).chain([Call::bare(Entry::EndList)]);
            self.part.calls.splice(self.rest..self.rest, definition);
            self.rest += calls.len() + 2;
            self.defined.remove(&name);
            self.defined.extend(list.clone().map(|list| (name, list)));
        }
        let list = list.unwrap_or_default();
        self.part.listed += list.len();
        if self.part.listed > LIST_CALLS {
            return Err(Refusal(format!("the display list runs more than {LIST_CALLS} calls")));
        }
        list.iter().try_for_each(|call| self.run(call, level))
    }

    /// Ends the case, and starts the next with the calls that rebuild the state.
    fn cut(&mut self) -> Part {
        let machine = self.oracle.machine();
        let mut selected = (enums::MODELVIEW, 0);
        let mut calls = Vec::new();
        // The mode goes first, while the unit is one that has a stack.
        let mut select = |calls: &mut Vec<Call>, mode: u32, unit: u32| {
            let unit_call = |unit| Call::new(Entry::ActiveTexture, &[enums::TEXTURE0 + unit]);
            if mode != selected.0 {
                calls.extend((std::mem::take(&mut selected.1) != 0).then(|| unit_call(0)));
                calls.push(Call::new(Entry::MatrixMode, &[mode]));
            }
            calls.extend((unit != selected.1).then(|| unit_call(unit)));
            selected = (mode, unit);
        };
        for (stack, layers) in &self.stacks {
            select(
                &mut calls,
                stack.mode(),
                if let Stack::Texture(unit) = stack { *unit } else { 0 },
            );
            for (level, layer) in layers.iter().enumerate() {
                calls.extend((level > 0).then(|| Call::bare(Entry::PushMatrix)));
                calls.push(Call::new(Entry::LoadMatrixf, layer));
            }
        }
        for &[mask, mode, unit] in &self.attribs {
            select(&mut calls, mode, unit);
            calls.push(Call::new(Entry::PushAttrib, &[mask]));
        }
        select(&mut calls, machine.mode(), machine.unit());

        (self.preamble, self.rest) = (calls.len(), calls.len());
        self.defined.clear();
        let next =
            Part { context: self.part.context, number: self.part.number + 1, calls, listed: 0 };
        std::mem::replace(&mut self.part, next)
    }
}

/// Leaves out a Begin and an End with no kept call between them.
fn append(calls: &mut Vec<Call>, call: Call, may_drop: bool) {
    let closes_empty = call.command() == Command::EndPrimitive
        && calls.last().is_some_and(|last| last.command() == Command::BeginPrimitive);
    if closes_empty && may_drop { _ = calls.pop() } else { calls.push(call) }
}
