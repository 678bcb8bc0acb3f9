//! The prose in plain text, and in the message of a commit.

use std::ops::Range;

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
    comments(source).for_each(|comment| out.comment(comment));
    // The start of the code that the last line was part of, and the column of that.
    let mut code: Option<usize> = None;
    let mut is_fenced = false;
    for line in Line::all(source).filter(|line| !line.text.is_empty()) {
        is_fenced ^= line.text.starts_with("```");
        code = code
            .filter(|&indent| line.indent > indent)
            .or_else(|| looks_like_code(line.text).then_some(line.indent));
        if is_fenced || code.is_some() {
            out.doubt(Doubt::LikeCode, line.span());
        }
    }
}

/// Plain text has no comments, so the usual ways to write one count if they address motjuste.
fn comments(source: &str) -> impl Iterator<Item = Range<usize>> {
    let comment = |(at, name): (usize, &str)| {
        let before = source[..at].trim_end_matches(' ');
        let opener =
            ["<!--", "#", "//", "%"].into_iter().find(|opener| before.ends_with(opener))?;
        let rest = source[at + name.len()..].trim_start_matches(' ');
        let rest = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
        let rest = rest.trim_start_matches(' ').strip_prefix("-->").unwrap_or(rest);
        Some(before.len() - opener.len()..source.len() - rest.len())
    };
    source.match_indices("motjuste:").filter_map(comment)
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
