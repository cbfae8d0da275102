//! Packs lines for a slow link, by copies from what it has carried before. `agent/packing.c` is the
//! other side, which has only the C library and may have little memory, and the link may be a text one.

use std::collections::HashMap;

/// Starts a packed line.
pub(crate) const PACKED: u8 = b'=';
/// The characters from `%` on are the digits of a copy.
const ZERO: u8 = b'%';
const BASE: usize = 90;
/// A copy starts with the first of these if its distance has two digits, and else with the second.
const COPY_MARKS: [u8; 2] = *b"!#";
const FARTHEST: usize = 2 * BASE * BASE;
const SHORTEST: usize = 5;
const LONGEST: usize = 8192;
const LINE_LENGTH: usize = 900;
/// Earlier text is looked up by so many bytes, and tried in so many places.
const KEY_LENGTH: usize = 8;
const TRIES: usize = 64;
/// The most that one line may unpack to.
const MOST_UNPACKED: usize = 1 << 21;

/// The text that a copy may come from.
#[derive(Default)]
struct Window {
    text: Vec<u8>,
    /// How much came before `text`.
    forgotten: usize,
}

impl Window {
    fn trim(&mut self) {
        if self.text.len() > 4 * FARTHEST {
            self.forgotten += self.text.drain(..self.text.len() - FARTHEST).count();
        }
    }
}

#[derive(Default)]
pub(crate) struct Packer {
    window: Window,
    /// Where in the whole text each key stands, in order.
    places: HashMap<[u8; KEY_LENGTH], Vec<usize>>,
}

impl Packer {
    /// Appends `text`, which has only letters, digits, `*`, `_`, spaces and line ends.
    pub(crate) fn pack(&mut self, text: &[u8], out: &mut Vec<u8>) {
        let (mut at, mut line) = (self.window.text.len(), vec![PACKED]);
        self.window.text.extend_from_slice(text);
        while at < self.window.text.len() {
            let (length, distance) = self.best_copy(at).unwrap_or((1, 0));
            match self.window.text[at] {
                _ if length > 1 => put_copy(&mut line, length, distance),
                b' ' => line.push(b','),
                b'\n' => line.push(b';'),
                byte => line.push(byte),
            }
            for place in at..at + length {
                let key = self.window.text[place..].first_chunk();
                key.into_iter().for_each(|&key| {
                    self.places.entry(key).or_default().push(self.window.forgotten + place)
                });
            }
            at += length;
            if line.len() > LINE_LENGTH || at == self.window.text.len() {
                out.extend(std::mem::replace(&mut line, vec![PACKED]).into_iter().chain(*b"\n"));
            }
        }
        let forgotten = self.window.forgotten;
        self.window.trim();
        if self.window.forgotten > forgotten {
            self.places.retain(|_, places| {
                places.retain(|&place| place >= self.window.forgotten);
                !places.is_empty()
            });
        }
    }

    /// The length and the distance of the longest copy that gives the text from `at`.
    fn best_copy(&self, at: usize) -> Option<(usize, usize)> {
        let Window { text, forgotten } = &self.window;
        let places = self.places.get(text[at..].first_chunk::<KEY_LENGTH>()?)?;
        let near = places
            .iter()
            .rev()
            .map(|place| place - forgotten)
            .take_while(|from| at - from <= FARTHEST);
        let length = |from: usize| {
            text[at..].iter().zip(&text[from..]).take(LONGEST).take_while(|(a, b)| a == b).count()
        };
        near.take(TRIES).map(|from| (length(from), at - from)).max()
    }
}

fn put_copy(line: &mut Vec<u8>, length: usize, distance: usize) {
    let (back, more) = (distance - 1, length - SHORTEST);
    let digits = [back / BASE % BASE, back % BASE].into_iter();
    let digits =
        digits.chain(std::iter::repeat_n(BASE - 1, more / (BASE - 1))).chain([more % (BASE - 1)]);
    line.push(COPY_MARKS[back / (BASE * BASE)]);
    line.extend(digits.map(|digit| ZERO + digit as u8));
}

#[derive(Default)]
pub(crate) struct Unpacker(Window);

impl Unpacker {
    /// The text of a packed line. `None` for any other line, and for one that is spoilt.
    pub(crate) fn unpack(&mut self, line: &[u8]) -> Option<&[u8]> {
        let mut bytes = line.strip_prefix(&[PACKED])?.iter().copied();
        self.0.trim();
        let (start, text) = (self.0.text.len(), &mut self.0.text);
        while let Some(byte) = bytes.next() {
            let Some(high) = COPY_MARKS.iter().position(|&mark| mark == byte) else {
                text.push(match byte {
                    b',' => b' ',
                    b';' => b'\n',
                    other => other,
                });
                continue;
            };
            let mut digit =
                || Some(usize::from(bytes.next()?.checked_sub(ZERO)?)).filter(|&it| it < BASE);
            let from = text.len().checked_sub((high * BASE + digit()?) * BASE + digit()? + 1)?;
            let (mut length, mut last) = (SHORTEST, BASE - 1);
            while last == BASE - 1 {
                last = digit()?;
                length += last;
            }
            if text.len() + length > start + MOST_UNPACKED {
                return None;
            }
            (from..from + length).for_each(|at| text.push(text[at]));
        }
        Some(&text[start..])
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("=d;p,1", Some("d\np 1"))]
    #[case::a_copy_may_overlap_itself("=ab!%&'", Some("ababababa"))]
    #[case::from_before_the_start("=a!%&%", None)]
    #[case::cut_short("=ab!%&", None)]
    #[case::not_packed("d", None)]
    fn a_line_unpacks(#[case] line: &str, #[case] text: Option<&str>) {
        assert_eq!(Unpacker::default().unpack(line.as_bytes()), text.map(str::as_bytes));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 24,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]
        #[test]
        fn what_is_packed_comes_back(texts in prop::collection::vec(("[0-2a \n]{1,300}", 1..60usize), 1..24)) {
            let (mut packer, mut unpacker) = (Packer::default(), Unpacker::default());
            for (text, repeats) in texts {
                let (text, mut packed, mut again) = (text.repeat(repeats), Vec::new(), Vec::new());
                packer.pack(text.as_bytes(), &mut packed);
                for line in packed.trim_ascii_end().split(|&byte| byte == b'\n') {
                    prop_assert!(line.iter().all(u8::is_ascii_graphic));
                    again.extend_from_slice(unpacker.unpack(line).unwrap());
                }
                prop_assert_eq!(again, text.as_bytes());
            }
        }
    }
}
