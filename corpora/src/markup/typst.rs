//! The prose in Typst: its markup, and the content that its code holds.

use std::ops::Range;

use typst_syntax::{SyntaxKind, SyntaxNode};

use super::extract::among;
use super::{Doubt, Extract};

/// Functions whose content is part of the sentence.
const INLINE: &str =
    "box emph highlight link overline quote smallcaps strike strong text underline";

/// The other functions that are known to show their content as it stands.
const BLOCKS: &str = "align block caption cell columns enum figure footnote grid heading list pad par rect table terms title";

pub(super) fn read(out: &mut Extract) {
    let root = typst_syntax::parse(out.source);
    let mut asides = std::collections::VecDeque::from([(0, &root)]);
    while let Some((start, node)) = asides.pop_front() {
        markup(node, start, &mut |start, node| asides.push_back((start, node)), out);
        out.end_block(start + node.len());
    }
    // A long sum is as deep a tree, and dropping that from its root would overflow the stack.
    let mut nodes = vec![root];
    while let Some(node) = nodes.pop() {
        nodes.extend(node.children().cloned());
    }
}

/// Is given the content that stands apart from the sentence, with where it starts.
type Aside<'a, 'n> = &'a mut dyn FnMut(usize, &'n SyntaxNode);

fn children(node: &SyntaxNode, mut at: usize) -> impl Iterator<Item = (usize, &SyntaxNode)> {
    node.children().map(move |child| {
        at += child.len();
        (at - child.len(), child)
    })
}

fn markup<'n>(parent: &'n SyntaxNode, start: usize, aside: Aside<'_, 'n>, out: &mut Extract) {
    use SyntaxKind::*;
    for (at, node) in children(parent, start) {
        let span = at..at + node.len();
        match node.kind() {
            Text | Space | SmartQuote => out.copy(span),
            Shorthand if node.leaf_text() == "-?" => {}
            Shorthand if node.leaf_text() != "~" => out.copy(span),
            Shorthand | Linebreak => out.replace(span, " "),
            Parbreak => out.end_block(at),
            LineComment | BlockComment => comment(span, out),
            Markup => markup(node, at, aside, out),
            Strong | Emph => {
                let from = out.prose.text.len();
                markup(node, at, aside, out);
                out.emphasis(span, from);
            }
            Heading | ListItem | EnumItem | TermItem => {
                out.end_block(at);
                markup(node, at, aside, out);
                out.end_block(span.end);
            }
            Colon => out.copy(span),
            Raw | Equation if node.children().any(|part| part.kind() == Error) => out.unclosed(at),
            Error if node.leaf_text().contains('\n') => out.unclosed(at),
            Hash | Label | Star | Underscore | HeadingMarker | ListMarker | EnumMarker
            | TermMarker | Semicolon | Error => {}
            Raw | Equation | Link | Escape => out.opaque(span),
            _ => code(node, at, aside, out),
        }
    }
}

fn comment(span: Range<usize>, out: &mut Extract) {
    let text = &out.source[span.clone()];
    if text.starts_with("/*") && text.matches("/*").count() > text.matches("*/").count() {
        out.unclosed(span.start);
    }
    out.comment(span);
}

fn code<'n>(node: &'n SyntaxNode, start: usize, aside: Aside<'_, 'n>, out: &mut Extract) {
    let called = node.children().next().filter(|_| node.kind() == SyntaxKind::FuncCall);
    let name = called.map_or("", |name| name.leaf_text().as_str());
    let (mut contents, mut open) = (Vec::new(), vec![(start, node)]);
    let mut unclosed = None;
    while let Some((at, node)) = open.pop() {
        match node.kind() {
            SyntaxKind::Markup => contents.push((at, node)),
            SyntaxKind::LineComment | SyntaxKind::BlockComment => comment(at..at + node.len(), out),
            SyntaxKind::Error if node.leaf_text().starts_with(['(', '[', '{', '"']) => {
                unclosed = Some(unclosed.map_or(at, |other: usize| other.min(at)));
            }
            SyntaxKind::Equation => {}
            _ => open.extend(children(node, at)),
        }
    }
    if let Some(at) = unclosed {
        out.unclosed(at);
        out.doubt(Doubt::Unclosed, at..out.source.len());
    } else if called.is_some() && !among(INLINE, name) && !among(BLOCKS, name) {
        out.doubt(Doubt::UnknownConstruct, start..start + node.len());
    }
    let language =
        out.source[start..contents.last().map_or(start, |first| first.0)].split_once("lang: \"");
    if let Some((tag, _)) = language.and_then(|(_, rest)| rest.split_once('"')) {
        out.language(start..start + node.len(), tag);
    }
    let (span, from) = (start..start + node.len(), out.prose.text.len());
    match contents[..] {
        [(at, content)] if among(INLINE, name) => markup(content, at, aside, out),
        _ => {
            if name != "footnote" {
                out.opaque(start..start + node.len());
            }
            contents.into_iter().rev().for_each(|(at, content)| aside(at, content));
        }
    }
    match name {
        "strike" => out.delete(span),
        "quote" => out.doubt(Doubt::Quotation, span),
        "emph" | "strong" => out.emphasis(span, from),
        _ => {}
    }
}
