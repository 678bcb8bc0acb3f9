//! A model with other counts of slips, so that it can be scored on errors that it has not counted.

use std::path::Path;

use anyhow::{Result, ensure};
use confusables::estimate::{self, Plan};
use corpora::read::Slip;
use igtree::store::Writer;

use crate::Model;

/// The slips in a file, each of which must have a count.
pub fn read_counts(path: &Path) -> Result<Vec<Slip>> {
    let slips = corpora::read::slips(path, None)?;
    ensure!(
        slips.iter().all(|slip| slip.count.is_some()),
        "{}: a slip has no count",
        path.display()
    );
    Ok(slips)
}

/// A `model` whose rates come from other counts. Nothing else is trained again.
pub fn recounted(model: &Model, counted: &[Slip]) -> Result<Model> {
    let (old, learners, mut new) =
        (&model.0.file, &model.0.proofreader.learners, Writer::scratch());
    let (sets, most) =
        (learners.experts.sets(), old.section("rates.words")?.len() / size_of::<u32>());
    let plan = Plan { sets: &sets, are_sets_discovered: false, counted, most, words: Plan::WORDS };
    estimate::learn(&mut new, &learners.language, &learners.spelling, &plan)?;
    Ok(Model::read(old.filter(|name| !name.starts_with("rates")).patched(&new.draft()?))?)
}
