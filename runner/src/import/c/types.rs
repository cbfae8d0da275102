//! C's types, and the type of an expression that is not evaluated.

use std::rc::Rc;

use super::library;
use super::number::Numeric;
use super::run::{Ran, Run};
use super::tree::{Expr, Form};

#[derive(Clone)]
pub(super) enum Type {
    Void,
    Number(Numeric),
    Pointer(Rc<Type>),
    Array(Rc<(Type, Length)>),
    /// With its result.
    Function(Rc<Type>),
    /// A structure, or a type from a header. Its values are never known.
    Other,
}

#[derive(Clone)]
pub(super) enum Length {
    Known(usize),
    /// Yet to be evaluated.
    Written(Rc<Expr>),
    /// Left to the initializer.
    Open,
    Unknown,
}

impl Type {
    pub(super) fn array(element: Type, length: Length) -> Type {
        Type::Array((element, length).into())
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Type::Pointer(inner) | Type::Function(inner) => 1 + inner.depth(),
            Type::Array(array) => 1 + array.0.depth(),
            _ => 0,
        }
    }

    /// An array's elements at the innermost level, or else the type itself.
    pub(super) fn cell(&self) -> &Type {
        if let Type::Array(array) = self { array.0.cell() } else { self }
    }

    /// How many of [`Type::cell`] it has.
    pub(super) fn cells(&self) -> Option<usize> {
        match self {
            Type::Array(array) if let (element, Length::Known(length)) = &**array => {
                element.cells()?.checked_mul(*length)
            }
            Type::Array(_) => None,
            _ => Some(1),
        }
    }

    pub(super) fn bytes(&self) -> Option<usize> {
        let each = match self.cell() {
            Type::Number(numeric) => numeric.bytes(),
            Type::Pointer(_) => 8,
            _ => return None,
        };
        self.cells()?.checked_mul(each)
    }

    /// As a value, an array or a function is a pointer.
    pub(super) fn decayed(&self) -> Type {
        match self {
            Type::Array(array) => Type::Pointer(array.0.clone().into()),
            Type::Function(_) => Type::Pointer(self.clone().into()),
            _ => self.clone(),
        }
    }

    /// Whether a cell of one can be read as a cell of the other.
    pub(super) fn is_like(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Number(a), Type::Number(b)) => a.is_like(*b),
            _ => matches!((self, other), (Type::Pointer(_), Type::Pointer(_))),
        }
    }
}

impl Run<'_> {
    /// The type with its lengths evaluated.
    pub(super) fn resolved(&mut self, of: &Type) -> Ran<Type> {
        self.spend(1)?;
        Ok(match of {
            Type::Pointer(to) if to.depth() > 0 => Type::Pointer(self.resolved(to)?.into()),
            Type::Array(array) => {
                let length = match &array.1 {
                    Length::Written(length) => {
                        self.value(length)?.count().map_or(Length::Unknown, Length::Known)
                    }
                    length => length.clone(),
                };
                Type::array(self.resolved(&array.0)?, length)
            }
            _ => of.clone(),
        })
    }

    /// [`Type::Other`] if the text does not say.
    pub(super) fn type_of(&mut self, expression: &Expr) -> Ran<Type> {
        self.step(|run| run.find_type(expression))
    }

    fn find_type(&mut self, expression: &Expr) -> Ran<Type> {
        let int = Type::Number(Numeric::INT);
        let found = match &expression.form {
            Form::Number(number) => Type::Number(number.of()),
            Form::Text(bytes) => {
                Type::array(Type::Number(Numeric::Signed(8)), Length::Known(bytes.len()))
            }
            Form::Name(id) => match (&self.variables[*id], self.definitions(*id)) {
                (Some(place), _) => place.of.clone(),
                (None, [function]) => Type::Function(function.result.clone().into()),
                _ => library::constant(self.name(*id))
                    .map_or(Type::Other, |number| Type::Number(number.of())),
            },
            Form::Unary("*", pointer) => match self.type_of(pointer)?.decayed() {
                Type::Pointer(to) => (*to).clone(),
                _ => Type::Other,
            },
            Form::Unary("&", place) => Type::Pointer(self.type_of(place)?.into()),
            Form::Unary("!", _) => int,
            Form::Unary(_, operand) => common(self.type_of(operand)?, int),
            Form::Binary("<" | ">" | "<=" | ">=" | "==" | "!=" | "&&" | "||", _) => int,
            Form::Binary(",", pair) => self.type_of(&pair[1])?.decayed(),
            Form::Binary("<<" | ">>", pair) => common(self.type_of(&pair[0])?, int),
            Form::Binary(_, pair) => {
                match (self.type_of(&pair[0])?.decayed(), self.type_of(&pair[1])?.decayed()) {
                    (Type::Pointer(_), Type::Pointer(_)) => Type::Number(Numeric::Signed(64)),
                    (pointer @ Type::Pointer(_), _) | (_, pointer @ Type::Pointer(_)) => pointer,
                    (left, right) => common(left, right),
                }
            }
            Form::Assign { sides, .. } => self.type_of(&sides[0])?,
            Form::Choice(parts) => common(self.type_of(&parts[1])?, self.type_of(&parts[2])?),
            Form::Cast(cast) | Form::Literal(cast) => self.resolved(&cast.0)?,
            Form::Call(callee, arguments) => match (self.type_of(callee)?, &callee.form) {
                (Type::Function(result), _) => (*result).clone(),
                (Type::Other, Form::Name(id)) => library::formula(self.name(*id), arguments.len())
                    .map_or(Type::Other, |(_, of)| Type::Number(of)),
                _ => Type::Other,
            },
            Form::SizeOf(_) | Form::SizeOfType(_) => Type::Number(Numeric::SIZE),
            Form::Unkept | Form::Braces(_) | Form::Member(..) => Type::Other,
        };
        Ok(if let Type::Number(Numeric::Untyped) = found { Type::Other } else { found })
    }
}

fn common(left: Type, right: Type) -> Type {
    match (left, right) {
        (Type::Number(left), Type::Number(right)) => Type::Number(left.common(right)),
        _ => Type::Other,
    }
}
