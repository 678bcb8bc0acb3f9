//! YAML's scalars without quotes, within which neither a quote nor a hash opens anything.

use crate::markup::blocks::Line;
use crate::markup::extract::line_end;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::Lexer;

pub fn literal(lexer: &mut Lexer) -> bool {
    static HEADER: Pattern = Pattern::new(r"[|>][-+\d]*([ \t]+(#[^\n]*)?)?\r?(\n|$)");
    static PROPERTY: Pattern = Pattern::new(r"!<[^>\s]*>|[!&][^\s,\[\]{}]*");
    static DOCUMENT: Pattern = Pattern::new(r"(---|\.\.\.)(\s|$)");
    let (rest, is_in_flow) = (lexer.rest(), !lexer.brackets.is_empty());
    let is_set_off = rest.as_bytes().get(1).is_none_or(u8::is_ascii_whitespace);
    match rest.as_bytes()[0] {
        b'"' | b'\'' | b'[' | b']' | b'{' | b'}' => return false,
        b'#' if !lexer.is_joined() => return false,
        b',' | b':' if is_in_flow => lexer.pass(1),
        b'-' | b'?' | b':' if is_set_off => {
            if !is_in_flow {
                lexer.parent = Some(column(lexer));
            }
            lexer.pass(1);
        }
        _ if lexer.is_at_line_start() && lexer.peek(b"-.", &DOCUMENT).is_some() => {
            lexer.parent = None;
            lexer.pass(3);
        }
        _ if lexer.peek(b"|>", &HEADER).is_some() => block(lexer),
        _ if lexer.take(b"!&", &PROPERTY) => {}
        _ => plain(lexer, is_in_flow),
    }
    true
}

/// The column of the dash that is here, or of the key that the colon here follows.
fn column(lexer: &Lexer) -> usize {
    // No key is longer than this.
    const LONGEST: usize = 1024;
    let before =
        &lexer.source[lexer.source.floor_char_boundary(lexer.at.saturating_sub(LONGEST))..lexer.at];
    let line = before.rsplit('\n').next().unwrap_or(before);
    let mut key = line.trim_start();
    while let Some(rest) = ["- ", "? ", ": "].iter().find_map(|mark| key.strip_prefix(mark)) {
        key = rest.trim_start();
    }
    line.len() - key.len()
}

/// The lines after this one that are not blank, and that belong to the last key or dash.
fn children<'s>(lexer: &Lexer<'s>) -> impl Iterator<Item = Line<'s>> + use<'s> {
    let (source, from, parent) = (lexer.source, line_end(lexer.source, lexer.at), lexer.parent);
    crate::lines(&source[from..])
        .map(move |line| Line::new(source, from + line.start..from + line.end))
        .filter(|line| !line.text.is_empty())
        .take_while(move |line| parent.map_or(line.text != "---", |parent| line.indent > parent))
}

fn block(lexer: &mut Lexer) {
    lexer.pass_while(|byte| !b"#\r\n".contains(&byte));
    lexer.comment();
    lexer.at =
        children(lexer).last().map_or(line_end(lexer.source, lexer.at), |last| last.span().end);
}

fn plain(lexer: &mut Lexer, is_in_flow: bool) {
    loop {
        lexer.pass(1);
        match lexer.rest().as_bytes() {
            [] | [b':'] | [b':', b' ' | b'\t' | b'\r' | b'\n', ..] | [b' ' | b'\t', b'#', ..] => {
                return;
            }
            [b',' | b'[' | b']' | b'{' | b'}' | b'\r' | b'\n', ..] if is_in_flow => return,
            [b'\r' | b'\n', ..] => match children(lexer).next() {
                Some(next) if !next.text.starts_with('#') => lexer.at = next.start,
                _ => return,
            },
            _ => {}
        }
    }
}
