//! What the context network makes of the ways to fill one place.

use std::cell::OnceCell;

use corpora::Id;

use crate::network::Context;
use crate::{Language, Slot, Window};

/// A place in a text. The network reads it once, when it is first asked.
pub struct Place<'a> {
    language: &'a Language,
    /// The tokens around it.
    pub window: Window,
    context: OnceCell<Option<Context<'a>>>,
}

impl<'a> Place<'a> {
    /// The blank of a window.
    pub fn new(language: &'a Language, window: Window) -> Self {
        Place { language, window, context: OnceCell::new() }
    }

    fn context(&self) -> Option<&Context<'a>> {
        self.context
            .get_or_init(|| Some(self.language.network.as_ref()?.context(&self.window)))
            .as_ref()
    }

    fn log_share(&self, id: Id) -> f32 {
        (self.language.weight(id) / self.language.lexicon.header().tokens as f32).ln()
    }

    /// As [`Place::log_probability`] for one term, and several times faster for a common one.
    pub fn log_probability_of(&self, id: Id) -> f32 {
        let language = self.language;
        let (Some(network), Some(context), Some(kept)) =
            (&language.network, self.context(), language.answers.get(id as usize))
        else {
            return self.log_probability(&[language.slot_of(id)]);
        };
        let make = || Box::new((network.answer(Some(&language.slot_of(id))), self.log_share(id)));
        let (answer, log_share) = &**kept.get_or_init(make);
        context.score_answer(answer) + log_share
    }

    /// The log probability of some `fillers` here by the network, or zero without one. No fillers
    /// are the empty word.
    pub fn log_probability(&self, fillers: &[Slot]) -> f32 {
        let Some(context) = self.context() else { return 0.0 };
        let Some((last, others)) = fillers.split_last() else { return context.score(None) };
        let own = context.score(Some(last)) + self.log_share(last.id);
        if others.is_empty() {
            return own;
        }
        // The other words of a phrase go in the gap before its last.
        let gap = Place::new(self.language, self.window.before(*last));
        own + gap.log_probability(others) - gap.log_probability(&[])
    }
}
