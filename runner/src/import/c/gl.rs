//! Turns calls of GL's and GLU's functions into kept calls.

use orthodox_cases::{Call, Command, Entry, Param};

use super::doubt::Doubt;
use super::glu;
use super::library::{Foreign, entry_named};
use super::memory::Place;
use super::number::{Number, Numeric};
use super::recorder::HeldBegin;
use super::run::{Ran, Run, Stop};
use super::tree::Span;
use super::types::Type;
use super::value::{Value, Why, first_unknown};

/// Why a call's arguments cannot be had.
type Lacking = String;

impl Run<'_> {
    /// Gives the result, unless the call is one to leave out.
    pub(super) fn gl_function(
        &mut self,
        name: &str,
        kind: &Foreign,
        values: &[Value],
        span: Span,
    ) -> Ran<Option<Value>> {
        let nothing = Some(Why::NotGiven.at(span).into());
        if *kind == Foreign::Glu {
            for call in self.glu_calls(name, values).or_else(|cause| self.refuse(cause))? {
                self.keep(call)?;
            }
            self.note("GLU's functions are written as the GL calls that they make");
            return Ok(nothing);
        }
        let Some(entry) = entry_named(name) else { return Ok(None) };
        let first = values.first().and_then(|value| value.number().ok());
        let is_kept = match entry.name() {
            "glGenLists" => {
                self.recorder.summary.leave_out(name);
                return Ok(Some(
                    self.recorder.reserve_lists(first).ok_or(Why::NotGiven.at(span)).into(),
                ));
            }
            "glListBase" => {
                self.recorder.set_list_base(first.filter(|_| self.doubt().is_none()));
                false
            }
            "glCallLists" => self.call_lists(values)?,
            _ if entry.affects_matrices() => self.command(entry, values)?,
            _ => self.doubt().is_none() && self.query(entry, values)?,
        };
        Ok(nothing.filter(|_| is_kept))
    }

    /// The first `count` numbers of an array that a function reads as `numeric`.
    fn array(&self, place: &Place, count: usize, numeric: Numeric) -> Result<Vec<Number>, Lacking> {
        let (shown, first) = (|| self.program.text(place.name()), place.as_cell());
        let is_fit = |own: Numeric| own.is_like(numeric) || own == Numeric::Untyped;
        if matches!(first.of, Type::Number(own) if !is_fit(own))
            || matches!(first.of, Type::Pointer(_))
        {
            return Err(format!("is `{}`, whose numbers are of another type", shown()));
        }
        if (1..count).contains(&first.room()) && first.peek().unknown().is_none() {
            return Err(format!(
                "takes {count} numbers, and `{}` has only {}",
                shown(),
                first.room()
            ));
        }
        let number = |cell| match first.plus(cell).as_ref().unwrap_or(&first).peek().number() {
            Err(unknown) if unknown.is_not_given() && unknown.span == place.name() => {
                Err(format!("is `{}`, whose numbers the text does not all give", shown()))
            }
            Err(unknown) => Err(format!("depends on {}", unknown.explained(self.program))),
            Ok(number) => Ok(number),
        };
        (0..count as i128).map(number).collect()
    }

    /// The numbers of one argument, which is an array if it has a `length`.
    fn argument(
        &self,
        value: &Value,
        numeric: Numeric,
        length: Option<usize>,
    ) -> Result<Vec<f64>, Lacking> {
        let numbers = match (value, length) {
            (Value::Number(number), None) => vec![*number],
            (Value::Pointer(place), Some(length)) => self.array(place, length, numeric)?,
            (Value::Unknown(unknown), Some(_)) if unknown.is_not_given() => {
                let shown = self.program.text(unknown.span);
                return Err(format!("is `{shown}`, whose numbers the text does not give"));
            }
            (Value::Unknown(unknown), _) => {
                return Err(format!("depends on {}", unknown.explained(self.program)));
            }
            (_, None) => return Err("is one value, not an array".into()),
            (_, Some(_)) => return Err("is an array, not one value".into()),
        };
        let converted = numbers.into_iter().map(|number| Some(numeric.convert(number)?.real()));
        Option::from_iter(converted).ok_or("is out of its type's range".into())
    }

    /// The numbers of all the arguments, which have these types and lengths.
    fn numbers(
        &self,
        name: &str,
        values: &[Value],
        types: impl Iterator<Item = (Numeric, Option<usize>)>,
    ) -> Result<Vec<f64>, Lacking> {
        let mut numbers = Vec::new();
        for (at, (value, (numeric, length))) in (1..).zip(values.iter().zip(types)) {
            let given = self.argument(value, numeric, length);
            numbers.extend(given.map_err(|cause| format!("argument {at} of {name} {cause}"))?);
        }
        Ok(numbers)
    }

    /// The call, from all its arguments or from all but the output pointers.
    fn gl_call(&self, entry: Entry, values: &[Value]) -> Result<Call, Lacking> {
        let (count, inputs) = (entry.params().len(), inputs(entry));
        if values.len() != count && values.len() != inputs.len() {
            let plural = if count == 1 { "" } else { "s" };
            return Err(format!("{entry} takes {count} argument{plural}, not {}", values.len()));
        }
        let types = inputs.iter().map(|param| {
            let length = if let Param::Value(_) = param { None } else { Some(param.values()) };
            (Numeric::of(param.scalar()), length)
        });
        Ok(Call::new(entry, &self.numbers(entry.name(), values, types)?))
    }

    fn glu_calls(&self, name: &str, values: &[Value]) -> Result<Vec<Call>, Lacking> {
        let types = glu::parameters(name);
        if values.len() != types.len() {
            return Err(format!("{name} takes {} arguments, not {}", types.len(), values.len()));
        }
        Ok(glu::calls(name, &self.numbers(name, values, types.into_iter())?))
    }

    fn keep(&mut self, call: Call) -> Ran<()> {
        if let Some(Doubt { line, unknown, .. }) = self.doubt() {
            let (entry, unknown) = (call.entry(), unknown.explained(self.program));
            return self.refuse(format!(
                "whether or how often {entry} is called depends, at line {line}, on {unknown}"
            ));
        }
        match self.recorder.begin.take() {
            Some(HeldBegin { call: Ok(begin), line, .. }) => {
                self.recorder.keep(begin, line).map_err(Stop::Refused)?
            }
            Some(HeldBegin { call: Err(unknown), line, .. }) => {
                self.line = line;
                let unknown = unknown.explained(self.program);
                return self.refuse(format!("how glBegin is called depends on {unknown}"));
            }
            None => {}
        }
        if !self.memory.access(&self.recorder.accesses, call.command() != Command::ReadError) {
            return self.refuse(
                "two operands or arguments call GL, in an order that C leaves open".into(),
            );
        }
        self.recorder.keep(call, self.line).map_err(Stop::Refused)
    }

    /// Says whether it is kept, or may yet be.
    fn command(&mut self, entry: Entry, values: &[Value]) -> Ran<bool> {
        let (doubted, doubts) = (self.doubt().map(|doubt| doubt.unknown), self.doubts.len());
        let unknown = doubted.or(first_unknown(values));
        let call = |run: &Self| run.gl_call(entry, values).or_else(|cause| run.refuse(cause));
        let is_put_off = match entry.command() {
            Command::BeginPrimitive => {
                let call = if let Some(unknown) = unknown { Err(unknown) } else { Ok(call(self)?) };
                self.recorder.hold_begin(HeldBegin { call, line: self.line, doubts })
            }
            Command::EndPrimitive => self.recorder.drop_begin(doubted, doubts),
            Command::RunList | Command::ForgetLists
                if unknown.is_some() && !self.recorder.has_matrix_lists() =>
            {
                self.note("display lists that the text does not define are taken to leave the matrices alone");
                return Ok(false);
            }
            _ => false,
        };
        if !is_put_off {
            self.keep(call(self)?)?;
        }
        Ok(true)
    }

    /// Keeps a query of the matrices' state, and says whether it is one.
    fn query(&mut self, entry: Entry, values: &[Value]) -> Ran<bool> {
        use Command::{Get, GetIndexed, QueryMatrix, ReadError};
        let is_known =
            values.iter().take(inputs(entry).len()).all(|value| value.unknown().is_none());
        if !matches!(entry.command(), ReadError | QueryMatrix | Get | GetIndexed) || !is_known {
            return Ok(false);
        }
        let Some(call) =
            self.gl_call(entry, values).ok().filter(|call| self.recorder.is_kept_query(call))
        else {
            return Ok(false);
        };
        self.keep(call)?;
        let outputs = &values[inputs(entry).len()..];
        if let ([Value::Pointer(place)], Some(scalar)) = (outputs, entry.output()) {
            let first = place.viewed_as(Type::Number(Numeric::of(scalar)));
            let (answer, work) =
                if first.room() > 0 { self.recorder.answer() } else { (Vec::new(), 0) };
            self.spend(work)?;
            if (1..=first.room()).contains(&answer.len()) {
                for (cell, number) in (0..).filter_map(|cell| first.plus(cell)).zip(answer) {
                    self.write(&cell, Value::Number(Number::Double(number)))?;
                }
                return Ok(true);
            }
        }
        self.write_through(outputs, Why::NotGiven).map(|()| true)
    }

    /// Says whether it is kept.
    fn call_lists(&mut self, values: &[Value]) -> Ran<bool> {
        if !self.recorder.has_matrix_lists() {
            return Ok(false);
        }
        let Some(names) = self.list_names(values) else {
            let cause = "the text does not say which lists glCallLists runs, and some lists affect the matrices";
            return self.refuse(cause.into());
        };
        names.into_iter().try_for_each(|name| self.keep(Call::new(Entry::CallList, &[name])))?;
        Ok(true)
    }

    fn list_names(&self, values: &[Value]) -> Option<Vec<u32>> {
        use Numeric::{Float, Signed, Unsigned};
        let [count, kind, names] = values else { return None };
        let from_gl_byte =
            [Signed(8), Unsigned(8), Signed(16), Unsigned(16), Signed(32), Unsigned(32), Float];
        let numeric = *from_gl_byte.get(kind.count()?.checked_sub(0x1400)?)?;
        let (offsets, base) =
            (self.argument(names, numeric, Some(count.count()?)).ok()?, self.recorder.list_base()?);
        Some(offsets.into_iter().map(|offset| base.wrapping_add(offset as i64 as u32)).collect())
    }
}

/// The parameters that come before the output pointers.
fn inputs(entry: Entry) -> &'static [Param] {
    &entry.params()[..entry.params().iter().filter(|param| param.values() > 0).count()]
}
