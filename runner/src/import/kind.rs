//! Tells the kinds of input apart.

use std::path::Path;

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
        let is_text = |bytes: &[u8]| bytes.iter().all(|&b| b >= b' ' || b"\t\n\r\x1b".contains(&b));
        let is_binary = !is_text(&head[..head.len().min(16)]);
        // Snappy's container and gzip have a mark. Brotli has none, and UTF-16 text has many zeros.
        let is_marked = head.starts_with(b"at") && head.get(2..6).is_some_and(|it| !is_text(it))
            || head.starts_with(b"\x1f\x8b");
        let is_wide = head.iter().filter(|&&byte| byte == 0).count() > head.len() / 3;
        if is_marked || extension == "trace" && is_binary && !is_wide {
            return Kind::Trace;
        }
        let text = String::from_utf8_lossy(head).replace('\0', "");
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
    let line = line.trim_start_matches(|c: char| !c.is_ascii()).trim();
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
