//! The words to offer at the cursor.

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList, CompletionTextEdit};
use motjuste::{Checker, Predictor};

use super::document::Document;

/// Completions of the word at `at`, or next words, and then any phrase. Outside prose there are none.
pub fn words(
    document: &Document,
    predictor: Predictor,
    checker: &Checker,
    at: usize,
) -> CompletionList {
    const MOST: usize = 8;
    let predictor = predictor.top(MOST).complete(true).blank(false);
    let context = checker.prose_before(&document.text, at);
    // Where markup stands inside the word, there is nothing simple to replace.
    let context = context.filter(|prose| document.text[..at].ends_with(predictor.replaces(prose)));
    let items = context.iter().flat_map(|context| {
        let typed = predictor.replaces(context);
        let words = predictor.predict(context).into_iter().map(|one| one.word);
        let texts = words.chain(predictor.phrase(context).map(|phrase| phrase.text));
        texts.enumerate().map(move |(rank, text)| CompletionItem {
            kind: Some(CompletionItemKind::TEXT),
            sort_text: Some(format!("{rank:02}")),
            // An editor hides an item that does not match what was typed, as a mended one does not.
            filter_text: (!text.starts_with(typed)).then(|| typed.to_owned()),
            text_edit: Some(CompletionTextEdit::Edit(
                document.edit(&(at - typed.len()..at), &text),
            )),
            label: text,
            ..CompletionItem::default()
        })
    });
    // Each letter changes the ranking, so the editor must ask again.
    CompletionList { is_incomplete: true, items: items.collect() }
}
