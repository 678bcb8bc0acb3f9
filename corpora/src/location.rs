//! Lines and columns. A line ends at LF, CRLF or CR.

use std::ops::Range;

/// A place in a text. Both numbers count from 1, and columns are in code points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

/// Turns ascending byte offsets into locations, in one pass over the text.
pub struct Locator<'a> {
    text: &'a str,
    offset: usize,
    location: Location,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Locator { text, offset: 0, location: Location { line: 1, column: 1 } }
    }

    pub fn locate(&mut self, offset: usize) -> Location {
        if offset < self.offset {
            *self = Locator::new(self.text);
        }
        let (bytes, from) = (self.text.as_bytes(), self.offset);
        for end in memchr::memchr2_iter(b'\n', b'\r', &bytes[from..offset]).map(|at| from + at + 1)
        {
            if !bytes[end - 1..].starts_with(b"\r\n") {
                self.location = Location { line: self.location.line + 1, column: 1 };
                self.offset = end;
            }
        }
        self.location.column += self.text[self.offset..offset].chars().count();
        self.offset = offset;
        self.location
    }
}

/// The span of each line of `text`, without its line break.
pub fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let rest = text.as_bytes().get(next..).filter(|rest| !rest.is_empty())?;
        let len = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line = next..next + len;
        next = line.end + if rest[len..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(line)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_break_counts_once_and_columns_count_code_points() {
        let text = "a\r\nb\rc\n🙂𝒳 d";
        let mut locator = Locator::new(text);
        let found = ['b', 'c', 'd', 'a'].map(|c| locator.locate(text.find(c).unwrap()));
        assert_eq!(found.map(|at| (at.line, at.column)), [(2, 1), (3, 1), (4, 4), (1, 1)]);
        assert_eq!(
            lines(text).map(|line| &text[line]).collect::<Vec<_>>(),
            ["a", "b", "c", "🙂𝒳 d"]
        );
    }
}
