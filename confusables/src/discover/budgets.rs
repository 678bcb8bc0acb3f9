//! Which discovered sets get a budget of false alarms.
//!
//! The rate of a discovered set is guessed from its sound, and the policy holds back most where the words are
//! common. Yet common words that the ear does not tell apart are the slips that every teacher knows, and they
//! have enough uses for their alarms to be measured.

use language::{Language, Passage};

use super::propose::COMMON_WORDS;
use crate::experts::MOST_SWAPS;
use crate::experts::calibrate::Cases;
use crate::experts::measure::tally;
use crate::spelling::Spelling;
use crate::spelling::phonics::{base, differ_faintly};
use crate::{CheckOptions, Decision, Kind, Learners};

/// A word or phrase without its accents, spaces and doubled letters. An umlaut stays: it makes another
/// vowel, which nobody leaves out in haste.
fn outline(phrase: &str) -> Vec<char> {
    let bare = |letter| if "äöü".contains(letter) { letter } else { base(letter) };
    let mut letters = Vec::from_iter(phrase.chars().filter(|&letter| letter != ' ').map(bare));
    letters.dedup();
    letters
}

/// The false alarms in 1,000 right uses that each of some sets could be allowed, if it is of that sort.
pub(super) fn budgets(
    language: &Language,
    spelling: &Spelling,
    sets: &[Vec<String>],
) -> Vec<Option<f32>> {
    /// The rarer word must be among so many of the commonest.
    const FAMILIAR_WORDS: u32 = 2000;
    let (lexicon, phonics) = (&language.lexicon, &spelling.phonics);
    let count = |member: &str| match &language.slots(member)[..] {
        [first, second] => language.pair_count(first, second),
        _ => lexicon.count_of(member),
    };
    let budget = |members: &Vec<String>| {
        let [a, b] = &members[..] else { return None };
        let (common, rare) = (count(a).max(count(b)), count(a).min(count(b)));
        let alarms = match () {
            _ if common < lexicon.count(COMMON_WORDS) || rare < lexicon.count(FAMILIAR_WORDS) => {
                return None;
            }
            _ if outline(a) == outline(b) => 6.0,
            // A few rules for the language are too rough a guide to the rest.
            _ if !phonics.has_voice() || a.contains(' ') || b.contains(' ') => return None,
            _ if phonics.is_by_ear(a, b) => 6.0,
            _ if differ_faintly(a, b) && !b.starts_with(a) && !a.starts_with(b) => 3.0,
            _ => return None,
        };
        // Where one word is far rarer, there are few slips to find for each right use.
        Some(alarms * (2.0 * rare as f32 / (common + rare).max(1) as f32).sqrt())
            .filter(|&alarms| alarms > 0.0)
    };
    sets.iter().map(budget).collect()
}

/// The budgets of those sets that mend far more swaps with one, in held-out passages.
pub fn budgets_that_pay(
    learners: &mut Learners,
    decision: &Decision,
    cases: &Cases,
    passages: &[Passage],
) -> Vec<Option<f32>> {
    const LEAST_GAIN: f32 = 0.15;
    const NEARLY_ALL: f32 = 0.9;
    let mut budgets = budgets(&learners.language, &learners.spelling, &learners.experts.sets());
    let sets = Vec::from_iter((0..budgets.len()).filter(|&set| budgets[set].is_some()));
    let options = CheckOptions { kinds: vec![Kind::Confusable], ..CheckOptions::default() };
    let [without, with] = [&vec![None; budgets.len()], &budgets].map(|budgets| {
        cases.tune_all(&mut learners.experts, budgets, decision.thresholds());
        let check = |text: &str| decision.check(learners, text, &options, None);
        tally(&learners.experts, &sets, passages, MOST_SWAPS, &check)
    });
    for ((set, without), with) in sets.into_iter().zip(without).zip(with) {
        budgets[set] = match with.recall() {
            recall if recall < without.recall() + LEAST_GAIN => None,
            // Such a set mends nearly as many with far fewer alarms.
            recall if recall > NEARLY_ALL => budgets[set].map(|alarms| alarms / 4.0),
            _ => budgets[set],
        };
    }
    budgets
}

#[cfg(test)]
mod tests {
    use super::outline;

    #[test]
    fn an_outline_drops_accents_spaces_and_doubles_but_no_umlaut() {
        assert_eq!(
            ["está", "dass", "por que"].map(outline),
            ["esta", "das", "porque"].map(outline)
        );
        assert_ne!(outline("würde"), outline("wurde"));
    }
}
