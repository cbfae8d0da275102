//! The start and the end of what a target printed.

use orthodox_reports::printable;

/// An exception's name comes first, and an assertion's text last. This much of each end is kept.
const KEPT_BYTES: usize = 600;
const FIRST_LINES: usize = 2;
const LAST_LINES: usize = 4;

#[derive(Default)]
pub(crate) struct Log {
    start: Vec<u8>,
    end: Vec<u8>,
    /// Whether anything between the two was dropped.
    has_gap: bool,
}

impl Log {
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        let (first, rest) = bytes.split_at(bytes.len().min(KEPT_BYTES - self.start.len()));
        self.start.extend_from_slice(first);
        self.has_gap |= self.end.len() + rest.len() > KEPT_BYTES;
        self.end.extend_from_slice(&rest[rest.len().saturating_sub(KEPT_BYTES)..]);
        self.end.drain(..self.end.len().saturating_sub(KEPT_BYTES));
    }

    /// `event` with the first and last lines printed, as one line that is safe to show. The words
    /// of the `command` that started the target are hidden, since a shell may repeat a password.
    pub(crate) fn explain(&self, event: &str, command: &str) -> String {
        let gap: &[u8] = if self.has_gap { "\n…\n".as_bytes() } else { &[] };
        let bytes = [&self.start, gap, &self.end].concat();
        let text = without_words_of(command, &String::from_utf8_lossy(&bytes));
        let mut lines: Vec<_> = text.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
        if lines.len() > FIRST_LINES + LAST_LINES {
            lines.splice(FIRST_LINES..lines.len() - LAST_LINES, ["…"]);
        }
        let lead = if lines.is_empty() { "" } else { "; its output: " };
        printable(&format!("{event}{lead}{}", lines.join(" | "))).into_owned()
    }
}

fn without_words_of(command: &str, text: &str) -> String {
    let ends_word = |c: char| c.is_whitespace() || "\"'`=:;,@|&<>()".contains(c);
    let hidden = Vec::from_iter(command.split(ends_word).filter(|word| !word.is_empty()));
    let mut shown = String::new();
    for piece in text.split_inclusive(ends_word) {
        let word = piece.trim_end_matches(ends_word);
        shown += if hidden.contains(&word) { "…" } else { word };
        shown += &piece[word.len()..];
    }
    shown
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::short(2, "died; its output: TypeError: no such matrix | at 0 | at 1")]
    #[case::many_lines(
        9,
        "died; its output: TypeError: no such matrix | at 0 | … | at 5 | at 6 | at 7 | at 8"
    )]
    #[case::many_bytes(
        900,
        "died; its output: TypeError: no such matrix | at 0 | … | at 896 | at 897 | at 898 | at 899"
    )]
    fn both_ends_of_the_output_are_shown(#[case] frames: usize, #[case] shown: &str) {
        let mut log = Log::default();
        log.push(b"TypeError: no such matrix\n");
        (0..frames).for_each(|frame| log.push(format!("    at {frame}\n").as_bytes()));
        assert_eq!(log.explain("died", ""), shown);
    }

    #[test]
    fn a_shell_that_repeats_its_command_gives_nothing_away() {
        let mut log = Log::default();
        log.push(b"sh: line 1: Aborted  KEY='open sesame' ssh ann@board");
        let shown = log.explain("died", "KEY='open sesame' ssh ann@board");
        assert_eq!(shown, "died; its output: sh: line 1: Aborted  …='… …' … …@…");
    }
}
