//! Evaluates expressions.

use std::rc::Rc;

use super::language::Language;
use super::library;
use super::memory::Place;
use super::number::{Number, Numeric};
use super::run::{Local, Ran, Run};
use super::tree::{Expr, Form, Id, Span};
use super::types::{Length, Type};
use super::value::{Unknown, Value, Why, first_unknown};

/// Where an assignment goes, or why that is unknown.
type Located = Result<Place, Unknown>;

impl Run<'_> {
    pub(super) fn value(&mut self, expression: &Expr) -> Ran<Value> {
        let mut value = self.step(|run| run.compute(expression))?;
        let span = expression.span;
        if self.program.language == Language::Other && value.unknown().is_none() {
            value = match (self.is_universal(expression), value) {
                (true, Value::Number(number)) => {
                    Numeric::Untyped.convert(number).ok_or(Why::OtherLanguage.at(span)).into()
                }
                (true, value) => value,
                (false, value) => self.escape(&value).map(|()| Why::OtherLanguage.at(span))?.into(),
            };
        }
        if value.unknown().is_some()
            && let Some(given) = self.given(span)
        {
            return match self.type_of(expression)? {
                of @ Type::Number(_) => self.converted(Value::Number(given), &of, span),
                _ => Ok(Value::Number(given)),
            };
        }
        Ok(value)
    }

    /// The value that `-D` gives.
    fn given(&self, span: Span) -> Option<Number> {
        let given = super::defined(self.defines, self.program.tokens(span))?;
        if self.program.language == Language::Other {
            Numeric::Untyped.convert(given)
        } else {
            Some(given)
        }
    }

    /// Whether it means the same in every language, if its operands do.
    fn is_universal(&self, expression: &Expr) -> bool {
        match expression.form {
            Form::Name(id) => self.variables[id].is_none(),
            Form::Number(_) | Form::Text(_) | Form::Braces(_) | Form::Member(..) => true,
            Form::Unary("-" | "+", _) | Form::Binary("+" | "-" | "*" | "/" | "|", _) => true,
            _ => false,
        }
    }

    fn compute(&mut self, expression: &Expr) -> Ran<Value> {
        let span = expression.span;
        Ok(match &expression.form {
            Form::Number(number) => Value::Number(*number),
            Form::Unkept => Why::Unfollowed.at(span).into(),
            Form::Name(id) if self.variables[*id].is_none() => self.undeclared(*id, span),
            // Java's bindings have the enums in a class.
            Form::Member(_, name)
                if name.starts_with("GL_")
                    && let Some(number) = library::constant(name) =>
            {
                Value::Number(number)
            }
            Form::Name(_)
            | Form::Unary("*", _)
            | Form::Member(..)
            | Form::Text(_)
            | Form::Literal(_)
            | Form::Braces(_) => {
                let place = self.place(expression)?;
                self.fetch(&place, span)?
            }
            Form::Unary("&", operand) => self.address(operand)?,
            Form::Unary("!", operand) => {
                self.value(operand)?.is_true().map(|holds| Number::truth(!holds)).into()
            }
            Form::Unary(operator, operand) => {
                let operand = self.value(operand)?.number();
                operand
                    .and_then(|number| {
                        number.unary(operator).ok_or(self.no_result(&[number], span))
                    })
                    .into()
            }
            Form::Binary(",", pair) => self.value(&pair[0]).and_then(|_| self.value(&pair[1]))?,
            Form::Binary(operator @ ("&&" | "||"), pair) => {
                self.logical(*operator == "||", pair)?
            }
            Form::Binary(operator, pair) => self.binary(operator, pair, span)?,
            Form::Assign { operator, sides, gives_old } => {
                let (old, new) = self.assign(*operator, sides, span)?;
                if *gives_old { old } else { new }
            }
            Form::Choice(parts) => self.choice(parts, span)?,
            Form::Cast(cast) => {
                let (of, value) = (self.resolved(&cast.0)?, self.value(&cast.1)?);
                self.converted(value, &of, span)?
            }
            Form::Call(callee, arguments) => self.invoke(callee, arguments, span)?,
            Form::SizeOf(operand) => size(&self.type_of(operand)?, span),
            Form::SizeOfType(of) => size(&self.resolved(of)?, span),
        })
    }

    /// The value of a name that is no variable, or whose declaration has not run.
    fn undeclared(&self, id: Id, span: Span) -> Value {
        let (symbol, name) = (&self.program.symbols[id], self.name(id));
        if !symbol.is_global {
            Why::Unfollowed.at(span).into()
        } else if !self.definitions(id).is_empty()
            || !symbol.is_variable && library::changes_matrices(name)
        {
            Value::Function(id)
        } else if let Some(number) = library::constant(name) {
            Value::Number(number)
        } else {
            self.spoiled
                .get(&id)
                .map_or(Why::NotGiven.at(span), |at| Why::Unreadable.at(*at))
                .into()
        }
    }

    fn fetch(&mut self, place: &Located, span: Span) -> Ran<Value> {
        Ok(match place.as_ref().map(|place| self.read(place)) {
            Ok(value) => match value? {
                // `-D` must name the element, and not its array.
                Value::Unknown(unknown) if unknown.is_not_given() && span.range().len() > 1 => {
                    Why::NotGiven.at(span).into()
                }
                value => value,
            },
            Err(unknown) => (*unknown).into(),
        })
    }

    /// The address of a place, and the value of anything else.
    pub(super) fn address(&mut self, expression: &Expr) -> Ran<Value> {
        let is_constant = match expression.form {
            Form::Name(id) => {
                self.variables[id].is_none()
                    && self.undeclared(id, expression.span).unknown().is_none()
            }
            _ => false,
        };
        if is_constant || !expression.is_place() && !matches!(expression.form, Form::Literal(_)) {
            return self.value(expression);
        }
        Ok(self.step(|run| run.place(expression))?.map_or_else(Value::Unknown, Value::Pointer))
    }

    fn place(&mut self, expression: &Expr) -> Ran<Located> {
        let span = expression.span;
        let (unknown, member) = match &expression.form {
            Form::Name(id) => return self.variable(*id, span),
            Form::Unary("*", pointer) => match self.value(pointer)? {
                Value::Pointer(place) => return Ok(Ok(place)),
                Value::Unknown(unknown) => (unknown, ""),
                other => return self.escape(&other).map(|()| Err(Why::Undefined.at(span))),
            },
            Form::Member(owner, name) => {
                let owner = self.value(owner)?;
                self.escape(&owner)?;
                let whole = if let Value::Pointer(place) = &owner { place.peek() } else { owner };
                (whole.unknown().unwrap_or(Why::OtherType.at(span)), &**name)
            }
            _ => return self.literal(expression).map(Ok),
        };
        Ok(Err(match self.members.get(member) {
            Some(why) if unknown.is_not_given() || !member.is_empty() => why.at(span),
            _ if unknown.why == Why::Unreadable => unknown,
            _ => unknown.why.at(span),
        }))
    }

    fn variable(&mut self, id: Id, span: Span) -> Ran<Located> {
        if let Some(at) = self.spoiled.get(&id) {
            return Ok(Err(Why::Unreadable.at(*at)));
        }
        if self.variables[id].is_none() && self.program.symbols[id].is_global {
            // Its declaration is not part of the text.
            self.variables[id] = Some(self.unset(span, Type::Number(Numeric::Untyped), true));
        }
        Ok(self.variables[id].clone().ok_or(Why::Unfollowed.at(span)))
    }

    /// A string, a compound literal, or an array in bare braces as a step has it.
    fn literal(&mut self, expression: &Expr) -> Ran<Place> {
        let array = |numeric| Type::array(Type::Number(numeric), Length::Open);
        let span = expression.span;
        let place = match &expression.form {
            Form::Text(_) => {
                if !self.statics.contains_key(&span) {
                    let text =
                        self.initialized(span, &array(Numeric::Signed(8)), expression, true)?;
                    text.seal();
                    self.statics.insert(span, text);
                }
                return Ok(self.statics[&span].clone());
            }
            Form::Literal(literal) => self.initialized(span, &literal.0, &literal.1, false)?,
            _ => self.initialized(span, &array(Numeric::Untyped), expression, false)?,
        };
        self.locals.push(Local { object: Some(place.clone()), hides: None });
        Ok(place)
    }

    /// The old value and the new.
    fn assign(
        &mut self,
        operator: Option<&str>,
        [to, from]: &[Expr; 2],
        span: Span,
    ) -> Ran<(Value, Value)> {
        let (place, mut old, mut new) = self.unordered(|run| {
            let place = run.step(|run| run.place(to))?;
            let old = match operator {
                Some(_) => run.fetch(&place, to.span)?,
                None => Why::Undefined.at(span).into(),
            };
            run.next_operand();
            Ok((place, old, run.value(from)?))
        })?;
        let given = self.given(to.span);
        if let Some(operator) = operator {
            if let (Some(given), Some(_), Ok(place)) = (given, old.unknown(), &place) {
                old = self.converted(Value::Number(given), &place.of, to.span)?;
            }
            new = self.arithmetic(operator, old.clone(), new, span)?;
        }
        let unknown = match place {
            Ok(place) => return Ok((old, self.write(&place, new)?)),
            Err(unknown) => unknown,
        };
        if given.is_some() && (operator.is_some() || new.unknown().is_none()) {
            let shown = self.program.text(to.span);
            return self.refuse(format!("-D gives `{shown}` one value, but the text changes it"));
        }
        self.escape(&new)?;
        self.forget_escaped(Why::Aliased)?;
        let why = new.unknown().map_or(Why::OtherType, |new| new.why);
        let member = if let Form::Member(_, name) = &to.form { name.clone() } else { Rc::from("") };
        self.members.insert(member, why);
        Ok((old, why.at(unknown.span).into()))
    }

    fn binary(&mut self, operator: &str, [left, right]: &[Expr; 2], span: Span) -> Ran<Value> {
        let (left, right) = self.unordered(|run| {
            let left = run.value(left)?;
            run.next_operand();
            // As in `std::cin >> angle`.
            let reads = operator == ">>"
                && left.unknown().is_some()
                && run.program.language == Language::Cpp;
            if reads && let Value::Pointer(place) = run.address(right)? {
                run.forget(&place, Why::NotGiven.at(place.name()))?;
            }
            Ok((left.clone(), if reads { left } else { run.value(right)? }))
        })?;
        self.arithmetic(operator, left, right, span)
    }

    /// Why an operator has no result for these numbers.
    fn no_result(&self, operands: &[Number], span: Span) -> Unknown {
        if self.program.language == Language::Other {
            Why::OtherLanguage.at(span)
        } else if operands.iter().any(|number| number.of() == Numeric::Untyped) {
            Why::Untyped.at(span)
        } else {
            Why::Undefined.at(span)
        }
    }

    fn arithmetic(&mut self, operator: &str, left: Value, right: Value, span: Span) -> Ran<Value> {
        let moved = |place: &Place, count: Option<i128>| place.plus(count?).map(Value::Pointer);
        let result = match (operator, &left, &right) {
            (_, &Value::Number(left), &Value::Number(right)) => {
                let result = left.binary(operator, right);
                if operator == "/"
                    && result.is_some()
                    && left.binary("%", right).is_some_and(Number::is_true)
                {
                    self.note("a division of integers drops its remainder, as in C");
                }
                return Ok(result.ok_or_else(|| self.no_result(&[left, right], span)).into());
            }
            ("+", Value::Pointer(place), Value::Number(count))
            | ("+", Value::Number(count), Value::Pointer(place)) => moved(place, count.whole()),
            ("-", Value::Pointer(place), Value::Number(count)) => {
                moved(place, count.whole().map(|count| -count))
            }
            (_, Value::Pointer(left), Value::Pointer(right)) => {
                let apart =
                    left.minus(right).map(|apart| Number::Whole(Numeric::Signed(64), apart));
                apart.and_then(|apart| apart.binary(operator, Number::int(0))).map(Value::Number)
            }
            ("==" | "!=", Value::Pointer(_) | Value::Function(_), Value::Number(_))
            | ("==" | "!=", Value::Number(_), Value::Pointer(_) | Value::Function(_)) => {
                Some(Value::Number(Number::truth(operator == "!=")))
            }
            _ => None,
        };
        if let Some(result) = result {
            return Ok(result);
        }
        self.escape(&left)?;
        self.escape(&right)?;
        Ok(first_unknown([&left, &right]).unwrap_or(Why::Unfollowed.at(span)).into())
    }

    /// `settles` is the value of either side that settles the whole.
    fn logical(&mut self, settles: bool, [left, right]: &[Expr; 2]) -> Ran<Value> {
        let truth = match self.value(left)?.is_true() {
            Ok(left) if left == settles => Ok(settles),
            Ok(_) => self.value(right)?.is_true(),
            Err(unknown) => match self.in_doubt(unknown, |run| run.value(right))?.is_true() {
                Ok(right) if right == settles => Ok(settles),
                Err(other) if unknown.is_not_given() && !other.is_not_given() => Err(other),
                _ => Err(unknown),
            },
        };
        Ok(truth.map(Number::truth).into())
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expr; 3], span: Span) -> Ran<Value> {
        let (chosen, other) = match self.value(condition)?.is_true() {
            Ok(true) => (then, otherwise),
            Ok(false) => (otherwise, then),
            Err(unknown) => {
                for side in [then, otherwise] {
                    let value = self.in_doubt(unknown, |run| run.value(side))?;
                    self.escape(&value)?;
                }
                return Ok(unknown.into());
            }
        };
        let value = self.value(chosen)?;
        let Value::Number(number) = value else { return Ok(value) };
        // The other side has a say in the type.
        let other =
            if let Type::Number(other) = self.type_of(other)? { other } else { Numeric::Untyped };
        self.converted(value, &Type::Number(number.of().common(other)), span)
    }
}

fn size(of: &Type, span: Span) -> Value {
    let is_typed = !matches!(of.cell(), Type::Number(Numeric::Untyped));
    let bytes =
        of.bytes().filter(|_| is_typed).map(|bytes| Number::Whole(Numeric::SIZE, bytes as i64));
    bytes.ok_or(Why::OtherType.at(span)).into()
}
