//! Comments that silence part of a document: `motjuste: off`, `on`, `ignore`, `ignore-next-line`.

use std::ops::Range;

/// The silenced bytes of a document.
pub(crate) struct Silenced(Vec<Range<usize>>);

fn directive(comment: &str) -> Option<&str> {
    let (_, rest) = comment.split_once("motjuste:")?;
    let word = rest.trim_start().split(|c: char| !c.is_ascii_alphabetic() && c != '-').next()?;
    Some(word.trim_end_matches('-'))
}

impl Silenced {
    pub fn new(text: &str, comments: &[Range<usize>]) -> Silenced {
        let directives: Vec<_> = comments
            .iter()
            .filter_map(|span| Some((span, directive(&text[span.clone()])?)))
            .collect();
        if directives.is_empty() {
            return Silenced(Vec::new());
        }
        let lines: Vec<_> =
            corpora::lines(text).filter(|line| !text[line.clone()].trim().is_empty()).collect();
        let (mut spans, mut off) = (Vec::new(), None);
        for (comment, directive) in directives {
            let own = lines.partition_point(|line| line.end <= comment.start);
            let next = lines.partition_point(|line| line.start < comment.end);
            let is_blank = |span: Range<usize>| {
                text.get(span).is_none_or(|text| text.chars().all(char::is_whitespace))
            };
            let is_alone = is_blank(lines[own].start..comment.start)
                && is_blank(comment.end..lines[next - 1].end);
            spans.push(comment.clone());
            match directive {
                "off" => off = off.or(Some(comment.start)),
                "on" => spans.extend(off.take().map(|start| start..comment.end)),
                "ignore" if !is_alone => spans.push(lines[own].start..lines[next - 1].end),
                "ignore" | "ignore-next-line" => spans.extend(lines.get(next).cloned()),
                _ => {}
            }
        }
        spans.extend(off.map(|start| start..text.len()));
        spans.sort_by_key(|span| span.start);
        // With ends that ascend too, the last span to start before a byte is the one to ask.
        let mut end = 0;
        for span in &mut spans {
            end = span.end.max(end);
            span.end = end;
        }
        Silenced(spans)
    }

    pub fn covers(&self, byte: usize) -> bool {
        self.0[..self.0.partition_point(|span| span.start <= byte)]
            .last()
            .is_some_and(|span| byte < span.end)
    }
}
