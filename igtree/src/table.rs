//! Rows of strings, stored as symbols.

use hashbrown::HashMap;

use crate::instances::MAX_FEATURES;
use crate::{Error, Instances, Symbol};

/// Strings numbered in the order that they were first seen.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alphabet {
    pub names: Vec<Box<str>>,
    symbols: HashMap<Box<str>, Symbol, ahash::RandomState>,
}

impl Alphabet {
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.symbol(name).unwrap_or_else(|| {
            let symbol = self.names.len() as Symbol;
            self.names.push(name.into());
            self.symbols.insert(name.into(), symbol);
            symbol
        })
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }
}

/// Training instances with any symbolic features, for a [`Classifier`](crate::Classifier).
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub(crate) alphabet: Alphabet,
    /// Row after row, each with its class last.
    cells: Vec<Symbol>,
    features: usize,
}

impl Table {
    /// An empty table. Its first row decides how many features it has.
    pub fn new() -> Table {
        Table::default()
    }

    /// Adds a row.
    pub fn push(&mut self, features: &[impl AsRef<str>], class: &str) -> Result<(), Error> {
        let found = features.len();
        if found > MAX_FEATURES {
            return Err(Error::TooManyFeatures { found, limit: MAX_FEATURES });
        }
        if !self.is_empty() && found != self.features {
            return Err(Error::UnevenRow { expected: self.features, found });
        }
        if self.cells.len() + found >= u32::MAX as usize {
            return Err(Error::TooManyValues);
        }
        self.features = found;
        let names = features.iter().map(AsRef::as_ref).chain([class]);
        self.cells.extend(names.map(|name| self.alphabet.intern(name)));
        Ok(())
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.cells.len() / (self.features + 1)
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Each row's features and class.
    pub fn rows(&self) -> impl Iterator<Item = (Vec<&str>, &str)> {
        let name = |&symbol: &Symbol| &*self.alphabet.names[symbol as usize];
        let rows = self.cells.chunks(self.features + 1);
        rows.map(move |row| {
            (row[..self.features].iter().map(name).collect(), name(&row[self.features]))
        })
    }

    /// A row is a window with all of its features on the left.
    pub(crate) fn instances(&self) -> Instances<'_> {
        let classes = (self.features as u32..self.cells.len() as u32).step_by(self.features + 1);
        Instances::windows(&self.cells, classes.collect(), self.features, 0)
    }
}
