//! Python's formatted strings and docstrings.

use crate::markup::extract::among;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::Lexer;
use crate::markup::source::quote::Quote;

pub fn literal(lexer: &mut Lexer) -> bool {
    static OPENER: Pattern = Pattern::new(r#"(?i)(?:[ft]r?|r[ft]?|u)?("""|'''|"|')"#);
    let Some((len, mark)) = lexer.peek(b"fFtTrRuU\"'", &OPENER) else { return false };
    let prefix = &lexer.rest()[..len - mark.len()];
    let quote = Quote { is_long: mark.len() == 3, ..Quote::long(mark) };
    let starts_body = lexer.last == ":"
        && among("def class async", lexer.statement)
        && (quote.is_long || !lexer.has_code);
    let is_documentation =
        lexer.last.is_empty() || starts_body || (quote.is_long && follows_attribute(lexer));
    lexer.pass(prefix.len());
    if prefix.contains(['f', 'F', 't', 'T']) {
        lexer.string(&quote.with(&["{"]).except(&["{{", "\\\\", "\\{{"]));
    } else if is_documentation && lexer.brackets.is_empty() {
        // A string that is formatted or added to is no docstring.
        lexer.docstring(&quote, |rest| {
            rest.trim_start_matches([' ', '\t']).chars().next().is_none_or(|c| "\r\n#".contains(c))
        });
    } else {
        lexer.string(&quote);
    }
    true
}

/// Whether this line is a statement of its own, right below one that defines an attribute.
fn follows_attribute(lexer: &Lexer) -> bool {
    static DEFINITION: Pattern = Pattern::new(r"\s*[\w.]+(: \S| = )");
    !lexer.has_code
        && lexer.last != "\\"
        && lexer.before().rsplit('\n').nth(1).is_some_and(|line| DEFINITION.starts(line))
}
