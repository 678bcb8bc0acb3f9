//! A string that is no word, such as `recieve`.

use corpora::UNKNOWN;
use language::choice::best;

use crate::candidate::{Candidate, Ranking, Source};
use crate::learners::Learners;
use crate::planting::{Planting, Slip};
use crate::site::Site;
use crate::spelling::corrections::KNOWN;
use crate::spelling::misspell::Misspeller;
use crate::spelling::{Correction, Status, doubtful_part};
use crate::{Kind, NoFixReason};

pub(crate) static MISSPELLING: Source = Source {
    name: "misspelling",
    kind: Kind::NonWord,
    share: 0.36,
    // An unknown string gets the probability of a word that the corpus only just missed, which is far
    // too much for most strings.
    prior: 7.0,
    urgency: 1,
    propose,
    no_fix,
    plant,
    ..Source::PLAIN
};

const MOST_CORRECTIONS: usize = 7;

/// Whether the token may be no word.
pub(super) fn is_suspect(site: &Site) -> bool {
    Status::of(site.passage, site.at, &site.word) == Status::Suspect
}

fn propose(site: &Site, all: &mut Vec<Candidate>) {
    let Learners { language, spelling, rates, .. } = site.learners;
    let part = is_suspect(site).then(|| doubtful_part(language, &site.word));
    let Some(part) = part.flatten() else { return };
    let word = &site.word[part.clone()];
    let mut corrections = spelling.corrections(language, word, site.written(1)[0].has_capital());
    // A word that passes for unknown, to teach the decision, is not its own correction.
    corrections.retain(|one| one.text != word && (word == site.word || one.slots.len() == 1));
    let candidates = corrections.into_iter().map(|Correction { text, slots, chance }| {
        // A list said so, which no planted slip can teach.
        let (mut rate, chance) =
            if chance == KNOWN { (3.0, -3.0) } else { (rates.total(MISSPELLING.name), chance) };
        if let Some(counted) = rates.counted(word).find(|meant| meant.id == slots[0].id) {
            rate = rate.max(counted.rate - chance).min(rate + 4.0);
        }
        let words = [&site.word[..part.start], &text, &site.word[part.end..]].concat();
        Candidate { words, slots, chance, ..site.candidate(&MISSPELLING, 1, "", rate) }
    });
    // All the ways to mend the string share these few places.
    let others = Vec::from_iter(all.extract_if(.., |other| other.source.is_non_word()));
    let scored = candidates
        .chain(others)
        .map(|one| (one.rate + one.chance + site.estimate(1, &one.slots), one));
    all.extend(best(scored, MOST_CORRECTIONS));
}

/// A string that seems misspelled may be a word that the model has not met, or only be spoken of.
pub(super) fn no_fix(site: &Site, ranking: &Ranking, _: Option<&Ranking>) -> Option<NoFixReason> {
    /// The log probability of a letter that comes once in a thousand times after those before it.
    const ODD_LETTER: f32 = -7.0;
    const SHORT_WORD: usize = 3;
    /// A word that is only spoken of need not fit its sentence. Of the words that were meant by real
    /// slips, one in thirty fits as badly as this, and fewer were never seen beside their neighbours.
    const OUT_OF_PLACE: f32 = -2.0;
    let (best, features) = (ranking.best(), &ranking.features);
    let lexicon = &site.passage.language.lexicon;
    let is_well_formed =
        features.derivation > 0.0 || features.compound > 0.0 || features.worst_letter > ODD_LETTER;
    // Names are coined by adding letters to a word, and `momentjs` is one letter from `moments`.
    let letters = site.word.chars().count();
    let may_be_coined = (features.stem * letters as f32).round() as usize + 2 == letters
        && best.words.chars().count() + 1 == letters
        && features.counted_misspelling == 0.0;
    // Any few letters may be some trade's abbreviation, unless they are a word's in another order.
    let may_be_abbreviation =
        *best.source == MISSPELLING && letters <= SHORT_WORD && features.anagram == 0.0;
    // A rare word is mostly built of known parts, as `unsinged` and `deepset` are. In prose it may be
    // anything that looks like a word. Only a count of people making this very slip outweighs that.
    let is_built = features.compound > 0.0
        || features.part > 0.0
        || (features.head * letters as f32).round() as usize + 2 == letters;
    let may_be_rare = (is_built || (is_well_formed && features.prose > 0.5))
        && features.counted_misspelling == 0.0;
    // A dictionary's affixes and compounds make many words that nobody uses, and miss some that people do.
    let is_made_up = lexicon.has_dictionary()
        && best.slots.iter().any(|slot| slot.id == UNKNOWN)
        && lexicon.lists_with(&best.words) == 0;
    // Only a list of known misspellings gives a rate above zero.
    let may_be_word = best.rate < 0.0
        && (may_be_coined
            || may_be_abbreviation
            || may_be_rare
            || is_made_up
            || features.other_form > 0.0
            || (is_well_formed && lexicon.knows_little()));
    let may_be_mention = features.meant_surprise < OUT_OF_PLACE
        && features.meant_seen_before + features.meant_seen_after == 0.0;
    may_be_word
        .then_some(NoFixReason::MayBeWord)
        .or(may_be_mention.then_some(NoFixReason::MayBeMention))
}

fn plant(place: &mut Planting) -> Option<Slip> {
    let Learners { language, spelling, rates, .. } = place.learners;
    // Long words are misspelled far more often than short ones.
    let length = place.word.chars().count().min(12) as f32 / 4.5;
    let happens = place.happens(rates.total(MISSPELLING.name) + 3.0 * length.ln())
        && Status::of(place.passage, place.at, &place.word) == Status::Established;
    let written =
        happens.then(|| Misspeller { spelling, language }.misspell(&place.word, place.rng))??;
    let id = language.lexicon.id(&written).unwrap_or(UNKNOWN);
    let is_common_word =
        language.is_established(&written) && !rates.is_obscure(&language.lexicon, id);
    (!is_common_word).then(|| Slip::new(1, written))
}
