//! Reading what training is given, and holding some of the corpus out.

use std::path::{Path, PathBuf};

use corpora::read::{self, Document};
use corpora::{Cause, Corpus, CorpusBuilder, Orthography, Tokenizer};

use rayon::prelude::*;

use super::error::Error;
use super::fingerprints::Fingerprints;
use super::held_out::{HeldOut, whole_files};
use super::memory::{Limits, Needs};
use super::options::{Options, Report, Sets, Source};
use crate::Progress;
use confusables::experts::located::locate;
use confusables::spelling::Sounds;
use confusables::{ConfusableSet, Policy};
use language::Hunspell;
use language::lexicon::WordLists;

/// The small files beside the corpus.
pub(super) struct Inputs {
    pub sets: Vec<ConfusableSet>,
    pub lists: WordLists,
    /// The Hunspell dictionaries among the lists.
    pub dictionaries: Vec<Hunspell>,
    pub sounds: Sounds,
    rules: Orthography,
    /// The folded forms of each word that has irregular ones.
    pub forms: Vec<Vec<String>>,
    /// The folded words that are not to be predicted unasked.
    pub offensive: Vec<String>,
    /// Misspellings with their corrections.
    pub known: Vec<(String, String)>,
    /// The slips that have counts.
    pub counted: Vec<read::Slip>,
    pub policy: Option<Policy>,
}

impl Inputs {
    pub fn read(options: &Options) -> Result<Inputs, corpora::Error> {
        let sets = match &options.sets {
            Sets::File(path) => ConfusableSet::read(path, options.encoding)?,
            Sets::Suggested(sets) => sets.clone(),
            Sets::None | Sets::Auto => Vec::new(),
        };
        let (mut lists, mut known) = (WordLists::default(), Vec::new());
        let tokenizer = Orthography::plain(options.pretokenized).tokenizer;
        let (rules, mut dictionaries) =
            (Orthography::new(tokenizer, options.language.as_deref()), Vec::new());
        for (index, path) in options.words.iter().enumerate() {
            if let Some(dictionary) = Hunspell::read(path)? {
                dictionaries.push(dictionary);
                continue;
            }
            for word in read::word_list(path, options.encoding, &rules)? {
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
        let forms_in = |line: &str| {
            let words = line.split('#').next().unwrap_or("").split([' ', '\t', ',', ';']);
            Vec::from_iter(words.filter(|word| !word.is_empty()).map(|word| rules.fold(word)))
        };
        let mut forms = Vec::from_iter(options.own_forms.lines().map(forms_in));
        for path in &options.forms {
            read::for_each_line(path, options.encoding, |_, line| {
                forms.push(forms_in(line));
                Ok(())
            })?;
        }
        let mut offensive = Vec::new();
        for path in &options.offensive {
            offensive.extend(read::word_list(path, options.encoding, &rules)?);
        }
        let mut pronunciations = Vec::new();
        for path in &options.pronunciations {
            pronunciations.extend(read::pronunciations(path, options.encoding, &rules)?);
        }
        Ok(Inputs {
            sets,
            lists,
            sounds: Sounds::new(options.language.as_deref(), &pronunciations, &dictionaries),
            dictionaries,
            rules,
            forms,
            offensive,
            known,
            counted,
            policy: options.read_policy()?,
        })
    }

    /// Lists the stems of the dictionaries, and those of their forms that the corpus has.
    pub fn list_dictionaries(&mut self, corpus: &Corpus) {
        for dictionary in &self.dictionaries {
            let stems = dictionary.stems().map(|stem| self.rules.fold(stem));
            let seen = corpus.vocabulary.words().map(|(_, term)| term.text.to_string());
            let words: Vec<String> =
                stems.filter(|stem| corpora::is_spelled(stem)).chain(seen).collect();
            for word in words
                .into_par_iter()
                .filter(|word| dictionary.has(word, &self.rules))
                .collect::<Vec<_>>()
            {
                self.lists.entry(word).or_insert(1);
            }
        }
    }

    /// Says what is known of the language's sounds.
    pub fn tell_of_sounds(&self, report: Report) {
        report(Progress::Note(&self.sounds.summary));
        if self.sounds.are_erratic {
            report(Progress::Warning(
                "the sounds hardly follow from the words; they are too few, or out of step with them",
            ));
        }
    }

    /// Warns of a list whose misspellings are mostly commoner than their corrections.
    pub fn warn_of_swapped_columns(&self, corpus: &Corpus, report: Report) {
        let count = |word: &str| corpus.vocabulary.count(word);
        let mut swapped = self.known.iter().filter(|(wrong, right)| count(wrong) > count(right));
        if 2 * swapped.clone().count() > self.known.len()
            && let Some((wrong, _)) = swapped.next()
        {
            report(Progress::Warning(&format!(
                "most misspellings in the list of slips, such as {wrong:?}, are commoner than their corrections; the wrong word goes in the first column"
            )));
        }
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
    pub orthography: Orthography,
    pub held_out: HeldOut,
    pub fingerprints: Fingerprints,
}

pub(super) fn corpus(
    source: Source,
    options: &Options,
    inputs: &Inputs,
    report: Report,
) -> Result<(Split, Limits), Error> {
    let mut builder = CorpusBuilder::with(inputs.rules.clone());
    let (is_named, mut is_after_gap) = (!options.held_out.is_empty(), false);
    let mut held_out = if is_named {
        HeldOut::read(&options.held_out, options.reading())?
    } else {
        HeldOut::default()
    };
    let mut fingerprints = Fingerprints::default();
    let mut needs = Needs {
        listed: inputs.lists.len(),
        has_network: options.has_network(),
        ..Needs::default()
    };
    let mut take = |Document { text, continues }: Document, is_held_out: bool| {
        if options.memory.is_some_and(|allowed| needs.least() > allowed) {
            // The rest is only counted, so that the refusal can say how much it would take.
            needs.grow_by(inputs.rules.tokens(text).count());
        } else if is_held_out {
            held_out.keep_source(text);
        } else if !is_named && held_out.offer(text) {
            is_after_gap = true;
        } else {
            let continues = continues && !std::mem::take(&mut is_after_gap);
            builder.push(Document { text, continues })?;
            fingerprints.add(text);
            (needs.positions, needs.spellings) = builder.size();
        }
        Ok(())
    };
    let names = match source {
        Source::Files(paths) => {
            let files = read::files(paths, |warning| report(Progress::Warning(warning)))?;
            let whole = if is_named { Vec::new() } else { whole_files(files) };
            let whole: corpora::Set<&Path> = whole.iter().map(PathBuf::as_path).collect();
            let progress = |share| report(Progress::Share(share));
            read::documents_by_file(paths, options.reading(), &progress, |path, document| {
                take(document, whole.contains(path))
            })?;
            paths.to_vec()
        }
        Source::Texts(texts) => {
            texts
                .iter()
                .try_for_each(|text| take(Document { text, continues: false }, false))
                .map_err(|cause| cause.in_file("the corpus"))?;
            vec![PathBuf::from("the corpus")]
        }
    };
    let limits = needs.limits(options.memory)?;
    if inputs.rules.tokenizer != Tokenizer::Whitespace && !options.experts_only {
        let members = inputs.sets.iter().flat_map(|set| &set.members);
        builder.part_clitics(&members.flat_map(|member| member.split(' ')).collect::<Vec<_>>());
    }
    let orthography = builder.orthography().clone();
    let corpus = builder.finish().map_err(|cause| cause.in_files(&names))?;
    Ok((Split { corpus, orthography, held_out, fingerprints }, limits))
}
