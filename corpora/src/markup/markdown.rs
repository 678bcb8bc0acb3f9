//! The prose in Markdown.

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::pattern::Pattern;
use super::prose::anchor;
use super::{Doubt, Extract, critic, html, site, templates};
use crate::Cause;

/// Lists and quotations that people write nest a dozen deep at the most.
const MAX_NESTING: usize = 1000;

/// GitHub and Obsidian write a note as a quotation that starts with `[!NOTE]`.
static ALERT: Pattern = Pattern::new(r"\s*>\s*\[![\w-]+\]");

pub(super) fn read(out: &mut Extract) -> Result<(), Cause> {
    critic::read(out, |out| {
        templates::doubt_pairs(out);
        let mut stage = Extract::new(out.source);
        site::strip(&mut stage);
        out.nest(stage, read_commonmark)
    })
}

fn read_commonmark(out: &mut Extract) -> Result<(), Cause> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_MATH
        | Options::ENABLE_GFM;
    let (mut html, mut depth) = (html::Scanner::default(), 0);
    // The depth of the element whose contents are being passed over.
    let mut hidden = None;
    // Where the prose of the last heading or link starts, and the target of that link.
    let (mut heading, mut link) = (0, (0, String::new()));
    // Where the prose of each open emphasis starts.
    let mut emphases = Vec::new();
    for (event, span) in Parser::new_ext(out.source, options).into_offset_iter() {
        match event {
            Event::Start(_) if depth == MAX_NESTING => {
                return Err(Cause::Limit {
                    what: "the nesting of markup",
                    limit: format!("{MAX_NESTING} levels"),
                });
            }
            Event::Start(tag) => {
                depth += 1;
                if hidden.is_some() {
                    continue;
                }
                if !is_inline(tag.to_end()) {
                    out.end_block(span.start);
                }
                hidden = is_hidden(&tag).then_some(depth);
                match tag {
                    Tag::HtmlBlock => match instruction_closer(&out.source[span.clone()]) {
                        Some(closer) if out.source[span.clone()].contains(closer) => {}
                        Some(_) => out.unclosed(span.start),
                        None => html.feed(span, out),
                    },
                    Tag::Image { .. } | Tag::Link { .. } if hidden.is_some() => out.opaque(span),
                    Tag::Link { link_type, dest_url, .. } => {
                        if matches!(link_type, LinkType::Shortcut | LinkType::Collapsed) {
                            out.doubt(Doubt::Name, span);
                        }
                        out.target(&dest_url);
                        link = (out.prose.text.len(), anchor(&dest_url));
                    }
                    Tag::Heading { .. } => heading = out.prose.text.len(),
                    Tag::Emphasis | Tag::Strong => emphases.push(out.prose.text.len()),
                    Tag::Strikethrough => out.delete(span),
                    Tag::BlockQuote(_) if !ALERT.starts(&out.source[span.clone()]) => {
                        out.doubt(Doubt::Quotation, span)
                    }
                    _ => {}
                }
            }
            Event::End(tag) => {
                let was_hidden = hidden.is_some();
                hidden = hidden.filter(|&hidden| hidden < depth);
                depth -= 1;
                match tag {
                    TagEnd::Link
                        if !was_hidden && link.1.ends_with(&anchor(&out.prose.text[link.0..])) =>
                    {
                        out.doubt(Doubt::Name, span.clone())
                    }
                    TagEnd::Emphasis | TagEnd::Strong if !was_hidden => {
                        out.emphasis(span.clone(), emphases.pop().unwrap_or(0))
                    }
                    TagEnd::Heading(_) if !was_hidden => {
                        let text = out.prose.text[heading..].to_owned();
                        out.heading(span.clone(), &text);
                        out.heading(span.clone(), &out.source[span.clone()]);
                    }
                    _ => {}
                }
                if hidden.is_none() && !is_inline(tag) {
                    out.end_block(span.end);
                    // A tag that a paragraph leaves open, as in `Vec<code>`, hides nothing after it.
                    if tag != TagEnd::HtmlBlock {
                        html.end_paragraph();
                    }
                }
            }
            _ if hidden.is_some() => {}
            Event::InlineHtml(_) => html.feed(span, out),
            _ if html.is_hiding() => {}
            Event::Text(text) if out.source[span.clone()] == *text => {
                // A site may define the label elsewhere, as rustdoc and mkdocstrings do.
                if &*text == "[" {
                    let rest =
                        &out.source[span.start..out.source.floor_char_boundary(span.start + 200)];
                    let label = rest.split_once(']').map_or("", |(label, _)| label);
                    out.doubt(Doubt::Name, span.start..span.start + label.len());
                }
                out.copy(span);
            }
            Event::Text(text) => out.replace(span, &text),
            Event::Code(_) | Event::InlineMath(_) | Event::DisplayMath(_) => out.opaque(span),
            Event::SoftBreak if out.prose.text.ends_with('-') => out.replace(span, "\n"),
            Event::SoftBreak | Event::HardBreak | Event::FootnoteReference(_) => {
                out.replace(span, " ")
            }
            Event::Html(_) | Event::Rule | Event::TaskListMarker(_) => {}
        }
    }
    html.finish(out);
    Ok(())
}

/// What ends a block of HTML that is an instruction, a declaration or character data.
fn instruction_closer(block: &str) -> Option<&'static str> {
    match block.trim_start().as_bytes() {
        [b'<', b'?', ..] => Some("?>"),
        [b'<', b'!', b'[', ..] => Some("]]>"),
        [b'<', b'!', next, ..] if *next != b'-' && !block.contains('>') => Some(">"),
        _ => None,
    }
}

fn is_hidden(tag: &Tag) -> bool {
    matches!(
        tag,
        Tag::HtmlBlock
            | Tag::CodeBlock(_)
            | Tag::Image { .. }
            | Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }
    )
}

fn is_inline(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image
    )
}
