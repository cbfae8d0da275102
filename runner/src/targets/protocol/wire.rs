//! The words, numbers, texts and sums that the protocol's lines are made of.

/// The version that this release speaks.
pub(crate) const VERSION: u64 = 1;

/// Starts each reply, wherever it stands in a line. All other text is the target's log.
pub(crate) const MARK: &str = "@o> ";
/// Starts the line of a transcript file that says when its agent was compiled.
pub(crate) const BUILT: &str = "agent: built ";

/// These start the `has` lines that speak of the agent. Any reader passes over a name that it does
/// not know, so they need no new version.
pub(crate) const KNOWS: &str = "knows:";
pub(crate) const CAN: &str = "can:";

pub(crate) const CHECKSUM_START: u64 = 0xCBF2_9CE4_8422_2325;
pub(crate) const CHECKSUM_FACTOR: u64 = 0x100_0000_01B3;

/// 64-bit FNV-1a over lines, each with a closing LF.
#[derive(Clone, Copy)]
pub(super) struct Checksum(pub(super) u64);

impl Default for Checksum {
    fn default() -> Checksum {
        Checksum(CHECKSUM_START)
    }
}

impl Checksum {
    pub(super) fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(CHECKSUM_FACTOR);
        }
    }

    pub(super) fn add_line(&mut self, line: &[u8]) {
        self.add(line);
        self.add(b"\n");
    }
}

pub(super) fn put_hex(out: &mut Vec<u8>, value: u64) {
    let digits = (value | 1).ilog2() / 4 + 1;
    out.extend((0..digits).rev().map(|at| b"0123456789abcdef"[(value >> (4 * at)) as usize & 15]));
}

/// Appends a space and a number.
pub(super) fn put_number(out: &mut Vec<u8>, value: u64) {
    out.push(b' ');
    put_hex(out, value);
}

/// Appends a space and a text, which then holds no space, no line end and no mark.
pub(super) fn put_text(out: &mut Vec<u8>, text: &str) {
    out.push(b' ');
    for byte in text.bytes() {
        match byte {
            b' ' => out.push(b'+'),
            b'!'..=b'~' if !b"%+@".contains(&byte) => out.push(byte),
            _ => out.extend(format!("%{byte:02x}").bytes()),
        }
    }
}

pub(super) fn hex(word: &[u8]) -> Option<u64> {
    if word.is_empty() || word.len() > 16 {
        return None;
    }
    word.iter()
        .try_fold(0, |value, &byte| Some(value << 4 | u64::from(char::from(byte).to_digit(16)?)))
}

/// The words of a line that are not yet read.
pub(super) struct Words<'a>(pub(super) &'a [u8]);

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        if self.0.is_empty() {
            return None;
        }
        let end = self.0.iter().position(|&byte| byte == b' ').unwrap_or(self.0.len());
        let word = &self.0[..end];
        self.0 = self.0.get(end + 1..).unwrap_or_default();
        Some(word)
    }
}

impl Words<'_> {
    pub(super) fn number<T: TryFrom<u64>>(&mut self) -> Option<T> {
        hex(self.next()?)?.try_into().ok()
    }

    /// The rest of the line as one number.
    pub(super) fn last_number<T: TryFrom<u64>>(self) -> Option<T> {
        hex(self.0)?.try_into().ok()
    }

    /// The rest of the line as a text.
    pub(super) fn text(self) -> Option<String> {
        let mut bytes = Vec::with_capacity(self.0.len());
        let mut rest = self.0;
        while let Some(&byte) = rest.split_off_first() {
            bytes.push(match byte {
                b'+' => b' ',
                b'%' => hex(rest.split_off(..2)?)? as u8,
                _ => byte,
            });
        }
        Some(String::from_utf8_lossy(&bytes).into_owned())
    }
}
