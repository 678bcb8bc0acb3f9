//! Which tokens have a spelling to doubt.

use corpora::Case;
use language::Passage;

use super::distance;

/// Whether a token's spelling may be doubted.
pub(crate) enum Status {
    /// It is not checked: it is a number, a symbol, an acronym, foreign, or only mentioned.
    Exempt,
    /// It is a word, though it may be a slip for another.
    Established,
    /// It may be no word.
    Suspect,
}

/// Whether a word has an accent that the language lacks, or is mostly in another script.
fn is_foreign(word: &str, alphabet: &[char]) -> bool {
    let strays =
        || word.chars().filter(|letter| letter.is_alphabetic() && !alphabet.contains(letter));
    strays().any(|letter| !letter.is_ascii()) || 3 * strays().count() > 2 * word.chars().count()
}

impl Status {
    /// The status of the token at `at`, whose folded form is `word`.
    pub fn of(passage: &Passage, at: usize, word: &str) -> Status {
        let slot = passage.slots[at];
        let lexicon = &passage.language.lexicon;
        let is_word = if slot.id == corpora::UNKNOWN {
            corpora::is_spelled(word)
        } else {
            lexicon.traits(slot.id).is_spelled()
        };
        let is_shouted = matches!(slot.case, Case::Upper | Case::Mixed)
            && (slot.case == Case::Mixed || !passage.is_amid_capitals(at));
        // A name that the corpus lacks may be spelled as a slip is: `Dificil`, and `dificil`.
        let is_name_in_lower_case = || {
            slot.case == Case::Lower
                && (slot.id == corpora::UNKNOWN || lexicon.count(slot.id) == 1)
                && lexicon.needs_capital(word)
        };
        if !is_word
            || is_shouted
            || word.chars().nth(1).is_none()
            || passage.is_mention(at..at + 1)
            || passage.is_fragment(at)
        {
            Status::Exempt
        } else if passage.language.establishes(slot.id, word) && !is_name_in_lower_case() {
            Status::Established
        } else if word.chars().count() < distance::MOST_LETTERS
            && !is_foreign(word, &lexicon.header().alphabet)
        {
            Status::Suspect
        } else {
            Status::Exempt
        }
    }
}
