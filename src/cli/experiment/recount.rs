//! A model with other counts of slips, so that it can be scored on errors that it has not counted.

use std::path::Path;

use anyhow::{Result, ensure};
use confusables::estimate::{self, Plan};
use confusables::spelling::Spelling;

use crate::Model;
use crate::train::copy;

/// A copy of `model` whose rates come from the counts in a file. Nothing else is trained again.
pub fn recounted(model: &Model, path: &Path) -> Result<Model> {
    let (old, language) = (&model.0.file, &model.0.language);
    let slips = corpora::read::slips(path, None)?;
    ensure!(
        slips.iter().all(|slip| slip.count.is_some()),
        "{}: a slip has no count",
        path.display()
    );

    let mut file = copy(model, None, |name| !name.starts_with("rates"))?;
    let sets = model.0.proofreader.learners.experts.sets();
    let most = old.section("rates.words")?.len() / size_of::<u32>();
    let plan =
        Plan { sets: &sets, are_sets_discovered: false, counted: &slips, most, words: Plan::WORDS };
    estimate::learn(&mut file, language, &Spelling::open(old)?, &plan)?;
    Ok(Model::read(file.finish(None)?)?)
}
