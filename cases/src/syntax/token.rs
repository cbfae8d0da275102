//! Splits C text into tokens.

use super::expr::Value;
use crate::excerpt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Number(Value),
    /// A string, with its quotes.
    Text,
    Mark,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    /// Whether white space or a comment comes before it.
    pub(super) spaced: bool,
}

pub(super) fn tokens(source: &str) -> Result<Vec<Token<'_>>, String> {
    let mut tokens = Vec::with_capacity(source.len() / 2);
    let mut rest = source;
    loop {
        let start = skip_blanks(rest)?;
        let spaced = start.len() < rest.len();
        let (kind, length) = match *start.as_bytes() {
            [] => return Ok(tokens),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                let length = number_length(start);
                (Kind::Number(number(&start[..length])?), length)
            }
            [b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'$', ..] => {
                (Kind::Name, 1 + start[1..].bytes().take_while(|&b| is_word_byte(b)).count())
            }
            [b'"', ..] => (Kind::Text, text_length(start)?),
            [b'<' | b'>' | b'=' | b'!', b'=', ..] | [b'<', b'<', ..] => (Kind::Mark, 2),
            [mark, ..] if mark.is_ascii_punctuation() => (Kind::Mark, 1),
            _ => return Err(stray(start.chars().next().unwrap_or_default())),
        };
        tokens.push(Token { kind, text: &start[..length], spaced });
        rest = &start[length..];
    }
}

fn stray(character: char) -> String {
    match character {
        char::REPLACEMENT_CHARACTER => "this text is not UTF-8; save the file as UTF-8".into(),
        '−' | '–' | '—' => format!("`{character}` is not C's minus sign; write `-`"),
        _ => format!("unexpected character U+{:04X}", u32::from(character)),
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn skip_blanks(mut text: &str) -> Result<&str, String> {
    loop {
        text = text.trim_start();
        if let Some(comment) = text.strip_prefix("//") {
            text = comment.split_once('\n').map_or("", |(_, after)| after);
        } else if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/").ok_or("a `/*` comment is never closed")?.1;
        } else {
            return Ok(text);
        }
    }
}

fn text_length(text: &str) -> Result<usize, String> {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return Ok(at + 1),
            b'\\' => drop(bytes.next()),
            _ => {}
        }
    }
    Err("a `\"` is never closed".into())
}

/// The bytes that a [`Kind::Text`] stands for.
pub(super) fn text_bytes(quoted: &str) -> Result<Vec<u8>, String> {
    let mut rest = &quoted.as_bytes()[1..quoted.len() - 1];
    let mut bytes = Vec::with_capacity(rest.len());
    loop {
        let (byte, length) = match *rest {
            [] => return Ok(bytes),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', byte @ (b'"' | b'\\'), ..] => (byte, 2),
            [b'\\', a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', ..] => {
                ((a & 7) << 6 | (b & 7) << 3 | c & 7, 4)
            }
            [b'\\', ..] => return Err(r#"the escapes are \n, \t, \", \\ and \000 to \377"#.into()),
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

fn is_hex(text: &str) -> bool {
    text.starts_with("0x") || text.starts_with("0X")
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let exponent = if is_hex(text) { b'p' } else { b'e' };
    let belongs = |at: &usize| match bytes[*at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => byte == b'.' || is_word_byte(byte),
    };
    (0..bytes.len()).take_while(belongs).count()
}

fn number(text: &str) -> Result<Value, String> {
    let bad = |problem: &str| format!("`{}` {problem}", excerpt(text));
    let hex = is_hex(text);
    let whole = text.trim_end_matches(['u', 'U', 'l', 'L']);
    if hex && !text.contains(['.', 'p', 'P']) {
        let value = i64::from_str_radix(&whole[2..], 16);
        return value.map(Value::Int).map_err(|_| bad("is not a number"));
    }
    if whole.bytes().all(|byte| byte.is_ascii_digit()) {
        if whole.starts_with('0') && whole.bytes().any(|digit| digit != b'0') {
            return Err(bad(
                "would be octal in C; drop the 0, or use a decimal point, not a comma",
            ));
        }
        if let Ok(value) = whole.parse() {
            return Ok(Value::Int(value));
        }
    }
    let (digits, single) = match text.strip_suffix(['f', 'F']) {
        Some(digits) => (digits, true),
        None => (text.strip_suffix(['l', 'L']).unwrap_or(text), false),
    };
    let value = if hex {
        hexf_parse::parse_hexf64(&digits.to_ascii_lowercase(), false)
            .map_err(|_| bad("is not a hex float that a double holds exactly"))?
    } else if single {
        digits.parse::<f32>().map_err(|_| bad("is not a number"))?.into()
    } else {
        digits.parse().map_err(|_| bad("is not a number"))?
    };
    match value.is_infinite() {
        true => Err(bad("is too large for its type; write INFINITY if that is meant")),
        false if single => Ok(Value::Float(value as f32)),
        false => Ok(Value::Double(value)),
    }
}
