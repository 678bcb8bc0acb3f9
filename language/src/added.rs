//! The terms that a user's own text adds to a lexicon. They are numbered in the order of their
//! text, after the lexicon's own.

use std::io;
use std::ops::Range;

use bytes::Bytes;
use corpora::{Id, Term};
use igtree::store::{Reader, Writer};

use crate::array::{Array, partition_point, starts};
use crate::traits::Traits;

/// The added terms. There may be none.
#[derive(Default)]
pub struct Added {
    first: Id,
    /// Each term's folded form, and then its usual form.
    text: Bytes,
    starts: Array,
    counts: Array,
    traits: Bytes,
}

impl Added {
    /// Writes some terms, which are sorted by their text.
    pub fn write(file: &mut Writer, terms: &[&Term]) -> io::Result<()> {
        let forms = terms.iter().flat_map(|term| [&*term.text, &*term.usual]);
        file.section("memory.terms", forms.clone().collect::<String>().as_bytes())?;
        Array::new(starts(forms.map(str::len))).store(file, "memory.starts")?;
        Array::new(terms.iter().map(|term| term.count)).store(file, "memory.counts")?;
        let traits: Vec<u8> = terms.iter().map(|term| Traits::of(term, true).0).collect();
        file.section("memory.traits", &traits)
    }

    pub(crate) fn open(file: &Reader, first: Id) -> Result<Added, igtree::Error> {
        if !file.has("memory.terms") {
            return Ok(Added { first, ..Added::default() });
        }
        Ok(Added {
            first,
            text: file.section("memory.terms")?,
            starts: Array::open(file, "memory.starts")?,
            counts: Array::open(file, "memory.counts")?,
            traits: file.section("memory.traits")?,
        })
    }

    /// The ids of all of them.
    pub fn ids(&self) -> Range<Id> {
        self.first..self.first.saturating_add(self.traits.len() as Id)
    }

    fn index(&self, id: Id) -> usize {
        (id - self.first) as usize
    }

    pub(crate) fn folded(&self, id: Id) -> &[u8] {
        self.text.get(self.starts.span(2 * self.index(id))).unwrap_or_default()
    }

    pub(crate) fn usual(&self, id: Id) -> &[u8] {
        self.text.get(self.starts.span(2 * self.index(id) + 1)).unwrap_or_default()
    }

    pub(crate) fn count(&self, id: Id) -> u32 {
        self.counts.get(self.index(id))
    }

    pub(crate) fn traits(&self, id: Id) -> Traits {
        Traits(self.traits.get(self.index(id)).copied().unwrap_or(0))
    }

    /// The terms that start with a folded prefix, in order.
    pub fn starting_with(&self, prefix: &str) -> impl Iterator<Item = Id> {
        let (Range { start, end }, prefix) = (self.ids(), prefix.as_bytes());
        let from =
            partition_point(start as usize..end as usize, |id| self.folded(id as Id) < prefix);
        (from as Id..end).take_while(|&id| self.folded(id).starts_with(prefix))
    }

    pub(crate) fn id(&self, folded: &str) -> Option<Id> {
        self.starting_with(folded).next().filter(|&id| self.folded(id).len() == folded.len())
    }
}
