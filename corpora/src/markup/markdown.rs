//! The prose in Markdown.

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::{Extract, html};
use crate::Cause;

/// Lists and quotations that people write nest a dozen deep at the most.
const MAX_NESTING: usize = 1000;

pub(super) fn extract(out: &mut Extract) -> Result<(), Cause> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
        | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS
        | Options::ENABLE_MATH
        | Options::ENABLE_GFM;
    let mut html = html::Scanner::default();
    let mut depth = 0;
    // The depth of the element whose contents are being passed over.
    let mut hidden = None;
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
                match tag {
                    Tag::HtmlBlock => html.feed(span, out),
                    Tag::Image { .. }
                    | Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. } => {
                        out.opaque(span)
                    }
                    Tag::CodeBlock(_) | Tag::MetadataBlock(_) => {}
                    _ => continue,
                }
                hidden = Some(depth);
            }
            Event::End(tag) => {
                hidden = hidden.filter(|&hidden| hidden < depth);
                depth -= 1;
                if hidden.is_none() && !is_inline(tag) {
                    out.end_block(span.end);
                    // A tag that a paragraph leaves open, as in `Vec<code>`, hides nothing after
                    // it.
                    html = if tag == TagEnd::HtmlBlock { html } else { html::Scanner::default() };
                }
            }
            _ if hidden.is_some() => {}
            Event::InlineHtml(_) => html.feed(span, out),
            _ if html.is_hiding() => {}
            Event::Text(text) if out.source[span.clone()] == *text => out.copy(span),
            Event::Text(text) => out.replace(span, &text),
            Event::Code(_) | Event::InlineMath(_) | Event::DisplayMath(_) => out.opaque(span),
            Event::SoftBreak | Event::HardBreak | Event::FootnoteReference(_) => {
                out.replace(span, " ")
            }
            Event::Html(_) | Event::Rule | Event::TaskListMarker(_) => {}
        }
    }
    Ok(())
}

fn is_inline(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image
    )
}
