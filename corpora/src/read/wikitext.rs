//! The prose in MediaWiki markup. Nothing here depends on the wiki's language.

use crate::token::PLACEHOLDER;

/// Tags whose contents are dropped, and tags whose contents hold a place in the sentence.
const DROPPED: [&str; 12] = [
    "gallery",
    "graph",
    "imagemap",
    "includeonly",
    "pre",
    "ref",
    "references",
    "score",
    "source",
    "syntaxhighlight",
    "table",
    "timeline",
];
const CODE: [&str; 8] = ["ce", "chem", "code", "hiero", "math", "nowiki", "tt", "var"];

/// The paragraphs of an article, with blank lines between them.
pub(crate) fn strip(wikitext: &str) -> String {
    let is_redirect = wikitext.starts_with('#')
        && wikitext.trim_end().lines().next().is_some_and(|line| line.ends_with("]]"));
    if is_redirect {
        return String::new();
    }
    let unlinked = strip_links(&strip_templates(&strip_tags(wikitext)));
    let mut prose = String::new();
    for line in unlinked.lines() {
        // Headings, preformatted text, and what is left of tables that templates opened.
        let is_prose = !line.starts_with(['=', ' ', '|', '!', '{', '}']) && !line.starts_with("__");
        let is_item = line.starts_with(['*', '#', ':', ';']);
        let line =
            line.trim_start_matches(['*', '#', ':', ';', ' ']).replace("'''", "").replace("''", "");
        // Whatever markup is left was not closed, and there is no telling what it holds.
        let is_clean = !["[[", "]]", "{{", "}}", "|", "=\""].iter().any(|mark| line.contains(mark));
        prose.push_str(if is_item { "\n" } else { "" });
        if is_prose && is_clean && line.contains(char::is_alphabetic) {
            prose.push_str(&html_escape::decode_html_entities(&line));
        }
        prose.push_str(if is_item { "\n\n" } else { "\n" });
    }
    prose
}

fn strip_tags(text: &str) -> String {
    let lower = text.to_ascii_lowercase();
    // Names with no closing tag ahead, which need not be searched for again.
    let mut unclosed: Vec<&str> = Vec::new();
    let (mut kept, mut at) = (String::new(), 0);
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        kept.push_str(&text[at..start]);
        let rest = &lower[start..];
        let name = rest[1..].strip_prefix('/').unwrap_or(&rest[1..]);
        let name = &name[..name.bytes().take_while(u8::is_ascii_alphanumeric).count()];
        let tag =
            rest[1..].find(['<', '>']).map(|end| &rest[..end + 2]).filter(|tag| tag.ends_with('>'));
        at = start
            + match tag {
                _ if rest.starts_with("<!--") => rest.find("-->").map_or(rest.len(), |end| end + 3),
                Some(tag) if name.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                    let opens =
                        !tag.starts_with("</") && !tag.ends_with("/>") && !unclosed.contains(&name);
                    let hides = opens && (DROPPED.contains(&name) || CODE.contains(&name));
                    kept.push_str(if hides && CODE.contains(&name) {
                        PLACEHOLDER
                    } else if name == "br" {
                        " "
                    } else {
                        ""
                    });
                    let close = if hides { rest.find(&format!("</{name}")) } else { None };
                    unclosed.extend((hides && close.is_none()).then_some(name));
                    close.unwrap_or(tag.len())
                }
                _ => {
                    kept.push('<');
                    1
                }
            };
    }
    kept + &text[at..]
}

/// Drops templates and tables. One within a sentence leaves a placeholder for what it would print.
fn strip_templates(text: &str) -> String {
    let (mut kept, mut closers, mut rest) = (String::new(), Vec::new(), text);
    let mut starts_line = true;
    while let Some(first) = rest.chars().next() {
        let mut len = 2;
        if rest.starts_with("{{") || (starts_line && rest.starts_with("{|")) {
            if closers.is_empty() && kept.ends_with([' ', '(']) {
                kept.push_str(PLACEHOLDER);
            }
            closers.push(if rest.starts_with("{{") { "}}" } else { "|}" });
        } else if closers.last().is_some_and(|closer| rest.starts_with(closer)) {
            closers.pop();
        } else {
            len = first.len_utf8();
            kept.extend(closers.is_empty().then_some(first));
        }
        starts_line = first == '\n' || (starts_line && matches!(first, ' ' | ':'));
        rest = &rest[len..];
    }
    kept
}

/// Leaves the text that each link shows. Files, categories and other languages show none.
fn strip_links(text: &str) -> String {
    let (mut kept, mut opened, mut rest) = (String::new(), Vec::new(), text);
    while let Some(at) = rest.find(['[', ']']) {
        kept.push_str(&rest[..at]);
        rest = &rest[at..];
        let is_external = ["[http", "[//", "[ftp:"].iter().any(|start| rest.starts_with(start));
        rest = if let Some(inside) = rest.strip_prefix("[[") {
            opened.push((kept.len(), "]]"));
            inside
        } else if is_external {
            opened.push((kept.len(), "]"));
            rest[1..]
                .trim_start_matches(|c: char| !c.is_whitespace() && c != ']')
                .trim_start_matches(' ')
        } else if let Some((start, closer)) = opened.pop_if(|(_, closer)| rest.starts_with(*closer))
        {
            if closer == "]]" {
                let link = kept.split_off(start);
                let (target, label) = link.split_once('|').unwrap_or((&link, &link));
                let namespace = target.split_once(':').filter(|(name, page)| {
                    !name.is_empty() && (!page.starts_with(' ') || !name.contains(' '))
                });
                let is_file = label.contains('|')
                    || target
                        .rsplit_once('.')
                        .is_some_and(|(_, end)| matches!(end.trim().len(), 3 | 4));
                let is_hidden =
                    namespace.is_some() && (is_file || !link.contains('|') || kept.ends_with('\n'));
                kept.push_str(if is_hidden { "" } else { label });
            }
            &rest[closer.len()..]
        } else {
            kept.push_str(&rest[..1]);
            &rest[1..]
        };
    }
    kept + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_leaves_no_trace() {
        let page = "{{Infobox|a={{b}}\n|c=d}}\n[[Datei:X.jpg|thumb|A [[cat]].]]\n'''Cats''' are [[mammal]]s<ref name=a>{{cite}}</ref> \
            of {{convert|4|kg}}&nbsp;or [[weight|so]].<!-- no -->\n== Care ==\n{| class=\"x\"\n| cell\n|}\n\
            * See [https://example.org the guide], where <math>x<y</math>.\n__TOC__\n[[Kategorie:Cats|Z]]\n[[fr:Chat]]";
        let stripped = strip(page);
        let paragraphs: Vec<_> = stripped.lines().filter(|line| !line.is_empty()).collect();
        assert_eq!(
            paragraphs,
            ["Cats are mammals of \u{fffc}\u{a0}or so.", "See the guide, where \u{fffc}."]
        );
    }
}
