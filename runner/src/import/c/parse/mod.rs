//! The grammar of C's statements, with room for what a paste cuts off.

mod declaration;
mod expression;
mod unreadable;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use orthodox_cases::excerpt;

use super::Problem;
use super::language::{Language, is_control_word};
use super::preprocess::INCLUDE;
use super::token::{Kind, Token};
use super::tree::{Action, Expr, Form, Id, Loop, Program, Span, Statement, Symbol};
use super::types::Type;

/// The deepest that statements and expressions nest.
const DEPTH: usize = 200;

type Parsed<T> = Result<T, Problem>;

#[derive(Clone)]
enum Meaning {
    Symbol(Id),
    /// With whether it is `const`.
    Type(Type, bool),
}

struct Parser<'a> {
    tokens: &'a [Token],
    /// For each opening bracket, the index of the one that closes it. Otherwise 0.
    partners: Vec<u32>,
    next: usize,
    depth: usize,
    /// What is parsed so far. It gets its tokens at the end.
    program: Program,
    /// The types that are global, and then the names of each open block.
    scopes: Vec<HashMap<Rc<str>, Meaning>>,
    /// The labels so far in this function.
    labels: HashSet<Rc<str>>,
    /// How many `case`s the innermost `switch` has had, at any depth.
    cases: Option<usize>,
    /// The work spent on text that turned out to be no C, in tokens.
    wasted: usize,
}

fn is_keyword(word: &str) -> bool {
    matches!(word, "if" | "else" | "for" | "while" | "do" | "switch" | "case" | "default")
        || matches!(word, "return" | "break" | "continue" | "goto" | "sizeof")
}

pub(super) fn expression(tokens: Vec<Token>) -> Parsed<(Program, Expr)> {
    let mut parser = Parser::new(&tokens, Language::C);
    let expression = parser.expression()?;
    parser.expect("")?;
    let program = parser.program;
    Ok((Program { tokens, ..program }, expression))
}

pub(super) fn program(tokens: Vec<Token>, language: Language) -> Parsed<Program> {
    let mut parser = Parser::new(&tokens, language);
    let mut is_extern_c = false;
    while !parser.peek(0).is_empty() {
        if parser.take("}") {
            parser.program.starts_in_block |= !std::mem::take(&mut is_extern_c);
        } else if (parser.peek(0), parser.peek(1)) == ("extern", "\"C\"") {
            parser.next += 2;
            is_extern_c |= parser.take("{");
        } else if !parser.take(INCLUDE) && !parser.take_function()? {
            let statement = parser.statement_or_other()?;
            parser.program.statements.extend(statement);
        }
    }
    let program = parser.program;
    Ok(Program { tokens, ..program })
}

impl<'a> Parser<'a> {
    fn new(tokens: &'a [Token], language: Language) -> Parser<'a> {
        let (symbols, globals, statements, functions, starts_in_block) = Default::default();
        let program = Program {
            tokens: Vec::new(),
            language,
            symbols,
            globals,
            statements,
            functions,
            starts_in_block,
        };
        let (partners, scopes) = (unreadable::partners(tokens), vec![HashMap::default()]);
        let (next, depth, labels, cases, wasted) = Default::default();
        Parser { tokens, partners, next, depth, program, scopes, labels, cases, wasted }
    }

    fn token(&self, ahead: usize) -> Option<&'a Token> {
        self.tokens.get(self.next + ahead)
    }

    /// Empty at the end.
    fn peek(&self, ahead: usize) -> &'a str {
        self.token(ahead).map_or("", |token| &token.text)
    }

    fn is_name(&self, ahead: usize) -> bool {
        self.token(ahead).is_some_and(|token| token.kind == Kind::Name && !is_keyword(&token.text))
    }

    fn starts_line(&self, ahead: usize) -> bool {
        self.token(ahead).is_none_or(|token| token.starts_line)
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.peek(0) == text;
        self.next += usize::from(found && !text.is_empty());
        found
    }

    fn span(&self, start: usize) -> Span {
        Span::new(start..self.next)
    }

    fn problem(&self, cause: &str) -> Problem {
        let line = self.token(0).or(self.tokens.last()).map_or(1, |token| token.line);
        Problem { line, cause: cause.into() }
    }

    fn unexpected(&self, wanted: &str) -> Problem {
        self.problem(&match self.peek(0) {
            "" => format!("expected {wanted} but the text ends"),
            dash @ ("−" | "–" | "—") => format!("`{dash}` is not C's minus sign; write `-`"),
            found => format!("expected {wanted} but found `{}`", excerpt(found)),
        })
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn name(&mut self) -> Parsed<&'a Rc<str>> {
        if !self.is_name(0) {
            return Err(self.unexpected("a name"));
        }
        self.next += 1;
        Ok(&self.tokens[self.next - 1].text)
    }

    fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.scopes.iter().rev().find_map(|scope| scope.get(name))
    }

    fn give_meaning(&mut self, name: Rc<str>, meaning: Meaning) {
        self.scopes.last_mut().expect("the global scope stays").insert(name, meaning);
    }

    fn new_symbol(&mut self, name: &Rc<str>, is_global: bool) -> Id {
        let symbol = Symbol { name: name.clone(), is_global, is_variable: false, uses: 0 };
        self.program.symbols.push(symbol);
        self.program.symbols.len() - 1
    }

    fn global(&mut self, name: &Rc<str>) -> Id {
        if let Some(&id) = self.program.globals.get(name) {
            return id;
        }
        let id = self.new_symbol(name, true);
        self.program.globals.insert(name.clone(), id);
        id
    }

    /// What the name stands for here.
    fn symbol(&mut self, name: &Rc<str>) -> Id {
        match self.meaning(name) {
            Some(&Meaning::Symbol(id)) => id,
            _ => self.global(name),
        }
    }

    fn declare(&mut self, name: &Rc<str>, is_extern: bool) -> Id {
        let is_global = is_extern || self.scopes.len() == 1;
        let id = if is_global { self.global(name) } else { self.new_symbol(name, false) };
        self.program.symbols[id].is_variable = true;
        self.give_meaning(name.clone(), Meaning::Symbol(id));
        id
    }

    /// Goes one level down, until the enclosing [`Parser::nested`] ends.
    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > DEPTH {
            return Err(self.problem(&format!("it nests deeper than the limit of {DEPTH}")));
        }
        Ok(())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        let parsed = self.deepen().and_then(|()| parse(self));
        self.depth = depth;
        parsed
    }

    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.scopes.push(HashMap::default());
        let parsed = parse(self);
        self.scopes.pop();
        parsed
    }

    /// The text may be cut off before the `;`.
    fn end_statement(&mut self) -> Parsed<()> {
        if matches!(self.peek(0), "" | "}") { Ok(()) } else { self.expect(";") }
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.next;
        let action = self.nested(Self::action)?;
        Ok(Statement { span: self.span(start), action })
    }

    /// The statement that an `if` or a loop governs.
    fn body(&mut self) -> Parsed<Statement> {
        while self.take_label() {}
        self.scoped(Self::statement)
    }

    fn take_label(&mut self) -> bool {
        let is_label = self.is_name(0) && self.peek(1) == ":" && !is_control_word(self.peek(0));
        if is_label {
            self.labels.insert(self.tokens[self.next].text.clone());
            self.next += 2;
        }
        is_label
    }

    /// After the `{`. The end of the text closes it too.
    fn block(&mut self) -> Parsed<Vec<Statement>> {
        self.scoped(|parser| {
            let mut statements = Vec::new();
            while !parser.take("}") && !parser.take("") {
                statements.extend(parser.statement_or_other()?);
            }
            statements.shrink_to_fit();
            Ok(statements)
        })
    }

    fn condition(&mut self) -> Parsed<Expr> {
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")").map(|()| condition)
    }

    fn expression_before(&mut self, end: &str) -> Parsed<Option<Expr>> {
        if self.peek(0) == end { Ok(None) } else { self.expression().map(Some) }
    }

    fn action(&mut self) -> Parsed<Action> {
        let word = self.peek(0);
        if word == "sizeof" || !is_keyword(word) && !matches!(word, ";" | "{" | "..." | "…") {
            return self.plain_action();
        }
        self.next += usize::from(word != "else");
        let action = match word {
            "{" => return self.block().map(Action::Block),
            "if" => {
                let (condition, then) = (self.condition()?.into(), self.body()?.into());
                let otherwise = if self.take("else") { Some(self.body()?.into()) } else { None };
                return Ok(Action::If(condition, then, otherwise));
            }
            "switch" => return self.switch(),
            "case" | "default" => {
                let value = if word == "case" { Some(self.choice()?) } else { None };
                self.expect(":")?;
                let Some(count) = &mut self.cases else { return Ok(Action::StrayCase) };
                *count += 1;
                return Ok(Action::Case(value));
            }
            "for" | "while" | "do" => {
                return Ok(Action::Loop(self.scoped(|parser| parser.repetition(word))?.into()));
            }
            "else" => return Err(self.problem("this `else` has no `if`")),
            "break" => Action::Break,
            "continue" => Action::Continue,
            "return" => Action::Return(self.expression_before(";")?),
            "goto" => {
                let label = self.name()?;
                Action::Goto { goes_back: self.labels.contains(label) }
            }
            _ => return Ok(Action::Nothing),
        };
        self.end_statement().map(|()| action)
    }

    fn plain_action(&mut self) -> Parsed<Action> {
        if matches!(self.peek(0), "+" | "-") {
            let cause = "this looks like a line of a diff; paste the code before it or after it";
            return Err(self.problem(cause));
        }
        if self.starts_declaration() {
            return self.declarations().map(Action::Declare);
        }
        let expression = self.expression()?;
        let Form::Call(callee, _) = &expression.form else {
            return self.end_statement().map(|()| Action::Evaluate(expression));
        };
        // People leave out the `;` after a call of GL. After another, it may be a macro for a loop.
        let is_plain = self.program.language == Language::Other
            || self.tokens[callee.span.range().end - 1].text.starts_with("gl");
        if !(is_plain && self.starts_line(0)) || matches!(self.peek(0), ";" | "{") {
            self.end_statement()?;
        }
        Ok(Action::Evaluate(expression))
    }

    /// After the keyword.
    fn switch(&mut self) -> Parsed<Action> {
        let value = self.condition()?;
        self.expect("{")?;
        let outer = self.cases.replace(0);
        let body = self.block();
        let (cases, body) = (std::mem::replace(&mut self.cases, outer), body?);
        let direct = body.iter().filter(|statement| matches!(statement.action, Action::Case(_)));
        if cases != Some(direct.count()) {
            return Err(self.problem("a `case` is inside another statement, or cannot be read"));
        }
        Ok(Action::Switch(value.into(), body))
    }

    /// After the keyword.
    fn repetition(&mut self, keyword: &str) -> Parsed<Loop> {
        let (mut start, mut step) = (None, None);
        if keyword == "do" {
            let body = self.body()?;
            self.expect("while")?;
            let condition = Some(self.condition()?);
            self.end_statement()?;
            return Ok(Loop { start, condition, step, body, tests_first: false });
        }
        self.expect("(")?;
        if keyword == "for" {
            start = Some(self.statement()?);
        }
        let condition = self.expression_before(";")?;
        if keyword == "for" {
            self.expect(";")?;
            step = self.expression_before(")")?;
        }
        self.expect(")")?;
        Ok(Loop { start, condition, step, body: self.body()?, tests_first: true })
    }
}
