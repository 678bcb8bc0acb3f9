//! PHP's here-documents, and the text outside its tags.

use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::{Lexer, Style, is_in_word};

pub fn literal(lexer: &mut Lexer) -> bool {
    static HEREDOC: Pattern = Pattern::new(r#"<<<[ \t]*["']?(\w+)["']?"#);
    static HALT: Pattern = Pattern::new(r"(?i)__halt_compiler\s*\(");
    // A comment ends where the code does.
    static LAST_COMMENT: Pattern = Pattern::new(r"((?://|#)[^\n]*?)\?>");
    let rest = lexer.rest();
    if lexer.last.is_empty() || rest.starts_with("?>") {
        let mut openers =
            rest.match_indices("<?").filter(|(at, _)| !rest[at + 2..].starts_with("xml"));
        lexer.pass(openers.next().map_or(rest.len(), |(at, _)| at + 2));
    } else if let Some((_, last)) = lexer.peek(b"<", &HEREDOC) {
        // The rest of the statement may follow the last word.
        let end = crate::lines(rest).skip(1).find_map(|line| {
            let after = rest[line.clone()].trim_start().strip_prefix(last)?;
            let ends_word = after.bytes().next().is_none_or(|byte| !is_in_word(byte));
            ends_word.then(|| line.end - after.len())
        });
        match end {
            Some(len) => lexer.pass(len),
            None => lexer.give_up(lexer.at),
        }
    } else if lexer.peek(b"_", &HALT).is_some() {
        lexer.pass(rest.len());
    } else if rest.starts_with("#[") {
        lexer.pass(1);
    } else if let Some((_, comment)) = lexer.peek(b"/#", &LAST_COMMENT) {
        lexer.add(lexer.at..lexer.at + comment.len(), Style::Line);
        lexer.pass(comment.len());
    } else {
        return false;
    }
    true
}
