//! The prose in Perl's Pod.

use std::ops::Range;

use crate::markup::blocks::{Blocks, Line};
use crate::markup::inline::{Inline, Rules};
use crate::markup::pattern::Pattern;
use crate::markup::{Doubt, Extract};

static INLINE: Rules = Rules::new(&[
    (r"(?s)[A-Z]<<+\s.*?\s>>+", Inline::Opaque),
    (r"[XZ]<[^>]*>", Inline::As("")),
    (r"[BIS]<([^<>]* [^<>]*)>", Inline::Content),
    (r"[A-Z]<([^<>]|<[^<>]*>)*>", Inline::Opaque),
]);

pub(super) fn read(span: Range<usize>, out: &mut Extract) {
    static HEADING: Pattern = Pattern::new(r"=(head\d|item( \*)?)\s");
    let source = out.source;
    let placed =
        |line: Range<usize>| Line::new(source, span.start + line.start..span.start + line.end);
    let lines: Vec<Line> = crate::lines(&source[span.clone()]).map(placed).collect();
    let (mut blocks, mut is_foreign) = (Blocks::new(out, &INLINE), false);
    for paragraph in lines.split(|line| line.text.is_empty()) {
        let Some(&first) = paragraph.first() else { continue };
        is_foreign =
            (is_foreign || first.text.starts_with("=begin")) && !first.text.starts_with("=end");
        if let Some(len) = HEADING.len(first.text) {
            // Other pages link to headings and items by their text.
            blocks.single(first.skip(len));
            blocks.out.doubt(Doubt::Name, first.span());
        } else if first.indent == 0 && !first.text.starts_with('=') && !is_foreign {
            paragraph.iter().for_each(|&line| blocks.add(line));
            blocks.end();
        }
    }
}
