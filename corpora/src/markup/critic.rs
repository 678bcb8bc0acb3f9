//! CriticMarkup, which tracks changes in Markdown and in plain text.

use super::Extract;
use super::extract::past;
use crate::Cause;

/// The marks that open and close a deletion, a comment, a substitution, an addition and a highlight.
const MARKS: [(&str, &str); 5] =
    [("{--", "--}"), ("{>>", "<<}"), ("{~~", "~~}"), ("{++", "++}"), ("{==", "==}")];

/// Has a format's own reader `read` the source as it would be with every change accepted.
pub(super) fn read(
    out: &mut Extract,
    read: impl FnOnce(&mut Extract) -> Result<(), Cause>,
) -> Result<(), Cause> {
    let (source, mut stage) = (out.source, Extract::new(out.source));
    let (mut marks, mut copied, mut searched) = (MARKS.to_vec(), 0, 0);
    for start in memchr::memchr_iter(b'{', source.as_bytes()) {
        let Some(&(opener, closer)) = marks.iter().find(|mark| source[start..].starts_with(mark.0))
        else {
            continue;
        };
        if start < searched || source[..start].ends_with(['`', '\\']) {
            continue;
        }
        let Some(end) = past(source, start + opener.len(), closer) else {
            marks.retain(|mark| mark.0 != opener);
            continue;
        };
        searched = end;
        let inside = start + opener.len()..end - closer.len();
        // Marks on the two sides of a fence are code, such as `{--i;`.
        if source[inside.clone()].contains("```") {
            continue;
        }
        let kept = match opener {
            "{--" | "{>>" => inside.end,
            "{~~" => past(&source[..inside.end], inside.start, "~>").unwrap_or(inside.end),
            _ => inside.start,
        };
        stage.copy(copied..start);
        if opener == "{>>" {
            stage.comment(start..end);
        }
        stage.delete(start..kept);
        stage.copy(kept..inside.end);
        copied = end;
    }
    if copied == 0 {
        return read(out);
    }
    stage.copy(copied..source.len());
    out.nest(stage, read)
}
