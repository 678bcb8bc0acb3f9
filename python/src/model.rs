//! `motjuste.Model`.

use std::path::PathBuf;

use motjuste::{ExpertTrainer, Learner, Predictor};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::convert::{Source, Strings, error, strings};
use crate::history::History;
use crate::interrupt::interruptible;
use crate::options::{Opinion, Options};
use crate::results::{Finding, Phrase, Prediction, SetReport};

/// All that was learned of a language. Threads can share it.
#[pyclass(frozen, module = "motjuste")]
pub struct Model(pub motjuste::Model);

#[pymethods]
impl Model {
    /// The English model that is built in.
    #[staticmethod]
    fn english() -> Model {
        Model(motjuste::Model::english())
    }

    /// Opens a model file.
    #[staticmethod]
    fn open(path: PathBuf) -> PyResult<Model> {
        motjuste::Model::open(path).map(Model).map_err(error)
    }

    /// Reads a model from the bytes of its file.
    #[staticmethod]
    fn from_bytes(data: Vec<u8>) -> PyResult<Model> {
        motjuste::Model::from_bytes(data).map(Model).map_err(error)
    }

    /// Writes the model. A file at `path` is replaced in one step.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(path)).map_err(error)
    }

    /// The language's tag, if training was told it.
    #[getter]
    fn language(&self) -> Option<&str> {
        self.0.language()
    }

    /// The wrong words in a text, or in the file at a `pathlib.Path`, in order.
    ///
    /// `markup` is a name such as "markdown"; a file's is known by its name. `sensitivity` is "low",
    /// "normal" or "high". `kinds` keeps only some kinds, and words in `accept` are always right.
    /// `unknown_words` also reports every other word that the model lacks.
    /// `variant` is "en-GB" or "en-US", and the `method` "igtree" is the paper's trees alone.
    /// `config` is the path of a `motjuste.toml`, whose settings the other options outrank.
    /// `second_opinion` has a pretrained model judge the doubtful places: `True` for the default one,
    /// a name on the Hugging Face Hub, or a folder. It is downloaded on first use.
    #[pyo3(signature = (
        text, *, markup=None, sensitivity=None, kinds=None, accept=None, explain=false,
        unknown_words=None,
        variant=None, method="default", config=None, second_opinion=None
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn check(
        &self,
        text: &Bound<PyAny>,
        markup: Option<&str>,
        sensitivity: Option<&str>,
        kinds: Strings,
        accept: Strings,
        explain: bool,
        unknown_words: Option<bool>,
        variant: Option<&str>,
        method: &str,
        config: Option<PathBuf>,
        second_opinion: Option<Opinion>,
    ) -> PyResult<Vec<Finding>> {
        let options =
            Options { markup, sensitivity, kinds, accept, variant, method, config, second_opinion };
        options.run(&self.0, text, |checker, text| {
            let checker = unknown_words.into_iter().fold(checker, motjuste::Checker::unknown_words);
            Ok(Finding::all(text, checker.explain(explain).check(text)?))
        })
    }

    /// A text after its sure corrections. The options are those of `check`. No file is changed.
    #[pyo3(signature = (
        text, *, markup=None, sensitivity=None, kinds=None, accept=None,
        variant=None, method="default", config=None, second_opinion=None
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn fix(
        &self,
        text: &Bound<PyAny>,
        markup: Option<&str>,
        sensitivity: Option<&str>,
        kinds: Strings,
        accept: Strings,
        variant: Option<&str>,
        method: &str,
        config: Option<PathBuf>,
        second_opinion: Option<Opinion>,
    ) -> PyResult<String> {
        let options =
            Options { markup, sensitivity, kinds, accept, variant, method, config, second_opinion };
        options.run(&self.0, text, |checker, text| Ok(checker.fix(text)?.text))
    }

    /// The likeliest words after `context`, or in its blank (`___`), best first.
    ///
    /// `complete` finishes the last word instead. `among` gives the only answers allowed, and
    /// `punctuation` and `offensive` admit marks and offensive words. With `blank=False`, underscores
    /// are only text. A `history` adds what the writer has written before.
    #[pyo3(signature = (
        context, top=5, *, complete=false, among=None, punctuation=false, offensive=false,
        blank=true, history=None
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn predict(
        &self,
        py: Python,
        context: &str,
        top: usize,
        complete: bool,
        among: Strings,
        punctuation: bool,
        offensive: bool,
        blank: bool,
        history: Option<&History>,
    ) -> PyResult<Vec<Prediction>> {
        let predictor = self.0.predictor().top(top).complete(complete).among(strings(among)?);
        let predictor = predictor.punctuation(punctuation).offensive(offensive).blank(blank);
        let predictor = history.iter().map(|own| &own.0).fold(predictor, Predictor::history);
        let convert = |one: motjuste::Prediction| {
            let replaces = predictor.replaces(context).into();
            Prediction { word: one.word, probability: one.probability, replaces }
        };
        Ok(py.detach(|| predictor.predict(context)).into_iter().map(convert).collect())
    }

    /// Two words or more that follow `context`, or `None` unless they are likelier right than not.
    /// The options are those of `predict`.
    #[pyo3(signature = (context, *, complete=false, offensive=false, history=None))]
    fn phrase(
        &self,
        py: Python,
        context: &str,
        complete: bool,
        offensive: bool,
        history: Option<&History>,
    ) -> Option<Phrase> {
        let predictor = self.0.predictor().complete(complete).offensive(offensive).blank(false);
        let predictor = history.iter().map(|own| &own.0).fold(predictor, Predictor::history);
        let (phrase, replaces) =
            (py.detach(|| predictor.phrase(context))?, predictor.replaces(context));
        Some(Phrase {
            text: phrase.text,
            probability: phrase.probability,
            replaces: replaces.into(),
        })
    }

    /// A new model: this one with your own text added. It holds that text's sentences.
    ///
    /// `text` is a text, a path, or an iterable of either. `sets` is a file of confusable sets. The
    /// model is also written to `output`, if there is one.
    #[pyo3(signature = (text, output=None, *, sets=None))]
    fn learn(
        &self,
        text: &Bound<PyAny>,
        output: Option<PathBuf>,
        sets: Option<PathBuf>,
    ) -> PyResult<Model> {
        let (source, base) = (Source::new(text)?, self.0.clone());
        source.must_not_have(output.as_deref())?;
        interruptible(text.py(), output, move |report| {
            let learner = sets.into_iter().fold(base.learner().progress(report), Learner::sets);
            match source {
                Source::Paths(paths) => learner.learn(paths),
                Source::Texts(texts) => learner.learn_texts(texts),
            }
        })
        .map(Model)
    }

    /// Gives this model with an expert for each set in the file `sets`, and a report on each expert. It also
    /// writes the new model to `output` if there is one.
    ///
    /// `corpus` is a text, a path, or an iterable of either, which uses the words of the sets rightly.
    /// Each set may raise so many false `alarms` in 1,000 right uses; the default is 5.
    /// `pretokenized` says that the text is tokens between spaces, as the model's was.
    #[pyo3(signature = (sets, corpus, output=None, *, alarms=None, pretokenized=false))]
    fn train_sets(
        &self,
        sets: PathBuf,
        corpus: &Bound<PyAny>,
        output: Option<PathBuf>,
        alarms: Option<f32>,
        pretokenized: bool,
    ) -> PyResult<(Model, Vec<SetReport>)> {
        let (source, base) = (Source::new(corpus)?, self.0.clone());
        source.must_not_have(output.as_deref())?;
        Source::Paths(vec![sets.clone()]).must_not_have(output.as_deref())?;
        let (sender, reports) = std::sync::mpsc::channel();
        let model = interruptible(corpus.py(), output, move |report| {
            let trainer = base.expert_trainer(sets).pretokenized(pretokenized).progress(report);
            let trainer = alarms.into_iter().fold(trainer, ExpertTrainer::alarms);
            let (model, reports) = match source {
                Source::Paths(paths) => trainer.train(paths),
                Source::Texts(texts) => trainer.train_texts(texts),
            }?;
            let _ = sender.send(reports);
            Ok(model)
        })?;
        Ok((Model(model), reports.try_iter().flatten().map(SetReport::from).collect()))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let bytes = PyBytes::new(py, self.0.as_bytes());
        Ok((py.get_type::<Model>().getattr("from_bytes")?, PyTuple::new(py, [bytes])?))
    }

    fn __repr__(&self) -> String {
        format!("<Model {}>", self.0.language().unwrap_or("of an unnamed language"))
    }
}
