//! Which evidence decided a finding: one without which it would not have been made.

use corpora::UNKNOWN;
use igtree::{Ngrams, Symbol};
use language::{Slot, View};

use super::Decision;
use crate::candidate::Ranking;
use crate::candidate::{Candidate, Verdict};
use crate::experts::BaseLearner;
use crate::features::Features;
use crate::site::Site;
use crate::style::context;
use crate::{Explanation, Reason};

/// The tokens that are shown where no exact context decided.
const NEAREST: [isize; 6] = [-3, -2, -1, 1, 2, 3];

impl Site<'_> {
    /// The features of a ranking's best candidate, if some learners had known no more than how
    /// common each word is.
    fn without(&self, ranking: &Ranking, learners: &[BaseLearner]) -> Features {
        let (best, mut features, language) =
            (ranking.best(), ranking.features, self.passage.language);
        let [meant, written] = self.both(best).map(|slots| self.log_prior(slots));
        let prior = meant - written;
        for learner in learners {
            match learner {
                BaseLearner::Tree => {
                    (features.tree_margin, features.tree_depth) = (0.0, 0.0);
                    (features.meant_in_tree, features.written_in_tree) = (0.0, 0.0);
                }
                BaseLearner::Regression => {
                    (features.onset_margin, features.ending_margin) = (0.0, 0.0)
                }
                BaseLearner::Ngrams(view) => *features.margin_by(*view) = prior,
                BaseLearner::Network if language.network.is_none() => {}
                BaseLearner::Network => {
                    (features.network_margin, features.beside_margin) = (prior, 0.0);
                    (features.meant_surprise, features.written_surprise) = (0.0, 0.0);
                }
            }
        }
        features.margin = match best.verdict {
            Some(Verdict { set, members: [written, meant], .. }) => {
                let expert = &self.learners.experts.all[set];
                let rows = expert.all_evidence(self.passage, self.tokens(best.len)).into_iter();
                let scores = expert.weigh(&Vec::from_iter(rows.map(|row| row.without(learners))));
                scores[meant] - scores[written]
            }
            None => features.blend(language),
        };
        features
    }
}

impl Decision {
    /// The evidence that a ranking needs most, if without it the ranking would lose its `lead`
    /// over the threshold; and whether that evidence is the IGTree's.
    fn reason(&self, site: &Site, ranking: &Ranking, lead: f32) -> (Reason, bool) {
        let (language, best, all) = (site.passage.language, ranking.best(), ranking.features);
        let falls = |features: &Features| ranking.candidates[0].0 - self.score(best, features);
        let mut without_memory = Features { words_margin: all.words_margin - all.by_memory, ..all };
        without_memory.margin += without_memory.blend(language) - all.blend(language);
        let is_added = best.slots.iter().any(|slot| language.lexicon.is_added(slot.id));
        if (is_added && language.memory.is_some()) || falls(&without_memory) >= lead {
            return (Reason::OwnText, false);
        } else if best.source.is_non_word() || all.obscure > 0.0 {
            return (Reason::Spelling, false);
        } else if site.is_by_tree_alone(best) || site.margin_by_letters(best).is_some() {
            return (Reason::Expert, site.is_by_tree_alone(best));
        }
        let views = View::ALL.map(BaseLearner::Ngrams);
        let reasons = [
            (Reason::Expert, &[BaseLearner::Tree][..]),
            (Reason::Expert, &[BaseLearner::Regression]),
            (Reason::Ngrams, &views),
            (Reason::Network, &[BaseLearner::Network]),
        ];
        let falls = reasons.map(|(reason, learners)| {
            (falls(&site.without(ranking, learners)), (reason, learners == [BaseLearner::Tree]))
        });
        let needed = falls.into_iter().filter(|(fall, _)| *fall >= lead);
        needed.max_by(|a, b| a.0.total_cmp(&b.0)).map_or((Reason::Several, false), |most| most.1)
    }

    pub(super) fn explain(&self, site: &Site, ranking: &Ranking, lead: f32) -> Explanation {
        let ((reason, is_by_tree), best) = (self.reason(site, ranking, lead), ranking.best());
        let (language, window) = (site.passage.language, &site.place(best.len).window);
        let lexicon = &language.lexicon;
        let words = [site.passage.phrase(site.tokens(best.len)), best.words.clone()];
        let counted = match (reason, best.verdict) {
            (Reason::Spelling, _) => {
                let meant = match &best.slots[..] {
                    [first, second] => language.pair_count(first, second),
                    _ => lexicon.count_of(&best.words),
                };
                Some((&[][..], [lexicon.count_of(&words[0]), meant]))
            }
            (Reason::Expert, Some(Verdict { set, members, .. })) if is_by_tree => {
                Some(site.learners.experts.all[set].tree_counts(window, members))
            }
            (Reason::Ngrams, _) => {
                by_ngrams(site, best, language.views.ngrams(View::Words), |slot| slot.symbol)
            }
            (Reason::OwnText, _) => by_memory(site, best),
            _ => None,
        };
        let name = |words: String| {
            if words.is_empty() { "(nothing)".into() } else { lexicon.usual_form(&words) }
        };
        let is_in_paragraph = |&offset: &isize| {
            !window[offset].is_boundary() && (offset > 0 || !window[offset - 1].is_boundary())
        };
        let (offsets, counts) = match counted {
            Some((offsets, counts)) => {
                (offsets.to_vec(), words.map(name).into_iter().zip(counts).collect())
            }
            None => (NEAREST.into_iter().filter(is_in_paragraph).collect(), Vec::new()),
        };
        let context = context(site.passage, site.tokens(best.len), &offsets);
        Explanation::new(context, counts, Some(reason))
    }
}

/// The offsets of a context, and how often the corpus had the text and the candidate there.
type Counted = (&'static [isize], [u32; 2]);

/// The widest context in which the corpus had either, if it had the candidate more often there.
fn by_ngrams(
    site: &Site,
    best: &Candidate,
    ngrams: &Ngrams,
    symbol: fn(&Slot) -> Symbol,
) -> Option<Counted> {
    const CONTEXTS: [&[isize]; 5] = [&[-1, 1], &[-2, -1], &[1, 2], &[-1], &[1]];
    let window = &site.place(best.len).window;
    let count = |offsets: &[isize], fillers: &[Slot]| {
        let (before, after) = offsets.split_at(offsets.partition_point(|&offset| offset < 0));
        let side = |offsets: &[isize]| Vec::from_iter(offsets.iter().map(|&offset| window[offset]));
        let run = [&side(before), fillers, &side(after)].concat();
        let symbols: Vec<_> = run.iter().map(symbol).collect();
        let is_known = !symbols.contains(&UNKNOWN) && !run.iter().any(Slot::is_boundary);
        let last = symbols.len() - 1;
        if is_known { ngrams.occurrences(&symbols, last, symbols[last]) } else { 0 }
    };
    // With the empty word, a context on one side alone says nothing.
    let has_both = best.len > 0 && !best.slots.is_empty();
    let contexts = CONTEXTS.into_iter().take(if has_both { CONTEXTS.len() } else { 1 });
    let fillers = [site.written(best.len), &best.slots];
    let mut counted = contexts.map(|offsets| (offsets, fillers.map(|slots| count(offsets, slots))));
    counted.find(|(_, counts)| *counts != [0, 0]).filter(|(_, counts)| counts[1] > counts[0])
}

/// The same for the user's own text, or else how often that has each word at all.
fn by_memory(site: &Site, best: &Candidate) -> Option<Counted> {
    let ngrams = &site.learners.language.memory.as_ref()?.ngrams;
    let in_all = |slots: &[Slot]| match slots {
        [slot] if slot.id != UNKNOWN => ngrams.occurrences(&[], 0, slot.id),
        _ => 0,
    };
    by_ngrams(site, best, ngrams, |slot| slot.id).or_else(|| {
        let counts = [site.written(best.len), &best.slots].map(in_all);
        (best.len > 0 && counts[1] > counts[0]).then_some((&[][..], counts))
    })
}
