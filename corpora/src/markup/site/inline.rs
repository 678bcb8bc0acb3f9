//! What site generators add within a line of Markdown: template tags, MDX's expressions and
//! components, wiki links and maths.

use std::ops::Range;

use crate::Set;
use crate::markup::extract::{among, line_end, past, starts_blank_line};
use crate::markup::pattern::Pattern;
use crate::markup::templates::tag_name;
use crate::markup::{Doubt, Extract};

/// No tag or expression is longer.
const LONGEST: usize = 2000;

/// The tags that hold code, up to their partners.
const CODE: &str = "highlight code codeblock mermaid katex math comment capture";

#[derive(Default)]
pub(super) struct Tags<'s> {
    /// The names whose closers were looked for, and that the rest of the source lacks.
    lacking: Set<&'s str>,
}

impl<'s> Tags<'s> {
    /// Reads to the end of this line, or of the one in which its last tag ends, and gives the end.
    pub fn read_line(&mut self, mut at: usize, out: &mut Extract<'s>) -> usize {
        let source = out.source;
        loop {
            let next = source[at..]
                .find(['`', '{', '[', '<', '$', '\\', '\r', '\n'])
                .map_or(source.len(), |len| at + len);
            out.copy(at..next);
            let rest = &source[next..source.floor_char_boundary(next + LONGEST)];
            at = match rest.as_bytes() {
                [] | [b'\r' | b'\n', ..] => return next,
                [b'`', ..] => copied(next..next + code_span(rest), out),
                [b'\\', b'`' | b'{' | b'\\' | b'$' | b'<', ..] => copied(next..next + 2, out),
                [b'\\', ..] | [b'$', b'$', ..] => maths(next, rest, out),
                [b'{', ..] => self.braces(next, rest, out),
                [b'[', b'[', ..] => wiki_link(next, rest, out),
                [b'<', ..] => member_tag(next, rest, out),
                _ => copied(next..next + 1, out),
            };
        }
    }

    /// Reads a template's tag, an expression of MDX, or a list of attributes.
    fn braces(&mut self, at: usize, rest: &'s str, out: &mut Extract<'s>) -> usize {
        let Some(len) = balanced(rest) else {
            return copied(at..at + rest.bytes().take_while(|&byte| byte == b'{').count(), out);
        };
        let (tag, mut end) = (&rest[..len], at + len);
        if (0..len).any(|at| starts_blank_line(&tag.as_bytes()[at..])) || tag.contains("```") {
            // Either an expression goes on over several blocks, or these braces are no pair.
            out.doubt(Doubt::UnknownConstruct, at..end);
            return copied(at..at + 1, out);
        }
        if tag.starts_with("{/*") || tag.starts_with("{# ") {
            out.comment(at..end);
            return end;
        }
        // An id of its own frees a heading from the links to it, and MyST's role goes with its code.
        let after = out.source[end..].trim_start_matches([' ', '\t']);
        let ends_line = after.is_empty() || after.starts_with(['\r', '\n']);
        if (tag.starts_with("{#") && ends_line) || out.source[end..].starts_with('`') {
            return end;
        }
        end = self.code_end(tag, end, out.source).unwrap_or(end);
        out.opaque(at..end);
        if tag.starts_with("{%") {
            out.replace(end..end, " ");
        }
        end
    }

    /// The end of the code that a tag opens, if it opens any. The tag itself `ends` at a byte.
    fn code_end(&mut self, tag: &'s str, ends: usize, source: &str) -> Option<usize> {
        let name = tag_name(tag).filter(|name| {
            among(CODE, name) && !self.lacking.contains(name) && !tag.contains("/>")
        })?;
        let after = &source[ends..];
        let closes = |&(at, _): &(usize, &str)| {
            let before = after[..at].strip_suffix('/').or_else(|| after[..at].strip_suffix("end"));
            before.is_some_and(|before| before.trim_end_matches([' ', '-']).ends_with(['<', '%']))
        };
        let closer = after.match_indices(name).find(closes);
        if closer.is_none() {
            self.lacking.insert(name);
        }
        closer.map(|(at, _)| line_end(source, ends + at))
    }
}

fn copied(span: Range<usize>, out: &mut Extract) -> usize {
    out.copy(span.clone());
    span.end
}

/// The length of the code that `rest` starts with, or else of its backticks.
fn code_span(rest: &str) -> usize {
    let (line, ticks) =
        (&rest[..line_end(rest, 0)], rest.bytes().take_while(|&byte| byte == b'`').count());
    past(line, ticks, &rest[..ticks]).unwrap_or(ticks)
}

/// The length of the braces that `rest` starts with, if they close.
fn balanced(rest: &str) -> Option<usize> {
    let mut depth = 0;
    let closer = memchr::memchr2_iter(b'{', b'}', rest.as_bytes()).find(|&at| {
        depth += if rest.as_bytes()[at] == b'{' { 1 } else { -1 };
        depth == 0
    });
    closer.map(|at| at + 1)
}

/// Doubts what MathJax would take for maths. To CommonMark, `\[` is only a bracket.
fn maths(at: usize, rest: &str, out: &mut Extract) -> usize {
    let pairs = [("\\[", "\\]"), ("\\(", "\\)"), ("$$", "$$"), ("\\begin{", "\\end{")];
    let Some((open, close)) = pairs.into_iter().find(|(open, _)| rest.starts_with(open)) else {
        return copied(at..at + 1, out);
    };
    // The `$$` that ends some maths starts none.
    let is_closer = out.is_doubted(at);
    if let Some(len) = past(rest, open.len(), close).filter(|_| !is_closer) {
        out.doubt(Doubt::UnknownConstruct, at..at + len);
    }
    copied(at..at + 2, out)
}

/// Takes out a tag such as `<Tabs.Item>`, which CommonMark would leave as text.
fn member_tag(at: usize, rest: &str, out: &mut Extract) -> usize {
    static TAG: Pattern = Pattern::new(r#"</?[A-Z]\w*(\.[A-Z]\w*)+("[^"]*"|\{[^{}]*\}|[^"{<>])*>"#);
    let Some(len) = TAG.len(rest) else { return copied(at..at + 1, out) };
    out.opaque(at..at + len);
    at + len
}

fn wiki_link(at: usize, rest: &str, out: &mut Extract) -> usize {
    static LINK: Pattern = Pattern::new(r"\[\[([^\[\]|\n]+)(\|[^\[\]\n]*)?\]\]");
    let Some((len, target)) = LINK.group(rest) else { return copied(at..at + 1, out) };
    out.target(target);
    // Some wikis put the target before the bar and some after it, so neither side is read.
    out.opaque(at..at + len);
    at + len
}
