//! Gathering lines into paragraphs, and paragraphs into documents.
//!
//! Plain text does not say where its documents end, and it may have no blank line at all. So a
//! document ends with its file or record, or with the first paragraph that makes it a page long;
//! and a paragraph that is a large share of the corpus is cut at the end of a sentence. Lines are
//! joined with one space first, so that how they were wrapped changes nothing.

use xxhash_rust::xxh3::xxh3_64;

use crate::{Cause, Set};

const PAGE: usize = 2000;

/// A line this long is a paragraph of a corpus that writes one a line, not a wrapped line.
const LONG_LINE: usize = 200;

/// Some text that belongs together, with a blank line between its paragraphs.
#[derive(Clone, Copy, Debug)]
pub struct Document<'a> {
    pub text: &'a str,
    /// Whether it goes on with the last paragraph of the document before.
    pub continues: bool,
}

pub(super) type Take<'a> = dyn FnMut(Document) -> Result<(), Cause> + 'a;

#[derive(Default)]
pub(super) struct Documents {
    text: String,
    /// Where the open paragraph starts in `text`.
    paragraph: usize,
    /// How much of `text` is known to hold no place to cut.
    searched: usize,
    continues: bool,
    /// The bytes handed over so far.
    given: usize,
    /// Hashes of the paragraphs and the long lines so far, if repeats are skipped.
    seen: Option<[Set<u64>; 2]>,
}

impl Documents {
    pub fn new(skip_repeats: bool) -> Documents {
        Documents { seen: skip_repeats.then(Default::default), ..Documents::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.given == 0
    }

    /// Adds whole paragraphs.
    pub fn text(&mut self, text: &str, take: &mut Take) -> Result<(), Cause> {
        crate::lines(text).try_for_each(|line| self.line(&text[line], take))?;
        self.line("", take)
    }

    pub fn line(&mut self, line: &str, take: &mut Take) -> Result<(), Cause> {
        let line = line.trim();
        if line.is_empty() {
            self.end_paragraph();
            return if self.text.len() >= PAGE { self.end_document(take) } else { Ok(()) };
        }
        if let (Some([_, lines]), LONG_LINE..) = (&mut self.seen, line.len())
            && !lines.insert(xxh3_64(line.as_bytes()))
        {
            return Ok(());
        }
        self.text.push_str(line);
        self.text.push(' ');
        self.cut(take)
    }

    /// Hands over the start of an overlong paragraph.
    fn cut(&mut self, take: &mut Take) -> Result<(), Cause> {
        let mut from = 0;
        loop {
            let longest = (self.given / 40).clamp(2 * PAGE, 1 << 20);
            let bytes = self.text.as_bytes();
            let ends_sentence = |at: usize| bytes[at - 1] == b'.' || at >= from + 4 * longest;
            // Text without full stops is cut between any two words.
            let mut spaces =
                ((from + longest).max(self.searched)..bytes.len()).filter(|&at| bytes[at] == b' ');
            let Some(end) = spaces.find(|&at| ends_sentence(at)).map(|at| at + 1) else { break };
            take(Document { text: &self.text[from..end], continues: self.continues })?;
            (self.given, self.continues, from) = (self.given + end - from, true, end);
        }
        if from > 0 {
            self.text.drain(..from);
            self.paragraph = 0;
        }
        self.searched = self.text.len();
        Ok(())
    }

    fn end_paragraph(&mut self) {
        let paragraph = &self.text[self.paragraph..];
        let is_whole = !(self.continues && self.paragraph == 0);
        if let (Some([paragraphs, _]), true) = (&mut self.seen, is_whole)
            && !paragraphs.insert(xxh3_64(paragraph.as_bytes()))
        {
            self.text.truncate(self.paragraph);
        } else if !paragraph.is_empty() || !is_whole {
            self.text.push_str("\n\n");
        }
        self.paragraph = self.text.len();
        self.searched = self.text.len();
    }

    pub fn end_document(&mut self, take: &mut Take) -> Result<(), Cause> {
        self.end_paragraph();
        if !self.text.trim().is_empty() {
            take(Document { text: &self.text, continues: self.continues })?;
            self.given += self.text.len();
        }
        self.text.clear();
        (self.paragraph, self.searched, self.continues) = (0, 0, false);
        Ok(())
    }
}
