//! The places where a word departs from its usual case, as `essen` does from `Essen` after `wir`.

use std::io;

use corpora::{Case, Corpus, Id, Map};
use igtree::store::{Reader, Writer};

use crate::array::Index;

const SECTION: &str = "capitals";

/// For each word, the words after which the corpus mostly has it in its other case. A model may lack it.
pub struct Capitals(Option<Index>);

impl Capitals {
    /// Finds those pairs among the first `terms` of a corpus, and writes them.
    pub fn write(file: &mut Writer, corpus: &Corpus, terms: Id) -> io::Result<()> {
        let usual = |id: Id| {
            let term = corpus.vocabulary.term(id);
            term.is_spelled().then(|| Case::of(&term.usual))
        };
        let usual = Vec::from_iter((0..terms).map(usual));
        // In a heading the first word of a pair has an unusual case too.
        let pairs =
            corpus.ids.windows(2).zip(corpus.cases.windows(2)).filter_map(|(ids, cases)| {
                let [before, own] = [ids[0], ids[1]].map(|id| *usual.get(id as usize)?);
                let is_plain = |case| matches!(case, Case::Lower | Case::Title);
                let counts = before? == cases[0] && is_plain(own?) && is_plain(cases[1]);
                counts.then_some(((ids[1], ids[0]), own? != cases[1]))
            });
        let mut leads = Map::<(Id, Id), i32>::default();
        for (pair, _) in pairs.clone().filter(|(_, is_unusual)| *is_unusual) {
            *leads.entry(pair).or_default() += 1;
        }
        for (pair, _) in pairs.filter(|(_, is_unusual)| !is_unusual) {
            leads.entry(pair).and_modify(|lead| *lead -= 1);
        }
        Index::write(file, SECTION, leads.into_iter().filter(|lead| lead.1 > 1).map(|lead| lead.0))
    }

    pub(super) fn open(file: &Reader) -> Result<Capitals, igtree::Error> {
        file.has(SECTION).then(|| Index::open(file, SECTION)).transpose().map(Capitals)
    }

    /// Whether a word mostly has its other case after another.
    pub(super) fn departs(&self, before: Id, word: Id) -> bool {
        self.0.as_ref().is_some_and(|index| index.get(word).any(|other| other == before))
    }
}
