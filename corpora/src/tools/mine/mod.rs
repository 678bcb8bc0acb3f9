//! Mining the errors that people corrected in a history of revisions, after Zesch (2012).

mod history;

use std::ops::Range;
use std::path::Path;

use similar::{Algorithm, DiffOp};
use xxhash_rust::xxh3::xxh3_64;

use super::plant::sentences;
use super::{Item, Suffixes};
use crate::{Case, Encoding, Error, Kind, Map, Set, Tokenizer, fold, is_spelled};

/// What a checker's knowledge of the language adds to the filters.
pub trait Language {
    /// Whether a folded word is spelled right.
    fn is_word(&self, word: &str) -> bool;
    /// Whether a folded word is so common that it is a matter of grammar.
    fn is_stop_word(&self, word: &str) -> bool;
    /// Whether two folded words are close in meaning.
    fn are_related(&self, a: &str, b: &str) -> bool;
    /// The language's endings.
    fn suffixes(&self) -> &Suffixes;
}

/// Why a pair of sentences is not kept. The filters apply in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Filter {
    /// The edit was undone later, or itself undid one.
    Reverted,
    /// One of the two tokens is a number, punctuation or code.
    NotAWord,
    /// The words differ only in case.
    CaseOnly,
    /// One of the words is in capitals.
    Capitals,
    /// The words are more than two edits apart.
    Distant,
    /// The correction is a name.
    Name,
    /// The correction is rare or misspelled.
    RareWord,
    /// What was written is not a word, and non-words were not asked for.
    NonWord,
    /// The words are forms of one lemma.
    SameLemma,
    /// Both words are stop words.
    StopWord,
    /// The words are close in meaning.
    Related,
    /// The same correction of the same sentence was kept before.
    Duplicate,
}

/// What was found in a history.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The revisions read.
    pub revisions: usize,
    /// The pairs of sentences that differ in one token.
    pub pairs: usize,
    /// How many of them each filter removed.
    pub removed: std::collections::BTreeMap<Filter, usize>,
}

/// Streams a MediaWiki history dump, or the history of a git repository's documents. `take` gets
/// each pair as an error, with the filter that removed it, if any did.
pub fn mine(
    path: &Path,
    encoding: Option<Encoding>,
    language: &dyn Language,
    non_words: bool,
    mut take: impl FnMut(&Item, Option<Filter>) -> std::io::Result<()>,
) -> Result<Report, Error> {
    let (mut report, mut page, mut kept) = (Report::default(), Page::default(), Set::default());
    history::read(path, encoding, &mut |revision| {
        let Some(text) = revision else {
            for (edit, reverted) in std::mem::take(&mut page).edits() {
                let (item, verdict) = edit.judge(language, non_words);
                let verdict = if reverted { Some(Filter::Reverted) } else { verdict };
                let verdict =
                    verdict.or_else(|| (!kept.insert(edit.hashes())).then_some(Filter::Duplicate));
                report.pairs += 1;
                verdict.inspect(|&filter| *report.removed.entry(filter).or_default() += 1);
                take(&item, verdict)?;
            }
            return Ok(());
        };
        report.revisions += 1;
        page.revise(text);
        Ok(())
    })
    .map_err(|cause| cause.in_file(path))?;
    Ok(report)
}

/// A sentence in which one token was changed.
struct Edit {
    revision: usize,
    before: String,
    after: String,
    /// The token's span in each.
    spans: [Range<usize>; 2],
}

impl Edit {
    fn between(revision: usize, before: &str, after: &str) -> Option<Edit> {
        let [old, new] = [before, after].map(|text| {
            Tokenizer::Unicode.tokens(text).map(|token| token.span).collect::<Vec<_>>()
        });
        if old.len() != new.len() || !(5..=200).contains(&old.len()) {
            return None;
        }
        let mut changed =
            old.into_iter().zip(new).filter(|(old, new)| before[old.clone()] != after[new.clone()]);
        let (old, new) = changed.next().filter(|_| changed.next().is_none())?;
        // Jaro's measure penalizes a shift as many transpositions, so the words alone decide in
        // a sentence where the change is slight.
        let is_slight = strsim::osa_distance(&before[old.clone()], &after[new.clone()]) <= 2;
        (is_slight || strsim::jaro(before, after) >= 0.95).then(|| Edit {
            revision,
            before: before.into(),
            after: after.into(),
            spans: [old, new],
        })
    }

    fn hashes(&self) -> [u64; 2] {
        [&self.before, &self.after].map(|text| xxh3_64(text.as_bytes()))
    }

    fn judge(&self, language: &dyn Language, non_words: bool) -> (Item, Option<Filter>) {
        let [old, new] = self.spans.clone();
        let written = [&self.before[old], &self.after[new.clone()]];
        let [wrong, right] = written.map(fold);
        let is_word = |text| {
            Tokenizer::Unicode.tokens(text).all(|token| token.kind == Kind::Word)
                && is_spelled(&fold(text))
        };
        let is_real = language.is_word(&wrong);
        let filters = [
            (Filter::NotAWord, !written.into_iter().all(is_word)),
            (Filter::CaseOnly, wrong == right),
            (
                Filter::Capitals,
                written.iter().any(|text| matches!(Case::of(text), Case::Upper | Case::Mixed)),
            ),
            (Filter::Distant, strsim::osa_distance(&wrong, &right) > 2),
            (
                Filter::Name,
                new.start > 0
                    && Case::of(written[1]) == Case::Title
                    && (is_real || !language.is_word(&right)),
            ),
            (Filter::RareWord, !language.is_word(&right)),
            (Filter::NonWord, !is_real && !non_words),
            (Filter::SameLemma, is_real && language.suffixes().rank(&wrong, &right).is_some()),
            (Filter::StopWord, language.is_stop_word(&wrong) && language.is_stop_word(&right)),
            (Filter::Related, is_real && language.are_related(&wrong, &right)),
        ];
        let kind = if is_real { "real-word" } else { "non-word" };
        let item = Item::with_errors(&self.after, [(new, written[0].to_owned(), kind)]);
        (item, filters.into_iter().find_map(|(filter, applies)| applies.then_some(filter)))
    }
}

/// The history of one page so far. Only its last revision is held whole.
#[derive(Default)]
struct Page {
    sentences: Vec<String>,
    edits: Vec<Edit>,
    /// The last revision that had each text, by its hash.
    texts: Map<u64, usize>,
    /// For each revision, whether it was undone or undid others.
    reverted: Vec<bool>,
}

impl Page {
    fn revise(&mut self, text: &str) {
        let revision = self.reverted.len();
        let flat = |sentence: &str| sentence.split_whitespace().collect::<Vec<_>>().join(" ");
        let new: Vec<String> = sentences(text).into_iter().map(flat).collect();
        self.reverted.push(false);
        if let Some(restored) = self.texts.insert(xxh3_64(new.join("\n").as_bytes()), revision) {
            self.reverted[restored + 1..].fill(true);
        }
        for change in similar::capture_diff_slices(Algorithm::Patience, &self.sentences, &new) {
            if let DiffOp::Replace { old_index, old_len, new_index, new_len } = change {
                // A sentence is sought near its old place, so that a rewritten page costs linear time.
                const REACH: usize = 20;
                let after = &new[new_index..][..new_len];
                self.edits.extend(
                    self.sentences[old_index..][..old_len].iter().enumerate().filter_map(
                        |(at, before)| {
                            let mut near =
                                after.iter().skip(at.saturating_sub(REACH)).take(2 * REACH);
                            near.find_map(|after| Edit::between(revision, before, after))
                        },
                    ),
                );
            }
        }
        self.sentences = new;
    }

    /// Each edit, and whether it was reverted: with its whole revision, or on its own.
    fn edits(self) -> impl Iterator<Item = (Edit, bool)> {
        let made: Set<[u64; 2]> = self.edits.iter().map(Edit::hashes).collect();
        self.edits.into_iter().map(move |edit| {
            let [before, after] = edit.hashes();
            let reverted = self.reverted[edit.revision] || made.contains(&[after, before]);
            (edit, reverted)
        })
    }
}
