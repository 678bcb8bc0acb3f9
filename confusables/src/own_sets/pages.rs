//! A user's text as pages, some of which are held out in each round of testing.

use corpora::read::Document;
use corpora::{Cause, Corpus, CorpusBuilder, Id, OPAQUE, Orthography, UNKNOWN};
use language::{Language, Passage};
use rayon::prelude::*;

use crate::experts::located::{Located, locate};

/// The text that experts are learned from.
pub struct Pages {
    /// Its tokens, with a document for each page.
    pub corpus: Corpus,
    pub(super) texts: Vec<String>,
    /// For each page, whether the model has a record of being trained on it.
    recorded: Vec<bool>,
}

/// One round of testing.
pub(super) struct Round {
    /// The pages that are held out, in order.
    pub pages: Vec<usize>,
    /// The sets that are tested on them.
    pub sets: Vec<usize>,
}

/// The end of the first sentence or paragraph that makes a text so many `bytes` long.
fn end_of_page(text: &str, bytes: usize) -> usize {
    let ends = text.as_bytes().array_windows().enumerate().skip(bytes);
    let mut ends =
        ends.filter(|(_, pair)| matches!(pair, [b'.' | b'?' | b'!', b' '] | [b'\n', b'\n']));
    ends.next().map_or(text.len(), |(at, _)| at + 2)
}

/// Whether a model was trained on a page, which it shows by having nearly all of its trigrams.
fn was_learned(language: &Language, page: &str) -> bool {
    const SAMPLE: usize = 800;
    let passage = Passage::new(language, &page[..page.floor_char_boundary(SAMPLE)]);
    // The page may start within a paragraph, and its last token may have been cut.
    let within = passage.tokens().skip(2).filter(|&at| !passage.slots[at + 1].is_boundary());
    let has = Vec::from_iter(within.map(|at| passage.has_trigram(at)));
    10 * has.iter().filter(|&&has| has).count() > 9 * has.len().saturating_sub(1)
}

impl Pages {
    /// Cuts some documents into pages. Those of a short text are shorter, so that there are always many.
    ///
    /// Each document comes with whether it goes on with the paragraph before. `is_recorded` says whether the
    /// model has a record of being trained on one.
    pub fn new(
        rules: &Orthography,
        documents: &[(String, bool)],
        is_recorded: impl Fn(&str) -> bool,
    ) -> Result<Pages, Cause> {
        const LONGEST: usize = 1500;
        const LEAST_PAGES: usize = 100;
        let bytes: usize = documents.iter().map(|(text, _)| text.len()).sum();
        let (mut builder, mut texts) = (CorpusBuilder::with(rules.clone()), Vec::new());
        let mut recorded = Vec::new();
        for (text, continues) in documents {
            let (mut rest, mut continues) = (&text[..], *continues);
            while !rest.is_empty() {
                let (text, after) =
                    rest.split_at(end_of_page(rest, LONGEST.min(bytes / LEAST_PAGES)));
                builder.push(Document { text, continues })?;
                texts.push(text.to_owned());
                (rest, continues) = (after, true);
            }
            recorded.resize(texts.len(), is_recorded(text));
        }
        Ok(Pages { corpus: builder.finish()?, texts, recorded })
    }

    /// Finds some sets in the text, and numbers its tokens as a language does.
    pub(super) fn locate(&mut self, language: &Language, sets: &[Vec<String>]) -> Vec<Located> {
        let mut located = locate(&self.corpus, sets.iter().cloned());
        let ids = ids_in(language, &self.corpus);
        let members = located.iter_mut().flat_map(|set| &mut set.ids).flatten();
        self.corpus.ids.iter_mut().chain(members).for_each(|id| *id = ids[*id as usize]);
        located
    }

    /// The page that has a position.
    pub(super) fn of(&self, at: u32) -> usize {
        self.corpus.documents.partition_point(|page| page.end <= at)
    }

    /// The rounds that it takes to test each set on enough uses. No round holds out more than a fifth of
    /// the text, nor any page that the model was trained on: it would know the answers there by heart.
    pub(super) fn rounds(&self, language: &Language, sets: &[Located]) -> Vec<Round> {
        const ROUNDS: usize = 5;
        const ENOUGH_USES: usize = 4000;
        /// Neighbouring pages share their subject, so they are held out together.
        const RUNS: usize = 200;
        let is_new =
            |&page: &usize| !self.recorded[page] && !was_learned(language, &self.texts[page]);
        let new: Vec<usize> = (0..self.texts.len()).into_par_iter().filter(is_new).collect();
        let count = (ROUNDS * new.len()).div_ceil(self.texts.len()).max(1);
        let mut on_page = vec![Vec::new(); self.texts.len()];
        for (set, located) in sets.iter().enumerate() {
            located.positions.iter().flatten().for_each(|&at| on_page[self.of(at)].push(set));
        }
        let mut tested = vec![0; sets.len()];
        let round = |number: usize| {
            let sets = Vec::from_iter((0..tested.len()).filter(|&set| tested[set] < ENOUGH_USES));
            let runs = new.chunks(new.len().div_ceil(RUNS).max(1)).skip(number).step_by(count);
            let mut pages = Vec::from_iter(runs.flatten().copied());
            pages.retain(|&page| on_page[page].iter().any(|set| sets.contains(set)));
            pages.iter().flat_map(|&page| &on_page[page]).for_each(|&set| tested[set] += 1);
            Round { pages, sets }
        };
        (0..count).map(round).filter(|round| !round.pages.is_empty()).collect()
    }
}

/// For each term of a corpus, its id in a language.
pub fn ids_in(language: &Language, corpus: &Corpus) -> Vec<Id> {
    let id = |(own, term): (Id, &corpora::Term)| match own {
        ..=OPAQUE => own,
        _ => language.lexicon.id(&term.text).unwrap_or(UNKNOWN),
    };
    (0..).zip(corpus.vocabulary.terms()).map(id).collect()
}
