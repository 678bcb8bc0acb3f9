//! The prose in MediaWiki markup. Nothing here depends on the wiki's language.

use std::ops::Range;

use crate::markup::among;
use crate::token::PLACEHOLDER;

/// Tags whose contents are dropped, and tags whose contents hold a place in the sentence.
const DROPPED: &str = "del gallery graph imagemap includeonly pre ref references s score source strike syntaxhighlight table timeline";
const CODE: &str = "ce chem code hiero math nowiki tt var";

const PREFORMATTED: &str = "\n\t";

/// The paragraphs of an article, with blank lines between them. Links into the wiki's other
/// `namespaces`, which are in lower case, show nothing.
pub(crate) fn strip(wikitext: &str, namespaces: &[String]) -> String {
    if is_redirect(wikitext) {
        return String::new();
    }
    // Only a space in the source makes a line preformatted, and not one that markup leaves behind.
    let marked = ["\n", wikitext].concat().replace("\n ", PREFORMATTED);
    let unlinked = strip_links(&strip_templates(&strip_tags(&marked)), namespaces);
    let mut prose = String::new();
    for line in unlinked.lines().skip(1).map(|line| line.trim_start_matches(' ')) {
        // Headings, preformatted text, and what is left of tables that templates opened.
        let is_prose =
            !line.starts_with(['=', '\t', '|', '!', '{', '}']) && !line.starts_with("__");
        let is_item = line.starts_with(['*', '#', ':', ';']);
        let line = strip_quotes(line.trim_start_matches(['*', '#', ':', ';', ' ']));
        // Other markup that is left was not closed, and there is no telling what it holds.
        let line = line.replace("{{", "");
        let is_clean = !["[[", "]]", "}}", "|", "=\""].iter().any(|mark| line.contains(mark));
        prose.push_str(if is_item { "\n" } else { "" });
        if is_prose && is_clean && line.contains(char::is_alphabetic) {
            prose.push_str(&html_escape::decode_html_entities(&line));
        }
        prose.push_str(if is_item { "\n\n" } else { "\n" });
    }
    prose
}

/// A dump marks a redirect too, but only in its last revision.
fn is_redirect(wikitext: &str) -> bool {
    let keyword = wikitext.strip_prefix('#').and_then(|rest| rest.split_once("[["));
    keyword.is_some_and(|(word, _)| {
        word.starts_with(char::is_alphabetic)
            && word.trim_end_matches([' ', ':']).chars().all(char::is_alphabetic)
    })
}

/// Drops the runs of apostrophes that mark italics and bold. A run of three within a word that pairs
/// with a run of two is an apostrophe and italics, as in `L'''amour''`.
fn strip_quotes(line: &str) -> String {
    let parts = line.as_bytes().chunk_by(|a, b| (*a == b'\'') == (*b == b'\''));
    let parts: Vec<&str> = parts.filter_map(|part| std::str::from_utf8(part).ok()).collect();
    let quotes = |at: usize| if parts[at].starts_with('\'') { parts[at].len() } else { 0 };
    let (mut is_italic, mut is_bold) = (false, false);
    let shown = |at: usize| {
        let is_within = at > 0
            && parts[at - 1].ends_with(char::is_alphanumeric)
            && parts.get(at + 1).is_some_and(|next| next.starts_with(char::is_alphanumeric));
        let next = || (at + 1..parts.len()).map(quotes).find(|&len| len > 1);
        let is_split = quotes(at) == 3 && is_within && !is_bold && (is_italic || next() == Some(2));
        is_italic ^= is_split || matches!(quotes(at), 2 | 5..);
        is_bold ^= !is_split && quotes(at) >= 3;
        match quotes(at) {
            0 | 1 => parts[at],
            len if is_split || len == 4 || len > 5 => "'",
            _ => "",
        }
    };
    (0..parts.len()).map(shown).collect()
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
                let hides = among(DROPPED, name) || among(CODE, name);
                if opens && hides && !unclosed.contains(&name) {
                    let closes =
                        |at: &usize| leading_tag(&rest[*at..]).is_some_and(|tag| tag.1 == name);
                    let close = rest.match_indices("</").map(|(at, _)| at).find(closes);
                    unclosed.extend(close.is_none().then_some(name));
                    (close.unwrap_or(tag.len()), if among(CODE, name) { PLACEHOLDER } else { "" })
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

/// The spans of the outermost templates. Braces that are never matched are text.
fn templates(text: &str) -> Vec<Range<usize>> {
    let (mut spans, mut opened, mut at) = (Vec::<Range<usize>>::new(), Vec::new(), 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        at += match pair {
            b"{{" => {
                opened.push(at);
                2
            }
            b"}}" => opened.pop().map_or(1, |start| {
                spans.truncate(spans.partition_point(|inner| inner.start < start));
                spans.push(start..at + 2);
                2
            }),
            _ => 1,
        };
    }
    spans
}

/// Drops templates and tables. A template within a sentence leaves a placeholder for what it prints.
fn strip_templates(text: &str) -> String {
    let (mut kept, mut copied) = (String::new(), 0);
    for span in templates(text) {
        kept.push_str(&text[copied..span.start]);
        let (before, next) = (
            kept.chars().next_back().unwrap_or('\n'),
            text[span.end..].chars().next().unwrap_or('\n'),
        );
        // One that only follows a word or a mark is a note, such as a call for a citation.
        kept.push_str(match (before, next) {
            _ if before.is_alphanumeric() && next.is_alphanumeric() => " \u{fffc} ",
            (' ' | '(' | '\'', _) => PLACEHOLDER,
            ('\n', ' ' | ',') if !text[span.clone()].contains('\n') => PLACEHOLDER,
            _ => "",
        });
        copied = span.end;
    }
    strip_tables(&(kept + &text[copied..]))
}

/// Drops the tables that are closed. The rows of any other are no prose either, by how they start.
fn strip_tables(text: &str) -> String {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let opening =
        |line: &'_ str, mark: &str| line.trim_start_matches([' ', '\t', ':']).starts_with(mark);
    let (mut changes, mut opened) = (vec![0i32; lines.len() + 1], Vec::new());
    for (at, line) in lines.iter().enumerate() {
        if opening(line, "{|") {
            opened.push(at);
        } else if opening(line, "|}")
            && let Some(start) = opened.pop()
        {
            changes[start] += 1;
            changes[at + 1] -= 1;
        }
    }
    let depths = changes.iter().scan(0, |depth, change| {
        *depth += change;
        Some(*depth)
    });
    lines.into_iter().zip(depths).map(|(line, depth)| if depth > 0 { "\n" } else { line }).collect()
}

/// The text that an internal link shows. Files, categories and other languages show none.
fn shown<'a>(link: &'a str, namespaces: &[String]) -> &'a str {
    let (target, label) = link.split_once('|').unwrap_or((link, link));
    let Some((name, page)) = target.split_once(':').filter(|(name, _)| !name.is_empty()) else {
        return label;
    };
    let has_extension = page.rsplit_once('.').is_some_and(|(_, end)| {
        matches!(end.trim().len(), 3 | 4)
            && end.trim().bytes().all(|byte| byte.is_ascii_alphanumeric())
    });
    let is_language = name.split('-').next().is_some_and(|code| code.len() <= 3)
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
    let name = name.trim().to_lowercase();
    // A dump that lists no namespaces leaves only the look of the link: a title has a space there.
    let is_namespace = namespaces.contains(&name)
        || ["category", "file", "image"].contains(&&*name)
        || (namespaces.is_empty() && !page.starts_with(' ') && !name.contains(' '));
    if has_extension || label.contains('|') || is_namespace || (is_language && !link.contains('|'))
    {
        ""
    } else {
        label
    }
}

/// Leaves the text that each link shows.
fn strip_links(text: &str, namespaces: &[String]) -> String {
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
                kept.push_str(shown(&link, namespaces));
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
        let stripped = strip(page, &[]);
        let paragraphs: Vec<_> = stripped.lines().filter(|line| !line.is_empty()).collect();
        assert_eq!(
            paragraphs,
            ["Cats are mammals of \u{fffc}\u{a0}or so.", "See the guide, where \u{fffc}."]
        );
    }

    #[test]
    fn no_prose_is_lost_or_glued() {
        for (page, prose) in [
            ("[[Datei:A.jpg|mini|Dach]] Das Haus.", "Das Haus."),
            ("{{lang|fr|Le Monde}} is read.\n so is code", "\u{fffc} is read."),
            ("{| class=a\n| cell\n{{end}}\n\nCats sat.", "Cats sat."),
            ("Cats sat on {{ the mat.\n\nDogs ran.", "Cats sat on the mat. Dogs ran."),
            ("north{{mdash}}and ''{{lang|x}}'' too{{cn}}.", "north \u{fffc} and \u{fffc} too."),
            ("L@amour'' est The ''Titanic@s crew", "L'amour est The Titanic's crew"),
            (
                "See [[Halo: Reach]] or [[Re:Zero]].[[Kategorie:A]][[fr:A]]",
                "See Halo: Reach or Re:Zero.",
            ),
            ("# Go to [[Main Street]]\n\nCats sat.", "Go to Main Street Cats sat."),
            ("An <s>old <small>red</small> pear</s> <del>fig</del> apple.", "An apple."),
            ("#REDIRECT [[Cats]]", ""),
        ] {
            let stripped = strip(&page.replace('@', &"'".repeat(3)), &["kategorie".into()]);
            assert_eq!(stripped.split_whitespace().collect::<Vec<_>>().join(" "), prose);
        }
    }
}
