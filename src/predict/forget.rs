//! Dropping the sentences of a text that have a word or phrase.

use std::ops::Range;

use corpora::{Kind, Tokenizer};

/// A text as it is compared, whatever its case, in any script.
pub(super) fn caseless(text: &str) -> String {
    // Capitals make one of `ß` and `ss`, `ς` and `σ`, and `ı` and `i`. `İ` leaves its dot behind.
    corpora::lower_case(text).to_uppercase().replace('\u{307}', "")
}

/// The bytes of each sentence, with the white space after it. Together they are the whole text.
fn sentences(text: &str) -> Vec<Range<usize>> {
    let (mut starts, mut has_ended, mut last) = (vec![0], false, "");
    for token in Tokenizer::Unicode.tokens(text) {
        let written = &text[token.span.clone()];
        if has_ended
            && token.kind != Kind::Break
            && text[..token.span.start].ends_with(char::is_whitespace)
        {
            starts.push(token.span.start);
            has_ended = false;
        }
        let is_title = last.chars().count() <= 3 && last.starts_with(char::is_uppercase);
        has_ended = match token.kind {
            Kind::Break => true,
            // The full stop of `Dr.` ends nothing.
            Kind::Mark if written == "." && is_title => false,
            Kind::Mark => has_ended || corpora::ends_sentence(&corpora::fold(written)),
            _ => false,
        };
        last = written;
    }
    let ends = starts[1..].iter().copied().chain([text.len()]);
    starts.iter().zip(ends).map(|(&start, end)| start..end).collect()
}

/// A word or phrase that is to be forgotten.
pub(super) struct Unwanted {
    pieces: Vec<String>,
    /// Whether it has letters or digits. Only those are then compared, so `Ann` is found in `Ann's`.
    has_words: bool,
}

fn pieces(text: &str, has_words: bool) -> Vec<String> {
    let text = caseless(text);
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    match has_words {
        true => words.map(Into::into).collect(),
        false => text.chars().filter(|c| !c.is_whitespace()).map(Into::into).collect(),
    }
}

impl Unwanted {
    /// There is none if the phrase is blank.
    pub fn new(phrase: &str) -> Option<Unwanted> {
        let has_words = phrase.contains(char::is_alphanumeric);
        let pieces = pieces(phrase, has_words);
        (!pieces.is_empty()).then_some(Unwanted { pieces, has_words })
    }

    /// Drops each sentence that has it or a part of a run of it, and gives their number.
    pub fn drop_from(&self, text: &mut String) -> usize {
        let whole = caseless(text);
        if !self.pieces.iter().all(|piece| whole.contains(piece)) {
            return 0;
        }
        let (sentences, mut all, mut owners) = (sentences(text), Vec::new(), Vec::new());
        for (number, sentence) in sentences.iter().enumerate() {
            all.extend(pieces(&text[sentence.clone()], self.has_words));
            owners.resize(all.len(), number);
        }
        let mut is_dropped = vec![false; sentences.len()];
        let runs = all.windows(self.pieces.len()).zip(owners.windows(self.pieces.len()));
        for (_, owners) in runs.filter(|(run, _)| *run == self.pieces) {
            is_dropped[owners[0]..=owners[owners.len() - 1]].fill(true);
        }
        let kept = sentences.into_iter().zip(&is_dropped).filter(|(_, is_dropped)| !**is_dropped);
        *text = kept.map(|(sentence, _)| &text[sentence]).collect();
        match is_dropped.into_iter().filter(|&is_dropped| is_dropped).count() {
            0 => 0,
            // The sentences that now meet may make the phrase anew.
            count => count + self.drop_from(text),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_sentences_with_the_phrase_go() {
        for (phrase, text, kept) in [
            (
                "ann",
                "I met Anne. ANN’s dog bit me! \"Really?\" Yes.",
                "I met Anne. \"Really?\" Yes.",
            ),
            ("Okafor", "We saw Dr. Okafor today.\n\nIt rained", "It rained"),
            ("blue  pill", "Take the blue\npill. The pill is blue.", "The pill is blue."),
            ("4711", "My code is 4711. Hers is 4712.", "Hers is 4712."),
            ("one. Two", "Say one. Two more. Three.", "Three."),
            ("straße", "In der STRASSE. Im Haus.", "Im Haus."),
            ("izmir", "İzmir güzel. Ankara da.", "Ankara da."),
            ("café", "At the cafe\u{301}. At home.", "At home."),
            ("🙂", "Good 🙂\n\nBad.", "Bad."),
        ] {
            let mut text = text.to_owned();
            assert!(Unwanted::new(phrase).unwrap().drop_from(&mut text) > 0, "{phrase}");
            assert_eq!(text, kept);
        }
    }
}
