//! Training a model.

use std::path::{Path, PathBuf};

use confusables::ConfusableSet;

use crate::train::{self, Options, Sets, Source};
use crate::{Error, Model, Progress};

/// Learns a model from raw text. The same text and options give the same bytes.
///
/// ```no_run
/// let trainer = motjuste::Trainer::new().language("nl").discover_sets();
/// let model = trainer.train(["nlwiki.xml.bz2"], "nl.model")?;
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Default)]
pub struct Trainer<'a> {
    options: Options,
    encoding: Option<String>,
    report: Option<Report<'a>>,
}

type Report<'a> = Box<dyn Fn(Progress) + Send + Sync + 'a>;

impl<'a> Trainer<'a> {
    /// A trainer with no sets, no word lists and no limits.
    pub fn new() -> Self {
        Trainer::default()
    }

    /// Names the language, by a tag such as `de` or `en-GB`. English brings its own sets, forms
    /// and counts of slips.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.options.language = Some(tag.into());
        self
    }

    /// Trains an expert for each line of a sets file.
    pub fn sets(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.sets = Sets::File(path.into());
        self
    }

    /// Finds the sets in the corpus.
    pub fn discover_sets(mut self) -> Self {
        self.options.sets = Sets::Auto;
        self
    }

    /// Adds a list of trusted words, one a line.
    pub fn words(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.words.push(path.into());
        self
    }

    /// Adds a list of word, tab, sounds, from which the sound of any word is learned.
    pub fn pronunciations(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.pronunciations.push(path.into());
        self
    }

    /// Adds a list of offensive words, one a line, which are then not predicted unless they are asked
    /// for. Such lists take the place of the English one that is built in.
    pub fn offensive(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.offensive.push(path.into());
        self
    }

    /// Adds a list of irregular forms, with all the forms of one word on a line: `go goes went gone`.
    pub fn forms(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.forms.push(path.into());
        self
    }

    /// Adds a list of slips: wrong, tab, right, and perhaps a tab and how often people made it.
    pub fn errors(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.errors.push(path.into());
        self
    }

    /// Adds text from other sources, to fit the last stages on. None of the corpus is then held out.
    pub fn held_out(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.held_out.push(path.into());
        self
    }

    /// Reads the policy from a file, in place of the one that was fitted on English.
    pub fn policy(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.policy = Some(path.into());
        self
    }

    /// Prunes what matters least until the model has no more than `bytes`.
    pub fn max_size(mut self, bytes: u64) -> Self {
        self.options.max_size = Some(bytes);
        self
    }

    /// Uses no more memory than `bytes`, or fails early and says how much would do.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.options.memory = Some(bytes);
        self
    }

    /// Makes each expert the paper's IGTree and nothing more.
    pub fn pure_experts(mut self, pure: bool) -> Self {
        self.options.pure_experts = pure;
        self
    }

    /// Leaves out the context network, which takes most of the time and finds many more slips.
    pub fn quick(mut self, quick: bool) -> Self {
        self.options.quick = quick;
        self
    }

    /// Takes tokens between spaces as they stand. The model then reads all text that way.
    pub fn pretokenized(mut self, pretokenized: bool) -> Self {
        self.options.pretokenized = pretokenized;
        self
    }

    /// Names the encoding of files that do not mark their own, such as `latin1` or `koi8-r`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    /// Tells `report` of each stage, note and warning.
    pub fn progress(mut self, report: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        self.report = Some(Box::new(report));
        self
    }

    /// Learns from files and folders, or standard input for `-`. The file at `output` is replaced
    /// in one step at the end, so a failure leaves it as it was.
    pub fn train(
        &self,
        corpus: impl IntoIterator<Item = impl Into<PathBuf>>,
        output: impl AsRef<Path>,
    ) -> Result<Model, Error> {
        let paths: Vec<PathBuf> = corpus.into_iter().map(Into::into).collect();
        self.spare_inputs(&paths, output.as_ref())?;
        self.run(Source::Files(&paths), Some(output.as_ref()))
    }

    /// Fits the last stages of a model again: how its evidence is weighed, and its thresholds. The
    /// `text` must be new to the model. Of the options, only the encoding and the policy apply;
    /// without one, the model keeps its own.
    pub fn refit(
        &self,
        model: &Model,
        text: impl IntoIterator<Item = impl Into<PathBuf>>,
        output: impl AsRef<Path>,
    ) -> Result<Model, Error> {
        let paths: Vec<PathBuf> = text.into_iter().map(Into::into).collect();
        self.spare_inputs(&paths, output.as_ref())?;
        let report = |progress: Progress| self.report.iter().for_each(|report| report(progress));
        train::refit(model, &paths, output.as_ref(), &self.options()?, &report)
            .map_err(train::Error::into_public)
    }

    /// Refuses an `output` that is one of the inputs.
    fn spare_inputs(&self, text: &[PathBuf], output: &Path) -> Result<(), Error> {
        let Options {
            words, pronunciations, forms, offensive, errors, held_out, policy, sets, ..
        } = &self.options;
        let sets = if let Sets::File(path) = sets { Some(path) } else { None };
        let mut inputs = [text, words, pronunciations, forms, offensive, errors, held_out]
            .into_iter()
            .flatten()
            .chain(sets)
            .chain(policy);
        let Ok(target) = output.canonicalize() else { return Ok(()) };
        if inputs.any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
            let problem = "the model would replace a file that it is learned from";
            return Err(Error::invalid(problem).in_file(output));
        }
        Ok(())
    }

    /// As [`Trainer::train`], and writes nothing. [`Model::save`] does.
    pub fn train_files(
        &self,
        corpus: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Result<Model, Error> {
        self.run(Source::Files(&corpus.into_iter().map(Into::into).collect::<Vec<_>>()), None)
    }

    /// Learns from plain texts. [`Model::save`] writes the result.
    pub fn train_texts(
        &self,
        texts: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Model, Error> {
        self.run(Source::Texts(&texts.into_iter().map(Into::into).collect::<Vec<_>>()), None)
    }

    fn options(&self) -> Result<Options, Error> {
        let encoding =
            self.encoding.as_deref().map(str::parse).transpose().map_err(Error::invalid)?;
        Ok(Options { encoding, ..self.options.clone() })
    }

    fn run(&self, source: Source, output: Option<&Path>) -> Result<Model, Error> {
        let mut options = self.options()?;
        let is_english = options
            .language
            .as_deref()
            .and_then(|tag| tag.split(['-', '_']).next())
            .is_some_and(|code| code.eq_ignore_ascii_case("en"));
        if is_english && matches!(options.sets, Sets::None) {
            options.sets = Sets::Suggested(
                ConfusableSet::parse(include_str!("../../models/en/sets.txt"))
                    .map_err(Error::invalid)?,
            );
        }
        if is_english {
            options.own_forms = include_str!("../../models/en/forms.txt");
            for line in include_str!("../../models/en/slips.tsv").lines() {
                options.slips.extend(corpora::read::Slip::parse(line).map_err(Error::invalid)?);
            }
        }
        let report = |progress: Progress| self.report.iter().for_each(|report| report(progress));
        train::train(source, output, &options, &report).map_err(train::Error::into_public)
    }
}
