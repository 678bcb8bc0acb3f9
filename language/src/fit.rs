//! How likely a run of tokens is, by n-gram models of the words and of their classes.

use corpora::{Id, UNKNOWN};
use igtree::History;

use crate::{Language, Slot, View, Window};

/// The longest context of any view.
const CONTEXT: usize = 5;

/// The most tokens that may fill a blank.
pub const MOST_FILLERS: usize = 4;

/// How many tokens after a blank are scored. Further ones seldom depend on it.
const AHEAD: usize = 3;

/// How well some tokens fill a blank.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fit {
    /// For each view, the log probability of the tokens and of those that follow.
    pub views: [f32; 3],
    /// The longest context that the corpus had the first token after.
    pub seen_after: f32,
    /// The longest context, ending in the blank, that the corpus had the next token after.
    pub seen_before: f32,
    /// What the user's own text adds to the view of words, which has it already.
    pub by_memory: f32,
}

impl Fit {
    /// What one view says.
    pub fn by(&self, view: View) -> f32 {
        self.views[view as usize]
    }

    /// The views together, the sharper ones weighing more.
    pub fn overall(&self) -> f32 {
        self.views.iter().zip([0.55, 0.25, 0.1]).map(|(view, weight)| view * weight).sum()
    }

    /// How much better each view finds this fit than `other`.
    pub fn margins(&self, other: &Fit) -> [f32; 3] {
        std::array::from_fn(|view| self.views[view] - other.views[view])
    }
}

impl Language {
    /// What one view knows of the place after `before`.
    pub fn history(&self, view: View, before: &[Slot]) -> History<'_> {
        let mut symbols = [0; CONTEXT];
        for (symbol, slot) in symbols.iter_mut().rev().zip(before.iter().rev()) {
            *symbol = view.symbol(slot);
        }
        self.views.ngrams(view).history(&symbols, CONTEXT)
    }

    /// How often the corpus had one token before another, if the pair was not pruned.
    pub fn pair_count(&self, first: &Slot, second: &Slot) -> u32 {
        if first.is_unfamiliar() || second.is_unfamiliar() {
            return 0;
        }
        self.views.ngrams(View::Words).occurrences(&[first.symbol], 1, second.symbol)
    }

    /// The tokens of the corpus that have a term's symbol in a view, if other terms have it too.
    #[inline]
    pub fn pool(&self, view: View, slot: &Slot) -> Option<u64> {
        match view.grain() {
            Some(grain) => Some(self.classes.tokens(grain, slot.classes[grain]).into()),
            None => (slot.symbol == UNKNOWN).then(|| self.lexicon.header().rare_tokens),
        }
    }

    /// A term's count. A word that was never seen is given half an occurrence.
    #[inline]
    pub fn weight(&self, id: Id) -> f32 {
        if id == UNKNOWN { 0.5 } else { self.lexicon.count(id) as f32 }
    }

    /// A term's share of the symbol that stands for it in a view.
    #[inline]
    pub fn share(&self, view: View, slot: &Slot) -> f32 {
        let Some(all) = self.pool(view, slot) else { return 1.0 };
        (self.weight(slot.id) / all.max(1) as f32).max(f32::MIN_POSITIVE)
    }

    /// The probability of a term where nothing is known of its context.
    pub fn prior(&self, id: Id) -> f32 {
        self.weight(id) / self.lexicon.header().tokens as f32
    }

    /// A term's log unigram probability.
    pub fn log_prior(&self, id: Id) -> f32 {
        self.prior(id).ln()
    }

    /// The log probability of a token after a `history` of words.
    #[inline]
    pub fn log_after(&self, history: &History, slot: &Slot) -> f32 {
        let probability = history.probability(slot.symbol) * self.share(View::Words, slot);
        probability.max(f32::MIN_POSITIVE).ln()
    }

    /// What the n-grams say and what the network says, as one log probability.
    pub fn blend(&self, by_ngrams: f32, by_network: f32) -> f32 {
        if self.network.is_some() { 0.35 * by_ngrams + 0.65 * by_network } else { by_ngrams }
    }

    /// The fit of some `fillers` in the blank of `window`.
    pub fn fit(&self, window: &Window, fillers: &[Slot]) -> Fit {
        let mut fit = Fit::default();
        View::ALL.into_iter().for_each(|view| self.add_view(view, window, fillers, &mut fit));
        fit
    }

    /// What the view of words alone says of that.
    pub fn fit_by_words(&self, window: &Window, fillers: &[Slot]) -> f32 {
        let mut fit = Fit::default();
        self.add_view(View::Words, window, fillers, &mut fit);
        fit.by(View::Words)
    }

    fn add_view(&self, view: View, window: &Window, fillers: &[Slot], fit: &mut Fit) {
        let fillers = &fillers[..fillers.len().min(MOST_FILLERS)];
        let run = [window.left(CONTEXT), fillers, window.right(AHEAD)];
        let mut symbols = [0; CONTEXT + MOST_FILLERS + AHEAD];
        let slots = symbols.iter_mut().zip(run.into_iter().flatten());
        let len = slots.map(|(symbol, slot)| *symbol = view.symbol(slot)).count();
        let mut likelihood: f64 =
            fillers.iter().map(|slot| f64::from(self.share(view, slot))).product();
        let along = self.views.ngrams(view).evidence_along(&symbols[..len], CONTEXT);
        let memory =
            self.memory.as_ref().filter(|_| view == View::Words).map(|one| (one, run.concat()));
        for (at, (probability, seen)) in (CONTEXT..).zip(along) {
            likelihood *= f64::from(probability);
            if let Some((memory, run)) = &memory {
                // Both give all unknown words one symbol, but only the model pools rare terms with them.
                let share = if run[at].id == UNKNOWN { 1.0 } else { self.share(view, &run[at]) };
                let gain = memory.gain(run, at, probability * share);
                likelihood *= f64::from(gain);
                fit.by_memory += gain.ln();
            }
            match view {
                View::Words if at == CONTEXT => fit.seen_after = seen as f32,
                View::Words if at == CONTEXT + fillers.len() => fit.seen_before = seen as f32,
                _ => {}
            }
        }
        fit.views[view as usize] = likelihood.max(f64::MIN_POSITIVE).ln() as f32;
    }
}
