//! Positions as editors and browsers count them: in UTF-16 code units.

/// Turns the byte offsets of a text, such as [`Finding::span`](crate::Finding::span), into UTF-16
/// positions. A byte within a character counts as the start of that character.
///
/// ```
/// let index = motjuste::Utf16Index::new("🙂\r\né teh");
/// assert_eq!(index.offset(9), 6);
/// assert_eq!(index.line_and_column(9), (1, 2));
/// ```
#[derive(Clone, Debug)]
pub struct Utf16Index<'a> {
    text: &'a str,
    /// The units before each [`BLOCK`] of bytes.
    blocks: Vec<usize>,
    /// The first byte of each line.
    lines: Vec<usize>,
}

/// The most bytes that are counted to find one offset.
const BLOCK: usize = 256;

/// The units of the characters that start in some UTF-8.
fn units(bytes: &[u8]) -> usize {
    let starting = |&byte: &u8| match byte {
        0x80..0xc0 => 0,
        0xf0.. => 2,
        _ => 1,
    };
    bytes.iter().map(starting).sum()
}

impl<'a> Utf16Index<'a> {
    /// Indexes a text. A line ends with `\n`, `\r\n` or `\r`.
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let mut blocks = vec![0];
        for block in bytes.chunks(BLOCK) {
            blocks.push(blocks[blocks.len() - 1] + units(block));
        }
        let breaks =
            text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        let lines = [0].into_iter().chain(breaks.map(|(at, _)| at + 1)).collect();
        Utf16Index { text, blocks, lines }
    }

    /// The units before a byte.
    pub fn offset(&self, byte: usize) -> usize {
        let byte = self.text.floor_char_boundary(byte);
        self.blocks[byte / BLOCK] + units(&self.text.as_bytes()[byte - byte % BLOCK..byte])
    }

    /// The line of a byte, and the units before it in that line. Both count from 0, as in the
    /// Language Server Protocol.
    pub fn line_and_column(&self, byte: usize) -> (usize, usize) {
        let line = self.lines.partition_point(|&start| start <= byte) - 1;
        (line, self.offset(byte) - self.offset(self.lines[line]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_offset_is_that_of_the_encoded_text() {
        let text = "a🙂é\r€\r\n".repeat(90);
        let index = Utf16Index::new(&text);
        for byte in 0..text.len() + 3 {
            let before = &text[..text.floor_char_boundary(byte)];
            assert_eq!(index.offset(byte), before.encode_utf16().count());
        }
        assert_eq!([7, 8, 13].map(|byte| index.line_and_column(byte)), [(0, 4), (1, 0), (2, 0)]);
    }
}
