//! The literals that a table of quotes cannot describe: raw strings, regular expressions,
//! here-documents and the like. Each function passes one if it starts here, and says so.

use super::lexer::{Lexer, Style, is_in_word};
use super::syntax::Quote;
use crate::markup::blocks::Line;
use crate::markup::extract::line_end;
use crate::markup::pattern::Pattern;

impl<'s> Lexer<'s> {
    /// Matches a pattern, but first asks whether it can match by what it `starts` with.
    fn peek(&self, starts: &[u8], pattern: &Pattern) -> Option<(usize, &'s str)> {
        let rest = self.rest();
        let len = starts.contains(rest.as_bytes().first()?).then(|| pattern.len(rest))??;
        Some(pattern.group(rest).unwrap_or((len, "")))
    }

    fn take(&mut self, starts: &[u8], pattern: &Pattern) -> bool {
        self.peek(starts, pattern).map(|(len, _)| self.pass(len)).is_some()
    }

    /// Passes a string whose closer is made from the group of its opener.
    fn raw(&mut self, starts: &[u8], opener: &Pattern, closer: impl Fn(&str) -> String) -> bool {
        self.peek(starts, opener).map(|(len, mark)| self.pass_beyond(len, &closer(mark))).is_some()
    }

    fn heredoc(&mut self, opener: &Pattern) -> bool {
        let Some((len, last)) = self.peek(b"<", opener) else { return false };
        self.heredocs.push(last);
        self.pass(len);
        true
    }

    /// Whether an operand comes next, so that a slash opens a pattern and does not divide.
    fn expects_operand(&self) -> bool {
        const KEYWORDS: &str = "return typeof case in of yield await else if elsif unless while until when and or not split grep map";
        match self.last.as_bytes() {
            [] => true,
            [mark] if mark.is_ascii_punctuation() => !b")]}_".contains(mark),
            _ => KEYWORDS.split(' ').any(|keyword| keyword == self.last),
        }
    }

    /// As [`Self::expects_operand`], in a language where a call needs no brackets.
    fn expects_argument(&self) -> bool {
        let is_set_off = self.before().ends_with(' ') && !self.rest()[1..].starts_with([' ', '=']);
        self.expects_operand()
            || (is_set_off && self.last.starts_with(|c: char| c.is_ascii_lowercase()))
    }

    /// Passes a string that the next character delimits, and says whether that was a bracket.
    fn delimited(&mut self) -> bool {
        let open = &self.rest()[..self.rest().ceil_char_boundary(1)];
        let close =
            "([{<".find(open).filter(|_| !open.is_empty()).map_or(open, |at| &")]}>"[at..=at]);
        self.string(&Quote { close, ..Quote::long(open) });
        close != open
    }

    /// Takes the lines from here to one that starts with `closer` as documentation.
    fn lines_until(&mut self, closer: &str, style: Style) {
        let start = if style == Style::Pod { self.at } else { line_end(self.source, self.at) };
        let end = self.source[start..].find(closer).map_or(self.source.len(), |len| start + len);
        self.add(start..end, style);
        self.at = line_end(self.source, self.source.len().min(end + 1));
    }
}

pub(super) fn c(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"(?:u8|[uUL])?R"([^\s()\\]{0,16})\("#);
    static OTHER: Pattern =
        Pattern::new(r"\d[\w.]*('\w[\w.]*)*|#\s*(include\s*<[^>\n]*>|(error|warning)\b[^\n]*)");
    lexer.raw(b"uULR", &RAW, |mark| format!("){mark}\"")) || lexer.take(b"#0123456789", &OTHER)
}

pub(super) fn c_sharp(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"\$*("{3,})"#);
    static VERBATIM: Pattern = Pattern::new(r#"\$?@\$?""#);
    static REGION: Pattern = Pattern::new(r"#(end)?region[^\n]*");
    if let Some((len, _)) = lexer.peek(b"$@", &VERBATIM) {
        lexer.pass_beyond(len, "\"");
        // A quote is escaped by doubling it.
        while lexer.rest().starts_with('"') {
            lexer.pass_beyond(1, "\"");
        }
        return true;
    }
    lexer.raw(b"$\"", &RAW, str::to_owned) || lexer.take(b"#", &REGION)
}

pub(super) fn javascript(lexer: &mut Lexer) -> bool {
    static REGEX: Pattern = Pattern::new(
        r"/(\\.|\[(\\.|[^\]\\\n])*\]|[^/*\\\[\n])(\\.|\[(\\.|[^\]\\\n])*\]|[^/\\\[\n])*/",
    );
    // An address in the text of JSX.
    static ADDRESS: Pattern = Pattern::new(r"https?://");
    (lexer.rest().starts_with('/')
        && lexer.last != "<"
        && lexer.expects_operand()
        && lexer.take(b"/", &REGEX))
        || lexer.take(b"h", &ADDRESS)
}

pub(super) fn rust(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"[bc]?r(#*)""#);
    static CHARACTER_OR_LIFETIME: Pattern =
        Pattern::new(r"'((\\.[^']{0,8}|[^'\\]|[\x80-\xff]{2,4})')?");
    lexer.raw(b"bcr", &RAW, |hashes| format!("\"{hashes}"))
        || lexer.take(b"'", &CHARACTER_OR_LIFETIME)
}

pub(super) fn swift(lexer: &mut Lexer) -> bool {
    static RAW: Pattern = Pattern::new(r#"(#+(?:"""|"|/))"#);
    lexer.raw(b"#", &RAW, |opener| opener.chars().rev().collect())
}

pub(super) fn sql(lexer: &mut Lexer) -> bool {
    static DOLLARS: Pattern = Pattern::new(r"(\$(?:[A-Za-z_]\w*)?\$)");
    // Only some dialects escape a quote with a backslash. None ends a string in the middle of a word.
    static ESCAPING: Pattern = Pattern::new(r"[eE]'([^'\\]|\\.)*'|'[^'\\]*\\'\w([^'\\]|\\.)*'");
    lexer.raw(b"$", &DOLLARS, str::to_owned) || lexer.take(b"eE'", &ESCAPING)
}

pub(super) fn php(lexer: &mut Lexer) -> bool {
    static HEREDOC: Pattern = Pattern::new(r#"<<<\s*["']?(\w+)["']?"#);
    static ATTRIBUTE: Pattern = Pattern::new(r"#\[");
    // A comment ends where the code does, and this one is left unread.
    static LAST_COMMENT: Pattern = Pattern::new(r"((?://|#)[^\n]*?)\?>");
    if lexer.last.is_empty() || lexer.rest().starts_with("?>") {
        lexer.pass(lexer.rest().find("<?").map_or(lexer.rest().len(), |len| len + 2));
        return true;
    }
    lexer.heredoc(&HEREDOC)
        || lexer.take(b"#", &ATTRIBUTE)
        || lexer.peek(b"/#", &LAST_COMMENT).map(|(_, comment)| lexer.pass(comment.len())).is_some()
}

pub(super) fn python(lexer: &mut Lexer) -> bool {
    static DOCSTRING: Pattern = Pattern::new(r#"[rRuU]?("""|''')"#);
    static FORMATTED: Pattern = Pattern::new(r#"(?i)(?:[ft]r?|r[ft])(["'])[^"'{\n]*\{[^{]"#);
    if let Some((_, mark)) = lexer.peek(b"fFrRtT", &FORMATTED) {
        // The same quotes may be used again within the braces.
        let (start, prefix) = (lexer.at, lexer.rest().find(mark).unwrap_or(0));
        let mut depth = 0;
        let line = &lexer.source[start + prefix + 1
            ..line_end(lexer.source, start).min(lexer.source.floor_char_boundary(start + 1000))];
        let closer = line.char_indices().find(|&(at, c)| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth <= 0 && mark.starts_with(c) && !line[..at].ends_with('\\')
        });
        return closer.map(|(len, _)| lexer.pass(prefix + len + 2)).is_some();
    }
    let is_first = lexer.last.is_empty()
        || (lexer.last == ":" && ["def", "class", "async"].contains(&lexer.statement));
    let Some((len, mark)) =
        lexer.peek(b"rRuU\"'", &DOCSTRING).filter(|_| is_first && lexer.brackets == 0)
    else {
        return false;
    };
    let start = lexer.at + len;
    lexer.pass(len - mark.len());
    lexer.string(&Quote::long(mark));
    // A string that is formatted or added to is no docstring.
    let is_whole = lexer
        .rest()
        .trim_start_matches([' ', '\t'])
        .chars()
        .next()
        .is_none_or(|c| "\r\n#".contains(c));
    if is_whole && lexer.source[start..lexer.at].ends_with(mark) {
        lexer.add(start..lexer.at - mark.len(), Style::Text);
    }
    true
}

pub(super) fn ruby(lexer: &mut Lexer) -> bool {
    static HEREDOC: Pattern =
        Pattern::new(r#"<<[-~]?(?:"([^"\n]*)"|'([^'\n]*)'|`([^`\n]*)`|([A-Z_]\w*))|<<[-~](\w+)"#);
    static PERCENT: Pattern = Pattern::new(r"%[qQwWiIrsx]?[[:punct:]&&[^=]]");
    static CHARACTER: Pattern = Pattern::new(r#"\?\\?["'`#/]"#);
    static NAME: Pattern = Pattern::new(r#"\$["'`/]|:[`/]|def\s+[`/%]"#);
    let rest = lexer.rest();
    if lexer.is_at_line_start() && rest.starts_with("=begin") {
        lexer.lines_until("\n=end", Style::Text);
    } else if lexer.is_at_line_start() && rest.starts_with("__END__") {
        lexer.pass(rest.len());
    } else if let Some((len, _)) =
        lexer.peek(b"%", &PERCENT).filter(|_| lexer.expects_argument() || !lexer.has_code)
    {
        lexer.pass(len - 1);
        lexer.delimited();
    } else if rest.starts_with('/') && (lexer.expects_argument() || !lexer.has_code) {
        lexer.string(&Quote::long("/").with(&["#{"]));
    } else {
        let is_character =
            rest.starts_with('?') && lexer.expects_argument() && lexer.take(b"?", &CHARACTER);
        return is_character || lexer.heredoc(&HEREDOC) || lexer.take(b"$:d", &NAME);
    }
    true
}

pub(super) fn perl(lexer: &mut Lexer) -> bool {
    static HEREDOC: Pattern =
        Pattern::new(r#"<<~?(?:\s*"([^"\n]*)"|\s*'([^'\n]*)'|\\?([A-Za-z_]\w*))"#);
    static OPERATOR: Pattern =
        Pattern::new(r"(q[qwrx]?|m|s|tr|y)(?:#|\s*[[:punct:]&&[^#=_;)}]]|=[^>]|;\S)");
    static NAME: Pattern = Pattern::new(
        r#"[$@%&]#?\w+((::|')\w+)*|\$[#"'`/]|\*["'`]|->\s*\w+|::\w+|sub\s+\w+|-[sy]\b|\{\s*\w+\s*\}"#,
    );
    static FORMAT: Pattern = Pattern::new(r"format(\s+\w+)?\s*=[ \t\r]*\n");
    let rest = lexer.rest();
    if lexer.is_at_line_start()
        && rest.starts_with('=')
        && rest[1..].starts_with(|c: char| c.is_ascii_alphabetic())
    {
        lexer.lines_until("\n=cut", Style::Pod);
    } else if lexer.is_at_line_start()
        && (rest.starts_with("__END__") || rest.starts_with("__DATA__"))
    {
        // Only Pod is read of what follows.
        let pod = ["\n=head", "\n=pod"].iter().filter_map(|opener| rest.find(opener)).min();
        let start = lexer.at + pod.map_or(rest.len(), |len| len + 1);
        let end =
            lexer.source[start..].rfind("\n=cut").map_or(lexer.source.len(), |len| start + len);
        lexer.add(start..end, Style::Pod);
        lexer.pass(rest.len());
    } else if let Some((_, operator)) = lexer.peek(b"qmsty", &OPERATOR) {
        lexer.pass(rest.len() - rest[operator.len()..].trim_start().len());
        let is_bracketed = lexer.delimited();
        if matches!(operator, "s" | "tr" | "y") && !lexer.rest().is_empty() {
            // The second part has brackets of its own, or else opens with the closer of the first.
            lexer.at = if is_bracketed {
                lexer.source.len() - lexer.rest().trim_start().len()
            } else {
                lexer.at - 1
            };
            lexer.delimited();
        }
        lexer.pass(lexer.rest().bytes().take_while(u8::is_ascii_alphabetic).count());
    } else if rest.starts_with('/') && lexer.expects_argument() {
        lexer.delimited();
        lexer.pass(lexer.rest().bytes().take_while(u8::is_ascii_alphabetic).count());
    } else if rest.starts_with("//") {
        lexer.pass(2);
    } else if lexer.peek(b"f", &FORMAT).is_some() && !lexer.has_code {
        lexer.heredocs.push(".");
        return false;
    } else {
        return lexer.heredoc(&HEREDOC) || lexer.take(b"$@%&*-:s{", &NAME);
    }
    true
}

pub(super) fn shell(lexer: &mut Lexer) -> bool {
    static HEREDOC: Pattern =
        Pattern::new(r#"<<-?[ \t]*(?:"([^"\n]*)"|'([^'\n]*)'|\\?([^\s;&|<>()"'$]+))"#);
    static OTHER: Pattern =
        Pattern::new(r#"(?s)\\.|<<<|\(\([^()\n]*(\([^()\n]*\)[^()\n]*)*\)\)|\$\{[^{}"'\n]*\}"#);
    let is_in_word = lexer.rest().starts_with('#')
        && lexer.before().ends_with(|c: char| !c.is_whitespace() && !";&|\u{feff}".contains(c));
    if is_in_word {
        lexer.pass(1);
    }
    is_in_word || lexer.take(b"\\<($", &OTHER) || lexer.heredoc(&HEREDOC)
}

pub(super) fn yaml(lexer: &mut Lexer) -> bool {
    static HEADER: Pattern = Pattern::new(r"[|>][-+\d]*[ \t]*(#[^\n]*)?\r?\n");
    let rest = lexer.rest();
    if let Some((len, _)) = lexer.peek(b"|>", &HEADER) {
        // A block of text goes on for as long as it is indented as its first line is.
        let own =
            Line::new(lexer.source, lexer.before().rfind('\n').map_or(0, |at| at + 1)..lexer.at)
                .indent;
        let mut lines = Line::all(&rest[len..]).filter(|line| !line.text.is_empty()).peekable();
        let indent = lines.peek().map_or(0, |first| first.indent).max(own + 1);
        lexer.pass(
            lines
                .take_while(|line| line.indent >= indent)
                .last()
                .map_or(1, |last| len + last.span().end),
        );
        return true;
    }
    // Within a plain scalar, neither a quote nor a hash opens anything.
    let opens = match rest.as_bytes()[0] {
        b'#' => lexer.is_at_line_start() || lexer.before().ends_with([' ', '\t']),
        b'"' | b'\'' => {
            !lexer.has_code
                || matches!(lexer.last, ":" | "-" | "[" | "{")
                || (lexer.last == "," && lexer.brackets > 0)
                || (lexer.last.len() > 1
                    && lexer.last.starts_with('\'')
                    && lexer.before().ends_with('\''))
        }
        _ => true,
    };
    if !opens {
        lexer.pass(1 + rest.bytes().skip(1).take_while(|&byte| is_in_word(byte)).count());
    }
    !opens
}

/// Passes any line that is not a comment.
pub(super) fn line_of_code(lexer: &mut Lexer) -> bool {
    let is_code = !lexer.rest().starts_with('#');
    if is_code {
        lexer.at = line_end(lexer.source, lexer.at);
    }
    is_code
}
