//! Takes off what a mail, a listing, a terminal or Markdown has added to the lines.

/// The text with every line in its place, and the languages that its fences name.
///
/// A line that ends in a backslash is joined to the next, as in C.
pub(super) fn plain(text: &str) -> (String, Vec<String>) {
    let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\x1b') {
        text = anstream::adapter::strip_str(&text).to_string();
    }
    let filled = || text.lines().map(str::trim_start).filter(|line| !line.is_empty());
    let number = |line: &str| {
        line[..line.bytes().take_while(u8::is_ascii_digit).count()].parse::<u64>().ok()
    };
    let is_listing = filled().map(number).is_sorted_by(|a, b| a.is_some() && a < b)
        && filled().next().and_then(number).is_some();
    let is_quoted = filled().all(|line| line.starts_with('>'));

    let (mut plain, mut labels, mut joined) = (String::new(), Vec::new(), 0);
    for mut line in text.lines() {
        if is_listing {
            line = line.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
            line = line.strip_prefix(['.', ':']).unwrap_or(line);
            line = line.trim_start().strip_prefix('|').unwrap_or(line);
        } else if is_quoted {
            line = line.trim_start().trim_start_matches(['>', ' ']);
        }
        let fence = ["```", "~~~"].iter().find_map(|mark| line.trim_start().strip_prefix(mark));
        if let Some(label) = fence.filter(|label| !label.contains('(')) {
            let label = label.trim_matches(['`', '~', ' ']).to_lowercase();
            labels.extend((!label.is_empty()).then_some(label));
            line = "";
        }
        joined += 1;
        match line.trim_end().strip_suffix('\\') {
            Some(start) => plain += start,
            None => {
                plain += line;
                plain.extend(std::iter::repeat_n('\n', std::mem::take(&mut joined)));
            }
        }
    }
    (plain, labels)
}
