//! What the context network makes of the ways to fill one place.

use std::cell::OnceCell;

use corpora::{BOUNDARY, Id, UNKNOWN};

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
        let read = || Some(self.language.network.as_ref()?.context(&self.window));
        self.context.get_or_init(read).as_ref()
    }

    /// The log probability of a common term, whose vector is kept.
    #[inline]
    fn of_common(&self, context: &Context, id: Id) -> Option<f32> {
        let (language, network) = (self.language, self.language.network.as_ref()?);
        let kept = language.answers.get(id as usize).filter(|_| id != UNKNOWN)?;
        let make = || Box::new((network.answer(&language.slot_of(id)), language.log_prior(id)));
        let (answer, log_share) = &**kept.get_or_init(make);
        Some(context.score_answer(answer) + log_share)
    }

    /// As [`Place::log_probability`] for one term. The boundary stands for the empty word.
    #[inline]
    pub fn log_probability_of(&self, id: Id) -> f32 {
        if id == BOUNDARY {
            return self.log_probability(&[]);
        }
        let common = self.context().and_then(|context| self.of_common(context, id));
        common.unwrap_or_else(|| self.log_probability(&[self.language.slot_of(id)]))
    }

    /// The log probability of some `fillers` here by the network, or zero without one. No fillers
    /// are the empty word.
    pub fn log_probability(&self, fillers: &[Slot]) -> f32 {
        let Some(context) = self.context() else { return 0.0 };
        let Some((last, others)) = fillers.split_last() else { return context.score(None) };
        let afresh = || context.score(Some(last)) + self.language.log_prior(last.id);
        let own = self.of_common(context, last.id).unwrap_or_else(afresh);
        if others.is_empty() {
            return own;
        }
        // The other words of a phrase go in the gap before its last.
        let gap = Place::new(self.language, self.window.before(*last));
        own + gap.log_probability(others) - gap.log_probability(&[])
    }

    /// How well the network expects the token before this place and the token after it, if it has
    /// these `fillers`. Only differences between fillers mean anything.
    pub fn log_probability_beside(&self, fillers: &[Slot]) -> f32 {
        let before = || self.window.left(Window::REACH).iter().rev().copied();
        let after = || self.window.right(Window::REACH).iter().copied();
        let of_before = Window::between(before().skip(1), fillers.iter().copied().chain(after()));
        let of_after =
            Window::between(fillers.iter().rev().copied().chain(before()), after().skip(1));
        let sides = [(self.window[-1], of_before), (self.window[1], of_after)];
        let fit = |(token, window)| Place::new(self.language, window).log_probability(&[token]);
        sides.into_iter().filter(|(token, _)| !token.is_boundary()).map(fit).sum()
    }
}
