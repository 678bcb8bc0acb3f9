//! The words to offer at the cursor.

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList, CompletionTextEdit};
use motjuste::{Checker, Model};

use super::document::{Document, is_apostrophe};

/// Completions of the word at `at`, or next words. Outside prose there are none.
pub fn words(document: &Document, model: &Model, checker: &Checker, at: usize) -> CompletionList {
    const MOST: usize = 8;
    let stem = document.text[..at]
        .trim_end_matches(|c: char| c.is_alphanumeric() || c == '-' || is_apostrophe(c));
    let typed = document.text[stem.len()..at].trim_start_matches(|c: char| !c.is_alphanumeric());
    let predict = |context: String| {
        let predictor = model.predictor().top(MOST);
        // Three underscores would be taken for a blank to fill.
        predictor.complete(!typed.is_empty()).predict(context.rsplit("___").next().unwrap_or(""))
    };
    let words = checker.prose_before(&document.text, at).map(predict).unwrap_or_default();
    // An elided word, as in `l'hi`, is no part of what is completed.
    let replaced = |word: &str| match word.contains(is_apostrophe) {
        true => typed.len(),
        false => typed.rsplit(is_apostrophe).next().map_or(0, str::len),
    };
    let items = words.into_iter().enumerate().map(|(rank, prediction)| CompletionItem {
        kind: Some(CompletionItemKind::TEXT),
        sort_text: Some(format!("{rank:02}")),
        text_edit: Some(CompletionTextEdit::Edit(
            document.edit(&(at - replaced(&prediction.word)..at), &prediction.word),
        )),
        label: prediction.word,
        ..CompletionItem::default()
    });
    // Each letter changes the ranking, so the editor must ask again.
    CompletionList { is_incomplete: true, items: items.collect() }
}
