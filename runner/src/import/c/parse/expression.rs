//! The grammar of expressions.

use orthodox_cases::excerpt;

use super::{Parsed, Parser};
use crate::import::c::language::Language;
use crate::import::c::library::registers_callback;
use crate::import::c::memory::LONGEST_ARRAY;
use crate::import::c::number::{Number, Numeric};
use crate::import::c::token::{Kind, unquoted};
use crate::import::c::tree::{Expr, Form};
use crate::import::c::types::Type;

/// From the loosest binding to the tightest.
const BINARY: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// The operator that is spelt so, and how tightly it binds.
fn binary_operator(text: &str) -> Option<(&'static str, usize)> {
    let find = |(level, marks): (usize, &&[&'static str])| {
        Some((*marks.iter().find(|mark| **mark == text)?, level))
    };
    BINARY.iter().enumerate().find_map(find)
}

impl Parser<'_> {
    fn since(&self, start: usize, form: Form) -> Expr {
        Expr { span: self.span(start), form }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let (start, mut left) = (parser.next, parser.assignment()?);
            while parser.take(",") {
                parser.deepen()?;
                let form = Form::Binary(",", [left, parser.assignment()?].into());
                left = parser.since(start, form);
            }
            Ok(left)
        })
    }

    pub(super) fn assignment(&mut self) -> Parsed<Expr> {
        let (start, left) = (self.next, self.choice()?);
        let operator = match self.peek(0).strip_suffix('=') {
            Some("") => None,
            Some(text) if let Some((operator, _)) = binary_operator(text) => Some(operator),
            _ => return Ok(left),
        };
        self.next += 1;
        let right = self.nested(Self::assignment)?;
        let form = self.assign(operator, [left, right], false)?;
        Ok(self.since(start, form))
    }

    fn assign(
        &mut self,
        operator: Option<&'static str>,
        sides: [Expr; 2],
        gives_old: bool,
    ) -> Parsed<Form> {
        if let Form::Name(id) = sides[0].form {
            self.program.symbols[id].is_variable = true;
        }
        if !sides[0].is_place() {
            let line = self.tokens[sides[0].span.range().start].line;
            return Err(super::Problem { line, cause: "this cannot be assigned to".into() });
        }
        Ok(Form::Assign { operator, sides: sides.into(), gives_old })
    }

    /// `++` or `--`.
    fn step(&mut self, mark: &'static str, place: Expr, gives_old: bool) -> Parsed<Form> {
        let one = Expr { span: place.span, form: Form::Number(Number::int(1)) };
        self.assign(Some(&mark[1..]), [place, one], gives_old)
    }

    pub(super) fn choice(&mut self) -> Parsed<Expr> {
        let (start, condition) = (self.next, self.nested(|parser| parser.binary(0))?);
        if !self.take("?") {
            return Ok(condition);
        }
        let then = self.expression()?;
        self.expect(":")?;
        let form = Form::Choice([condition, then, self.nested(Self::choice)?].into());
        Ok(self.since(start, form))
    }

    fn binary(&mut self, least: usize) -> Parsed<Expr> {
        let (start, mut left) = (self.next, self.nested(Self::unary)?);
        while let Some((operator, level)) = binary_operator(self.peek(0)) {
            // After a call that lacks its `;`, a sign at the start of a line belongs to a diff.
            let is_diff =
                self.starts_line(0) && self.peek(1).starts_with("gl") && self.peek(2) == "(";
            if level < least || is_diff && level > 1 {
                break;
            }
            self.next += 1;
            self.deepen()?;
            let right = self.nested(|parser| parser.binary(level + 1))?;
            left = self.since(start, Form::Binary(operator, [left, right].into()));
        }
        Ok(left)
    }

    /// A type from a header shows by the star or the operand after it, as in `(Foo *)` and `(Foo) 1`.
    fn starts_cast(&self) -> bool {
        if self.peek(0) != "(" {
            return false;
        }
        let is_number = self.token(3).is_some_and(|token| token.kind == Kind::Number);
        let has_operand = !self.starts_line(3) && (is_number || self.is_name(3));
        let is_foreign = matches!((self.peek(2), self.peek(3)), ("*", ")" | "*"))
            || self.peek(2) == ")" && (has_operand || self.peek(3) == "{");
        let is_conversion = self.peek(2) == "(" && self.peek(3) != "*";
        self.is_type(1) && !is_conversion || is_foreign && self.is_foreign_name(1)
    }

    fn bracketed_type(&mut self, close: &str) -> Parsed<Type> {
        self.next += 1;
        let of = self.type_name()?;
        self.expect(close).map(|()| of)
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let start = self.next;
        let operand = |parser: &mut Self| parser.nested(Self::unary);
        let signs = ["-", "+", "!", "~", "*", "&"];
        let form = if let Some(operator) = signs.into_iter().find(|sign| self.take(sign)) {
            Form::Unary(operator, operand(self)?.into())
        } else if let Some(mark) = ["++", "--"].into_iter().find(|mark| self.take(mark)) {
            let place = operand(self)?;
            self.step(mark, place, false)?
        } else if self.take("sizeof") {
            if self.starts_cast() {
                Form::SizeOfType(self.bracketed_type(")")?.into())
            } else {
                Form::SizeOf(operand(self)?.into())
            }
        } else if self.starts_cast() {
            let of = self.bracketed_type(")")?;
            if self.peek(0) == "{" {
                let literal = Form::Literal((of, self.primary()?).into());
                return self.postfix(self.since(start, literal));
            }
            Form::Cast((of, operand(self)?).into())
        } else {
            let primary = self.primary()?;
            return self.postfix(primary);
        };
        Ok(self.since(start, form))
    }

    fn postfix(&mut self, mut left: Expr) -> Parsed<Expr> {
        let start = left.span.range().start;
        loop {
            let form = if self.take("[") {
                let index = self.expression()?;
                self.expect("]")?;
                Form::Unary("*", self.since(start, Form::Binary("+", [left, index].into())).into())
            } else if self.take("(") {
                self.call(left)?
            } else if self.peek(0) == "."
                && self.starts_line(1)
                && matches!(left.form, Form::Call(..))
            {
                // It ends a sentence.
                return Ok(left);
            } else if self.take(".") || self.take("->") || self.take("::") {
                Form::Member(left.into(), self.name()?.clone())
            } else if let Some(mark) = ["++", "--"].into_iter().find(|mark| self.take(mark)) {
                self.step(mark, left, true)?
            } else {
                return Ok(left);
            };
            self.deepen()?;
            left = self.since(start, form);
        }
    }

    /// After the `(`.
    fn call(&mut self, callee: Expr) -> Parsed<Form> {
        let registers = registers_callback(&self.tokens[self.next - 2].text);
        let mut arguments = Vec::new();
        while !self.take(")") {
            if !arguments.is_empty() && !self.take(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
            let argument = self.assignment()?;
            let named =
                if let Form::Unary("&", operand) = &argument.form { operand } else { &argument };
            if registers && let Form::Name(id) = named.form {
                self.program.symbols[id].uses -= 1;
            }
            arguments.push(argument);
        }
        Ok(Form::Call(callee.into(), arguments.into()))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let (start, text) = (self.next, self.peek(0));
        let form = match self.token(0).map(|token| token.kind) {
            _ if text == "(" => return self.condition().map(|inner| self.since(start, inner.form)),
            _ if text == "{" => self.braces()?,
            Some(Kind::Number) => self.number()?,
            Some(Kind::Quoted) => self.quoted(),
            Some(Kind::Table) => {
                self.next += 1;
                Form::Unkept
            }
            _ if matches!(text, "static_cast" | "reinterpret_cast" | "const_cast") => {
                self.next += 1;
                Form::Cast((self.bracketed_type(">")?, self.condition()?).into())
            }
            _ if self.is_type(0) => {
                let numeric = Numeric::named(text).filter(|_| self.meaning(text).is_none());
                let of = Type::Number(numeric.ok_or_else(|| self.unexpected("a value"))?);
                self.next += 1;
                Form::Cast((of, self.condition()?).into())
            }
            _ if self.is_name(0) || text == "::" => {
                self.next += usize::from(text == "std" && self.peek(1) == "::");
                let is_global = self.take("::");
                let name = self.name()?;
                let id = if is_global { self.global(name) } else { self.symbol(name) };
                self.program.symbols[id].uses += 1;
                Form::Name(id)
            }
            _ => return Err(self.unexpected("a value")),
        };
        Ok(self.since(start, form))
    }

    fn number(&mut self) -> Parsed<Form> {
        let text = self.peek(0);
        let is_octal = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
        let form = match Number::parse(text) {
            _ if is_octal && self.program.language == Language::Other => Form::Unkept,
            Some(number) => Form::Number(number),
            None if text.strip_suffix(['l', 'L']).and_then(Number::parse).is_some() => Form::Unkept,
            None => return Err(self.problem(&format!("`{}` is not a number", excerpt(text)))),
        };
        self.next += 1;
        Ok(form)
    }

    fn quoted(&mut self) -> Form {
        let (is_character, mut pieces) = (self.peek(0).starts_with('\''), Vec::new());
        while let Some(token) = self.token(0).filter(|token| token.kind == Kind::Quoted) {
            pieces.push(unquoted(&token.text));
            self.next += 1;
        }
        pieces.push(Some(vec![0]));
        match Option::<Vec<_>>::from_iter(pieces).map(|pieces| pieces.concat()) {
            Some(bytes) if !is_character && bytes.len() <= LONGEST_ARRAY => Form::Text(bytes),
            Some(bytes) if bytes.len() == 2 => {
                let is_cpp = self.program.language == Language::Cpp;
                let of = if is_cpp { Numeric::Signed(8) } else { Numeric::INT };
                Form::Number(Number::Whole(of, (bytes[0] as i8).into()))
            }
            _ => Form::Unkept,
        }
    }

    fn braces(&mut self) -> Parsed<Form> {
        self.expect("{")?;
        let mut elements = Vec::new();
        while !self.take("}") {
            let mut index = None;
            if self.take("[") {
                index = Some(self.choice()?.into());
                self.expect("]").and_then(|()| self.expect("="))?;
            } else if self.peek(0) == "." {
                while self.take(".") {
                    self.name()?;
                }
                self.expect("=")?;
            }
            elements.push((index, self.assignment()?));
            if !self.take(",") && self.peek(0) != "}" {
                return Err(self.unexpected("`,` or `}`"));
            }
        }
        elements.shrink_to_fit();
        Ok(Form::Braces(elements))
    }
}
