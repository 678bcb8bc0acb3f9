//! Which evidence decided a finding: one without which it would not have been made.

use igtree::{Ngrams, Symbol};
use language::{Slot, View, Window};

use super::Decision;
use super::candidates::{Candidate, Verdict};
use super::features::Features;
use super::objection::Objection;
use super::site::Site;
use crate::experts::{BaseLearner, Evidence};
use crate::rates::Source;
use crate::style::context;
use crate::{Explanation, Reason};

/// The tokens that are shown where no exact context decided.
const NEAREST: [isize; 6] = [-3, -2, -1, 1, 2, 3];

impl Site<'_> {
    /// The features of an objection's best candidate, if some learners had known no more than how
    /// common each word is.
    fn without(&self, objection: &Objection, learners: &[BaseLearner]) -> Features {
        let (best, mut features, language) =
            (objection.best(), objection.features, self.knowledge.language);
        let prior = self.log_prior(&best.slots) - self.log_prior(self.written(best.len));
        for learner in learners {
            match learner {
                BaseLearner::Tree => {
                    (
                        features.tree_margin,
                        features.tree_depth,
                        features.meant_in_tree,
                        features.written_in_tree,
                    ) = Default::default()
                }
                BaseLearner::Regression => features.onset_margin = 0.0,
                BaseLearner::Ngrams(View::Words) => features.words_margin = prior,
                BaseLearner::Ngrams(View::FineClasses) => features.fine_margin = prior,
                BaseLearner::Ngrams(View::CoarseClasses) => features.coarse_margin = prior,
                BaseLearner::Ngrams(View::Skipping) => features.skipping_margin = prior,
                BaseLearner::Network if language.network.is_none() => {}
                BaseLearner::Network => {
                    features.network_margin = prior;
                    (features.meant_surprise, features.written_surprise, features.beside_margin) =
                        Default::default();
                }
            }
        }
        features.margin = match best.verdict {
            Some(Verdict { set, members: [written, meant], .. }) => {
                let (experts, expert) = (self.knowledge.experts, &self.knowledge.experts.all[set]);
                let rows = experts.evidence(expert, self.passage, self.tokens(best.len));
                let scores =
                    expert.weigh(&Vec::from_iter(rows.iter().map(|row| row.without(learners))));
                scores[meant] - scores[written]
            }
            None => features.blend(language),
        };
        features
    }
}

impl Decision {
    /// The evidence that an objection needs most, if without it the objection would lose its `lead`
    /// over the threshold; and whether that evidence is the IGTree's.
    fn reason(&self, site: &Site, objection: &Objection, lead: f32) -> (Reason, bool) {
        let (language, best, all) = (site.knowledge.language, objection.best(), objection.features);
        let falls =
            |features: &Features| objection.candidates[0].0 - self.score(site, best, features);
        let mut without_memory = Features { words_margin: all.words_margin - all.by_memory, ..all };
        without_memory.margin += without_memory.blend(language) - all.blend(language);
        if best.slots.iter().any(|slot| language.lexicon.is_added(slot.id))
            || falls(&without_memory) >= lead
        {
            return (Reason::OwnText, false);
        }
        match best.source {
            Source::Misspelling | Source::Merge => return (Reason::Spelling, false),
            _ if site.is_for_obscure_word(best) => return (Reason::Spelling, false),
            Source::Set if site.knowledge.experts.evidence == Evidence::Tree => {
                return (Reason::Expert, true);
            }
            // Before code or an unknown word, the expert has only its letters to go by.
            Source::Set
                if best.onset.is_some() && site.place(best.len).window[1].is_unfamiliar() =>
            {
                return (Reason::Expert, false);
            }
            _ => {}
        }
        let reasons = [
            (Reason::Expert, &[BaseLearner::Tree][..]),
            (Reason::Expert, &[BaseLearner::Regression]),
            (
                Reason::Ngrams,
                &Vec::from_iter(language.views.all().iter().copied().map(BaseLearner::Ngrams)),
            ),
            (Reason::Network, &[BaseLearner::Network]),
        ];
        let falls = reasons.map(|(reason, learners)| {
            (falls(&site.without(objection, learners)), (reason, learners == [BaseLearner::Tree]))
        });
        let needed = falls.into_iter().filter(|(fall, _)| *fall >= lead);
        needed
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or((Reason::Several, false), |(_, reason)| reason)
    }

    pub(super) fn explain(&self, site: &Site, objection: &Objection, lead: f32) -> Explanation {
        let ((reason, is_by_tree), best) = (self.reason(site, objection, lead), objection.best());
        let lexicon = &site.knowledge.language.lexicon;
        let written: Vec<String> =
            site.tokens(best.len).map(|at| site.passage.folded(at)).collect();
        let words = [written.join(" "), best.words.clone()];
        let counted = match reason {
            Reason::Spelling => {
                let meant = match &best.slots[..] {
                    [first, second] => site.knowledge.language.pair_count(first, second),
                    _ => lexicon.count_of(&best.words),
                };
                Some((Vec::new(), [lexicon.count_of(&words[0]), meant]))
            }
            Reason::Expert => {
                best.verdict.filter(|_| is_by_tree).map(|Verdict { set, members, .. }| {
                    let window = &site.place(best.len).window;
                    let (offsets, counts) =
                        site.knowledge.experts.all[set].tree_counts(window, members);
                    (offsets.to_vec(), counts)
                })
            }
            Reason::Ngrams => {
                by_ngrams(site, best, site.knowledge.language.views.ngrams(View::Words), |slot| {
                    slot.symbol
                })
            }
            Reason::OwnText => by_memory(site, best),
            Reason::Network | Reason::Several | Reason::SecondOpinion => None,
        };
        let name = |words: &String| {
            if words.is_empty() { "(nothing)".into() } else { lexicon.usual_form(words) }
        };
        let (offsets, counts) = match counted {
            Some((offsets, counts)) => (offsets, words.iter().map(name).zip(counts).collect()),
            None => (NEAREST.to_vec(), Vec::new()),
        };
        let window = &site.place(best.len).window;
        let offsets: Vec<isize> = offsets
            .into_iter()
            .filter(|&offset| !counts_nothing(window, offset, &counts))
            .collect();
        let context = context(site.passage, site.tokens(best.len), &offsets);
        Explanation::new(context, counts, Some(reason))
    }
}

/// Whether a token lies outside the paragraph, and is not part of a context that was counted.
fn counts_nothing(window: &Window, offset: isize, counts: &[(String, u32)]) -> bool {
    counts.is_empty()
        && (window[offset].is_boundary() || (offset < 0 && window[offset - 1].is_boundary()))
}

/// The offsets of a context, and how often the corpus had the text and the candidate there.
type Counted = (Vec<isize>, [u32; 2]);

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
        let side = |sign: isize| {
            offsets
                .iter()
                .filter(move |offset| offset.signum() == sign)
                .map(|&offset| &window[offset])
        };
        let run: Vec<&Slot> = side(-1).chain(fillers).chain(side(1)).collect();
        let symbols: Vec<_> = run.iter().map(|slot| symbol(slot)).collect();
        let is_known =
            run.iter().all(|slot| symbol(slot) != corpora::UNKNOWN && !slot.is_boundary());
        let last = symbols.len() - 1;
        if is_known { ngrams.occurrences(&symbols, last, symbols[last]) } else { 0 }
    };
    // With the empty word, a context on one side alone says nothing.
    let has_both = best.len > 0 && !best.slots.is_empty();
    let contexts = CONTEXTS.into_iter().take(if has_both { CONTEXTS.len() } else { 1 });
    let mut counted = contexts.map(|offsets| {
        (offsets.to_vec(), [site.written(best.len), &best.slots].map(|slots| count(offsets, slots)))
    });
    counted.find(|(_, counts)| *counts != [0, 0]).filter(|(_, counts)| counts[1] > counts[0])
}

/// The same for the user's own text, or else how often that has each word at all.
fn by_memory(site: &Site, best: &Candidate) -> Option<Counted> {
    let ngrams = &site.knowledge.language.memory.as_ref()?.ngrams;
    let in_all = |slots: &[Slot]| match slots {
        [slot] if slot.id != corpora::UNKNOWN => ngrams.occurrences(&[], 0, slot.id),
        _ => 0,
    };
    by_ngrams(site, best, ngrams, |slot| slot.id).or_else(|| {
        let counts = [site.written(best.len), &best.slots].map(in_all);
        (best.len > 0 && counts[1] > counts[0]).then(|| (Vec::new(), counts))
    })
}
