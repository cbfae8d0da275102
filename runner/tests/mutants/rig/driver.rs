//! One context of a variant.
//!
//! It keeps the display lists and the error flags itself, as a driver's front end does. So a hook
//! also sees the commands that a list runs, and can raise, drop and reorder errors.

use std::collections::BTreeMap;
use std::mem::{replace, swap};
use std::rc::Rc;

use orthodox::enums::*;
use orthodox::{Builtin, Call, Context, Entry, Output};
use orthodox_cases::{Command, LONE_CONTEXT, Stack};

use super::arithmetic::Matrix;
use super::{Hook, Turn, Variant};

pub(crate) struct Driver {
    variant: Variant,
    pub(crate) gl: Builtin,
    get_error: Call,
    lists: BTreeMap<u32, Rc<[Call]>>,
    pub(crate) open_list: Option<OpenList>,
    /// How many lists are running.
    pub(crate) nesting: u32,
    pub(crate) has_started: bool,
    pub(crate) in_primitive: bool,
    pub(crate) mode: u32,
    pub(crate) unit: u32,
    /// Every error since the last `glGetError`, oldest first.
    pub(crate) errors: Vec<u32>,
    pub(crate) memory: Memory,
    second_memory: Memory,
    pub(crate) list_base: u32,
    saved_bases: Vec<Option<u32>>,
    /// The built-in list that holds the vertices of the draw that a list is running.
    captured: Option<u32>,
    pub(crate) process: Process,
}

/// What all the contexts of a variant have in common.
#[derive(Default)]
pub(crate) struct Process {
    pub(crate) current: usize,
    pub(crate) threads: u32,
    pub(crate) memory: Memory,
    parked: BTreeMap<usize, Driver>,
    /// The lists of the contexts that share, while the other is current, and the other way round.
    other_lists: BTreeMap<u32, Rc<[Call]>>,
    captures: u32,
}

/// The built-in lists that hold vertices have names from here on.
const FIRST_CAPTURE: u32 = 0xEEEE_0000;

pub(crate) struct OpenList {
    pub(crate) name: u32,
    pub(crate) executes: bool,
    pub(crate) calls: Vec<Call>,
}

/// What a hook may keep from one call to the next.
#[derive(Default)]
pub(crate) struct Memory {
    pub(crate) count: u32,
    pub(crate) calls: Vec<Call>,
    pub(crate) matrix: Option<Matrix>,
    pub(crate) stacks: BTreeMap<Stack, Vec<Matrix>>,
    /// Only for a rough edge, which must leave the rest to the mutant beneath it.
    pub(crate) has_set_mode: bool,
    pub(crate) sends_points: bool,
}

impl Context for Driver {
    fn has(&self, entry: Entry) -> bool {
        self.gl.has(entry) && (self.variant.exports)(entry)
    }

    fn string(&mut self, name: u32) -> Option<String> {
        let mut text = self.gl.string(name).filter(|_| self.variant.has_strings)?;
        if name == EXTENSIONS && !self.variant.claims.is_empty() {
            text = format!("{text} {}", self.variant.claims);
        }
        Some(text)
    }

    fn make_current(&mut self, index: usize) -> bool {
        let (old, variant) = (self.process.current, self.variant);
        if index != old {
            let next = self.process.parked.remove(&index).unwrap_or_else(|| Driver::new(variant));
            let mut left = replace(self, next);
            swap(&mut self.gl, &mut left.gl);
            swap(&mut self.process, &mut left.process);
            swap(&mut self.lists, &mut left.lists);
            if [old, index].contains(&LONE_CONTEXT) {
                swap(&mut self.lists, &mut self.process.other_lists);
            }
            self.process.current = index;
            self.process.parked.insert(old, left);
        }
        self.gl.make_current(index)
    }

    fn change_thread(&mut self) -> bool {
        self.process.threads += 1;
        true
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        assert!((self.variant.exports)(call.entry()), "{} is not exported", call.entry());
        if !self.has_started {
            self.start(call, out);
        }
        if self.open_list.is_none() || !call.entry().is_compiled() {
            return self.execute(call, out);
        }
        self.offer_to_both(|it| it.record, call, out).unwrap_or_else(|| self.compile(call, out))
    }
}

/// What a legal `glCallLists` adds to the base.
pub(crate) fn offsets(call: &Call) -> Vec<u32> {
    let width = match call.word(1) {
        kind @ TWO_BYTES..=FOUR_BYTES => kind - TWO_BYTES + 2,
        BYTE..=FLOAT => 1,
        _ => return Vec::new(),
    };
    let offset = |parts: &[f64]| parts.iter().fold(0, |high, &low| (high << 8) + low as i64) as u32;
    call.values()[2..].chunks(width as usize).map(offset).take(call.word(0) as usize).collect()
}

fn reads_arrays(call: &Call) -> bool {
    matches!(call.command(), Command::Draw | Command::DrawIndexed)
}

impl Driver {
    pub(crate) fn new(variant: Variant) -> Driver {
        Driver {
            variant,
            gl: Builtin::new(variant.config),
            get_error: Call::bare(Entry::GetError),
            lists: BTreeMap::new(),
            open_list: None,
            nesting: 0,
            has_started: false,
            in_primitive: false,
            mode: MODELVIEW,
            unit: 0,
            errors: Vec::new(),
            memory: Memory::default(),
            second_memory: Memory::default(),
            list_base: 0,
            saved_bases: Vec::new(),
            captured: None,
            process: Process::default(),
        }
    }

    pub(crate) fn start(&mut self, call: &Call, out: &mut Output) {
        self.has_started = true;
        self.offer(self.variant.start, call, out);
        self.offer_to_second(|it| it.start, call, out);
    }

    fn offer_to_both(
        &mut self,
        hook: fn(&Variant) -> Hook,
        call: &Call,
        out: &mut Output,
    ) -> Option<u32> {
        self.offer(hook(&self.variant), call, out).or_else(|| self.offer_to_second(hook, call, out))
    }

    fn offer_to_second(
        &mut self,
        hook: fn(&Variant) -> Hook,
        call: &Call,
        out: &mut Output,
    ) -> Option<u32> {
        let hook = hook(self.variant.second?);
        swap(&mut self.memory, &mut self.second_memory);
        let result = self.offer(hook, call, out);
        swap(&mut self.memory, &mut self.second_memory);
        result
    }

    pub(crate) fn offer(&mut self, hook: Hook, call: &Call, out: &mut Output) -> Option<u32> {
        let mut turn = Turn { driver: self, call, out, result: 0 };
        hook(&mut turn).map(|()| turn.result)
    }

    pub(super) fn execute(&mut self, call: &Call, out: &mut Output) -> u32 {
        self.offer_to_both(|it| it.run, call, out).unwrap_or_else(|| self.perform(call, out))
    }

    pub(super) fn compile(&mut self, call: &Call, out: &mut Output) -> u32 {
        let capture = (reads_arrays(call) && !self.in_primitive).then(|| self.capture(call, out));
        let list = self.open_list.as_mut().expect("a list is open");
        list.calls.extend(capture);
        list.calls.push(call.clone());
        if list.executes { self.execute(call, out) } else { 0 }
    }

    /// Has the built-in implementation keep a draw's vertices, and gives the call that marks them.
    fn capture(&mut self, draw: &Call, out: &mut Output) -> Call {
        self.process.captures += 1;
        let name = FIRST_CAPTURE + self.process.captures;
        for call in
            [&Call::new(Entry::NewList, &[name, COMPILE]), draw, &Call::bare(Entry::EndList)]
        {
            self.gl.call(call, out);
        }
        Call::new(Entry::CallList, &[name])
    }

    /// Runs a command rightly.
    pub(super) fn perform(&mut self, call: &Call, out: &mut Output) -> u32 {
        match call.command() {
            Command::RunList if call.word(0) != 0 => self.run_list(call.word(0), out),
            Command::RunLists => {
                // The built-in lists are empty, so this only checks the arguments.
                self.forward(call, out);
                let base = self.list_base;
                offsets(call).into_iter().for_each(|it| self.run_list(base.wrapping_add(it), out));
            }
            _ if reads_arrays(call)
                && let Some(name) = self.captured =>
            {
                return self.forward(&Call::new(Entry::CallList, &[name]), out);
            }
            _ if self.in_primitive => return self.forward(call, out),
            Command::ReadError => return self.errors.drain(..).next().unwrap_or(NO_ERROR),
            Command::OpenList if self.open_list.is_some() => self.errors.push(INVALID_OPERATION),
            Command::CloseList if self.open_list.is_some() => {
                self.lists.extend(self.open_list.take().map(|list| (list.name, list.calls.into())));
            }
            _ => return self.forward(call, out),
        }
        0
    }

    pub(crate) fn run_list(&mut self, name: u32, out: &mut Output) {
        let is_too_deep = self.nesting >= self.variant.config.limits.list_nesting;
        let Some(calls) = self.lists.get(&name).filter(|_| !is_too_deep).cloned() else { return };
        self.nesting += 1;
        let captures = FIRST_CAPTURE..=FIRST_CAPTURE + self.process.captures;
        for call in calls.iter() {
            if call.entry() == Entry::CallList && captures.contains(&call.word(0)) {
                self.captured = Some(call.word(0));
                continue;
            }
            self.execute(call, out);
            self.captured = None;
        }
        self.nesting -= 1;
    }

    /// Hands a call to the built-in implementation, and notes what it did.
    fn forward(&mut self, call: &Call, out: &mut Output) -> u32 {
        let result = self.gl.call(call, out);
        match call.command() {
            Command::BeginPrimitive => {
                self.in_primitive |= value("GL_POLYGON") >= Some(call.word(0))
            }
            Command::EndPrimitive => self.in_primitive = false,
            _ => {}
        }
        // Until glEnd the flag cannot be read, and nothing that is noted here can change.
        if !self.in_primitive {
            match self.gl.call(&self.get_error, out) {
                NO_ERROR => self.note(call, out),
                error => self.errors.push(error),
            }
        }
        result
    }

    fn note(&mut self, call: &Call, out: &mut Output) {
        match call.command() {
            Command::SelectMode => self.mode = call.word(0),
            Command::SelectUnit => self.unit = call.word(0) - TEXTURE0,
            Command::SaveAttribs => {
                self.saved_bases.push((call.word(0) & LIST_BIT != 0).then_some(self.list_base))
            }
            Command::SetListBase => self.list_base = call.word(0),
            Command::RestoreAttribs => {
                self.list_base = self.saved_bases.pop().flatten().unwrap_or(self.list_base);
                self.mode = self.read(&Call::new(Entry::GetFloatv, &[MATRIX_MODE]), out)[0] as u32;
                let unit = self.read(&Call::new(Entry::GetFloatv, &[ACTIVE_TEXTURE]), out)[0];
                self.unit = (unit as u32).saturating_sub(TEXTURE0);
            }
            Command::OpenList => {
                // The empty list keeps glGenLists off the name.
                self.gl.call(&Call::bare(Entry::EndList), out);
                let executes = call.word(1) == COMPILE_AND_EXECUTE;
                self.open_list = Some(OpenList { name: call.word(0), executes, calls: Vec::new() });
            }
            Command::ForgetLists => {
                let gone = call.values()[0]..call.values()[0] + call.values()[1];
                self.lists.retain(|&name, _| !gone.contains(&f64::from(name)));
            }
            _ => {}
        }
    }

    /// What a query for floats gives, then zeros. It borrows `out` and leaves no trace.
    pub(super) fn read(&mut self, query: &Call, out: &mut Output) -> Matrix {
        let mut cells = [0.0; 16];
        out.floats()[..16].swap_with_slice(&mut cells);
        self.gl.call(query, out);
        self.gl.call(&self.get_error, out);
        out.floats()[..16].swap_with_slice(&mut cells);
        cells.map(f64::from)
    }

    /// The stack that a matrix mode or `GL_TEXTUREi` names, if there is one.
    pub(super) fn stack_named(&self, name: u32) -> Option<Stack> {
        let limits = &self.variant.config.limits;
        let texture = |unit| (unit < limits.coordinate_sets).then_some(Stack::Texture(unit));
        match name {
            MODELVIEW => Some(Stack::Modelview),
            PROJECTION => Some(Stack::Projection),
            COLOR => Some(Stack::Color),
            TEXTURE => texture(self.unit),
            MATRIX0.. if name - MATRIX0 < limits.program_matrices => {
                Some(Stack::Program(name - MATRIX0))
            }
            _ => texture(name.checked_sub(TEXTURE0)?),
        }
    }
}
