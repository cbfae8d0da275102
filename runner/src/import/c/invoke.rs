//! Makes calls: of the text's own functions, and of those that are defined elsewhere.

use std::ops::Range;
use std::rc::Rc;

use super::doubt::Lasts;
use super::language::Language;
use super::library::{self, Foreign};
use super::number::Numeric;
use super::run::{Flow, Ran, Run, Stop};
use super::tree::{Declaration, Expr, Form, Function, Id, Span, Storage};
use super::types::Type;
use super::value::{Unknown, Value, Why, first_unknown};

/// What it costs to see whether a new name is a misspelling of one of GL's.
const SPELLING_STEPS: usize = 1000;

impl<'a> Run<'a> {
    pub(super) fn invoke(&mut self, callee: &Expr, arguments: &[Expr], span: Span) -> Ran<Value> {
        let line =
            self.program.line(Span::new(callee.span.range().end - 1..callee.span.range().end));
        self.line = line;
        let result = match &callee.form {
            Form::Unary("*", pointer) if !matches!(self.type_of(callee)?, Type::Pointer(_)) => {
                return self.step(|run| run.invoke(pointer, arguments, span));
            }
            Form::Name(id)
                if self.variables[*id].is_none() && self.program.symbols[*id].is_global =>
            {
                self.invoke_named(*id, arguments, span)?
            }
            Form::Member(owner, name) => self.invoke_member(owner, name, arguments, span)?,
            form => match self.value(callee)? {
                Value::Function(id) => self.invoke_named(id, arguments, span)?,
                // A loader declares GL's functions as pointers.
                _ if let Form::Name(id) = form
                    && library::entry_named(self.name(*id)).is_some() =>
                {
                    self.invoke_foreign(self.name(*id), arguments, span)?
                }
                _ => self.invoke_unknown_pointer(&"a function pointer".into(), arguments, span)?,
            },
        };
        self.line = line;
        Ok(result)
    }

    /// The values of the arguments, or the addresses of those that may be passed by reference.
    fn arguments(
        &mut self,
        arguments: &[Expr],
        by_reference: impl Fn(usize) -> bool,
    ) -> Ran<Vec<Value>> {
        let (line, mut values) = (self.line, Vec::new());
        self.unordered(|run| {
            for (at, argument) in arguments.iter().enumerate() {
                values.push(if by_reference(at) {
                    run.address(argument)
                } else {
                    run.value(argument)
                }?);
                run.next_operand();
            }
            Ok(())
        })?;
        self.line = line;
        Ok(values)
    }

    fn invoke_named(&mut self, id: Id, arguments: &[Expr], span: Span) -> Ran<Value> {
        let name = self.name(id);
        let result = match *self.definitions(id) {
            [] => self.invoke_foreign(name, arguments, span)?,
            [function] => {
                let parameters = &function.parameters;
                if arguments.len() < parameters.len() {
                    let (wanted, given) = (parameters.len(), arguments.len());
                    return self.refuse(format!("`{name}` takes {wanted} arguments, not {given}"));
                }
                let is_reference = |at| {
                    parameters.get(at).is_some_and(|parameter: &Declaration| {
                        parameter.storage == Storage::Reference
                    })
                };
                let values = self.arguments(arguments, is_reference)?;
                self.call(function, values)?
            }
            _ => return self.refuse_overload(id),
        };
        // Unreadable code may have defined another function of this name.
        Ok(self.spoiled.get(&id).map_or(result, |at| Why::Unreadable.at(*at).into()))
    }

    fn invoke_member(
        &mut self,
        owner: &Expr,
        name: &Rc<str>,
        arguments: &[Expr],
        span: Span,
    ) -> Ran<Value> {
        let owner_value = self.value(owner)?;
        if library::changes_matrices(name) || name.starts_with("gl") || &**name == "exit" {
            return self.invoke_foreign(name, arguments, span);
        }
        // As in `gl.Rotatef(…)` and `GL.Rotate(…)`.
        let is_of_gl = self
            .program
            .tokens(owner.span)
            .last()
            .is_some_and(|token| token.text.eq_ignore_ascii_case("gl"));
        if is_of_gl || library::changes_matrices(&format!("gl{name}")) {
            return self.refuse(format!("`{name}` may be a function of GL's under another name"));
        }
        if let Some(&id) = self.program.globals.get(name) {
            if !self.definitions(id).is_empty() && self.calls.reaches_matrices(name) {
                return self.refuse(format!("`{name}` is called as a method, which is not C"));
            }
            self.lose_function(id)?;
        }
        self.escape(&owner_value)?;
        let result = self.invoke_unknown_pointer(name, arguments, span)?;
        Ok(if owner_value.unknown().is_none_or(Unknown::is_not_given) {
            result
        } else {
            Why::Unfollowed.at(span).into()
        })
    }

    fn invoke_unknown_pointer(
        &mut self,
        name: &Rc<str>,
        arguments: &[Expr],
        span: Span,
    ) -> Ran<Value> {
        if self.recorder.has_looked_up_matrices {
            return self
                .refuse("this may call a matrix command whose address was looked up".into());
        }
        let by_reference = self.program.language == Language::Cpp;
        let values = self.arguments(arguments, |_| by_reference)?;
        self.recorder.count(name, true);
        self.run_unknown(&values).map(|()| Why::NotGiven.at(span).into())
    }

    /// Parameters beyond the `values` are not given.
    pub(super) fn call(&mut self, function: &'a Function, values: Vec<Value>) -> Ran<Value> {
        let (outer, returned) = (self.doubts.len(), self.returned.take());
        let flow = self.scoped(|run| {
            let mut values = values.into_iter();
            for parameter in &function.parameters {
                run.bind(parameter, values.next())?;
            }
            values.try_for_each(|surplus| run.escape(&surplus))?;
            run.statement(&function.body)
        })?;
        self.end_doubts(outer, Lasts::Function);
        let name = function.name;
        let result = match flow {
            Flow::Return(value) => {
                let of = self.resolved(&function.result)?;
                self.converted(value, &of, name)?
            }
            _ => Why::Undefined.at(name).into(),
        };
        match std::mem::replace(&mut self.returned, returned) {
            Some(unknown) => self.escape(&result).map(|()| unknown.into()),
            None => Ok(result),
        }
    }

    fn invoke_foreign(&mut self, name: &Rc<str>, arguments: &[Expr], span: Span) -> Ran<Value> {
        if name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("gl"))
            && !self.foreign.contains_key(name)
        {
            self.spend(SPELLING_STEPS)?;
        }
        let kind = self.foreign.entry(name.clone()).or_insert_with(|| Foreign::named(name)).clone();
        // A header's macro may assign to its arguments, and so may a function in C++.
        let is_macro = !name.contains(char::is_lowercase) || &**name == "swap";
        let by_reference =
            kind == Foreign::Unknown && (is_macro || self.program.language == Language::Cpp);
        let values = self.arguments(arguments, |_| by_reference)?;
        let mut result = Why::NotGiven.at(span);
        match kind {
            Foreign::Refused(cause) => return self.refuse(cause.to_string()),
            Foreign::Mathematics => {
                return Ok(library::mathematics(name, &values, self.program.language, span).into());
            }
            Foreign::Gl { .. } | Foreign::Glu
                if let Some(value) = self.gl_function(name, &kind, &values, span)? =>
            {
                self.recorder.count(name, false);
                return Ok(value);
            }
            Foreign::Standard { .. } if self.copies_memory(name, &values)? => {
                return Ok(values[0].clone());
            }
            _ => self.recorder.count(name, true),
        }
        match kind {
            Foreign::Exit => self.exit()?,
            Foreign::Assert
                if values.first().is_some_and(|test| matches!(test.is_true(), Ok(false))) =>
            {
                self.exit()?
            }
            Foreign::System { .. } if self.calls.prints_counts && name.ends_with("printf") => {
                self.write_through(&values, Why::Unfollowed)?
            }
            Foreign::Gl { writes_from } | Foreign::System { writes_from } => {
                self.window_function(name, &values)?;
                if !library::registers_callback(name) {
                    self.write_through(
                        values.get(writes_from..).unwrap_or_default(),
                        Why::NotGiven,
                    )?;
                }
            }
            Foreign::Standard { written } => result.why = self.run_standard(&values, written)?,
            Foreign::Unknown => self.run_unknown(&values)?,
            _ => {}
        }
        Ok(result.into())
    }

    fn exit(&mut self) -> Ran<()> {
        let Some(doubt) = self.doubt() else { return Err(Stop::Exit) };
        self.exits_passed += 1;
        self.may_leave(doubt.unknown, Lasts::Text)
    }

    /// Does what a function of the C library may do, and says why its result is unknown.
    fn run_standard(&mut self, values: &[Value], written: Range<usize>) -> Ran<Why> {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for (at, value) in values.iter().enumerate() {
            match value {
                _ if written.contains(&at) => outputs.push(value.clone()),
                Value::Pointer(place) => inputs.push(place.as_cell().peek()),
                _ => inputs.push(value.clone()),
            }
        }
        // The result follows from the arguments, so the text decides it unless they are not given.
        let is_not_given = first_unknown(&inputs).is_some_and(Unknown::is_not_given);
        let why = if is_not_given { Why::NotGiven } else { Why::Unfollowed };
        self.write_through(&outputs, why)?;
        values.iter().try_for_each(|value| self.escape(value)).map(|()| why)
    }

    /// Does what a function may do that nothing is known of, short of calling GL.
    fn run_unknown(&mut self, values: &[Value]) -> Ran<()> {
        self.note("functions that the text does not define are taken to leave the matrices alone");
        self.calls.has_left_text = true;
        self.look_for_names(values);
        self.write_through(values, Why::NotGiven)?;
        self.forget_escaped(Why::NotGiven)
    }

    /// Forgets what these pointers point to, or may point to.
    pub(super) fn write_through(&mut self, values: &[Value], why: Why) -> Ran<()> {
        for value in values {
            self.escape(value)?;
            match value {
                Value::Pointer(place) => {
                    self.forget(place, why.at(place.name()))?;
                    if matches!(place.as_cell().of, Type::Other | Type::Pointer(_)) {
                        self.forget_escaped(why)?;
                    }
                }
                Value::Unknown(_) => {
                    self.forget_escaped(why)?;
                    if why != Why::NotGiven {
                        self.members.insert("".into(), why);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Sees whether a string names a matrix command, as it does for `eglGetProcAddress`.
    fn look_for_names(&mut self, values: &[Value]) {
        for value in values {
            if let Value::Pointer(place) = value
                && let [token] = self.program.tokens(place.name())
            {
                let name = token.text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
                self.recorder.has_looked_up_matrices |= name.is_some_and(library::changes_matrices);
            }
        }
    }

    /// Follows what a library is told about the window and about callbacks.
    fn window_function(&mut self, name: &str, values: &[Value]) -> Ran<()> {
        if name.contains("GetProcAddress") {
            self.look_for_names(values);
        }
        for value in values {
            let &Value::Function(id) = value else { continue };
            if !library::registers_callback(name) {
                self.lose_function(id)?;
            } else if self.definitions(id).len() > 1 {
                return self.refuse_overload(id);
            } else {
                self.calls.callbacks.insert(id);
            }
            if name == "glutReshapeFunc" {
                self.calls.reshape = Some(id);
            }
        }
        match name {
            "glutInitWindowSize" => self.calls.window = Some(values.into()),
            "glutMainLoop" => self.first_frame().and_then(|()| self.exit())?,
            _ => {}
        }
        Ok(())
    }

    /// Does what `memcpy` or `memset` does, and says whether that could be followed.
    fn copies_memory(&mut self, name: &str, values: &[Value]) -> Ran<bool> {
        let [Value::Pointer(to), from, bytes] = values else { return Ok(false) };
        let to = to.as_cell();
        let Some((bytes, each)) = bytes.count().zip(to.of.bytes()) else { return Ok(false) };
        let count = bytes / each;
        if bytes % each != 0 || count > to.room() || matches!(to.of, Type::Number(Numeric::Untyped))
        {
            return Ok(false);
        }
        self.spend(count)?;
        let cells = match (name, from) {
            ("memset", Value::Number(byte)) if each == 1 || !byte.is_true() => {
                vec![from.clone(); count]
            }
            ("memcpy" | "memmove", Value::Pointer(from)) => {
                let from = from.viewed_as(to.of.clone());
                let cells = (0..count as i128).filter_map(|cell| from.plus(cell));
                cells.map(|cell| self.read(&cell)).collect::<Ran<_>>()?
            }
            _ => return Ok(false),
        };
        for (cell, value) in (0..).filter_map(|cell| to.plus(cell)).zip(cells) {
            self.write(&cell, value)?;
        }
        Ok(true)
    }
}
