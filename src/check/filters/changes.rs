//! The lines of a document that are new.

use similar::{Algorithm, DiffTag};

use crate::check::spans::Spans;

/// The lines of `text` that `earlier` lacks. The way that a line ends makes no difference.
pub(super) fn since(earlier: &str, text: &str) -> Spans {
    let spans: Vec<_> = corpora::lines(text).collect();
    let old: Vec<&str> = corpora::lines(earlier).map(|line| &earlier[line]).collect();
    let new: Vec<&str> = spans.iter().map(|line| &text[line.clone()]).collect();
    let steps = similar::capture_diff_slices(Algorithm::Patience, &old, &new);
    let changes = steps.iter().filter(|step| step.tag() != DiffTag::Equal);
    changes.flat_map(|step| spans[step.new_range()].iter().cloned()).collect()
}

/// The lines of a patch, apart from those that show the old text.
pub(super) fn added_by_patch(patch: &str) -> Spans {
    let mut has_begun = false;
    let is_new = |line: &std::ops::Range<usize>| {
        let line = &patch[line.clone()];
        has_begun |= line.starts_with("@@") || line.starts_with("***************");
        let is_old = line.starts_with('<') || (has_begun && line.starts_with([' ', '-', '@']));
        !is_old
    };
    corpora::lines(patch).filter(is_new).collect()
}
