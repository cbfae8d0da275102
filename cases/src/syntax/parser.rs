//! The grammar of calls and expressions.

use super::expr::{Expr, Operator, Unary};
use super::token::{Kind, Token, text_bytes, tokens};
use super::unknown;
use crate::limits::{NESTING, STEP_CHARS};
use crate::{ObjectName, excerpt};

/// The most operators in one step, which bounds the depth of its expressions.
const OPERATORS: usize = 500;

/// From the loosest binding to the tightest.
const PRECEDENCE: [&[(&str, Operator)]; 5] = {
    use Operator::*;
    [
        &[("|", Or)],
        &[
            ("<", Less),
            ("<=", AtMost),
            ("==", Equal),
            ("!=", Unequal),
            (">=", AtLeast),
            (">", Greater),
        ],
        &[("<<", ShiftLeft)],
        &[("+", Add), ("-", Subtract)],
        &[("*", Multiply), ("/", Divide), ("%", Remainder)],
    ]
};

/// One argument as written.
pub(super) enum Argument {
    Value(Expr),
    Array(Vec<Expr>),
    Text(Vec<u8>),
    Name(ObjectName),
    /// `sizeof`: the size in bytes of the call's array or text.
    Size,
}

pub(super) struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    next: usize,
    counters: &'a [String],
    depth: usize,
    operators: usize,
}

impl<'a> Parser<'a> {
    /// `counters` names the enclosing repeats' counters, outermost first.
    pub(super) fn new(source: &'a str, counters: &'a [String]) -> Result<Parser<'a>, String> {
        if source.len() > STEP_CHARS {
            return Err(format!("it is longer than the limit of {STEP_CHARS} characters"));
        }
        Ok(Parser { tokens: tokens(source)?, next: 0, counters, depth: 0, operators: 0 })
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |token| token.text)
    }

    pub(super) fn take(&mut self, mark: &str) -> bool {
        let found = self.peek(0) == mark;
        self.next += usize::from(found);
        found
    }

    fn unexpected(&self, wanted: &str) -> String {
        match self.peek(0) {
            "" => format!("expected {wanted} but the text ends"),
            found => format!("expected {wanted} but found `{}`", excerpt(found)),
        }
    }

    pub(super) fn expect(&mut self, mark: &str) -> Result<(), String> {
        if self.take(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.next == self.tokens.len()
    }

    pub(super) fn end(&self) -> Result<(), String> {
        if self.is_at_end() { Ok(()) } else { Err(self.unexpected("nothing more")) }
    }

    /// The tokens from here to the parenthesis that closes the first.
    pub(super) fn call_tokens(&self) -> &[Token<'a>] {
        let (rest, mut depth) = (&self.tokens[self.next..], 0);
        let closes = |token: &Token| {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            depth == 0
        };
        rest.iter().position(closes).map_or(rest, |last| &rest[..=last])
    }

    pub(super) fn name(&mut self) -> Result<&'a str, String> {
        match self.tokens.get(self.next) {
            Some(&Token { kind: Kind::Name, text, .. }) => {
                self.next += 1;
                Ok(text)
            }
            _ => Err(self.unexpected("a GL call")),
        }
    }

    fn object_name(&mut self) -> Option<ObjectName> {
        let number = self.peek(0).strip_prefix("name")?.parse().ok()?;
        self.next += 1;
        Some(ObjectName::new(number))
    }

    /// The `name1 =` before a call, if there is one.
    pub(super) fn result_name(&mut self) -> Result<Option<ObjectName>, String> {
        if self.peek(1) != "=" {
            return Ok(None);
        }
        let name = self.object_name().ok_or_else(|| self.unexpected("`name0` to `name255`"))?;
        self.expect("=").map(|()| Some(name))
    }

    /// The `on context 1` after a call, or else 0.
    pub(super) fn context(&mut self) -> Result<usize, String> {
        if !self.take("on") {
            return Ok(0);
        }
        self.expect("context")?;
        let context = self.peek(0).parse().map_err(|_| self.unexpected("a context's number"))?;
        self.next += 1;
        Ok(context)
    }

    /// The arguments after `(`, up to and with the `)`.
    pub(super) fn arguments(&mut self) -> Result<Vec<Argument>, String> {
        let mut arguments = Vec::new();
        while !self.take(")") {
            if !arguments.is_empty() && !self.take(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
            arguments.push(if self.take("{") {
                let mut elements = Vec::with_capacity(16);
                self.elements(&mut elements)?;
                Argument::Array(elements)
            } else if self.take("NULL") {
                Argument::Array(Vec::new())
            } else if self.take("sizeof") {
                Argument::Size
            } else if self.is_at_text() {
                let mut bytes = Vec::new();
                while self.is_at_text() {
                    bytes.extend(text_bytes(self.peek(0))?);
                    self.next += 1;
                }
                Argument::Text(bytes)
            } else if let Some(name) = self.object_name() {
                Argument::Name(name)
            } else {
                Argument::Value(self.expression()?)
            });
        }
        Ok(arguments)
    }

    fn is_at_text(&self) -> bool {
        self.tokens.get(self.next).is_some_and(|token| token.kind == Kind::Text)
    }

    /// The elements after `{`. Inner braces group them as a C `[4][4]` does, in memory order.
    fn elements(&mut self, into: &mut Vec<Expr>) -> Result<(), String> {
        while !self.take("}") {
            if self.take("{") {
                self.nested(|parser| parser.elements(into))?;
            } else {
                into.push(self.expression()?);
            }
            if !self.take(",") && self.peek(0) != "}" {
                return Err(self.unexpected("`,` or `}`"));
            }
        }
        Ok(())
    }

    fn nested<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        if self.depth == NESTING {
            return Err(format!("it nests deeper than the limit of {NESTING}"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub(super) fn expression(&mut self) -> Result<Expr, String> {
        // Nearly every argument is one token, and a trace has millions of them.
        if matches!(self.peek(1), "," | ")" | "}") { self.operand() } else { self.binary(0) }
    }

    fn binary(&mut self, level: usize) -> Result<Expr, String> {
        let Some(operators) = PRECEDENCE.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|(mark, _)| self.take(mark)) {
            self.operators += 1;
            if self.operators > OPERATORS {
                return Err(format!("it has more operators than the limit of {OPERATORS}"));
            }
            left = Expr::Binary(operator, Box::new([left, self.binary(level + 1)?]));
        }
        Ok(left)
    }

    fn cast(&mut self) -> Option<Unary> {
        let cast = match (self.peek(0), self.peek(1), self.peek(2)) {
            ("(", "float" | "GLfloat", ")") => Unary::ToFloat,
            ("(", "double" | "GLdouble", ")") => Unary::ToDouble,
            ("(", "int" | "GLint" | "GLuint" | "GLenum" | "GLfixed", ")") => Unary::ToInt,
            _ => return None,
        };
        self.next += 3;
        Some(cast)
    }

    fn operand(&mut self) -> Result<Expr, String> {
        if let Some(operator) = self.cast().or_else(|| self.take("-").then_some(Unary::Negate)) {
            return Ok(match self.nested(Self::operand)? {
                Expr::Number(value) => Expr::Number(operator.apply(value)),
                operand => Expr::Unary(operator, Box::new(operand)),
            });
        }
        if self.take("+") {
            return self.nested(Self::operand);
        }
        if self.take("(") {
            let inner = self.nested(Self::expression)?;
            return self.expect(")").map(|()| inner);
        }
        let operand = match self.tokens.get(self.next) {
            Some(&Token { kind: Kind::Number(value), .. }) => Expr::Number(value),
            Some(&Token { kind: Kind::Name, text, .. }) => self.resolve(text)?,
            _ => return Err(self.unexpected("a number or an enum")),
        };
        self.next += 1;
        Ok(operand)
    }

    fn resolve(&self, name: &str) -> Result<Expr, String> {
        let counter = name.strip_prefix('$').and_then(|name| {
            self.counters.iter().rposition(|counter| counter == name).map(Expr::Counter)
        });
        counter.or_else(|| Expr::named(name)).ok_or_else(|| unknown::value(name))
    }
}
