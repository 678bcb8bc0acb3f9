//! Perl's quoting operators, regular expressions, here-documents, formats and Pod.

use super::lone_words;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::{Heredoc, Lexer, Style};
use crate::markup::source::quote::Quote;

const KEYWORDS: &str = "return if elsif unless while until when and or not xor split grep map x";

pub fn literal(lexer: &mut Lexer) -> bool {
    static OPERATOR: Pattern =
        Pattern::new(r"(q[qwrx]?|m|s|tr|y)(?:#|\s*[[:punct:]&&[^#=_;)}]]|=[^>]|;\S|\s+\w)");
    // Variables, methods, file tests, keys and prototypes, which may look like other things.
    static NAME: Pattern = Pattern::new(
        r#"(?x) [$@%&*]\#?\w+((::|')\w+)* | \$\$+ | \$[\#"'`/\\()\[\]<] | \*["'`] | ->\s*\w+ | ::\w+ | -[sy]\b
        | sub\b(\s+[\w:]+)?(\s*\([\s$@%&*;\\\[\]+_]*\))? | \{\s*-?\w+\s*\}"#,
    );
    static FORMAT: Pattern = Pattern::new(r"format(\s+[\w:]+)?\s*=[ \t\r]*\n");
    static GLOB: Pattern = Pattern::new(r"<[^<=>\n][^<>\n]*>");
    let rest = lexer.rest();
    if lexer.is_at_line_start() && documentation(lexer) {
        return true;
    }
    if let Some((_, operator)) = lexer.peek(b"qmsty", &OPERATOR) {
        lexer.pass(operator.len());
        let is_bracketed = delimited(lexer);
        if matches!(operator, "s" | "tr" | "y") && !lexer.rest().is_empty() {
            // The second part has brackets of its own, or else opens with the closer of the first.
            lexer.at -= usize::from(!is_bracketed);
            delimited(lexer);
        }
        lexer.pass_while(|byte| byte.is_ascii_alphabetic());
    } else if rest.starts_with('/') && (lexer.expects_argument(KEYWORDS) || starts_statement(lexer))
    {
        delimited(lexer);
        lexer.pass_while(|byte| byte.is_ascii_alphabetic());
    } else if rest.starts_with("//") {
        lexer.pass(2);
    } else if !lexer.has_code && lexer.peek(b"f", &FORMAT).is_some() {
        lexer.heredocs.push(Heredoc { last: ".".to_owned(), indent: &[] });
        return false;
    } else {
        return heredoc(lexer)
            || (rest.starts_with('<')
                && lexer.last != "<"
                && lexer.expects_operand(KEYWORDS)
                && lexer.take(b"<", &GLOB))
            || lexer.take(b"$@%&*-:s{", &NAME);
    }
    true
}

/// Whether a slash is the first on its line, after a block, and not set off as an operator is.
fn starts_statement(lexer: &Lexer) -> bool {
    lexer.last == "}"
        && !lexer.has_code
        && !lexer.rest().starts_with("/ ")
        && !lexer.rest().starts_with("// ")
}

/// Passes a string that the next mark delimits, and says whether that was a bracket.
fn delimited(lexer: &mut Lexer) -> bool {
    let from = lexer.at;
    lexer.pass_while(|byte| byte.is_ascii_whitespace());
    while lexer.at > from && lexer.comment() {
        lexer.pass_while(|byte| byte.is_ascii_whitespace());
    }
    let quote = Quote::delimited(lexer.rest());
    lexer.string(&quote);
    quote.nests
}

fn documentation(lexer: &mut Lexer) -> bool {
    let rest = lexer.rest();
    if rest.starts_with('=') && rest[1..].starts_with(|c: char| c.is_ascii_alphabetic()) {
        lexer.lines_until("\n=cut", Style::Pod);
    } else if rest.starts_with("__END__") || rest.starts_with("__DATA__") {
        // Only Pod is read of what follows.
        while let Some(len) = lexer.rest().find("\n=") {
            lexer.pass(len + 1);
            if lexer.rest().starts_with("=head") || lexer.rest().starts_with("=pod") {
                lexer.lines_until("\n=cut", Style::Pod);
            }
        }
        lexer.pass(lexer.rest().len());
    } else {
        return false;
    }
    true
}

fn heredoc(lexer: &mut Lexer) -> bool {
    static OPENER: Pattern =
        Pattern::new(r#"<<~?(?:\s*"([^"\n]*)"|\s*'([^'\n]*)'|\s*`([^`\n]*)`|\\?([A-Za-z_]\w*))"#);
    let Some((len, last)) = lexer.peek(b"<", &OPENER) else { return false };
    // `1 <<BITS` shifts.
    let is_bare = lexer.rest()[..len].ends_with(last);
    if is_bare && !lexer.expects_operand(KEYWORDS) && !lexer.has_closer(last, lone_words) {
        return false;
    }
    let indent: &[char] = if lexer.rest().starts_with("<<~") { &[' ', '\t'] } else { &[] };
    lexer.heredocs.push(Heredoc { last: last.to_owned(), indent });
    lexer.pass(len);
    true
}
