//! Reads the text that `apitrace dump` prints, one call at a time.

use std::io::{BufRead, Read};

use super::Refusal;

/// The longest call, which leaves room for any shader's source.
const RECORD_BYTES: usize = 64 << 20;

/// One traced call: `12 @0 glRotatef(angle = 20, x = 1, y = 0, z = 0) = result // note`.
#[derive(Debug, PartialEq)]
pub(super) struct Record<'a> {
    /// Empty if the dump was made with `--call-nos=no`.
    pub(super) number: &'a str,
    /// Empty unless the dump was made with `--thread-ids`.
    pub(super) thread: &'a str,
    pub(super) name: &'a str,
    /// What is between the parentheses; `None` if they are never closed.
    arguments: Option<&'a str>,
    pub(super) result: &'a str,
}

/// What the next lines of a dump hold.
#[derive(Debug, PartialEq)]
pub(super) enum Item<'a> {
    Call(Record<'a>),
    /// A line that is neither a call, a comment nor blank, such as a backtrace's.
    Other,
    /// A call in the middle of which the dump ends.
    CutShort,
}

pub(super) struct Dump<R> {
    input: R,
    /// The line at which the last item began.
    pub(super) line: usize,
    lines_read: usize,
    text: String,
    /// Where in `text` another call starts on the line of the last one.
    next_call: Option<usize>,
    /// A line that was read ahead, and starts the next item.
    ahead: Option<String>,
}

/// Follows quotes and brackets through some text.
#[derive(Default)]
struct Nesting {
    depth: usize,
    quoted: bool,
    escaped: bool,
}

impl Nesting {
    /// Takes a byte, and says whether it stands outside every string.
    fn take(&mut self, byte: u8) -> bool {
        match (self.quoted, byte) {
            (true, _) if std::mem::take(&mut self.escaped) => {}
            (true, b'\\') => self.escaped = true,
            (_, b'"') => self.quoted = !self.quoted,
            (false, b'(' | b'{' | b'[') => self.depth += 1,
            (false, b')' | b'}' | b']') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        !self.quoted
    }

    /// Where in `text` the outermost bracket closes.
    fn close(&mut self, text: &str) -> Option<usize> {
        text.bytes().position(|byte| self.take(byte) && self.depth == 0)
    }
}

/// The thread and the name of the call that a line starts, and where its `(` is.
fn head(line: &str) -> Option<(&str, &str, usize)> {
    let open = line.find('(')?;
    let mut words = line[..open].split_ascii_whitespace().rev();
    let name = words.next()?;
    let thread = words.clone().find_map(|word| word.strip_prefix('@')).unwrap_or_default();
    let is_name = name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b':');
    let is_prefix =
        |word: &str| word.trim_start_matches('@').bytes().all(|b| b.is_ascii_hexdigit());
    (is_name && words.all(is_prefix)).then_some((thread, name, open))
}

/// Whether it is named as the functions of GL and of its window systems are.
pub(super) fn is_traced_name(name: &str) -> bool {
    ["gl", "egl", "wgl", "CGL"].iter().any(|start| name.starts_with(start))
}

/// Where the first call starts in the rest of a line. In a comment, only one with a number counts.
fn later_call(rest: &str, mut is_comment: bool) -> Option<usize> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '@';
    // The word that ends at `end`, but for spaces, and where it starts.
    let word_before = |end: usize| {
        let text = rest[..end].trim_end();
        let start = text.trim_end_matches(is_in_word).len();
        (&text[start..], start)
    };
    let mut nesting = Nesting::default();
    for (at, byte) in rest.bytes().enumerate() {
        if !nesting.take(byte) {
            continue;
        }
        is_comment |= byte == b'/' || byte == b'#';
        if byte != b'(' {
            continue;
        }
        let (name, mut start) = word_before(at);
        if !is_traced_name(name) {
            continue;
        }
        if let (thread, before) = word_before(start)
            && thread.starts_with('@')
        {
            start = before;
        }
        let (number, before) = word_before(start);
        let is_result = rest[..before].trim_end().ends_with('=');
        if !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()) && !is_result {
            return Some(before);
        }
        if !is_comment {
            return Some(start);
        }
    }
    None
}

impl<R: BufRead> Dump<R> {
    pub(super) fn new(input: R) -> Dump<R> {
        Dump { input, line: 0, lines_read: 0, text: String::new(), next_call: None, ahead: None }
    }

    fn read_line(&mut self) -> Result<Option<String>, Refusal> {
        if self.ahead.is_some() {
            return Ok(self.ahead.take());
        }
        let mut line = String::new();
        let room = RECORD_BYTES.saturating_sub(self.text.len());
        let length = self
            .input
            .by_ref()
            .take(room as u64)
            .read_line(&mut line)
            .map_err(|error| Refusal(error.to_string()))?;
        if length == room {
            return Err(Refusal(format!(
                "a call is longer than the limit of {} MiB",
                RECORD_BYTES >> 20
            )));
        }
        self.lines_read += 1;
        if line.contains('\x1b') {
            line = anstream::adapter::strip_str(&line).to_string();
        }
        // A dump that was copied from a web page has no-break spaces.
        if !line.is_ascii() {
            line = line.replace(['\u{A0}', '\u{202F}'], " ");
        }
        Ok((length > 0).then_some(line))
    }

    /// Reads a line that starts an item, and says whether there is one.
    fn start_line(&mut self) -> Result<bool, Refusal> {
        self.text.clear();
        self.line = self.lines_read + usize::from(self.ahead.is_none());
        let Some(line) = self.read_line()? else { return Ok(false) };
        let (mut nesting, inner) = (Nesting::default(), line.trim());
        if inner.contains('\r') && inner.bytes().any(|byte| nesting.take(byte) && byte == b'\r') {
            return Err(Refusal("its lines end in a bare CR; convert them to LF".into()));
        }
        self.text = line;
        Ok(true)
    }

    /// The next item, with the line at which it begins.
    pub(super) fn next(&mut self) -> Result<Option<(usize, Item<'_>)>, Refusal> {
        let (start, open) = loop {
            let start = match self.next_call.take() {
                Some(start) => {
                    self.line = self.lines_read;
                    start
                }
                None if self.start_line()? => 0,
                None => return Ok(None),
            };
            let rest = self.text[start..].trim_start();
            let is_comment = rest.is_empty() || rest.starts_with("//") || rest.starts_with('#');
            if !is_comment && let Some((.., open)) = head(&self.text[start..]) {
                break (start, start + open);
            }
            // Lines that were joined may start with the dump's heading, or with the end of a call.
            if start == 0 && (!is_comment || rest.starts_with("// process.name")) {
                self.next_call = later_call(&self.text, true).filter(|&at| at > 0);
            }
            if !is_comment {
                return Ok(Some((self.line, Item::Other)));
            }
        };
        let (mut nesting, mut scanned) = (Nesting::default(), open);
        let close = loop {
            if let Some(at) = nesting.close(&self.text[scanned..]) {
                break Some(scanned + at);
            }
            scanned = self.text.len();
            match self.read_line()? {
                Some(line) if nesting.quoted || head(&line).is_none() => self.text.push_str(&line),
                // A string that swallowed later lines may have swallowed calls.
                None if self.lines_read > self.line + 1 && nesting.quoted => {
                    return Err(Refusal("a string is never closed".into()));
                }
                None => return Ok(Some((self.line, Item::CutShort))),
                next => {
                    self.ahead = next;
                    break None;
                }
            }
        };
        let (thread, name, _) = head(&self.text[start..]).expect("the line began a call");
        let mut after = close.map_or("", |close| &self.text[close + 1..]);
        if let Some(at) = later_call(after, false) {
            self.next_call = Some(self.text.len() - after.len() + at);
            after = &after[..at];
        }
        let result = after
            .split("//")
            .next()
            .unwrap_or_default()
            .trim_matches([' ', '\t', '\r', '\n', '=', ';']);
        let arguments = close.map(|close| &self.text[open + 1..close]);
        let start = self.text[start..].trim_start();
        let number = &start[..start.bytes().take_while(u8::is_ascii_digit).count()];
        Ok(Some((self.line, Item::Call(Record { number, thread, name, arguments, result }))))
    }
}

impl<'a> Record<'a> {
    pub(super) fn is_whole(&self) -> bool {
        self.arguments.is_some()
    }

    /// The value of each argument, without its name or a leading `&`.
    pub(super) fn values(&self) -> Vec<&'a str> {
        let mut nesting = Nesting::default();
        let separates =
            |c: char| c.is_ascii() && nesting.take(c as u8) && nesting.depth == 0 && c == ',';
        let value = |argument: &'a str| {
            let is_name =
                |name: &str| name.trim().bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
            let named = argument.split_once('=').filter(|(name, _)| is_name(name));
            named.map_or(argument, |(_, value)| value).trim().trim_start_matches('&')
        };
        let arguments = self.arguments.filter(|arguments| !arguments.trim().is_empty());
        arguments
            .map(|arguments| arguments.split(separates).map(value).collect())
            .unwrap_or_default()
    }
}
