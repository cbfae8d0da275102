//! Makes variables, with their first values.

use super::memory::Place;
use super::number::{Number, Numeric};
use super::run::{Local, Ran, Run};
use super::tree::{Declaration, Expr, Form, Span, Storage};
use super::types::{Length, Type};
use super::value::{Value, Why, first_unknown};

/// The values of an initializer, each with its cell.
type Cells = Vec<(usize, Value)>;

impl Run<'_> {
    pub(super) fn declare(&mut self, declaration: &Declaration) -> Ran<()> {
        let Declaration { id, name, of, storage, value, .. } = declaration;
        let is_global = self.program.symbols[*id].is_global;
        if let (Storage::Reference, Some(value)) = (storage, value) {
            let address = self.address(value)?;
            return self.bind(declaration, Some(address));
        }
        if *storage == Storage::Static && !is_global && self.statics.contains_key(name) {
            return Ok(());
        }
        if is_global && let Some(earlier) = self.variables[*id].clone() {
            // C lets a file declare a variable twice. Two snippets in one paste may differ in more.
            if value.is_none() && earlier.of.is_like(of) {
                return Ok(());
            }
            self.escape(&Value::Pointer(earlier.clone()))?;
            self.forget(&earlier, Why::Aliased.at(*name))?;
        }
        let is_static = is_global || *storage == Storage::Static;
        let place = match value {
            Some(value) if *storage == Storage::Enumerator => {
                let value = self.value(value)?;
                let of = match value.number() {
                    Ok(wide) if i32::try_from(wide.real() as i64).is_err() => wide.of(),
                    _ => Numeric::INT,
                };
                self.object(*name, Type::Number(of), vec![(0, value)], is_static)?
            }
            Some(value) => self.initialized(*name, of, value, is_static)?,
            None => {
                let of = self.resolved(of)?;
                // Only in a whole program is it sure that nothing else sets a global first.
                let is_zero = is_static && (self.calls.has_main || !is_global);
                match super::defined(self.defines, self.program.tokens(*name)) {
                    Some(given) => {
                        self.object(*name, of, vec![(0, Value::Number(given))], is_static)?
                    }
                    None if is_zero => self.object(*name, of, Vec::new(), true)?,
                    None => self.unset(*name, of, is_static),
                }
            }
        };
        if declaration.is_const {
            place.seal();
        }
        let hidden = self.variables[*id].replace(place.clone());
        if !is_static {
            self.locals.push(Local { object: Some(place), hides: Some((*id, hidden)) });
        } else if !is_global {
            self.statics.insert(*name, place);
        }
        Ok(())
    }

    /// Gives a parameter its argument, or a reference the address of its variable.
    pub(super) fn bind(&mut self, declaration: &Declaration, mut value: Option<Value>) -> Ran<()> {
        let (id, name, of) = (declaration.id, declaration.name, self.resolved(&declaration.of)?);
        if declaration.storage == Storage::Reference {
            match (&value, &of) {
                (Some(Value::Pointer(place)), Type::Number(own)) if matches!(place.of, Type::Number(other) if other == *own) =>
                {
                    let hidden = self.variables[id].replace(place.clone());
                    self.locals.push(Local { object: None, hides: Some((id, hidden)) });
                    return Ok(());
                }
                (Some(Value::Number(_)) | None, _) => {}
                (Some(other), _) => {
                    self.escape(other)?;
                    self.spoiled.insert(id, name);
                    value = None;
                }
            }
        }
        let place = self.unset(name, of, false);
        if let Some(value) = value {
            self.write(&place, value)?;
        }
        let hidden = self.variables[id].replace(place.clone());
        self.locals.push(Local { object: Some(place), hides: Some((id, hidden)) });
        Ok(())
    }

    /// A new object whose values the text does not give.
    pub(super) fn unset(&mut self, name: Span, of: Type, is_static: bool) -> Place {
        // A static object is there from the start, so it never belongs to code in doubt.
        let born = if is_static { 0 } else { self.memory.tick() };
        Place::new(name, of, Why::NotGiven.at(name).into(), born)
    }

    /// A new object with these values, and zeros in its other cells.
    fn object(&mut self, name: Span, of: Type, cells: Cells, is_static: bool) -> Ran<Place> {
        let (born, zero) = (if is_static { 0 } else { self.memory.tick() }, Number::int(0));
        let place = Place::new(name, of, Value::Number(zero), born);
        let first = place.as_cell();
        if first.room() == 0 {
            cells.iter().try_for_each(|(_, value)| self.escape(value))?;
            // What is made only of values from outside the text is itself not given.
            let values = || cells.iter().map(|(_, value)| value);
            if values().all(|value| value.unknown().is_some())
                && let Some(unknown) = first_unknown(values())
            {
                self.forget(
                    &place,
                    unknown.why.at(if unknown.is_not_given() { name } else { unknown.span }),
                )?;
            }
            return Ok(place);
        }
        // It gets these values whether or not the code round it runs.
        let doubts = std::mem::take(&mut self.doubts);
        for (cell, value) in cells {
            let Some(cell) = first.plus(cell as i128).filter(|cell| cell.room() > 0) else {
                return self.refuse_surplus(name);
            };
            self.write(&cell, value)?;
        }
        self.doubts = doubts;
        Ok(place)
    }

    fn refuse_surplus<T>(&self, name: Span) -> Ran<T> {
        self.refuse(format!("`{}` is given more values than it holds", self.program.text(name)))
    }

    pub(super) fn initialized(
        &mut self,
        name: Span,
        of: &Type,
        value: &Expr,
        is_static: bool,
    ) -> Ran<Place> {
        let (mut of, mut cells) = (self.resolved(of)?, Vec::new());
        let end = self.spread(name, value, &of, 0, &mut cells)?;
        if let Type::Array(array) = &of {
            let length = match (&array.1, end.zip(array.0.cells())) {
                (_, None) => Length::Unknown,
                (Length::Open, Some((end, row))) => Length::Known(end.div_ceil(row.max(1))),
                (length, _) => length.clone(),
            };
            of = Type::array(array.0.clone(), length);
        }
        self.object(name, of, cells, is_static)
    }

    /// Gives each value of an initializer its cell, in something of type `of` that starts at `first`.
    /// The result is the cell after the last, if they can all be placed.
    fn spread(
        &mut self,
        name: Span,
        value: &Expr,
        of: &Type,
        first: usize,
        into: &mut Cells,
    ) -> Ran<Option<usize>> {
        let element = if let Type::Array(array) = of { &array.0 } else { of };
        let elements = match &value.form {
            Form::Text(bytes) if is_text(of) => {
                self.spend(bytes.len())?;
                let bytes = &bytes[..bytes.len().min(of.cells().unwrap_or(usize::MAX))];
                let values = bytes.iter().map(|&byte| Value::Number(Number::int(byte.into())));
                into.extend((first..).zip(values));
                return Ok(Some(first + bytes.len()));
            }
            Form::Braces(elements) => match &elements[..] {
                [(None, text @ Expr { form: Form::Text(_), .. })] if is_text(of) => {
                    return self.spread(name, text, of, first, into);
                }
                elements => elements,
            },
            form => {
                into.push((first, self.value(value)?));
                let may_be_many = matches!(of, Type::Array(_)) || matches!(form, Form::Unkept);
                return Ok(Some(first + 1).filter(|_| !may_be_many));
            }
        };
        let row = element.cells().filter(|&row| row > 0 && row <= u32::MAX as usize);
        let mut is_placed = row.is_some() && of.cell().bytes().is_some();
        let (mut next, mut end) = (0, 0);
        for (index, value) in elements {
            if let Some(index) = index {
                let index = self.value(index)?.count().filter(|&index| index < 1 << 24);
                next = index.unwrap_or(0) * row.unwrap_or(0);
                // Braces for a row that has values would have to clear them.
                is_placed &= index.is_some() && (row == Some(1) || next >= end);
            }
            // Inner braces are for the largest part that starts here.
            let mut part = element;
            while let Type::Array(inner) = part {
                let starts_here = part.cells().is_some_and(|cells| next.is_multiple_of(cells));
                match value.form {
                    Form::Braces(_) if starts_here => break,
                    Form::Text(_) if is_text(part) => break,
                    _ => part = &inner.0,
                }
            }
            if is_placed && of.cells().is_some_and(|cells| next >= cells) {
                return self.refuse_surplus(name);
            }
            is_placed &= self
                .step(|run| run.spread(name, value, part, first.saturating_add(next), into))?
                .is_some();
            next = next.saturating_add(part.cells().unwrap_or(1));
            end = end.max(next);
        }
        Ok(Some(first.saturating_add(end)).filter(|_| is_placed))
    }
}

/// Whether a string can initialize it.
fn is_text(of: &Type) -> bool {
    matches!(of, Type::Array(array) if matches!(array.0, Type::Number(numeric) if numeric.bytes() == 1))
}
