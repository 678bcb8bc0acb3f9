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

/// The HTML tag that `text` starts with, and its name.
fn leading_tag(text: &str) -> Option<(&str, &str)> {
    let tag = &text[..text[1..].find(['<', '>'])? + 2];
    let name = tag[1..].strip_prefix('/').unwrap_or(&tag[1..]);
    let name = &name[..name.bytes().take_while(u8::is_ascii_alphanumeric).count()];
    (tag.ends_with('>') && name.starts_with(|c: char| c.is_ascii_alphabetic()))
        .then_some((tag, name))
}

fn strip_tags(text: &str) -> String {
    let lower = text.to_ascii_lowercase();
    // Names with no closing tag ahead, which need not be searched for again.
    let mut unclosed: Vec<&str> = Vec::new();
    let (mut kept, mut at) = (String::new(), 0);
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        kept.push_str(&text[at..start]);
        let rest = &lower[start..];
        let (len, replacement) = match leading_tag(rest) {
            _ if rest.starts_with("<!--") => {
                (rest.find("-->").map_or(rest.len(), |end| end + 3), "")
            }
            None => (1, "<"),
            Some((tag, "br")) => (tag.len(), " "),
            Some((tag, name)) => {
                let opens = !tag.starts_with("</") && !tag.ends_with("/>");
                let hides = DROPPED.contains(&name) || CODE.contains(&name);
                if opens && hides && !unclosed.contains(&name) {
                    let close = rest.find(&format!("</{name}"));
                    unclosed.extend(close.is_none().then_some(name));
                    (
                        close.unwrap_or(tag.len()),
                        if CODE.contains(&name) { PLACEHOLDER } else { "" },
                    )
                } else {
                    (tag.len(), "")
                }
            }
        };
        kept.push_str(replacement);
        at = start + len;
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

/// The text that an internal link shows. Files, categories and other languages show none.
fn shown(link: &str, starts_line: bool) -> &str {
    let (target, label) = link.split_once('|').unwrap_or((link, link));
    let has_namespace = target.split_once(':').is_some_and(|(name, page)| {
        !name.is_empty() && (!page.starts_with(' ') || !name.contains(' '))
    });
    let has_extension =
        target.rsplit_once('.').is_some_and(|(_, end)| matches!(end.trim().len(), 3 | 4));
    let is_file = has_extension || label.contains('|');
    if has_namespace && (is_file || !link.contains('|') || starts_line) { "" } else { label }
}

/// Leaves the text that each link shows.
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
                kept.push_str(shown(&link, kept.ends_with('\n')));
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
        let page = "{{Infobox|a={{b}}\n|c=d}}\n[[Datei:X.jpg|thumb|A [[cat]].]]\n\
            '''Cats''' are [[mammal]]s<ref name=a>{{cite}}</ref> of {{convert|4|kg}}&nbsp;or \
            [[weight|so]].<!-- no -->\n== Care ==\n{| class=\"x\"\n| cell\n|}\n\
            * See [https://example.org the guide], where <math>x<y</math>.\n\
            __TOC__\n[[Kategorie:Cats|Z]]\n[[fr:Chat]]";
        let stripped = strip(page);
        let paragraphs: Vec<_> = stripped.lines().filter(|line| !line.is_empty()).collect();
        assert_eq!(
            paragraphs,
            ["Cats are mammals of \u{fffc}\u{a0}or so.", "See the guide, where \u{fffc}."]
        );
    }
}
