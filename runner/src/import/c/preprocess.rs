//! Expands the macros that the text defines, and follows its `#if`s. No file is included.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use orthodox_cases::excerpt;
use orthodox_cases::limits::NESTING;

use super::language::Language;
use super::token::{Kind, Token, tokens};
use super::{Define, Problem, constant, defined, library};

/// The most tokens that macros may add.
const MOST_TOKENS: usize = 2_000_000;

/// The token that stands for an `#include`, whose file may hold any code.
pub(super) const INCLUDE: &str = "#include";

struct Macro {
    /// The place of each, if the macro takes arguments.
    parameters: Option<HashMap<Rc<str>, usize>>,
    is_variadic: bool,
    body: Vec<Token>,
}

/// One open `#if`.
#[derive(Clone)]
enum Branch {
    Taken,
    NotYet,
    Past,
    /// It depends on this macro, which some compilers or headers define and some do not.
    Unsure(Token),
}

/// What is left to expand.
struct Input<'a> {
    source: &'a [Token],
    /// What macros have put in front of the source, last first.
    pending: Vec<Pending>,
}

enum Pending {
    Token(Token),
    EndOf(Rc<str>),
}

struct Preprocessor<'a> {
    defines: &'a [Define],
    language: Language,
    /// Each name that a `#define` anywhere in the text has, such as a header's guard.
    own: HashSet<&'a str>,
    macros: HashMap<Rc<str>, Rc<Macro>>,
    branches: Vec<Branch>,
    /// The macros that are being expanded, and so are not expanded again.
    open: HashSet<Rc<str>>,
    depth: usize,
    added: usize,
    guess: Option<u32>,
}

/// Also gives the first line whose condition rests on a macro that the build might define.
pub(super) fn expand(
    source: Vec<Token>,
    defines: &[Define],
    language: Language,
) -> Result<(Vec<Token>, Option<u32>), Problem> {
    let definitions = source.windows(3).filter(|words| words[0].is("#") && words[1].is("define"));
    let own = definitions.map(|words| &*words[2].text).collect();
    let (macros, branches, open, depth, added, guess) = Default::default();
    let mut state =
        Preprocessor { defines, language, own, macros, branches, open, depth, added, guess };
    let (mut out, mut rest) = (Vec::with_capacity(source.len()), &source[..]);
    let starts_directive = |token: &Token| token.starts_line && token.is("#");
    while let [first, later @ ..] = rest {
        let is_directive = starts_directive(first);
        let ends = |token: &Token| starts_directive(token) || is_directive && token.starts_line;
        let piece;
        (piece, rest) = rest.split_at(1 + later.iter().position(ends).unwrap_or(later.len()));
        if is_directive {
            state.directive(&piece[1..], &mut out)?;
        } else if state.is_taken()? {
            state.expand(piece, &mut out)?;
        }
    }
    Ok((out, state.guess))
}

fn problem(at: &Token, cause: String) -> Problem {
    Problem { line: at.line, cause }
}

impl Preprocessor<'_> {
    /// Whether the code or the definition that comes here counts.
    fn is_taken(&self) -> Result<bool, Problem> {
        match self.branches.last() {
            None | Some(Branch::Taken) => Ok(true),
            Some(Branch::NotYet | Branch::Past) => Ok(false),
            Some(Branch::Unsure(name)) => {
                let shown = excerpt(&name.text);
                let cause = format!(
                    "the compiler or a header may define `{shown}`; if so, give -D {shown}"
                );
                Err(problem(name, cause))
            }
        }
    }

    fn directive(&mut self, line: &[Token], out: &mut Vec<Token>) -> Result<(), Problem> {
        let [word, rest @ ..] = line else { return Ok(()) };
        match (&*word.text, rest) {
            ("if" | "ifdef" | "ifndef", _) => {
                let branch = match self.branches.last() {
                    None | Some(Branch::Taken) => self.branch(word, rest)?,
                    Some(unsure @ Branch::Unsure(_)) => unsure.clone(),
                    Some(_) => Branch::Past,
                };
                self.branches.push(branch);
            }
            ("elif" | "elifdef" | "elifndef" | "else", _) => {
                let branch = match self.branches.pop() {
                    Some(Branch::NotYet) if word.is("else") => Branch::Taken,
                    Some(Branch::NotYet) => self.branch(word, rest)?,
                    Some(unsure @ Branch::Unsure(_)) => unsure,
                    Some(_) => Branch::Past,
                    None => return Err(problem(word, format!("this #{} has no #if", word.text))),
                };
                self.branches.push(branch);
            }
            ("endif", _) => _ = self.branches.pop(),
            ("define", [name, body @ ..]) if self.is_taken()? => {
                self.define(name, body);
                if name.is("NDEBUG") {
                    let silent = tokens("assert(...) ((void)0)")?;
                    self.define(&silent[0], &silent[1..]);
                }
            }
            ("undef", [name, ..]) if self.is_taken()? => _ = self.macros.remove(&name.text),
            ("pragma", [name, ..]) if name.is("pop_macro") && self.is_taken()? => {
                return Err(problem(word, "#pragma pop_macro is not followed".into()));
            }
            ("include", [file, ..]) if file.kind == Kind::Quoted => {
                if matches!(self.is_taken(), Ok(true)) {
                    out.push(Token { kind: Kind::Mark, text: INCLUDE.into(), ..word.clone() });
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn define(&mut self, name: &Token, rest: &[Token]) {
        let mut new = Macro { parameters: None, is_variadic: false, body: rest.into() };
        if rest.first().is_some_and(|open| open.is("(") && !open.spaced)
            && let Some(close) = rest.iter().position(|token| token.is(")"))
        {
            let names = rest[1..close].split(|token| token.is(",")).filter_map(<[Token]>::first);
            let spelt = |name: &Token| {
                if name.is("...") { "__VA_ARGS__".into() } else { name.text.clone() }
            };
            new.parameters = Some(names.map(spelt).zip(0..).collect());
            new.is_variadic = rest[close - 1].is("...");
            new.body.drain(..=close);
        }
        self.macros.insert(name.text.clone(), Rc::new(new));
    }

    /// `None` if that depends on the compiler or on the system's headers.
    fn is_defined(&mut self, name: &Token) -> Option<bool> {
        if self.macros.contains_key(&name.text)
            || defined(self.defines, std::slice::from_ref(name)).is_some()
            || library::constant(&name.text).is_some()
        {
            return Some(true);
        }
        if name.is("__cplusplus") {
            return Some(self.language == Language::Cpp);
        }
        if library::may_be_predefined(&name.text) && !self.own.contains(&*name.text) {
            return None;
        }
        self.guess.get_or_insert(name.line);
        Some(false)
    }

    /// What becomes of the branch with this condition.
    fn branch(&mut self, word: &Token, mut rest: &[Token]) -> Result<Branch, Problem> {
        let choice = |holds| if holds { Branch::Taken } else { Branch::NotYet };
        if word.text.ends_with("def")
            && let [name, ..] = rest
        {
            let Some(is_defined) = self.is_defined(name) else {
                return Ok(Branch::Unsure(name.clone()));
            };
            return Ok(choice(is_defined != word.text.ends_with("ndef")));
        }
        let number = |text: String| Token { kind: Kind::Number, text: text.into(), ..word.clone() };
        let mut tested = Vec::new();
        while let [first, later @ ..] = rest {
            let name;
            (name, rest) = match later {
                [open, name, _, after @ ..] if first.is("defined") && open.is("(") => (name, after),
                [name, after @ ..] if first.is("defined") => (name, after),
                _ => (first, later),
            };
            if !first.is("defined") {
                tested.push(first.clone());
            } else if let Some(is_defined) = self.is_defined(name) {
                tested.push(number(u8::from(is_defined).to_string()));
            } else {
                return Ok(Branch::Unsure(name.clone()));
            }
        }
        let mut condition = Vec::new();
        self.expand(&tested, &mut condition)?;
        for token in &mut condition {
            if token.kind == Kind::Name {
                match self.is_defined(token) {
                    None => return Ok(Branch::Unsure(token.clone())),
                    Some(false) => *token = number("0".into()),
                    Some(true) => {}
                }
            }
            if let Some(value) = defined(self.defines, std::slice::from_ref(token)) {
                *token = number(value.real().to_string());
            }
            // Here every integer has 64 bits.
            if token.kind == Kind::Number && !token.text.contains(['l', 'L']) {
                *token = number(format!("{}l", token.text));
            }
        }
        match constant(condition) {
            Some(value) => Ok(choice(value.is_true())),
            None => Err(problem(word, format!("this #{} cannot be evaluated", word.text))),
        }
    }

    fn next(&mut self, input: &mut Input) -> Option<Token> {
        loop {
            match input.pending.pop() {
                Some(Pending::EndOf(name)) => _ = self.open.remove(&name),
                Some(Pending::Token(mut token)) => {
                    token.is_final |= self.open.contains(&token.text);
                    return Some(token);
                }
                None => return input.source.split_off_first().cloned(),
            }
        }
    }

    fn expand(&mut self, source: &[Token], out: &mut Vec<Token>) -> Result<(), Problem> {
        let mut input = Input { source, pending: Vec::new() };
        while let Some(name) = self.next(&mut input) {
            let Some(found) = self.macros.get(&name.text).filter(|_| !name.is_final).cloned()
            else {
                out.push(name);
                continue;
            };
            let mut arguments = Vec::new();
            if found.parameters.is_some() {
                let after = self.next(&mut input);
                if !after.as_ref().is_some_and(|token| token.is("(")) {
                    input.pending.extend(after.map(Pending::Token));
                    out.push(name);
                    continue;
                }
                arguments = self.arguments(&name, &found, &mut input)?;
            }
            let mut body = self.substituted(&name, &found, &arguments)?;
            if let Some(first) = body.first_mut() {
                first.starts_line = name.starts_line;
            }
            self.open.insert(name.text.clone());
            input.pending.push(Pending::EndOf(name.text));
            input.pending.extend(body.into_iter().rev().map(Pending::Token));
        }
        Ok(())
    }

    /// After the `(`.
    fn arguments(
        &mut self,
        name: &Token,
        found: &Macro,
        input: &mut Input,
    ) -> Result<Vec<Vec<Token>>, Problem> {
        let count = found.parameters.as_ref().map_or(0, HashMap::len);
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        while let Some(token) = self.next(input) {
            self.count(1, name)?;
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            let takes_commas = found.is_variadic && arguments.len() + 1 == count;
            if depth < 0 || depth == 0 && token.is(",") && !takes_commas {
                arguments.push(std::mem::take(&mut argument));
            } else {
                argument.push(token);
            }
            if depth < 0 {
                break;
            }
        }
        if found.is_variadic && arguments.len() + 1 == count {
            arguments.push(Vec::new());
        }
        if depth >= 0 || arguments.len() != count.max(1) {
            let cause = format!("the arguments of the macro `{}` do not fit it", name.text);
            return Err(problem(name, cause));
        }
        Ok(arguments)
    }

    fn count(&mut self, tokens: usize, at: &Token) -> Result<(), Problem> {
        self.added += tokens;
        if self.added > MOST_TOKENS {
            return Err(problem(
                at,
                format!("macros expand past the limit of {MOST_TOKENS} tokens"),
            ));
        }
        Ok(())
    }

    /// The macro's body with its arguments in place, all on the line of its use.
    fn substituted(
        &mut self,
        at: &Token,
        Macro { parameters, body, .. }: &Macro,
        arguments: &[Vec<Token>],
    ) -> Result<Vec<Token>, Problem> {
        if self.depth == NESTING {
            return Err(problem(at, format!("macros nest deeper than the limit of {NESTING}")));
        }
        self.depth += 1;
        self.count(body.len(), at)?;
        // `start` is where the left side of a `##` starts, so that an empty one is seen.
        let (mut out, mut start) = (Vec::<Token>::new(), 0);
        for (index, token) in body.iter().enumerate() {
            if token.is("#") || token.is("##") {
                continue;
            }
            let follows = |mark| index > 0 && body[index - 1].is(mark);
            let is_pasted = follows("##") || body.get(index + 1).is_some_and(|next| next.is("##"));
            let place = parameters.as_ref().and_then(|all| all.get(&token.text));
            let argument = place.and_then(|&place| arguments.get(place));
            let mut new = Vec::new();
            match argument {
                // A string whose characters are unknown.
                Some(_) if follows("#") => new = tokens("R\"()\"")?,
                Some(argument) if is_pasted => new.clone_from(argument),
                Some(argument) => self.expand(argument, &mut new)?,
                None => new.push(token.clone()),
            }
            if !follows("##") {
                start = out.len();
            } else if let Some(left) = out[start..].last().cloned() {
                match new.first() {
                    // GCC drops the comma of `, ## __VA_ARGS__` when there are none.
                    None if left.is(",") => _ = out.pop(),
                    Some(right) if !left.is(",") => {
                        out.pop();
                        new.splice(..1, tokens(&format!("{}{}", left.text, right.text))?);
                    }
                    _ => {}
                }
                start = start.min(out.len());
            }
            let length = |token: &Token| usize::from(argument.is_some()) + token.text.len() / 64;
            self.count(new.iter().map(length).sum(), at)?;
            let placed = |token| Token { line: at.line, starts_line: false, ..token };
            out.extend(new.into_iter().map(placed));
        }
        self.depth -= 1;
        Ok(out)
    }
}
