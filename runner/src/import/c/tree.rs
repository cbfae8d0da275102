//! A parsed text.

use std::ops::Range;
use std::rc::Rc;

use super::Problem;
use super::language::Language;
use super::number::Number;
use super::token::Token;
use super::types::Type;

/// Which of the program's tokens something is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Span(u32, u32);

impl Span {
    pub(super) fn new(tokens: Range<usize>) -> Span {
        Span(tokens.start as u32, tokens.end as u32)
    }

    pub(super) fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

/// An index into [`Program::symbols`].
pub(super) type Id = usize;

/// What a name stands for: one local variable, or all that is global or undeclared of that name.
pub(super) struct Symbol {
    pub(super) name: Rc<str>,
    pub(super) is_global: bool,
    /// Whether the text declares it as a variable, or assigns to it.
    pub(super) is_variable: bool,
    /// How often expressions name it, other than to register a callback.
    pub(super) uses: u32,
}

pub(super) struct Program {
    pub(super) tokens: Vec<Token>,
    pub(super) language: Language,
    pub(super) symbols: Vec<Symbol>,
    pub(super) globals: foldhash::HashMap<Rc<str>, Id>,
    /// All that stands outside the functions.
    pub(super) statements: Vec<Statement>,
    pub(super) functions: Vec<Function>,
    /// Whether it closes a block that it does not open.
    pub(super) starts_in_block: bool,
}

impl Program {
    pub(super) fn tokens(&self, span: Span) -> &[Token] {
        &self.tokens[span.range()]
    }

    pub(super) fn line(&self, span: Span) -> u32 {
        self.tokens.get(span.range().start).or(self.tokens.last()).map_or(1, |token| token.line)
    }

    /// Its start, for a message.
    pub(super) fn text(&self, span: Span) -> String {
        let tokens = self.tokens(span).iter().take(50);
        let words = tokens.flat_map(|token| [if token.spaced { " " } else { "" }, &token.text]);
        orthodox_cases::excerpt(&words.collect::<String>())
    }
}

pub(super) struct Function {
    pub(super) id: Id,
    pub(super) name: Span,
    pub(super) result: Type,
    pub(super) parameters: Vec<Declaration>,
    pub(super) body: Statement,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Plain,
    Static,
    /// C++'s other name for a variable.
    Reference,
    /// A constant of an `enum`.
    Enumerator,
}

pub(super) struct Declaration {
    pub(super) id: Id,
    pub(super) name: Span,
    pub(super) of: Type,
    pub(super) is_const: bool,
    pub(super) storage: Storage,
    pub(super) value: Option<Expr>,
}

pub(super) struct Statement {
    pub(super) span: Span,
    pub(super) action: Action,
}

pub(super) enum Action {
    Nothing,
    Evaluate(Expr),
    Declare(Vec<Declaration>),
    Block(Vec<Statement>),
    If(Box<Expr>, Box<Statement>, Option<Box<Statement>>),
    Loop(Box<Loop>),
    Switch(Box<Expr>, Vec<Statement>),
    /// `case`, or without a value `default`.
    Case(Option<Expr>),
    /// A `case` whose `switch` is cut off.
    StrayCase,
    Break,
    Continue,
    Return(Option<Expr>),
    Goto {
        goes_back: bool,
    },
    Unreadable(Box<Unreadable>),
}

/// Code outside the subset. It may do anything to what it names.
pub(super) struct Unreadable {
    pub(super) problem: Problem,
    pub(super) names: Vec<(Id, Span)>,
    /// The word by which it may keep later code from running, such as `return`.
    pub(super) jump: Option<Span>,
}

pub(super) struct Loop {
    pub(super) start: Option<Statement>,
    pub(super) condition: Option<Expr>,
    pub(super) step: Option<Expr>,
    pub(super) body: Statement,
    pub(super) tests_first: bool,
}

pub(super) struct Expr {
    pub(super) span: Span,
    pub(super) form: Form,
}

pub(super) enum Form {
    Number(Number),
    /// A string's bytes, with its closing zero.
    Text(Vec<u8>),
    /// A constant whose value is not kept, such as a table or a `long double`.
    Unkept,
    Name(Id),
    /// `a[i]` is `*(a + i)`.
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<[Expr; 2]>),
    /// With the operator of a compound assignment. `++a` is `a += 1`.
    Assign {
        operator: Option<&'static str>,
        sides: Box<[Expr; 2]>,
        gives_old: bool,
    },
    Choice(Box<[Expr; 3]>),
    Cast(Box<(Type, Expr)>),
    /// A compound literal.
    Literal(Box<(Type, Expr)>),
    /// An initializer's elements, each with its index if that is written.
    Braces(Vec<(Option<Box<Expr>>, Expr)>),
    /// `a.b`, `a->b` or `a::b`.
    Member(Box<Expr>, Rc<str>),
    Call(Box<Expr>, Box<[Expr]>),
    SizeOf(Box<Expr>),
    SizeOfType(Box<Type>),
}

impl Expr {
    /// Whether it can be assigned to.
    pub(super) fn is_place(&self) -> bool {
        matches!(self.form, Form::Name(_) | Form::Unary("*", _) | Form::Member(..))
    }
}
