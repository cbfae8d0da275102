//! Tells C from other languages, and code from prose.

use super::is_among;
use super::library::changes_matrices;
use super::number::Numeric;
use super::token::{Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Language {
    C,
    /// Its arithmetic is C's, but its functions may be overloaded or take references.
    Cpp,
    /// Or too little to tell. Only calls with constant arguments mean the same in every language.
    Other,
}

/// File extensions, and the labels of Markdown's fences.
const CPP_LABELS: &str = "cpp cc cxx hpp c++ mm";
const OTHER_LABELS: &str = "py python python3 js javascript mjs ts typescript java cs csharp c# go \
    golang lua rb ruby rs rust kt kotlin swift scala pl perl php pas pascal vb jl julia hs haskell";

const CPP_WORDS: &str = ":: nullptr static_cast cmath iostream cin cout template namespace";
/// Words that start a statement only in other languages, when a name follows.
const OTHER_WORDS: &str =
    "import from package def function func fn var let local val public private";

/// Words that decide whether or how often the code after them runs, in some language.
const CONTROL_WORDS: &str = "if else for while do switch case default elif elseif unless until \
    foreach repeat loop then Then try catch except finally with def lambda function func fn sub \
    class template namespace defer go await \"\"\" ''' --[[ =begin";

/// Words by which a sentence goes on after the call that it is about.
const VERBS: &str = "is was has does doesn did should seems gives fails works crashes causes and";

pub(super) fn is_control_word(word: &str) -> bool {
    is_among(word, CONTROL_WORDS)
}

fn ends_sentence(line: &[Token]) -> bool {
    line.last().is_some_and(|last| {
        matches!(&*last.text, "." | "?" | "!")
            || last.text.ends_with('.') && last.kind == Kind::Number
    })
}

impl Language {
    pub(super) fn of(labels: &[String], tokens: &[Token]) -> Language {
        let is_labelled = |list| labels.iter().any(|label| is_among(label, list));
        let (mut is_cpp, mut is_other) = (is_labelled(CPP_LABELS), is_labelled(OTHER_LABELS));
        let mut is_c = is_cpp || is_labelled("c h m");
        let (mut has_semicolon, mut lacks_semicolon) = (false, false);
        let lines = tokens.chunk_by(|_, next| !next.starts_line);
        for line in lines.filter(|line| !ends_sentence(line)) {
            let has = |list| line.iter().any(|token| is_among(&token.text, list));
            let is_type = |token: &Token| token.is("void") || Numeric::named(&token.text).is_some();
            let declares = |pair: &[Token]| is_type(&pair[0]) && !pair[1].is("(");
            if let [first, second, rest @ ..] = line {
                let is_code = rest.is_empty() || has("= ( . *");
                is_other |=
                    is_among(&first.text, OTHER_WORDS) && second.kind == Kind::Name && is_code;
                is_c |= first.is("#") && is_among(&second.text, "include define") && !second.spaced;
            }
            is_c |= line.windows(2).any(declares) && has("; {");
            is_cpp = is_cpp || has(CPP_WORDS);
            has_semicolon = has_semicolon || has(";");
            lacks_semicolon |= line[line.len() - 1].is(")") && line[0].text.starts_with("gl");
        }
        if is_other || !is_c && (!has_semicolon || lacks_semicolon) {
            Language::Other
        } else if is_cpp {
            Language::Cpp
        } else {
            Language::C
        }
    }
}

/// Whether a line that is no C is prose, and not code that might matter.
pub(super) fn is_prose(line: &[Token]) -> bool {
    let is_word = |token: &Token| token.kind == Kind::Name && !changes_matrices(&token.text);
    let has = |list| line.iter().any(|token| is_among(&token.text, list));
    let (first, last) = (&line[0], &line[line.len() - 1]);
    let words = line.iter().filter(|token| is_word(token)).count();
    // Outside a declaration, C puts an operator between a word and its neighbour.
    let runs_on = line.windows(2).any(|pair| match (pair[0].kind, pair[1].kind) {
        (Kind::Name, Kind::Name | Kind::Number) => true,
        _ => pair[0].is(")") && is_word(&pair[1]),
    });
    let is_capital = first.kind == Kind::Name && first.text.starts_with(char::is_uppercase);
    let is_sentence = ends_sentence(line) || is_capital && last.is(":");

    // What follows a call at the start of the line may be a comment, or a condition.
    if let Some(after) = after_first_call(line) {
        let goes_on = after.kind == Kind::Name || is_among(&after.text, ". , ? !");
        return goes_on && (is_sentence || words > 1 && is_among(&after.text, VERBS));
    }
    if runs_on && is_sentence || is_among(&first.text, "import from") && !has("as =") {
        return true;
    }
    let starts_as_code = is_control_word(&first.text) && !first.is("then")
        || is_among(&first.text, "return goto raise throw [");
    if starts_as_code || has("= { } :: Then") || is_among(&last.text, "; do then") {
        return false;
    }
    let is_call = |pair: &[Token]| changes_matrices(&pair[0].text) && !is_word(&pair[1]);
    if line.windows(2).any(is_call) {
        // `flip and glPushMatrix()` is Python.
        let least = if is_capital || is_word(last) { 2 } else { 3 };
        return runs_on && words >= least && (is_capital || !has("do end"));
    }
    runs_on && words > 0 || words == 1 && !has("( ++ -- += -= *= /=")
}

/// The token after the matrix call that a line starts with, as `glEndList()` or `gl.glEndList()`.
fn after_first_call(line: &[Token]) -> Option<&Token> {
    let call = if line.get(1)?.is(".") { line.get(2..)? } else { line };
    if !changes_matrices(&call.first()?.text) || !call.get(1)?.is("(") {
        return None;
    }
    let mut depth = 0;
    let close = call[1..].iter().position(|token| {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        depth == 0
    })?;
    call.get(close + 2)
}
