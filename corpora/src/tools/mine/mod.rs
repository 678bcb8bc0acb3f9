//! Mining the errors that people corrected in a history of revisions, after Zesch (2012).

mod edit;
mod history;

use std::path::Path;

use self::edit::{Edit, Page};
use super::{Item, Suffixes};
use crate::read::EMPTY_WORD;
use crate::{Case, Encoding, Error, Kind, Set, Tokenizer, fold, is_spelled};

/// What a checker's knowledge of the language adds to the filters.
pub trait Language {
    /// Whether a folded word is spelled right.
    fn is_word(&self, word: &str) -> bool;
    /// Whether a folded word is so common that it is a matter of grammar.
    fn is_stop_word(&self, word: &str) -> bool;
    /// Whether two folded words are close in meaning.
    fn are_related(&self, a: &str, b: &str) -> bool;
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
    StopWord,
    /// The words are close in meaning.
    Related,
    /// The word that came or went is not a stop word, so the meaning has changed.
    ContentWord,
    /// The same correction of the same sentence was kept before.
    Duplicate,
}

/// Which corrections to keep.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted {
    pub non_words: bool,
    /// Words left out, added or doubled, wrong endings, and one stop word for another. Zesch's
    /// method leaves all these out.
    pub all_slips: bool,
}

/// A sentence with one error.
pub struct Pair {
    /// The sentence, with the error's place.
    pub item: Item,
    /// What was written and what was meant, as a list of slips has them.
    pub slip: [String; 2],
    /// The filter that removed it, if any did.
    pub filter: Option<Filter>,
}

/// What was found in a history.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub revisions: usize,
    /// The pairs of sentences that differ in one token.
    pub pairs: usize,
    /// How many of them each filter removed.
    pub removed: std::collections::BTreeMap<Filter, usize>,
}

/// Streams a MediaWiki history dump, or the history of a git repository's documents. `take` gets
/// each pair.
pub fn mine(
    path: &Path,
    encoding: Option<Encoding>,
    language: &dyn Language,
    wanted: Wanted,
    mut take: impl FnMut(Pair) -> std::io::Result<()>,
) -> Result<Report, Error> {
    let (mut report, mut page, mut kept) = (Report::default(), Page::default(), Set::default());
    history::read(path, encoding, &mut |revision| {
        if let Some(text) = revision {
            report.revisions += 1;
            page.revise(text);
            return Ok(());
        }
        for (edit, is_reverted) in std::mem::take(&mut page).edits() {
            let pair = match edit.changes_length() {
                false => judge(&edit, language, wanted),
                true if wanted.all_slips => judge_length(&edit, language),
                true => continue,
            };
            let filter = match pair.filter {
                _ if is_reverted => Some(Filter::Reverted),
                None if !kept.insert(edit.hashes()) => Some(Filter::Duplicate),
                filter => filter,
            };
            report.pairs += 1;
            if let Some(filter) = filter {
                *report.removed.entry(filter).or_default() += 1;
            }
            take(Pair { filter, ..pair })?;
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
fn judge(edit: &Edit, language: &dyn Language, wanted: Wanted) -> Pair {
    let [old, new] = edit.spans.clone();
    let written = [&edit.before[old], &edit.after[new.clone()]];
    let ([wrong, right], cases) = (written.map(fold), written.map(Case::of));
    let (is_real, is_known) = (language.is_word(&wrong), language.is_word(&right));
    let is_ending = is_real && language.suffixes().rank(&wrong, &right).is_some();
    let is_wanted_ending = is_ending && wanted.all_slips;
    let filters = [
        (Filter::NotAWord, !written.into_iter().all(is_spelled_word)),
        (Filter::CaseOnly, wrong == right),
        (Filter::Capitals, cases.iter().any(|case| matches!(case, Case::Upper | Case::Mixed))),
        (Filter::Distant, strsim::osa_distance(&wrong, &right) > 2 && !is_wanted_ending),
        (Filter::Name, new.start > 0 && cases[1] == Case::Title && (is_real || !is_known)),
        (Filter::RareWord, !is_known),
        (Filter::NonWord, !is_real && !wanted.non_words),
        (Filter::SameLemma, is_ending && !wanted.all_slips),
        (
            Filter::StopWord,
            language.is_stop_word(&wrong) && language.is_stop_word(&right) && !wanted.all_slips,
        ),
        (
            Filter::Related,
            is_real
                && !is_wanted_ending
                && language.are_related(&wrong, &right)
                && !language.is_stop_word(&right),
        ),
    ];
    let kind = if is_real { "real-word" } else { "non-word" };
    let item = Item::with_errors(&edit.after, [(new, written[0].to_owned(), kind)]);
    let filter = filters.into_iter().find_map(|(filter, applies)| applies.then_some(filter));
    Pair { item, slip: [wrong, right], filter }
}

/// An edit in which a token came or went. Its error takes in a neighbour, as a finding does.
fn judge_length(edit: &Edit, language: &dyn Language) -> Pair {
    let [mut old, mut new] = edit.spans.clone();
    let is_missing = old.is_empty();
    let token = if is_missing { &edit.after[new.clone()] } else { &edit.before[old.clone()] };
    let word = fold(token);
    let previous =
        Tokenizer::Unicode.tokens(&edit.before[..old.start]).last().map(|token| token.span);
    let is_doubled =
        !is_missing && previous.clone().is_some_and(|span| fold(&edit.before[span]) == word);
    if let Some(previous) = previous {
        let kept = Tokenizer::Unicode
            .tokens(&edit.after[..new.start])
            .last()
            .map_or(0..0, |token| token.span);
        (old, new) = if is_missing {
            (previous, kept.start..new.end)
        } else {
            (previous.start..old.end, kept)
        };
    } else {
        let next = |text: &str, from: usize| {
            from + Tokenizer::Unicode.tokens(&text[from..]).next().map_or(0, |token| token.span.end)
        };
        (old.end, new.end) = (next(&edit.before, old.end), next(&edit.after, new.end));
    }
    let filter = match () {
        _ if !is_spelled_word(token) => Some(Filter::NotAWord),
        _ if !is_doubled && !language.is_stop_word(&word) => Some(Filter::ContentWord),
        _ => None,
    };
    let (kind, slip) = match (is_missing, is_doubled) {
        (true, _) => ("missing", [EMPTY_WORD.into(), word]),
        (_, true) => ("extra", [format!("{word} {word}"), word]),
        (_, false) => ("extra", [word, EMPTY_WORD.into()]),
    };
    Pair {
        item: Item::with_errors(&edit.after, [(new, edit.before[old].to_owned(), kind)]),
        slip,
        filter,
    }
}
