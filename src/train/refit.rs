//! Fitting a model's last stages again, which takes a small part of the time of training.

use std::path::{Path, PathBuf};

use confusables::Policy;
use confusables::experts::Experts;
use corpora::Tokenizer;
use igtree::store::Writer;

use super::error::{Error, unwritten};
use super::held_out::{HeldOut, is_fitted};
use super::options::{Options, Report};
use crate::Model;
use crate::Progress;
use crate::model::{About, FORMAT, is_of_memory};

/// Starts a file with the sections of a model that are `wanted`.
pub fn copy(
    model: &Model,
    output: Option<&Path>,
    wanted: impl Fn(&str) -> bool,
) -> Result<Writer, igtree::Error> {
    let (old, mut file) = (&model.0.file, Writer::beside(output, FORMAT)?);
    // The copy gets a new checksum, which must not hide old damage.
    old.verify()?;
    file.copy(&old.filter(wanted), "")?;
    Ok(file)
}

/// Fits the last stages of a model on the text at `paths`, and replaces the file at `output` with
/// the result in one step. Text that the model has learned is kept, and so are a user's own experts.
pub fn refit(
    model: &Model,
    paths: &[PathBuf],
    output: &Path,
    options: &Options,
    report: Report,
) -> Result<Model, Error> {
    let policy = options.read_policy()?;
    report(Progress::Stage("Reading the text"));
    let pretokenized = model.0.language.orthography.tokenizer == Tokenizer::Whitespace;
    let held_out =
        HeldOut::read(paths, corpora::read::Options { pretokenized, ..options.reading() })?;
    report(Progress::Stage("Fitting the decision"));
    let fit = || {
        let is_added = |name: &str| is_of_memory(name) || name.starts_with(language::NAMED);
        let mut file = copy(model, Some(output), |name| !is_fitted(name) && !is_added(name))?;
        let policy = Some(policy.map_or_else(|| Policy::open(&model.0.file), Ok)?);
        held_out.fit(&mut file, options, policy, Experts::have_budgets(&model.0.file), report)?;
        file.value(
            "about",
            &About { held_out_words: held_out.words as u64, ..model.0.about.clone() },
        )?;
        file.copy(&model.0.file.filter(is_added), "")?;
        Model::read(file.finish(Some(output))?)
    };
    fit().map_err(|cause| unwritten(Some(output), cause))
}
