//! From bytes to text, in whatever encoding people saved them.

use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Cause;

/// A character encoding, parsed from a label such as `utf-16le`, `latin1` or `koi8-r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// Decodes a stream. The encoding is settled at the first chunk that is not ASCII.
pub(crate) struct Decoder {
    named: Option<Encoding>,
    decoder: Option<encoding_rs::Decoder>,
    started: bool,
    lines: usize,
}

impl Decoder {
    pub fn new(named: Option<Encoding>) -> Decoder {
        Decoder { named, decoder: None, started: false, lines: 1 }
    }

    pub fn feed(&mut self, mut chunk: &[u8], last: bool, text: &mut String) -> Result<(), Cause> {
        if !std::mem::replace(&mut self.started, true) {
            if chunk.starts_with(b"\xff\xfe\0\0") || chunk.starts_with(b"\0\0\xfe\xff") {
                return Err(Cause::Other("UTF-32 is not supported; save it as UTF-8".into()));
            }
            let marked = encoding_rs::Encoding::for_bom(chunk);
            let known = marked.map(|(encoding, _)| encoding).or(self.named.map(|named| named.0));
            let known = known.or_else(|| unmarked_utf16(chunk));
            if !known.is_some_and(is_utf16) && is_binary(chunk) {
                return Err(Cause::Binary);
            }
            chunk = &chunk[marked.map_or(0, |(_, len)| len)..];
            self.decoder = known.map(|encoding| encoding.new_decoder_without_bom_handling());
        }
        if self.decoder.is_none() && !chunk.is_ascii() {
            self.decoder = Some(guess(chunk, last)?.new_decoder_without_bom_handling());
        }
        let mut ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut ascii);
        let from = text.len();
        text.reserve(decoder.max_utf8_buffer_length_without_replacement(chunk.len()).unwrap_or(0));
        let (result, _) = decoder.decode_to_string_without_replacement(chunk, text, last);
        self.lines += memchr::memchr_iter(b'\n', &text.as_bytes()[from..]).count();
        match result {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(Cause::Malformed { line: self.lines, encoding: decoder.encoding().name() }),
        }
    }
}

fn is_utf16(encoding: &encoding_rs::Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// How much of a file's start shows what kind of file it is.
const SAMPLE: usize = 8192;

fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    // Bell, backspace, white space and escape all turn up in text that came from a terminal.
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=6 | 14..=26 | 28..=31)).count();
    sample.contains(&0)
        || sample.starts_with(b"%PDF-")
        || (controls > 3 && controls * 16 > sample.len())
}

/// Alphabets lie low in Unicode, so in UTF-16 every other byte is small, and many are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let fits = |unit: fn([u8; 2]) -> u16| {
        let units = || units.iter().map(|&pair| unit(pair));
        units().any(|unit| unit == 0x20 || unit == 0x0a)
            && units().all(|unit| unit >= 7)
            && units().filter(|&unit| unit < 0x2100).count() * 10 >= units().len() * 8
    };
    if fits(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else {
        fits(u16::from_be_bytes).then_some(UTF_16BE)
    }
}

fn guess(chunk: &[u8], last: bool) -> Result<&'static encoding_rs::Encoding, Cause> {
    // With fewer bytes outside ASCII than this, code pages are told apart mostly by luck.
    const LEAST_EVIDENCE: usize = 24;
    match std::str::from_utf8(chunk) {
        Ok(_) => return Ok(UTF_8),
        Err(error) if error.error_len().is_none() && !last => return Ok(UTF_8),
        Err(_) => {}
    }
    // Legacy text is seldom valid UTF-8 by chance, so it is damaged UTF-8 if most of it is valid.
    let (mut valid, mut invalid) = (0, 0);
    for part in chunk.utf8_chunks() {
        valid += part.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += part.invalid().len();
    }
    if valid >= invalid {
        return Ok(UTF_8);
    }
    let first = chunk.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let sample = &chunk[first..chunk.len().min(first + (1 << 20))];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let guessed = detector.guess(None, Utf8Detection::Deny);
    let read =
        |encoding: &'static encoding_rs::Encoding| encoding.decode_without_bom_handling(sample).0;
    let text = read(guessed);
    // The wrong code page leaves control characters, or capitals in the middle of words.
    let garbled = |(before, c): &(char, char)| {
        !c.is_ascii() && (c.is_control() || c.is_uppercase() && before.is_lowercase())
    };
    let garbled =
        std::iter::once(' ').chain(text.chars()).zip(text.chars()).filter(garbled).count();
    let evidence = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let safe =
        garbled * 50 <= evidence && (evidence >= LEAST_EVIDENCE || text == read(WINDOWS_1252));
    if safe { Ok(guessed) } else { Err(Cause::UnknownEncoding) }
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
    /// Decodes `bytes`. A byte-order mark outranks `named`, which outranks a guess.
    pub fn new(bytes: &[u8], named: Option<Encoding>) -> Result<Decoded, Cause> {
        let (mut decoder, mut text) = (Decoder::new(named), String::new());
        decoder.feed(bytes, true, &mut text)?;
        text.shrink_to_fit();
        let encoding = decoder.decoder.map_or(UTF_8, |decoder| decoder.encoding());
        let mark =
            bytes[..encoding_rs::Encoding::for_bom(bytes).map_or(0, |(_, len)| len)].to_vec();
        Ok(Decoded { text, encoding, mark })
    }

    /// Whether a file that starts with `bytes` is binary.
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

    #[test]
    fn every_encoding_gives_the_same_text_and_its_own_bytes_back() {
        let western = "It’s a “naïve” café, isn’t it?\r\n";
        let russian = "Все счастливые люди читают хорошие книги по вечерам.\n";
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let cases: [(&str, Vec<u8>); 7] = [
            (western, western.into()),
            (western, format!("\u{feff}{western}").into()),
            (western, utf16(&format!("\u{feff}{western}"), u16::to_be_bytes)),
            (western, utf16(western, u16::to_le_bytes)),
            (western, WINDOWS_1252.encode(western).0.into()),
            (russian, utf16(russian, u16::to_be_bytes)),
            (russian, encoding_rs::WINDOWS_1251.encode(russian).0.into()),
        ];
        for (text, bytes) in cases {
            let decoded = Decoded::new(&bytes, None).unwrap();
            assert_eq!(decoded.text, text);
            assert_eq!(decoded.encode(text), Some(bytes));
        }
    }

    #[test]
    fn unsafe_guesses_are_refused() {
        let mac = b"they\xd5re here, aren\xd5t they?";
        assert!(matches!(Decoded::new(mac, None), Err(Cause::UnknownEncoding)));
        assert_eq!(
            Decoded::new(mac, "mac-roman".parse().ok()).unwrap().text,
            "they’re here, aren’t they?"
        );
        let mixed = b"caf\xc3\xa9 na\xc3\xafve\ncaf\xe9 au lait";
        assert!(matches!(Decoded::new(mixed, None), Err(Cause::Malformed { line: 2, .. })));
        assert!(matches!(Decoded::new(b"\x7fELF\x02\x01\0\0\0\0", None), Err(Cause::Binary)));
    }

    #[test]
    fn a_stream_may_leave_ascii_late() {
        let (mut decoder, mut text) = (Decoder::new(None), String::new());
        decoder.feed(b"plain so far, ", false, &mut text).unwrap();
        decoder.feed(b"and it\x92s not", true, &mut text).unwrap();
        assert_eq!(text, "plain so far, and it’s not");
    }
}
