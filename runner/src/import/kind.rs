//! Tells the kinds of input apart.

use std::io::Read;
use std::path::Path;

use orthodox_cases::text;

use super::dump::is_traced_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    C,
    Dump,
    /// What `apitrace trace` writes.
    Trace,
}

impl Kind {
    /// How much of the input [`Kind::of`] wants to see.
    pub(crate) const HEAD_BYTES: u64 = 1 << 16;

    /// Bare calls with no `;` may be either C or a dump, and then `expects_c` decides.
    pub(crate) fn of(path: &Path, head: &[u8], expects_c: bool) -> Kind {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut text = String::new();
        // Bytes in memory cannot fail to be read.
        _ = text::decoded(head).read_to_string(&mut text);
        let is_text =
            |c: char| c != char::REPLACEMENT_CHARACTER && (c >= ' ' || "\t\n\r\x1b".contains(c));
        let starts_as_text = |count: usize| text.chars().take(count).all(is_text);
        // Snappy's container and gzip have a mark, and Brotli has none.
        let is_marked =
            head.starts_with(b"at") && !starts_as_text(6) || head.starts_with(b"\x1f\x8b");
        if is_marked || extension == "trace" && !starts_as_text(16) {
            return Kind::Trace;
        }
        let text = anstream::adapter::strip_str(&text).to_string().replace('\r', "\n");
        // The head may end in the middle of a line.
        let is_cut = head.len() as u64 == Kind::HEAD_BYTES;
        let whole = text.rsplit_once('\n').filter(|_| is_cut).map_or(&*text, |(whole, _)| whole);
        let is_code = expects_c
            || text.contains(';')
            || text.contains('(') && !whole.lines().all(is_bare_call);
        let is_source = ["c", "cc", "cpp", "cxx", "h", "hpp", "m"].contains(&&*extension);
        if is_source || is_code && !text.lines().any(is_traced_call) { Kind::C } else { Kind::Dump }
    }
}

/// Whether it is blank, or a call as a dump without numbers and names has it: with no arithmetic.
fn is_bare_call(line: &str) -> bool {
    let line = line.trim();
    let Some((name, rest)) = line.split_once('(') else { return line.is_empty() };
    let has_arithmetic = rest.contains(['/', '*', '%', '^', '<', '>', '#']);
    is_traced_name(name)
        && is_word(name)
        && !name.starts_with("glu")
        && !has_arithmetic
        && (rest.ends_with(')') || rest.contains(") = "))
}

fn is_word(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Whether it starts as `12 glRotatef(` or `glRotatef(angle = ` does, and does not end as C does.
fn is_traced_call(line: &str) -> bool {
    let line = line.trim_start_matches(|c: char| !c.is_ascii_graphic());
    let Some((before, after)) = line.split_once('(') else { return false };
    let names_arguments = after.split_once(" = ").is_some_and(|(name, _)| is_word(name));
    let mut words = before.split_whitespace().rev();
    let is_call = words.next().is_some_and(is_traced_name);
    let is_number = |word: &str| word.starts_with('@') || word.bytes().all(|b| b.is_ascii_digit());
    let is_numbered = words.clone().next().is_some() && words.all(is_number)
        || line.starts_with("// process.name");
    is_call && (is_numbered || names_arguments) && !after.contains(");")
}
