//! Variables and arrays.
//!
//! An object *escapes* when its address goes where it is not followed, such as into a structure.
//! From then on, an unknown function or a write through an unknown pointer makes it unknown.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::number::{Number, Numeric};
use super::run::{Ran, Run};
use super::tree::Span;
use super::types::Type;
use super::value::{Unknown, Value, Why};

/// A longer array holds pixels or vertices, and its values are not followed.
pub(super) const LONGEST_ARRAY: usize = 1 << 16;
/// What a new cell costs. So the limit on steps also limits memory.
const CELL_STEPS: usize = 4;

/// Something of type `of` within an object.
#[derive(Clone)]
pub(super) struct Place {
    object: Rc<Object>,
    /// In bytes.
    offset: i64,
    pub(super) of: Type,
}

struct Object {
    name: Span,
    /// The type of each cell.
    of: Type,
    /// The number of cells. It is 0 if they are not followed.
    length: usize,
    /// When it was made.
    born: u64,
    /// The first cells, and the value of all the others.
    cells: RefCell<(Vec<Value>, Value)>,
    is_const: Cell<bool>,
    has_escaped: Cell<bool>,
    /// Whether it is in [`Memory::escaped`].
    is_listed: Cell<bool>,
    accesses: Accesses,
}

/// When something was last read, and last written.
#[derive(Default)]
pub(super) struct Accesses(Cell<u64>, Cell<u64>);

#[derive(Default)]
pub(super) struct Memory {
    /// Ticks at each access.
    clock: u64,
    /// When the operands ran that C may as well evaluate after the one that is running.
    unordered: Vec<Range<u64>>,
    /// The objects that unknown code may change, and that may have known values.
    escaped: Vec<Rc<Object>>,
    /// The birth of the oldest object that has changed, other than from unknown to unknown.
    oldest_change: u64,
}

impl Memory {
    pub(super) fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    /// Records an access, and says whether its effect is the same in any order of evaluation.
    pub(super) fn access(&mut self, Accesses(read, written): &Accesses, writes: bool) -> bool {
        let is_unordered = |time: u64| {
            let at = self.unordered.partition_point(|operands| operands.end <= time);
            self.unordered.get(at).is_some_and(|operands| operands.contains(&time))
        };
        let (was_read, was_written) = (is_unordered(read.get()), is_unordered(written.get()));
        if writes {
            written.set(self.tick());
        } else if !was_read {
            read.set(self.tick());
        }
        !(was_written || writes && was_read)
    }

    fn list(&mut self, object: &Rc<Object>) {
        if object.has_escaped.get() && !object.is_listed.replace(true) {
            self.escaped.push(object.clone());
        }
    }
}

impl Place {
    /// A new object, with `value` in each cell.
    pub(super) fn new(name: Span, of: Type, value: Value, born: u64) -> Place {
        let is_followed = |&cells: &usize| cells <= LONGEST_ARRAY && of.bytes().is_some();
        let length = of.cells().filter(is_followed).unwrap_or(0);
        let why = if let Type::Other = of.cell() { Why::OtherType } else { Why::Unfollowed };
        let value =
            if length == 0 && value.unknown().is_none() { why.at(name).into() } else { value };
        let (is_const, has_escaped, is_listed, accesses) = Default::default();
        let object = Object {
            name,
            of: of.cell().clone(),
            length,
            born,
            cells: (Vec::new(), value).into(),
            is_const,
            has_escaped,
            is_listed,
            accesses,
        };
        Place { object: object.into(), offset: 0, of }
    }

    pub(super) fn name(&self) -> Span {
        self.object.name
    }

    pub(super) fn seal(&self) {
        self.object.is_const.set(true);
    }

    /// Ends the object's life.
    pub(super) fn destroy(&self) {
        self.object.cells.replace((Vec::new(), Why::Undefined.at(self.name()).into()));
    }

    pub(super) fn viewed_as(&self, of: Type) -> Place {
        Place { of, ..self.clone() }
    }

    /// The same place, as one of the cells that its object is made of.
    pub(super) fn as_cell(&self) -> Place {
        self.viewed_as(self.object.of.clone())
    }

    /// The place that is `count` of its type further on.
    pub(super) fn plus(&self, count: i128) -> Option<Place> {
        let bytes =
            i128::from(self.offset).checked_add(count.checked_mul(self.of.bytes()? as i128)?)?;
        Some(Place { offset: bytes.try_into().ok()?, ..self.clone() })
    }

    /// How many of its type it is beyond `other`, if they are in one object.
    pub(super) fn minus(&self, other: &Place) -> Option<i64> {
        let each = self.of.bytes().filter(|_| Rc::ptr_eq(&self.object, &other.object))?;
        self.offset.checked_sub(other.offset)?.checked_div(each.try_into().ok()?)
    }

    /// Which cell it is, if it is exactly one that is followed.
    fn index(&self) -> Option<usize> {
        let each = self.of.bytes().filter(|_| self.of.is_like(&self.object.of))?;
        let offset = usize::try_from(self.offset).ok().filter(|offset| offset % each == 0)?;
        Some(offset / each).filter(|&index| index < self.object.length)
    }

    /// How many cells of its type there are from here on.
    pub(super) fn room(&self) -> usize {
        self.index().map_or(0, |index| self.object.length - index)
    }

    /// Its value, without counting as an access.
    pub(super) fn peek(&self) -> Value {
        let (cells, rest) = &*self.object.cells.borrow();
        match self.index() {
            Some(index) => cells.get(index).unwrap_or(rest).clone(),
            None if cells.is_empty() && rest.unknown().is_some() => rest.clone(),
            None if self.of.is_like(&self.object.of) => Why::Undefined.at(self.name()).into(),
            None => Why::OtherType.at(self.name()).into(),
        }
    }
}

impl Run<'_> {
    /// Also says whether the work changes an object that was there before it.
    pub(super) fn watching<T>(&mut self, work: impl FnOnce(&mut Self) -> Ran<T>) -> Ran<(T, bool)> {
        let start = self.memory.tick();
        let earlier = std::mem::replace(&mut self.memory.oldest_change, u64::MAX);
        let result = work(self)?;
        let has_changed = self.memory.oldest_change < start;
        self.memory.oldest_change = self.memory.oldest_change.min(earlier);
        Ok((result, has_changed))
    }

    /// Evaluates operands whose order C leaves to the compiler.
    pub(super) fn unordered<T>(&mut self, work: impl FnOnce(&mut Self) -> Ran<T>) -> Ran<T> {
        let start = self.memory.tick();
        self.memory.unordered.push(start..start);
        let result = work(self);
        self.memory.unordered.pop();
        result
    }

    /// Within [`Run::unordered`], comes between two operands.
    pub(super) fn next_operand(&mut self) {
        let now = self.memory.tick();
        self.memory.unordered.last_mut().expect("operands are being evaluated").end = now;
    }

    fn access(&mut self, place: &Place, writes: bool) -> Ran<()> {
        if self.memory.access(&place.object.accesses, writes) {
            return Ok(());
        }
        self.refuse(format!(
            "one operand or argument changes `{}` and another uses it, in an order that C leaves open",
            self.program.text(place.name())
        ))
    }

    /// An array reads as a pointer to its first element.
    pub(super) fn read(&mut self, place: &Place) -> Ran<Value> {
        if let Type::Array(array) = &place.of {
            return Ok(Value::Pointer(place.viewed_as(array.0.clone())));
        }
        self.access(place, false)?;
        self.converted(place.peek(), &place.of, place.name())
    }

    /// Gives the value as it is in the place's type.
    pub(super) fn write(&mut self, place: &Place, value: Value) -> Ran<Value> {
        let object = &place.object;
        let value = self.converted(value, &place.of, object.name)?;
        let Some(index) = place.index() else {
            self.escape(&value)?;
            let unknown = value.unknown().unwrap_or(Why::Unfollowed.at(object.name));
            if let Type::Other = place.of {
                // It may be a reference.
                self.forget_escaped(Why::Aliased)?;
            }
            return self.forget(place, unknown).map(|()| value);
        };
        self.access(place, true)?;
        let mut stored = value.clone();
        let (old, doubt) = (place.peek(), self.doubt().filter(|doubt| object.born < doubt.since));
        if doubt.is_none() || old.unknown().is_none() {
            self.memory.oldest_change = self.memory.oldest_change.min(object.born);
        }
        if let Some(doubt) = doubt {
            self.escape(&old)?;
            self.escape(&value)?;
            let is_not_given = doubt.unknown.is_not_given();
            stored =
                if is_not_given { Why::NotGiven.at(object.name) } else { doubt.unknown }.into();
        }
        if object.has_escaped.get() {
            self.escape(&stored)?;
            self.memory.list(object);
        }
        let (cells, rest) = &mut *object.cells.borrow_mut();
        if index >= cells.len() {
            self.spend(CELL_STEPS * (index - cells.len()) + index.min(CELL_STEPS))?;
            cells.resize(index + 1, rest.clone());
        }
        cells[index] = stored;
        Ok(value)
    }

    /// As an assignment or a cast converts. `span` stands for a result that is unknown.
    pub(super) fn converted(&mut self, value: Value, to: &Type, span: Span) -> Ran<Value> {
        Ok(match (value, to) {
            (Value::Number(number), Type::Number(numeric)) => {
                numeric.convert(number).ok_or(Why::Undefined.at(span)).into()
            }
            (unknown @ Value::Unknown(_), _) => unknown,
            (_, Type::Void) => Why::Undefined.at(span).into(),
            (Value::Number(null), Type::Pointer(_)) if !null.is_true() => Value::Number(null),
            (Value::Pointer(place), Type::Pointer(to)) => {
                Value::Pointer(place.viewed_as((**to).clone()))
            }
            (function @ Value::Function(_), Type::Pointer(_)) => function,
            (address, Type::Number(Numeric::Untyped)) => address,
            (_, Type::Number(Numeric::Bool)) => Value::Number(Number::Whole(Numeric::Bool, 1)),
            (value, _) => {
                self.escape(&value)?;
                Why::OtherType.at(span).into()
            }
        })
    }

    /// Lets what the value points to escape, with all that can be reached from there.
    pub(super) fn escape(&mut self, value: &Value) -> Ran<()> {
        let is_address = |value: &&Value| matches!(value, Value::Pointer(_) | Value::Function(_));
        let mut reached = Vec::from_iter(Some(value).filter(is_address).cloned());
        while let Some(value) = reached.pop() {
            match value {
                Value::Function(id) => self.lose_function(id)?,
                Value::Pointer(Place { object, .. }) if !object.has_escaped.replace(true) => {
                    self.memory.list(&object);
                    reached.extend(object.cells.borrow().0.iter().filter(is_address).cloned());
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Forgets the values of the whole object.
    pub(super) fn forget(&mut self, place: &Place, unknown: Unknown) -> Ran<()> {
        self.forget_object(&place.object, unknown)
    }

    fn forget_object(&mut self, object: &Object, unknown: Unknown) -> Ran<()> {
        if object.is_const.get() {
            return Ok(());
        }
        let (cells, rest) = object.cells.replace((Vec::new(), unknown.into()));
        if cells.iter().chain([&rest]).any(|value| value.unknown().is_none()) {
            self.memory.oldest_change = self.memory.oldest_change.min(object.born);
        }
        cells.iter().try_for_each(|value| self.escape(value))
    }

    pub(super) fn forget_escaped(&mut self, why: Why) -> Ran<()> {
        while let Some(object) = self.memory.escaped.pop() {
            object.is_listed.set(false);
            self.forget_object(&object, why.at(object.name))?;
        }
        Ok(())
    }
}
