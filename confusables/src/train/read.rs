//! Reading what training is given, and holding some of the corpus out.

use std::path::PathBuf;

use corpora::read::{self, Document};
use corpora::{Cause, Corpus, CorpusBuilder, Tokenizer};

use super::memory::{Limits, Needs};
use super::{Options, Progress, Report, Sets, Source};
use crate::language::lexicon::WordLists;
use crate::{ConfusableSet, Error};

/// The small files beside the corpus.
pub(super) struct Inputs {
    pub sets: Vec<ConfusableSet>,
    pub lists: WordLists,
    /// Misspellings with their corrections.
    pub known: Vec<(String, String)>,
}

impl Inputs {
    pub fn read(options: &Options) -> Result<Inputs, corpora::Error> {
        let sets = match &options.sets {
            Sets::File(path) => ConfusableSet::read(path, options.encoding)?,
            Sets::Suggested(sets) => sets.clone(),
            Sets::None | Sets::Auto => Vec::new(),
        };
        let (mut lists, mut known) = (WordLists::default(), Vec::new());
        for (index, path) in options.words.iter().enumerate() {
            for word in read::word_list(path, options.encoding)? {
                *lists.entry(word).or_default() |= 1 << (index % 32);
            }
        }
        for path in &options.errors {
            known.extend(read::misspellings(path, options.encoding)?);
        }
        Ok(Inputs { sets, lists, known })
    }

    /// The members of each set that the corpus can teach.
    pub fn sets_within(
        &self,
        corpus: &Corpus,
        options: &Options,
        report: Report,
    ) -> Result<Vec<Vec<String>>, Error> {
        let located =
            crate::experts::learn::locate(corpus, self.sets.iter().map(|set| set.members.clone()));
        let mut sets = Vec::new();
        for (set, located) in self.sets.iter().zip(located) {
            let members = || set.members.iter().zip(&located.positions);
            if let (Sets::File(path), Some((absent, _))) =
                (&options.sets, members().find(|(_, positions)| positions.is_empty()))
            {
                return Err(Cause::Line(
                    set.line,
                    format!("{absent:?} never occurs in the training text"),
                )
                .in_file(path)
                .into());
            }
            let present: Vec<String> = members()
                .filter(|(_, positions)| !positions.is_empty())
                .map(|(member, _)| member.clone())
                .collect();
            sets.extend((present.len() > 1).then_some(present));
        }
        if let lacking @ 1.. = self.sets.len() - sets.len() {
            report(Progress::Warning(&format!(
                "{lacking} of the {} sets are left out, since the corpus lacks their words",
                self.sets.len()
            )));
        }
        Ok(sets)
    }
}

/// A corpus in two parts.
pub(super) struct Split {
    pub corpus: Corpus,
    pub tokenizer: Tokenizer,
    pub held_out: Vec<String>,
    pub held_out_words: usize,
}

pub(super) fn count_words(text: &str) -> usize {
    text.split_ascii_whitespace().count()
}

/// How many of a corpus's first `bytes` are held out: a twentieth, and of a huge one less.
fn held_out_share(bytes: usize) -> usize {
    (bytes / 20).min(800 * bytes.isqrt())
}

pub(super) fn corpus(
    source: Source,
    options: &Options,
    inputs: &Inputs,
    report: Report,
) -> Result<(Split, Limits), Error> {
    let (mut builder, mut held_out) = (CorpusBuilder::new(options.pretokenized), Vec::new());
    let (mut seen, mut held, mut is_after_held, tokenizer) = (0, 0, false, builder.tokenizer());
    let mut needs = Needs { listed: inputs.lists.len(), ..Needs::default() };
    let mut take = |Document { text, continues }: Document| {
        seen += text.len();
        if options.memory.is_some_and(|allowed| needs.least() > allowed) {
            // The rest is only counted, so that the refusal can say how much it would take.
            needs.grow_by(tokenizer.tokens(text).count());
        } else if held + text.len() / 2 <= held_out_share(seen) {
            (held, is_after_held) = (held + text.len(), true);
            held_out.push(text.to_owned());
        } else {
            builder.push(Document {
                text,
                continues: continues && !std::mem::take(&mut is_after_held),
            })?;
            (needs.positions, needs.spellings) = builder.size();
        }
        Ok(())
    };
    let names = match source {
        Source::Files(paths) => {
            let reading = read::Options {
                encoding: options.encoding,
                pretokenized: options.pretokenized,
                skip_repeats: true,
            };
            read::documents(paths, reading, &|share| report(Progress::Share(share)), take)?;
            paths.to_vec()
        }
        Source::Texts(texts) => {
            texts
                .iter()
                .try_for_each(|text| take(Document { text, continues: false }))
                .map_err(|cause| cause.in_file("the corpus"))?;
            vec![PathBuf::from("the corpus")]
        }
    };
    let limits = needs.limits(options.memory)?;
    let corpus = builder.finish().map_err(|cause| cause.in_files(&names))?;
    let held_out_words = held_out.iter().map(|text| count_words(text)).sum();
    Ok((Split { corpus, tokenizer, held_out, held_out_words }, limits))
}
