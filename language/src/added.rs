//! The terms that a user's own text adds to a lexicon. They are numbered in the order of their
//! text, after the lexicon's own.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;

use bytes::Bytes;
use corpora::{Id, Term};
use igtree::store::{Reader, Writer};

use crate::array::{Array, partition_point, starts};
use crate::traits::Traits;

/// What the names of the sections that `sets train` adds to a model start with.
pub const NAMED: &str = "named.";

/// The same for those that `learn` adds, which it writes anew whenever it learns more text.
pub const OF_MEMORY: &str = "memory.";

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
    /// Writes these terms and some `more`, to sections whose names start with `prefix`.
    pub fn write(&self, file: &mut Writer, prefix: &str, more: &[&Term]) -> io::Result<()> {
        let own = self
            .ids()
            .map(|id| (self.folded(id), (self.usual(id), self.count(id), self.traits(id))));
        let more = more.iter().map(|term| {
            (term.text.as_bytes(), (term.usual.as_bytes(), term.count, Traits::of(term, true)))
        });
        let (all, name) = (BTreeMap::from_iter(own.chain(more)), |end| format!("{prefix}{end}"));
        let forms = Vec::from_iter(all.iter().flat_map(|(&text, &(usual, ..))| [text, usual]));
        file.section(&name("terms"), &forms.concat())?;
        Array::new(starts(forms.iter().map(|form| form.len()))).store(file, &name("starts"))?;
        Array::new(all.values().map(|one| one.1)).store(file, &name("counts"))?;
        file.section(&name("traits"), &Vec::from_iter(all.values().map(|one| one.2.0)))
    }

    /// Opens those that `learn` wrote, which take in those of `sets train`, or else those.
    pub(crate) fn open(file: &Reader, first: Id) -> Result<Added, igtree::Error> {
        let mut layers = [OF_MEMORY, NAMED].into_iter().map(|prefix| file.within(prefix));
        let Some(own) = layers.find(|own| own.has("terms")) else {
            return Ok(Added { first, ..Added::default() });
        };
        Ok(Added {
            first,
            text: own.section("terms")?,
            starts: Array::open(&own, "starts")?,
            counts: Array::open(&own, "counts")?,
            traits: own.section("traits")?,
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
