//! Which evidence decided a finding: the one without which its odds would fall furthest.

use igtree::{Ngrams, Symbol};
use language::{Fit, Slot, View, Window};

use super::Decision;
use super::candidates::Candidate;
use super::features::Features;
use super::objection::Objection;
use super::site::Site;
use crate::experts::Evidence;
use crate::rates::Source;
use crate::style::context;
use crate::{Explanation, Reason};

/// The tokens that are shown where no exact context decided.
const NEAREST: [isize; 6] = [-3, -2, -1, 1, 2, 3];

impl Decision {
    /// Whether the suggestion is a word of the user's own, or would have had less than even odds
    /// without the user's text.
    fn is_decided_by_memory(&self, site: &Site, objection: &Objection) -> bool {
        let (language, all) = (site.knowledge.language, objection.features);
        let of_ngrams = Fit { views: [all.by_memory, 0.0, 0.0, 0.0], ..Fit::default() }.overall();
        let without = Features {
            margin: all.margin - language.blend(of_ngrams, 0.0),
            words_margin: all.words_margin - all.by_memory,
            ..all
        };
        objection.best().slots.iter().any(|slot| language.lexicon.is_added(slot.id))
            || (all.by_memory > 1.0 && self.chooser.score(&without.row()) < 0.0)
    }

    fn reason(&self, site: &Site, objection: &Objection) -> Reason {
        if self.is_decided_by_memory(site, objection) {
            return Reason::OwnText;
        }
        match objection.best().source {
            Source::Misspelling | Source::Merge => return Reason::Spelling,
            Source::Set => return Reason::Expert,
            _ => {}
        }
        let all = objection.features;
        let of_network = site.knowledge.language.blend(0.0, all.network_margin);
        let without_network = Features {
            margin: all.margin - of_network,
            network_margin: 0.0,
            meant_surprise: 0.0,
            written_surprise: 0.0,
            ..all
        };
        let without_ngrams = Features {
            margin: of_network,
            words_margin: 0.0,
            fine_margin: 0.0,
            coarse_margin: 0.0,
            skipping_margin: 0.0,
            ..all
        };
        let [without_network, without_ngrams] =
            [without_network, without_ngrams].map(|features| self.chooser.score(&features.row()));
        if site.knowledge.language.network.is_some() && without_network < without_ngrams {
            Reason::Network
        } else {
            Reason::Ngrams
        }
    }

    pub(super) fn explain(&self, site: &Site, objection: &Objection) -> Explanation {
        let (reason, best) = (self.reason(site, objection), objection.best());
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
            Reason::Expert => by_tree(site, best, &words),
            Reason::Ngrams => {
                by_ngrams(site, best, site.knowledge.language.views.ngrams(View::Words), |slot| {
                    slot.symbol
                })
            }
            Reason::OwnText => by_memory(site, best),
            Reason::Network => None,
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
        Explanation {
            context: context(site.passage, site.tokens(best.len), &offsets),
            counts,
            evidence: Some(reason),
        }
    }
}

/// Whether a token lies outside the paragraph, and is not part of a context that was counted.
fn counts_nothing(window: &Window, offset: isize, counts: &[(String, u32)]) -> bool {
    counts.is_empty()
        && (window[offset].is_boundary() || (offset < 0 && window[offset - 1].is_boundary()))
}

/// The offsets of a context, and how often the corpus had the text and the candidate there.
type Counted = (Vec<isize>, [u32; 2]);

/// The node that the expert's tree answers from, if it chooses the candidate there.
fn by_tree(site: &Site, best: &Candidate, words: &[String; 2]) -> Option<Counted> {
    let experts = site.knowledge.experts;
    let expert = &experts.all[best.expert?.0];
    let [written, meant] = [expert.member(&words[0])?, expert.member(&words[1])?]
        .map(|member| expert.learned.classes[member]);
    let ids = site.place(best.len).window.ids();
    let node = expert.tree.path(&ids, Window::REACH).last()?;
    let counts = [node.count(written), node.count(meant)];
    let decided = experts.evidence == Evidence::Tree || (node.depth() > 0 && counts[1] > counts[0]);
    decided.then(|| (expert.tree.offsets()[..node.depth()].to_vec(), counts))
}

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
