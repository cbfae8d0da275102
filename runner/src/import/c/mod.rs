//! Runs C as bug reports have it, and keeps the calls that bear on the matrices.
//!
//! Such text lacks its headers and often its start and end, so no parser of valid C takes it. A
//! subset of C is run exactly. All else gives an *unknown* value, which is refused where a kept
//! call depends on it.
//!
//! | Module | Gives |
//! |---|---|
//! | `margin`, `token`, `preprocess` | Tokens, with the text's own macros expanded |
//! | `language` | Whether the text is C, and which lines are prose |
//! | `parse`, `tree` | Statements and functions, with each name tied to its declaration |
//! | `number`, `value`, `memory`, `types` | C's arithmetic, variables and types |
//! | `start` | Which functions run, and in what order |
//! | `run`, `doubt`, `declare`, `evaluate`, `invoke` | The effect of statements, expressions and calls |
//! | `library`, `glu`, `gl`, `recorder` | What the C library, GLU and GL do |

mod declare;
mod doubt;
mod evaluate;
mod gl;
mod glu;
mod invoke;
mod language;
mod library;
mod margin;
mod memory;
mod number;
mod parse;
mod preprocess;
mod recorder;
mod run;
mod start;
mod token;
mod tree;
mod types;
mod value;

#[cfg(test)]
mod tests;

use std::str::FromStr;

use orthodox_cases::{Call, Case};

use super::Summary;
pub(super) use glu::changes_matrices as is_glu_matrix_function;
use language::Language;
use number::Number;
use token::Token;

const ADVICE: &str = "To get the calls of the real program, trace it with apitrace and import that";

/// A value for a name or an expression that the text leaves open, as in `width=800`.
#[derive(Clone, Debug)]
pub(crate) struct Define {
    /// The tokens of the name or the expression.
    words: Vec<String>,
    value: Number,
}

impl FromStr for Define {
    type Err = String;

    fn from_str(text: &str) -> Result<Define, String> {
        let (name, value) = text.rsplit_once('=').unwrap_or((text, "1"));
        let name = token::tokens(name).unwrap_or_default();
        let words = Vec::from_iter(name.iter().map(|token| token.text.to_string()));
        match token::tokens(value).ok().and_then(constant) {
            Some(value) if !words.is_empty() => Ok(Define { words, value }),
            _ => Err("give a name and a number or an enum, such as width=800".into()),
        }
    }
}

/// The value that `-D` gives to these tokens.
fn defined(defines: &[Define], tokens: &[Token]) -> Option<Number> {
    let spelling = || tokens.iter().map(|token| &*token.text);
    defines.iter().rfind(|define| define.words.iter().eq(spelling())).map(|define| define.value)
}

/// Why the text cannot be imported.
#[derive(Clone, Debug)]
struct Problem {
    line: u32,
    cause: String,
}

/// The value of an expression that needs no variable.
fn constant(tokens: Vec<Token>) -> Option<Number> {
    let (program, expression) = parse::expression(tokens).ok()?;
    run::Run::new(&program, &[]).value(&expression).ok()?.number().ok()
}

/// The calls that `text` makes. `name` is its file's.
pub(crate) fn import_c(
    name: &str,
    text: &str,
    defines: &[Define],
) -> anyhow::Result<(Vec<Call>, Summary)> {
    calls(name, text, defines)
        .map_err(|Problem { line, cause }| anyhow::anyhow!("{name}:{line}: {cause}\n{ADVICE}."))
}

fn calls(name: &str, text: &str, defines: &[Define]) -> Result<(Vec<Call>, Summary), Problem> {
    let (text, mut labels) = margin::plain(text);
    labels.extend(name.rsplit_once('.').map(|(_, extension)| extension.to_lowercase()));
    let tokens = token::tokens(&text)?;
    let language = Language::of(&labels, &tokens);
    let (tokens, guess) = preprocess::expand(tokens, defines, language)?;
    let program = parse::program(tokens, language)?;
    let (kept, mut summary) = run::Run::new(&program, defines).whole_text()?;
    if let Some(line) = guess {
        let note = "a macro that the text does not define is taken to be undefined";
        summary.notes.insert(note, line as usize);
    }
    drop(program);

    let (calls, lines): (Vec<_>, Vec<_>) = kept.into_iter().unzip();
    let case = Case::of_calls(String::new(), calls.clone(), &[]);
    match orthodox_oracle::check(&[case]).pop() {
        Some(error) => {
            let line = error.place.step.and_then(|step| lines.get(step - 1)).or(lines.last());
            Err(Problem { line: line.copied().unwrap_or(1), cause: error.cause })
        }
        None => Ok((calls, summary)),
    }
}

/// Whether `word` is one of the words of `list`.
fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == word)
}
