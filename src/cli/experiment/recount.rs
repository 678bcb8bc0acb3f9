//! A model with other counts of slips, so that it can be scored on errors that it has not counted.

use std::path::Path;

use anyhow::{Result, ensure};
use confusables::rates::{self, Plan};
use confusables::spelling::Spelling;

use crate::Model;
use crate::train::copy;

/// A copy of `model` whose rates come from the counts in a file. Nothing else is trained again.
pub fn recounted(model: &Model, path: &Path) -> Result<Model> {
    let (old, language) = (&model.0.file, &model.0.language);
    ensure!(old.has("rates"), "{}: a model of format 1 takes no counts", path.display());
    let slips = corpora::read::slips(path, None)?;
    ensure!(
        slips.iter().all(|slip| slip.count.is_some()),
        "{}: a slip has no count",
        path.display()
    );

    let mut file = copy(model, None, |name| !name.starts_with("rates"))?;
    let fold =
        |members: Vec<String>| members.iter().map(|one| language.orthography.fold(one)).collect();
    let experts = model.0.proofreader.expert_info().into_iter();
    let sets: Vec<Vec<String>> = experts.map(|expert| fold(expert.members)).collect();
    let most = old.section("rates.words")?.len() / size_of::<u32>();
    let plan = Plan { sets: &sets, are_sets_discovered: false, counted: &slips, most };
    rates::learn(&mut file, language, &Spelling::open(old)?, &plan)?;
    Ok(Model::read(file.finish(None)?)?)
}
