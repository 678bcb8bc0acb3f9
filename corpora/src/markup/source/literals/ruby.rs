//! Ruby's here-documents, regular expressions, characters and `%` literals.

use super::{ends_operand, lone_words};
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::{Heredoc, Lexer, Style};
use crate::markup::source::quote::Quote;

const KEYWORDS: &str =
    "return yield if elsif else unless while until case when in then do and or not";
const HOLES: &[&str] = &["#{"];

pub fn literal(lexer: &mut Lexer) -> bool {
    static PERCENT: Pattern = Pattern::new(r"%([qQwWiIrsx]?)[[:punct:]&&[^=]]");
    static CHARACTER: Pattern = Pattern::new(r"\?\\?[[:punct:]]");
    // Variables, symbols and methods that are named by marks.
    static NAME: Pattern =
        Pattern::new(r#"\$[[:punct:]&&[^_]]|:[`/%]|def\s+(self\.)?[`/%]|\.[`/%]"#);
    let rest = lexer.rest();
    let is_operand = |lexer: &Lexer| !lexer.has_code || lexer.expects_argument(KEYWORDS);
    if lexer.is_at_line_start() && rest.starts_with("=begin") {
        lexer.lines_until("\n=end", Style::Text);
    } else if lexer.is_at_line_start() && rest.starts_with("__END__") {
        lexer.pass(rest.len());
    } else if let Some((len, kind)) = lexer.peek(b"%", &PERCENT).filter(|_| is_operand(lexer)) {
        lexer.pass(len - 1);
        let holes = if kind.starts_with(['q', 'w', 'i', 's']) { &[] } else { HOLES };
        lexer.string(&Quote::delimited(lexer.rest()).with(holes));
    } else if rest.starts_with('/') && is_operand(lexer) {
        lexer.string(&Quote::long("/").with(HOLES));
    } else {
        let ends_key = rest.starts_with(':') && lexer.is_joined() && ends_operand(lexer.last);
        return (rest.starts_with('?') && is_operand(lexer) && lexer.take(b"?", &CHARACTER))
            || heredoc(lexer)
            || (!ends_key && lexer.take(b"$:d.", &NAME));
    }
    true
}

fn heredoc(lexer: &mut Lexer) -> bool {
    static OPENER: Pattern =
        Pattern::new(r#"<<[-~]?(?:"([^"\n]*)"|'([^'\n]*)'|`([^`\n]*)`|([A-Za-z_]\w*))"#);
    let Some((len, last)) = lexer.peek(b"<", &OPENER) else { return false };
    let is_indented = lexer.rest()[2..].starts_with(['-', '~']);
    // `list <<item` appends, and `class <<self` opens a class.
    let is_opener =
        is_indented || lexer.expects_operand(KEYWORDS) || lexer.has_closer(last, lone_words);
    if !is_opener || lexer.last == "class" {
        return false;
    }
    lexer.heredocs.push(Heredoc {
        last: last.to_owned(),
        indent: if is_indented { &[' ', '\t'] } else { &[] },
    });
    lexer.pass(len);
    true
}
