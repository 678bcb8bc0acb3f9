//! From bytes to text: by a byte-order mark, else by the encoding that the user names, else as UTF-8.
//!
//! Nothing is guessed, since a fix would write a wrong guess back into the file.

use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use crate::Cause;

/// A character encoding, parsed from a label such as `utf-16le`, `latin1` or `koi8-r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let encoding =
            find(label).or_else(|| find(&label.replace(['-', '_'], "").replace("macroman", "mac")));
        encoding
            .map(Encoding)
            .ok_or_else(|| "unknown encoding; try utf-8, utf-16le or windows-1252".into())
    }
}

/// Decodes a stream, and counts its lines so that an error can name one.
pub(crate) struct Decoder {
    decoder: encoding_rs::Decoder,
    started: bool,
    line: usize,
}

impl Decoder {
    pub fn new(named: Option<Encoding>) -> Decoder {
        let decoder = named.map_or(UTF_8, |named| named.0).new_decoder();
        Decoder { decoder, started: false, line: 1 }
    }

    pub fn feed(&mut self, chunk: &[u8], last: bool, text: &mut String) -> Result<(), Cause> {
        let decoder = &mut self.decoder;
        if !std::mem::replace(&mut self.started, true) {
            require_text(chunk, decoder.encoding())?;
        }
        let from = text.len();
        text.reserve(decoder.max_utf8_buffer_length_without_replacement(chunk.len()).unwrap_or(0));
        let (result, _) = decoder.decode_to_string_without_replacement(chunk, text, last);
        self.line += memchr::memchr_iter(b'\n', &text.as_bytes()[from..]).count();
        match result {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(Cause::Malformed { line: self.line, encoding: decoder.encoding().name() }),
        }
    }
}

fn is_utf16(encoding: &encoding_rs::Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// How much of a file's start shows whether it is text.
const SAMPLE: usize = 8192;

/// Refuses a file whose `start` is no text, though it might decode.
fn require_text(start: &[u8], named: &'static encoding_rs::Encoding) -> Result<(), Cause> {
    let start = &start[..start.len().min(SAMPLE)];
    let encoding = encoding_rs::Encoding::for_bom(start).map_or(named, |(marked, _)| marked);
    let (pairs, _) = start.as_chunks::<2>();
    let wide = pairs.iter().filter(|pair| matches!(pair, [b' '..=b'~', 0] | [0, b' '..=b'~']));
    // Bell, backspace, white space and escape all turn up in text that came from a terminal.
    let controls = start.iter().filter(|byte| matches!(byte, 1..=6 | 14..=26 | 28..=31)).count();
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        Err(Cause::Other("UTF-32 is not supported; save it as UTF-8".into()))
    } else if is_utf16(encoding) {
        Ok(())
    } else if 2 * wide.count() > pairs.len() {
        // This is UTF-16 without a mark. As a binary file, it would be skipped in a folder.
        Err(Cause::Malformed { line: 1, encoding: encoding.name() })
    } else if start.contains(&0)
        || start.starts_with(b"%PDF-")
        || (controls > 3 && controls * 16 > start.len())
    {
        Err(Cause::Binary)
    } else {
        Ok(())
    }
}

/// A whole file as text, with what it takes to write it back.
#[derive(Clone, Debug)]
pub struct Decoded {
    /// The text, without any byte-order mark.
    pub text: String,
    encoding: &'static encoding_rs::Encoding,
    mark: Vec<u8>,
}

impl Decoded {
    /// Decodes `bytes`. A byte-order mark outranks `named`, which outranks UTF-8.
    pub fn new(bytes: &[u8], named: Option<Encoding>) -> Result<Decoded, Cause> {
        let (mut decoder, mut text) = (Decoder::new(named), String::new());
        decoder.feed(bytes, true, &mut text)?;
        text.shrink_to_fit();
        let encoding = decoder.decoder.encoding();
        let mark =
            bytes[..encoding_rs::Encoding::for_bom(bytes).map_or(0, |(_, len)| len)].to_vec();
        Ok(Decoded { text, encoding, mark })
    }

    /// Whether a file that starts with `bytes` is binary, so that the rest need not be read.
    pub fn is_binary(bytes: &[u8], named: Option<Encoding>) -> bool {
        let start = &bytes[..bytes.len().min(SAMPLE)];
        matches!(Decoder::new(named).feed(start, false, &mut String::new()), Err(Cause::Binary))
    }

    /// `text` as this file would hold it, if its encoding has all the characters.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.mark.clone();
        if is_utf16(self.encoding) {
            let unit = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            bytes.extend(text.encode_utf16().flat_map(unit));
            return Some(bytes);
        }
        let (encoded, _, lossy) = self.encoding.encode(text);
        bytes.extend_from_slice(&encoded);
        (!lossy).then_some(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "It’s a “naïve” café, isn’t it?\r\n";

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn a_mark_outranks_the_named_encoding_and_the_bytes_come_back() {
        let marked = format!("\u{feff}{TEXT}");
        for (named, bytes) in [
            ("", TEXT.into()),
            ("latin1", marked.clone().into()),
            ("", utf16(&marked, u16::to_be_bytes)),
            ("utf-16le", utf16(TEXT, u16::to_le_bytes)),
            ("latin1", encoding_rs::WINDOWS_1252.encode(TEXT).0.into()),
            ("mac-roman", encoding_rs::MACINTOSH.encode(TEXT).0.into()),
        ] {
            let decoded = Decoded::new(&bytes, named.parse().ok()).unwrap();
            assert_eq!(decoded.text, TEXT);
            assert_eq!(decoded.encode(TEXT), Some(bytes));
        }
    }

    #[test]
    fn no_encoding_is_guessed() {
        let refusal = |bytes: &[u8]| Decoded::new(bytes, None).unwrap_err();
        assert!(matches!(refusal(b"plain\ncaf\xe9 au lait"), Cause::Malformed { line: 2, .. }));
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert!(matches!(refusal(&utf16("Dear sir", unit)), Cause::Malformed { line: 1, .. }));
        }
        assert!(matches!(refusal(b"\x7fELF\x02\x01\0\0\0\0"), Cause::Binary));
    }

    #[test]
    fn a_stream_counts_lines_and_joins_characters_across_chunks() {
        let (mut decoder, mut text) = (Decoder::new(None), String::new());
        decoder.feed(b"one\ncaf\xc3", false, &mut text).unwrap();
        let refusal = decoder.feed(b"\xa9\nit\x92s", true, &mut text);
        assert!(matches!(refusal, Err(Cause::Malformed { line: 3, .. })));
        assert_eq!(text, "one\ncafé\nit");
    }
}
