//! Mining the errors that people corrected in a history of revisions, after Zesch (2012).

mod edit;
mod history;

use std::path::Path;

use self::edit::{Edit, Page};
use super::{Item, Suffixes};
use crate::{Case, Encoding, Error, Kind, Set, Tokenizer, fold, is_spelled};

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
        if let Some(text) = revision {
            report.revisions += 1;
            page.revise(text);
            return Ok(());
        }
        for (edit, is_reverted) in std::mem::take(&mut page).edits() {
            let (item, filter) = judge(&edit, language, non_words);
            let filter = match filter {
                _ if is_reverted => Some(Filter::Reverted),
                None if !kept.insert(edit.hashes()) => Some(Filter::Duplicate),
                filter => filter,
            };
            report.pairs += 1;
            if let Some(filter) = filter {
                *report.removed.entry(filter).or_default() += 1;
            }
            take(&item, filter)?;
        }
        Ok(())
    })
    .map_err(|cause| cause.in_file(path))?;
    Ok(report)
}

fn is_spelled_word(text: &str) -> bool {
    Tokenizer::Unicode.tokens(text).all(|token| token.kind == Kind::Word) && is_spelled(&fold(text))
}

/// An edit as an error, with the first filter that its two words fail.
fn judge(edit: &Edit, language: &dyn Language, non_words: bool) -> (Item, Option<Filter>) {
    let [old, new] = edit.spans.clone();
    let written = [&edit.before[old], &edit.after[new.clone()]];
    let ([wrong, right], cases) = (written.map(fold), written.map(Case::of));
    let (is_real, is_known) = (language.is_word(&wrong), language.is_word(&right));
    let filters = [
        (Filter::NotAWord, !written.into_iter().all(is_spelled_word)),
        (Filter::CaseOnly, wrong == right),
        (Filter::Capitals, cases.iter().any(|case| matches!(case, Case::Upper | Case::Mixed))),
        (Filter::Distant, strsim::osa_distance(&wrong, &right) > 2),
        (Filter::Name, new.start > 0 && cases[1] == Case::Title && (is_real || !is_known)),
        (Filter::RareWord, !is_known),
        (Filter::NonWord, !is_real && !non_words),
        (Filter::SameLemma, is_real && language.suffixes().rank(&wrong, &right).is_some()),
        (Filter::StopWord, language.is_stop_word(&wrong) && language.is_stop_word(&right)),
        (Filter::Related, is_real && language.are_related(&wrong, &right)),
    ];
    let kind = if is_real { "real-word" } else { "non-word" };
    let item = Item::with_errors(&edit.after, [(new, written[0].to_owned(), kind)]);
    (item, filters.into_iter().find_map(|(filter, applies)| applies.then_some(filter)))
}
