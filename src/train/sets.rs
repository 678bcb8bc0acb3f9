//! Adding experts for a user's own confusable sets to a model.

use std::path::PathBuf;

use confusables::ConfusableSet;
use confusables::own_sets::{self, Pages, USUAL_ALARMS};
use corpora::read::{self, Document};
use corpora::{Cause, Encoding, Term, Tokenizer};
use language::NAMED;

use super::error::{copy_failed, unsaved};
use super::examples::require_examples;
use super::fingerprints::Fingerprints;
use super::set_report::SetReport;
use crate::model::is_of_memory;
use crate::{Error, Model, Progress, train};

/// Adds an expert for each of some confusable sets to a model, or replaces the one that it has. The new
/// model holds no sentences of the text.
///
/// ```no_run
/// let english = motjuste::Model::english();
/// let (model, reports) = english.expert_trainer("sets.txt").alarms(2.0).train(["books"])?;
/// println!("{:.0}% of swaps are mended", 100.0 * reports[0].mended.value);
/// model.save("mine.model")?;
/// # Ok::<(), motjuste::Error>(())
/// ```
pub struct ExpertTrainer<'a> {
    model: &'a Model,
    sets: PathBuf,
    alarms: f32,
    encoding: Option<Encoding>,
    pretokenized: bool,
    report: Box<dyn Fn(Progress) + Send + Sync + 'a>,
}

impl Model {
    /// A way to add experts for the sets in a file, which has one set a line. This model stays as it is.
    pub fn expert_trainer(&self, sets: impl Into<PathBuf>) -> ExpertTrainer<'_> {
        ExpertTrainer {
            model: self,
            sets: sets.into(),
            alarms: USUAL_ALARMS,
            encoding: None,
            pretokenized: false,
            report: Box::new(|_| {}),
        }
    }
}

impl<'a> ExpertTrainer<'a> {
    /// Sets the false alarms that each set may raise in 1,000 right uses of its words. The default is 5.
    pub fn alarms(self, alarms: f32) -> Self {
        ExpertTrainer { alarms, ..self }
    }

    /// Names the encoding of files that do not mark their own.
    pub fn encoding(self, encoding: Encoding) -> Self {
        ExpertTrainer { encoding: Some(encoding), ..self }
    }

    /// Says that the text is tokens between spaces. It must be so if the model's was, and only then.
    pub fn pretokenized(self, pretokenized: bool) -> Self {
        ExpertTrainer { pretokenized, ..self }
    }

    /// Tells `report` of each stage and warning.
    pub fn progress(self, report: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        ExpertTrainer { report: Box::new(report), ..self }
    }

    /// Learns from files and folders, or standard input for `-`. It gives the new model, and how each
    /// expert did. [`Model::save`] writes the model.
    pub fn train(
        &self,
        corpus: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Result<(Model, Vec<SetReport>), Error> {
        let paths: Vec<PathBuf> = corpus.into_iter().map(Into::into).collect();
        let (encoding, pretokenized, mut documents) =
            (self.encoding, self.pretokenized, Vec::new());
        let sets = self.read_sets()?;
        let options = read::Options { encoding, pretokenized, skip_repeats: true, by_line: false };
        let progress = |share| (self.report)(Progress::Share(share));
        (self.report)(Progress::Stage("Reading the text"));
        read::documents(&paths, options, &progress, |Document { text, continues }| {
            documents.push((text.to_owned(), continues));
            Ok(())
        })?;
        self.run(sets, documents, &paths)
    }

    /// The same, from plain texts.
    pub fn train_texts(
        &self,
        texts: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<(Model, Vec<SetReport>), Error> {
        let documents = texts.into_iter().map(|text| (text.into(), false)).collect();
        self.run(self.read_sets()?, documents, &["the text".into()])
    }

    /// Reads the sets, once all that can be refused without the text has been.
    fn read_sets(&self) -> Result<Vec<ConfusableSet>, Error> {
        let is_pretokenized = self.model.0.language.orthography.tokenizer == Tokenizer::Whitespace;
        let problem = if !(self.alarms > 0.0 && self.alarms <= 1000.0) {
            "the alarms in 1,000 right uses must be above 0, and at most 1000"
        } else if is_pretokenized && !self.pretokenized {
            "the model was trained on pretokenized text, so this text must be pretokenized too"
        } else if self.pretokenized && !is_pretokenized {
            "the model cuts raw text into tokens of its own, so this text must not be pretokenized"
        } else if self.model.0.proofreader.decision.thresholds()[0].is_infinite() {
            "the model was trained on too little text to make any finding; it needs 4,000 words or more"
        } else {
            return Ok(ConfusableSet::read(&self.sets, self.encoding)?);
        };
        Err(Error::invalid(problem))
    }

    fn run(
        &self,
        sets: Vec<ConfusableSet>,
        documents: Vec<(String, bool)>,
        names: &[PathBuf],
    ) -> Result<(Model, Vec<SetReport>), Error> {
        let base = self.model.base();
        let (language, earlier) = (&base.0.language, base.0.file.within(NAMED));
        if is_foreign(base, &documents) {
            let problem = "this is not the model's language, so a check would pass over it; \
                `motjuste train` makes a model for a new one";
            return Err(Cause::Other(problem.into()).in_files(names).into());
        }
        let learned = Fingerprints::open(&base.0.file).map_err(Error::of_model)?;
        let pages = Pages::new(&language.orthography, &documents, |text| learned.has(text));
        let pages = pages.map_err(|cause| cause.in_files(names))?;
        drop(documents);
        require_examples(base, &pages.corpus, &sets, &self.sets)?;

        (self.report)(Progress::Stage("Training the experts"));
        let is_kept = |name: &str| !is_of_memory(name) && !name.starts_with(NAMED);
        let mut file = train::copy(self.model, None, is_kept).map_err(copy_failed)?;
        let sets = Vec::from_iter(sets.into_iter().map(|set| set.members));
        let write = || {
            let words = sets.iter().flatten().flat_map(|member| member.split(' '));
            let is_new = |word: &&str| {
                language.lexicon.id(word).is_none_or(|id| !language.establishes(id, word))
            };
            let vocabulary = &pages.corpus.vocabulary;
            let new = words.filter(is_new).filter_map(|word| vocabulary.id(word));
            let new: Vec<&Term> = new.map(|id| vocabulary.term(id)).collect();
            language.lexicon.added.write(&mut file, NAMED, &new)?;
            let layer = (NAMED, earlier.has("experts").then_some(&earlier));
            let progress = |share| (self.report)(Progress::Share(share));
            let outcomes = own_sets::write(&mut file, layer, pages, &sets, self.alarms, &progress)?;
            Ok((Model::read(file.finish(None)?)?, outcomes))
        };
        let (model, outcomes) = write().map_err(unsaved)?;
        let model = model.learner().progress(&self.report).take_over(self.model, &sets)?;
        Ok((model, outcomes.into_iter().map(SetReport::new).collect()))
    }
}

/// Whether a check would pass over most of a sample of some documents, as being in another language.
fn is_foreign(model: &Model, documents: &[(String, bool)]) -> bool {
    let sample = documents.iter().step_by(documents.len().div_ceil(50).max(1));
    let sample = Vec::from_iter(sample.map(|(text, _)| &text[..text.floor_char_boundary(4000)]));
    let sample = sample.join("\n\n");
    let foreign: usize = model.0.proofreader.foreign(&sample).iter().map(|span| span.len()).sum();
    10 * foreign > 9 * sample.len()
}
