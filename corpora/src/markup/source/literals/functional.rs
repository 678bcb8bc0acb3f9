//! The literals of Elixir, Haskell, Nix and Scala.

use super::javascript::element;
use crate::Set;
use crate::markup::extract::among;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::{Lexer, is_in_word};
use crate::markup::source::quote::{Quote, TRIPLE};

/// A character, or else the lone apostrophe of a symbol or a quoted name.
pub(super) static CHARACTER: Pattern =
    Pattern::new(r"'((\\.[^'\s]{0,9}|[^'\\\n]|[\x80-\xff]{2,4}|')')?");

pub fn elixir(lexer: &mut Lexer) -> bool {
    static SIGIL: Pattern = Pattern::new(r#"~(?:[a-z]|[A-Z][A-Z\d]*)("""|'''|["'/|(\[{<])"#);
    static CODE_POINT: Pattern = Pattern::new(r"\?\\?[[:punct:]]");
    let is_documentation = lexer.previous == "@" && among("doc moduledoc typedoc", lexer.last);
    let quote = if let Some((len, mark)) = lexer.peek(b"~", &SIGIL) {
        let has_holes = lexer.rest().as_bytes()[1].is_ascii_lowercase();
        lexer.pass(len - mark.len());
        let quote = if mark.len() == 3 { Quote::long(mark) } else { Quote::delimited(mark) };
        Quote { nests: false, ..quote }.with(if has_holes { &["#{"] } else { &[] })
    } else if lexer.rest().starts_with('"') {
        Quote::long(if lexer.rest().starts_with(TRIPLE) { TRIPLE } else { "\"" }).with(&["#{"])
    } else {
        // A name may end with a question mark.
        let ends_name = lexer.is_joined() && lexer.last.bytes().all(is_in_word);
        return !ends_name && lexer.take(b"?", &CODE_POINT);
    };
    if is_documentation {
        lexer.docstring(&quote, |_| true);
    } else {
        lexer.string(&quote);
    }
    true
}

pub fn haskell(lexer: &mut Lexer) -> bool {
    static QUASIQUOTE: Pattern = Pattern::new(r"\[([A-Z]\w*\.)*[a-z_][\w']*\|");
    static COMPREHENSION: Pattern = Pattern::new(r"\[\w+\|[\w(), ]+<-");
    // A gap between two backslashes may span lines.
    static ESCAPE: Pattern = Pattern::new(r"\\\s+\\|\\\^?.");
    let is_symbol = |byte: u8| b"!#$%&*+./<=>?@\\^|-~:".contains(&byte);
    let closers = |source| Set::from_iter(str::matches(source, "|]").take(1));
    let rest = lexer.rest();
    if rest.starts_with("{-#") {
        lexer.pass_beyond(3, "-}");
    } else if rest.starts_with('"') && !rest.starts_with(TRIPLE) {
        lexer.pass(1);
        while lexer.rest().starts_with(|c| c != '"' && c != '\n') {
            lexer.pass(lexer.peek(b"\\", &ESCAPE).map_or(1, |(len, _)| len));
        }
        lexer.found.has_stumbled |= !lexer.rest().starts_with('"');
        lexer.pass(1);
    } else if lexer.peek(b"[", &QUASIQUOTE).is_some()
        && !COMPREHENSION.starts(rest)
        && lexer.has_closer("|]", closers)
    {
        lexer.pass_beyond(1, "|]");
    } else if is_symbol(rest.as_bytes()[0]) {
        // Dashes start a comment only if they are no part of an operator, as they are of `-->`.
        let len = rest.bytes().take_while(|&byte| is_symbol(byte)).count();
        if len >= 2 && rest[..len].bytes().all(|byte| byte == b'-') {
            return false;
        }
        lexer.pass(len);
    } else {
        return primed_name(lexer) || lexer.take(b"'", &CHARACTER);
    }
    true
}

/// Passes a name, in a language whose names may have apostrophes.
fn primed_name(lexer: &mut Lexer) -> bool {
    let is_name = is_in_word(lexer.rest().as_bytes()[0]);
    lexer.pass_while(|byte| is_name && (is_in_word(byte) || byte == b'\''));
    is_name
}

pub fn nix(lexer: &mut Lexer) -> bool {
    primed_name(lexer)
}

pub fn scala(lexer: &mut Lexer) -> bool {
    let rest = lexer.rest();
    if rest.starts_with('"') && lexer.is_joined() && lexer.last.starts_with(char::is_alphabetic) {
        let quote = if rest.starts_with(TRIPLE) {
            Quote::long(TRIPLE).raw().greedy()
        } else {
            Quote::short("\"")
        };
        lexer.string(&quote.with(&["${"]).except(&["$$", "$\""]));
        return true;
    }
    let may_be_xml = rest.starts_with('<')
        && rest[1..].starts_with(char::is_alphabetic)
        && (!lexer.is_joined() || among("( {", lexer.last));
    (may_be_xml && element(lexer)) || lexer.take(b"'", &CHARACTER)
}
