//! The prose in HTML. A scanner suffices: no tree is needed to tell text from tags, and it can be
//! fed the fragments that Markdown holds.

use std::ops::Range;

use super::Extract;

/// Elements that may stand within a word or a sentence. Any other ends a block.
const INLINE: [&str; 25] = [
    "a", "abbr", "b", "bdi", "bdo", "big", "cite", "data", "del", "dfn", "em", "font", "i", "ins",
    "label", "mark", "q", "s", "small", "span", "strike", "strong", "time", "u", "wbr",
];
/// Elements that hold a place in the sentence, and whose contents are not prose.
const CODE: [&str; 7] = ["code", "kbd", "math", "samp", "svg", "tt", "var"];
/// Blocks whose contents are not prose.
const HIDDEN: [&str; 5] = ["pre", "script", "style", "template", "textarea"];

#[derive(Default)]
pub(super) struct Scanner {
    /// The element whose end is awaited.
    hiding: Option<&'static str>,
}

impl Scanner {
    pub fn is_hiding(&self) -> bool {
        self.hiding.is_some()
    }

    pub fn feed(&mut self, span: Range<usize>, out: &mut Extract) {
        let source = &out.source[..span.end];
        let mut at = span.start;
        while at < source.len() {
            let rest = &source[at..];
            at += match self.hiding {
                Some(name) => self.skip_contents(rest, name),
                None if rest.starts_with('<') => self.markup(at, rest, out),
                None if rest.starts_with('&') => entity(at, rest, out),
                None => text(at, rest, out),
            };
        }
    }

    fn skip_contents(&mut self, rest: &str, name: &str) -> usize {
        match rest
            .match_indices("</")
            .find(|(at, _)| tag_name(&rest[at + 2..]).eq_ignore_ascii_case(name))
        {
            Some((at, _)) => {
                self.hiding = None;
                at + tag_len(&rest[at..])
            }
            None => rest.len(),
        }
    }

    fn markup(&mut self, at: usize, rest: &str, out: &mut Extract) -> usize {
        let past = |closer: &str| rest.find(closer).map_or(rest.len(), |end| end + closer.len());
        if rest.starts_with("<!--") {
            let len = past("-->");
            out.comment(at..at + len);
            return len;
        }
        if rest.starts_with("<![CDATA[") {
            return past("]]>");
        }
        if rest.starts_with("<!") || rest.starts_with("<?") {
            return past(">");
        }
        let closes = rest.starts_with("</");
        let name = tag_name(&rest[1 + usize::from(closes)..]);
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            out.copy(at..at + 1);
            return 1;
        }
        let len = tag_len(rest);
        let among = |names: &[&'static str]| {
            names.iter().copied().find(|other| name.eq_ignore_ascii_case(other))
        };
        if among(&CODE).or(among(&["img"])).is_some() {
            out.opaque(at..at + len);
        } else if among(&["br", "sub", "sup"]).is_some() {
            out.replace(at..at, " ");
        } else if among(&INLINE).is_none() {
            out.end_block(at);
        }
        if !closes && !rest[..len].ends_with("/>") {
            self.hiding = among(&CODE).or(among(&HIDDEN));
        }
        len
    }
}

fn tag_name(rest: &str) -> &str {
    &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(rest.len())]
}

/// A tag ends at the first `>` outside the quoted value of an attribute.
fn tag_len(rest: &str) -> usize {
    let (mut quote, mut before) = (None, 0);
    for (at, byte) in rest.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return at + 1,
            (None, b'"' | b'\'') if before == b'=' => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        before = if byte.is_ascii_whitespace() { before } else { byte };
    }
    rest.len()
}

fn entity(at: usize, rest: &str, out: &mut Extract) -> usize {
    const LONGEST: usize = 33;
    let name = rest[1..]
        .bytes()
        .take(LONGEST)
        .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'#')
        .count();
    let len = if rest[1 + name..].starts_with(';') { name + 2 } else { 1 };
    match html_escape::decode_html_entities(&rest[..len]) {
        decoded if decoded == rest[..len] && len > 1 => out.opaque(at..at + len),
        decoded => out.replace(at..at + len, &decoded),
    }
    len
}

/// In HTML a blank line is white space like any other.
fn text(at: usize, rest: &str, out: &mut Extract) -> usize {
    let len = rest.find(['<', '&', '\n', '\r']).unwrap_or(rest.len());
    if len > 0 {
        out.copy(at..at + len);
        return len;
    }
    let len = rest.len() - rest.trim_ascii_start().len();
    out.replace(at..at + len, " ");
    len
}
