//! Reading what training is given, and holding some of the corpus out.

use std::path::PathBuf;

use corpora::read::{self, Document};
use corpora::{Cause, Corpus, CorpusBuilder, Tokenizer};

use super::Error;
use super::held_out::HeldOut;
use super::memory::{Limits, Needs};
use super::{Options, Progress, Report, Sets, Source};
use confusables::ConfusableSet;
use confusables::experts::located::locate;
use language::lexicon::WordLists;

/// The small files beside the corpus.
pub(super) struct Inputs {
    pub sets: Vec<ConfusableSet>,
    pub lists: WordLists,
    /// Misspellings with their corrections.
    pub known: Vec<(String, String)>,
    /// The slips that have counts.
    pub counted: Vec<read::Slip>,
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
        let mut counted = options.slips.clone();
        for path in &options.errors {
            for slip in read::slips(path, options.encoding)? {
                match slip.count {
                    Some(_) => counted.push(slip),
                    None => known.push((slip.wrong, slip.right)),
                }
            }
        }
        Ok(Inputs { sets, lists, known, counted })
    }

    /// The members of each set that the corpus can teach.
    pub fn sets_within(
        &self,
        corpus: &Corpus,
        options: &Options,
        report: Report,
    ) -> Result<Vec<Vec<String>>, Error> {
        let located = locate(corpus, self.sets.iter().map(|set| set.members.clone()));
        let mut sets = Vec::new();
        for (set, located) in self.sets.iter().zip(located) {
            let mut present = Vec::new();
            for (member, examples) in set.members.iter().zip(located.examples()) {
                if examples > 0 {
                    present.push(member.clone());
                } else if let Sets::File(path) = &options.sets {
                    let cause = format!("{member:?} never occurs in the training text");
                    return Err(Cause::Line(set.line, cause).in_file(path).into());
                }
            }
            sets.extend((present.len() > 1).then_some(present));
        }
        let (all, lacking) = (self.sets.len(), self.sets.len() - sets.len());
        if lacking > 0 {
            report(Progress::Warning(&format!(
                "{lacking} of the {all} sets are left out, since the corpus lacks their words"
            )));
        }
        Ok(sets)
    }
}

/// A corpus in two parts.
pub(super) struct Split {
    pub corpus: Corpus,
    pub tokenizer: Tokenizer,
    pub held_out: HeldOut,
}

pub(super) fn corpus(
    source: Source,
    options: &Options,
    inputs: &Inputs,
    report: Report,
) -> Result<(Split, Limits), Error> {
    let mut builder = CorpusBuilder::new(options.pretokenized);
    let tokenizer = builder.tokenizer();
    let (mut held_out, mut is_after_gap) = (HeldOut::default(), false);
    let mut needs = Needs {
        listed: inputs.lists.len(),
        has_network: options.has_network(),
        ..Needs::default()
    };
    let mut take = |Document { text, continues }: Document| {
        if options.memory.is_some_and(|allowed| needs.least() > allowed) {
            // The rest is only counted, so that the refusal can say how much it would take.
            needs.grow_by(tokenizer.tokens(text).count());
        } else if held_out.offer(text) {
            is_after_gap = true;
        } else {
            let continues = continues && !std::mem::take(&mut is_after_gap);
            builder.push(Document { text, continues })?;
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
    Ok((Split { corpus, tokenizer, held_out }, limits))
}
