//! Putting folded words in the writer's own case and apostrophes.

use std::ops::Range;

use corpora::Case;
use language::Passage;

/// The apostrophe that a text mostly uses.
pub(crate) fn apostrophe_of(text: &str) -> char {
    let follows_letter = |(at, _): &(usize, &str)| text[..*at].ends_with(char::is_alphabetic);
    let within_words = |mark: char| text.match_indices(mark).filter(follows_letter).count();
    let (curly, straight) = (within_words('’'), within_words('\''));
    if curly > straight || (straight == 0 && text.contains(['“', '”'])) { '’' } else { '\'' }
}

/// A folded word or phrase, as the writer would have put it in the place of some `tokens`.
pub(crate) fn in_style(
    passage: &Passage,
    tokens: Range<usize>,
    folded: &str,
    apostrophe: char,
) -> String {
    let (lexicon, at) = (&passage.language.lexicon, tokens.start);
    let (slot, written) = (passage.slots[at], &passage.text[passage.span(tokens)]);
    let second = written.chars().nth(1);
    // The capital of `I` or of a German noun is the word's own, and is not handed on. A name's is.
    let is_own_capital = || {
        lexicon.traits(slot.id).case() == Case::Title
            && !passage.starts_sentence(at)
            && (!second.is_some_and(char::is_alphabetic) || lexicon.capitalizes_nouns())
    };
    let case = match slot.case {
        Case::Title if second.is_none() && passage.is_amid_capitals(at) => Case::Upper,
        Case::Title if is_own_capital() => Case::Lower,
        case => case,
    };
    let apostrophe = written.chars().find(|&c| matches!(c, '\'' | '’')).unwrap_or(apostrophe);
    // A word that is only mostly a name, such as `Lord`, does not bring its capital along.
    // Nor does one that the corpus happens to have only in headlines.
    let is_ordinary = case == Case::Lower
        && lexicon.id(folded).map(|id| lexicon.traits(id)).is_some_and(|traits| {
            traits.is_often_lower()
                || (traits.case() == Case::Upper && lexicon.has_in_lower_case(folded))
        });
    let usual = if is_ordinary { folded.to_owned() } else { lexicon.usual_form(folded) };
    passage.language.orthography.apply(case, &usual).replace('\'', &apostrophe.to_string())
}

/// The tokens at `offsets` from a blank, as a pattern.
pub(crate) fn context(passage: &Passage, blank: Range<usize>, offsets: &[isize]) -> String {
    let window = passage.window(blank);
    let (from, to) =
        offsets.iter().fold((0, 0), |(from, to), &offset| (offset.min(from), offset.max(to)));
    let token = |offset: isize| match window[offset] {
        _ if offset == 0 => "___".to_owned(),
        _ if !offsets.contains(&offset) => "*".to_owned(),
        slot if slot.is_boundary() => "¶".to_owned(),
        slot if slot.id <= corpora::OPAQUE => "?".to_owned(),
        slot => passage.language.lexicon.usual(slot.id),
    };
    (from..=to).map(token).collect::<Vec<_>>().join(" ")
}
