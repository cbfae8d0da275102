//! Reads text files as people save them. Every input file is decoded here.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

/// A stream of UTF-8, from that or from UTF-16 with a byte-order mark.
///
/// Bytes that are no valid text become U+FFFD, which no parser takes outside a comment.
pub fn decoded(input: impl Read) -> impl BufRead {
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(Some(encoding_rs::UTF_8)).bom_override(true).strip_bom(true);
    BufReader::new(decoder.build(input))
}

/// The text of a file of at most `most_bytes`, with every kind of line end as `\n`.
pub fn read(path: &Path, most_bytes: u64) -> io::Result<String> {
    let mut text = String::new();
    let mut file = File::open(path)?.take(most_bytes + 1);
    // A pipe or a device has no length, and is stopped by the limit on reading instead.
    let length = file.get_ref().metadata()?.len();
    if length <= most_bytes {
        text.reserve(length as usize);
        decoded(&mut file).read_to_string(&mut text)?;
    }
    if length > most_bytes || file.limit() == 0 {
        let problem = format!("the file is larger than the limit of {} MiB", most_bytes >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, problem));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}
