//! Splits text into C's tokens. It need not all be C: any other character is a mark.

use std::rc::Rc;

use foldhash::HashSet;

use super::Problem;

/// The most tokens in a text, not counting its tables.
pub(super) const MOST_TOKENS: usize = 4_000_000;
/// Longer braces of nothing but constants are a table, which is kept as one token.
const TABLE_TOKENS: usize = 250_000;
const LONGEST_NAME: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// A string or a character, with its quotes.
    Quoted,
    Mark,
    /// An image's or a model's data, whose values are not kept.
    Table,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) text: Rc<str>,
    pub(super) line: u32,
    pub(super) starts_line: bool,
    /// Whether white space or a comment comes before it.
    pub(super) spaced: bool,
    /// Whether it names a macro inside that macro's own expansion, and so stays as it is.
    pub(super) is_final: bool,
}

/// The first four open a comment or a long string in Python, Lua and Ruby.
const LONG_MARKS: [&str; 28] = [
    "\"\"\"", "'''", "--[[", "=begin\n", "...", "<<=", ">>=", "->", "++", "--", "<<", ">>", "<=",
    ">=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "::", "##",
];

impl Token {
    pub(super) fn is(&self, text: &str) -> bool {
        *self.text == *text
    }
}

pub(super) fn tokens(mut rest: &str) -> Result<Vec<Token>, Problem> {
    let (mut tokens, mut texts) = (Vec::<Token>::new(), HashSet::<Rc<str>>::default());
    let (mut line, mut starts_line, mut spaced, mut is_directive) = (1, true, false, false);
    // The open braces after which only constants have come.
    let mut tables = Vec::new();
    // Once a `"` has no partner, no later one on its line is searched for one.
    let mut lone_quote_line = 0;
    while let Some(first) = rest.chars().next() {
        let to_line_end = || rest.find('\n').unwrap_or(rest.len());
        let (kind, length) = match *rest.as_bytes() {
            [b'/', b'/', ..] => (None, to_line_end()),
            [b'#', b' ', ..] if spaced && !starts_line && !is_directive => (None, to_line_end()),
            [b'/', b'*', ..] => match rest[2..].find("*/") {
                Some(end) => (None, end + 4),
                None => {
                    return Err(Problem { line, cause: "a `/*` comment is never closed".into() });
                }
            },
            _ if first.is_whitespace() || matches!(first, '`' | '\u{200B}' | '\u{FEFF}') => {
                (None, first.len_utf8())
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                (Some(Kind::Number), number_length(rest))
            }
            [b'R', b'"', ..] if let Some(length) = raw_length(rest) => (Some(Kind::Quoted), length),
            [b'"' | b'\'', ..]
                if lone_quote_line != line
                    && mark_length(rest).is_none()
                    && let Some(length) = quoted_length(rest) =>
            {
                (Some(Kind::Quoted), length)
            }
            _ if is_in_word(first) => {
                let length = rest.find(|c| !is_in_word(c)).unwrap_or(rest.len());
                (Some(if length > LONGEST_NAME { Kind::Mark } else { Kind::Name }), length)
            }
            [b',' | b';' | b'(' | b')' | b'{' | b'}', ..] => (Some(Kind::Mark), 1),
            _ => (Some(Kind::Mark), mark_length(rest).unwrap_or(first.len_utf8())),
        };
        let text;
        (text, rest) = rest.split_at(length);
        if let Some(kind) = kind {
            if starts_line {
                is_directive = text == "#";
            }
            let shared = texts.get(text).cloned().unwrap_or_else(|| {
                let new = Rc::<str>::from(text);
                texts.insert(new.clone());
                new
            });
            tokens.push(Token { kind, text: shared, line, starts_line, spaced, is_final: false });
            match (kind, text) {
                (_, "{") => tables.push(tokens.len() - 1),
                (_, "}") => {
                    if let Some(open) = tables.pop().filter(|at| tokens.len() - at > TABLE_TOKENS) {
                        tokens.truncate(open + 1);
                        (tokens[open].kind, tokens[open].text) = (Kind::Table, "{…}".into());
                    }
                }
                (Kind::Number | Kind::Quoted, _) | (_, "," | "-" | "+") => {}
                (_, "\"") => lone_quote_line = line,
                _ => tables.clear(),
            }
        }
        spaced = kind.is_none();
        starts_line = spaced && (starts_line || first == '\n');
        if tokens.len() > MOST_TOKENS && (tables.is_empty() || rest.is_empty()) {
            let cause = format!("the text is longer than the limit of {MOST_TOKENS} tokens");
            return Err(Problem { line, cause });
        }
        line += text.bytes().filter(|&byte| byte == b'\n').count() as u32;
    }
    tokens.shrink_to_fit();
    Ok(tokens)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn mark_length(text: &str) -> Option<usize> {
    LONG_MARKS.iter().find(|mark| text.starts_with(**mark)).map(|mark| mark.trim_end().len())
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let belongs = |at: &usize| match bytes[*at] {
        b'+' | b'-' => b"eEpP".contains(&bytes[at - 1]),
        byte => byte == b'.' || byte.is_ascii_alphanumeric(),
    };
    (0..bytes.len()).take_while(belongs).count()
}

/// `None` for a lone quote, such as an apostrophe in prose.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.as_bytes()[0];
    let most = if quote == b'"' { usize::MAX } else { "\\x00'".len() };
    let mut bytes = text.bytes().enumerate().skip(1).take(most);
    loop {
        match bytes.next()? {
            (at, byte) if byte == quote => return Some(at + 1),
            (_, b'\n') => return None,
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

/// C++'s `R"tag(…)tag"`, in which shaders are often written.
fn raw_length(text: &str) -> Option<usize> {
    let open = text.bytes().take(20).position(|byte| byte == b'(')?;
    let close = format!("){}\"", &text[2..open]);
    Some(text.find(&close).map_or(text.len(), |at| at + close.len()))
}

/// The bytes between the quotes, unless an escape is a rare one.
pub(super) fn unquoted(text: &str) -> Option<Vec<u8>> {
    let mut rest = text.get(1..text.len() - 1).filter(|_| !text.starts_with('R'))?.as_bytes();
    let mut bytes = Vec::new();
    while let [first, later @ ..] = rest {
        let coded = |skip: usize, most: usize, radix: u32| {
            let digits =
                later[skip..].iter().take(most).map_while(|&b| char::from(b).to_digit(radix));
            digits.fold((0, skip + 1), |(value, length), digit| (value * radix + digit, length + 1))
        };
        let (value, length) = match (first, later.first()) {
            (b'\\', Some(b'0'..=b'7')) => coded(0, 3, 8),
            (b'\\', Some(b'x')) => coded(1, 7, 16),
            (b'\\', Some(b'n')) => (10, 2),
            (b'\\', Some(b'r')) => (13, 2),
            (b'\\', Some(b't')) => (9, 2),
            (b'\\', Some(&mark @ (b'\\' | b'"' | b'\''))) => (mark.into(), 2),
            (b'\\', _) => return None,
            _ => ((*first).into(), 1),
        };
        bytes.push(value.try_into().ok()?);
        rest = &rest[length..];
    }
    Some(bytes)
}
