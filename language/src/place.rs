//! What the context network makes of the ways to fill one place.

use std::cell::OnceCell;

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

    /// The log probability of some `fillers` here by the network, or zero without one. No fillers
    /// are the empty word.
    pub fn log_probability(&self, fillers: &[Slot]) -> f32 {
        let read = || Some(self.language.network.as_ref()?.context(&self.window));
        let Some(context) = self.context.get_or_init(read) else { return 0.0 };
        let Some((last, others)) = fillers.split_last() else { return context.score(None) };
        let share = self.language.weight(last.id) / self.language.lexicon.header().tokens as f32;
        let own = context.score(Some(last)) + share.ln();
        if others.is_empty() {
            return own;
        }
        // The other words of a phrase go in the gap before its last.
        let gap = Place::new(self.language, self.window.before(*last));
        own + gap.log_probability(others) - gap.log_probability(&[])
    }
}
