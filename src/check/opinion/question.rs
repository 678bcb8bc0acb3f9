//! What a judge is shown of a finding.

use std::ops::Range;

use confusables::Finding;
use xxhash_rust::xxh3::xxh3_128;

use crate::check::context;
use crate::check::reading::Reading;

/// The words around a finding as they are written, and then with each suggestion that is asked about.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Question(Vec<String>);

/// Some prose with single spaces and no overlong word, and with its code as Markdown would have it.
fn show(Reading { source, prose, .. }: &Reading, span: Range<usize>) -> String {
    const CODE: char = '\u{fffc}';
    const LONGEST: usize = 30;
    let (mut shown, mut at) = (String::new(), span.start);
    for piece in prose.text()[span].split_inclusive(char::is_whitespace) {
        let word = piece.trim_end();
        let word = match word.split_once(CODE) {
            Some((before, after)) => {
                let start = at + before.len();
                let code = source.get(prose.source(start..start + CODE.len_utf8()));
                let code = code.filter(|code| {
                    code.len() <= LONGEST && code.starts_with('`') && !code.contains('\n')
                });
                // The letters after a placeholder are the code's own.
                let marks = after.replace(|c: char| c == CODE || c.is_alphanumeric(), "");
                &[before, code.unwrap_or("`code`"), &marks].concat()
            }
            None => word,
        };
        shown.extend(word.chars().take(LONGEST + 2));
        if piece.ends_with(char::is_whitespace) && !shown.ends_with(' ') {
            shown.push(' ');
        }
        at += piece.len();
    }
    shown
}

impl Question {
    /// Asks about the first few `suggestions` of a finding, with so many `words` of its paragraph
    /// before it and after it.
    pub fn new(
        reading: &Reading,
        found: &Finding,
        suggestions: usize,
        words: [usize; 2],
    ) -> Question {
        let span = found.span.clone();
        let around = context::around(reading.prose.text(), &span, words);
        let [before, written, after] =
            [around.start..span.start, span.clone(), span.end..around.end]
                .map(|part| show(reading, part));
        let words = [&written].into_iter().chain(&found.suggestions[..suggestions]);
        let texts = words.map(|words| format!("{before}{words}{after}").trim().to_owned());
        Question(texts.collect())
    }

    pub fn texts(&self) -> &[String] {
        &self.0
    }

    pub fn hash(&self) -> u128 {
        xxh3_128(self.0.join("\n").as_bytes())
    }
}
