//! The lines of a document that are new.

use corpora::Map;
use similar::{Algorithm, DiffTag};

use crate::check::spans::Spans;
use crate::{Action, Error, Finding};

/// The lines whose findings are reported.
pub(crate) struct ChangedLines {
    /// The lines that are new.
    pub new: Spans,
    /// Those, and the line on each side of a change, where the change may have created a slip.
    pub near: Spans,
    /// The number that each line beside a change had before, by the number that it has now.
    earlier_numbers: Map<usize, usize>,
}

impl ChangedLines {
    /// Compares `text` with an `earlier` one. The way that a line ends makes no difference.
    pub(super) fn since(earlier: &str, text: &str) -> ChangedLines {
        let spans: Vec<_> = corpora::lines(text).collect();
        let old: Vec<&str> = corpora::lines(earlier).map(|line| &earlier[line]).collect();
        let now: Vec<&str> = spans.iter().map(|line| &text[line.clone()]).collect();
        let (mut new, mut earlier_numbers) = (Vec::new(), Map::default());
        for step in similar::capture_diff_slices(Algorithm::Patience, &old, &now) {
            let (tag, was, is) = step.as_tag_tuple();
            if tag != DiffTag::Equal {
                new.extend_from_slice(&spans[is]);
                continue;
            }
            let (follows, precedes) =
                (was.start + is.start > 0, was.end + is.end < old.len() + now.len());
            earlier_numbers.extend(follows.then_some((is.start + 1, was.start + 1)));
            earlier_numbers.extend(precedes.then_some((is.end, was.end)));
        }
        let beside = earlier_numbers.keys().map(|number| spans[number - 1].clone());
        let near = beside.chain(new.iter().cloned()).collect();
        ChangedLines { new: new.into_iter().collect(), near, earlier_numbers }
    }

    pub(super) fn of_patch(patch: &str) -> ChangedLines {
        let new = added_by_patch(patch);
        ChangedLines { near: new.clone(), new, earlier_numbers: Map::default() }
    }

    /// Drops each finding beside a change that the `earlier` text had too. The others there are only
    /// flagged, since a line that has not changed is never fixed.
    pub fn drop_old(
        &self,
        findings: &mut Vec<Finding>,
        earlier: impl FnOnce() -> Result<Vec<Finding>, Error>,
    ) -> Result<(), Error> {
        if findings.iter().all(|one| self.new.touch(&one.span)) {
            return Ok(());
        }
        let earlier = earlier()?;
        let was = |line: usize| self.earlier_numbers.get(&line).copied();
        findings.retain_mut(|one| {
            if self.new.touch(&one.span) {
                return true;
            }
            one.action = Action::Flag;
            !earlier.iter().any(|old| {
                let starts_alike = was(one.line) == Some(old.line) && one.column == old.column;
                let ends_alike =
                    was(one.end_line) == Some(old.end_line) && one.end_column == old.end_column;
                old.context.word == one.context.word && (starts_alike || ends_alike)
            })
        });
        Ok(())
    }
}

/// The lines of a patch, apart from those that show the old text.
fn added_by_patch(patch: &str) -> Spans {
    let mut has_begun = false;
    let is_new = |line: &std::ops::Range<usize>| {
        let line = &patch[line.clone()];
        has_begun |= line.starts_with("@@") || line.starts_with("***************");
        let is_old = line.starts_with('<') || (has_begun && line.starts_with([' ', '-', '@']));
        !is_old
    };
    corpora::lines(patch).filter(is_new).collect()
}
