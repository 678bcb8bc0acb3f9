//! The verdict on one position.

use language::choice::log_sum;
use language::lexicon::Lexicon;

use super::Decision;
use super::candidates::Candidate;
use super::features::Features;
use super::site::Site;
use crate::CheckOptions;
use crate::rates::Source;
use crate::spelling::recurrences::Recurrences;

/// Planted misspellings are wilder than people's, so a chooser that has word lists to go by gives
/// real ones too low odds. It is short by this much in English documentation.
const SHORTFALL: f32 = 1.2;

/// How much lower the odds may be where an alarm is cheaper: in a set, which somebody has asked to
/// have watched, and on a doubled word, a spelling or a gap, which the writer can judge at a glance.
/// They were chosen to spend the budget where it mends most in English documentation and edited prose.
pub(super) fn allowance(source: Source) -> f32 {
    match source {
        Source::Split => 2.3,
        Source::Doubled => 1.7,
        Source::Set => 1.4,
        Source::Misspelling | Source::Merge => 1.0,
        Source::Missing => 0.5,
        Source::Neighbour | Source::Ending | Source::Counted | Source::Extra => 0.0,
    }
}

/// Whether a model has so little text, and no word list, that many good words are new to it.
pub(super) fn knows_little(lexicon: &Lexicon) -> bool {
    const ENOUGH_TOKENS: u64 = 30_000_000;
    lexicon.trusted_words() == 0 && lexicon.header().tokens < ENOUGH_TOKENS
}

/// The candidates for a position, weighed.
pub(super) struct Objection {
    /// Each with its log odds against the text as written, the best first. There is at least one.
    pub candidates: Vec<(f32, Candidate)>,
    /// The features of the best.
    pub features: Features,
    /// The log odds that the text is wrong there.
    pub odds: f32,
}

/// The candidates for a position, with all the evidence that its own paragraph gives.
pub(super) type Gathered = Vec<(Candidate, Features)>;

impl Site<'_> {
    pub fn gather(&self, options: &CheckOptions) -> Gathered {
        let candidates = self.candidates(options);
        let features = self.evidence(&candidates);
        candidates.into_iter().zip(features).collect()
    }
}

impl Decision {
    /// The objection to a position, if its log odds are above the `least`.
    pub(super) fn weigh(
        &self,
        site: &Site,
        gathered: &Gathered,
        recurrences: &Recurrences,
        least: f32,
    ) -> Option<Objection> {
        gathered.first()?;
        let repeats = recurrences.around(&site.word, site.at);
        let whole = |(candidate, local): &(Candidate, Features)| {
            site.in_document(candidate, *local, repeats)
        };
        let has_lists = site.knowledge.language.lexicon.trusted_words() > 0;
        let shortfall = |one: &Candidate| {
            if has_lists && one.source == Source::Misspelling { SHORTFALL } else { 0.0 }
        };
        let scores: Vec<f32> = gathered
            .iter()
            .map(|one| self.chooser.score(&whole(one).row()) + shortfall(&one.0))
            .collect();
        let odds = Some(log_sum(scores.iter().copied())).filter(|&odds| odds > least)?;
        let mut ranked: Vec<_> = scores.into_iter().zip(gathered).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let candidates = ranked.iter().map(|(score, (candidate, _))| (*score, candidate.clone()));
        Some(Objection { candidates: candidates.collect(), features: whole(ranked[0].1), odds })
    }
}

impl Objection {
    pub fn best(&self) -> &Candidate {
        &self.candidates[0].1
    }

    /// The log odds that are held against a threshold for flagging.
    pub fn standing(&self) -> f32 {
        self.odds + allowance(self.best().source)
    }

    /// The log odds that the best candidate is right, against all else, if slips are `carelessness`
    /// likelier here than usual. There are none for an edit that is never made unasked: a word that
    /// is only unexpected may be right, and no model knows which word a sentence lacks.
    pub fn odds_of_fix(&self, lexicon: &Lexicon, carelessness: f32) -> Option<f32> {
        // Misspellings nearby are reason to doubt a real word, but never to be sure of it.
        let is_real_word = self.best().source == Source::Set;
        let carelessness = if is_real_word { 0.0 } else { carelessness };
        let others = self.candidates[1..].iter().map(|(score, _)| *score).chain([-carelessness]);
        let credit = match self.best().source {
            // Next to code or an unknown word, half of what tells the members apart is hidden.
            Source::Set if self.features.unfamiliar_beside > 0.0 => return None,
            // An expert has seen both words many times over, so it springs few surprises,
            // unless the text is about things that its corpus lacks.
            Source::Set => f32::from(self.best().onset.is_none() && !knows_little(lexicon)),
            Source::Doubled => allowance(Source::Doubled),
            Source::Misspelling | Source::Merge => 0.0,
            _ => return None,
        };
        Some(self.candidates[0].0 - log_sum(others) + credit)
    }
}
