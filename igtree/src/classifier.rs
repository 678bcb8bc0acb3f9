//! An IGTree over strings, and its file.

use std::path::Path;

use bytes::Bytes;

use crate::store::{Format, Reader, Writer};
use crate::table::Alphabet;
use crate::{Answer, Error, Symbol, Table, Tree, TreeBuilder, Weighting};

const FORMAT: Format = Format::new(*b"\x89IGTREE\n", 1, "an IGTree file");

/// An IGTree whose values and classes are strings. The [crate's front page](crate) has an example.
#[derive(Clone)]
pub struct Classifier {
    alphabet: Alphabet,
    bytes: Bytes,
    tree: Tree,
    separator: Option<char>,
}

impl Classifier {
    /// Learns the rows of `table`.
    pub fn train(table: &Table, weighting: Weighting) -> Result<Classifier, Error> {
        let mut bytes = Vec::new();
        TreeBuilder::new(&table.instances(), weighting)?.write(&mut bytes)?;
        Classifier::new(table.alphabet.clone(), bytes.into())
    }

    /// Opens a file that [`Classifier::save`] wrote.
    pub fn open(path: impl AsRef<Path>) -> Result<Classifier, Error> {
        let file = Reader::open(path.as_ref(), FORMAT)?;
        let mut alphabet = Alphabet::default();
        for name in file.value::<Vec<String>>("alphabet")? {
            alphabet.intern(&name);
        }
        let separator = file.optional("separator")?;
        Ok(Classifier { separator, ..Classifier::new(alphabet, file.section("tree")?)? })
    }

    fn new(alphabet: Alphabet, bytes: Bytes) -> Result<Classifier, Error> {
        Ok(Classifier { alphabet, tree: Tree::from_bytes(bytes.clone())?, bytes, separator: None })
    }

    /// Records what parted the values in the file that it learned from. Its own file keeps that, so
    /// that whoever opens it can read other rows in the same way.
    pub fn with_separator(self, separator: char) -> Classifier {
        Classifier { separator: Some(separator), ..self }
    }

    /// What [`Classifier::with_separator`] recorded, if anything.
    pub fn separator(&self) -> Option<char> {
        self.separator
    }

    /// Writes the classifier to `path`. A failure leaves the file there as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = Some(path.as_ref());
        let mut file = Writer::beside(path, FORMAT)?;
        file.value("alphabet", &self.alphabet.names)?;
        file.section("tree", &self.bytes)?;
        self.separator.iter().try_for_each(|separator| file.value("separator", separator))?;
        file.finish(path)?;
        Ok(())
    }

    /// The tree itself, with its size and the statistics of its features.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Classifies a row of features. A value that was never seen ends the match.
    pub fn classify(&self, features: &[impl AsRef<str>]) -> Result<Classification<'_>, Error> {
        let (expected, found) = (self.tree.features().len(), features.len());
        if found != expected {
            return Err(Error::UnevenRow { expected, found });
        }
        // Most matches end after a few levels, so values are looked up only as they are needed.
        let answer = self.tree.classify_with(|level| {
            self.alphabet.symbol(features[self.tree.order()[level]].as_ref())
        });
        Ok(Classification {
            class: self.name(answer.class()),
            depth: answer.depth(),
            answer,
            classifier: self,
        })
    }

    fn name(&self, symbol: Symbol) -> &str {
        self.alphabet.names.get(symbol as usize).map_or("", |name| name)
    }
}

/// A [`Classifier`]'s answer.
#[derive(Clone, Copy)]
pub struct Classification<'a> {
    /// The majority class of the last node that matched.
    pub class: &'a str,
    /// How many features matched.
    pub depth: usize,
    answer: Answer<'a>,
    classifier: &'a Classifier,
}

impl<'a> Classification<'a> {
    /// The classes of the training rows that reached the node, with their counts.
    pub fn counts(&self) -> impl Iterator<Item = (&'a str, u32)> + use<'a> {
        let classifier = self.classifier;
        self.answer.counts().map(|(class, count)| (classifier.name(class), count))
    }
}
