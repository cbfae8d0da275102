//! Gets past text that is not in the subset of C: prose, or code that might do anything.

use super::{Parsed, Parser};
use crate::import::c::language::{Language, is_control_word, is_prose};
use crate::import::c::preprocess::INCLUDE;
use crate::import::c::token::{Kind, Token};
use crate::import::c::tree::{Action, Span, Statement, Unreadable};
use crate::import::c::{Problem, is_among};

/// The most statements, and lines of prose, that are no C.
const MOST_UNREADABLE: usize = 100_000;
/// Each counts once more for this many tokens that were read in vain.
const TOKENS_EACH: usize = 100;

/// Attributes of GCC's that run code, or change what a type or a name means.
pub(super) const POTENT_ATTRIBUTES: &str = "cleanup constructor destructor mode vector_size alias";

/// For each opening bracket, the index of the one that closes it. Otherwise 0.
pub(super) fn partners(tokens: &[Token]) -> Vec<u32> {
    let (mut partners, mut open) = (vec![0; tokens.len()], Vec::<usize>::new());
    for (at, token) in tokens.iter().enumerate() {
        let opener = match &*token.text {
            "(" | "[" | "{" => {
                open.push(at);
                continue;
            }
            ")" => "(",
            "]" => "[",
            "}" => "{",
            _ => continue,
        };
        // Prose may leave a parenthesis open.
        while opener == "{" && open.pop_if(|last| !tokens[*last].is("{")).is_some() {}
        if let Some(start) = open.pop_if(|last| tokens[*last].is(opener)) {
            partners[start] = at as u32;
        }
    }
    partners
}

impl Parser<'_> {
    /// Passes one token, or a bracket with all up to its partner.
    pub(super) fn skip(&mut self) {
        self.next = match self.partners.get(self.next) {
            Some(&close @ 1..) => close as usize + 1,
            Some(0) if self.peek(0) != "{" => self.next + 1,
            _ => self.tokens.len(),
        };
    }

    /// Goes back to `start`, after reading on from there in vain.
    pub(super) fn go_back(&mut self, start: usize) -> Parsed<()> {
        self.wasted += self.next - start;
        self.next = start;
        if self.wasted > MOST_UNREADABLE * TOKENS_EACH {
            let cause = format!("more than the limit of {MOST_UNREADABLE} lines are no C");
            return Err(self.problem(&cause));
        }
        Ok(())
    }

    /// The next statement of a block. `None` for a label or a line of prose.
    pub(super) fn statement_or_other(&mut self) -> Parsed<Option<Statement>> {
        if self.take_label() || self.take(";") {
            return Ok(None);
        }
        let start = self.next;
        let problem = match self.statement() {
            Ok(statement) => return Ok(Some(statement)),
            Err(problem) => problem,
        };
        self.wasted += TOKENS_EACH;
        self.go_back(start)?;
        let length = (1..).find(|&ahead| self.starts_line(ahead)).expect("the text ends");
        self.wasted += length;
        let line = &self.tokens[start..start + length];
        let heads_block = self.peek(length) == "{" && !is_among(self.peek(length - 1), ". :");
        let is_declaration = self.is_type(0) && !is_among(self.peek(length - 1), ". ? !");
        if is_prose(line) && !heads_block && !is_declaration {
            self.next += length;
            return Ok(None);
        }
        self.skip_statement();
        let action = Action::Unreadable(self.unreadable(start, problem).into());
        Ok(Some(Statement { span: self.span(start), action }))
    }

    /// Passes a statement that cannot be read, with all that it may govern.
    fn skip_statement(&mut self) {
        let mut needs_end = self.is_type(0);
        let is_macro = self.is_name(0) && self.peek(1) == "(";
        let mut governs = false;
        loop {
            let word = self.peek(0);
            governs |= is_control_word(&word.to_lowercase());
            needs_end |= governs || is_macro;
            self.skip();
            let next = self.peek(0);
            let is_closed = matches!(word, ";" | "{") && !is_among(next, "else catch , . ( ;");
            let is_over = self.starts_line(0) && next != "{" && !is_among(word, "&& || ? :");
            // In another language, there is no telling where the governed code ends.
            let is_endless = governs && self.program.language == Language::Other;
            if matches!(next, "" | "}") || !is_endless && (is_closed || is_over && !needs_end) {
                return;
            }
        }
    }

    fn unreadable(&mut self, start: usize, mut problem: Problem) -> Unreadable {
        let first = &self.tokens[start];
        // A `return` in a definition leaves only that.
        let is_definition = is_among(&first.text, "class struct union template namespace typedef");
        if is_among(&first.text, "class template namespace") {
            problem = Problem { line: first.line, cause: format!("a `{}` is not C", first.text) };
        }
        let (mut names, mut jump) = (Vec::new(), None);
        for at in start..self.next {
            let (token, span) = (&self.tokens[at], Span::new(at..at + 1));
            let jumps = matches!(&*token.text, "return" | "goto" | "break" | "continue" | "case")
                || matches!(&*token.text, "throw" | "raise" | "exit" | "abort" | INCLUDE);
            // A `return` reaches the least far.
            if jumps && !is_definition && (jump.is_none() || !token.is("return")) {
                jump = Some(span);
            }
            if token.is("case")
                && let Some(count) = &mut self.cases
            {
                *count += 1;
            }
            if token.kind == Kind::Name {
                names.push((self.symbol(&token.text), span));
            }
        }
        Unreadable { problem, names, jump }
    }
}
