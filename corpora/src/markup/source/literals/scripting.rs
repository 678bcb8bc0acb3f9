//! The literals of Julia, Lua and R, and the lines of a script in an unknown language.

use super::ends_operand;
use super::functional::CHARACTER;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::{Lexer, Style};
use crate::markup::source::quote::{Quote, TRIPLE};

pub fn julia(lexer: &mut Lexer) -> bool {
    static OPENER: Pattern = Pattern::new(r#"("""|```|"|`)"#);
    static DEFINITION: Pattern = Pattern::new(r"[ \t\r]*\n[^\s#]");
    let Some((_, mark)) = lexer.peek(b"\"`", &OPENER) else {
        // After an operand, an apostrophe transposes it.
        let transposes = lexer.is_joined() && (ends_operand(lexer.last) || lexer.last == "'");
        return !transposes && lexer.take(b"'", &CHARACTER);
    };
    if lexer.is_joined() && ends_operand(lexer.last) {
        // A macro takes the string as it stands.
        lexer.string(&Quote::long(mark));
    } else if mark == TRIPLE
        && lexer.is_at_line_start()
        && lexer.brackets.is_empty()
        && lexer.last != "="
    {
        lexer.docstring(&Quote::long(mark).with(&["$("]), |rest| {
            DEFINITION.starts(rest) && !rest.trim_start().starts_with("end")
        });
    } else {
        return false;
    }
    true
}

pub fn lua(lexer: &mut Lexer) -> bool {
    static LONG: Pattern = Pattern::new(r"(?:--)?\[(=*)\[");
    let (start, Some((len, level))) = (lexer.at, lexer.peek(b"-[", &LONG)) else { return false };
    lexer.pass_beyond(len, &format!("]{level}]"));
    if lexer.source[start..].starts_with("--") && lexer.found.unclosed.is_none() {
        lexer.add(start..lexer.at, Style::Block(len, level.len() + 2));
    }
    true
}

pub fn r(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"[rR](["']-*[(\[{])"#);
    static OPERATOR: Pattern = Pattern::new(r"%[^%\s]*%");
    let closer = |opener: &str| {
        let (marks, bracket) = opener.split_at(opener.len() - 1);
        Quote::delimited(bracket).close.chars().chain(marks.chars().rev()).collect()
    };
    lexer.raw(b"rR", &RAW, closer) || lexer.take(b"%", &OPERATOR)
}

/// Passes any line that does not start with `#`.
pub fn unknown(lexer: &mut Lexer) -> bool {
    let is_code = !lexer.rest().starts_with('#');
    if is_code {
        lexer.pass_line();
    }
    is_code
}
