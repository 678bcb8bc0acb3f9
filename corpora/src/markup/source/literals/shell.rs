//! The shell's quoting, expansions and here-documents.

use crate::markup::extract::among;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::{Heredoc, Lexer};
use crate::markup::source::quote::Quote;

/// Stands among the open brackets for a `case`, whose patterns end with a bracket that none opens.
const CASE: &str = "case ";

pub fn literal(lexer: &mut Lexer) -> bool {
    static ARITHMETIC: Pattern = Pattern::new(r#"\(\([^()"']*(\([^()"']*\)[^()"']*)*\)\)|<<<"#);
    static HEREDOC: Pattern =
        Pattern::new(r#"<<-?[ \t]*((?:"[^"\n]*"|'[^'\n]*'|[^\s;&|<>()"'`])+)"#);
    static KEYWORD: Pattern = Pattern::new(r"(case)[ \t]+\S.*?\sin\b|(case)[ \t]+[$\x22]|(esac)\b");
    let (rest, is_in_case) = (lexer.rest(), lexer.brackets.last() == Some(&CASE));
    let starts_command =
        !lexer.has_code || among("; & | ( ) { ! then do else if while until", lexer.last);
    if let Some((_, keyword)) = lexer.peek(b"ce", &KEYWORD).filter(|_| starts_command) {
        match keyword {
            "case" => lexer.brackets.push(CASE),
            _ => drop(lexer.brackets.pop_if(|open| *open == CASE)),
        }
        lexer.pass(keyword.len());
    } else if let Some((len, last)) = lexer.peek(b"<", &HEREDOC) {
        let indent: &[char] = if rest.starts_with("<<-") { &['\t'] } else { &[] };
        lexer.heredocs.push(Heredoc { last: last.replace(['"', '\'', '\\'], ""), indent });
        lexer.pass(len);
    } else if (rest.starts_with('#') && !starts_word(lexer))
        || (rest.starts_with(')') && is_in_case)
        || rest.starts_with(['[', ']', '{', '}'])
        || (!lexer.is_joined() && (rest.starts_with("\\\n") || rest.starts_with("\\\r")))
    {
        lexer.pass(1);
    } else {
        return lexer.take(b"(<", &ARITHMETIC) || quoted(lexer, false);
    }
    true
}

/// Whether a `#` here starts a word, and so a comment.
fn starts_word(lexer: &Lexer) -> bool {
    // In zsh, `(#i)` is part of a pattern.
    !lexer.is_joined()
        || among("; & |", lexer.last)
        || (among("( )", lexer.last) && lexer.rest().starts_with("# ") && lexer.closed != "$")
}

/// Passes the escape, string or expansion that starts here, if there is one.
fn quoted(lexer: &mut Lexer, is_in_quotes: bool) -> bool {
    static ARITHMETIC: Pattern =
        Pattern::new(r"\$\(\([^()]*(\([^()]*(\([^()]*\)[^()]*)*\)[^()]*)*\)\)");
    match lexer.rest().as_bytes() {
        [b'\\', ..] | [b'$', b'$' | b'#', ..] => lexer.pass(2),
        [b'`', ..] => lexer.string(&Quote::long("`")),
        [b'"', ..] => enclosed(lexer, 1, b'"', true),
        [b'$', b'{', ..] => enclosed(lexer, 2, b'}', is_in_quotes),
        [b'$', b'(', ..] if lexer.take(b"$", &ARITHMETIC) => {}
        [b'$', b'(', ..] => lexer.hole("$("),
        [b'$', b'\'', ..] if !is_in_quotes => {
            lexer.string(&Quote { open: "$'", ..Quote::long("'") })
        }
        [b'\'', ..] if !is_in_quotes => lexer.string(&Quote::long("'").raw()),
        _ => return false,
    }
    true
}

/// Passes an opener of so many bytes, and all up to its `closer`.
fn enclosed(lexer: &mut Lexer, len: usize, closer: u8, is_in_quotes: bool) {
    // Within `"${...}"`, a lone apostrophe is a letter to most shells, and a pair quotes.
    static PAIR: Pattern = Pattern::new(r"'[^'\s]{0,8}'");
    let start = lexer.at;
    lexer.pass(len);
    lexer.nested(|lexer| {
        while let Some(byte) = lexer.rest().bytes().next() {
            if byte == closer {
                return lexer.pass(1);
            }
            if !(quoted(lexer, is_in_quotes) || (closer == b'}' && lexer.take(b"'", &PAIR))) {
                lexer.pass(1);
            }
        }
        lexer.give_up(start);
    });
}
