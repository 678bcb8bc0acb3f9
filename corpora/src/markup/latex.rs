//! The prose in LaTeX, as far as it can be told without expanding macros.

use super::Extract;

/// Commands whose argument is part of the sentence.
const INLINE: [&str; 10] = [
    "emph",
    "enquote",
    "mbox",
    "text",
    "textbf",
    "textit",
    "textrm",
    "textsc",
    "textsl",
    "underline",
];
/// Commands that start a block of prose.
const BLOCKS: [&str; 10] = [
    "caption",
    "chapter",
    "footnote",
    "item",
    "par",
    "paragraph",
    "section",
    "subsection",
    "subsubsection",
    "title",
];
/// Environments that hold no prose.
const HIDDEN: [&str; 13] = [
    "align",
    "array",
    "comment",
    "displaymath",
    "eqnarray",
    "equation",
    "gather",
    "lstlisting",
    "math",
    "minted",
    "multline",
    "tikzpicture",
    "verbatim",
];

pub(super) fn extract(out: &mut Extract) {
    let source = out.source;
    let mut at = source.find("\\begin{document}").unwrap_or(0);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        at = match first {
            '%' => comment(at, out),
            '$' if rest.starts_with("$$") => opaque(at, out.past(at + 2, "$$"), out),
            '$' => opaque(at, out.past(at + 1, "$"), out),
            '\\' => command(at, out),
            '{' | '}' => at + 1,
            '~' | '&' => read_as(at, at + 1, " ", out),
            _ => {
                let end =
                    at + rest.find(['%', '$', '\\', '{', '}', '~', '&']).unwrap_or(rest.len());
                out.copy(at..end);
                end
            }
        };
    }
}

fn opaque(at: usize, end: usize, out: &mut Extract) -> usize {
    out.opaque(at..end);
    end
}

fn read_as(at: usize, end: usize, text: &str, out: &mut Extract) -> usize {
    out.replace(at..end, text);
    end
}

/// A comment takes its line break with it, unless a blank line follows.
fn comment(at: usize, out: &mut Extract) -> usize {
    let end = out.past(at, "\n");
    out.comment(at..at + out.source[at..end].trim_end().len());
    if out.source[end..].starts_with(['\n', '\r']) {
        out.end_block(end);
    }
    end
}

fn command(at: usize, out: &mut Extract) -> usize {
    let rest = &out.source[at + 1..];
    let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
    let end = at + 1 + name.len();
    let end = end + usize::from(!name.is_empty() && out.source[end..].starts_with('*'));
    match name {
        "" => symbol(at, out),
        "verb" => match out.source[end..].chars().next() {
            Some(fence) => {
                opaque(at, out.past(end + fence.len_utf8(), fence.encode_utf8(&mut [0; 4])), out)
            }
            None => end,
        },
        "begin" | "end" => {
            let environment = out.source[end..out.past(end, "}")].trim_matches(['{', '}']);
            if name == "begin" && HIDDEN.contains(&environment.trim_end_matches('*')) {
                return opaque(at, out.past(end, &format!("\\end{{{environment}}}")), out);
            }
            out.end_block(at);
            out.past(end, "}").max(past_arguments(out.source, end))
        }
        _ if INLINE.contains(&name) => end,
        _ if BLOCKS.contains(&name) => {
            out.end_block(at);
            end
        }
        _ => opaque(at, past_arguments(out.source, end), out),
    }
}

/// A backslash and one character that is not a letter.
fn symbol(at: usize, out: &mut Extract) -> usize {
    let Some(symbol) = out.source[at + 1..].chars().next() else { return at + 1 };
    let end = at + 1 + symbol.len_utf8();
    let accents =
        [('\'', '\u{301}'), ('`', '\u{300}'), ('^', '\u{302}'), ('"', '\u{308}'), ('~', '\u{303}')];
    let accent = accents.iter().find(|accent| accent.0 == symbol);
    let accented = match &out.source.as_bytes()[end..] {
        [b'{', letter, b'}', ..] => Some((*letter, 3)),
        [letter, ..] => Some((*letter, 1)),
        [] => None,
    };
    match (symbol, accent, accented) {
        (_, Some((_, accent)), Some((letter, len))) if letter.is_ascii_alphabetic() => {
            read_as(at, end + len, &format!("{}{accent}", char::from(letter)), out)
        }
        ('(', ..) => opaque(at, out.past(end, "\\)"), out),
        ('[', ..) => opaque(at, out.past(end, "\\]"), out),
        ('-' | '/', ..) => end,
        ('%' | '$' | '&' | '#' | '_', ..) => read_as(at, end, &out.source[at + 1..end], out),
        _ => read_as(at, end, " ", out),
    }
}

/// The end of the groups in braces and brackets that start at `from`.
fn past_arguments(source: &str, from: usize) -> usize {
    let mut depth = 0usize;
    for (at, byte) in (from..).zip(source[from..].bytes()) {
        match byte {
            b'{' | b'[' => depth += 1,
            _ if depth == 0 => return at,
            b'}' | b']' => depth -= 1,
            _ => {}
        }
    }
    source.len()
}
