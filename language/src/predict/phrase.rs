//! A continuation of several words.

use super::predictor::{Aids, Predictor};
use super::{Phrase, Prediction, Query};

impl Predictor {
    /// The likeliest words after `context`, as far as they are likelier right than not, if that is
    /// two words or more. Underscores are only text.
    pub fn phrase(&self, context: &str, query: &Query, aids: Aids) -> Option<Phrase> {
        const MOST_WORDS: usize = 12;
        let (complete, offensive, method) = (query.complete, query.offensive, query.method);
        let mut query = Query {
            complete,
            offensive,
            method,
            blank: false,
            punctuation: true,
            ..Query::default()
        };
        let (before, typed, _) = self.split(context, &query);
        let (mut words, mut product, mut phrase) = (String::new(), 1.0, None);
        for count in 1..=MOST_WORDS {
            let gap = if self.is_elided(before) { "" } else { " " };
            let context =
                if count == 1 { [before, typed].concat() } else { [before, gap, &words].concat() };
            let mut offers = self.predict(&context, &query, aids);
            let is_word = |one: &Prediction| one.word.starts_with(char::is_alphabetic);
            // Whoever asks for a phrase is about to write a word or a number, and not a mark.
            let marks = offers
                .extract_if(.., |one| count == 1 && !one.word.contains(char::is_alphanumeric));
            let share_of_words = 1.0 - marks.map(|mark| mark.probability).sum::<f32>();
            let Some(best) = offers.first().filter(|best| is_word(best)) else { break };
            product *= (best.probability / share_of_words).min(0.999);
            let probability = calibrated(product);
            // A word more is not worth bringing a likely phrase down to the very edge.
            if probability <= if count > 2 { 0.6 } else { 0.5 } {
                break;
            }
            words += &best.word;
            if count > 1 {
                phrase = Some(Phrase { text: words.clone(), probability });
            }
            words.extend((!words.ends_with(corpora::is_apostrophe)).then_some(' '));
            query.complete = false;
        }
        phrase
    }
}

/// How often a phrase is right, by the product of its words' probabilities. Where one word comes true,
/// the next is likelier than it seems, so the product claims too little. The constants
/// were fitted on the same texts as the shares of the back-off.
fn calibrated(product: f32) -> f32 {
    let odds = 1.4 * (product / (1.0 - product)).powf(1.2);
    odds / (1.0 + odds)
}
