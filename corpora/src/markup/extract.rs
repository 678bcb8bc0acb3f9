//! What a reader writes to.

use std::ops::Range;

use super::Doubt;
use super::prose::{Notes, Prose, anchor};
use crate::Cause;
use crate::token::PLACEHOLDER;

pub(super) struct Extract<'s> {
    pub source: &'s str,
    pub prose: Prose,
}

impl<'s> Extract<'s> {
    pub fn new(source: &'s str) -> Self {
        Extract { source, prose: Prose::default() }
    }

    /// Takes source as prose.
    pub fn copy(&mut self, source: Range<usize>) {
        self.prose.push(source.clone(), &self.source[source], true);
    }

    /// Takes source that reads as `text`, as an entity does.
    pub fn replace(&mut self, source: Range<usize>, text: &str) {
        self.prose.push(source, text, false);
    }

    /// Takes source that holds a place in the sentence, but is not prose.
    pub fn opaque(&mut self, source: Range<usize>) {
        self.replace(source, PLACEHOLDER);
    }

    pub fn end_block(&mut self, at: usize) {
        if !self.prose.text.is_empty() && !self.prose.text.ends_with("\n\n") {
            self.replace(at..at, "\n\n");
        }
    }

    pub fn comment(&mut self, source: Range<usize>) {
        self.prose.notes.comments.push(source);
    }

    /// Notes why the reader does not vouch for some source.
    pub fn doubt(&mut self, doubt: Doubt, source: Range<usize>) {
        self.prose.notes.doubts.push((source, doubt));
    }

    /// Notes that some source is struck out. Whatever was read from it is dropped at the end.
    pub fn delete(&mut self, source: Range<usize>) {
        self.prose.notes.deleted.push(source);
    }

    /// Notes that some source is in italics or bold. Its prose is all that was taken from the
    /// offset `from` on.
    pub fn emphasis(&mut self, source: Range<usize>, from: usize) {
        if self.prose.text[from..].split_whitespace().nth(1).is_none() {
            self.doubt(Doubt::Mention, source);
        }
    }

    /// Whether the last doubt that was noted takes in a byte.
    pub fn is_doubted(&self, at: usize) -> bool {
        self.prose.notes.doubts.last().is_some_and(|(span, _)| span.contains(&at))
    }

    /// Notes the text of a heading, which is a name if the document links to it.
    pub fn heading(&mut self, source: Range<usize>, text: &str) {
        self.prose.notes.headings.push((source, anchor(text)));
    }

    /// Notes the target of a link.
    pub fn target(&mut self, target: &str) {
        self.prose.notes.targets.insert(anchor(target.rsplit('#').next().unwrap_or(target)));
    }

    pub fn language(&mut self, source: Range<usize>, tag: &str) {
        self.prose.notes.languages.push((source, tag.to_ascii_lowercase()));
    }

    /// Notes that what opens `at` hides all the rest.
    pub fn unclosed(&mut self, at: usize) {
        self.prose.notes.unclosed.push(at);
    }

    /// Has another reader `read` the text of a `stage`, which was made from the same source.
    pub fn nest(
        &mut self,
        stage: Extract,
        read: impl FnOnce(&mut Extract) -> Result<(), Cause>,
    ) -> Result<(), Cause> {
        let mut stage = stage.prose;
        self.add_notes(std::mem::take(&mut stage.notes), |span| span);
        let mut inner = Extract::new(&stage.text);
        read(&mut inner)?;
        self.prose.append_through(&stage, &inner.prose);
        self.add_notes(inner.prose.notes, |span| stage.source(span));
        Ok(())
    }

    fn add_notes(&mut self, new: Notes, place: impl Fn(Range<usize>) -> Range<usize>) {
        let notes = &mut self.prose.notes;
        notes.comments.extend(new.comments.into_iter().map(&place));
        notes.deleted.extend(new.deleted.into_iter().map(&place));
        notes.doubts.extend(new.doubts.into_iter().map(|(span, doubt)| (place(span), doubt)));
        notes.unclosed.extend(new.unclosed.into_iter().map(|at| place(at..at).start));
        notes.languages.extend(new.languages.into_iter().map(|(span, tag)| (place(span), tag)));
        notes.headings.extend(new.headings.into_iter().map(|(span, anchor)| (place(span), anchor)));
        notes.targets.extend(new.targets);
    }
}

/// The end of the first `closer` in `text` from `from` on.
pub(super) fn past(text: &str, from: usize, closer: &str) -> Option<usize> {
    text[from..].find(closer).map(|at| from + at + closer.len())
}

/// The end of the line that has the byte at `from`, before its line break.
pub(super) fn line_end(text: &str, from: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[from..]).map_or(text.len(), |at| from + at)
}

/// Whether `rest` starts with a line break and a blank line.
pub(super) fn starts_blank_line(rest: &[u8]) -> bool {
    rest.first() == Some(&b'\n')
        && rest[1..].iter().find(|byte| !b" \t\r".contains(byte)) == Some(&b'\n')
}

/// Whether a name is one of some that spaces separate.
pub(crate) fn among(names: &str, name: &str) -> bool {
    names.split(' ').any(|other| other == name)
}
