//! Adding a user's own text to a model.
//!
//! The model keeps the sentences that it was given. Each run starts again from the base and from
//! all of them, so neither the order nor a repeat of the runs changes the result.

pub(crate) mod cache;
mod notes;
mod terms;

use std::path::PathBuf;

use confusables::own_sets::{self, Pages, USUAL_ALARMS};
use confusables::sets::are_same;
use confusables::{ConfusableSet, spelling};
use corpora::{Cause, Corpus, Encoding};
use igtree::Ngrams;
use igtree::store::Writer;
use language::memory::{self, Memory};
use language::{OF_MEMORY, Passage, trust};
use rayon::prelude::*;

use self::notes::Notes;
pub(crate) use self::notes::is_learned_from;
use super::error::{copy_failed, unsaved};
use super::examples::require_examples;
use super::set_report::SetReport;
use crate::model::{Learned, is_of_memory};
use crate::{Error, Model, Progress, train};

/// Adds one's own text to a model: its terms become words, and its contexts evidence. The new model
/// holds the text's sentences, so it is as private as they are.
///
/// ```
/// let text = "Deploy with Frobnix. Frobnix builds it. We like Frobnix. Ask the Frobnix team.";
/// let house = motjuste::Model::english().learner().learn_texts([text])?;
/// assert_eq!(house.predictor().complete(true).predict("We use Frobn")[0].word, "Frobnix");
/// # Ok::<(), motjuste::Error>(())
/// ```
pub struct Learner<'a> {
    model: &'a Model,
    sets: Option<PathBuf>,
    encoding: Option<String>,
    report: Box<dyn Fn(Progress) + Send + Sync + 'a>,
}

impl Model {
    /// A way to add text to this model, which itself stays as it is.
    pub fn learner(&self) -> Learner<'_> {
        Learner { model: self, sets: None, encoding: None, report: Box::new(|_| {}) }
    }
}

impl<'a> Learner<'a> {
    /// Also trains an expert for each line of a sets file.
    pub fn sets(self, path: impl Into<PathBuf>) -> Self {
        Learner { sets: Some(path.into()), ..self }
    }

    /// Names the encoding of files that do not mark their own, such as `latin1`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Learner { encoding: Some(label.into()), ..self }
    }

    /// Tells `report` of each stage and warning.
    pub fn progress(self, report: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        Learner { report: Box::new(report), ..self }
    }

    /// Learns from files and folders, or standard input for `-`: documents, the comments of source
    /// code, and corpora. [`Model::save`] writes the result.
    pub fn learn(
        &self,
        paths: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Result<Model, Error> {
        let paths: Vec<PathBuf> = paths.into_iter().map(Into::into).collect();
        self.run(&paths, |notes, encoding| notes.read(&paths, encoding, &*self.report))
    }

    /// Learns from those of some files that can be read. If they have no text, there is no model.
    pub(crate) fn learn_readable(
        &self,
        files: &[PathBuf],
        encoding: Option<Encoding>,
    ) -> Result<Option<Model>, Error> {
        let mut is_empty = false;
        let learned = self.run(files, |notes, _| {
            files.iter().for_each(|file| drop(notes.add_file(file, false, encoding)));
            is_empty = !notes.has_read_words;
            Ok(())
        });
        if is_empty { Ok(None) } else { learned.map(Some) }
    }

    /// Learns from plain texts.
    pub fn learn_texts(
        &self,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Model, Error> {
        self.run(&["the text".into()], |notes, _| {
            texts.into_iter().try_for_each(|text| notes.add_text(text.as_ref()))
        })
    }

    fn run(
        &self,
        names: &[PathBuf],
        read: impl FnOnce(&mut Notes, Option<Encoding>) -> Result<(), Error>,
    ) -> Result<Model, Error> {
        let encoding =
            self.encoding.as_deref().map(str::parse).transpose().map_err(Error::invalid)?;
        let listed = self.sets.as_ref().map(|path| ConfusableSet::read(path, encoding));
        let listed = listed.transpose()?.unwrap_or_default();
        let file = self.copy()?;

        (self.report)(Progress::Stage("Reading the text"));
        let mut notes = Notes::of(self.model, self.model.base()).map_err(Error::of_model)?;
        read(&mut notes, encoding)?;
        if !notes.has_read_words {
            return Err(Cause::Empty.in_files(names).into());
        }
        let corpus = notes.corpus().map_err(Error::of_input)?;
        if let Some(path) = &self.sets {
            require_examples(self.model, &corpus, &listed, path)?;
        }
        let listed = Vec::from_iter(listed.into_iter().map(|set| set.members));
        let sets = [house_sets(self.model, &listed), listed].concat();
        self.write(file, &notes, corpus, sets).map_err(unsaved)
    }

    /// Learns all the text that another model has learned, and its sets but those that are `replaced`.
    pub(super) fn take_over(
        &self,
        other: &Model,
        replaced: &[Vec<String>],
    ) -> Result<Model, Error> {
        if other.0.learned.is_none() {
            return Ok(self.model.clone());
        }
        let notes = Notes::of(other, self.model).map_err(Error::of_model)?;
        let corpus = notes.corpus().map_err(Error::of_input)?;
        self.write(self.copy()?, &notes, corpus, house_sets(other, replaced)).map_err(unsaved)
    }

    fn copy(&self) -> Result<Writer, Error> {
        train::copy(self.model, None, |name| !is_of_memory(name)).map_err(copy_failed)
    }

    fn write(
        &self,
        mut file: Writer,
        notes: &Notes,
        mut corpus: Corpus,
        sets: Vec<Vec<String>>,
    ) -> Result<Model, igtree::Error> {
        (self.report)(Progress::Stage("Telling terms from typos"));
        let (terms, typos) = terms::choose(notes, &corpus, &sets);
        notes.base.0.language.lexicon.added.write(&mut file, OF_MEMORY, &terms)?;
        let terms = terms.len() as u64;
        let with_terms = Model::read(file.draft()?)?;
        let language = &*with_terms.0.language;
        spelling::added::write(&mut file, &language.lexicon)?;

        // The experts come before the trie, which would know their held-out text by heart.
        if !sets.is_empty() {
            (self.report)(Progress::Stage("Training the experts"));
            let text = Vec::from_iter(notes.sentences.values().map(String::as_str)).join("\n\n");
            let pages = Pages::new(&language.orthography, &[(text, false)], |_| false);
            let pages = pages.map_err(std::io::Error::other)?;
            let progress = |share| (self.report)(Progress::Share(share));
            let layer = (OF_MEMORY, None);
            for outcome in own_sets::write(&mut file, layer, pages, &sets, USUAL_ALARMS, &progress)?
            {
                if let SetReport { members, advice: Some(advice), .. } = SetReport::new(outcome) {
                    (self.report)(Progress::Note(&format!("{}: {advice}", members.join("/"))));
                }
            }
        }

        (self.report)(Progress::Stage("Growing the tries"));
        let ids = own_sets::ids_in(language, &corpus);
        corpus.ids.iter_mut().for_each(|id| *id = ids[*id as usize]);
        // The last twentieth is held out while the trust is fitted.
        let kept = notes.sentences.len() - notes.sentences.len() / 20;
        let end = corpus.documents[kept - 1].end;
        let held_out: Vec<&str> = notes.sentences.values().skip(kept).map(String::as_str).collect();
        let held_out: Vec<String> = held_out.chunks(50).map(|some| some.join("\n\n")).collect();
        let held_out: Vec<Passage> =
            held_out.iter().map(|text| Passage::new(language, text)).collect();
        let (trie, trust) = rayon::join(
            || memory::grow(&language.lexicon, &corpus.ids, corpus.positions()),
            || fit_trust(&with_terms, &corpus, end, &held_out),
        );
        let trust = trust?;
        Memory::write(&mut file, &trie?, trust, notes.identifiers.iter().map(String::as_str))?;
        notes.write(&mut file)?;

        let words =
            notes.sentences.values().map(|sentence| sentence.split(' ').count() as u64).sum();
        let (sentences, identifiers) =
            (notes.sentences.len() as u64, notes.identifiers.len() as u64);
        file.value(
            "memory",
            &Learned { sentences, words, terms, typos, identifiers, trust, sets },
        )?;
        Model::read(file.finish(None)?)
    }
}

/// The sets that a model has learned with its text, but those that are `replaced`.
fn house_sets(model: &Model, replaced: &[Vec<String>]) -> Vec<Vec<String>> {
    let all = model.0.learned.iter().flat_map(|learned| &learned.sets);
    all.filter(|old| !replaced.iter().any(|new| are_same(old, new))).cloned().collect()
}

/// How far to trust a trie of the corpus up to `end`, by passages from after it.
fn fit_trust(
    model: &Model,
    corpus: &Corpus,
    end: u32,
    held_out: &[Passage],
) -> Result<f32, igtree::Error> {
    const ENOUGH_PASSAGES: usize = 12;
    let mut positions = corpus.positions();
    positions.retain(|&at| at < end);
    let ngrams =
        Ngrams::from_bytes(memory::grow(&model.0.language.lexicon, &corpus.ids, positions)?)?;
    let trials = held_out.par_iter().take(ENOUGH_PASSAGES).flat_map_iter(|passage| {
        let by_model = model.0.predictor.probabilities(passage.text);
        trust::trials(&ngrams, passage, by_model.into_iter().map(|(_, probability)| probability))
    });
    Ok(trust::fit(&trials.collect::<Vec<_>>()))
}
