//! The words of both shading languages.

use orthodox_cases::excerpt;

use super::Unmodelled;

pub(super) struct Tokens<'a> {
    /// The next one is last.
    rest: Vec<&'a str>,
}

fn number_length(text: &[u8]) -> usize {
    let digits =
        |from: usize| from + text[from..].iter().take_while(|it| it.is_ascii_digit()).count();
    let mut end = digits(0);
    // In `row[0..3]` the points are no part of a number.
    if text[end..].starts_with(b".") && !text[end..].starts_with(b"..") {
        end = digits(end + 1);
    }
    match text[end..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        _ => end,
    }
}

impl<'a> Tokens<'a> {
    /// `comment` starts one that runs to the end of its line.
    pub(super) fn new(mut text: &'a str, comment: &str) -> Result<Tokens<'a>, Unmodelled> {
        if !text.bytes().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace()) {
            return Err("a shader whose text is not plain ASCII".into());
        }
        let mut rest = Vec::new();
        loop {
            text = text.trim_start();
            let length = match text.as_bytes() {
                [] => break,
                _ if text.starts_with(comment) => {
                    text = text.split_once('\n').map_or("", |(_, after)| after);
                    continue;
                }
                [b'/', b'*', ..] if comment == "//" => {
                    text = text[2..].split_once("*/").ok_or("a comment with no end")?.1;
                    continue;
                }
                [b'.', b'.', ..] | [b'+' | b'-' | b'*' | b'/', b'=', ..] => 2,
                [b'+', b'+', ..] | [b'-', b'-', ..] => 2,
                bytes @ ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => number_length(bytes),
                bytes => {
                    let is_letter = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
                    bytes.iter().take_while(is_letter).count().max(1)
                }
            };
            rest.push(&text[..length]);
            text = &text[length..];
        }
        rest.reverse();
        Ok(Tokens { rest })
    }

    /// The token so far ahead, or "" past the end.
    pub(super) fn peek(&self, ahead: usize) -> &'a str {
        self.rest.iter().rev().nth(ahead).copied().unwrap_or_default()
    }

    pub(super) fn next(&mut self) -> &'a str {
        self.rest.pop().unwrap_or_default()
    }

    pub(super) fn take(&mut self, token: &str) -> bool {
        self.rest.pop_if(|next| *next == token).is_some()
    }

    /// Takes `.` and `word`, if both are next.
    pub(super) fn take_member(&mut self, word: &str) -> bool {
        [self.peek(0), self.peek(1)] == [".", word] && self.take(".") && self.take(word)
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<(), Unmodelled> {
        if self.take(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    pub(super) fn unexpected(&self) -> Unmodelled {
        match self.peek(0) {
            "" => "a shader that ends early".into(),
            token => format!("`{}` at that place in a shader", excerpt(token)),
        }
    }

    pub(super) fn name(&mut self) -> Result<&'a str, Unmodelled> {
        match self.peek(0).starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
            true => Ok(self.next()),
            false => Err(self.unexpected()),
        }
    }

    /// A decimal number. One with a leading zero may be octal, and is refused.
    pub(super) fn number(&mut self) -> Result<f64, Unmodelled> {
        let token = self.peek(0);
        let is_plain = match token.as_bytes() {
            [b'0', b'0'..=b'9', ..] => false,
            bytes => matches!(bytes, [b'0'..=b'9' | b'.', ..]),
        };
        let value = token.parse().ok().filter(|_| is_plain).ok_or_else(|| self.unexpected())?;
        self.next();
        Ok(value)
    }

    /// A whole number below `end`.
    pub(super) fn index(&mut self, end: usize) -> Result<usize, Unmodelled> {
        let index = self.peek(0).parse().ok().filter(|&index| index < end);
        let index = index.ok_or_else(|| self.unexpected())?;
        self.number().map(|_| index)
    }

    /// Such a number in brackets.
    pub(super) fn subscript(&mut self, end: usize) -> Result<usize, Unmodelled> {
        self.expect("[")?;
        let index = self.index(end)?;
        self.expect("]").map(|()| index)
    }

    /// The components that a word such as `xy` names, all from one of `alphabets` and below `end`.
    pub(super) fn components(
        &mut self,
        alphabets: &[&str],
        end: usize,
    ) -> Result<Vec<usize>, Unmodelled> {
        let word = self.peek(0);
        let read = |alphabet: &&str| -> Option<Vec<usize>> {
            word.chars().map(|letter| alphabet.find(letter).filter(|&at| at < end)).collect()
        };
        let components = alphabets.iter().find_map(read).filter(|it| (1..=4).contains(&it.len()));
        let components = components.ok_or_else(|| self.unexpected())?;
        self.next();
        Ok(components)
    }
}
