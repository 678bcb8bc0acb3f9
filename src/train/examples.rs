//! Refusing a user's set that their text cannot teach.

use std::path::Path;

use confusables::ConfusableSet;
use confusables::experts::located::locate;
use corpora::{Cause, Corpus};

use crate::{Error, Model};

/// With fewer examples of a member, an expert learns little more than which is commoner.
pub const LEAST_EXAMPLES: u32 = 8;

/// Refuses the file of `sets` at `path`, unless a corpus that a model has read has enough of each member.
pub(super) fn require_examples(
    model: &Model,
    corpus: &Corpus,
    sets: &[ConfusableSet],
    path: &Path,
) -> Result<(), Error> {
    let rules = &model.0.language.orthography;
    for (set, located) in
        sets.iter().zip(locate(corpus, sets.iter().map(|set| set.members.clone())))
    {
        for (member, examples) in set.members.iter().zip(located.examples()) {
            let cause = match examples {
                0 if rules.tokens(member).count() > member.split(' ').count() => format!(
                    "the model cuts {member:?} into several tokens; `motjuste train --sets` keeps it whole"
                ),
                0 => format!("{member:?} never occurs in the text"),
                1..LEAST_EXAMPLES => format!(
                    "there is too little text: an expert needs {LEAST_EXAMPLES} uses of each word, and \
                    {member:?} has {examples}"
                ),
                _ => continue,
            };
            return Err(Cause::Line(set.line, cause).in_file(path).into());
        }
    }
    Ok(())
}
