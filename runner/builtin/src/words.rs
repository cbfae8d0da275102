//! A cursor in the text of a shader or a program.

use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    rest: &'a str,
}

impl<'a> Words<'a> {
    pub(crate) fn new(rest: &'a str) -> Words<'a> {
        Words { rest }
    }

    /// A name, a number or one other character. At the end it is empty.
    pub(crate) fn next(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start();
            // In GLSL, `#` starts the line of the version, which makes no difference here.
            let is_line = ["//", "#"].iter().any(|start| self.rest.starts_with(start));
            let end = match is_line {
                true => "\n",
                false if self.rest.starts_with("/*") => "*/",
                false => break,
            };
            self.rest = self.rest.split_once(end).map_or("", |parts| parts.1);
        }
        let bytes = self.rest.as_bytes();
        let is_number = matches!(bytes, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]);
        let belongs = |&at: &usize| match bytes[at] {
            b'.' => is_number && bytes.get(at + 1) != Some(&b'.'),
            b'+' | b'-' => is_number && bytes[at - 1] | 0x20 == b'e',
            byte => byte.is_ascii_alphanumeric() || byte == b'_',
        };
        let single = if self.rest.starts_with("..") {
            2
        } else {
            self.rest.chars().next().map_or(0, char::len_utf8)
        };
        let word;
        (word, self.rest) =
            self.rest.split_at((0..bytes.len()).take_while(belongs).count().max(single));
        word
    }

    pub(crate) fn peek(mut self) -> &'a str {
        self.next()
    }

    /// Moves past these words, if they all come next.
    pub(crate) fn skip(&mut self, words: &[&str]) -> bool {
        let mut ahead = *self;
        let are_next = words.iter().all(|word| ahead.next() == *word);
        *self = if are_next { ahead } else { *self };
        are_next
    }

    pub(crate) fn need(&mut self, word: &str) -> Option<()> {
        self.skip(&[word]).then_some(())
    }

    /// The number in brackets that comes next, or 0 if there are no brackets.
    pub(crate) fn index(&mut self) -> Option<usize> {
        if !self.skip(&["["]) {
            return Some(0);
        }
        let index = self.next().parse().ok();
        self.need("]").and(index)
    }

    /// The components that the next word names.
    pub(crate) fn swizzle(&mut self) -> Option<Vec<usize>> {
        self.next().chars().map(|letter| Some("xyzwrgbastpq".find(letter)? % 4)).collect()
    }
}
