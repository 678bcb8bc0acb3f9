//! The strings of SQL's dialects, and the places where the dialects differ.

use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::Lexer;
use crate::markup::source::quote::Quote;

pub fn literal(lexer: &mut Lexer) -> bool {
    static DOLLARS: Pattern = Pattern::new(r"(\$(?:[A-Za-z_]\w*)?\$)");
    static ORACLE: Pattern = Pattern::new(r"[nN]?[qQ]'([[:punct:]&&[^']])");
    // Only some dialects escape a quote with a backslash. None ends a string within a word.
    static ESCAPING: Pattern = Pattern::new(r"'[^'\\]*\\'\w");
    static DISPUTED: Pattern = Pattern::new(r#"'([^'\\]|\\[^'])*\\'|"([^"\\]|\\[^"])*\\""#);
    // MySQL's comments, and the commands of psql.
    static LINE: Pattern = Pattern::new(r"#[ \t#][^\n]*|\\[a-z!][^\n]*");
    static NAME: Pattern = Pattern::new(r"\[[A-Za-z][^\[\]\n]*\]");
    static DATA: Pattern = Pattern::new(r"(?i)stdin\b[^;\n]*;[ \t\r]*(--[^\n]*)?\n");
    let rest = lexer.rest();
    if let Some(comment) = rest.strip_prefix("/*") {
        // Only some dialects nest their comments.
        lexer.found.has_stumbled |=
            comment.split("*/").next().is_some_and(|text| text.contains("/*"));
        return false;
    }
    if rest.starts_with("E'") || rest.starts_with("e'") {
        lexer.pass(1);
        lexer.string(&Quote::long("'").except(&["''"]));
        return true;
    }
    lexer.found.has_stumbled |= lexer.peek(b"'\"", &DISPUTED).is_some();
    if lexer.peek(b"'", &ESCAPING).is_some() {
        lexer.string(&Quote::long("'"));
    } else if lexer.last.eq_ignore_ascii_case("from") && lexer.peek(b"sS", &DATA).is_some() {
        // Rows of data follow, if a `\.` ends them before the next statement.
        let is_row =
            |line: &str| !line.ends_with(';') && !line.to_ascii_lowercase().contains("stdin");
        let mut rows = crate::lines(rest).skip(1).take_while(|row| is_row(&rest[row.clone()]));
        let last = rows.find(|row| &rest[row.clone()] == "\\.");
        lexer.pass(last.map_or("stdin".len(), |row| row.end));
    } else {
        return lexer.raw(b"$", &DOLLARS, str::to_owned)
            || lexer.raw(b"nNqQ", &ORACLE, |open| format!("{}'", Quote::delimited(open).close))
            || (!lexer.is_joined() && lexer.take(b"[", &NAME))
            || (!lexer.has_code && lexer.take(b"#\\", &LINE));
    }
    true
}
