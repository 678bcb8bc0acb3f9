//! The literals of C and of the languages that look like it.

use super::javascript::REGEX;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::Lexer;
use crate::markup::source::quote::Quote;

pub fn c(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"(?:u8|[uUL])?R"([^\s()\\]{0,16})\("#);
    static NUMBER: Pattern = Pattern::new(r"\d[\w.]*('\w[\w.]*)*");
    static DIRECTIVE: Pattern = Pattern::new(
        r#"#\s*((include|import)\s*<[^>\n]*>|(error|warning|pragma\s+mark)\b("[^"\n]*"|[^/\n]|/[^/*\n])*)"#,
    );
    lexer.raw(b"uULR", &RAW, |mark| format!("){mark}\""))
        || lexer.take(b"0123456789", &NUMBER)
        || lexer.take(b"#", &DIRECTIVE)
}

pub fn c_sharp(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"\$*("{3,})"#);
    static PREFIX: Pattern = Pattern::new(r#"(\$@|@\$|\$|@)""#);
    static DIRECTIVE: Pattern = Pattern::new(r"#\s*(region|endregion|error|warning)[^\n]*");
    if lexer.raw(b"$\"", &RAW, str::to_owned) {
        return true;
    }
    let Some((_, prefix)) = lexer.peek(b"$@", &PREFIX) else { return lexer.take(b"#", &DIRECTIVE) };
    lexer.pass(prefix.len());
    lexer.string(&match prefix {
        "$" => Quote::short("\"").with(&["{"]).except(&["{{"]),
        "@" => Quote::long("\"").raw().except(&["\"\""]),
        _ => Quote::long("\"").raw().with(&["{"]).except(&["{{", "\"\""]),
    });
    true
}

/// CSS has no comments that start with `//`, but Sass and Less have.
pub fn css(lexer: &mut Lexer) -> bool {
    static ADDRESS: Pattern = Pattern::new(r#"(?i)url(?:-prefix)?\(\s*[^\s"'$@]"#);
    static OTHER: Pattern = Pattern::new(r"\\.|://+");
    lexer.raw(b"uU", &ADDRESS, |_| ")".to_owned()) || lexer.take(b"\\:", &OTHER)
}

pub fn dart(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"r("""|'''|"|')"#);
    lexer.raw(b"r", &RAW, str::to_owned)
}

/// With more than one `$` before it, a string takes as many to open a hole.
pub fn kotlin(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"\$\$+("""|")"#);
    lexer.raw(b"$", &RAW, str::to_owned)
}

pub fn rust(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"[bc]?r(#*)""#);
    static CHARACTER_OR_LIFETIME: Pattern =
        Pattern::new(r"'((\\.[^']{0,8}|[^'\\]|[\x80-\xff]{2,4})')?");
    lexer.raw(b"bcr", &RAW, |hashes| format!("\"{hashes}"))
        || lexer.take(b"'", &CHARACTER_OR_LIFETIME)
}

pub fn swift(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"(#+(?:"""[ \t\r]*\n|"|/))"#);
    let may_be_regex = lexer.rest().starts_with('/')
        && !lexer.rest()[1..].starts_with([' ', ')', ','])
        && lexer.expects_operand("return try case in of");
    lexer.raw(b"#", &RAW, |opener| opener.trim_end().chars().rev().collect())
        || (may_be_regex && lexer.take(b"/", &REGEX))
}

pub fn zig(lexer: &mut Lexer) -> bool {
    let is_text = lexer.rest().starts_with("\\\\");
    if is_text {
        lexer.pass_line();
    }
    is_text
}
