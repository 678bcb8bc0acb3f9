//! The regular expressions and the JSX of JavaScript and TypeScript.

use crate::markup::extract::among;
use crate::markup::html::end_tags;
use crate::markup::pattern::Pattern;
use crate::markup::source::lexer::Lexer;
use crate::markup::source::quote::Quote;

const KEYWORDS: &str =
    "return typeof instanceof case default in of yield await else do void delete throw new";

pub(super) static REGEX: Pattern =
    Pattern::new(r"/(\\.|\[(\\.|[^\]\\\n])*\]|[^/*\\\[\n])(\\.|\[(\\.|[^\]\\\n])*\]|[^/\\\[\n])*/");

pub fn literal(lexer: &mut Lexer) -> bool {
    let rest = lexer.rest();
    if !rest.starts_with(['/', '<']) || rest.starts_with("//") || rest.starts_with("/*") {
        return false;
    }
    // A statement starts after a block, and after the condition of another.
    let starts_statement =
        lexer.last == "}" || (lexer.last == ")" && among("if while for with", lexer.closed));
    if !starts_statement && !lexer.expects_operand(KEYWORDS) {
        return false;
    }
    if rest.starts_with('<') {
        return lexer.last != "<" && element(lexer);
    }
    let is_regex = lexer.take(b"/", &REGEX);
    // It is too long for the pattern, or else this is no place for an operand.
    lexer.found.has_stumbled |= !is_regex && !starts_statement;
    is_regex
}

/// Passes an element of JSX or of Scala's XML. A `<` may also open a cast or a list of types.
pub(super) fn element(lexer: &mut Lexer) -> bool {
    static SURE: Pattern = Pattern::new(
        r"<>|<[\w$.:-]+(<[^=]*?>)?(\s+[\w:-]+)*(\s*/[>/*]|\s*\{\s*\.\.\.|\s+[\w:-]+=)",
    );
    static NAME: Pattern = Pattern::new(r"<([\w$.:-]+)(\s*>\s*\(\w+\??:|\s+extends\s)?");
    let Some((len, name)) = lexer.peek(b"<", &NAME).or_else(|| lexer.peek(b"<", &SURE)) else {
        return false;
    };
    let declares_type = !name.is_empty() && len > name.len() + 1;
    if declares_type || !(SURE.starts(lexer.rest()) || lexer.has_closer(name, end_tags)) {
        return false;
    }
    let (start, mut open) = (lexer.at, 0);
    loop {
        match lexer.rest().as_bytes() {
            [] => lexer.give_up(start),
            [b'<', b'/', ..] => {
                lexer.pass_beyond(2, ">");
                open -= 1;
            }
            [b'<', b'!', ..] => lexer.pass_beyond(2, ">"),
            [b'<', ..] => open += i32::from(start_tag(lexer)),
            [b'{', ..] => lexer.hole("{"),
            _ => lexer.pass_while(|byte| !b"<{".contains(&byte)),
        }
        if lexer.rest().is_empty() && open > 0 {
            lexer.give_up(start);
        }
        if open <= 0 || lexer.rest().is_empty() {
            return true;
        }
    }
}

/// Passes a start tag, and says whether it takes an end tag.
fn start_tag(lexer: &mut Lexer) -> bool {
    // The tag's own bracket, and those of its type arguments.
    let mut depth = 0;
    loop {
        match lexer.rest().as_bytes() {
            [] => return true,
            [b'/', b'>', ..] => {
                lexer.pass(2);
                return false;
            }
            [b'{', ..] => lexer.hole("{"),
            [b'"' | b'\'', ..] => lexer.string(&Quote::delimited(lexer.rest()).raw()),
            [b'=', b'>', ..] => lexer.pass(2),
            _ if lexer.comment() => {}
            &[byte, ..] => {
                depth += i32::from(byte == b'<') - i32::from(byte == b'>');
                lexer.pass(1);
                if depth == 0 {
                    return true;
                }
            }
        }
    }
}
