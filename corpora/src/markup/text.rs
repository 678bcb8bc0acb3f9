//! The prose in plain text, and in the message of a commit.

use super::blocks::Line;
use super::code::looks_like_code;
use super::pattern::Pattern;
use super::{Doubt, Extract};

/// Git and Jujutsu drop all that follows these lines, which is mostly a patch.
const SCISSORS: [&str; 2] =
    [" ------------------------ >8 ------------------------", "\nJJ: ignore-rest"];

fn before_scissors(source: &str) -> &str {
    &source[..SCISSORS.iter().filter_map(|mark| source.find(mark)).min().unwrap_or(source.len())]
}

pub(super) fn read(out: &mut Extract) {
    let source = before_scissors(out.source);
    out.copy(0..source.len());
    // The column of the code that the last line was part of, or of the line that announced it.
    let mut code: Option<usize> = None;
    let (mut is_fenced, mut is_output) = (false, false);
    for line in Line::all(source) {
        is_output = line.text.starts_with("$ ") || (is_output && !line.text.is_empty());
        if line.text.is_empty() {
            continue;
        }
        is_fenced ^=
            line.text.starts_with("```") || (line.text.starts_with("~~~") && !line.is_rule(4));
        code = code.filter(|&indent| line.indent > indent);
        let is_code = code.is_some() || looks_like_code(line.text);
        if is_code || is_fenced || is_output {
            out.doubt(Doubt::LikeCode, line.span());
        }
        if is_code {
            code.get_or_insert(line.indent);
        } else if line.text.ends_with(':') {
            // A list is indented less than an example is.
            code = Some(line.indent + 3);
        }
    }
}

pub(super) fn read_commit(out: &mut Extract) {
    static TRAILER: Pattern = Pattern::new(r"(\w+(-\w+)+|Fixes|Closes|Refs|Link|Cc): ");
    static TOPIC: Pattern = Pattern::new(r"((fixup|squash|amend)! )*[\w/.-]+(\([^)]*\))?!?: ");
    let mut is_subject = true;
    for line in Line::all(before_scissors(out.source)) {
        let end = line.span().end;
        if line.indent == 0 && (line.text.starts_with('#') || line.text.starts_with("JJ:")) {
            out.comment(line.span());
        } else if line.text.is_empty()
            || line.indent >= 4
            || (!is_subject && (TRAILER.starts(line.text) || looks_like_code(line.text)))
        {
            out.end_block(end);
        } else {
            let topic = TOPIC.len(line.text).filter(|_| std::mem::take(&mut is_subject));
            is_subject = false;
            out.copy(line.skip(topic.unwrap_or(0)).span());
            out.replace(end..end, "\n");
        }
    }
}
