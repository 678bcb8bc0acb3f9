//! What the context network makes of the ways to fill one place.

use std::cell::OnceCell;

use corpora::{Id, UNKNOWN};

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

    #[inline]
    fn context(&self) -> Option<&Context<'a>> {
        self.context
            .get_or_init(|| Some(self.language.network.as_ref()?.context(&self.window)))
            .as_ref()
    }

    fn log_share(&self, id: Id) -> f32 {
        (self.language.weight(id) / self.language.lexicon.header().tokens as f32).ln()
    }

    /// The log probability of a common term, whose vector is kept.
    #[inline]
    fn of_common(&self, context: &Context, id: Id) -> Option<f32> {
        let (language, network) = (self.language, self.language.network.as_ref()?);
        let kept = language.answers.get(id as usize).filter(|_| id != UNKNOWN)?;
        let make = || Box::new((network.answer(&language.slot_of(id)), self.log_share(id)));
        let (answer, log_share) = &**kept.get_or_init(make);
        Some(context.score_answer(answer) + log_share)
    }

    /// As [`Place::log_probability`] for one term.
    #[inline]
    pub fn log_probability_of(&self, id: Id) -> f32 {
        let common = self.context().and_then(|context| self.of_common(context, id));
        common.unwrap_or_else(|| self.log_probability(&[self.language.slot_of(id)]))
    }

    /// The log probability of some `fillers` here by the network, or zero without one. No fillers
    /// are the empty word.
    pub fn log_probability(&self, fillers: &[Slot]) -> f32 {
        let Some(context) = self.context() else { return 0.0 };
        let Some((last, others)) = fillers.split_last() else { return context.score(None) };
        let afresh = || context.score(Some(last)) + self.log_share(last.id);
        let own = self.of_common(context, last.id).unwrap_or_else(afresh);
        if others.is_empty() {
            return own;
        }
        // The other words of a phrase go in the gap before its last.
        let gap = Place::new(self.language, self.window.before(*last));
        own + gap.log_probability(others) - gap.log_probability(&[])
    }
}
