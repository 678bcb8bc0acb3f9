//! Sets of bytes of a document.

use std::ops::Range;

/// Some spans, which may overlap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spans(Vec<Range<usize>>);

impl FromIterator<Range<usize>> for Spans {
    fn from_iter<I: IntoIterator<Item = Range<usize>>>(spans: I) -> Spans {
        let mut spans = Vec::from_iter(spans);
        spans.sort_by_key(|span| span.start);
        // With ends that ascend too, the last span to start before a byte is the one to ask.
        let mut end = 0;
        for span in &mut spans {
            end = span.end.max(end);
            span.end = end;
        }
        Spans(spans)
    }
}

impl Spans {
    /// Whether one of them overlaps `span`. An empty one does if it lies strictly inside.
    pub fn touch(&self, span: &Range<usize>) -> bool {
        let earlier = &self.0[..self.0.partition_point(|one| one.start < span.end)];
        earlier.last().is_some_and(|one| span.start < one.end)
    }

    pub fn cover(&self, byte: usize) -> bool {
        self.touch(&(byte..byte + 1))
    }
}
