//! The markup within a block, for the formats in which regular expressions can find it.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::Input;
use regex_automata::meta::Regex;

use super::pattern::{LONGEST, compile};
use super::{Doubt, Extract};

/// What becomes of the match of a rule. Its first group, if it has one, is its *content*.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inline {
    /// It holds a place in the sentence.
    Opaque,
    /// It reads as this.
    As(&'static str),
    /// Its content is prose.
    Content,
    /// Its content is prose in italics or bold.
    Emphasis,
    /// It is struck out, and leaves nothing in the sentence.
    Deleted,
    /// Its content is prose, and a block of its own.
    Aside,
    /// It holds a place, and its content is the target of a link.
    Link,
    /// Its content is the target of a link, and its second group is prose.
    LabelledLink,
    /// Its content is prose that is also the target of a link.
    Name,
}

/// The markup within a block. Of two rules that match at one place, the first wins.
pub(super) struct Rules(&'static [(&'static str, Inline)], OnceLock<Regex>);

impl Rules {
    pub const fn new(rules: &'static [(&'static str, Inline)]) -> Rules {
        Rules(rules, OnceLock::new())
    }

    /// Reads a span, and gives the asides in it, which are still to be read.
    pub fn read(&self, span: Range<usize>, out: &mut Extract) -> Vec<Range<usize>> {
        let regex =
            self.1.get_or_init(|| compile(&self.0.iter().map(|rule| rule.0).collect::<Vec<_>>()));
        let (source, mut groups, mut asides) =
            (&out.source[span.clone()], regex.create_captures(), Vec::new());
        let placed = |part: Range<usize>| {
            span.start + source.floor_char_boundary(part.start)
                ..span.start + source.floor_char_boundary(part.end)
        };
        let mut at = 0;
        while at < source.len() {
            let [sure, end] = [1, 2].map(|times| source.floor_char_boundary(at + times * LONGEST));
            regex.search_captures(&Input::new(source).span(at..end), &mut groups);
            let Some(found) = groups.get_match().filter(|found| found.start() < sure) else {
                out.copy(placed(at..sure));
                at = sure;
                continue;
            };
            out.copy(placed(at..found.start()));
            at = found.end();
            let whole = placed(found.range());
            let [content, label] = [1, 2].map(|group| {
                groups.get_group(group).map_or(whole.end..whole.end, |group| placed(group.range()))
            });
            let action = self.0[found.pattern().as_usize()].1;
            if matches!(action, Inline::Link | Inline::LabelledLink | Inline::Name) {
                out.target(&out.source[content.clone()]);
            }
            match action {
                Inline::Opaque | Inline::Link => out.opaque(whole),
                Inline::As(text) => out.replace(whole, text),
                Inline::Aside => asides.push(content),
                Inline::Content => asides.extend(self.read(content, out)),
                Inline::Emphasis => {
                    let from = out.prose.text.len();
                    asides.extend(self.read(content, out));
                    out.emphasis(whole, from);
                }
                Inline::Deleted => out.delete(whole),
                Inline::LabelledLink => asides.extend(self.read(label, out)),
                Inline::Name => {
                    out.doubt(Doubt::Name, whole);
                    out.copy(content);
                }
            }
        }
        asides
    }
}
