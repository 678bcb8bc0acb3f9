//! The comments of Vue's and Svelte's components, which are HTML around scripts and styles.

use super::lexer::{Comment, Lexed, Lexer, Style, Syntax};
use crate::Markup;
use crate::markup::extract::past;
use crate::markup::pattern::Pattern;

pub(super) fn lex(source: &str) -> Lexed {
    static TAG: Pattern = Pattern::new(r#"<([\w:.-]+)("[^"]*"|'[^']*'|[^"'<>])*>"#);
    // An expression may have a string with markup in it.
    static EXPRESSION: Pattern = Pattern::new(r"\{([^{}]|\{[^{}]*\})*\}");
    let (mut found, mut at) = (Lexed::default(), 0);
    while let Some(start) = source[at..].find(['<', '{']).map(|len| at + len) {
        let rest = &source[start..];
        let end = if rest.starts_with("<!--") {
            past(source, start + 4, "-->").inspect(|&end| {
                let style = Style::Block(4, 3);
                found.comments.push(Comment { span: start..end, style, is_alone: true });
            })
        } else if let Some((len, name)) = TAG.group(rest) {
            let (tag, from) = (&rest[..len], start + len);
            match language(name, tag) {
                Some(language) => source[from..].find(&format!("</{name}")).map(|len| {
                    let inner = Lexer::run(&source[..from + len], from, &Syntax::of(language));
                    found.comments.extend(inner.comments);
                    found.has_stumbled |= inner.has_stumbled || language == Markup::Script;
                    found.unclosed = found.unclosed.or(inner.unclosed);
                    from + len
                }),
                None => Some(from),
            }
        } else {
            Some(start + EXPRESSION.len(rest).unwrap_or(1))
        };
        let Some(end) = end else {
            found.unclosed.get_or_insert(start);
            break;
        };
        at = end;
    }
    found
}

/// The language of what a start tag opens, unless that is more HTML.
fn language(name: &str, tag: &str) -> Option<Markup> {
    let named = tag.split_once("lang=").map(|(_, value)| value.trim_start_matches(['"', '\'']));
    match name {
        _ if tag.ends_with("/>") => None,
        "style" => Some(Markup::Css),
        "script" if named.is_none_or(|name| name.starts_with(['j', 't'])) => {
            Some(Markup::TypeScript)
        }
        "script" => Some(Markup::Script),
        _ => None,
    }
}
